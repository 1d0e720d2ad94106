"""SRU, OpenSearch and JSON-LD, as their clients see them."""

import json
import shutil
import subprocess
from threading import Thread

import lxml.html
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from lxml import etree
from pyoxigraph import RdfFormat, Store
from werkzeug.serving import make_server

from catalog.model import Holding, Identifier, Note
from tests.portal.records import book, by, record, to
from tests.services.programs import missing

HOSTILE = "</script><b>&\x0b"


@pytest.fixture(scope="module")
def client(module_client_for):
    copy = record("kokoro:item:1", "item", "", holding=Holding("本館", call_number="913.6-N"))
    isbn, secret = Identifier("isbn", "9784101010137"), Note("SECRET", staff=True)
    soseki = by("夏目, 漱石", name="soseki")
    return module_client_for(
        [
            record("soseki", "person", "夏目, 漱石"),
            book("kokoro", "こころ", soseki, year=1914, identifiers=[isbn], items=[copy], notes=[secret]),
            book("reading", "こころを読む", to("kokoro", "解説の対象"), year=1990),
            book("english", "The heart of things", year=1957),
            book("french", "Le pauvre coeur", to("n0", "翻訳の対象")),
            book("hostile", HOSTILE),
            *(book(f"n{n}", f"全集 第{n}巻", soseki, year=2000 + n) for n in range(12)),
        ]
    )


def texts(xml, name):
    return xml.xpath(f"//*[local-name()='{name}']/text()")


def sru(client, query, **more):
    return etree.fromstring(client.get("/sru", query_string={"query": query, **more}).data)


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("title=こころ sortBy dc.date/sort.descending", "reading kokoro"),
        ('dc.title == "こころ"', "kokoro"),
        ('creator == "夏目, 漱石" and until=1999', "kokoro"),
        ("こころ　NOT creator=漱石", "reading"),
        ('title any "heart 読む" sortby date', "english reading"),
        ('title all "things hear*"', "english"),
        ('title adj "things heart"', ""),
        ("heart or こころ and dc.date < 1957", "kokoro"),
        ('(cql.allRecords=1 and dc.date within "1950 1960")', "english"),
        ("bath.isbn=4-10-101013-7", "kokoro"),
        (r'title="heart\\" and title="\"things\?"', "english"),
        ('> x="info:srw/cql-context-set/1/dc-v1.1" x.title=heart', "english"),
    ],
)
def test_cql_finds(client, query, expected):
    xml = sru(client, query)
    assert texts(xml, "uri") == []
    assert [each.rpartition("t:")[2] for each in texts(xml, "identifier") if "/" in each] == expected.split()
    assert b"SECRET" not in etree.tostring(xml)


def test_what_is_unsupported_has_its_diagnostic(client):
    queries = {"(a": 10, '"a': 10, "a" * 501: 12, "x.y=a": 15, "dc.rights=a": 16, "title near a": 19}
    queries |= {
        "title =/stem a": 20,
        "title>a": 22,
        '""': 27,
        "a?": 28,
        "^a": 31,
        "date=x": 36,
        "a*": 29,
        "*art": 49,
    }
    queries |= {"a prox b": 39, "a*b": 49, "a sortby creator": 88, " or ".join("a" * 40): 38}
    for query, number in queries.items():
        assert texts(sru(client, query), "uri") == [f"info:srw/diagnostic/1/{number}"], query
    others = {"version": 5, "operation": 4, "maximumRecords": 6, "recordSchema": 66, "recordPacking": 71}
    for name, number in others.items():
        assert texts(sru(client, "a", **{name: "\0"}), "uri") == [f"info:srw/diagnostic/1/{number}"]
    assert texts(sru(client, "全集", startRecord=10001), "uri") == ["info:srw/diagnostic/1/61"]


def test_a_page_of_packed_records_by_post(client):
    form = {
        "query": "全集 and from=2000 sortby date",
        "startRecord": 3,
        "maximumRecords": 1,
        "recordPacking": "string",
    }
    xml = etree.fromstring(client.post("/sru", data=form).data)
    assert texts(xml, "numberOfRecords") + texts(xml, "nextRecordPosition") == ["12", "4"]
    assert texts(etree.fromstring(texts(xml, "recordData")[0]), "date") == ["2002"]


