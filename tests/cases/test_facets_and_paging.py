"""Counts that can be trusted, years, the limits of paging, and what a crawler meets."""

from urllib.parse import quote, urlencode
from urllib.robotparser import RobotFileParser

import pytest
from lxml import etree, html

from catalog.model import OPEN_ENDED, Publication
from portal.pages import crawlers
from portal.search import facet_list
from tests.portal.conftest import module_client_for  # noqa: F401
from tests.portal.records import book, by, classed, get, hits, pages, record

SEARCH = "/api/v1/search"
OGAI = by("森, 鷗外", "モリ, オウガイ", name="ogai")
SOSEKI = by("夏目, 漱石", "ナツメ, ソウセキ", name="soseki")
RYUNOSUKE = by("芥川, 龍之介", "アクタガワ, リュウノスケ", name="ryunosuke")
RECORDS = [
    book("darani", "陀羅尼", classed("183.7"), year=770),
    book("old", "古書", OGAI, classed("913.5"), year=1845, languages=["jpn"]),
    book("serial", "雑誌", classed("905"), year=1990, year_end=2010, issuance="serial"),
    book("current", "継続中", year=2005, year_end=OPEN_ENDED, issuance="serial"),
    book("novel", "小説", OGAI, SOSEKI, classed("913.6"), year=1999, languages=["jpn", "eng"]),
    book("poem", "詩", RYUNOSUKE, languages=["eng"], publications=[Publication(name="A&B 書房")]),
    book("a&b/<c>", "随筆", SOSEKI, publications=[Publication(name="文藝春秋")]),
    book("letters", "書簡", OGAI, publications=[Publication(name="文藝春秋")]),
    record("unused", "person", "森, 茉莉"),
]
FILTERS = [
    "",
    "ndc=9&year=1950-2000",
    "creator.any=t:ogai&creator.any=t:ryunosuke&year.not=1845",
    "year=1995&year=2008",
]


@pytest.fixture(scope="module")
def client(module_client_for):  # noqa: F811
    return module_client_for(RECORDS)


def page_at(client, url):
    response = client.get(url, follow_redirects=True)
    assert response.status_code == 200, url
    return html.fromstring(response.text)


def titles(page):
    return {each.text_content().strip() for each in page.xpath("//*[@class='hit']//h3")}


def listed(client, name, **parameters):
    found = pages(client, f"/api/v1/facets/{name}", facet_limit=1, **parameters)
    return [(each["label"], each["count"]) for page in found for each in page["values"]]


@pytest.mark.parametrize("filters", FILTERS)
def test_a_count_is_the_total_after_clicking_it(client, filters):
    def total(name, value):
        return get(client, f"{SEARCH}?{filters}&facet_limit=0&{urlencode({name: value})}")["total"]

    found = get(client, f"{SEARCH}?{filters}")
    values = [(name, each) for name, some in found["facets"].items() for each in some]
    assert len(values) >= 5
    for name, each in values:
        assert total(name, each["value"]) == each["count"], (name, each)
        assert total(f"{name}.not", each["value"]) == found["total"] - each["count"], (name, each)


@pytest.mark.parametrize(
    "url", [*(f"/search?{each}" for each in FILTERS[1:]), "/entities/t:ogai", "/classes/9?expand=true"]
)
def test_a_count_on_a_page_is_the_total_after_following_it(client, url):
    links = page_at(client, url).xpath("//nav[@class='facets']//a[*[@class='count']][not(@aria-current)]")
    assert links
    for link in links:
        assert len(titles(page_at(client, link.get("href")))) == int(link.find_class("count")[0].text)


@pytest.mark.parametrize(
    ("filters", "expected"),
    [
        ({"year": "700-799"}, {"darani"}),
        ({"year": "2000-2005"}, {"serial", "current"}),
        ({"year": "２０００－２００４"}, {"serial"}),
        ({"year": "1999"}, {"serial", "novel"}),
        ({"year": "2011-"}, {"current"}),
        ({"year": "-1900"}, {"darani", "old"}),
        ({"year.any": ["770", "1845"]}, {"darani", "old"}),
        ({"language": ["jpn", "eng"]}, {"novel"}),
        ({"language.any": ["jpn", "eng"]}, {"old", "novel", "poem"}),
        ({"creator": "t:ogai", "language.not": ["jpn", "eng"]}, {"letters"}),
    ],
)
def test_filters_find(client, filters, expected):
    assert set(hits(client, **filters)) == expected


def test_bars_grow_finer_as_the_range_narrows(client):
    url = "/search"
    for label, count in [("1800〜1999年", 3), ("1980〜1999年", 2), ("1999年", 2)]:
        (bar,) = page_at(client, url).xpath(f"//ol[@class='histogram']//a[span='{label}']")
        assert bar.find_class("count")[0].text == str(count)
        url = bar.get("href")
    assert url == "/search?year=1999"


