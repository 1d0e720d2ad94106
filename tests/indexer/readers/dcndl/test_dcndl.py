"""DC-NDL, Dublin Core and CiNii Books, which share their RDF code, read as `tadoru load` reads them."""

from xml.sax.saxutils import escape

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.model import Deletion, Holding
from indexer.readers import cinii, files
from indexer.readers.dcndl import formats
from indexer.readers.reading import Problem

NAMESPACES = """xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:n="http://ndl.go.jp/dcndl/terms/"
 xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#" xmlns:dc="http://purl.org/dc/elements/1.1/"
 xmlns:t="http://purl.org/dc/terms/" xmlns:foaf="http://xmlns.com/foaf/0.1/"
 xmlns:cinii="http://ci.nii.ac.jp/ns/1.0/" xmlns:bibo="http://purl.org/ontology/bibo/" """
BOOKS = "https://ndlsearch.ndl.go.jp/books/"


def rdf(*nodes):
    return f"<rdf:RDF {NAMESPACES}>{''.join(nodes)}</rdf:RDF>"


def resource(body="", number="R100000002-I000000001"):
    uri = BOOKS + number
    return f"""<n:BibAdminResource rdf:about="{uri}"/>
<n:BibResource rdf:about="{uri}#material"><dc:title><rdf:Description><rdf:value>こころ : 小説</rdf:value>
<n:transcription>ココロ : ショウセツ</n:transcription></rdf:Description></dc:title>{body}</n:BibResource>
<n:BibResource rdf:about="{uri}#material"><n:record rdf:resource="{uri}#item"/></n:BibResource>
<n:Item rdf:about="{uri}#item"><n:holdingAgent><foaf:Agent><foaf:name>甲図書館</foaf:name></foaf:Agent>
</n:holdingAgent><n:callNumber>913.6</n:callNumber><n:availability>貸出可</n:availability>
<t:description>配置場所 : 書庫</t:description></n:Item>"""


def sru(body):
    return f'<searchRetrieveResponse xmlns="http://www.loc.gov/zing/srw/">{body}</searchRetrieveResponse>'


def packed(data):
    return sru(f"<records><record><recordData>{data}</recordData></record></records>")


def oai(name, metadata="", verb="ListRecords"):
    status = "" if metadata else ' status="deleted"'
    return f"""<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><{verb}><record><header{status}>
<identifier>{name}</identifier><datestamp>2025-01-02T03:04:05Z</datestamp></header>
{metadata and f"<metadata>{metadata}</metadata>"}</record></{verb}></OAI-PMH>"""


FULL = rdf(
    resource("""<t:creator><foaf:Agent rdf:about="http://id.ndl.go.jp/auth/entity/00054222">
<foaf:name>夏目, 漱石, 1867-1916</foaf:name></foaf:Agent></t:creator><dc:creator>夏目漱石 著</dc:creator>
<n:seriesTitle>甲文庫 ; 12</n:seriesTitle><t:subject rdf:resource="http://id.ndl.go.jp/class/ndc9/913.6"/>
<t:isReplacedBy rdf:resource="https://id.ndl.go.jp/bib/000000002" rdfs:label="吸収後"/>
<t:isReplacedBy rdf:resource="https://ndlsearch.ndl.go.jp/books/R100000002-I000000002"
 rdfs:label="吸収後 : 乙"/>""")
)
SIMPLE = f"""<d:dc xmlns:d="http://www.openarchives.org/OAI/2.0/oai_dc/" {NAMESPACES}>
<dc:title>草枕論</dc:title><dc:creator>寺田, 寅彦</dc:creator><dc:date>2020-01-01</dc:date>
<dc:date>1930</dc:date><dc:identifier>https://example.org/1</dc:identifier><dc:language>ja</dc:language>
<dc:identifier>0488-7484</dc:identifier><dc:type>journal article</dc:type></d:dc>"""
CINII = rdf("""<rdf:Description rdf:about="https://ci.nii.ac.jp/ncid/BA00000011#entity">
<dc:title>甲集</dc:title><dc:title xml:lang="ja-hrkt">コウシュウ</dc:title><dc:subject>NDC9:918</dc:subject>
<t:isPartOf rdf:resource="https://ci.nii.ac.jp/ncid/BA00000022#entity" dc:title="乙叢書, 3"/>
<t:hasPart dc:title="草枕 / 夏目漱石著"/><dc:language>jpneng</dc:language></rdf:Description>
<rdf:Description rdf:about="https://ci.nii.ac.jp/ncid/BA00000011#entity"><bibo:owner><foaf:Organization>
<foaf:name>甲大学</foaf:name></foaf:Organization></bibo:owner></rdf:Description>
<foaf:Person rdf:about="https://ci.nii.ac.jp/author/DA00151899#entity"><foaf:name>夏目, 漱石</foaf:name>
<foaf:name xml:lang="ja-hrkt">ナツメ, ソウセキ</foaf:name></foaf:Person>""")


