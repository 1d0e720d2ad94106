import pytest

from catalog.model import CopyStatus, Holding
from indexer.readers.native import encode_line


def holdings(read_table, text):
    return [item.holding for record in read_table(text)[0] for item in record.items]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("書名,巻冊記号,図書記号,分類記号,別置記号\n星,2,ミ,440,R\n", ["R 440 ミ 2"]),
        ("書名,NDC,著者記号\n星,440,ミ\n", ["440 ミ"]),
        ("書名,分類記号,図書記号,請求記号\n星,440,ミ,440/ミ\n", ["440/ミ"]),
        ("書名,分類記号,登録番号\n星,440,1\n", ["440"]),
        ("書名,分類,登録番号\n星,440,1\n", [""]),
        ("書名,分類記号\n星,440\n", []),
    ],
)
def test_a_call_number_from_its_parts(read_table, text, expected):
    [record], _ = read_table(text)
    assert [item.holding.call_number for item in record.items] == expected
    assert [link.target.id for link in record.links] == ["ndc:440"]


def test_parts_and_dates_do_not_move_the_ids_of_copies(read_table):
    text = "書名,配架場所,図書記号,登録番号,受入日\n星,一般,ン,1,2021\n星,一般,ア,2,2020\n星,一般,ア,,2019\n"
    assert [each.barcode for each in holdings(read_table, text)] == ["", "1", "2"]
    text = "書名,配架場所,受入日\n星,一般,2020\n星,一般,2021\n星,書庫,2019\n"
    assert [each.location for each in holdings(read_table, text)] == ["一般", "書庫", "一般"]


@pytest.mark.parametrize("date", ["2020/4/1", "R020401", "令和2年4月1日", "43922", "43922.5", "5020401"])
def test_dates_of_a_copy(read_table, date):
    assert holdings(read_table, f"書名,受入日,除籍日\n星,{date},{date}\n") == [
        Holding(acquired="2020-04-01", withdrawn="2020-04-01")
    ]


@pytest.mark.parametrize(
    "blank", ["0", "0000-00-00", "00000000", "9999/12/31", "99999999", "1900/1/0", "/  /", "なし", "FALSE"]
)
def test_a_placeholder_is_no_date(read_table, blank):
    [record], problems = read_table(f"書名,登録番号,受入日,除籍日\n星,1,{blank},{blank}\n")
    assert (record.items[0].holding, problems) == (Holding(barcode="1"), [])


def test_what_is_no_date_still_withdraws_a_copy(read_table):
    [record], [warning] = read_table("書名,受入日,除籍日\n星,去年,去年\n")
    assert record.items[0].holding == Holding(withdrawn="去年")
    assert "去年 is left out" in warning.cause


def test_a_day_that_may_be_the_month_is_not_guessed(read_table):
    [record], [warning] = read_table("書名,受入日\n星,1/2/2020\n")
    assert record.items[0].holding.acquired == "2020" and "only the year" in warning.cause


@pytest.mark.parametrize("row", ["9.136E+02;9 784 003 101 117", "913,6;9.784.003.101.117"])
def test_numbers_as_other_locales_write_them(read_table, row):
    [record], _ = read_table(f"書名;図書記号;分類記号;ISBN\nこころ;ナ;{row}\n")
    assert (record.links[0].target.id, record.identifiers[0].value) == ("ndc:913.6", "9784003101117")
    assert record.items[0].holding.call_number == "913.6 ナ"


@pytest.mark.parametrize(
    ("cells", "word"),
    [
        ("一般,在架,", "在架"),
        ("一般,貸出中,0", "貸出中"),
        ("館内のみ,在架,", "館内のみ"),
        (",在架,○", "禁帯出"),
        (",,1", "禁帯出"),
        ("禁帯出,不明,1", "不明"),
        (",,×", ""),
        (",1,", "1"),
    ],
)
def test_several_status_columns_give_one_word(read_table, cells, word):
    [holding] = holdings(read_table, f"書名,登録番号,貸出区分,状態,禁帯出\n星,1,{cells}\n")
    assert holding.availability == word


