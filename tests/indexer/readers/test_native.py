import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.model import Deletion, Entity, Identifier, Value
from indexer.readers import files
from indexer.readers.native import encode_line
from indexer.readers.reading import Problem

ROOT = Path(__file__).parents[3]
BOOKS = [
    {"id": "local:1", "type": "manifestation", "label": '吾輩は"猫}である', "notes": [{"value": "初版"}]},
    {"id": "local:2", "type": "manifestation", "label": "こころ"},
]
LINES = "".join(json.dumps(book, ensure_ascii=False) + "\n" for book in BOOKS)


def load(folder, data):
    path = folder / "records.jsonl"
    path.write_bytes(data.encode() if isinstance(data, str) else data)
    return list(files.read([path]))


def book(**fields):
    return json.dumps({"id": "local:9", "type": "manifestation", **fields})


@pytest.mark.parametrize(
    "charset", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp932", "euc_jp", "iso2022_jp"]
)
@pytest.mark.parametrize(
    "text",
    [
        LINES,
        "\r\n \r\n" + LINES.replace("\n", "\r\n\r\n") + "\x1a",
        json.dumps(BOOKS, ensure_ascii=False),
        json.dumps(BOOKS, ensure_ascii=False, indent=2),
        json.dumps(BOOKS, ensure_ascii=False, indent=0),
        "\n".join(json.dumps(each, ensure_ascii=False, indent=2) for each in BOOKS),
    ],
    ids=["lines", "windows", "array", "pretty array", "unindented array", "pretty objects"],
)
def test_every_layout_reads_alike(tmp_path, text, charset):
    assert [json.loads(encode_line(record)) for record in load(tmp_path, text.encode(charset))] == BOOKS


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (book(lable="x"), "unknown field `lable`; did you mean `label`?"),
        (book(links=[{"target": {"label": 3}}]), "field `links[0].target.label`: Expected `str`, got `int`"),
        (book(type="book"), "the types are work, expression"),
        (book(id="12"), "field `id`: '12' is not scheme:value"),
        (book(id="a:" + "x" * 300), "MAX_ID_BYTES"),
        (book(links=[{"target": {"id": "a: b"}}]), "field `links[0].target.id`"),
        (book(items=[{"type": "work"}]), "field `items[0].type`"),
        (book(year=10**30), "field `year`"),
        (book(modified="yesterday"), "field `modified`"),
        ('{"id": "local:9"}', "missing required field `type`"),
        ('{"id": "local:9", "label": "x', "not valid JSON"),
        ("3", "must be a JSON object"),
        ('{"id":"a:1","type":"item","items":[' * 30 + "]}" * 30, "MAX_NESTING"),
        ('{"id":"a:1","type":"item","items":[' * 5000 + "]}" * 5000, "MAX_NESTING"),
    ],
    ids=lambda value: value[-30:],
)
@pytest.mark.parametrize("first", [True, False])
def test_a_bad_line_is_set_aside_whole(tmp_path, line, cause, first):
    *records, problem = load(tmp_path, f"{line}\n{LINES}" if first else f"{LINES}{line}\n")
    assert [record.id for record in records] == ["local:1", "local:2"]
    assert (problem.position, problem.set_aside) == ("line 1" if first else "line 3", True)
    assert problem.raw == line.encode()
    assert cause in problem.cause


def test_undecodable_bytes_set_their_line_aside(tmp_path):
    *records, problem = load(tmp_path, LINES.encode() + b'{"id":"a:1","type":"work","label":"\xff"}')
    assert (len(records), problem.position, problem.record) == (2, "line 3", "a:1")
    assert "encoding" in problem.cause


def test_a_pretty_object_that_lost_its_brace_loses_no_other(tmp_path):
    record, problem = load(tmp_path, json.dumps(BOOKS, indent=2).replace("\n  },", ",", 1))
    assert (record.id, problem.position) == ("local:2", "record 1 (line 2)")


def test_deletion(tmp_path):
    line = '{"id": "local:1", "type": "deletion", "modified": "2024-10-31T09:00:00"}'
    assert load(tmp_path, line) == [Deletion("local:1", "deletion", "20241031090000")]


def test_what_can_be_worked_out_is_filled_in(tmp_path):
    [record] = load(
        tmp_path,
        book(
            label="こ\ud800こ\x00ろ\n",
            summary="一\r\n二",
            publications=[{"date": "昭和45-47"}],
            identifiers=[{"scheme": "isbn", "value": "978-4-06-259862-0 (上)"}],
            links=[{"designators": ["Continues"], "target": {"label": "公報"}}],
            items=[{"links": [{"designators": ["所有者"], "target": {"type": "person", "label": "森鴎外"}}]}],
        ),
    )
    assert (record.label, record.summary, record.year, record.year_end) == ("こころ", "一\n二", 1970, 1972)
    assert record.identifiers == [Identifier("isbn", "9784062598620", "上")]
    assert (record.links[0].element, record.links[0].designators) == ("43.1", ["継続前"])
    assert (record.items[0].id, record.items[0].links[0].element) == ("local:9:item:1", "44.4")
    assert load(tmp_path, encode_line(record)) == [record]


def test_an_export_of_real_records_loads_back_exactly(tmp_path, shared_data):
    read = files.read([shared_data / "japan-marc", shared_data / "marc21"])
    records = [record for record in read if not isinstance(record, Problem)]
    assert len(records) > 233
    assert load(tmp_path, b"".join(map(encode_line, records))) == records


def test_every_field_is_documented():
    page = (ROOT / "docs/formats/native.md").read_text(encoding="utf-8")
    sections = {section.split("\n")[0]: section for section in page.split("\n## ")}
    for struct in Value.__subclasses__():
        rows = "".join(row.split("|")[1] for row in sections[struct.__name__].splitlines() if row[:1] == "|")
        assert [field for field in struct.__struct_fields__ if f"`{field}`" not in rows] == []


def test_the_documented_example_loads(tmp_path):
    page = (ROOT / "docs/formats/native.md").read_text(encoding="utf-8")
    records = load(tmp_path, page.split("```json\n")[1].split("```")[0])
    assert [type(record) for record in records] == [Entity, Entity, Deletion]


@settings(derandomize=True, max_examples=120, deadline=None)
@given(
    st.sampled_from([LINES, json.dumps(BOOKS, indent=1)]),
    st.integers(0, 160),
    st.integers(0, 9),
    st.binary(max_size=6),
)
def test_mangled_input_ends_in_a_record_or_a_named_error(tmp_path_factory, text, at, length, junk):
    data = text.encode()
    results = load(tmp_path_factory.getbasetemp(), data[:at] + junk + data[at + length :])
    assert results
    assert not [result for result in results if isinstance(result, Problem) and "unexpected" in result.cause]
