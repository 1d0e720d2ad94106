import random
from pathlib import Path

import pytest
from pyoxigraph import RdfFormat, parse, serialize

from catalog.model import Entity, Identifier, Name, Note, Target
from indexer.linking.corrections import Corrections
from indexer.linking.extraction import extract
from indexer.linking.facts import decode_facts
from indexer.linking.headings import Form, stub
from indexer.linking.namesakes import identify
from indexer.readers.files import read
from indexer.readers.reading import Problem
from indexer.readers.skos.formats import RDF_XML, TURTLE

SKOS = "http://www.w3.org/2004/02/skos/core#"
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
PREFIXES = (
    f"@prefix skos: <{SKOS}> . @prefix xl: <http://www.w3.org/2008/05/skos-xl#> . "
    "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix dct: <http://purl.org/dc/terms/> . "
    "@prefix ndl: <http://ndl.go.jp/dcndl/terms/> . @prefix foaf: <http://xmlns.com/foaf/0.1/> . "
    "@prefix rda: <http://RDVocab.info/ElementsGr2/> . @prefix na: <http://id.ndl.go.jp/auth/ndlna/> . "
    "@prefix sh: <http://id.ndl.go.jp/auth/ndlsh/> . @prefix in: <http://id.ndl.go.jp/auth#> . "
    "@prefix ndc9: <http://jla.or.jp/data/ndc9#> .\n"
)
AUTHORITIES = (
    PREFIXES
    + '''na:00000001 a skos:Concept ; skos:inScheme in:personalNames ;
  xl:prefLabel [ xl:literalForm "江戸川, 乱歩" ; ndl:transcription "エドガワ, ランポ"@ja-Kana ] ;
  xl:altLabel _:real ; ndl:realName na:00000002 ; ndl:anotherName na:00000009 ;
  foaf:primaryTopic <http://id.ndl.go.jp/auth/entity/00000001> ;
  skos:exactMatch <http://id.loc.gov/authorities/names/n00000001>, <http://viaf.org/viaf/123>,
    <http://viaf.org/viaf/sourceID/NDL%7C00000001> ;
  skos:editorialNote "内部のメモ" . # a comment.
na:00000002 rdfs:label "平井, 太郎" .
na:00000003 skos:inScheme in:corporateNames ; rdfs:label "甲社" ;
  ndl:previousName na:00000010 ; ndl:laterName na:00000011 ; skos:historyNote """乙社と合併.
丙社となる""" .
na:00000004 skos:inScheme in:uniformTitles ; rdfs:label "陰獣" ;
  dct:creator <http://id.ndl.go.jp/auth/entity/00000001> .
na:00000005 skos:inScheme in:familyNames ; rdfs:label "徳川 (家)" .
na:00000006 skos:inScheme in:geographicNames ; rdfs:label "京都市" .
sh:00000007 a skos:Concept ; rdfs:label "推理小説" ; skos:broader sh:00000012 ;
  skos:relatedMatch <http://id.ndl.go.jp/class/ndc9/901.3> .
<http://id.ndl.go.jp/auth/ndlgft/00000008> skos:inScheme in:genres ; rdfs:label "漫画" .
_:real xl:literalForm "平井, 太郎" ; dct:description "本名" .
<http://id.ndl.go.jp/auth/entity/00000001> a foaf:Person ; rda:dateOfBirth "1894" .
'''
)


def load(folder: Path, content: str | bytes) -> tuple[dict[str, Entity], list[Problem]]:
    path = folder / "terms"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    found = list(read([path]))
    return {e.id: e for e in found if isinstance(e, Entity)}, [p for p in found if isinstance(p, Problem)]


def written(syntax: RdfFormat) -> bytes:
    return serialize(parse(AUTHORITIES, RdfFormat.TURTLE), format=syntax) or b""


def links(entity: Entity) -> list[tuple[str, ...]]:
    return [(link.element, *link.designators, link.target.id, link.target.label) for link in entity.links]


def rdf(body: str, doctype: str = "", attributes: str = "") -> str:
    return f'{doctype}<rdf:RDF xmlns:rdf="{RDF}" xmlns:skos="{SKOS}" {attributes}>\n{body}</rdf:RDF>'


def concept(name: str, inside: str = "") -> str:
    label = f"<skos:prefLabel>{name}</skos:prefLabel>"
    return f'<skos:Concept rdf:about="http://example.org/{name}">{label}{inside}</skos:Concept>\n'


