"""The sample with markup in every text field: on every kind of page it stays text."""

import json
from urllib.parse import quote

import lxml.html
import msgspec
import pytest

from catalog.model import Entity, Holding, Link, Name, Note, Publication, Target
from indexer.sample import SAMPLE
from tests.portal.page_kinds import EVERY_KIND, PAGES

MARKUP = '"\' data-leak="</title></textarea><x-leak>{0}{{7*7}}'
SCRIPT_ADDRESSES = ["javascript:alert(1)", " JavaScript://example.org/%0aalert(1)", "data:text/html,x"]
# These say what a record is and where its links lead, so the sample's pages would not exist without them.
STRUCTURAL = {
    "id",
    "type",
    "method",
    "element",
    "modified",
    "scheme",
    "notation",
    "inferred",
    "source_name",
    "withdrawn",
}
NESTED = {
    "variants": Name,
    "subtitle": Name,
    "part": Name,
    "publications": Publication,
    "notes": Note,
    "holding": Holding,
    "links": Link,
    "target": Target,
    "creator": Target,
    "parent": Target,
    "items": Entity,
}


def marked(record, model):
    for field in msgspec.structs.fields(model):
        name, value = field.name, record.get(field.name)
        if name in NESTED and value:
            for each in value if isinstance(value, list) else [value]:
                marked(each, NESTED[name])
        elif field.type is str and name not in STRUCTURAL:
            # A target with no label is named by its record, and a class by its number.
            is_class = record.get("scheme", "").startswith("ndc")
            if name != "label" or model is Note or (value and not is_class):
                record[name] = (value or "") + MARKUP
        elif field.type == list[str] and name != "designators":
            record[name] = [*(value or []), MARKUP]
    if model is Entity:
        record["urls"] += [*SCRIPT_ADDRESSES, "https://example.org/" + MARKUP.replace(" ", "")]
        record.setdefault("identifiers", []).append({"scheme": MARKUP, "value": MARKUP, "invalid": True})
        record["source"] = {"format": MARKUP, "text": MARKUP}
    elif model is Target:
        record["url"] = SCRIPT_ADDRESSES[0]
    elif model is Link and record.get("designators"):
        record["designators"].append(MARKUP)
    return record


@pytest.fixture(scope="module")
def client(_session_client, tmp_path_factory):
    lines = [line for path in sorted(SAMPLE.glob("*.jsonl")) for line in path.read_bytes().splitlines()]
    records = [json.loads(line) for line in lines if line.strip()]
    path = tmp_path_factory.mktemp("records") / "marked.jsonl"
    path.write_bytes(msgspec.json.Encoder().encode_lines(marked(record, Entity) for record in records))
    return _session_client("tantivy", [path])


def assert_only_text(response):
    html = lxml.html.fromstring(response.text)
    assert (
        html.xpath("//x-leak | //*[@data-leak] | //style | //script[not(@src or @type)] | //*[@style]") == []
    )
    addresses = html.xpath("//@href | //@src | //@action")
    assert [each for each in addresses if not each.startswith(("/", "?", "#", "http://", "https://"))] == []
    assert "&amp;lt;" not in response.text  # escaped once only
    return html


@pytest.mark.parametrize("kind", EVERY_KIND)
def test_a_records_markup_stays_text(client, kind):
    url, status = EVERY_KIND[kind]
    response = client.get(url, headers={"Accept-Language": "en"})
    assert response.status_code == status
    assert_only_text(response)


def test_it_is_shown_as_written(client):
    html = assert_only_text(client.get(PAGES["book"]))
    assert MARKUP in html.xpath("string(//h1)")
    assert "javascript:alert(1)" in html.text_content()


@pytest.mark.parametrize("url", ["/search?q=", "/search?publisher=", "/entities/", "/", "/search?sort="])
def test_a_patrons_markup_stays_text(client, url):
    assert_only_text(client.get(url + quote(MARKUP)))
