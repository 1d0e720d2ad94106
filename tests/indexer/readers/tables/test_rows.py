"""Sheets as people keep them: ditto marks, lists side by side, blank titles and unusual names."""

import pytest


def books(records):
    return [(record.label, *(link.target.label for link in record.links)) for record in records]


def barcodes(records):
    return [[item.holding.barcode for item in record.items] for record in records]


@pytest.mark.parametrize("mark", ["〃", "同上", "″", "々", "仝", "ditto", "同", "上に同じ", '""""'])
def test_a_ditto_mark_takes_the_value_above(read_table, mark):
    records, problems = read_table(
        "登録番号,書名,著者,ISBN\n1,こころ,夏目漱石,9784003101117\n2,*,*,*\n3,*,*,\n4,門,*,\n".replace(
            "*", mark
        )
    )
    assert (books(records), problems) == ([("こころ", "夏目漱石"), ("門", "夏目漱石")], [])
    assert barcodes(records) == [["1", "2", "3"], ["4"]]


def test_a_ditto_title_with_another_volume_is_another_book(read_table):
    records, _ = read_table("書名,巻次\n明暗,上\n〃,下\n細雪 上,\n〃 中,\n同上(下),\n")
    assert [(r.label, r.volume) for r in records] == [
        ("明暗", "上"), ("明暗", "下"), ("細雪 上", ""), ("細雪 中", ""), ("細雪 (下)", ""),
    ]  # fmt: skip


def test_a_ditto_mark_under_nothing_is_named(read_table):
    records, problems = read_table("書名,著者\n〃,夏目漱石\n雁,\n門,同上\n")
    assert books(records) == [("雁",)]
    assert [(p.position, p.cause, p.set_aside) for p in problems] == [
        ("line 2", "書名 is the ditto mark 〃, with no value above it", True),
        ("line 4", "著者 is the ditto mark 同上, with no value above it", True),
    ]


def test_a_book_may_be_called_ditto(read_table):
    records, _ = read_table("書名,著者\n門,夏目漱石\nDitto,見本花子\n")
    assert records[1].label == "Ditto"


@pytest.mark.parametrize(
    "text",
    [
        "書名,著者,,書名,著者\n門,夏目漱石,,雁,森鴎外\n草枕,〃\n",
        "書名,著者,書名,著者\n門,夏目漱石,雁,森鴎外\n草枕,夏目漱石,,\n",
        "No,著者,書名,No,著者,書名\n1,夏目漱石,門,3,森鴎外,雁\n2,夏目漱石,草枕,4,,\n",
        "書名1,著者1,,書名2,著者2\n門,夏目漱石,,雁,森鴎外\n,,,草枕,夏目漱石\n",
        "所蔵館,書名,著者,書名,著者\n本館,門,夏目漱石,雁,森鴎外\n分館,草枕,夏目漱石,,\n",
        "書名,著者,,書名,著者,,書名,著者\n門,夏目漱石,,雁,森鴎外,,草枕,夏目漱石\n",
    ],
)
def test_lists_side_by_side(read_table, text):
    records, problems = read_table(text)
    assert books(records) == [("門", "夏目漱石"), ("雁", "森鴎外"), ("草枕", "夏目漱石")]
    assert not [problem for problem in problems if problem.set_aside]


@pytest.mark.parametrize(
    "header",
    [
        "書名,著者,著者,件名",
        "書名1,著者1,書名2,著者2",
        "書名,書名ヨミ,書名,書名ヨミ",
        "書名,著者,title,author",
    ],
)
def test_repeated_columns_are_one_list(read_table, header):
    assert len(read_table(f"{header}\n門,甲,乙,丙\n")[0]) == 1


FIRST = "登録番号,書名,著者,ISBN,請求記号\n1,こころ,夏目漱石 著,9784003101117,913/ナ\n"


@pytest.mark.parametrize(
    ("row", "column"),
    [("2,,森鴎外,,913/モ", "著者"), ("2,,森鴎外 著,,", "著者"), ("2,,,4003101081,913/ナ", "ISBN")],
)
def test_a_row_that_contradicts_the_one_above_does_not_continue_it(read_table, row, column):
    records, (problem, following) = read_table(f"{FIRST}{row}\n3,,,,\n")
    assert (books(records), barcodes(records)) == ([("こころ", "夏目漱石")], [["1"]])
    assert problem.set_aside and problem.position == "line 3"
    assert f"does not continue line 2: its {column} is" in problem.cause
    assert following.set_aside


@pytest.mark.parametrize(
    "row", ["2,,,,B913/ナ", "2,,夏目 漱石,,", "2,,,4-00-310111-1,", ",,見本花子,,", "2,,見本花子 絵,,913/ナ"]
)
def test_a_row_that_adds_to_the_one_above_continues_it(read_table, row):
    records, problems = read_table(f"{FIRST}{row}\n")
    assert (len(records), problems) == (1, [])


def test_the_nearest_known_name_is_suggested(read_table):
    assert read_table("タイトル名\n門\n")[0][0].label == "門"
    _, [refusal] = read_table("タイトノレ,著者\n門,夏目漱石\n")
    assert refusal.cause.endswith("Did you mean タイトル for タイトノレ?")
    _, [warning] = read_table("書名,出板社,価格,貸出者名\n門,見本社,500,甲\n")
    assert warning.cause == "columns not used: 出板社, 価格, 貸出者名. Did you mean 出版社 for 出板社?"


def test_double_slashes_part_names_and_subjects_but_not_addresses(read_table):
    records, _ = read_table("書名,著者,件名,URL\n庭,見本太郎//架空花子,庭園//植物,https://example.org//a\n")
    assert books(records) == [("庭", "見本太郎", "架空花子", "庭園", "植物")]
    assert records[0].urls == ["https://example.org//a"]
