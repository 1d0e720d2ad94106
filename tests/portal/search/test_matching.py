"""The query language, the advanced form and the ways forward, as a patron meets them."""

import random
from urllib.parse import parse_qs, urlsplit

import pytest

from catalog.model import Identifier, Link, Publication, Target
from catalog.query import And
from indexer.sample import SAMPLE
from portal.limits import MAX_QUERY_CLAUSES, MAX_QUERY_LENGTH, MAX_QUERY_WORDS
from portal.query.form import boxes_of, query_of
from portal.query.parsing import is_plain, positive_text
from portal.search.clauses import fitted
from portal.search.matching import matching
from portal.search.ranking import ranking
from portal.search.words import size
from tests.conftest import ENGINES
from tests.portal.records import book, by, classed, get, hits

SOSEKI = by("夏目, 漱石, 1867-1916", "ナツメ, ソウセキ")
LONG = "ハハ ワ ヘヤ エ ハイリ ハナ ワ ヘイ ノ ソト エ ハコバレ ハル ワ ハヤク モ ヘイワナ ハマベ エ キタ"
RECORDS = [
    book(
        "kokoro", "こころ", SOSEKI, classed("913.6"), year=1914, publications=[Publication(name="岩波書店")]
    ),
    book("neko", "吾輩は猫である", SOSEKI, reading="ワガハイ ワ ネコ デ アル", year=1905, languages=["jpn"]),
    book("study", "漱石の猫", Link(Target(type="subject", label="小説"), "45", ["主題"]), classed("910.26")),
    book("ginga", "銀河鉄道の夜", by("宮沢, 賢治", "ミヤザワ, ケンジ"), reading="ギンガ テツドウ ノ ヨル"),
    book(
        "potter",
        "ハリー・ポッターと賢者の石",
        Link(Target(type="work", label="見本文庫"), "43.1", ["シリーズ"]),
    ),
    book("war", "War and Peace", by("Tolstoy, Leo"), identifiers=[Identifier("isbn", "9784062598620")]),
    book("peace", "Peace after war"),
    book("hamlet", "To be or not to be"),
    book("disturb", "DO NOT DISTURB"),
    book("dashes", "手紙 -先生の遺書-"),
    book("long", "長い題", reading=LONG),
]
SYLLABLES = ["ko", "sho", "o", "wa", "nya", "zu", "e", "ji"]
KANJI = [chr(0x4E00 + number) for number in range(MAX_QUERY_LENGTH)]
LARGEST = [
    " ".join([f"{a}n{b}" for a in SYLLABLES for b in SYLLABLES][:MAX_QUERY_WORDS]),
    "".join(KANJI),
    " ".join(KANJI[:MAX_QUERY_WORDS]),
    " OR ".join(f"はへ{kanji}c" for kanji in KANJI[:32]),
    *(("かはへ" * 170)[:length] for length in (12, 24, 48, 100, MAX_QUERY_LENGTH)),
    "無 -(無 OR -(無 -(無 OR -(無 -(無 OR 無い)))))",
]


@pytest.fixture(scope="module")
def client(module_client_for):
    return module_client_for(RECORDS)


@pytest.mark.parametrize(
    ("queries", "expected"),
    [
        (["漱石 AND 猫", "漱石　ＡＮＤ　猫", "(漱石) (猫)"], "neko study"),
        (
            ["こころ OR 銀河", "（こころ　ＯＲ　銀河）", "漱石 こころ OR 銀河", "title:(こころ OR 銀河)"],
            "kokoro ginga",
        ),
        (
            ["漱石 -猫", "漱石 NOT 猫", "漱石 AND NOT 猫", "－猫 漱石", "漱石 -title:猫", "漱石 -(猫 OR 犬)"],
            "kokoro",
        ),
        (['"war and"', "“war and peace”", "War and Peace", 'war -"after war"', "ISBN:4-06-259862-0"], "war"),
        (["author:漱石", "著者：漱石", "著者: なつめ", "ａｕｔｈｏｒ：soseki", "year:-1920"], "kokoro neko"),
        (
            ["タイトル:漱石", "subject:小説", "ndc:910", "ndc:91 -ndc:913.6", "「漱石の猫」", "(漱石の猫"],
            "study",
        ),
        (["出版社:岩波", "year:1910-1919", "出版年:１９１４年", "分類:913"], "kokoro"),
        (["series:見本"], "potter"),
        (["To be or not to be", '"TO BE OR NOT TO BE"'], "hamlet"),
        (["DO NOT DISTURB"], "disturb"),
        (["手紙 -先生の遺書-", '手紙 "先生'], "dashes"),
        ([LONG, "へいのそとへ"], "long"),
        (['"peace war"', "title:岩波", "year:soon", "猫 OR", "NOT 猫 OR", "()", '""'], ""),
    ],
)
def test_queries_find(client, queries, expected):
    assert {q: set(hits(client, q=q)) for q in queries} == {q: set(expected.split()) for q in queries}


def test_only_the_words_sought_are_positive():
    assert positive_text('title:猫 -犬 ("a b" OR c) year:1999 NOT (x -y)') == "猫 a b c y"