def read_path(path):
    results = list(files.read([path]))
    problems = [each for each in results if isinstance(each, Problem)]
    return [each for each in results if not isinstance(each, Problem)], problems


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("rdf") / "records"

    def reading(text, encoding="utf-8"):
        path.write_bytes(text if isinstance(text, bytes) else text.encode(encoding))
        return read_path(path)

    return reading


def links(entity):
    return [(*each.designators, each.target.id, each.target.label, each.numbering) for each in entity.links]


@pytest.mark.parametrize("encoding", ["utf-8", "cp932", "utf-16"])
@pytest.mark.parametrize(
    "text",
    [
        FULL,
        packed(FULL),
        packed(escape(FULL)),
        packed(f"<![CDATA[{FULL}]]>"),
        oai("oai:ndlsearch.ndl.go.jp:R100000002-I000000001", FULL, "GetRecord"),
    ],
    ids=["rdf", "sru", "escaped", "cdata", "oai"],
)
def test_every_envelope_gives_the_same_record(read, text, encoding):
    (book,), problems = read(text, encoding)
    assert not problems
    assert (book.id, book.label, book.reading) == ("ndl:000000001", "こころ", "ココロ")
    assert book.modified == ("20250102030405" if "OAI" in text else "")
    assert links(book) == [
        ("著者", "ndla:00054222", "夏目, 漱石, 1867-1916", ""),
        ("シリーズ", "", "甲文庫", "12"),
        ("吸収後", "ndl:000000002", "乙", ""),
        ("分類", "ndc9:913.6", "913.6", ""),
    ]
    assert [item.holding for item in book.items] == [Holding("甲図書館", "書庫", "913.6", "", "", "貸出可")]


def test_one_rdf_element_holds_many_records_and_a_broken_one_is_set_aside_alone(read):
    nodes = [resource(), resource("<t:date>", "R100000002-I2"), resource("", "R100000001-I000000001-00")]
    records, problems = read(rdf(*nodes))
    assert [(each.id, len(each.items)) for each in records] == [
        ("ndl:000000001", 1),
        ("ndlsearch:R100000001-I000000001", 1),
    ]
    assert [(each.set_aside, each.position[:8]) for each in problems] == [(True, "record 2")]


def test_version_3_roles_win_over_the_statement(read):
    agent = "<foaf:Agent><foaf:name>森, 鴎外</foaf:name><n:role>訳者</n:role></foaf:Agent>"
    (book,), _ = read(rdf(resource(f"<t:creator>{agent}</t:creator><dc:creator>森鴎外 著</dc:creator>")))
    assert (book.links[0].element, book.links[0].designators) == ("44.2.1", ["訳者"])


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ('<t:subject rdf:resource="http://id.ndl.go.jp/class/ndc9/"/>', "has no number"),
        ('<t:subject rdf:resource="http://example.org/class/1"/>', "has no label"),
        ('<t:replaces rdf:resource="http://a b" rdfs:label="乙"/>', "not a valid URI"),
        ('<t:creator><foaf:Agent rdf:about="?"><foaf:name>甲</foaf:name></foaf:Agent></t:creator>', "valid"),
    ],
)
def test_a_doubtful_value_loads_with_a_warning(read, body, cause):
    (book,), (problem,) = read(rdf(resource(body)))
    assert cause in problem.cause
    assert (problem.set_aside, problem.record) == (False, book.id)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (sru("<numberOfRecords>0</numberOfRecords>"), "no hits"),
        (
            sru("<diagnostics><diagnostic><message>No record</message></diagnostic></diagnostics>"),
            "No record",
        ),
        ('<OAI-PMH><error code="noRecordsMatch"/></OAI-PMH>', "noRecordsMatch"),
    ],
)
def test_a_response_without_records_is_a_warning(read, text, cause):
    records, (problem,) = read(text)
    assert (records, problem.set_aside, cause in problem.cause) == ([], False, True)


