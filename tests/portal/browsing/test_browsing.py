"""Suggestions and browse lists, on both engines."""

import pytest

from catalog.headings import INDEXES
from catalog.model import Link, Name, Target
from tests.portal.records import book, by, get, pages, path_of, record, to

PAIRS = [
    ("names", "森鴎外", "森, 鷗外, 1862-1922"),
    ("titles", "文芸春秋", "文藝春秋"),
    ("names", "南満州鉄道", "南滿洲鐵道"),
    ("names", "高橋", "髙橋, 是清"),
    ("subjects", "江戸", "江戶"),
    ("names", "葛\U000e0100飾", "葛飾, 北斎"),
]
SOSEKI = "夏目, 漱石, 1867-1916"


@pytest.fixture(scope="module")
def client(module_client_for):
    soseki = by(SOSEKI, name="soseki")
    series = Link(Target(type="work", label="岩波文庫", reading="イワナミ ブンコ"), "43.1", ["シリーズ"])
    real_name = Name("夏目, 金之助", "ナツメ, キンノスケ")
    return module_client_for(
        [
            record("soseki", "person", SOSEKI, reading="ナツメ, ソウセキ", variants=[real_name]),
            record("ogai", "person", "森, 鷗外, 1862-1922", reading="モリ, オウガイ"),
            record(
                "rintaro", "person", "森, 林太郎", to("ogai", "別名", "person"), reading="モリ, リンタロウ"
            ),
            record("railway", "corporate_body", "南滿洲鐵道", reading="ミナミマンシュウ テツドウ"),
            record("takahashi", "person", "髙橋, 是清", reading="タカハシ, コレキヨ"),
            record("hokusai", "person", "葛飾, 北斎", reading="カツシカ, ホクサイ"),
            record("austen", "person", "Austen, Jane"),
            record("edo", "subject", "江戶", reading="エド"),
            record("music", "subject", "音楽", reading="オンガク"),
            book("bunshun", "文藝春秋", reading="ブンゲイ シュンジュウ"),
            book("kokoro1", "こころ", soseki, series, year=1927),
            book("kokoro2", "こころ", soseki, year=1952),
            book("mon", "門", soseki, series, reading="モン", year=1938),
            book("summer", "夏", reading="ナツ"),
            book("markup", "<b>x</b>"),
        ]
    )


def suggested(client, text):
    return get(client, "/api/v1/suggest", q=text)["suggestions"]


def listed(client, index, start=""):
    return get(client, f"/api/v1/browse/{index}", **{"from": start})["entries"]


@pytest.mark.parametrize(("index", "typed", "label"), PAIRS)
def test_variant_kanji_find_the_records_own_form(client, index, typed, label):
    assert suggested(client, typed)[0]["label"] == label
    assert listed(client, index, typed)[0]["label"] == label


def test_any_beginning_suggests_the_best_known_first(client):
    for text in ("夏", "夏目漱", "漱石", "な", "ﾅﾂﾒ ｿｳ", "そーせき", "nats", "natsum", "Sōseki Natsume"):
        assert suggested(client, text)[0]["id"] == "t:soseki", text
    assert [(each["id"], each["variant"]) for each in suggested(client, "金之")] == [
        ("t:soseki", "夏目, 金之助")
    ]
    assert [each["variant"] for each in suggested(client, "夏目")] == [None]
    assert suggested(client, "") == suggested(client, "^*") == suggested(client, "目") == []


def test_a_work_is_suggested_once_and_an_only_edition_as_the_book(client):
    assert [each["type"] for each in suggested(client, "ここ")] == ["work"]
    assert [(each["id"], each["description"]) for each in suggested(client, "門")] == [
        ("t:mon", "夏目, 漱石 · 1938")
    ]
    assert [(each["label"], each["series"]) for each in suggested(client, "iwanami")] == [("岩波文庫", True)]


def test_names_are_filed_with_their_references(client):
    found = listed(client, "names", "なつめ")
    assert [(each["label"], each["count"], each["see"] and each["see"]["label"]) for each in found] == [
        ("夏目, 金之助", 3, SOSEKI),
        (SOSEKI, 3, None),
        ("南滿洲鐵道", 0, None),
        ("森, 鷗外, 1862-1922", 0, None),
        ("森, 林太郎", 0, None),
        ("Austen, Jane", 0, None),
    ]
    assert [[other["id"] for other in each["see_also"]] for each in found[3:5]] == [["t:rintaro"], ["t:ogai"]]


def test_a_list_starts_from_kana_kanji_or_romaji(client):
    starts = {
        "モリ": "ogai",
        "森": "ogai",
        "森林": "rintaro",
        "森蘭丸": "ogai",
        "mori ogai": "ogai",
        "au": "austen",
    }
    assert {text: listed(client, "names", text)[0]["id"][2:] for text in starts} == starts
    assert listed(client, "names", "zzz")[-1]["id"] == "t:austen"


def test_pages_of_one_lead_across_initials_and_stop_at_the_ends(client):
    found = list(pages(client, "/api/v1/browse/names", per_page=1))
    assert [page["entries"][0] for page in found] == listed(client, "names")
    assert [bool(page["previous"]) for page in found] == [False] + [True] * 7
    assert [get(client, page["previous"])["entries"] for page in found[1:]] == [
        page["entries"] for page in found[:-1]
    ]


def test_references_are_no_entities(client):
    assert get(client, "/api/v1/search", type="agent")["total"] == 7


def test_pages_show_text_as_text_and_refuse_what_is_wrong(client):
    assert "&lt;b&gt;x&lt;/b&gt;" in client.get("/browse/titles").text
    assert client.get("/api/v1/browse/colours").status_code == 404
    assert client.get("/api/v1/browse/names?before=x").status_code == 400


@pytest.mark.parametrize("index", INDEXES)
def test_paging_meets_every_entry_once_and_counts_are_what_links_lead_to(sample_client, index):
    forward = list(pages(sample_client, f"/api/v1/browse/{index}", per_page=7))
    entries = [entry for page in forward for entry in page["entries"]]
    assert len({(each["id"], each["label"]) for each in entries}) == len(entries) == forward[0]["total"] > 0
    page, backward = forward[-1], forward[-1]["entries"]
    while page["previous"]:
        page = get(sample_client, page["previous"])
        backward = page["entries"] + backward
    assert backward == entries
    for entry in entries:
        if (index, entry["type"]) != ("titles", "manifestation"):
            assert entry["count"] == get(sample_client, path_of(entry["id"], "/resources"))["total"]
