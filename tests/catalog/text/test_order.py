from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.text.filing import filing_key
from catalog.text.numbering import order_key


@pytest.mark.parametrize(
    "ascending",
    [
        "第2巻/第10巻/第十一巻/第二十巻/廿一/百五/別巻/",
        "11/11a/11b/11i/12",
        "上/中/下",
        "上巻/中巻/下巻 1/下巻 2",
        "前編/中編/後編/完結編",
        "正/続/続々",
        "初編/二編/自3編至7編/8編",
        "慶應4年/明2/自明治11年7月/昭和2年",
        "本編/続編/附録",
        "1/1-2/1-10/2 上/2 下/3",
        "巻之一/巻ノ二/巻の3/その4",
        "no. 9/v. 10/Vol.11/１２/13th",
        "I/Ⅳ/v/IX/x/xl",
        "明治44年/大正元年/昭和六十年版/1988/平成2年度",
        "2019春夏/2019秋冬/2020春夏",
        "Feb. 2001/Apr. 2001",
        "青9-1/青123-1/青123-2",
        "99999999/100000000/10000000000",
        "第1部 上/第1部 下/第2部 上",
        "上 (黎明篇)/中 (風雲篇)/下 (回天篇)",
    ],
)
def test_numbering_sorts_naturally(ascending):
    numberings = ascending.split("/")
    assert [(a, b) for a, b in pairwise(numberings) if not order_key(a) + "\tz" < order_key(b) + "\ta"] == []


def test_one_number_has_one_key():
    assert len(set(map(order_key, ["12", "012", "第十二巻", "一二", "[v. 12]", "XII"]))) == 1


def test_headings_file_by_reading_then_alphabet_then_the_rest():
    headings = [
        ("芥川", "アクタガワ"),
        ("カード", ""),
        ("柿", "カキ"),
        ("鍵", "カギ"),
        ("垣根", "カキネ"),
        ("日本 2", "ニホン 2"),
        ("日本 10", "ニホン 10"),
        ("ヲコト点", "ヲコトテン"),
        ("apple", ""),
        ("『Émile』", ""),
        ("Zen", ""),
        ("1984", ""),
        ("漢字", ""),
        ("???", ""),
    ]
    assert sorted(set(headings), key=lambda heading: filing_key(*heading)) == headings


@pytest.mark.parametrize("typed", ["な", "なつめ", "ﾅﾂﾒ ｿ", "なつめそうせき"])
def test_a_browse_list_starts_at_what_was_typed(typed):
    assert filing_key("徳冨", "トクトミ") < filing_key(typed) <= filing_key("夏目, 漱石", "ナツメ, ソウセキ")


@settings(derandomize=True, max_examples=200, deadline=None, database=None)
@given(st.text() | st.text("第十二巻上のx1.ー \t\n\x00\ud800昭和元"))
def test_keys_are_plain_strings(text):
    for made in (order_key(text), filing_key(text), filing_key("a", text)):
        assert made.encode()
        assert min(made) >= " "
