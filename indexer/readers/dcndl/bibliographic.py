"""One DC-NDL record: a dcndl:BibResource and its items."""

from __future__ import annotations

import re

from catalog import codes
from catalog.identifiers import content_id, identifier
from catalog.model import OPEN_ENDED, Entity, Link, Name, Note, Publication, Target
from indexer.readers.dates import years
from indexer.readers.dcndl import agents, material_types, numbers, relations, subjects, titles
from indexer.readers.dcndl.items import item_of
from indexer.readers.dcndl.properties import Properties, inside, named, uri_of
from indexer.readers.notes import read_note
from indexer.readers.reading import BrokenRecord, Warn

_NOTES = {
    "price": "入手条件・定価",
    "publicationStatus": "刊行状態",
    "editionCreator": "版の責任表示",
    "alternativeVolume": "別の巻次",
    "digitizedPublisher": "デジタル化出版者",
    "dateDigitized": "デジタル化日",
    "format": "記録形式",
    "spatial": "空間的範囲",
    "temporal": "時間的範囲",
    "rights": "権利",
    "rightsHolder": "権利者",
    "accessRights": "アクセス制限",
}
_ACCESS_CODE = re.compile(r"S\d\dP\d\dU\d\d")
_LABELLED_NOTE = re.compile(r"(縮尺|ISBN) ?[:：] ?(.+)")
_SIZE = re.compile(r"[0-9０-９].{0,20}(?:cm|ｃｍ)\.?")
_LANGUAGE_RUN = re.compile(r"(?:[a-z]{3}){2,}")


def map_resource(record: Properties, uri: str, items: list[Properties], id: str, warn: Warn) -> Entity:
    """`id` is the one that an OAI-PMH header gives, if there is one."""
    title = next(iter(record.names("dc:title") or record.names("title")), None)
    if title is None:
        raise BrokenRecord(f"the record {uri or id} has no title (dc:title or dcterms:title)")
    types = material_types.material_types(record)
    entity = Entity(id, "manifestation", issuance=material_types.issuance(record, types))
    entity.identifiers = numbers.identifiers(record, "identifier")
    entity.source = record.source("DC-NDL")
    entity.id = id or _record_id(entity, uri, warn)
    if entity.id.startswith("ndl:") and all(each.scheme != "ndl_bib" for each in entity.identifiers):
        entity.identifiers += filter(None, [identifier("ndl_bib", entity.id[4:])])
    titles.set_title(entity, title, (named(each).value for each in record.every("creator")))
    _describe(entity, record)
    _publish(entity, record)

    named_agents = agents.agent_links(record, "creator", warn) or agents.stated_agents(
        record.texts("dc:creator") or [entity.responsibility]
    )
    of_parts = " ; ".join(inside(part).joined("dc:creator") for part in record.every("partInformation"))
    agents.credit(entity, named_agents, record.joined("seriesCreator"), of_parts)
    for link in agents.agent_links(record, "contributor", warn):
        link.element = "" if link.designators else "44.2.1"
        entity.links.append(link)
    _embody(entity, record, warn)
    relations.relate(entity, record, warn)
    entity.links += subjects.subject_links(record, warn)
    add_notes(entity, record.texts("description"))
    for name, label in _NOTES.items():
        entity.notes += [Note(text, label) for text in record.texts(name) if not _ACCESS_CODE.fullmatch(text)]
    material_types.infer_types(entity, types)
    entity.urls = list(dict.fromkeys(entity.urls + _addresses(entity, record)))
    entity.items = [item_of(item, f"{entity.id}:item:{n}") for n, item in enumerate(items, 1)]
    return entity


def add_notes(entity: Entity, texts: list[str]) -> None:
    """Comes after the coded links, since a note may only repeat one."""
    linked = {(link.target.label, *link.designators) for link in entity.links}
    for text in texts:
        if found := _LABELLED_NOTE.fullmatch(text):
            if found[1] == "縮尺" and not entity.scale:
                entity.scale = found[2]
                continue
            number = identifier("isbn", found[2]) if found[1] == "ISBN" else None
            if number and not number.invalid and all(n.value != number.value for n in entity.identifiers):
                entity.identifiers.append(number)
                continue
        reading = read_note(text, entity.issuance)
        if reading.note:
            entity.notes.append(reading.note)
        entity.links += [
            link for link in reading.links if (link.target.label, *link.designators) not in linked
        ]
        if reading.variants:
            titles.add_variants(entity, reading.variants)
        reading.add_types_to(entity)


