"""Links outside the catalogue (#41.1 d)."""

import pytest

from catalog.documents import Document, Reference
from catalog.model import Entity, Identifier
from catalog.settings import SettingsError
from portal.navigation import outside
from portal.navigation.relationships import Relationship
from tests.portal.records import get, links, path_of


def urls(entity_id, entity_type="manifestation", **attributes):
    entity = Entity(entity_id, entity_type, **attributes)
    return [each.url for each in outside.of_entity(Document(entity_id, entity_type, "", entity))]


@pytest.mark.parametrize(
    ("entity_id", "entity_type", "url"),
    [
        ("ndl:000000008550", "manifestation", "https://ndlsearch.ndl.go.jp/books/R100000002-I000000008550"),
        ("ndla:00054222", "person", "https://id.ndl.go.jp/auth/ndlna/00054222"),
        ("ndla:00568449", "subject", "https://id.ndl.go.jp/auth/ndlsh/00568449"),
        ("nacsis:DA00650742", "person", "https://ci.nii.ac.jp/author/DA00650742"),
        ("nacsis:BA61636068", "manifestation", "https://ci.nii.ac.jp/ncid/BA61636068"),
        ("viaf:56614190", "person", "https://viaf.org/viaf/56614190"),
        ("lc:n79084664", "person", "https://id.loc.gov/authorities/names/n79084664"),
        ("aozora:person-000148", "person", "https://www.aozora.gr.jp/index_pages/person148.html"),
    ],
)
def test_an_id_leads_to_its_source(entity_id, entity_type, url):
    assert urls(entity_id, entity_type)[0] == url


def test_a_value_is_encoded():
    doi = Identifier("doi", '10.1000/a<b>?c#"d')
    assert urls("t:1", identifiers=[doi]) == ["https://doi.org/10.1000/a%3Cb%3E%3Fc%23%22d"]


def test_wrong_numbers_and_sample_ids_never_link():
    wrong = [
        Identifier("issn", "0027-9153", invalid=True),
        Identifier("issn", "0027-9154"),
        Identifier("viaf", "x"),
    ]
    assert urls("sample:00054222", identifiers=wrong) == urls("ndla:../x") == []


def test_a_title_is_searched_for_but_not_prose_or_a_chapter():
    def found(designator="異版", **details):
        target = Reference(None, None, "A&B", **details)
        return [
            each.url
            for each in outside.of_link(Relationship("43.3", designator, "outgoing", target, "unresolved"))
        ]

    assert found() == [
        "https://ndlsearch.ndl.go.jp/api/openurl?btitle=A%26B",
        "https://cir.nii.ac.jp/all?q=A%26B",
    ]
    assert found(prose=True) == found("下位") == []


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"url": "javascript:{value}"}, "http"),
        ({"url": "https://{value}/"}, "fixed host"),
        ({"url": "https://example.org/{id}"}, "braces"),
        ({"url": "https://example.org/{1}"}, "group"),
        ({"match": "("}, "regular expression"),
        ({"site": "other"}, "sites"),
    ],
)
def test_a_bad_pattern_is_named(change, complaint):
    pattern = {"site": "x", "schemes": ["isbn"], "url": "https://example.org/{value}"} | change
    with pytest.raises(SettingsError, match=f"outside.toml: .*{complaint}"):
        outside.parse_patterns({"sites": {"x": {"ja": "x", "en": "x"}}, "pattern": [pattern]})


def test_pages_and_json_link_outside(sample_client):
    portal = "https://portal.issn.org/resource/ISSN/0027-9153"
    assert portal in [each["url"] for each in get(sample_client, path_of("ndl:000000008550"))["outside"]]
    assert f'href="{portal}"' in sample_client.get("/entities/ndl:000000008550").text
    record = "https://ndlsearch.ndl.go.jp/books/R100000002-I000000402228"
    found = [
        each
        for link in links(sample_client, "sample:engei-japan")
        for each in link["target"].get("outside", [])
    ]
    assert {"site": "ndl_search", "url": record, "search": False} in found
    assert f'href="{record}"' in sample_client.get("/entities/sample:engei-japan").text
