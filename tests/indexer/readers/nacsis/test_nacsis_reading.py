"""The two files beside this one hold the same placeholder records, one in each form."""

import re
import tracemalloc
from io import BytesIO
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.model import OPEN_ENDED, Holding, Identifier, Name
from indexer.readers import formats, limits
from indexer.readers.files import Batch, map_batch, read
from indexer.readers.nacsis.formats import NACSIS_CAT

GROUP, DISPLAY = (Path(__file__).with_name(name).read_text("utf-8") for name in ("group.txt", "display.txt"))
BARE = re.sub("_DBNAME_.*\n", "", GROUP)
HEADER = "RETRIEVE 0000000001 000 CATP/1.1 200 OK\nContent-Length:10\nEncoding:UTF8\n\n"


def load(data, source=False):
    data = data.encode() if isinstance(data, str) else data
    warnings = []
    pieces = list(NACSIS_CAT.cut(BytesIO(data), "file", warnings.append))
    records, problems = map_batch(Batch("file", format=NACSIS_CAT.name, pieces=pieces))
    for record in records:
        record.source = record.source if source else None
    return records, warnings + [str(problem) for problem in problems]


def one(text):
    (record,), problems = load(text)
    assert not problems
    return record


def links(record, element):
    return [link for link in record.links if link.element.startswith(element)]


@pytest.fixture(scope="module")
def records():
    found, problems = load(GROUP)
    assert (len(found), problems) == (11, [])
    return {record.id.removeprefix("nacsis:"): record for record in found}


SPELLINGS = {
    "display": DISPLAY,
    "display, no blank lines": DISPLAY.replace("\n\n", "\n"),
    "display, indented": re.sub("(?m)^", "  ", DISPLAY).replace("\n     <DA", " <DA"),
    "no file names": BARE,
    "no separators": BARE.replace("\n\n", "\n"),
    "double spaced": GROUP.replace("\n", "\n \n"),
    "response": HEADER + "--NACSIS-CATP\n" + BARE.replace("\n\n", "\n--NACSIS-CATP\n") + "--NACSIS-CATP--\n",
    "single responses": HEADER + BARE.replace("\n\n", "\n" + HEADER),
    "wrappers": "<RECORD>\n" + GROUP.replace("\n\n", "\n</RECORD>\n<RECORD>\n") + "</RECORD>\n",
    "wrapped": GROUP.replace("乙野花子訳", "乙野\n  花子訳").replace("How to ", "How to\n  "),
    "empty values": GROUP.replace("ED=", "GMD=\n<VT>\nVTK=\n</VT>\nED="),
    **{
        f"{encoding} {form[0]}": form.replace("―", "--").replace("\n", "\r\n").encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "cp932", "euc_jp", "iso2022_jp")
        for form in (GROUP, DISPLAY)
    },
    "no-break spaces": DISPLAY.replace(" / ", "\xa0/\xa0"),
    "trailing spaces": DISPLAY.replace("\n", "  \n"),
    "colours": DISPLAY.replace("VT:PT", "\x1b[31mVT\x1b[0m:PT"),
    "gbk without a header": GROUP.encode("gb18030"),
    "gbk": (HEADER.replace("UTF8", "GBK") + GROUP).encode("gb18030"),
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_every_spelling_gives_the_same_records(name, records):
    data = SPELLINGS[name]
    assert formats.recognize(data.encode() if isinstance(data, str) else data) is NACSIS_CAT
    assert load(data) == (list(records.values()), [])


def test_a_book_is_described(records):
    book = records["BN00000010"]
    assert (book.label, book.reading, book.subtitle) == (
        "見本の𠮟り方",
        "ミホン ノ シカリカタ",
        Name("入門", "ニュウモン"),
    )
    assert book.variants == [Name("Sample", kind="parallel"), Name("How to scold", kind="original")]
    assert book.identifiers[1:] == [
        Identifier("isbn", "9784000113212", "上"),
        Identifier("isbn", "9784000113229", "下"),
        Identifier("isbn", "9784000113236", "下", invalid=True),
    ]
    assert (book.year, book.year_end, book.modified, book.issuance) == (1990, 1991, "20250203", "multipart")
    assert (book.languages, book.carrier_types, book.reproduction) == (["jpn", "eng"], ["シート"], True)


