import csv
import io
from zipfile import ZipFile

from indexer.readers.files import read
from indexer.readers.reading import Problem
from indexer.set_aside_file import set_aside_file

CAUSE = "保留の理由 (cause)"
BOOKS = "登録番号,書名,著者,,価格,出版年\n001,こころ,夏目漱石,,,1914\n002,,森鴎外,,=1+1,〃\n"
STATUSES = "資料番号,状態\n,在架\n"


def read_files(folder, *contents):
    paths = [folder / f"{number}.csv" for number in range(len(contents))]
    for path, content in zip(paths, contents, strict=True):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    found = list(read(paths))
    problems = [each for each in found if isinstance(each, Problem)]
    return [each for each in found if not isinstance(each, Problem)], problems


def written(problems):
    return b"".join(set_aside_file(problem for problem in problems if problem.set_aside))


def rows(data):
    assert data.startswith(b"\xef\xbb\xbf") and data.endswith(b"\r\n")
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def test_rows_come_out_under_their_own_columns_and_load_once_corrected(tmp_path):
    data = written(read_files(tmp_path, BOOKS.encode("cp932"))[1])
    header, (*cells, cause) = rows(data)
    assert header == ["登録番号", "書名", "著者", "", "価格", "出版年", CAUSE]
    assert cells == ["'002", "", "森鴎外", "", "'=1+1", "1914"]
    assert "0.csv: line 3: the row has no title" in cause

    [book], problems = read_files(tmp_path, data.decode().replace('002",""', '002","雁"'))
    assert (book.label, book.items[0].holding.barcode) == ("雁", "002")
    assert [problem.cause for problem in problems] == ["columns not used: 価格"]
    assert rows(written(read_files(tmp_path, data)[1]))[0] == header


def test_each_header_stands_once_above_its_rows(tmp_path):
    data = written(read_files(tmp_path, BOOKS, STATUSES, BOOKS)[1])
    assert [row[:1] for row in rows(data)] == [["登録番号"], ["'002"], ["'002"], [], ["資料番号"], [""]]
    corrected = data.decode().replace('002",""', '002","雁"', 1).replace('"","在架"', '"9","在架"')
    records, problems = read_files(tmp_path, corrected)
    assert [record.type for record in records] == ["manifestation", "status"]
    assert [problem.position for problem in problems if problem.set_aside] == ["line 3"]


def test_rows_and_other_records_come_out_as_a_zip(tmp_path):
    broken = '{"id": "t:1", "type": "book"}\n'
    data = written(read_files(tmp_path, BOOKS, broken)[1])
    with ZipFile(io.BytesIO(data)) as archive:
        assert len(rows(archive.read("rows.csv"))) == 2
        assert archive.read("records.dat").decode() == broken
    assert sum(problem.set_aside for problem in read_files(tmp_path, data)[1]) == 2


def test_rows_kept_as_names_and_values():
    raws = [
        '[[["著者","甲"],["出版年","1999"]]]',
        '[[["著者","乙"],["著者","丙"],["ISBN","1"],["出版年","2000"]]]',
    ]
    assert rows(written(Problem("a.csv", "", "why", True, raw=raw.encode()) for raw in raws)) == [
        ["著者", "著者", "ISBN", "出版年", CAUSE],
        ["甲", "", "", "1999", "a.csv: why"],
        ["乙", "丙", "1", "2000", "a.csv: why"],
    ]
