import pytest

from catalog.model import Holding, Name, Note, Publication
from indexer.readers.tables.columns import Column, column, known_columns


def links(record):
    return [(link.element, *link.designators, link.target.label) for link in record.links]


@pytest.mark.parametrize(
    ("name", "meaning"),
    [
        ("ﾀｲﾄﾙ", Column("title")),
        ("書　名（必須）", Column("title")),
        ("Call_Number", Column("call_number")),
        ("書名ﾖﾐ", Column("title_reading")),
        ("著者２よみ", Column("agent_reading", "著者", 2)),
        ("著者名(カナ)", Column("agent_reading", "著者")),
        ("Authors", Column("agent", "著者")),
        ("Translator", Column("agent", "訳者")),
        ("監修者名", Column("agent", "監修者")),
        ("ＩＳＢＮ-13", Column("identifier", "isbn", 13)),
        ("NDC分類（第９版）", Column("class", "ndc9")),
        ("継続前誌", Column("link", "継続前")),
        ("No.", None),
        ("価格", None),
    ],
)
def test_column_names(name, meaning):
    assert column(name) == meaning


def test_a_class_has_the_id_that_other_formats_give_it(read_table):
    (record,), _ = read_table("title,LCC,DDC\nKokoro,PL812 .A8,895.6/34\n")
    assert [link.target.id for link in record.links] == ["lcc:PL812.A8", "ddc:895.634"]


def test_a_library_adds_its_own_names(read_table, monkeypatch):
    names = {"columns": {"title": ["おなまえ"]}}
    monkeypatch.setattr("indexer.readers.tables.columns.config_file", lambda _: names)
    try:
        known_columns.cache_clear()
        column.cache_clear()
        assert read_table("おなまえ\nこころ\n")[0][0].label == "こころ"
    finally:
        known_columns.cache_clear()
        column.cache_clear()


def test_a_full_row(read_table):
    [book], problems = read_table(
        "書誌ID,書名,書名ヨミ,著者,出版社,出版年,ISBN,シリーズ,件名,NDC9,注記,継続前誌,請求記号,メモ,借りた人\n"
        "B1,若草物語 : 四姉妹,ワカクサ : ヨンシマイ,オルコット 著 ; 山田太郎 訳,岩波書店,昭和４５年,"
        "306406152,岩波文庫 ; 赤1,家族;姉妹,10.2,原タイトル: Little women,旧誌,933/オ,破損,利用者甲\n"
    )
    assert (book.id, book.label, book.reading) == ("local:B1", "若草物語", "ワカクサ")
    assert book.subtitle == Name("四姉妹", "ヨンシマイ")
    assert (book.publications, book.year) == ([Publication("", "岩波書店", "昭和45年")], 1970)
    assert [(number.value, number.invalid) for number in book.identifiers] == [("0306406152", False)]
    assert links(book) == [
        ("44.1.1", "著者", "オルコット"),
        ("44.2.1", "訳者", "山田太郎"),
        ("43.1", "シリーズ", "岩波文庫"),
        ("45", "主題", "家族"),
        ("45", "主題", "姉妹"),
        ("45", "分類", "010.2"),
        ("43.1", "継続前", "旧誌"),
    ]
    assert book.links[2].numbering == "赤1"
    assert book.variants == [Name("Little women", kind="original")]
    assert book.items[0].holding == Holding(call_number="933/オ")
    assert book.notes == [Note("破損", staff=True)]
    assert "破損" not in book.source.text and "利用者甲" not in book.source.text
    assert [problem.cause for problem in problems] == ["columns not used: 借りた人"]


@pytest.mark.parametrize(
    ("cell", "names"),
    [
        ("夏目 漱石", ["夏目 漱石"]),
        ("夏目, 漱石, 1867-1916", ["夏目, 漱石, 1867-1916"]),
        ("夏目漱石、森鴎外", ["夏目漱石", "森鴎外"]),
        ("夏目漱石／著", ["夏目漱石"]),
        ("Austen, Jane", ["Austen, Jane"]),
        ("古谷省三郎 編||浅井元 閲", ["古谷省三郎", "浅井元"]),
        ("不明", []),
    ],
)
def test_names_in_a_cell(read_table, cell, names):
    [book], _ = read_table(f"書名\t著者\n本\t{cell}\n")
    assert [link.target.label for link in book.links] == names


def test_rows_of_one_record_may_be_far_apart_and_in_any_order(read_table):
    header = "書誌ID,書名,著者,役割,登録番号\n"
    rows = ["1,こころ,夏目漱石,著,002\n", "2,雁,森鴎外,著,003\n", "1,,山田太郎,訳,001\n"]
    for order in (rows, rows[::-1]):
        (book, _), problems = read_table(header + "".join(order))
        assert sorted(links(book)) == [("44.1.1", "著者", "夏目漱石"), ("44.2.1", "訳者", "山田太郎")]
        assert [item.holding.barcode for item in book.items] == ["001", "002"]
        assert not problems


def test_rows_without_ids(read_table):
    (first, second), problems = read_table(
        "書名,著者,出版年,登録番号\n詩集,著者甲,,1\n,,,2\n詩集,著者乙,,3\n詩集,著者甲,,4\n,著者丙,1999,5\n"
    )
    assert [item.holding.barcode for item in first.items] == ["1", "2", "4"]
    assert first.id != second.id
    assert [(p.position, p.cause, p.set_aside) for p in problems] == [
        ("line 6", "the row has no title", True)
    ]


def test_ids_survive_edits_and_do_not_collide_between_files(read_table):
    def id_of(text):
        return read_table(text)[0][0].id

    assert id_of("ID,書名\n1,こころ\n") != id_of("ID,書名\n1,雁\n")
    assert id_of("ID,書名,出版年\n1,こころ,1914\n") == id_of("ID,書名,出版年\n001,こころ,1927\n")
    assert id_of("書名,配架場所\nこころ,書庫\n") == id_of("location,title\n開架,こころ\n")
    assert id_of("ID,書名\nBN00000001,こころ\n") == "nacsis:BN00000001"
    assert id_of("NDL書誌ID,書名\n1234567,こころ\n") == "ndl:000001234567"


def test_two_titles_under_one_id_are_both_kept(read_table):
    records, [problem] = read_table("書誌ID,書名\n1,こころ\n1,雁\n")
    assert len({record.id for record in records}) == 2
    assert "different titles" in problem.cause


def test_what_excel_destroyed_is_named(read_table):
    records, problems = read_table("書誌ID,書名,ISBN\n1.2E+11,こころ,9.78479E+12\n1.2E+11,雁,\n")
    assert [(record.label, record.identifiers) for record in records] == [("こころ", []), ("雁", [])]
    assert len(problems) == 3
    assert all("Excel" in problem.cause and not problem.set_aside for problem in problems)


def test_real_list_of_digitized_books(read_table, shared_data):
    records, problems = read_table(shared_data / "tables/pdmocrdataset-part1_info.csv")
    assert len({record.id for record in records}) == len(records) == 2286
    assert (records[0].id, records[0].volume, records[0].year) == ("ndljp:1084369", "上", 1876)
    assert [problem.cause for problem in problems] == ["columns not used: DatasetID, FileName"]
