"""The profiles that are shipped for library systems."""

import json

import msgspec
import pytest

from catalog.model import Deletion, Holding, Note
from indexer.readers.marc.profiles.dates import iso_date

HOLDINGS = "00000nx  a2200000   4500"
MMS = "001 991234567890001"


def holdings(entity):
    return [item.holding for item in entity.items]


def public(entity):
    """All that patrons could come to see of it."""
    shown = msgspec.structs.replace(
        entity,
        notes=[note for note in entity.notes if not note.staff],
        items=[public(item) for item in entity.items if not item.suppressed],
    )
    return shown if entity.source is None else msgspec.json.encode(shown).decode()


def test_koha(marc):
    book = marc.one("""
        001 7
        942 __ $cBK$n0
        952 __ $00$6913_6$aCPL$bMPL$cGEN$d2019-04-01$esecret$gsecret$h上$o913.6 ナ$p0001$xsecret$zCD付$Bwho
        999 __ $c55$d55
    """)
    assert (book.id, book.source.profile, book.suppressed) == ("marc:7", "Koha", False)
    assert holdings(book) == [Holding("MPL", "GEN", "913.6 ナ", "上", "0001", "Available", "2019-04-01")]
    assert book.items[0].id == "marc:7:item:1"
    assert [note.staff for note in book.items[0].notes] == [False, True, True, True]
    assert "secret" not in public(book) and "CD付" in public(book)
    assert b"who" not in msgspec.json.encode(book)


def test_every_form_of_marc_is_read_through_a_profile(marc):
    lines = "001 1\n245 00 $aT\n952 __ $aA$bA$cGEN$o913$p1"
    copy = {"952": {"subfields": [{"a": "A"}, {"c": "GEN"}, {"o": "913"}, {"p": "1"}]}}
    for content in (
        marc.iso(lines),
        marc.xml(lines),
        "=LDR  00000nam a2200000 i 4500\n=001  1\n=245  00$aT\n=952  \\\\$aA$bA$cGEN$o913$p1\n",
        json.dumps({"leader": "00000nam", "fields": [{"245": {"subfields": [{"a": "T"}]}}, copy]}),
    ):
        (book,), problems = marc.read(content)
        assert (holdings(book), problems) == ([Holding("A", "GEN", "913", "", "1", "Available")], [])


@pytest.mark.parametrize(
    ("line", "word"),
    [
        ("952 __ $aA$p1$01$11$q2024-01-01", "Withdrawn"),
        ("952 __ $aA$p1$00$12$q2024-01-01", "Lost"),
        ("952 __ $aA$p1$14", "Missing"),
        ("952 __ $aA$p1$71$q2024-01-01", "On loan"),
        ("952 __ $aA$p1$41", "Damaged"),
        ("952 __ $aA$p1$72", "Not for loan"),
        ("952 __ $aA$p1$7-1", "On order"),
        ("945 __ $i1$lx$s-$h0", "Available"),
        ("945 __ $i1$lx$s-$h  -  -  ", "Available"),
        ("945 __ $i1$lx$s-$h01-15-24", "On loan"),
        ("945 __ $i1$lx$so  ", "Not for loan"),
        ("945 __ $i1$lx$sq", "Not available"),
        ("945 __ $i1$lx", ""),
        ("999 __ $i1$mM$lSTACKS$kCHECKEDOUT", "On loan"),
        ("999 __ $i1$mM$lSTACKS$kSTACKS$rY", "Available"),
        ("999 __ $i1$mM$lSTACKS$kEXHIBIT", "EXHIBIT"),
        ("999 __ $i1$mM$lDISCARD", "Withdrawn"),
        ("999 __ $i1$mM$lREF$rN", "Not for loan"),
        ("876 __ $0221234$p1$j0", "Not available"),
        ("876 __ $0221234$p1$j貸出中", "貸出中"),
        ("AVA __ $bM$eavailable", "Available"),
        ("AVA __ $bM$echeck_holdings", ""),
    ],
)
def test_status(marc, line, word):
    assert [holding.availability for holding in holdings(marc.one(line))] == [word]


