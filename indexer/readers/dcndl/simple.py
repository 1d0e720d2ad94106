"""Simple Dublin Core (oai_dc, and SRU's dc), which is all that many repositories offer."""

from __future__ import annotations

import re

from catalog.identifiers import content_id, identifier
from catalog.model import Entity, Identifier, Link, Name, Note, Publication, Target
from indexer.readers.agent_names import agent_type
from indexer.readers.dates import years
from indexer.readers.dcndl import agents, material_types, numbers, relations, subjects, titles
from indexer.readers.dcndl.bibliographic import add_notes, languages
from indexer.readers.dcndl.properties import Properties, datatype, language_of, value_of
from indexer.readers.reading import BrokenRecord, Warn
from indexer.readers.xml import Element

_NOTES = {"dc:type": "資料種別", "dc:format": "記録形式", "dc:rights": "権利", "dc:coverage": "範囲"}
_INVERTED = re.compile(r"[^,;]+, [^,;]+(?:, [-0-9? ]+)?")
_SAID = re.compile(r"(?:urn:|info:)?(isbn|issn|doi|ncid)\b|https?://(?:dx\.)?(doi)\.org/", re.IGNORECASE)
_TYPES = {
    "article": "Article", "journalarticle": "Article", "departmentalbulletinpaper": "Article",
    "記事・論文": "Article", "book": "Book", "図書": "Book", "雑誌": "Journal", "journal": "Journal",
    "text": "Text", "thesis": "Text", "doctoralthesis": "Text", "image": "Image", "stillimage": "Image",
    "movingimage": "MovingImage", "sound": "Sound", "dataset": "Dataset", "software": "Software",
}  # fmt: skip


def map_simple(root: Element, id: str, warn: Warn) -> Entity:
    record = Properties([root])
    entity = Entity(id, "manifestation", source=record.source("Dublin Core"))
    _entitle(entity, record)
    for element in record.every("dc:identifier"):
        text = value_of(element)
        if number := _number(datatype(element), text):
            entity.identifiers.append(number)
        if numbers.is_web_address(text) and not numbers.known_id(text):
            entity.urls.append(text)
    if not id:
        known = filter(None, map(numbers.known_id, record.texts("dc:identifier")))
        own = (each for each in known if each.startswith(("ndl:", "ndlsearch:")))
        entity.id = next(own, "") or content_id("dc", entity.source.text if entity.source else "")

    words = (text.rpartition("/")[2].lower().replace(" ", "") for text in record.texts("dc:type"))
    types = [_TYPES[word] for word in words if word in _TYPES]
    entity.issuance = material_types.issuance(record, types)
    entity.responsibility = entity.responsibility or record.joined("dc:creator")
    agents.credit(entity, _agents(record.texts("dc:creator") or [entity.responsibility]))
    for link in _agents(record.texts("dc:contributor")):
        link.element = "" if link.designators else "44.2.1"
        entity.links.append(link)
    # A repository also lists the days on which it took the record in, which come later.
    dates = record.texts("dc:date") + record.texts("issued")
    date = min(dates, key=lambda text: years(text)[0] or 9999, default="")
    entity.publications = [Publication(name=name) for name in record.texts("dc:publisher")]
    if date:
        entity.publications = entity.publications or [Publication()]
        entity.publications[0].date = date
    entity.languages = languages(record.texts("dc:language"))
    entity.links += subjects.subject_links(record, warn)
    record.by_name["relation"] = record.every("dc:relation")
    entity.notes += [Note(text, "出典") for text in record.texts("dc:source")]
    if entity.issuance != "serial":
        _move_issn_to_host(entity)
    entity.links += relations.related(entity, record, warn)
    add_notes(entity, record.texts("dc:description"))
    entity.notes += [Note(text, label) for name, label in _NOTES.items() for text in record.texts(name)]
    material_types.infer_types(entity, [*types, "OnlineResource"] if entity.urls else types)
    return entity


def _entitle(entity: Entity, record: Properties) -> None:
    names: list[Name] = []
    reading = ""
    for element in record.every("dc:title"):
        if language_of(element) in ("ja-kana", "ja-hrkt") and names:
            reading = reading or value_of(element)
        elif text := value_of(element):
            names.append(Name(text, kind="variant"))
    if not names:
        raise BrokenRecord(f"the record {entity.id} has no title (dc:title)")
    titles.set_title(entity, Name(names[0].value, reading), record.texts("dc:creator"))
    titles.add_variants(entity, names[1:])


def _agents(texts: list[str]) -> list[Link]:
    """A value is one inverted name, or a statement of responsibility."""
    links = []
    for text in texts:
        stated = agents.stated_agents([text])
        if stated and _INVERTED.fullmatch(text) and not any(link.designators for link in stated):
            stated = stated[:1]
            stated[0].target.label, stated[0].target.type = text, agent_type(text)
        links += stated
    return links


def _number(type: str, text: str) -> Identifier | None:
    if found := _SAID.match(text):
        return identifier((found[1] or found[2]).lower(), text)
    if numbers.is_web_address(text):
        return numbers.number_in(text)
    if not type:
        for scheme in ("isbn", "issn", "doi"):
            number = identifier(scheme, text)
            if number and not number.invalid and (scheme != "issn" or "-" in text):
                return number
    return numbers.typed_number(type, text)


def _move_issn_to_host(entity: Entity) -> None:
    """An ISSN on what is not a serial is that of the serial it appeared in."""
    host = Target(method="structured")
    host.identifiers = [number for number in entity.identifiers if number.scheme == "issn"]
    if host.identifiers:
        entity.identifiers = [number for number in entity.identifiers if number.scheme != "issn"]
        entity.links.append(Link(host, "43.3", ["上位"]))