def test_nothing_for_staff_or_of_a_copy_is_in_the_source_text(read_table):
    [record], _ = read_table(
        "書名,著者,登録番号,状態,氏名,フリガナ,返却期限,価格,購入先,備考（非公開）,分類記号,図書記号,受入日\n"
        "星,見本太郎,1,貸出中,秘密花子,ヒミツハナコ,2020/1/1,1234,秘密書店,弁償済み,440,ミ,2020/1/1\n"
    )
    assert record.source.text == "書名: 星\n著者: 見本太郎"
    assert [(note.value, note.staff) for note in record.notes] == [("弁償済み", True)]
    assert not any(word in encode_line(record).decode() for word in ("秘密", "ヒミツ", "1234"))


def test_a_name_is_the_authors_where_nothing_speaks_of_loans(read_table):
    assert read_table("書名,氏名\n星,見本太郎\n")[0][0].links[0].target.label == "見本太郎"
    assert read_table("書名,氏名,返却予定日\n星,見本太郎,4/1\n")[0][0].links == []


@pytest.mark.parametrize(
    ("name", "hidden", "shown"),
    [
        ("非公開", "○", ""),
        ("OPAC非表示", "1", "0"),
        ("suppressed", "TRUE", "FALSE"),
        ("公開区分", "非公開", "公開"),
        ("OPAC表示", "×", "○"),
    ],
)
def test_suppressed_copies_and_records(read_table, name, hidden, shown):
    records, _ = read_table(
        f"書名,登録番号,{name},備考\n星,1,{shown},\n,2,{hidden},調査中\n月,3,{hidden},\n雲,,{hidden},\n風,,{shown},\n"
    )
    assert [(r.suppressed, [item.suppressed for item in r.items]) for r in records] == [
        (False, [False, True]),
        (True, [True]),
        (True, []),
        (False, []),
    ]
    assert records[0].notes[0].staff and "調査中" not in records[0].source.text


def test_a_file_of_statuses(read_table):
    records, problems = read_table(
        "所蔵館,資料番号,貸出状況,除籍日,氏名,備考\n本館,002,貸出中,,秘密花子,督促\n分館,001,,2024/3/31,,\n"
        "本館,,在架,,,\n本館,002,在架,0,,\n本館,1.2E+11,在架,,,\n"
    )
    assert records == [
        CopyStatus("status", "002", "貸出中", "本館"),
        CopyStatus("status", "001", "除籍", "分館"),
        CopyStatus("status", "002", "在架", "本館"),
    ]
    assert [(p.position, p.cause[:22]) for p in problems if p.set_aside] == [
        ("line 4", "the row has no barcode"),
        ("line 6", "the barcode 1.2E+11 is"),
    ]


def test_a_list_of_withdrawals_says_nothing_of_the_other_copies(read_table):
    assert read_table("登録番号,除籍日\n1,R6.3.31\n2,\n")[0] == [CopyStatus("status", "1", "除籍")]


def test_a_catalogue_with_an_unknown_title_column_is_no_file_of_statuses(read_table):
    for header in ("登録番号,状態,書名称", "登録番号,状態,品目,著者,出版社"):
        records, [problem] = read_table(f"{header}\n1,在架,星,甲,乙\n")
        assert not records and "no column is a title" in problem.cause


def test_an_older_list_of_names_still_hides_withdrawn_copies(read_table, own_config):
    own_config(
        "columns.toml", '[columns]\ntitle = ["おなまえ"]\nnote = ["受入日"]\n[classes]\nndc = ["分類記号"]'
    )
    [record], _ = read_table("おなまえ,分類記号,図書記号,除籍日,受入日\n星,440,ミ,2024/3/31,春\n")
    assert record.items[0].holding == Holding(call_number="440 ミ", withdrawn="2024-03-31")
    assert record.notes[0].value == "春"


def test_local_fields(read_table, own_config):
    own_config(
        "local_fields.toml",
        '[[field]]\nname = "grade"\nja = "学年"\ncolumns = ["対象学年"]\n'
        '[[field]]\nname = "fund"\nja = "予算"\ncolumns = ["予算"]\nshown = false\n',
    )
    [record], problems = read_table("書名,対象 学年,予算\n星,1年;2年,図書費\n,2年,\n,3年,\n")
    assert (record.local, problems) == ({"grade": ["1年", "2年", "3年"], "fund": ["図書費"]}, [])
    assert "1年" in record.source.text and "図書費" not in record.source.text