@pytest.mark.parametrize(
    ("lines", "suppressed"),
    [
        ("942 __ $n1", True),
        ("907 __ $a.b12345678\n998 __ $da$en$feng", True),
        ("907 __ $a.b12345678\n998 __ $ea$fn", True),
        ("907 __ $a.b12345678\n998 __ $en$f-", False),  # n is its material type
        ("998 __ $en$feng", False),
        (f"{MMS}\n950 __ $atrue", True),
        (f"{MMS}\n950 __ $afalse", False),
        ("999 __ $i1$mM$lSHADOW", True),
        ("999 __ $i1$mM$lSHADOW\n999 __ $i2$mM$lSTACKS", False),
    ],
)
def test_suppressed_records(marc, lines, suppressed):
    assert marc.one(lines).suppressed is suppressed


@pytest.mark.parametrize(
    "line",
    [
        "952 __ $aMinor ill.",
        "945 __ $aKDC5",
        "949 _1 $aJFC 92$i3343$lhg$s-",
        "995 __ $aAUTH$b19821120$fx",
        "999 __ $aIBmb$cwprow01$x03",
        "999 ff $i0a1b$l2c3d$s4e5f",
    ],
)
def test_other_local_fields_are_no_copies(marc, line):
    book = marc.one(line)
    assert (book.items, book.source.profile, [note.staff for note in book.notes]) == ([], "", [True])


@pytest.mark.parametrize(
    ("line", "id"),
    [
        ("003 JTNDL\n999 __ $c55$d55", "koha:55"),
        ("907 __ $a.b1234567x", "sierra:b1234567x"),
        ("035 __ $a(Sirsi) a12\n999 __ $i1$mM", "symphony:a12"),
    ],
)
def test_the_systems_number_stands_in_for_001(marc, line, id):
    assert marc.one(line).id == id
    assert marc.one(line, "00000dam a2200000 i 4500") == Deletion(id, "deletion")


def test_records_with_no_number_are_told_apart_by_their_copies(marc):
    assert marc.one("952 __ $aA$p1").id != marc.one("952 __ $aA$p2").id


def test_sierra(marc):
    book = marc.one("""
        001 1
        099 __ $aK14P
        852 __ $bsecret room$p2
        945 __ $aPR4034$b.P7$cv.1$i1$i9$lmain $nsecret$o-$psecret 20.00$s-$y.i1234567$z07-26-05
        945 __ $i2$lsecret$on$s-
        945 __ $i3$lmain$st$z980908
    """)
    assert [item.holding for item in book.items if not item.suppressed] == [
        Holding("", "main", "PR4034 .P7", "v.1", "1", "Available", "2005-07-26"),
        Holding("", "main", "K14P", "", "3", "In transit", "1998-09-08"),
    ]
    assert (len(book.items), "secret" in public(book)) == (3, False)


def test_symphony(marc):
    book = marc.one("999 __ $aZ1$wLC$i1$lSTACKS$mMAIN$o.STAFF. secret$o.PUBLIC. Signed$psecret$u6/28/1996")
    assert holdings(book) == [Holding("MAIN", "STACKS", "Z1", "", "1", "Available", "1996-06-28")]
    assert [note for note in book.items[0].notes if not note.staff] == [Note("Signed")]
    assert "secret" not in public(book)