def test_a_books_links(records):
    book = records["BN00000010"]
    assert [(link.element, link.designators, link.target.id or link.target.label) for link in book.links] == [
        ("44.1.1", ["著者"], "nacsis:DA00000010"),
        ("44.2.1", ["訳者", "編者"], "乙野, 花子"),
        ("42.4", [], "nacsis:EA00000010"),
        ("43.1", ["シリーズ"], "教育編"),
        ("43.1", ["シリーズ"], "無名文庫"),
        ("43.3", ["下位"], "序章"),
        ("45", ["主題"], "夏目, 漱石"),
        ("45", ["主題"], "夏目, 漱石--書誌"),
        ("45", ["主題"], "源氏物語"),
        ("45", ["分類"], "ndc9:913.6"),
        ("45", ["分類"], "ddc:895.63"),
        ("43.3", [], "見本の本"),
    ]
    assert [link.target.type for link in links(book, "45")[:3]] == ["person", "subject", "work"]
    assert book.links[2].target.creator.id == "nacsis:DA00000010"
    series = book.links[3]
    assert (series.numbering, series.target.numbering, series.target.parent.id) == (
        "2",
        "10",
        "nacsis:BN00000020",
    )


def test_each_work_of_a_title_has_its_own_creator(records):
    works = [link.target for link in links(records["BC00000030"], "42.4")]
    assert [(work.label, work.reading, work.creator.id or work.creator.label) for work in works] == [
        ("春", "ハル", "nacsis:DA00000010"),
        ("秋", "アキ", "丙野次郎"),
    ]
    shared = one("<BN00000010>\nTR:春 ; 秋 / 甲野太郎著")
    assert [link.target.creator.label for link in shared.links] == ["甲野太郎"] * 2
    assert not one("<BN00000010>\nTR:見本史 . 近代編 / 甲野太郎著").links


def test_a_serial(records):
    serial = records["AN00000010"]
    assert (serial.issuance, serial.frequency, serial.year_end) == ("serial", "季刊", OPEN_ENDED)
    assert serial.identifiers[1:] == [Identifier("issn", "0021-8588"), Identifier("nacsis_fid", "00000100")]
    assert [(link.designators, link.target.label, link.numbering) for link in serial.links] == [
        (["シリーズ"], "見本大学紀要", "第2部"),
        (["異版"], "見本研究 海外版", ""),
        (["継続前"], "見本会報", ""),
    ]


def test_the_six_history_codes():
    lines = "".join(f"BHNT:{code}:見本 <AN00000020>\n" for code in ("CF", "CS", "AF", "AS", "SF", "SS"))
    terms = [link.designators[0] for link in one("<AN00000010>\nTR:見本研究\n" + lines).links]
    assert terms == ["継続前", "継続後", "吸収前", "吸収後", "派生前", "派生後"]


def test_authorities(records):
    person, work = records["DA00000010"], records["EA00000010"]
    assert (person.born, person.died, person.sources) == ("1900", "1980", ["見本の本"])
    assert person.variants == [Name("Kono, Taro")]
    assert [(link.element, link.designators) for link in person.links] == [("46.1", [])]
    assert (work.type, work.label, work.reading) == ("work", "叱り方", "シカリカタ")
    assert [link.element for link in work.links] == ["44.1.1", "43.1"]


@pytest.mark.parametrize(
    ("note", "terms"),
    [
        ("1971年見本研究会を改称", ["旧称"]),
        ("1971年見本研究会から見本学会に改称", ["旧称"]),
        ("1971年「見本研究会」と改称", ["新称"]),
        ("前身は見本研究会", ["前身団体"]),
        ("見本研究会に改組", ["後身団体"]),
        ("見本研究会と共催", []),
    ],
)
def test_a_note_says_which_body_came_first(note, terms):
    (link,) = one(f"<DA00000030>\nHDNG:見本学会\nTYPE:c\nSAF:見本研究会\nNOTE:{note}").links
    assert (link.element, link.designators) == ("46.3", terms)