def test_simple_dublin_core_and_its_deletion_share_an_id(read):
    (article,), problems = read(oai("oai:example.org:1", SIMPLE))
    assert not problems
    assert (article.id, article.year, article.languages) == ("oai:example.org:1", 1930, ["jpn"])
    assert links(article) == [("", "寺田, 寅彦", ""), ("上位", "", "", "")]
    assert article.links[1].target.identifiers[0].value == "0488-7484"
    assert read(oai("oai:example.org:1")) == ([Deletion(article.id, "deletion", "20250102030405")], [])


@pytest.mark.parametrize(
    "text",
    [
        rdf('<s:Concept xmlns:s="http://www.w3.org/2004/02/skos/core#"><n:transcription/></s:Concept>'),
        packed("<record><leader/></record>"),
        packed(escape("<record><leader/></record>")),
        oai("oai:example.org:1", "<record><leader/></record>"),
    ],
)
def test_other_formats_are_left_to_their_readers(text):
    assert not formats.recognizes(text.encode())
    assert not cinii.recognizes(text.encode())


def test_cinii_books_and_authors(read):
    (book, author), problems = read(CINII)
    assert not problems
    assert (book.id, book.reading, book.languages) == ("nacsis:BA00000011", "コウシュウ", ["jpn", "eng"])
    assert links(book) == [
        ("シリーズ", "nacsis:BA00000022", "乙叢書", "3"),
        ("下位", "", "草枕", ""),
        ("分類", "ndc9:918", "918", ""),
    ]
    assert book.items[0].holding.library == "甲大学"
    assert (author.id, author.type, author.reading) == ("nacsis:DA00151899", "person", "ナツメ, ソウセキ")


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.sampled_from([FULL, packed(escape(FULL)), oai("oai:a:1", SIMPLE), CINII]), st.data())
def test_mangled_input_ends_in_a_record_or_a_named_error(read, text, data):
    raw = text.encode()
    for _ in range(data.draw(st.integers(1, 3))):
        at = data.draw(st.integers(0, len(raw)))
        put = data.draw(st.sampled_from([b"", b"<", b'"', b" ; ", b" : ", b", ", b"<x/>", b"\xff", b"\0"]))
        raw = raw[:at] + put + raw[at + data.draw(st.integers(0, 20)) :]
    records, problems = read(raw)
    assert records or problems
    assert not [each for each in problems if "unexpected" in each.cause.split(":")[0]]


def test_real_records(shared_data):
    records = {}
    for folder in ("dc-ndl", "cinii"):
        found, problems = read_path(shared_data / folder)
        assert not problems
        records |= {each.id: each for each in found}
    assert ("合併前", "ndl:000000161654", "じゃらん. 東北", "") in links(records["ndl:000011225479"])
    host = ("上位", "ndl:000000001999", "日本英学史学会英学史研究", "50 p.43-68")
    assert host in links(records["ndlsearch:R000000004-I028622976"])

    def roles(id):
        return [each.designators for each in records[id].links if each.element.startswith("44")]

    assert roles("ndl:000000814611") == [["著者"], ["挿絵者"], ["訳者"]]
    assert roles("nacsis:BB05012110") == [["編者"]] * 2 + [["訳者"]] * 5
    assert len(records["nacsis:BB05012110"].items) == 143


def described(title, creator, more=""):
    return rdf(f"""<n:BibResource rdf:about="{BOOKS}R100000002-I000000001#material"><t:title>{title}</t:title>
<t:creator><foaf:Agent rdf:about="http://id.ndl.go.jp/auth/entity/00000001"><foaf:name>{creator}</foaf:name>
</foaf:Agent></t:creator>{more}</n:BibResource>""")


@pytest.mark.parametrize(
    ("title", "label", "statement", "roles"),
    [
        ("The weir / edited by Ann Roe.", "The weir", "edited by Ann Roe", ["編者"]),
        ("The weir : a tale / Ann Roe", "The weir", "Ann Roe", []),
        ("Input / output", "Input / output", "", []),
    ],
)
def test_a_statement_of_responsibility_in_the_title(read, title, label, statement, roles):
    (book,), _ = read(described(title, "Roe, Ann"))
    assert (book.label, book.responsibility, book.links[0].designators) == (label, statement, roles)


@pytest.mark.parametrize(
    ("name", "type"),
    [("カワベデジタルメディア", "corporate_body"), ("カワベ", "corporate_body"), ("かわべ", "person")],
)
def test_an_authority_with_no_comma_may_be_a_company(read, name, type):
    publisher = "<t:publisher><foaf:Agent><foaf:name>カワベ</foaf:name></foaf:Agent></t:publisher>"
    (book,), _ = read(described("橋", name, publisher))
    assert book.links[0].target.type == type
