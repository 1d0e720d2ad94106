"""Japanese search: what a patron types, and which books come back in which order."""

import re

import msgspec
import pytest

from catalog.model import Identifier, Link, Note, Publication, Target
from tests.cases.marc_files import iso
from tests.portal.conftest import _client
from tests.portal.records import book, by, get, hits

SOSEKI = by("夏目, 漱石, 1867-1916", "ナツメ, ソウセキ")
CONTENTS = Link(Target(method="structured", label="夢十夜", reading="ユメジュウヤ"), "43.3", ["下位"])
NUMBERS = [
    Identifier("isbn", "9784062598620"),
    Identifier("isbn", "9784794970756"),
    Identifier("issn", "1234-5678", invalid=True),
]
RECORDS = [
    book("kokoro", "こゝろ", SOSEKI, reading="ココロ"),
    book("neko", "吾輩は猫である", SOSEKI, reading="ワガハイ ワ ネコ デ アル"),
    book("shohin", "小品集", SOSEKI, CONTENTS),
    book("study", "夏目漱石「こころ」", by("見本, 一")),
    book("study-2", "漱石こころ", by("見本, 二")),
    book("gan", "雁", by("森, 鷗外, 1862-1922")),
    book("bunshun", "文藝春秋"),
    book("mantetsu", "南滿洲鐵道"),
    book("edo", "江戶の髙橋"),
    book("katsushika", "葛飾"),
    book("grain", "穀物"),
    book("manga", "マンガとペンとAI"),
    book("aizu", "東会津", reading="ヒガシアイズ"),
    book("sports", "スポーツ", reading="スポーツ"),
    book("shinbun", "新聞", reading="シンブン"),
    book("chicken", "フライドチキン", reading="フライド チキン"),
    book("beer", "世界のビール", reading="セカイ ノ ビール"),
    book("building", "ビル", reading="ビル"),
    book("potter", "ハリー・ポッター 入門"),
    book("ran", "乱", reading="ラン"),
    book("ranpo", "乱歩"),
    book("onin", "応仁の乱"),
    book("kyoto", "京都の歴史"),
    book("tokyo", "東京都の歴史"),
    book("guide", "案内", notes=[Note("京都で刊行")]),
    book("two", "共著", by("甲野, 乙丙"), by("丁田, 戊己")),
    book("cpp", "C++入門"),
    book("c", "C入門"),
    book("tcp", "TCP/IP"),
    book("rezero", "Re:ゼロから"),
    book("kimitachi", "君たちはどう生きるか"),
    book("shiso", "思想 (東京 : 1921)"),
    book("in-name", "甲", by("澤邊, 壽")),
    book("in-subject", "乙", Link(Target(type="subject", label="澤邊壽"), "45", ["主題"])),
    book("in-series", "丙", Link(Target(type="work", label="澤邊壽叢書"), "43.1", ["シリーズ"])),
    book("in-publisher", "丁", publications=[Publication(name="澤邊壽書店")]),
    book("in-note", "戊", notes=[Note("澤邊壽旧蔵")]),
    book("tsuzuki", "続きを東へ", reading="ツズキ オ ヒガシ エ"),
    book("chijimi", "縮み志向", reading="チジミ シコウ"),
    book("about-buildings", "ビルの話", reading="ビル ノ ハナシ"),
    book("numbered", "番号の本", identifiers=NUMBERS),
]
ROMANIZED = iso("001 1", "003 XX", "245 10‡6880-01‡aYukiguni", "880 10‡6245-01/$1‡a雪国")


@pytest.fixture(scope="module")
def client(module_settings, tmp_path_factory):
    folder = tmp_path_factory.mktemp("records")
    (folder / "books.jsonl").write_bytes(msgspec.json.Encoder().encode_lines(RECORDS))
    (folder / "romanized.mrc").write_bytes(ROMANIZED)
    with _client(module_settings, [folder]) as client:
        yield client