CLAUSES = st.tuples(
    st.sampled_from(
        ["", "title=", "title==", "ndc any ", "isbn all ", "date<", "cql.allRecords=", "creator<>"]
    ),
    st.sampled_from(["script", "0000", "1990", "こ*", "he*", '"\\"', '"- -"']) | st.text(max_size=5),
).map("".join)
JOINS = st.sampled_from(["({} and {})", "{} or {}", "{} not ({})", "{} sortby {}", "> {} {}", "{} {}"])
QUERIES = st.recursive(CLAUSES, lambda each: st.builds(str.format, JOINS, each, each), max_leaves=4)


@settings(derandomize=True, max_examples=150, deadline=None, suppress_health_check=list(HealthCheck))
@given(query=QUERIES.filter(bool))
def test_any_query_gives_records_or_a_diagnostic(client, query):
    xml = sru(client, query)
    assert len(texts(xml, "recordPosition")) == min(int(texts(xml, "numberOfRecords")[0]), 10)
    assert "info:srw/diagnostic/1/2" not in texts(xml, "uri")


@pytest.mark.parametrize("method", ["get 1.2", "post 1.1"])
def test_yaz_client(client, method):
    if not shutil.which("yaz-client"):
        missing("Install yaz, for yaz-client.")
    server = make_server("127.0.0.1", 0, client.application)
    Thread(target=server.serve_forever, args=(0.01,)).start()
    script = f"sru {method}\nopen http://127.0.0.1:{server.port}/sru\nquerytype cql\nexplain\n"
    script += "find dc.title==こころ\nshow 1\nfind dc.rights=a\nquit\n"
    try:
        said = subprocess.run(["yaz-client"], input=script, capture_output=True, text=True, timeout=30).stdout
    finally:
        server.shutdown()
    for expected in ("<serverInfo", "Number of hits: 1", "<dc:title>こころ<", "diagnostic/1/16"):
        assert expected in said


def test_opensearch_leads_from_a_page_to_every_result(client):
    address = lxml.html.fromstring(client.get("/").text).xpath("//link[@rel='search']/@href")[0]
    templates = {
        each.get("type"): each.get("template") for each in etree.fromstring(client.get(address).data)
    }
    assert (
        "こころ" in client.get(templates["application/x-suggestions+json"].format(searchTerms="ここ")).json[1]
    )
    template = templates["application/atom+xml"].replace("?}", "}")
    waiting, sizes = [template.format(searchTerms="", startPage="", count=10)], []
    while waiting:
        feed = etree.fromstring(client.get(waiting[0]).data)
        assert texts(feed, "totalResults") == ["17"]
        sizes.append(len(feed.findall("{*}entry")))
        waiting = feed.xpath("*[@rel='next']/@href")
    assert sizes == [10, 7]


def values(client, address, path):
    response = client.get(address, headers={"Accept": "application/ld+json"})
    assert "Accept" in response.vary
    store = Store()
    store.load(response.data, RdfFormat.JSON_LD)
    query = f"PREFIX : <http://schema.org/> SELECT ?v {{ <{response.json['@id']}> {path} ?v }}"
    return {row["v"].value for row in store.query(query)}


def test_json_ld_has_links_in_both_directions(client):
    kokoro = "/entities/t:kokoro"
    assert values(client, kokoro, "a") == {"http://schema.org/Book"}
    assert values(client, kokoro, ":author/:name") == {"夏目, 漱石"}
    assert values(client, "/entities/t:n0", ":workTranslation/:name") == {"Le pauvre coeur"}
    assert values(client, "/api/v1/entities/t:french", ":translationOfWork/:name") == {"全集 第0巻"}
    assert "解説書" in values(client, kokoro, ":subjectOf/:roleName")
    assert values(client, kokoro, ":offers/:sku") == {"913.6-N"}
    work = min(values(client, kokoro, ":exampleOfWork"))
    assert f"http://localhost{kokoro}" in values(client, work, ":workExample")


def test_a_long_list_is_continued(client):
    assert len(values(client, "/entities/t:soseki", "^:author")) == 10
    (more,) = values(client, "/entities/t:soseki", "<http://www.w3.org/2000/01/rdf-schema#seeAlso>")
    assert len(values(client, more, "^:author")) == 13


def test_a_page_embeds_the_same_json_ld(client):
    html = lxml.html.fromstring(client.get("/entities/t:hostile", headers={"Accept": "*/*"}).text)
    embedded = json.loads(html.xpath("//script[@type='application/ld+json']/text()")[0])
    assert embedded["name"].startswith("</script><b>&")
    assert embedded == client.get(html.xpath("//link[@type='application/ld+json']/@href")[0]).json
