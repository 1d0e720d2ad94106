"""The description is valid and complete, and the answers are what it says."""

from collections import deque
from copy import deepcopy

import jsonschema_rs
import lxml.html
import pytest
from flask import Request
from openapi_spec_validator import OpenAPIV31SpecValidator
from werkzeug.datastructures import ImmutableMultiDict

from catalog.facets import facets
from indexer.sample import SAMPLE
from portal.openapi.document import operations
from tests.portal.records import book, get, pages, path_of


@pytest.fixture
def client(_session_client):
    return _session_client("tantivy", [SAMPLE])


def example_links(client):
    return lxml.html.fromstring(client.get("/api-reference").text).xpath("//a[@class='api-example']/@href")


def test_the_routes_are_those_described(staff_app):
    rules = [rule for rule in staff_app.url_map.iter_rules() if rule.rule.startswith("/api/v1")]
    assert sorted(rule.endpoint for rule in rules) == sorted(operations())


def test_it_is_openapi_3_1(staff_app):
    document = get(staff_app.test_client(), "/api/v1/openapi.json")
    OpenAPIV31SpecValidator(document).validate()
    assert document["paths"]["/staff/jobs"]["get"]["security"] == [{"staffToken": []}]
    parameters = {each["name"]: each["schema"] for each in document["paths"]["/search"]["get"]["parameters"]}
    assert parameters["per_page"] == {"type": "integer", "minimum": 1, "maximum": 100, "default": 20}
    assert {facet.name + ending for facet in facets() for ending in ("", ".any", ".not")} < parameters.keys()


def test_staff_routes_are_left_out_while_they_are_off(client):
    assert [path for path in get(client, "/api/v1/openapi.json")["paths"] if "staff" in path] == []


def test_every_public_route_has_an_example_that_works(client):
    links = example_links(client)
    assert len(links) == len(get(client, "/api/v1/openapi.json")["paths"])
    assert {link: client.get(link).status_code for link in links} == dict.fromkeys(links, 200)


@pytest.mark.parametrize("settings", ["tantivy"], indirect=True)
def test_examples_come_from_the_library_s_own_catalogue(client_for):
    client = client_for([book("a/b?c", "見本")])
    links = example_links(client)
    assert "/api/v1/entities/t:a%2Fb%3Fc/links" in links
    assert {client.get(link).status_code for link in links} == {200}


def test_a_route_reads_every_parameter_that_it_declares(client, monkeypatch):
    read = set()

    class Watched(ImmutableMultiDict):
        def get(self, key, *rest, **named):
            read.add(key)
            return super().get(key, *rest, **named)

        def getlist(self, key, *rest):
            read.add(key)
            return super().getlist(key, *rest)

        def __contains__(self, key):
            read.add(key)
            return super().__contains__(key)

    links = example_links(client)
    monkeypatch.setattr(Request, "parameter_storage_class", Watched)
    for link in links:
        read.clear()
        client.get(link).close()
        endpoint, _ = client.application.url_map.bind("").match(link.partition("?")[0])
        assert {each.name for each in operations()[endpoint][1].parameters} <= read, link


def test_no_answer_has_a_field_or_a_value_that_is_not_described(client):
    document = get(client, "/api/v1/openapi.json")
    closed = deepcopy(document["components"])
    for schema in closed["schemas"].values():
        schema["additionalProperties"] = False
    validators = {
        operation["operationId"]: jsonschema_rs.Draft202012Validator(
            answer["schema"] | {"components": closed}, validate_formats=True
        )
        for operation in (methods["get"] for methods in document["paths"].values())
        if (answer := operation["responses"]["200"]["content"].get("application/json"))
    }
    urls = deque(example_links(client))
    urls += [f"/api/v1/search?{query}" for query in ("group=work", "q=源氏物誤", "q=漱石", "q=源氏&year=1")]
    urls += [f"/api/v1/browse/{index}?per_page=100" for index in ("names", "titles", "series", "subjects")]
    urls += [f"/api/v1/check/{each['rule']}/records" for each in get(client, "/api/v1/check")["rules"]]
    views = {
        "manifestation": ("", "/graph"),
        "work": ("", "/editions", "/resources?facet_limit=0"),
        "agent": ("", "/associates", "/namesakes"),
        "subject": ("", "/terms"),
        "item": ("",),
    }
    for kind, suffixes in views.items():
        found = [
            hit for page in pages(client, "/api/v1/search", type=kind, per_page=100) for hit in page["hits"]
        ]
        urls += [path_of(hit["id"], suffix) for hit in found for suffix in suffixes]
    routes = client.application.url_map.bind("")
    for url in urls:
        name = operations()[routes.match(url.partition("?")[0])[0]][1].name
        if name in validators:
            assert [error.message for error in validators[name].iter_errors(get(client, url))] == [], url


def test_a_parameter_of_one_value_is_not_taken_twice(client):
    refusal = client.get("/api/v1/search?type=work&type=person")
    assert (refusal.status_code, refusal.json["parameter"]) == (400, "type")