def labels(records: dict[str, Entity]) -> list[str]:
    return sorted(entity.label for entity in records.values())


@pytest.mark.parametrize("syntax", [None, RdfFormat.N_TRIPLES, RdfFormat.RDF_XML])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp932", "euc_jp", "iso2022_jp", "utf-16"])
def test_authorities_in_every_syntax_and_encoding(tmp_path, syntax, encoding):
    text = written(syntax).decode() if syntax else AUTHORITIES
    records, problems = load(tmp_path, text.replace("\n", "\r\n").encode(encoding))
    assert problems == []
    person, body, work, *_, topic, _ = ordered = [records[id] for id in sorted(records)]
    assert [(entity.type, entity.scheme) for entity in ordered] == [
        *[(kind, "") for kind in ("person", "corporate_body", "work", "family")],
        *[("subject", scheme) for scheme in ("ndlsh", "ndlsh", "ndlgft")],
    ]
    assert (person.label, person.reading, person.born) == ("江戸川, 乱歩", "エドガワ, ランポ", "1894")
    assert person.variants == [Name("平井, 太郎", kind="本名")]
    assert person.identifiers[1:] == [Identifier("lc", "n00000001"), Identifier("viaf", "123")]
    assert person.notes[0].staff
    assert "内部" not in person.source.text
    assert links(person) == [
        ("46.1", "別名", "ndla:00000009", ""),
        ("46.1", "本名", "ndla:00000002", "平井, 太郎"),
    ]
    assert links(body) == [("46.3", "旧称", "ndla:00000010", ""), ("46.3", "新称", "ndla:00000011", "")]
    assert body.notes == [Note("乙社と合併.\n丙社となる", "沿革")]
    assert links(work) == [("44.1.1", "ndla:00000001", "江戸川, 乱歩")]
    assert links(topic) == [("47", "上位語", "ndla:00000012", ""), ("47", "関連語", "ndc9:901.3", "901.3")]


def test_an_exact_match_meets_an_lc_heading(tmp_path):
    person = load(tmp_path, AUTHORITIES)[0]["ndla:00000001"]
    heading = stub("lc:n00000001", [Form(Target(type="person", label="Edogawa, Ranpo"))])
    facts = [decode_facts(extract(entity).facts) for entity in (person, heading)]
    assert identify(facts, Corrections([]), {}, {})["lc:n00000001"].id == "ndla:00000001"


def test_a_nested_target_is_a_heading(tmp_path):
    records, _ = load(tmp_path, rdf(concept("cats", f"<skos:broader>{concept('animals')}</skos:broader>")))
    (cats,) = records.values()
    assert cats.links[0].target.label == "animals"
    assert cats.links[0].target.id in load(tmp_path, rdf(concept("animals")))[0]


def test_entities_base_and_language_are_inherited(tmp_path):
    body = (
        '<rdf:Description rdf:about="913"><rdf:type rdf:resource="&s;Concept"/>'
        '<skos:prefLabel>Fiction</skos:prefLabel><skos:prefLabel xml:lang="ja">小説</skos:prefLabel>'
        "</rdf:Description>"
    )
    root = 'xml:lang="en" xml:base="http://id.ndl.go.jp/class/ndc9/"'
    records, problems = load(tmp_path, rdf(body, f'<!DOCTYPE rdf:RDF [<!ENTITY s "{SKOS}">]>', root))
    assert (records["ndc9:913"].label, records["ndc9:913"].variants, problems) == (
        "小説",
        [Name("Fiction")],
        [],
    )


def test_no_entity_is_fetched_or_multiplied(tmp_path):
    (tmp_path / "other").write_text("outside")
    doctype = (
        f'<!DOCTYPE rdf:RDF [<!ENTITY x SYSTEM "{(tmp_path / "other").as_uri()}">'
        '<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]>'
    )
    records, problems = load(tmp_path, rdf(concept("&x;") + concept("&b;") + concept("c"), doctype))
    assert labels(records) == ["c"]
    assert [(p.position, p.set_aside) for p in problems] == [("line 2", True), ("line 3", True)]


def test_xml_faults_lose_little(tmp_path):
    not_rdf = '\n<skos:note rdf:resource="urn:a" rdf:nodeID="b"/><skos:note>kept</skos:note>'
    records, problems = load(tmp_path, rdf(concept("a", "\n<skos:note>") + concept("b", not_rdf)))
    assert [(e.label, e.notes) for e in records.values()] == [("b", [Note("kept")])]
    assert [p.position for p in problems] == ["line 3", "line 5"]