def test_a_query_past_the_limits_is_plain_words():
    assert not is_plain("(" * 5 + "a OR b" + ")" * 5)
    assert is_plain("(" * 6 + "a OR b" + ")" * 6)
    assert is_plain("(a)OR" * 32 + "(a)")


@pytest.mark.parametrize("q", LARGEST, ids=range(len(LARGEST)))
def test_the_largest_queries_are_answered_within_the_clause_limit(client, q):
    assert (
        size(And((matching(q),), optional=fitted(ranking(positive_text(q)), matching(q))))
        <= MAX_QUERY_CLAUSES
    )
    assert hits(client, q=q) == []


def test_any_string_gives_the_same_normal_page_on_both_engines(sample_client, _session_client):
    embedded = _session_client(ENGINES[0], [SAMPLE])
    pieces = [
        *'()（）"“-－:*?\\<{\x00\u3099ゝー㍿𠮷',
        " AND ",
        " OR ",
        " NOT ",
        " -",
        "title:",
        "著者：",
        "year:",
        "ndc:",
    ]
    pieces += ["源氏", "物語", "げんじ", "genzi", "c++", "1990", "9", "the", " "] * 4
    chance = random.Random(6)
    for _ in range(60):
        q = "".join(chance.choices(pieces, k=chance.randint(1, 7)))
        assert get(sample_client, "/api/v1/search", q=q) == get(embedded, "/api/v1/search", q=q), q
        for path in ("/search", "/search/advanced"):
            assert sample_client.get(path, query_string={"q": q}).status_code == 200, q


def test_the_form_redirects_to_an_ordinary_search(client):
    boxes = {
        "box_any": "猫 こころ",
        "box_author": "夏目 漱石",
        "box_none": "犬",
        "box_from": "１９１０",
        "sort": "title",
    }
    address = urlsplit(client.get("/search/advanced", query_string=boxes).location)
    q = "(猫 OR こころ) author:(夏目 漱石) year:1910- -犬"
    assert (address.path, parse_qs(address.query)) == ("/search", {"q": [q], "sort": ["title"]})
    assert hits(client, q=q) == ["kokoro"]
    assert 'name="box_author" value="夏目 漱石"' in client.get("/search/advanced", query_string={"q": q}).text


@pytest.mark.parametrize(
    "q",
    [
        "思想",
        'a "b c" (d OR "e f") title:"g h" ndc:913 year:1990-1999 -i',
        "(a b OR c) -title:d",
        "year:1999",
    ],
)
def test_the_form_gives_back_the_query_it_was_filled_from(q):
    assert query_of(boxes_of(q)) == q


def test_a_wrong_box_is_named_and_nothing_typed_is_lost(client):
    response = client.get("/search/advanced", query_string={"box_title": "猫", "box_from": "昔"})
    assert response.status_code == 400
    assert 'value="猫"' in response.text and 'value="昔" aria-invalid' in response.text


def test_did_you_mean(client):
    meant = {
        "我輩は猫である": "吾輩は猫である",
        "銀河鉄道の朝": "銀河鉄道の夜",
        "銀河鉄道夜": "銀河鉄道の夜",
        "銀可鉄道": "銀河鉄道",
        "夏目瀬石": "夏目漱石",
        "宮沢賢二 銀河": "宮沢賢治 銀河",
        "夏目 瀬石": "夏目 漱石",
        "title:銀可鉄道 -猫": "title:銀河鉄道 -猫",
        "ハリーボッター": "ハリーポッター",
        "ハリーポツター": "ハリーポッター",
        "きんがてつどうのよる": "銀河鉄道の夜",
        "miyazawa kenzo": "miyazawa 賢治",
        "natsme": "夏目",
        "tolstoi": "Tolstoy",
        "war and paece": "war and Peace",
        "tolsoy peece": "Tolstoy Peace",
        "量子力学": None,
        "qqqqqq": None,
    }
    offers = {q: get(client, "/api/v1/search", q=q).get("did_you_mean", [{"q": "found"}]) for q in meant}
    assert {q: found[0]["q"] if found else None for q, found in offers.items()} == meant
    assert all(
        get(client, each["url"])["total"] == each["total"] > 0 for found in offers.values() for each in found
    )


def test_what_to_drop_comes_with_its_count(client):
    broader = get(client, "/api/v1/search", q="漱石 銀河")["broader"]
    assert [(each["without"], each["total"]) for each in broader] == [("漱石", 1), ("銀河", 3)]
    by_word, by_filter = get(client, "/api/v1/search", q="銀河", language="jpn")["broader"]
    assert (by_word["q"], by_filter["without_filter"], by_filter["total"]) == ("", {"language": "jpn"}, 1)
    assert [each["q"] for each in get(client, "/api/v1/search", q="title:岩波")["broader"]] == ["岩波"]


def test_the_page_offers_ways_forward(client):
    page = client.get("/search", query_string={"q": "tolstoi"}).text
    for part in ("/search?q=Tolstoy", "?from=tolstoi", "openurl?any=tolstoi", "cir.nii.ac.jp/all?q=tolstoi"):
        assert part in page
