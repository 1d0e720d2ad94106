"""Making and withdrawing corrections: merge, never merge, link to."""

from contextlib import closing

from catalog.documents import Document
from catalog.engines import open_engine
from catalog.engines.interface import Request
from catalog.identifiers import content_id
from catalog.model import AGENT_TYPES, CORRECTION_SCHEME, Action, Correction
from catalog.query import term
from catalog.settings import Settings
from indexer.indexing import catch_up
from indexer.linking.access_points import match_key
from indexer.linking.corrections import redirections
from indexer.linking.facts import Facts
from indexer.linking.results import decode_work
from indexer.linking.tables import Tables
from indexer.loading import changing
from indexer.progress import Progress, quiet
from indexer.store import records
from indexer.store.database import require_store


class CorrectionError(Exception):
    """A correction names something that is not there, or that it cannot apply to."""


def correct(
    settings: Settings,
    action: Action,
    first: str,
    second: str,
    label: str = "",
    note: str = "",
    progress: Progress = quiet,
) -> Correction:
    """Searchable when it returns. It replaces an earlier correction of the same two, or of the same link."""
    require_store(settings.data)
    with changing(settings, progress) as (tables, workers):
        catch_up(settings, tables, workers, progress)
        one, other = (_node(settings, tables, entity_id) for entity_id in (first, second))
        if one.id == other.id:
            raise CorrectionError(f"{first} and {second} are the same record. Name two records or headings.")
        if action == "link":
            correction = Correction(
                content_id(CORRECTION_SCHEME, one.id, match_key(label)),
                "correction",
                action,
                [one.id, other.id],
                label,
                note,
            )
            _check_link(tables, correction)
        else:
            if _family(one) != _family(other) or _family(one) == "item":
                raise CorrectionError(
                    f"{first} ({one.type}) and {second} ({other.type}) could never be one entity."
                )
            correction = Correction(
                content_id(CORRECTION_SCHEME, *sorted((one.id, other.id))),
                "correction",
                action,
                [one.id, other.id],
                note=note,
            )
        records.put_correction(tables.database, correction)
        catch_up(settings, tables, workers, progress)
    return correction


def _node(settings: Settings, tables: Tables, entity_id: str) -> Facts:
    """A derived work is stored as its first manifestation, since its own ID depends on how it is grouped."""
    found = tables.facts([entity_id])
    if not found and (document := _document(settings, entity_id)):
        row = tables.database.execute("SELECT result FROM work WHERE id = ?", (document.id,)).fetchone()
        work = decode_work(row[0]) if row else None
        if work or entity_id in document.works:
            found = tables.facts([*work.nodes, *work.members][:1] if work else [document.id])
    if not found:
        raise CorrectionError(f"{entity_id} is not the ID of a record, a heading or a work.")
    return next(iter(found.values()))


def _document(settings: Settings, entity_id: str) -> Document | None:
    with closing(open_engine(settings)) as engine:
        return next(
            (hit.document for hit in engine.search(Request(term("ids", entity_id), limit=1)).hits), None
        )


def _family(facts: Facts) -> str:
    if facts.candidates:
        return "work"
    return "agent" if facts.type in AGENT_TYPES else "series" if facts.type == "work" else facts.type


def _check_link(tables: Tables, correction: Correction) -> None:
    entity = records.entities(tables.database, correction.ids[:1]).get(correction.ids[0])
    if entity is None:
        raise CorrectionError(f"{correction.ids[0]} has no record, so it has no link to correct.")
    if not redirections(entity, [correction]):
        labels = ", ".join(
            dict.fromkeys(f"“{link.target.label}”" for link in entity.links if link.target.label)
        )
        raise CorrectionError(f"{entity.id} has no link to “{correction.label}”. It has: {labels or 'none'}.")
