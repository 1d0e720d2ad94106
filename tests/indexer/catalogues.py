"""Short ways to write records, and a catalogue to load them into."""

from contextlib import closing
from itertools import count
from pathlib import Path

import msgspec

from catalog.carried import present
from catalog.engines import open_engine
from catalog.engines.interface import Request
from catalog.model import Entity, Link, Name, Publication, Target
from catalog.query import Everything, term
from indexer import loading
from portal.catalogue import Catalogue as PortalCatalogue


def agent(label, id="", type="person", **fields):
    return Target(id=id, type=type, label=label, **fields)


def by(label, id="", role="著者", **fields):
    return Link(agent(label, id, **fields), designators=[role] if role else [])


def cites(designator, label="", id="", **fields):
    return Link(Target(id=id, method="structured", label=label, **fields), designators=[designator])


def in_series(label, numbering="", **fields):
    return Link(Target(type="work", label=label, **fields), "43.1", ["シリーズ"], numbering)


def embodies(label, id="", creator=None):
    return Link(Target(id=id, type="work", label=label, creator=creator), "42.4")


def book(id, label, *links, subtitle="", original="", publisher="", **fields):
    return Entity(
        id=id,
        type="manifestation",
        label=label,
        links=list(links),
        subtitle=Name(subtitle) if subtitle else None,
        variants=[Name(original, kind="original")] if original else [],
        publications=[Publication(name=publisher)] if publisher else [],
        **fields,
    )


def serial(id, label, *links, **fields):
    return book(id, label, *links, issuance="serial", **fields)


def person(id, label, *links, variants=(), type="person", **fields):
    return Entity(id=id, type=type, label=label, links=list(links), variants=[*map(Name, variants)], **fields)


class Catalogue:
    def __init__(self, settings):
        self.settings = settings
        self._files = count()

    def file(self, *records):
        path = Path(self.settings.data) / f"input-{next(self._files)}.jsonl"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(msgspec.json.Encoder().encode_lines(records))
        return path

    def load(self, *records):
        problems = []
        report = loading.load(self.settings, [self.file(*records)], on_problem=problems.append)
        assert not problems
        return report

    def delete(self, *ids):
        return loading.delete(self.settings, ids).ids

    def find(self, query):
        with closing(open_engine(self.settings)) as engine:
            hits = PortalCatalogue(engine, for_staff=True).search(Request(query, "filing", 10_000)).hits
        for copy in (each for hit in hits for each in (hit.document.entity, *hit.document.items)):
            if copy.holding:
                copy.holding.as_of = ""  # so that catalogues loaded at different times can be compared
        return [hit.document for hit in hits]

    def ids(self, query):
        return {document.id for document in self.find(query)}

    def documents(self):
        return {document.id: document for document in self.find(Everything()) if not document.see}

    def get(self, entity_id):
        """The entity that an ID leads to, or None."""
        found = self.find(term("ids", entity_id))
        assert len(found) <= 1
        return present(found[0], entity_id) if found else None

    def links(self, entity_id, element):
        return [link for link in self.get(entity_id).links if link.element.startswith(element)]

    def targets(self, entity_id, element):
        return [link.target.id for link in self.links(entity_id, element)]

    def groups(self, element="42.4"):
        """The manifestations' IDs, a sorted list for each work (or, with 42.6, each expression)."""
        members = {}
        for document in self.find(term("type", "manifestation")):
            for link in document.links:
                if link.element == element:
                    members.setdefault(link.target.id, []).append(document.id)
        return sorted(map(sorted, members.values()))
