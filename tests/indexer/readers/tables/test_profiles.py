import pytest

from catalog.model import CopyStatus, Holding
from catalog.settings import SettingsError
from indexer.readers.native import encode_line
from indexer.readers.tables.profiles import table_profiles

ENJU = {
    "manifestation_id": "7", "original_title": "架空の森 : 物語", "title_transcription": "カクウ ノ モリ",
    "serial": "", "manifestation_identifier": "x-1", "creator": "Sample, Ann, 1937-//見本, はなこ",
    "contributor": "架空, やよい||translator//架空, 次郎", "publisher": "見本社||publisher",
    "pub_date": "2014-07-01 00:00:00 +0900", "manifestation_created_at": "2022-03-21 21:59:30 +0900",
    "frequency": "unknown", "language": "Japanese", "isbn": "9784003101117//4003101081",
    "volume_number": "1", "volume_number_string": "上", "price": "98765",
    "access_address": "https://example.org/a", "manifestation_required_role": "Guest",
    "series_statement_original_title": "見本文庫.//森の本", "series_statement_volume_number": "3//12",
    "manifestation_memo": "秘密の一", "manifestation:custom": "秘密の二", "subject:ndlsh": "森林//童話",
    "classification:ndc9": "933.7", "item_id": "75", "item_identifier": "0011", "call_number": "933.7|サ|1",
    "library": "central", "shelf": "first", "acquired_at": "2022-03-21 00:00:00 +0900",
    "bookstore": "秘密書店", "item_required_role": "Guest", "item_price": "98765",
    "use_restriction": "Limited Circulation, Normal Loan Period",
    "circulation_status": "Available On Shelf", "checkout_type": "book", "total_checkouts": "0",
}  # fmt: skip


def enju(*changes):
    rows = [ENJU, *((ENJU | change).values() for change in changes)]
    return "".join("\t".join(row) + "\n" for row in rows)


def test_an_export_of_enju_leaf(read_table):
    [book], problems = read_table(enju({}))
    assert (book.id, book.label, book.volume, book.issuance, problems) == (
        "local:7",
        "架空の森",
        "上",
        "",
        [],
    )
    assert [(*link.designators, link.target.label, link.numbering) for link in book.links] == [
        ("著者", "Sample, Ann, 1937-", ""), ("著者", "見本, はなこ", ""), ("訳者", "架空, やよい", ""),
        ("架空, 次郎", ""), ("シリーズ", "見本文庫", "3"), ("シリーズ", "森の本", "12"),
        ("主題", "森林", ""), ("主題", "童話", ""), ("分類", "933.7", ""),
    ]  # fmt: skip
    assert [(each.name, each.date) for each in book.publications] == [("見本社", "2014-07-01")]
    assert (len(book.identifiers), book.urls, book.languages) == (2, ["https://example.org/a"], ["jpn"])
    assert [item.holding for item in book.items] == [
        Holding("central", "first", "933.7 サ 1", "", "0011", "Available On Shelf", "2022-03-21")
    ]
    assert (book.source.profile, book.suppressed, book.items[0].suppressed) == ("Enju Leaf", False, False)
    assert [(note.value, note.staff) for note in book.notes] == [("秘密の一", True)]
    book.notes = []
    assert not any(word in encode_line(book).decode() for word in ("秘密", "98765"))


def test_enju_roles_and_restrictions(read_table):
    (first, second), _ = read_table(
        enju(
            {"use_restriction": "Not For Loan"},
            {"item_identifier": "0012", "item_required_role": "Librarian"},
            {"manifestation_id": "8", "manifestation_required_role": "User"},
        )
    )
    assert first.items[0].holding.availability == "Not For Loan"
    assert [item.suppressed for item in first.items] == [False, True]
    assert (first.suppressed, second.suppressed) == (False, True)


def test_enju_import_and_status_files(read_table):
    [book], _ = read_table("original_title\tcreator\tcreator_transcription\n森\t甲野//乙野\tコウノ//オツノ\n")
    assert [link.target.reading for link in book.links] == ["コウノ", "オツノ"]
    assert read_table("item_identifier\tcirculation_status\n11\tOn Loan\n")[0] == [
        CopyStatus("status", "11", "On Loan")
    ]


def test_an_original_title_beside_a_title_is_not_enju(read_table):
    [book], _ = read_table("title,original_title\n森,The forest\n")
    assert (book.label, book.variants[0].value, book.source.profile) == ("森", "The forest", "")


OWN = """format = "table"
name = "見本システム"
detect = ["TTL", "BC"]
separator = "+"
staff_only = ["備考"]
[columns]
title = "TTL"
barcode = "BC"
availability = "ST"
[values]
ST = { 1 = "貸出中" }
"""


def test_a_library_writes_its_own_profile(read_table, own_config):
    own_config("profiles/own.toml", OWN)
    [book], problems = read_table("TTL,著者,BC,ST,備考\nC++,甲野+乙野,5,1,秘密\n")
    assert (book.label, len(book.links), book.source.profile, problems) == ("C++", 2, "見本システム", [])
    assert book.items[0].holding == Holding(barcode="5", availability="貸出中")
    assert "秘密" not in encode_line(book).decode()


@pytest.mark.parametrize(
    ("right", "wrong"),
    [("barcode", "barcod"), ("separator", "seperator"), ('["TTL", "BC"]', "[]"), ('"備考"', '"TTL"'),
     ('"ST"', '"BC"'), ("name =", "# name =")],
)  # fmt: skip
def test_a_mistake_in_a_profile_names_its_file(own_config, right, wrong):
    own_config("profiles/own.toml", OWN.replace(right, wrong))
    with pytest.raises(SettingsError, match=r"own\.toml"):
        table_profiles()