def test_alma_items_find_their_holdings_by_number(marc):
    book = marc.one(f"""
        {MMS}
        852 __ $bMAIN$cstacks$h913$iN$822111$xsecret
        852 __ $bLAW$cref$h320$822222
        852 __ $bMAIN$cper$hZ1$822333
        852 __ $bsecret$cdark$822444
        866 __ $av.1-9$822333
        866 __ $asecret$822444
        876 __ $022111$p1$j1$d2020-01-02 10:00:00$csecret
        876 __ $022222$p2$j0
        876 __ $022111$p3$j1$ldisplay
        952 __ $822444$etrue
        AVA __ $0991234567890001$822111$bMAIN$q本館$c書庫$eavailable
    """)
    assert [item.holding for item in book.items if not item.suppressed] == [
        Holding("本館", "書庫", "913 N", "", "1", "Available", "2020-01-02"),
        Holding("LAW", "ref", "320", "", "2", "Not available"),
        Holding("本館", "display", "913 N", "", "3", "Available"),
        Holding("MAIN", "per", "Z1", "v.1-9"),
    ]
    assert "secret" not in public(book)


def test_traces_of_an_earlier_system_do_not_hide_the_copies(marc):
    book = marc.one(f"{MMS}\n852 __ $bOLD$h913$822111\n907 __ $a.b12345678\n952 __ $aA$o913$p1")
    assert (book.source.profile, [each.barcode for each in holdings(book)]) == ("Koha", ["1"])


def test_holdings_records(marc):
    def read(lines):
        (item,), problems = marc.read(marc.iso(f"001 221234567890001\n004 99\n{lines}", HOLDINGS))
        assert (item.id, problems) == ("marc-holdings:221234567890001", [])
        return [(each.holding.barcode, each.suppressed) for each in (item, *item.items)]

    copies = "852 __ $bMAIN$cstacks\n876 __ $p1\n876 __ $p2"
    assert read(copies) == [("1", False), ("2", False)]
    assert read(f"{copies}\n952 __ $etrue") == [("1", True), ("2", True)]
    assert read("945 __ $i1$lx$on\n945 __ $i2$lx") == [("2", False), ("1", True)]


@pytest.mark.parametrize(
    ("lines", "count"),
    [
        ("852 __ $aX$h913.6$iN$p1", 1),
        ("852 __ $aX$h913.6$iN", 1),
        ("852 __ $aX\n876 __ $p1", 1),
        ("090 __ $a913.6$bN", 1),
        ("003 JTNDL\n090 __ $aKH1-1", 1),
        ("852 __ $aX$h913.6$iN$p2", 2),
        ("852 __ $aElsewhere$hPL812", 2),
    ],
)
def test_a_copy_is_not_doubled(marc, lines, count):
    book = marc.one(f"001 1\n{lines}\n952 __ $aA$o913.6 N$p1")
    assert (len(book.items), book.items[0].holding.library) == (count, "A")


def test_purchases_are_for_staff_without_a_profile_too(marc):
    book = marc.one("""
        037 __ $bsecret vendor$csecret price
        365 __ $bsecret price
        541 __ $asecret donor
        541 1_ $aGift of the author$hsecret price
        852 __ $aMain
        876 __ $p1$csecret cost$esecret vendor
    """)
    assert "secret" not in public(book) and "Gift of the author" in public(book)
    assert sum(note.staff for note in book.notes + book.items[0].notes) == 6


@pytest.mark.parametrize(
    ("text", "order", "date"),
    [
        ("2016/7/4", "mdy", "2016-07-04"),
        ("7/4/2016", "mdy", "2016-07-04"),
        ("7/4/2016", "dmy", "2016-04-07"),
        ("20160704", "dmy", "2016-07-04"),
        ("2016-07", "ymd", "2016-07"),
        ("2016", "ymd", "2016"),
        ("平成15年4月1日", "mdy", "2003-04-01"),
        ("R2.4.1", "ymd", "2020-04-01"),
        ("15/5/2007", "mdy", ""),
        ("7/4/2016", "ymd", ""),
    ],
)
def test_dates(text, order, date):
    assert iso_date(text, order) == date


def test_a_date_in_another_order_is_named(marc):
    (book,), (problem,) = marc.read(marc.iso("245 00 $aT\n999 __ $i1$mM$u15/5/2007"))
    assert (book.items[0].holding.acquired, problem.set_aside) == ("", False)
    assert "15/5/2007" in problem.cause and "date_order" in problem.cause
