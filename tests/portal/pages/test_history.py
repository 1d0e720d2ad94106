"""Histories of serials and bodies, on pages and in the API."""

import pytest

from catalog.model import Identifier, Link, Target
from tests.portal.families import cited, family_of_thirty, serial
from tests.portal.records import book, get, hits, path_of, record, short, to

STAGES = "//section[@id='history']//ol/li"
DRAWN = "//section[@id='history']//svg[contains(@class, 'wide')]"


def titles(page):
    return page.texts(STAGES + "/p/a")


def kinds(page):
    return sorted(page.texts(DRAWN + "/g[contains(@class, 'change')]"))


def nodes(client, entity_id, **parameters):
    return {short(node["id"]) for node in get(client, path_of(entity_id, "/graph"), **parameters)["nodes"]}


@pytest.fixture(scope="module")
def client(module_client_for):
    number = {"identifiers": [Identifier("nacsis_fid", "40012300")]}
    body = "corporate_body"
    return module_client_for(
        [
            serial("a", "甲誌", 1950, 1969, to("c", "合併後"), to("a-online", "他媒体版")),
            serial("b", "乙誌", 1955, 1969),
            serial("c", "丙誌", 1970, 1989, to("b", "合併前")),
            serial("d", "丁誌", 1990, 9999, to("c", "継続前"), Link(Target("t:book"), "43.1")),
            serial("a-online", "甲誌 電子版", 1950, 1969),
            serial("d-english", "Journal D", 1995, 9999, to("d", "原言語版")),
            book("book", "豆の本", to("sequel", "続編")),
            book("sequel", "続・豆の本"),
            book("article", "稲の研究", to("b", "上位"), issuance="component", year=1960),
            book("issue", "丁誌 特集号", to("d", "上位"), year=1999),
            book("in-issue", "稲と麦", to("issue", "上位"), issuance="component", year=1999),
            serial("p", "Partner", 1900, 1910, cited("<b>Other</b>", "合併相手"), to("q", "合併後")),
            serial("q", "Union", 1911, 1920),
            serial("n1", "一号誌", 1900, 1910, **number),
            serial("n2", "二号誌", 1920, 1930, to("n3", "継続後"), **number),
            serial("n3", "三号誌", 1931, 1940),
            serial("n4", "別の誌", 1931, 1940, identifiers=[Identifier("other", "40012300")]),
            serial("x", "往誌", 1980, 1990, to("y", "継続後")),
            serial("y", "復誌", 1970, 1975, to("z", "継続後")),
            serial("z", "環誌", 1960, 1965, to("x", "継続後")),
            record("ministry", body, "見本省", to("bureau", "下位団体"), to("section", "上位団体")),
            record("bureau", body, "見本局"),
            record("section", body, "見本課", to("bureau", "上位団体")),
            *family_of_thirty(),
        ]
    )


def test_a_merger_followed_by_a_change_of_title(client, visit):
    for name, title in zip("abcd", ["甲誌", "乙誌", "丙誌", "丁誌"], strict=True):
        page = visit(client, f"/entities/t:{name}")
        assert titles(page) == ["甲誌", "乙誌", "丙誌", "丁誌"]
        assert page.html.xpath(DRAWN + "/a/@href") == [f"/entities/t:{each}" for each in "abcd"]
        assert page.texts(DRAWN + "/a[contains(@class, 'current')]/title") == [title]
        assert kinds(page) == ["合併", "継続"]
        assert page.texts(STAGES + "[3]/ul/li") == ["合併：甲誌 から", "合併：乙誌 から", "継続：丁誌 へ"]
        assert "刊行中" in page.texts(STAGES + "[4]/p")[0]
        assert nodes(client, f"t:{name}") == set("abcd")
    assert nodes(client, "t:d", depth=1) == set("cd")
    assert kinds(visit(client, "/entities/t:a?lang=en")) == ["Continuation", "Merger"]
    visit(client, "/?lang=ja")


def test_a_work_and_an_online_edition_show_the_printed_history(client, visit):
    work = get(client, "/api/v1/search", q="丙誌")["hits"][0]["works"][0]
    for entity_id in (work, "t:a-online"):
        assert nodes(client, entity_id) == set("abcd")
        assert titles(visit(client, f"/entities/{entity_id}")) == ["甲誌", "乙誌", "丙誌", "丁誌"]


def test_translations_and_sequels_have_no_title_history(client, visit):
    for name in ("d-english", "book"):
        assert titles(visit(client, f"/entities/t:{name}")) == []


