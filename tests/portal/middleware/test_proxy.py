import re
from collections import deque
from urllib.parse import parse_qsl, urljoin, urlsplit

import lxml.html
import pytest

from catalog.settings import SettingsError, load_settings
from indexer.sample import SAMPLE
from portal.middleware.proxy import public_address
from tests.portal.page_kinds import PAGES
from tests.portal.production import with_settings

SITE = "https://library.example"
PUBLIC = f"{SITE}/opac"
BEYOND_THE_PAGES = (
    "/robots.txt",
    "/search?q=源氏&year_from=1900&year_to=2000",
    "/api/v1/search?per_page=1",
    "/api/v1/suggest?q=源氏",
    "/api/v1/browse/names?per_page=1",
    "/api/v1/entities/ndla:00633493/links?per_page=1",
    "/api/v1/entities/ndla:00633493/resources?per_page=1",
    "/api/v1/entities/sample:genji-enchi-1/citation",
)


@pytest.fixture
def sample(_session_client):
    return _session_client("tantivy", [SAMPLE])


def addresses_in(response):
    yield from response.headers.getlist("Location")
    yield from re.findall("<(.*?)>", response.headers.get("Link", ""))
    if response.mimetype == "text/html":
        html = lxml.html.fromstring(response.text)
        yield from html.xpath("//@href | //@src | //@action | //@formaction | //@data-source")
    elif response.mimetype == "text/css":
        yield from re.findall(r"url\([\"']?([^\"')]+)", response.text)
    elif "json" in response.mimetype:
        yield from re.findall(r'"(?:next|previous|url|@id)":"((?:/|https?:)[^"]*)"', response.text)
    else:
        yield from re.findall(rf"{SITE}[^\s<\"]*", response.text.replace("&amp;", "&"))


@pytest.mark.parametrize("strips", [True, False])
def test_a_crawl_never_leaves_the_prefix(sample, strips):
    client = with_settings(sample, public_url=PUBLIC + "/")
    routes = client.application.url_map.bind("")
    waiting = deque(PUBLIC + url for url in (*PAGES.values(), *BEYOND_THE_PAGES))
    tried, endpoints = set(), set()
    while waiting:
        url = waiting.popleft()
        with client.get(
            url.removeprefix(PUBLIC if strips else SITE), base_url="http://inside:8000"
        ) as answer:
            assert answer.status_code < 400, url
            assert "inside:8000" not in answer.text, url
            found = {urljoin(url, each).partition("#")[0] for each in set(addresses_in(answer))}
        for address in sorted(each for each in found if urlsplit(each).hostname == "library.example"):
            assert address.startswith(PUBLIC + "/"), f"{address} on {url}"
            if "{" in address or address.endswith("/api/v1"):  # a template, or OpenAPI's base
                continue
            parts = urlsplit(address)
            assert routes.test(parts.path.removeprefix("/opac")), f"{address} on {url}"
            endpoint = routes.match(parts.path.removeprefix("/opac"))[0]
            names = {name for name, _ in parse_qsl(parts.query)} & {"after", "page", "view", "format"}
            shape = parts.path if endpoint == "assets.asset" else (endpoint, *sorted(names))
            if shape not in tried:
                tried.add(shape)
                endpoints.add(endpoint)
                waiting.append(address)
    assert "/opac/assets/suggest.js" in tried
    assert {"crawlers.sitemap", "api.search", "check.download", "assets.logo"} <= endpoints


def test_cookies_redirects_and_ids_keep_the_prefix(sample):
    client = with_settings(sample, public_url=SITE, path_prefix="opac/")
    cookie = client.get("/opac/?lang=en").headers["Set-Cookie"]
    assert {"Path=/opac", "Secure"} <= set(cookie.split("; "))
    assert client.get("/opac").location == PUBLIC + "/"
    assert client.get("/opacity").status_code == 404
    assert "Disallow: /opac/search\n" in client.get("/robots.txt").text
    assert client.get("/opac/api/v1/entities/x:a%2Flinks").json["detail"].endswith("x:a/links.")


@pytest.mark.parametrize(("proxies", "start"), [(0, "http://localhost/api"), (1, "https://localhost/api")])
def test_forwarded_headers_count_only_when_a_proxy_is_trusted(sample, proxies, start):
    headers = {"X-Forwarded-Proto": "https", "X-Forwarded-Host": "other.example", "X-Forwarded-Prefix": "/x"}
    answer = with_settings(sample, trusted_proxies=proxies).get("/api/v1/search", headers=headers)
    assert answer.json["next"].startswith(start)


@pytest.mark.parametrize(
    ("changes", "complaint"),
    [
        ({"public_url": "library.example/opac"}, "public_url is not an address"),
        ({"public_url": "https://library.example/?a=b"}, "public_url is not an address"),
        ({"public_url": "https://name:word@library.example"}, "public_url is not an address"),
        ({"path_prefix": "/a/../b"}, 'path_prefix: "/a/../b" is not a path'),
        ({"path_prefix": PUBLIC}, "is not a path"),
        ({"public_url": PUBLIC, "path_prefix": "/other"}, "One is enough"),
    ],
)
def test_a_wrong_address_is_refused(changes, complaint):
    with pytest.raises(SettingsError, match=complaint):
        public_address(load_settings({}, **changes))
