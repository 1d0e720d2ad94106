from datetime import date
from io import BytesIO
from zipfile import ZipFile

from openpyxl import Workbook

from indexer.readers import limits


def workbook():
    book = Workbook()
    book.active.append(["凡例", "説明"])
    main = book.create_sheet("本館")
    for row in (
        ["蔵書目録"],
        ["書名", "出版年", "ISBN", "登録番号"],
        ["こころ", date(2015, 9, 1), 9784003101117, 12],
        [None, None, None, 13.0],
        [1984, 1949],
    ):
        main.append(row)
    main["D3"].number_format = "00000"
    for cells in ("A1:D1", "A3:A4", "B3:B4", "C3:C4"):
        main.merge_cells(cells)
    branch = book.create_sheet("分館")
    branch.append(["barcode", "title", "isbn"])
    branch.append(["B1", "こころ", "978-4-00-310111-7"])
    book.save(saved := BytesIO())
    return saved.getvalue()


def test_sheets_merged_cells_dates_and_numbers(read_table):
    (first, second), [problem] = read_table(workbook())
    assert (first.publications[0].date, first.identifiers[0].value) == ("2015-09-01", "9784003101117")
    assert [item.holding.barcode for item in first.items] == ["00012", "13", "B1"]
    assert (second.label, second.year) == ("1984", 1949)
    assert problem.cause.startswith("passed over: sheet Sheet") and not problem.set_aside


def test_a_workbook_past_the_limit_is_refused(read_table, monkeypatch):
    monkeypatch.setattr(limits, "MAX_WORKBOOK_BYTES", 100)
    assert "MAX_WORKBOOK_BYTES" in read_table(workbook())[1][0].cause


def test_a_file_that_only_looks_like_a_workbook(read_table):
    _, [problem] = read_table(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(100))
    assert "not a workbook" in problem.cause


def test_opendocument(read_table):
    rows = "".join(
        '<table:table-row><table:table-cell office:value-type="string">'
        f"<text:p>{text}</text:p></table:table-cell></table:table-row>"
        for text in ("書名", "こころ")
    )
    with ZipFile(saved := BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content><table:table table:name="S">{rows}</table:table>'
            "</office:document-content>",
        )
    [record], problems = read_table(saved.getvalue())
    assert (record.label, problems) == ("こころ", [])
