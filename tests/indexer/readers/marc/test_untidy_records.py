"""Records that say a thing twice, or in an unusual place."""

import pytest

SERIAL = "00000nas a2200000 i 4500"


def links_of(entity):
    return [(link.target.label, *link.designators) for link in entity.links]


def test_repeated_fields_in_kana_and_romaji_are_readings(marc):
    book = marc.one(
        """
        245 __ $811$a夏の橋 /$c川辺一郎 訳
        245 __ $812$aナツ ノ ハシ
        245 __ $813$anatsu no hashi
        440 __ $81.1$a川文庫
        440 __ $81.2$aカワ ブンコ
        700 __ $811$a川辺, 一郎$4001
        700 __ $812$aカワベ, イチロウ$4001
        700 __ $821$aヤマベ, ジロウ
        700 __ $aRoe, Ann
        """
    )
    assert (book.reading, book.romanized, book.variants) == ("ナツ ノ ハシ", "natsu no hashi", [])
    assert links_of(book) == [
        ("川辺, 一郎", "訳者"),
        ("ヤマベ, ジロウ",),
        ("Roe, Ann",),
        ("川文庫", "シリーズ"),
    ]
    assert book.links[0].target.reading == "カワベ, イチロウ"
    assert "245    $812 $aナツ ノ ハシ" in book.source.text


def test_534_of_a_translation_gives_its_original_title(marc):
    book = marc.one("041 1_ $ajpn$heng\n245 00 $a夏の橋\n534 __ $tThe bridge.")
    assert [(name.value, name.kind) for name in book.variants] == [("The bridge", "original")]
    assert not book.reproduction and not book.links
    assert marc.one("041 1_ $ajpn$heng\n245 00 $a夏の橋\n534 __ $t夏の橋.").reproduction


@pytest.mark.parametrize(
    ("lines", "links"),
    [
        (
            "580 __ $aMerged with: Dams, to form: Works.\n785 17 $tDams\n785 17 $tWorks",
            [("Dams", "合併相手"), ("Works", "合併後")],
        ),
        ("580 __ $aContinues: the paper called Dams.\n780 10 $tDams", [("Dams", "継続前")]),
        ("580 __ $aSupersedes: Dams.\n780 12 $tDams", [("Dams", "継続前")]),
        (
            "500 __ $aContinues: River Society. Bulletin.\n780 00 $aRiver Society.$tBulletin",
            [("Bulletin", "継続前")],
        ),
        (
            "580 __ $aFormed by the union of: Dams; and: Weirs.\n780 14 $tDams",
            [("Weirs", "合併前"), ("Dams", "合併前")],
        ),
        ("580 __ $aContinued by: Weirs.\n780 10 $tDams", [("Weirs", "継続後"), ("Dams", "継続前")]),
    ],
)
def test_a_note_beside_linking_entries_doubles_no_title(marc, lines, links):
    assert links_of(marc.one(lines, SERIAL)) == links


def test_a_note_that_gives_no_link_is_still_shown(marc):
    notes = marc.one("580 __ $aContinues: Dams, in 1950.\n780 10 $tDams", SERIAL).notes
    assert [note.value for note in notes] == ["Continues: Dams, in 1950"]


@pytest.mark.parametrize(
    ("statement", "agents"),
    [
        (
            "川辺一郎 著 ; 川社編集部 編",
            [("川辺一郎", "person", "44.1.1"), ("川社編集部", "corporate_body", "44.2.1")],
        ),
        (
            "Ann Roe ; translated by Bob Doe.",
            [("Ann Roe", "person", "44.1.1"), ("Bob Doe", "person", "44.2.1")],
        ),
        ("by a lady.", []),
        ("by the author of Rivers.", []),
        ("with 12 maps.", []),
    ],
)
def test_names_that_only_the_statement_has(marc, statement, agents):
    links = marc.one(f"245 00 $aT /$c{statement}").links
    assert [(link.target.label, link.target.type, link.element) for link in links] == agents


@pytest.mark.parametrize(
    ("line", "ids"),
    [
        ("651 _0 $aPeru$xCommerce.$0http://id.loc.gov/authorities/names/n99000001", [""]),
        ("650 _0 $aRivers$zPeru.$0(DLC)sh99000001", [""]),
        ("650 _0 $aRivers.$0(DLC)sh99000001", ["lc:sh99000001"]),
        ("650 _7 $a河川$x歴史$2ndlsh$000000123", ["ndla:00000123"]),
        ("650 _7 $aRivers$xLaw.$2fast$0(OCoLC)fst1", ["ocolc-auth:fst1"]),
        ("600 10 $aRoe, Ann$vLetters.$0(DLC)n99000001", ["lc:n99000001", ""]),
        ("600 10 $aRoe, Ann$vLetters.$0(DLC)sh99000001", ["", ""]),
    ],
)
def test_a_subdivided_subject_does_not_take_the_number_of_its_main_heading(marc, line, ids):
    assert [link.target.id for link in marc.one(line).links] == ids


@pytest.mark.parametrize(
    ("line", "title", "nonfiling"),
    [
        ("245 04 $aThe weir", "The weir", "The "),
        ("245 03 $aThe weir", "The weir", "The "),
        ("245 02 $aL'eau", "L'eau", "L'"),
        ("245 05 $a[The weir]", "[The weir]", "[The "),
        ("245 04 $aRivers and weirs", "Rivers and weirs", ""),
        ("245 00 $aA to B", "A to B", ""),
        ("245 00 $a\x98The \x9cweir", "The weir", "The "),
        ("245 00 $a<<Das>> Wehr", "Das Wehr", "Das"),
        ("245 03 $6880-01$aal-Nahr\n880 00 $6245-01$aالنهر", "النهر", "al-"),
    ],
)
def test_what_sorting_passes_over(marc, line, title, nonfiling):
    book = marc.one(line)
    assert (book.label, book.nonfiling) == (title, nonfiling)


def test_unimarc_marks_what_sorting_passes_over(marc):
    (book,), _ = marc.read(marc.iso("001 1\n200 1_ $a<<La >>rivière"))
    assert (book.label, book.nonfiling) == ("La rivière", "La ")