@pytest.mark.parametrize(
    ("action", "expected", "chip"),
    [
        ("any", {"小説"}, "著者・創作者（いずれか）: 夏目, 漱石"),
        ("not", {"古書", "書簡"}, "（除く）: 夏目, 漱石"),
    ],
)
def test_ticked_values_become_filters_with_chips(client, action, expected, chip):
    (url,) = page_at(client, "/entities/t:ogai").xpath("//*[@id='facet-creator']/a/@href")
    form = page_at(client, url).find_class("facet-list")[0]
    assert form.xpath(".//*[@type='checkbox']/@value") == ["t:ogai", "t:soseki"]
    sent = [*form.form_values(), ("creator.any", "t:soseki")]
    elsewhere = page_at(client, f"{form.action}?{urlencode([('facet_q', 'もり'), *sent])}")
    assert elsewhere.xpath("//*[@checked]/@value") == ["t:soseki"]
    page = page_at(client, f"{form.action}?{urlencode([*sent, ('apply', action)])}")
    assert titles(page) == expected
    assert chip in page.find_class("chip")[0].text_content()
    assert titles(page_at(client, page.find_class("chip")[0].get("href"))) == {"小説", "古書", "書簡"}


@pytest.mark.parametrize("bound", [None, 1], ids=["short", "very long"])
def test_a_full_list_is_searched_ordered_and_paged(client, monkeypatch, bound):
    for name in ("LEADERS", "FEW_FOUND", "MOST_IDS") if bound else ():
        monkeypatch.setattr(facet_list, name, bound)
    ogai, soseki, ryunosuke = ("森, 鷗外", 3), ("夏目, 漱石", 2), ("芥川, 龍之介", 1)
    assert listed(client, "creator") == [ogai, soseki, ryunosuke]
    assert listed(client, "creator", facet_sort="reading") == [ryunosuke, soseki, ogai]
    assert listed(client, "creator", **{"creator.any": "t:ogai", "class": "913.5"}) == [("森, 鷗外", 1)]
    for order in facet_list.ORDERS:
        for typed, expected in [("森", [ogai]), ("竜之介", [ryunosuke]), ("そうせき", [soseki]), ("!", [])]:
            assert listed(client, "creator", facet_q=typed, facet_sort=order) == expected
    assert listed(client, "publisher", facet_q="文芸") == [("文藝春秋", 2)]
    assert listed(client, "publisher", facet_sort="reading") == [("A&B 書房", 1), ("文藝春秋", 2)]
    assert listed(client, "ndc", facet_q="913.", facet_sort="reading")[1:] == [("913.5", 1), ("913.6", 1)]


@pytest.mark.parametrize(
    ("query", "status"),
    [
        ("nothing", 404),
        ("creator?entity=t:none", 404),
        ("creator?facet_after=x", 400),
        ("creator?facet_after=1&facet_sort=reading", 400),
        ("creator?facet_sort=x", 400),
        ("creator?year.not=x", 400),
        ("creator?facet_q=" + "x" * 101, 400),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_wrong_list_is_refused(client, query, status):
    assert [client.get(f"{base}/facets/{query}").status_code for base in ("", "/api/v1")] == [status] * 2


@pytest.mark.parametrize(
    ("query", "limit", "figure"),
    [
        ("page=99999", "MAX_PAGE_DEPTH", "10000"),
        ("page=-1", "MAX_PAGE_DEPTH", "10000"),
        ("per_page=x", "MAX_PER_PAGE", "100"),
        ("q=" + "x" * 100_000, "MAX_QUERY_LENGTH", "500"),
    ],
    ids=lambda value: value[:16],
)
def test_a_request_past_a_limit_is_told_the_limit(client, query, limit, figure):
    answer, page = client.get(f"{SEARCH}?{query}"), client.get(f"/search?{query}")
    assert (answer.status_code, page.status_code, answer.json["limit"]) == (400, 400, limit)
    assert figure in answer.json["detail"]
    assert figure in html.fromstring(page.text).find(".//main").text_content()


def test_next_reaches_every_record_once_beyond_the_last_page_number(client, monkeypatch):
    monkeypatch.setattr("portal.limits.MAX_PAGE_DEPTH", 4)
    assert client.get(f"{SEARCH}?per_page=2&page=3").status_code == 400
    assert sorted(hits(client, per_page=2)) == sorted(each.id[2:] for each in RECORDS[:-1])


def test_a_crawler_is_kept_from_filtered_and_endless_pages(client):
    for url in ("/search?language=jpn", "/entities/t:ogai", "/facets/creator"):
        links = page_at(client, url).xpath("//*[@class='facets' or @class='chips' or @class='facet-list']//a")
        assert {link.get("rel") for link in links} == {"nofollow"}
    lines = client.get("/robots.txt").text.splitlines()
    robots = RobotFileParser()
    robots.parse(lines)
    for path in ("/search?language=jpn", "/facets/creator", "/path", "/network", "/check"):
        assert not robots.can_fetch("any", path)
    assert robots.can_fetch("any", "/entities/t:ogai")
    assert "Disallow: /*?" in lines
    assert robots.site_maps() == ["http://localhost/sitemap.xml"]


@pytest.mark.parametrize(("size", "sitemaps"), [(40_000, 1), (5, 16)])
def test_the_sitemaps_list_every_record_once(client, monkeypatch, size, sitemaps):
    def addresses(url):
        return [each.text for each in etree.fromstring(client.get(url).data).iter("{*}loc")]

    monkeypatch.setattr(crawlers, "ADDRESSES_A_SITEMAP", size)
    index = addresses("/sitemap.xml")
    found = [address for sitemap in index for address in addresses(sitemap)]
    assert (len(index), len(found)) == (sitemaps, len(set(found)))
    assert {f"http://localhost/entities/{quote(each.id, safe=':')}" for each in RECORDS} <= set(found)
    assert {client.get(address).status_code for address in found} == {200}
    assert client.get("/sitemap-xyz.xml").status_code == 404
