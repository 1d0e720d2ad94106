import pytest

from catalog.model import Holding, Name, Publication

LEADER = "00000nam0 2200000   450 "


def one(marc, lines, leader=LEADER):
    (record,), problems = marc.read(marc.iso(lines, leader))
    assert problems == []
    return record


def links(entity):
    return [(*link.designators, link.target.label) for link in entity.links]


def test_a_book(marc):
    book = one(
        marc,
        """
        001 42
        003 http://example.org/42
        010 __ $a2-07-040850-7$bbr.
        100 __ $a20010101d1999    m  y0frey50      ba
        101 1_ $afre$cjpn
        200 1_ $a\x88Le \x89pauvre cœur des hommes$eroman$dKokoro$fNatsume Sôseki$gtraduit par G. Bonneau
        210 __ $aParis$cGallimard$dDL 1999
        215 __ $a310 p.$d19 cm
        225 2_ $a<<La >>Connaissance de l'Orient$v12
        345 __ $asecret vendor
        410 _0 $tLa Connaissance de l'Orient$x0589-3496$v12
        454 _1 $1001999$12001 $aKokoro$1700 1$aNatsume$bSôseki
        500 10 $aKokoro$mfrançais
        606 __ $aAmitié$yJapon$z20e siècle$2rameau
        676 __ $a895.634
        700 _1 $aNatsume$bSôseki$f1867-1916$4070
        702 _1 $aBonneau$bGeorges$4730
        712 02 $aUnesco$cParis$4723
        930 __ $asecret
        """,
    )
    assert (book.id, book.label, book.subtitle.value) == ("marc:42", "Le pauvre cœur des hommes", "roman")
    assert book.responsibility == "Natsume Sôseki ; traduit par G. Bonneau"
    assert (book.year, book.languages, book.original_languages) == (1999, ["fre"], ["jpn"])
    assert book.publications == [Publication("Paris", "Gallimard", "DL 1999")]
    assert (book.identifiers[0].value, book.extent, book.size) == ("2070408507", "310 p.", "19 cm")
    assert book.variants == [Name("Kokoro", kind=kind) for kind in ("parallel", "original", "uniform")]
    assert links(book) == [
        ("翻訳の対象", "Kokoro"),
        ("Kokoro",),
        ("主題", "Amitié--Japon--20e siècle"),
        ("分類", "895.634"),
        ("著者", "Natsume, Sôseki, 1867-1916"),
        ("訳者", "Bonneau, Georges"),
        ("後援者", "Unesco (Paris)"),
        ("シリーズ", "La Connaissance de l'Orient"),
    ]
    assert (book.links[0].target.id, book.links[0].target.responsibility) == ("marc:999", "Natsume, Sôseki")
    assert (book.source.format, book.source.profile) == ("UNIMARC", "UNIMARC")
    assert "\n210    $aParis $cGallimard $dDL 1999\n" in book.source.text
    assert "secret" not in book.source.text
    assert [note.value for note in book.notes if note.staff] == ["secret vendor", "secret"]


def test_a_serial(marc):
    lines = "100 __ $a20010101b19501960\n200 1_ $aB\n430 _1 $tA$x0028-0836\n440 _1 $1530  $aC"
    serial = one(marc, lines, LEADER.replace("nam", "nas"))
    assert (serial.issuance, serial.year, serial.year_end) == ("serial", 1950, 1960)
    assert links(serial) == [("継続前", "A"), ("継続後", "C")]


def test_readings_and_copies(marc):
    book = one(marc, "200 1_ $a心$Aココロ\n995 __ $bMED$eADU$f001$kR NAT$n2024-05-01$o0")
    assert (book.reading, book.source.profile) == ("ココロ", "UNIMARC + Koha")
    assert [item.holding for item in book.items] == [Holding("MED", "ADU", "R NAT", "", "001", "On loan")]


@pytest.mark.parametrize(
    ("written", "encoding", "title", "warnings"),
    [
        ("\x88Les \x89mis\xc2erables, \xfauvre re\xd0cue", "latin-1", "Les misérables, œuvre reçue", 0),
        ("Les misérables", "cp1252", "Les misérables", 1),
        ("吾輩は猫である。名前はまだない", "cp932", "吾輩は猫である。名前はまだない", 1),
    ],
)
def test_character_sets(marc, written, encoding, title, warnings):
    (book,), problems = marc.read(marc.iso(f"200 1_ $a{written}", LEADER, encoding))
    assert (book.label, len(problems)) == (title, warnings)


def test_cccii_is_read_only_where_the_record_names_it(marc):
    lines = "100 __ $a19940215d1990       y0chiy{}      e\n200 1_ $aHelp!Me$f孫!T*!N|!YF"
    book = one(marc, lines.format("09"))
    assert (book.label, book.responsibility) == ("Help!Me", "孫致禮譯")
    assert one(marc, lines.format("50")).responsibility == "孫!T*!N|!YF"
