"""What holds on every page."""

import lxml.html
import pytest

PAGES = ["/", "/search?q=genji", "/entities/ndla:00633493", "/entities/ndla:00633493?view=links", "/nowhere"]


@pytest.mark.parametrize("url", PAGES)
def test_pages_need_nothing_that_their_policy_forbids(sample_client, url):
    response = sample_client.get(url)
    assert response.headers["Content-Security-Policy"].startswith("default-src 'none'; style-src 'self';")
    html = lxml.html.fromstring(response.text)
    assert html.xpath("//style | //script[not(@src or @type='application/ld+json')] | //*[@style]") == []
    for address in html.xpath("//link/@href | //*/@src"):
        with sample_client.get(address) as loaded:
            assert address.startswith("/") and loaded.status_code == 200


@pytest.mark.parametrize("url", PAGES)
def test_every_address_keeps_a_path_prefix(sample_client, url):
    html = lxml.html.fromstring(sample_client.get(url, base_url="http://localhost/opac").text)
    addresses = html.xpath("//@href | //@src | //@action")
    assert [each for each in addresses if not each.startswith(("/opac/", "?", "#", "http"))] == []


def test_every_entity_near_the_trails_has_a_page(sample_client):
    seen, frontier = set(), {"/"}
    for _ in range(3):
        seen |= frontier
        found = set()
        for url in frontier:
            response = sample_client.get(url)
            assert response.status_code == 200, url
            found |= set(lxml.html.fromstring(response.text).xpath("//a[not(@rel)]/@href"))
        frontier = {url.partition("#")[0] for url in found if url.startswith("/entities/")} - seen
    assert "/entities/sample:murasaki-shikibu" in seen
