"""What holds across the whole sample: every route is tried, and no link is broken."""

import re
from collections import Counter, deque
from functools import cache
from urllib.parse import parse_qsl, unquote, urljoin, urlsplit

import lxml.html
import pytest

from indexer.sample import SAMPLE
from tests.portal.page_kinds import EVERY_KIND, NOT_PAGES

JAPANESE = re.compile("[\u3041-\u30ff\u3400-\u9fff]")


@pytest.fixture
def client(_session_client):
    return _session_client("tantivy", [SAMPLE])


def test_every_route_is_among_the_kinds_of_page(client):
    routes = client.application.url_map
    listed = {
        routes.bind("").match(urlsplit(url).path, return_rule=True)[0].rule
        for url, status in EVERY_KIND.values()
        if status == 200
    }
    unlisted = [
        (rule.endpoint, rule.rule)
        for rule in routes.iter_rules()
        if not rule.rule.startswith(("/api/", "/health")) and rule.endpoint not in NOT_PAGES
        if rule.rule not in listed
    ]
    assert unlisted == []


@pytest.mark.parametrize("kind", EVERY_KIND)
def test_the_only_japanese_on_an_english_page_is_marked_as_such(client, kind):
    """Record text passes through `tagged`, so unmarked Japanese is wording that was never translated."""
    html = lxml.html.fromstring(client.get(EVERY_KIND[kind][0], headers={"Accept-Language": "en"}).text)
    texts = html.xpath("//body//text()[not(ancestor::*[@lang != 'en'] | ancestor::title)]")
    assert [text for text in texts if JAPANESE.search(text)] == []


def test_a_crawl_finds_no_broken_link_or_anchor(client):
    routes = client.application.url_map.bind("")
    waiting, found_on, tried = deque(["/"]), {"/": ""}, set()
    endpoint_of = cache(lambda path: routes.match(path)[0])
    ids, anchors, broken = {}, set(), []

    def is_worth_trying(url):
        """Facets combine without end, so beyond the entities each route is tried once with each parameter."""
        parts = urlsplit(url)
        endpoint = endpoint_of(parts.path)
        if endpoint == "assets.asset" or (endpoint == "entities.entity" and not parts.query):
            return True
        shapes = {(endpoint, name) for name, _ in parse_qsl(parts.query) if name != "lang"}
        untried = (shapes if parts.query else {endpoint}) - tried
        tried.update(untried)
        return bool(untried)

    starts = [url for url, status in EVERY_KIND.values() if status == 200]
    starts += [f"/search?type={kind}&per_page=100" for kind in ("agent", "work", "subject", "manifestation")]
    waiting += starts
    found_on |= dict.fromkeys(starts, "")
    while waiting:
        page = waiting.popleft()
        with client.get(page, follow_redirects=True) as response:
            if response.status_code != 200:
                broken.append((page, response.status_code, found_on[page]))
            if response.mimetype != "text/html":
                continue
            html = lxml.html.fromstring(response.text)
        ids[page] = Counter(html.xpath("//@id"))
        broken += [(page, "repeated id", name) for name, count in ids[page].items() if count > 1]
        for address in dict.fromkeys(html.xpath("//@href | //@src", smart_strings=False)):
            if address.startswith(("http://", "https://")):
                continue
            url, fragment = (address if address.startswith("/") else urljoin(page, address)).partition("#")[
                ::2
            ]
            if url not in found_on:
                found_on[url] = page
                if is_worth_trying(url):
                    waiting.append(url)
            if fragment:
                anchors.add((url, unquote(fragment)))

    broken += [(url, name, found_on[url]) for url, name in anchors if url in ids and name not in ids[url]]
    assert broken == []
    assert sum(url.startswith("/entities/") for url in ids) > 300
