"""ETags and CORS."""

import pytest

from indexer.sample import SAMPLE
from portal.catalogue import Catalogue
from tests.portal.records import book

SEARCH = "/api/v1/search"
ORIGIN = {"Origin": "https://example.org"}


@pytest.fixture
def client(_session_client):
    return _session_client("tantivy", [SAMPLE])


def test_an_answer_is_unchanged_until_a_load(client_for, monkeypatch):
    client = client_for([book("1", "一")])
    first = client.get(SEARCH)
    held = {"If-None-Match": first.headers["ETag"]}
    with monkeypatch.context() as patched:
        patched.delattr(Catalogue, "search")
        patched.delattr(Catalogue, "search_many")
        again = client.get(SEARCH, headers=held)
    assert (again.status_code, again.data, again.headers["ETag"]) == (304, b"", first.headers["ETag"])
    assert first.headers["Cache-Control"] == again.headers["Cache-Control"] == "no-cache"
    assert client.get(f"{SEARCH}?lang=en", headers=held).status_code == 200

    client_for([book("1", "改題")])
    assert client.get(SEARCH, headers=held).json["hits"][0]["label"] == "改題"


def test_json_and_json_ld_have_their_own_tags(client):
    path = "/api/v1/entities/ndla:00633493"
    held = {"If-None-Match": client.get(path).headers["ETag"]}
    assert client.get(path, headers=held | {"Accept": "application/ld+json"}).status_code == 200
    assert "Accept" in client.get(path, headers=held).vary


def test_errors_and_what_is_asked_with_a_token_are_not_kept(client):
    held = {"If-None-Match": client.get(SEARCH).headers["ETag"]}
    answers = [
        client.get("/api/v1/entities/t:none", headers={"If-None-Match": "*"}),
        client.get(SEARCH, headers=held | {"Authorization": "Bearer x"}),
    ]
    assert [(each.status_code, each.headers["Cache-Control"], each.get_etag()[0]) for each in answers] == [
        (404, "no-store", None),
        (200, "no-store", None),
    ]


@pytest.mark.parametrize("path", [SEARCH, f"{SEARCH}?page=0", f"{SEARCH}.csv", "/api/v1/nowhere"])
def test_any_site_may_read_answers_and_errors(client, path):
    with client.get(path, headers=ORIGIN) as answer:
        assert answer.headers["Access-Control-Allow-Origin"] == "*"
        assert "ETag" in answer.headers["Access-Control-Expose-Headers"]
        assert "Access-Control-Allow-Credentials" not in answer.headers
        assert "Cookie" not in answer.vary


def test_a_preflight_allows_only_reading_without_a_token(client):
    answer = client.options(SEARCH, headers=ORIGIN | {"Access-Control-Request-Method": "GET"})
    assert (answer.status_code, answer.headers["Access-Control-Allow-Methods"]) == (200, "GET, HEAD, OPTIONS")
    assert "If-None-Match" in answer.headers["Access-Control-Allow-Headers"]
    assert "Authorization" not in answer.headers["Access-Control-Allow-Headers"]


@pytest.mark.parametrize("path", ["/api/v1/staff/jobs", "/search"])
def test_staff_routes_and_pages_are_not_shared(client, path):
    for answer in (client.get(path, headers=ORIGIN), client.options(path, headers=ORIGIN)):
        assert "Access-Control-Allow-Origin" not in answer.headers
