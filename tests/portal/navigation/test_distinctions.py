"""Lines that would read the same say what differs, and an agent's roles account for all its resources."""

import re

import pytest

from catalog.model import Entity, Link, Publication, Target

AUTHOR = "/entities/t:author"
EXPECTED = {
    "t:english": "English",
    "t:french": "French · 300 p.",
    "t:twin-1": "French · <b>200</b> p. · t:twin-1",
    "t:twin-2": "French · <b>200</b> p. · t:twin-2",
    "t:later": None,
}


def book(name, language, extent="", date="1996", role=()):
    return Entity(
        name,
        "manifestation",
        "Emma",
        publications=[Publication(name="Penguin", date=date)],
        languages=[language],
        extent=extent,
        links=[Link(Target(id="t:author"), element="44.1.1", designators=list(role))],
    )


@pytest.fixture(scope="module")
def client(module_client_for):
    twins = [Link(Target(id=f"t:body-{n}"), designators=["下位団体"]) for n in (1, 2)]
    return module_client_for(
        [
            Entity("t:author", "person", "Austen, Jane"),
            book("t:english", "eng"),
            book("t:french", "fre", "300 p."),
            *(book(f"t:twin-{n}", "fre", "<b>200</b> p.") for n in (1, 2)),
            book("t:later", "eng", date="2001"),
            book("t:stated", "eng", date="2002", role=["著者"]),
            *(Entity(f"t:poems-{year}", "manifestation", "詩集", year=year) for year in (1950, 1960)),
            Entity("t:parent", "corporate_body", "大学", links=twins),
            *(Entity(f"t:body-{n}", "corporate_body", "図書館", born=f"19{n}0") for n in (1, 2)),
        ]
    )


def told(links):
    return {link["target"]["id"]: link["target"].get("distinction") for link in links}


def test_links_say_what_differs_on_whichever_page_they_fall(client):
    path = f"/api/v1{AUTHOR}/links?designator=none&lang=en"
    assert told(client.get(path).json["links"]) == EXPECTED
    assert told(client.get(f"{path}&per_page=1&page={n}").json["links"][0] for n in range(1, 6)) == EXPECTED


@pytest.mark.parametrize("view", ["", "&view=links"])
def test_pages_show_it_as_text(client, view):
    page = client.get(f"{AUTHOR}?lang=en{view}").text
    assert len(re.findall(r'class="\w+ distinction"', page)) == 4
    assert "French · &lt;b&gt;200&lt;/b&gt; p. · t:twin-1" in page


def test_namesakes_that_a_record_names_are_told_apart_in_links_and_graphs(client):
    expected = {"t:body-1": "1910-", "t:body-2": "1920-"}
    assert told(client.get("/api/v1/entities/t:parent").json["links"]) == expected
    nodes = client.get("/api/v1/entities/t:parent/graph").json["nodes"]
    assert {node["id"]: node["distinction"] for node in nodes[1:]} == expected
    assert "1920-" in client.get("/network?id=t:parent").text


def test_resources_with_no_stated_role_are_counted_too(client):
    roles = client.get(f"/api/v1{AUTHOR}/associates").json["roles"]
    assert [(role["designator"], role["count"]) for role in roles] == [("none", 5), ("著者", 1)]
    assert {hit["id"] for hit in client.get(roles[0]["url"]).json["hits"]} == set(EXPECTED)
    assert 'Role not stated <span class="count">5</span>' in client.get(f"{AUTHOR}?lang=en").text


def test_works_of_one_title_are_told_apart_by_their_first_editions(client):
    page = client.get("/search?q=詩集&type=work&lang=en").text
    assert sorted(re.findall(r"Differs in</span> (.*?)</p>", page)) == ["1950", "1960"]