def test_holdings(records):
    copies, run = records["CC0000000010"], records["CA0000000020"]
    assert [item.holding for item in (copies, *copies.items)] == [
        Holding("見本大", "", "913.6||Ko", "上", "001"),
        Holding("見本大", "", "913.6||Ko", "下", "002"),
    ]
    assert run.holding == Holding("見本大", "書庫", "Z1", "1-6,8+ (1971-1982)")
    assert [(link.element, link.target.id) for link in run.links] == [("42.8", "nacsis:AN00000010")]


@pytest.mark.parametrize("text", [GROUP, DISPLAY], ids=["group", "display"])
def test_the_source_has_no_staff_text_or_search_keys(text):
    source = "\n".join(record.source.text for record in load(text, source=True)[0])
    assert "<SH>\nSHT=BSH\nSHD=源氏物語\nSHK=D\n</SH>" in source
    assert "内部" not in source
    assert "KEY" not in source


def test_faults_are_named_and_the_rest_load():
    records, problems = load(
        "Export\nID=BN00000010\nNOTE=x\n\nID=CC0000000010\nLOC=x\n\n_DBNAME_=CHANGE\nBBID=AN00000010\n\n"
        "ID=BN00000020\n<TR>\nTRD=春\n</TR>\n\n<TR>\nTRD=秋"
    )
    assert [record.label for record in records] == ["春", "秋"]
    expected = [
        "line 1: text outside",
        "record 1 (line 2): nacsis:BN00000010: the record has no title",
        "nacsis:CC0000000010: the holdings record has no BID",
        "CHANGE record is passed over",
        "<TR> is not closed",
        "has no ID",
    ]
    assert all(part in problem for part, problem in zip(expected, problems, strict=True))


def test_a_record_past_the_limit_is_refused_alone(monkeypatch):
    monkeypatch.setattr(limits, "MAX_RECORD_BYTES", 5000)
    records, (problem,) = load("ID=BN00000099\n" + "NOTE=x\n" * 5000 + GROUP)
    assert len(records) == 11
    assert "MAX_RECORD_BYTES" in problem


def test_memory_does_not_grow_with_the_file():
    def peak(copies):
        stream = BytesIO((f"ID=BN00000010\nNOTE={'x' * 2000}\n" * copies).encode())
        tracemalloc.start()
        assert sum(1 for _ in NACSIS_CAT.cut(stream, "file", print)) == copies
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(4000) < 1.5 * peak(800)


MARKS = [
    "",
    "\n",
    "\n\n",
    "||",
    " . ",
    " ; ",
    " / ",
    " = ",
    " -- ",
    "<",
    ">",
    "//",
    ":",
    "*",
    "◆UD800◆",
    "\0",
    "(",
]


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(
    st.sampled_from([GROUP, DISPLAY]),
    st.lists(st.tuples(st.integers(0, 9999), st.integers(0, 12), st.sampled_from(MARKS)), max_size=40),
)
def test_mangled_input_ends_in_a_record_or_a_named_error(text, edits):
    for place, length, mark in edits:
        at = place % len(text)
        text = text[:at] + mark + text[at + length :]
    records, problems = load(text)
    assert records or problems
    assert not [problem for problem in problems if "unexpected" in problem]


def test_real_books(shared_data):
    books = {record.id: record for record in read([shared_data / "nacsis-cat"])}
    assert len(books) == 5
    assert [link.designators for link in links(books["nacsis:BB15053850"], "44")] == [["編者"]] * 4
    assert {link.target.type for link in links(books["nacsis:BA3121068X"], "44")} == {"corporate_body"}
    works = [link.target for link in links(books["nacsis:BB22316111"], "42.4")]
    assert len(works) == 7
    assert (works[2].id, works[2].creator.id) == ("nacsis:EA00349191", "nacsis:DA00261944")
    (series,) = links(books["nacsis:BB2601123X"], "43.1")
    assert (series.target.label, series.numbering, series.target.parent.id) == (
        "御實紀",
        "1",
        "nacsis:BN01133231",
    )
