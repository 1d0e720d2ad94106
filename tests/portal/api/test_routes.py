import re

import pytest

from catalog.engines import open_engine
from catalog.engines.interface import EngineUnavailable
from catalog.model import Entity, Link, Note, Target
from catalog.settings import ROOT
from portal import limits
from portal.application import create_app
from portal.catalogue import Catalogue
from tests.portal.records import book, by, get, hits, links, path_of, record, to

ODD_IDS = ["t:a/b", "t:a", "t:a/links", "t:http://example.org//x?y=1#z", "t:百%2F+&", "t:a/../b/"]
SECRET = "職員だけの注記"
RECORDS = [
    *(Entity(each, "manifestation", f"本{number}") for number, each in enumerate(ODD_IDS)),
    book(
        "noted",
        "注記のある本",
        Link(Target("t:author", "person"), designators=["著者"], note=SECRET),
        notes=[Note(SECRET, staff=True), Note("公開の注記")],
        items=[record("copy", "item", "", notes=[Note(SECRET, staff=True)])],
    ),
    record("author", "person", "夏目, 漱石, 1867-1916", to("noted", "関連", note=SECRET)),
]


@pytest.fixture(scope="module")
def client(module_client_for):
    return module_client_for(RECORDS)


@pytest.fixture
def empty_client(embedded_settings):
    return create_app(embedded_settings, open_engine(embedded_settings)).test_client()


def problem(response, status):
    assert (response.status_code, response.mimetype) == (status, "application/problem+json")
    assert response.json.keys() >= {"type", "title", "detail"}
    assert response.json["status"] == status
    return response.json


def test_a_real_record_is_found_and_leads_to_its_author_and_back(marc_client):
    assert get(marc_client, "/api/v1/search")["total"] == 233
    for q in ("これからの本の話をしよう", "はぎのまさあき", "4794970757"):
        assert "ndl:029455884" in hits(marc_client, q=q)[:2]
    assert "ndla:01215194" in [link["target"]["id"] for link in links(marc_client, "ndl:029455884")]
    assert "ndl:029455884" in [link["target"]["id"] for link in links(marc_client, "ndla:01215194")]
    assert "ndl:029455884" in hits(marc_client, path_of("ndla:01215194", "/resources"))


@pytest.mark.parametrize("entity_id", ODD_IDS)
def test_an_id_may_hold_any_character(client, entity_id):
    entity = get(client, path_of(entity_id))
    assert entity["id"] == entity_id
    assert get(client, entity["link_counts"][0]["url"])["links"][0]["target"]["id"] == entity["works"][0]
    assert get(client, path_of(entity_id, "/resources"))["total"] == 0


def test_a_slash_need_not_be_escaped(client):
    assert get(client, "/api/v1/entities/t:a/b")["id"] == "t:a/b"


def test_staff_notes_reach_no_output(client):
    assert get(client, path_of("t:noted"))["notes"] == [{"value": "公開の注記"}]
    for entity_id in ("t:noted", "t:author", "t:copy"):
        for path in (
            *(path_of(entity_id, view) for view in ("", "/links", "/resources")),
            f"/entities/{entity_id}",
        ):
            response = client.get(path)
            assert response.status_code == 200
            assert SECRET not in response.text
    assert hits(client, q=SECRET) == []


def test_a_former_id_redirects(client_for):
    heading = by("夏目, 漱石, 1867-1916")
    client = client_for([book("kokoro", "こころ", heading)])
    (old,) = (link["target"]["id"] for link in links(client, "t:kokoro", designator="著者"))
    client_for([record("soseki", "person", heading.target.label)])
    moved = client.get(path_of(old, "/resources?per_page=5"))
    assert (moved.status_code, moved.location) == (301, "/api/v1/entities/t:soseki/resources?per_page=5")


@pytest.mark.parametrize(
    ("query", "parameter", "limit"),
    [
        ("page=" + "9" * 1900, "page", "MAX_PAGE_DEPTH"),
        ("per_page=101", "per_page", "MAX_PER_PAGE"),
        ("q=" + "x+" * 65, "q", "MAX_QUERY_WORDS"),
        ("creator=" + "x" * 3000, "creator", "MAX_VALUE_LENGTH"),
        ("&".join(f"ndc={number}" for number in range(31)), "ndc", "MAX_FILTERS"),
        ("facet_limit=1001", "facet_limit", "MAX_FACET_LIMIT"),
        *((f"{name}=wrong", name, None) for name in ("type", "sort", "group", "expand", "lang", "after")),
        *((f"year={value}", "year", None) for value in ("x", "-", "2005-2000", "19999", "1-2-3")),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_wrong_parameter_is_refused_by_name(empty_client, query, parameter, limit):
    refusal = problem(empty_client.get(f"/api/v1/search?{query}"), 400)
    assert (refusal["parameter"], refusal.get("limit")) == (parameter, limit)
    assert (limit or parameter) in refusal["detail"]


def test_a_cursor_fits_only_its_own_list(client):
    after = get(client, "/api/v1/search", per_page=1, sort="title")["next"].partition("after=")[2]
    for path in ("/api/v1/search", path_of("t:noted", "/links")):
        assert problem(client.get(f"{path}?after={after}"), 400)["parameter"] == "after"


def test_errors_are_problem_documents(empty_client):
    assert "t:none" in problem(empty_client.get(path_of("t:none", "/links")), 404)["detail"]
    problem(empty_client.get("/api/v1/nowhere"), 404)
    refused = empty_client.post("/api/v1/search")
    problem(refused, 405)
    assert "GET" in refused.headers["Allow"]
    assert empty_client.get("/entities/t:none").mimetype == "text/html"


@pytest.mark.parametrize(("error", "status"), [(EngineUnavailable, 503), (RuntimeError, 500)])
def test_a_failure_tells_the_client_nothing_of_its_cause(empty_client, monkeypatch, error, status):
    def fail(*_):
        raise error("inner detail")

    assert get(empty_client, "/health") == {"status": "ok"}
    monkeypatch.setattr(Catalogue, "check", fail)
    monkeypatch.setattr(Catalogue, "search_many", fail)
    for path in ("/health", "/api/v1/search"):
        assert "inner" not in problem(empty_client.get(path), status)["detail"]


def test_the_manual_states_every_limit():
    manual = (ROOT / "docs" / "api.md").read_text("utf-8")
    stated = {
        name: int(value.replace(",", "")) for name, value in re.findall(r"`(MAX_\w+)` \| ([\d,]+)", manual)
    }
    assert stated == {
        name: value for name, value in vars(limits).items() if re.fullmatch("MAX_(?!WINDOW).*", name)
    }
