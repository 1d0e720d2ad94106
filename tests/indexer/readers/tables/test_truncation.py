import pytest

from indexer.readers import limits

WHOLE = "書誌ID,書名,著者,登録番号,状態\n1,こころ,夏目漱石,A0001,貸出中\n2,雁,森鴎外,A0002,在架\n"


def summary(records):
    return [(record.label, len(record.items)) for record in records]


@pytest.mark.parametrize(
    "stump",
    [
        "1",
        "1,ここ",
        "1,こころ,夏目漱石,A0",
        '1,"ここ',
        '1,"ここ\nろ',
        '1,"ここ\n',
        "1,こころ,夏目漱石,A0003,貸出",
    ],
)
def test_a_last_row_that_is_cut_off_is_set_aside_alone(read_table, stump):
    records, [problem] = read_table(WHOLE + stump)
    assert summary(records) == [("こころ", 1), ("雁", 1)]
    assert (problem.position, problem.set_aside, problem.cut_short) == ("line 4", True, True)


@pytest.mark.parametrize("encoding", ["utf-8", "cp932", "euc_jp", "utf-16"])
@pytest.mark.parametrize("above", ["書名,著者\n", "書名,著者\nこころ,夏目漱石\n"])
def test_a_cut_inside_a_character(read_table, encoding, above):
    records, [problem] = read_table((above + "吾輩は猫である,夏目漱石").encode(encoding)[:-1])
    assert [record.label for record in records] == ["こころ"] * above.count("こころ")
    assert problem.cut_short and "middle of a character" in problem.cause


@pytest.mark.parametrize(
    ("name", "above", "last"),
    [
        ("ISBN", "9784003101117", "97840031"),
        ("登録番号", "000101", "0001"),
        ("受入日", "2020/04/01", "2020/0"),
        ("出版年", "1914", "19"),
        ("請求記号", "913/ナ", "913/"),
        ("状態", "在架", "貸"),
    ],
)
def test_a_cut_inside_the_last_cell(read_table, name, above, last):
    text = f"書名,{name}\nこころ,{above}\n雁,{last}"
    records, [problem] = read_table(text)
    assert len(records) == 1 and problem.cut_short and name in problem.cause
    assert len(read_table(text + "\n")[0]) == 2


@pytest.mark.parametrize(
    "text",
    [
        WHOLE + "3,門,夏目漱石,A0003,禁帯出",
        WHOLE + "3,門,夏目漱石,,",
        WHOLE + '3,門,夏目漱石,A0003,"在架"',
        WHOLE + "3,門\n",
        WHOLE + "4,草枕,夏目漱石\n3,門",
        WHOLE + "3,門,,,\n合計 3冊",
        "書名,著者,備考\nこころ,夏目漱石\n門,夏目漱石",
        "書名,登録番号\nこころ,10\n門,1",
        "書名,ISBN\nこころ,9784003101117\n門,4003101081",
    ],
)
def test_a_last_row_that_may_be_whole_loads(read_table, text):
    records, problems = read_table(text)
    assert (records[-1].label, problems) == ("門", [])


@pytest.mark.parametrize("long", ["あ" * 400, '"' + "あ" * 400 + '"', '"一\n' + "あ" * 400 + '"', "x," * 400])
def test_a_row_past_a_limit_is_set_aside_alone(read_table, monkeypatch, long):
    monkeypatch.setattr(limits, "MAX_RECORD_BYTES", 1000)
    monkeypatch.setattr(limits, "MAX_COLUMNS", 100)
    records, [problem] = read_table(f"書誌ID,書名,注記\n1,こころ,\n1,こころ,{long}\n2,雁,\n")
    assert [record.label for record in records] == ["こころ", "雁"]
    assert (problem.position, problem.cut_short) == ("line 3", False) and "MAX_" in problem.cause