def test_a_partner_joins_the_merger(client, visit):
    page = visit(client, "/entities/t:q")
    assert page.texts(STAGES + "[3]/ul/li") == ["合併：Partner から", "合併：<b>Other</b> から"]


def test_a_nacsis_family_is_whole_without_links(client):
    assert nodes(client, "t:n1") == nodes(client, "t:n3") == {"n1", "n2", "n3"}


def test_a_cycle_with_contradictory_dates_is_drawn_and_says_so(client, visit):
    page = visit(client, "/entities/t:x")
    assert titles(page) == ["環誌", "往誌", "復誌"]
    assert "前後関係と合わない" in page.texts("//ul[@class='history-notes']")[0]


def test_thirty_titles_fit_both_widths(client, visit):
    page = visit(client, "/entities/t:f27")
    assert len(titles(page)) == 30
    wide, narrow = map(int, page.html.xpath("//div[@class='history-sheet']/svg/@width"))
    assert wide <= 830 and narrow <= 328


def test_one_link_searches_the_family_and_what_it_hosts(client, visit):
    everything = {"a", "b", "c", "d", "a-online", "article", "issue", "in-issue"}
    assert set(hits(client, family="t:c")) == set(hits(client, family="t:a-online")) == everything
    assert set(hits(client, family="t:a", q="稲")) == {"article", "in-issue"}
    assert hits(client, family="t:a", q="稲", year="1960") == ["article"]
    assert hits(client, family="t:nothing") == []
    results = visit(client, "/entities/t:b").follow("//form[@class='history-search']/a")
    assert results.texts("//a[@class='chip']")[0].endswith("変遷全体: 乙誌")
    assert "稲の研究" in results.hits
    assert "family" not in results.html.xpath("//a[@class='chip']/@href")[0]


def test_a_hierarchy_is_a_path_up_and_a_list_down_even_in_a_cycle(client, visit):
    page = visit(client, "/entities/t:bureau")
    assert page.texts("//ol[@class='hierarchy-path']/li") == ["見本課", "見本省", "見本局"]
    assert page.texts("//ul[@class='hierarchy-below']/li") == ["見本課"]


@pytest.mark.parametrize(
    ("entity_id", "expected", "changes"),
    [
        ("sample:ndl-koho", {"国立国会図書館公報", "国立国会図書館月報"}, {"継続"}),
        ("sample:homu-tokei-geppo", {"法務統計月報", "検察統計月報"}, {"合併"}),
        ("sample:hanatsubaki", {"花椿", "みる花椿", "よむ花椿"}, {"分割", "合併"}),
        ("ndl:000000004656", {"海外社会保障情報", "海外社会保障研究", "社会保障研究"}, {"継続", "吸収"}),
        ("sample:seibutsu-to-kisho", {"農業気象", "生物と気象"}, {"派生"}),
        ("sample:ainu-kiyo", {"北海道立アイヌ民族文化研究センター研究紀要"}, {"関連"}),
        ("sample:aizu-bank", {"郡山商業銀行", "会津銀行", "白河瀬谷銀行", "東邦銀行"}, {"合併"}),
        (
            "ndla:00421770",
            {"京都大学東南アジア研究所", "京都大学東南アジア地域研究研究所"},
            {"改称", "合併（推定）"},
        ),
    ],
)
def test_the_rules_examples_are_whole_from_every_title(sample_client, visit, entity_id, expected, changes):
    first = visit(sample_client, f"/entities/{entity_id}")
    assert set(titles(first)) >= expected
    for address in first.html.xpath(STAGES + "/p/a[not(@rel)]/@href"):
        page = visit(sample_client, address)
        assert (titles(page), set(kinds(page))) == (titles(first), changes)


def test_a_title_not_held_is_marked_and_leads_to_a_search(sample_client, visit):
    page = visit(sample_client, "/entities/sample:seibutsu-to-kisho")
    assert page.texts(STAGES + "[1]/p") == ["農業気象 未所蔵・検索する"]
    assert (
        page.follow(DRAWN + "/a[contains(@class, 'absent')]").html.xpath("//input[@name='q']/@value")[0]
        == "農業気象"
    )


def test_an_original_language_edition_is_no_step(sample_client, visit):
    assert titles(visit(sample_client, "/entities/sample:bookbird-japanese")) == []


def test_a_body_shows_the_note_behind_an_inferred_merger_and_its_parent(sample_client, visit):
    page = visit(sample_client, "/entities/ndla:00996830")
    assert any("が統合し" in note for note in page.texts("//ul[@class='history-notes']/li"))
    assert page.texts("//ol[@class='hierarchy-path']/li") == ["京都大学", "京都大学東南アジア研究所"]
