"""Series, hosts, parts and other related resources (#43)."""

from __future__ import annotations

import re

from catalog import designators
from catalog.model import Entity, Link, Note, Target
from catalog.text.folding import key
from indexer.readers.dcndl import numbers
from indexer.readers.dcndl.properties import Properties, inside, label_of, name_of, named, uri_of, value_of
from indexer.readers.dcndl.titles import series_link
from indexer.readers.links import cited
from indexer.readers.reading import Warn
from indexer.readers.xml import Element

_DESIGNATORS = {
    "replaces": "継続前",
    "isReplacedBy": "継続後",
    "isPartOf": "上位",
    "hasPart": "下位",
    "hasVersion": "異版",
    "isVersionOf": "異版",
    "hasFormat": "他媒体版",
    "isFormatOf": "他媒体版",
    "source": "原資料",
    "references": "関連",
    "isReferencedBy": "関連",
    "requires": "本体",
    "isRequiredBy": "付属",
    "relation": "関連",
}
_LABELLED = re.compile(r"([^:：]{1,30}?) ?[:：] ?(.*)")


def relate(entity: Entity, record: Properties, warn: Warn) -> None:
    series = [series_link(name) for name in record.names("seriesTitle")]
    if record.text("publicationName"):  # an article's "series" is the feature of one issue
        entity.notes += [Note(text, "特集") for text in record.texts("seriesTitle")]
        series = []
    if series:
        series[0].target.responsibility = series[0].target.responsibility or record.joined("seriesCreator")
    links = related(entity, record, warn)
    by_title = {key(link.target.label): link.target for link in series}
    for link in links:
        same = by_title.get(key(link.target.label)) if link.designators in (["上位"], ["シリーズ"]) else None
        if same:
            same.id = same.id or link.target.id
            same.identifiers += link.target.identifiers
            link.designators = []
        elif link.designators == ["上位"] and entity.issuance == "monograph" and _is_parent(link.target):
            link.designators, link.target.type, link.target.method = ["シリーズ"], "work", "access_point"
    links = [link for link in links if link.designators]
    if entity.issuance == "component" or record.every("sourceIdentifier"):
        links = _with_host(entity, record, links)
    entity.links += series + links + parts(record)


def related(entity: Entity, record: Properties, warn: Warn, apart: tuple[str, ...] = ()) -> list[Link]:
    """One link a target and relationship: NDL states each once for every URI that the target has."""
    links: dict[tuple[str, str], Link] = {}
    cited_already = {entity.id} | {f"nacsis:{n.value}" for n in entity.identifiers if n.scheme == "ncid"}
    for name, usual in _DESIGNATORS.items():
        for element in () if name in apart else record.every(name):
            term, target = _relation(element, warn)
            identity = target.id or target.url or target.label or "".join(n.value for n in target.identifiers)
            vague = name == "relation" and not term
            if not identity or target.id == entity.id or (vague and identity in cited_already):
                continue
            if target.url and not target.label and (vague or name == "hasFormat"):
                entity.urls.append(target.url)
                continue
            cited_already.add(identity)
            link = links.setdefault((name, identity), Link(target, "", [usual]))
            link.target.label = link.target.label or target.label
            link.designators = [term] if term else link.designators
    return list(links.values())


def parts(record: Properties) -> list[Link]:
    """Constituent works and the table of contents, both shown and searched but never looked up by title."""
    targets = []
    for element in record.every("partInformation"):
        name, inner = named(element), inside(element)
        # Records converted from MARC have the whole of a contents note in one title.
        found = [cited(title) for title in name.value.split(" -- ")]
        if len(found) == 1:
            found[0].reading, found[0].description = name.reading, inner.joined("description")
            found[0].responsibility = (
                inner.joined("dc:creator") or inner.joined("creator") or found[0].responsibility
            )
        targets += found
    for element in record.every("tableOfContents"):
        for entry in element if len(element) else [element]:
            if name_of(entry.tag) != "transcription":
                targets += [Target(method="structured", label=each) for each in value_of(entry).split(" -- ")]
    once = {(target.label, target.responsibility): target for target in targets if target.label}
    return [Link(target, "43.3", ["下位"]) for target in once.values()]


def _is_parent(target: Target) -> bool:
    """In NACSIS-CAT, and so in CiNii, the record above a book is its series."""
    return bool(target.label) and target.id.startswith(("crid:", "nacsis:"))


def _relation(element: Element, warn: Warn) -> tuple[str, Target]:
    """The label is `designator : title`, or either alone."""
    uri, text, term = uri_of(element), label_of(element) or value_of(element), ""
    if not uri and text.startswith(("http", "urn:")) and numbers.is_uri(text):
        uri, text = text, ""
    labelled = _LABELLED.fullmatch(text)
    word, title = labelled.groups() if labelled else (text, "")
    if word and (found := designators.find(word)) and found.element.startswith("43"):
        term, text = found.term, title
    target = cited(text)
    target.id = numbers.known_id(uri)
    if number := numbers.number_in(uri):
        target.identifiers.append(number)
    elif uri and not target.id:
        if numbers.is_web_address(uri):
            target.url = uri
        elif numbers.is_uri(uri):
            target.label = target.label or uri
        else:
            warn(f"{uri!r} is not a valid URI; the related resource is known by its title alone")
    return term, target


def _with_host(entity: Entity, record: Properties, links: list[Link]) -> list[Link]:
    """An article or issue names its one host by title, by record and by ISSN, each in a property apart."""
    host = cited(record.text("publicationName"))
    naming = (["上位"], ["原資料"]) if record.every("sourceIdentifier") else (["上位"],)
    stated = numbers.identifiers(record, "sourceIdentifier")
    rest = []
    for link in links:
        target = link.target
        if link.designators not in naming or (host.id and target.id not in ("", host.id)):
            rest.append(link)
            continue
        host.id, host.url = host.id or target.id, host.url or target.url
        host.label = host.label or target.label
        stated += target.identifiers
    # Left on the article, its host's numbers would make it the serial itself.
    own = [n for n in entity.identifiers if not n.scheme.startswith("issn") and n not in stated]
    stated += [n for n in entity.identifiers if n not in own]
    entity.identifiers = own
    if record.every("sourceIdentifier"):  # an issue bears its serial's title
        host.label = host.label or entity.label
    host.identifiers = list({(n.scheme, n.value): n for n in stated}.values())
    if host.label or host.id or host.identifiers or host.url:
        rest.insert(0, Link(host, "43.3", ["上位"], _place_in_host(record)))
    return rest


def _place_in_host(record: Properties) -> str:
    """`54(24) (通号 791) p.43-68`."""
    volume, number, issue, pages = map(record.text, ("publicationVolume", "number", "issue", "pageRange"))
    first = f"{volume}({number})" if volume and number else volume or number
    whole = f"(通号 {issue})" if issue and first else issue
    return " ".join(filter(None, (first, whole, f"p.{pages}" if pages[:1].isdigit() else pages)))
