"""What a library configures: profiles and local fields."""

import re

import msgspec
import pytest

from catalog import designators
from catalog.model import Holding, Note
from catalog.settings import ROOT, SettingsError
from indexer.readers.marc.profiles import schema
from indexer.readers.marc.profiles.loading import marc_profiles

MANUAL = (ROOT / "docs/profiles.md").read_text("utf-8")
NAMES, COPIES, VENDOR = re.findall(r"```toml\n(.*?)```", MANUAL, re.DOTALL)


def test_names_for_codes(marc, configure):
    configure("profiles/koha.toml", NAMES)
    book = marc.one("952 __ $aCPL$cGEN$p1\n952 __ $aXYZ$cSTAFF$p2")
    assert [(item.holding.library, item.holding.location, item.suppressed) for item in book.items] == [
        ("中央図書館", "一般書架", False),
        ("XYZ", "STAFF", True),
    ]
    assert (book.source.profile, book.items[0].holding.barcode) == ("Koha", "1")


def test_copies_of_another_system(marc, configure):
    configure("profiles/town.toml", COPIES)
    book = marc.one("""
        990 __ $a001$b中央$c913$dナ$s2$t20240401$u山田花子$y1200
        990 __ $a002$s9$w20250301
        991 __ $a予約者 山田花子
    """)
    assert [item.holding for item in book.items] == [
        Holding("中央", "", "913 ナ", "", "001", "貸出中", "2024-04-01"),
        Holding(barcode="002", availability="利用不可", withdrawn="2025-03-01"),
    ]
    assert "山田" not in msgspec.json.encode(book).decode()


def test_a_vendors_own_format(marc, configure):
    configure("profiles/vendor.toml", VENDOR)
    lines = """
        001 9
        010 __ $A4-10-101013-7
        251 __ $A心$F夏目漱石 著
        270 __ $A東京$B新潮社$D2004.3
        551 __ $Aココロ$XKokoro
        751 __ $Aナツメ, ソウセキ$B夏目, 漱石
    """
    (book,), problems = marc.read(marc.iso(lines, "00000nam  2200000   450 ", "cp932"))
    assert (book.id, book.label, book.reading, book.romanized) == ("marc:9", "心", "ココロ", "Kokoro")
    assert (book.year, book.identifiers[0].value, problems) == (2004, "4101010137", [])
    (link,) = book.links
    assert (link.designators, link.target.label, link.target.reading) == (
        ["著者"],
        "夏目, 漱石",
        "ナツメ, ソウセキ",
    )
    assert "251    $A心" in book.source.text


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("", "`detect` is missing"),
        ('detect = "95$p"', "`detect`: '95$p' is not a place"),
        ('detect = "$p"', "`detect` needs a tag"),
        ('detect = { at = "952", matches = "(" }', "`detect`: '(' is not a regular expression"),
        ('detect = { at = "952", iss = "1" }', "`iss`"),
        ('detect = "952"\nencoding = "sjiss"', "`encoding`"),
        ('detect = "952"\nid_prefix = "ndl"', "`id_prefix`"),
        ('based_on = "kohaa"', "`based_on` is one of"),
        ('[[copies]]\nfield = "990"\nbarcod = "$a"', "`copies[0]`: `barcod` is not a key here (did you mean"),
        ('[[copies]]\nfield = "990"\nbarcode = "a"', "`copies[0].barcode`"),
        ("[[copies]]\nfield = 990", "`copies[0].field`"),
        ('[[copies]]\nfield = "990"\nstatus = [{ when = "$s", words = "x" }]', "no [lists.x]"),
        (
            'detect = "251"\nfields = [{ from = "251", to = "245", subfields = { a = "a" } }]',
            "`fields[0].subf",
        ),
    ],
)
def test_a_mistake_names_the_file_and_the_key(configure, text, named):
    configure("profiles/own.toml", f'format = "marc"\nname = "Own"\n{text}')
    with pytest.raises(SettingsError, match=r"own\.toml") as error:
        marc_profiles()
    assert named in str(error.value)


def test_every_key_is_documented():
    tables = (schema.Profile, schema.Copies, schema.Status, schema.Conversion, schema.Coded)
    assert [
        key for table in tables for key in table.__struct_encode_fields__ if f"`{key}`" not in MANUAL
    ] == []


def test_unimarcs_roles_are_designators():
    (unimarc,) = marc_profiles().dialects
    assert [term for term in unimarc.lists["roles"].values() if not designators.find(term)] == []


def test_local_fields(marc, configure):
    declared = {
        "grade": '["596$a", "590$a"]',
        "kind": '["952$y"]',
        "code": '["500$a", "521$a"]\nshown = false',
    }
    configure(
        "local_fields.toml",
        "".join(f'[[field]]\nname = "{name}"\nja = "名"\nmarc = {rest}\n' for name, rest in declared.items()),
    )
    book = marc.one("""
        500 __ $6880-01$ahidden 1
        521 __ $ahidden 2
        590 __ $a高学年$bSigned
        590 0_ $aprivate
        596 __ $a低学年$a高学年
        880 __ $6500-01$ahidden ヨミ
        945 __ $aOther
        952 __ $aA$p1$yBK
    """)
    assert book.local == {"grade": ["低学年", "高学年"], "kind": ["BK"], "code": ["hidden 1", "hidden 2"]}
    assert book.notes == [Note("Signed"), Note("private", "MARC 590", True), Note("Other", "MARC 945", True)]
    assert (book.audience, len(book.items)) == ("", 1)
    assert "hidden" not in book.source.text and "高学年" in book.source.text
    plain = marc.one("596 __ $a低学年")
    assert (plain.local, plain.notes, plain.source.profile) == ({"grade": ["低学年"]}, [], "")
