import gzip
import io
import pickle
import tracemalloc
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.model import Entity
from indexer.readers import files, formats, limits
from indexer.readers.reading import Format, Piece, Problem


def lines(*numbers):
    return b"".join(b'{"id":"local:%d","type":"work"}\n' % number for number in numbers)


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def load(folder, contents):
    for name, data in contents.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
    results = list(files.read([folder]))
    problems = [result for result in results if isinstance(result, Problem)]
    return [int(result.id[6:]) for result in results if not isinstance(result, Problem)], problems


def test_folders_and_archives_are_read_in_order_and_by_content(tmp_path):
    inner = zipped(
        {"b": lines(4), "a": gzip.compress(lines(3)), "__MACOSX/._a": b"\0", "README.txt": b"Hello"}
    )
    contents = {"c.txt": gzip.compress(inner), "a/z.zip": lines(1), "b": lines(2), ".git/x": lines(9)}
    (tmp_path / "loop").symlink_to(tmp_path)
    numbers, problems = load(tmp_path, contents | {"LICENSE": b"MIT", "licences.jsonl": lines(5)})
    assert numbers == [1, 2, 3, 4, 5]
    assert [(problem.file, problem.set_aside) for problem in problems] == [
        (f"{tmp_path}/LICENSE", False),
        (f"{tmp_path}/c.txt/README.txt", False),
    ]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "the file is empty"),
        (b"\xef\xbb\xbf\r\n", "the file is empty"),
        (b"\x89PNG\r\n\x1a\n\0\0", "Tadoru JSON Lines"),
        (zipped({}), "the archive has no files"),
        (zipped({"a": lines(2)})[:-30], "damaged or cut short"),
        (gzip.compress(lines(2), mtime=0)[:11], "damaged or cut short"),
        (
            zipped({"a": zipped({"a": zipped({"a": zipped({"a": zipped({"a": lines(2)})})})})}),
            "MAX_ARCHIVE_DEPTH",
        ),
    ],
    ids=range(7),
)
def test_a_bad_file_is_named_and_the_others_load(tmp_path, data, cause):
    numbers, [problem] = load(tmp_path, {"a": data, "b": lines(1)})
    assert numbers == [1]
    assert problem.file.startswith(f"{tmp_path}/a") and problem.set_aside
    assert cause in problem.cause


def test_a_missing_file_and_an_empty_folder(tmp_path):
    assert [str(problem) for problem in files.read([tmp_path / "gone", tmp_path])] == [
        f"{tmp_path}/gone: no such file or folder",
        f"{tmp_path}: the folder has no files",
    ]


def test_records_before_the_cut_of_a_truncated_archive_load(tmp_path):
    numbers, problems = load(tmp_path, {"a": gzip.compress(lines(*range(3000)))[:-200]})
    assert len(numbers) > 2800 and numbers == list(range(len(numbers)))
    assert "cut short" in problems[-1].cause


@pytest.mark.parametrize("pack", [gzip.compress, lambda data: zipped({"a": data})])
def test_expansion_is_limited(tmp_path, monkeypatch, pack):
    monkeypatch.setattr(limits, "EXPANSION_ALLOWANCE", 1000)
    _, problems = load(tmp_path, {"a": pack(lines(1) + b" " * 3_000_000)})
    assert "MAX_EXPANSION" in problems[-1].cause


def test_an_oversized_record_is_refused_and_the_next_loads(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_RECORD_BYTES", 1000)
    numbers, [problem] = load(tmp_path, {"a": lines(1) + b"{" * 900_000 + b"\n" + lines(2)})
    assert (numbers, problem.position) == ([1, 2], "line 2")
    assert "MAX_RECORD_BYTES" in problem.cause


def test_a_workbook_reaches_its_reader_whole_and_a_readers_fault_costs_one_record(tmp_path, monkeypatch):
    def cut(stream, name, warn):
        for cell in zipfile.ZipFile(stream).read("sheet").split():
            yield Piece(f"cell {cell.decode()}", [cell.decode()])

    def to_records(raw, warn):
        warn("odd")
        return [Entity(f"local:{int(raw[0])}", "work")]

    workbooks = Format("Workbook", lambda head: head.startswith(b"PK"), cut, to_records)
    monkeypatch.setattr(formats, "_formats", lambda: [workbooks])
    workbook = zipped({"[Content_Types].xml": b"", "sheet": b"1 x"})
    numbers, problems = load(tmp_path, {"a": workbook, "b": gzip.compress(zipped({"a.xlsx": workbook}))})
    assert numbers == [1, 1]
    assert [(each.position, each.record, each.set_aside, each.raw) for each in problems] == [
        ("cell 1", "local:1", False, b""),
        ("cell x", "", True, b'["x"]'),
    ] * 2


def test_batches_are_small_numbered_and_picklable(tmp_path):
    (tmp_path / "a").write_bytes(lines(*range(1100)))
    (tmp_path / "b").write_bytes(lines(1))
    batches = [pickle.loads(pickle.dumps(batch)) for batch in files.cut_files([tmp_path])]
    assert [(batch.number, len(batch.pieces)) for batch in batches] == [(1, 500), (1, 500), (1, 100), (2, 1)]
    assert 0 < batches[0].progress < batches[-1].progress == 1


@pytest.mark.parametrize(
    ("opening", "record"),
    [
        (b"", b'{"id":"a:1","type":"work","label":"%b"}\n'),
        (b"[", b'{"id":"a:1","type":"work","label":"%b"},'),
        (b'<collection xmlns="http://www.loc.gov/MARC21/slim">', b"<record><leader>%b</leader></record>"),
    ],
)
def test_memory_does_not_grow_with_the_file(tmp_path, opening, record):
    (tmp_path / "a").write_bytes(opening + record % (b"x" * 20_000) * 1000)
    tracemalloc.start()
    count = sum(len(batch.pieces) for batch in files.cut_files([tmp_path]))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert count == 1000
    assert peak < 6_000_000


@settings(derandomize=True, max_examples=120, deadline=None)
@given(st.booleans(), st.integers(0, 200), st.binary(min_size=1, max_size=4))
def test_a_mangled_archive_ends_in_a_record_or_a_named_error(tmp_path_factory, use_zip, at, junk):
    data = zipped({"a": lines(1), "b": lines(2)}) if use_zip else gzip.compress(lines(*range(99)), mtime=0)
    path = tmp_path_factory.getbasetemp() / "mangled"
    path.write_bytes(data[:at] + junk + data[at + len(junk) :])
    results = list(files.read([path]))
    assert results
    assert not [each for each in results if isinstance(each, Problem) and "in the reader" in each.cause]