def languages(texts: list[str]) -> list[str]:
    """MARC codes, from tags, names and codes that are run together (jpneng)."""
    found = []
    for text in texts:
        if code := codes.code_for("language", text):
            found.append(code)
        else:
            found += re.findall("...", text) if _LANGUAGE_RUN.fullmatch(text) else [text]
    return [code for code in dict.fromkeys(found) if code != "und"]


def _record_id(entity: Entity, uri: str, warn: Warn) -> str:
    if id := numbers.known_id(uri):
        return id
    if numbers.is_uri(uri):
        return content_id("dcndl", uri.removesuffix("#material").partition(":")[2])
    warn(f"the record's rdf:about, {uri!r}, is not a valid URI; its ID is made from its content")
    return content_id("dcndl", entity.source.text if entity.source else "")


def _describe(entity: Entity, record: Properties) -> None:
    entity.responsibility = entity.responsibility or record.joined("dc:creator")
    entity.volume = record.joined("volume", ". ")
    entity.part, *further = record.names("volumeTitle") or (None,)
    variants = [Name(each.value, each.reading, kind="variant") for each in further if each]
    for name in ("dc:title", "alternative", "alternativeVolumeTitle"):
        variants += record.names(name, "variant")[name == "dc:title" :]
    titles.add_variants(entity, variants)
    entity.edition = record.joined("edition", ", ")
    entity.numbering = record.joined("volumeRange")
    entity.frequency = record.joined("publicationPeriodicity")
    entity.extent, _, entity.size = record.joined("extent", " + ").partition(" ; ")
    if not entity.size and _SIZE.fullmatch(entity.extent) and " " not in entity.extent:
        entity.extent, entity.size = "", entity.extent
    entity.languages = languages(record.texts("language"))
    entity.original_languages = languages(record.texts("originalLanguage"))
    entity.audience = record.joined("audience")
    entity.summary = record.joined("abstract", "\n")
    degree = map(record.text, ("degreeName", "degreeGrantor", "dateGranted", "dissertationNumber"))
    entity.thesis = ", ".join(filter(None, degree))


def _publish(entity: Entity, record: Properties) -> None:
    stated: dict[tuple[str, str], Publication] = {}
    for element in record.every("publisher"):
        name, inner = named(element), inside(element)
        publication = Publication(inner.joined("location"), name.value, reading=name.reading)
        function = inner.text("description")
        if re.search("発売|頒布|販売", function):
            publication.kind = "distribution"
        elif re.search("印刷|製作", function):
            publication.kind = "manufacture"
        if publication.name or publication.place:
            stated.setdefault((publication.name, publication.kind), publication)
    entity.publications = sorted(stated.values(), key=lambda each: each.kind != "publication")
    date, issued = record.text("date"), record.text("issued")
    if date or issued:
        entity.publications = entity.publications or [Publication()]
        entity.publications[0].date = date or issued
    entity.year, entity.year_end = years(date)
    # An article's date may begin with its volume; the coded year is sure.
    if issued and (entity.year is None or entity.issuance == "component"):
        entity.year, entity.year_end = years(issued)[0], entity.year_end if entity.year is None else None
    if entity.year_end == OPEN_ENDED and record.text("publicationStatus") == "刊行終了":
        entity.year_end = None


def _embody(entity: Entity, record: Properties, warn: Warn) -> None:
    """A uniform title with an authority URI names the embodied work (#42.4). Without one it is a title."""
    for element in record.every("uniformTitle"):
        name, id = named(element, "uniform"), agents.authority_id(element, warn)
        if name.value:
            titles.add_variants(entity, [name])
        if id:
            entity.links.append(Link(Target(id, "work", label=name.value, reading=name.reading), "42.4"))


def _addresses(entity: Entity, record: Properties) -> list[str]:
    """Where the resource itself is, as against other names for its record."""
    found = [uri_of(element) for name in ("seeAlso", "sameAs") for element in record.every(name)]
    found += [number.value for number in entity.identifiers if number.scheme == "uri"]
    return [
        uri
        for uri in found
        if numbers.is_web_address(uri) and not numbers.known_id(uri) and not numbers.number_in(uri)
    ]