@pytest.mark.parametrize("fault", ['skos:note "open ;', "unknown:note 1 ;", "skos:note ? ;"])
def test_a_turtle_fault_loses_its_line(tmp_path, fault):
    text = f'ndc9:1 skos:prefLabel "a" ;\n {fault}\n skos:broader ndc9:0 .\nndc9:2 skos:prefLabel "b" .\n'
    records, (problem,) = load(tmp_path, PREFIXES + text)
    assert labels(records) == ["a", "b"]
    assert links(records["ndc9:1"]) == [("47", "上位語", "ndc9:0", "0")]
    assert (problem.position, problem.set_aside) == ("line 3", True)


@pytest.mark.parametrize("ending", ["", '; skos:note """open'])
def test_a_statement_that_never_ends_spares_the_next(tmp_path, ending):
    text = f'ndc9:1 skos:prefLabel "a" {ending}\nndc9:2 skos:prefLabel "b" .\n'
    records, (problem,) = load(tmp_path, PREFIXES + text)
    assert (labels(records), problem.position) == (["a", "b"], "line 2")


def test_an_invalid_uri_and_a_missing_label_only_warn(tmp_path):
    text = 'ndc9:1 a skos:Concept .\n<http://example.org/a b%> skos:prefLabel "b" .'
    records, problems = load(tmp_path, PREFIXES + text)
    assert labels(records) == ["1", "b"]
    assert [(p.position, p.set_aside) for p in problems] == [("line 2", False), ("line 3", False)]
    assert "has no label" in problems[0].cause
    assert "not a valid URI" in problems[1].cause


@pytest.mark.parametrize(
    "element",
    ['<BibResource xmlns="http://ndl.go.jp/dcndl/terms/"/>', '<ncid xmlns="http://ci.nii.ac.jp/ns/1.0/"/>'],
)
def test_bibliographic_rdf_is_not_claimed(element):
    head = rdf(element + concept("a")).encode()
    assert not RDF_XML.recognizes(head)
    assert not TURTLE.recognizes(head)


@pytest.mark.parametrize("syntax", [None, RdfFormat.N_TRIPLES, RdfFormat.RDF_XML])
def test_mangled_input_ends_in_records_or_named_errors(tmp_path, syntax):
    whole = written(syntax) if syntax else AUTHORITIES.encode()
    chance = random.Random(4)
    marks = [b"", b'"', b'"""', b"<", b">", b".", b"\n", b"[", b"&", b"\xff", b"\0", b"\\", b"#", b"%", b" "]
    for _ in range(60):
        data = bytearray(whole)
        for _ in range(chance.randint(1, 4)):
            at = chance.randrange(len(data))
            data[at : at + chance.choice([0, 1, 20])] = chance.choice(marks)
        records, problems = load(tmp_path, bytes(data))
        assert records or problems
        assert not [p for p in problems if p.cause.startswith("unexpected")]


def test_the_real_files(shared_data):
    found = list(read([shared_data / "ndc", shared_data / "ndl-authorities"]))
    records = {each.id: each for each in found if isinstance(each, Entity)}
    assert [each.set_aside for each in found if isinstance(each, Problem)] == [False]
    assert len(records) == 12_387 + 1
    assert [records[f"ndc9:{n}"].notation for n in ("9", "91", "910", "910_990")] == [
        "9",
        "91",
        "910",
        "910/990",
    ]
    novels = records["ndc9:913.6"]
    assert novels.label == "日本文学--小説．物語--近代：明治以後"
    assert Name("時代小説", "ジダイ ショウセツ", kind="索引語") in novels.variants
    assert ("47", "上位語", "ndc9:913", "913") in links(novels)
    soseki = records["ndla:00054222"]
    assert (soseki.born, soseki.died, soseki.sources[0]) == ("1867", "1916", "坊ちゃん")
    assert soseki.variants[0] == Name("夏目, 金之助", "ナツメ, キンノスケ", "Natsume, Kinnosuke", "本名")


def test_wrapped_labels_and_no_break_spaces(tmp_path):
    records, _ = load(tmp_path, PREFIXES + 'ndc9:1 skos:prefLabel """a\u00a0b\n  c""" .')
    assert labels(records) == ["a b c"]
