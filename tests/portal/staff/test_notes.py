"""Cataloguers' notes (#43.6, #46.5) reach staff and nobody else. Routes are taken from the URL map."""

import re
from contextlib import closing
from itertools import product

import pytest

from catalog.engines import open_engine
from catalog.model import Correction, Holding, Note
from portal.checking.rules import RULES
from portal.interchange.downloads import FORMATS
from tests.portal.records import book, by, classed, get, record, to
from tests.portal.staff.desk import API, Desk, files, lines

MARK = "xyzzy"
WORD = "quondam"  # in every note too; searching for it echoes no mark
IDS = ("t:a", "t:copy", "t:person", "t:body", "t:subject", "t:serial", "t:work")
MARC = f"""<record xmlns="http://www.loc.gov/MARC21/slim"><leader>00000nam a2200000 i 4500</leader>
<controlfield tag="001">1</controlfield><controlfield tag="003">XX</controlfield>
<datafield tag="245" ind1="0" ind2="0"><subfield code="a">見本 MARC</subfield></datafield>
<datafield tag="583" ind1="0" ind2=" "><subfield code="a">{MARK}-marc {WORD}</subfield></datafield>
</record>"""

# The routes are the same above either engine, so they are walked once.
on_one_engine = pytest.mark.parametrize("module_settings", ["tantivy"], indirect=True, scope="module")


def secret(name):
    return f"{MARK}-{name} {WORD}"


def notes(name):
    return {"notes": [Note(secret(name), staff=True), Note("公開の注記")]}


@pytest.fixture(scope="module")
def desk(module_settings):
    copy = record("copy", "item", "", holding=Holding(call_number="913"), **notes("copy"))
    records = lines(
        book("a", "見本の本", by("見本, 太郎", name="person"), classed("913"), items=[copy], **notes("book")),
        book("b", "見本の続き", to("a", "前編", note=secret("link")), to("subject", "主題", "subject")),
        book("serial", "見本誌", to("b", "継続前", note=secret("history")), issuance="serial"),
        record("work", "work", "見本物語", **notes("work")),
        record(
            "person", "person", "見本, 太郎", to("body", "所属団体", note=secret("tie")), **notes("person")
        ),
        record("twin", "person", "見本, 太郎", born="1964", **notes("twin")),
        record("body", "corporate_body", "見本協会", **notes("body")),
        record("subject", "subject", "見本学", **notes("subject")),
        Correction("correction:1", "correction", "never_merge", ["t:person", "t:twin"], note=secret("why")),
    )
    with closing(open_engine(module_settings)) as engine:
        desk = Desk(module_settings, engine)
        data = files(("a.jsonl", records), ("b.xml", MARC.encode()))
        assert desk.finish(desk.program.post(f"{API}/loads", data=data))["outcome"]["set_aside"] == 0
        yield desk


def marks(response):
    assert response.status_code == 200
    return set(re.findall(f"{MARK}-([a-z]+)", response.text))


def test_staff_see_them_in_answers_that_nothing_keeps(desk):
    browser = desk.signed_in()
    assert marks(browser.get("/entities/t:a")) == {"book", "copy", "link"}
    assert marks(browser.get("/entities/t:person")) == {"person", "tie", "why"}
    assert marks(desk.program.get("/api/v1/entities/t:a")) == {"book", "copy", "link"}
    assert marks(desk.program.get("/api/v1/entities/t:body/links")) == {"tie"}
    assert marks(desk.program.get(f"{API}/corrections")) == {"why"}
    assert marks(browser.get("/api/v1/entities/t:a")) == set()

    patrons = desk.patron.get("/api/v1/entities/t:a")
    assert "Authorization" in patrons.vary
    headers = {"If-None-Match": patrons.headers["ETag"], "Origin": "https://other.example"}
    for client, path in ((desk.program, "/api/v1/entities/t:a"), (browser, "/entities/t:a")):
        response = client.get(path, headers=headers)
        assert (response.status_code, response.headers["Cache-Control"]) == (200, "no-store")
        assert not [name for name, _ in response.headers if name.startswith(("ETag", "Access-Control"))]


def test_neither_engine_shows_them_to_patrons_or_finds_by_them(desk):
    assert marks(desk.patron.get("/entities/t:a")) == set()
    for kind in ("manifestation", "agent"):
        assert get(desk.patron, "/api/v1/search", q=WORD, type=kind)["total"] == 0
    assert get(desk.patron, "/api/v1/search", q="公開の注記")["total"] == 1


def addresses(desk):
    """Each public route, with each entity in its path and each way to ask for another view or format."""
    (marc,) = get(desk.patron, "/api/v1/search", q="MARC")["hits"]
    values = {
        "entity_id": [*IDS, marc["id"]],
        "name": [*RULES, "creator", "all"],
        "index": ["names", "titles", "subjects"],
    }
    views = ["", "view=source", "view=links", *(f"format={name}" for name in ("csv", "jsonld", *FORMATS))]
    searches = [
        "",
        "format=csv",
        "q=見本&type=agent",
        "q=見本&group=work",
        "query=見本&operation=searchRetrieve",
    ]
    searches += ["id=t:person&id=t:twin", "from=t:a&to=t:body"]
    for rule in desk.app.url_map.iter_rules():
        if "GET" in rule.methods and "/staff" not in rule.rule and not rule.rule.startswith("/assets"):
            names = sorted(rule.arguments - set(rule.defaults or ()))
            has_views = rule.rule.endswith("entity_id>") and rule.rule.split("/")[-2] == "entities"
            queries = views if has_views else [""] if names else searches
            for chosen in product(*(values.get(name, ["913"]) for name in names)):
                path = rule.build(dict(zip(names, chosen, strict=True)), append_unknown=False)[1]
                yield from (f"{path}?{query}" for query in queries)


@on_one_engine
def test_no_public_route_gives_them_even_after_staff_have_asked_the_same(desk):
    browser, kinds, staff_saw = desk.signed_in(), set(), set()
    for address in addresses(desk):
        staff = (desk.program if address.startswith("/api/") else browser).get(address)
        staff_saw |= set(re.findall(f"{MARK}-([a-z]+)", staff.text))
        response = desk.patron.get(address)
        assert response.status_code < 500, address
        assert MARK not in response.text + str(response.headers), address
        if response.status_code == 200:
            kinds.add(response.mimetype)
    assert staff_saw >= {
        "book",
        "copy",
        "link",
        "history",
        "work",
        "person",
        "tie",
        "body",
        "subject",
        "marc",
    }
    assert kinds >= {"text/html", "application/json", "text/csv", "application/ld+json"}


@on_one_engine
def test_no_public_route_finds_by_them(desk):
    """Every label has 見本 in it, so counting that counts the records in an answer of any format."""
    asked = ["q={}", *(f"q={{}}&type={kind}" for kind in ("item", "work", "agent", "subject"))]
    asked += ["q={}&format=csv", "query={}&operation=searchRetrieve"]
    finders = set()

    def listed(path, query, word):
        return desk.patron.get(f"{path}?{query.format(word)}").text.count("見本")

    for rule in desk.app.url_map.iter_rules():
        if "GET" in rule.methods and not rule.arguments and "/staff" not in rule.rule:
            for query in asked:
                if found := listed(rule.rule, query, WORD):
                    assert found == listed(rule.rule, query, "nowhere"), (rule.rule, query)
            if any(listed(rule.rule, query, "公開の注記") for query in (asked[0], asked[-1])):
                finders.add(rule.rule)
    assert finders >= {"/search", "/api/v1/search", "/sru"}
