"""CiNii Books RDF: NACSIS-CAT's records and authors as CiNii publishes them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import IO

from catalog.designators import role_terms
from catalog.identifiers import identifier
from catalog.model import Entity, EntityType, Holding, Link, Name, Publication, Record, Target
from indexer.readers import xml
from indexer.readers.agent_names import agent_type
from indexer.readers.dcndl import agents, cutting, material_types, numbers, relations, subjects, titles
from indexer.readers.dcndl.bibliographic import add_notes, languages
from indexer.readers.dcndl.properties import (
    RDF,
    Properties,
    about,
    inside,
    label_of,
    language_of,
    name_of,
    uri_of,
    value_of,
)
from indexer.readers.encodings import head_text
from indexer.readers.links import cited
from indexer.readers.reading import BrokenRecord, Format, Piece, Warn

_FOAF, _BIBO = "{http://xmlns.com/foaf/0.1/}", "{http://purl.org/ontology/bibo/}"
_TAGS = (RDF + "Description", _FOAF + "Person", _FOAF + "Organization", _BIBO + "Book", _BIBO + "Journal")
_FIRST_SUBJECT = re.compile(r""":about\s*=\s*["']\s*([^"']*)""")
_CINII = re.compile(r"https?://ci\.nii\.ac\.jp/(?:ncid|author)/")
_DISTRIBUTOR = re.compile(r"(.+?) ?[(\[（](?:発売|頒布|distributor)[^()]{0,4}[)\]）]")
_DATES = re.compile(r"[(, ]([0-9]{3,4})?-([0-9]{3,4})?\)?$")


def recognizes(head: bytes) -> bool:
    names = xml.root_names(head)
    if RDF + "RDF" not in names or "channel" in names:
        return False
    first = _FIRST_SUBJECT.search(head_text(head))
    return "{http://ci.nii.ac.jp/ns/1.0/}ncid" in names or bool(first and _CINII.match(first[1]))


def cut(stream: IO[bytes], name: str, warn: Warn) -> Iterator[Piece]:
    """A record's description, authors and libraries come as three elements with one URI."""
    return cutting.runs(
        xml.elements(stream, _TAGS, warn, nested=True), lambda raw: cutting.subject_uri(raw) or None
    )


def map_piece(raw: bytes, warn: Warn) -> list[Record]:
    nodes = list(xml.parse(raw))
    record, uri = Properties(nodes), about(nodes[0]) if nodes else ""
    id = numbers.known_id(uri) or numbers.known_id(record.text("ncid"))
    if not id.startswith("nacsis:"):
        raise BrokenRecord(f"the record has no NCID: its rdf:about is {uri!r}")
    if not numbers.known_id(uri):
        warn(f"{uri!r} is not a valid CiNii URI; the ID is taken from cinii:ncid")
    types = [uri_of(each).rpartition("/")[2] for each in record.every("type")] + [name_of(nodes[0].tag)]
    entity = _author(record, id, types) if "/author/" in uri else _book(record, id, types, warn)
    entity.source = record.source("CiNii Books")
    return [entity]


def _book(record: Properties, id: str, types: list[str], warn: Warn) -> Entity:
    title, *others = _names(record.every("dc:title")) or [Name("")]
    if not title.value:
        raise BrokenRecord(f"the record {id} has no title (dc:title)")
    serial = "Journal" in types or id.startswith(("nacsis:AN", "nacsis:AA", "nacsis:AB"))
    entity = Entity(id, "manifestation", issuance="serial" if serial else "monograph")
    titles.set_title(entity, title)
    titles.add_variants(entity, others + _names(record.every("alternative")))
    stated = [identifier("ncid", id.partition(":")[2])]
    stated += [identifier(name, text) for name in ("isbn", "issn", "lccn") for text in record.texts(name)]
    entity.identifiers = [number for number in stated if number]
    entity.responsibility = record.joined("dc:creator") or entity.responsibility
    entity.edition = record.joined("edition", ", ")
    entity.extent, entity.size = record.joined("extent"), record.joined("size")
    if entity.size == "cm":  # the cataloguer's blank
        entity.size = ""
    entity.languages = languages(record.texts("dc:language"))
    entity.publications = [_publication(text) for text in record.texts("dc:publisher")]
    if date := record.text("publicationDate") or record.text("dc:date"):
        entity.publications = entity.publications or [Publication()]
        entity.publications[0].date = date

    makers = [Link(target) for each in record.every("maker") if (target := _maker(each, warn))]
    agents.credit(entity, makers, further=_credited_in(record.texts("note")))
    for element in record.every("isPartOf"):
        entity.links += _series(element, warn)

    _volumes_and_contents(entity, record.every("hasPart"))
    entity.links += relations.related(entity, record, warn, ("isPartOf", "hasPart")) + relations.parts(record)
    _classify(entity, record, warn)
    add_notes(entity, record.texts("note") + record.texts("dc:description"))
    online = bool(entity.urls) and not entity.extent and not record.every("owner")
    material_types.infer_types(entity, ["Book", "OnlineResource"] if online else ["Book"])
    for element in record.every("owner"):
        owner = inside(element)
        urls = [uri for uri in map(uri_of, owner.every("seeAlso")) if numbers.is_web_address(uri)]
        if library := owner.text("name"):
            item_id = f"{id}:item:{len(entity.items) + 1}"
            entity.items.append(Entity(item_id, "item", holding=Holding(library), urls=urls))
    return entity


def _author(record: Properties, id: str, types: list[str]) -> Entity:
    name, *others = _names(record.every("name")) or [Name("")]
    if not name.value:
        raise BrokenRecord(f"the author {id} has no name (foaf:name)")
    entity = Entity(id, _agent_type(types, name.value), name.value, name.reading)
    entity.variants = [
        Name(each.value, each.reading) for each in others + _names(record.every("alternative"))
    ]
    entity.identifiers += filter(None, [identifier("ncid", id.partition(":")[2])])
    if dates := _DATES.search(name.value):
        entity.born, entity.died = dates[1] or "", dates[2] or ""
    for element in record.every("seeAlso") + record.every("sameAs"):
        scheme, _, value = numbers.known_id(uri_of(element)).partition(":")
        if scheme in ("ndla", "viaf", "isni", "wikidata") and (number := identifier(scheme, value)):
            entity.identifiers.append(number)
    return entity


def _names(elements: list[xml.Element]) -> list[Name]:
    """A value in ja-hrkt is the reading of the one before it."""
    names: list[Name] = []
    for element in elements:
        text = value_of(element)
        if language_of(element) == "ja-hrkt" and names and not names[-1].reading:
            names[-1].reading = text
        elif text:
            names.append(Name(text, kind="variant"))
    return names


def _agent_type(types: list[str], label: str) -> EntityType:
    """CiNii calls every author without an authority record a person."""
    return "corporate_body" if "Organization" in types else agent_type(label)


def _maker(element: xml.Element, warn: Warn) -> Target | None:
    name = next(iter(_names(inside(element).every("name"))), Name(""))
    id = agents.authority_id(element, warn)
    type = _agent_type([name_of(node.tag) for node in element], name.value)
    return Target(id, type, label=name.value, reading=name.reading) if id or name.value else None


def _credited_in(notes: list[str]) -> str:
    """`その他の訳者: A, B` as the statement `A, B 訳者`."""
    labelled = (note.removeprefix("その他の").partition(": ") for note in notes)
    return " ; ".join(f"{names} {role}" for role, _, names in labelled if names and role_terms(role))


def _publication(text: str) -> Publication:
    distributor = _DISTRIBUTOR.fullmatch(text)
    place, _, name = (distributor[1] if distributor else text).rpartition(" : ")
    return Publication(place, name, kind="distribution" if distributor else "publication")


def _series(element: xml.Element, warn: Warn) -> list[Link]:
    """`parent, number . middle level||reading ; number`. The NCID is the parent's, at the top."""
    id = agents.authority_id(element, warn)
    top, *middle = label_of(element).split(" . ", 8)
    title, comma, numbering = top.rpartition(",")
    if not comma or (numbering and not numbering.startswith(" ")):
        title, numbering = top, ""
    if not (id or title):
        return []
    link = titles.series_link(Name(title))
    link.target.id, link.numbering = id, numbering.strip()
    for level in middle:
        names, _, numbering = level.partition(" ; ")
        title, _, reading = names.partition("||")
        if title.strip():
            target = Target(type="work", label=title.strip(), reading=reading.strip(), parent=link.target)
            target.numbering = link.numbering
            link = Link(target, "43.1", ["シリーズ"], numbering.strip())
    return [link]


def _volumes_and_contents(entity: Entity, parts: list[xml.Element]) -> None:
    """dcterms:hasPart is a volume with its ISBN, or else a work among the contents."""
    volumes = []
    for element in parts:
        text = label_of(element) or value_of(element)
        if number := numbers.number_in(uri_of(element)):
            number.qualifier = text.strip(": ")
            entity.identifiers.append(number)
            volumes.append(text)
        elif text:
            statement, _, reading = text.partition("||")
            target = cited(statement)
            target.id, target.reading = numbers.known_id(uri_of(element)), reading.strip()
            entity.links.append(Link(target, "43.3", ["下位"]))
    # A binding or a set is written after a colon; a volume is not.
    if len({text for text in volumes if text and not text.startswith(":")}) > 1:
        entity.issuance = entity.issuance if entity.issuance == "serial" else "multipart"


def _classify(entity: Entity, record: Properties, warn: Warn) -> None:
    for label in dict.fromkeys(filter(None, map(label_of, record.every("topic")))):
        # CiNii does not say which vocabulary a heading is from.
        target = Target(type="subject", label=label.replace(" -- ", "--"), scheme="local")
        entity.links.append(Link(target, "45", ["主題"]))
    for text in record.texts("dc:subject"):
        scheme, _, notation = text.partition(":")
        if link := subjects.known_class(scheme, notation):
            entity.links.append(link)
        elif notation.strip():
            add_notes(entity, [text])
        else:
            warn(f"the class {text!r} lacks its scheme or its number")


CINII: Format[bytes] = Format("CiNii Books RDF", recognizes, cut, map_piece)
