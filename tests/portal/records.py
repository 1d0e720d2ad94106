"""Short ways to write the records of a test, and to read the API's answers."""

from collections.abc import Iterator
from urllib.parse import quote

from flask.testing import FlaskClient

from catalog.model import Entity, Link, Target


def book(name: str, title: str, *links: Link, **attributes) -> Entity:
    return Entity(f"t:{name}", "manifestation", title, links=list(links), **attributes)


def record(name: str, entity_type: str, label: str, *links: Link, **attributes) -> Entity:
    return Entity(f"t:{name}", entity_type, label, links=list(links), **attributes)


def by(label: str, reading: str = "", role: str = "著者", name: str = "") -> Link:
    return Link(Target(name and f"t:{name}", "person", label=label, reading=reading), designators=[role])


def to(name: str, designator: str, target_type: str | None = None, **details) -> Link:
    return Link(Target(f"t:{name}", target_type), designators=[designator], **details)


def classed(number: str) -> Link:
    return Link(Target(f"ndc9:{number}", "subject", label=number, scheme="ndc9"), "45", ["分類"])


def path_of(entity_id: str, view: str = "") -> str:
    return f"/api/v1/entities/{quote(entity_id, safe=':')}{view}"


def get(client: FlaskClient, path: str, **parameters) -> dict:
    response = client.get(path, query_string=parameters or None)
    assert response.status_code == 200, response.text
    return response.json


def pages(client: FlaskClient, path: str, **parameters) -> Iterator[dict]:
    page = get(client, path, **parameters)
    yield page
    while page["next"]:
        page = get(client, page["next"])
        yield page


def hits(client: FlaskClient, path: str = "/api/v1/search", **parameters) -> list[str]:
    """Every hit in order, by its ID without the test's or the sample's scheme."""
    return [short(hit["id"]) for page in pages(client, path, **parameters) for hit in page["hits"]]


def links(client: FlaskClient, entity_id: str, **parameters) -> list[dict]:
    return [
        link for page in pages(client, path_of(entity_id, "/links"), **parameters) for link in page["links"]
    ]


def short(entity_id: str | None) -> str | None:
    return entity_id and entity_id.removeprefix("t:").removeprefix("sample:")