@pytest.mark.parametrize(
    ("spellings", "expected"),
    [
        (["森鴎外", "森鷗外"], {"gan"}),
        (["文藝春秋", "文芸春秋"], {"bunshun"}),
        (["南滿洲鐵道", "南満州鉄道"], {"mantetsu"}),
        (["髙橋", "高橋", "江戶", "江戸"], {"edo"}),
        (["葛\U000e0100飾", "葛飾"], {"katsushika"}),
        (["夏目漱石", "夏目　漱石", "夏目, 漱石", "漱石 夏目"], {"kokoro", "neko", "shohin", "study"}),
        (["なつめそうせき", "ﾅﾂﾒ ｿｳｾｷ", "natsume soseki", "Sōseki Natsume"], {"kokoro", "neko", "shohin"}),
        (["まんが", "マンガ", "ヘ゜ン", "ﾍﾟﾝ", "ペン", "ＡＩ", "ai"], {"manga"}),
        (["こゝろ", "こころ"], {"kokoro", "study", "study-2"}),
        (["わがはいはねこである", "わがはい は ねこ", "wagahai wa neko de aru"], {"neko"}),
        (["supotsu", "supōtsu", "supootsu"], {"sports"}),
        (["shinbun", "shimbun", "sinbun"], {"shinbun"}),
        (["ハリーポッター入門", "ハリー ポッター"], {"potter"}),
        (["夢十夜", "ゆめじゅうや"], {"shohin"}),
        (["君たちはどう生きるか?", "「君たちは」 - どう"], {"kimitachi"}),
        (["TCP/IP", "tcp ip"], {"tcp"}),
        (["思想 (東京 : 1921)"], {"shiso"}),
        (["沢辺寿", "澤邊壽"], {"in-name", "in-subject", "in-series", "in-publisher", "in-note"}),
        (["つづきをひがしへ"], {"tsuzuki"}),
        (["ちぢみしこう"], {"chijimi"}),
        (["Re:ゼロ"], {"rezero"}),
        (["森鴎外雁", "雁森鷗外", "鴎外雁"], {"gan"}),
        (["4-06-259862-0", "９７８４０６２５９８６２０", "978 4 06 259862 0", "4794970757"], {"numbered"}),
        (["1234-5678", "12345678", "番号 9784062598620", "t:numbered"], {"numbered"}),
        (["谷", "プライド", "乙丙丁田", "丙丁", '"乙丙 丁田"', "森鴎外こころ", "京都 鴎外"], set()),
        (['"unclosed', "*", "-", "AND", "\x00", "|_", "title:*"], set()),
    ],
)
def test_spellings_find_the_same_books(client, spellings, expected):
    assert {q: set(hits(client, q=q)) for q in spellings} == dict.fromkeys(spellings, expected)


@pytest.mark.parametrize(
    ("q", "first"),
    [
        ("乱", ["ran", "ranpo", "onin"]),
        ("京都", ["kyoto", "tokyo", "guide"]),
        ("ビール", ["beer"]),
        ("ビル", ["building"]),
        ("C++", ["cpp"]),
        ("こころ", ["kokoro"]),
        ("ran", ["ran"]),
        ("漱石 こころ", ["kokoro", "study-2", "study"]),
        ("こころ 夏目 漱石", ["kokoro", "study"]),
        ("夏目漱石こころ", ["kokoro", "study"]),
        ("こころ夏目漱石", ["kokoro"]),
        ("soseki kokoro", ["kokoro"]),
    ],
)
def test_the_best_match_comes_first(client, q, first):
    assert hits(client, q=q)[: len(first)] == first


@pytest.mark.parametrize("q", ["夏目漱石", "なつめそうせき", "ﾅﾂﾒ ｿｳｾｷ", "Sōseki Natsume"])
def test_a_name_finds_the_person(client, q):
    found = get(client, "/api/v1/search", q=q, type="agent")["hits"]
    assert [(hit["type"], hit["label"]) for hit in found] == [("person", "夏目, 漱石, 1867-1916")]


def test_no_words_match_everything(client):
    assert get(client, "/api/v1/search", q="　")["total"] == len(RECORDS) + 1


def test_a_work_is_found_as_a_work(client):
    (hit,) = get(client, "/api/v1/search", q="雁", type="work")["hits"]
    assert (hit["type"], [hit["id"]]) == ("work", get(client, "/api/v1/entities/t:gan")["works"])


@pytest.mark.parametrize(
    "q",
    ["君たちはどう生きるか?", "TCP/IP", "C++", "Re:ゼロ", "思想 (東京 : 1921)", '"unclosed', "*", "-", "AND"],
)
def test_punctuation_gives_a_normal_page(client, q):
    assert client.get("/search", query_string={"q": q}).status_code == 200


def test_c_finds_c_before_cpp(client):
    assert hits(client, q="C") == ["c", "cpp"]


@pytest.mark.parametrize(
    ("q", "own"), [("森鴎外", "鷗外"), ("文芸春秋", "文藝春秋"), ("江戸 高橋", "江戶の髙橋")]
)
def test_the_page_shows_the_records_own_form(client, q, own):
    assert own in re.sub("<[^>]*>", "", client.get("/search", query_string={"q": q}).text)


def test_a_romanized_record_is_found_both_ways_and_shown_in_kanji(client):
    (by_kanji,), (by_romaji,) = (get(client, "/api/v1/search", q=q)["hits"] for q in ("雪国", "Yukiguni"))
    assert [(hit["id"], hit["label"]) for hit in (by_kanji, by_romaji)] == [("xx:1", "雪国")] * 2
    page = client.get("/entities/xx:1?lang=ja", follow_redirects=True).text
    assert page.index("雪国") < page.index("Yukiguni")
