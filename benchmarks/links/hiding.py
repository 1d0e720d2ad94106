"""Real records with their identifiers taken out."""

from collections.abc import Iterable
from pathlib import Path
from zlib import crc32

import msgspec

from catalog.identifiers import content_id
from catalog.model import Entity, Target
from indexer.readers.files import read

FOLDERS = ("cinii", "dc-ndl", "japan-marc", "marc21", "nacsis-cat", "tables")


def real_records(data: Path) -> dict[str, Entity]:
    found = read([data / folder for folder in FOLDERS])
    return {each.id: each for each in found if isinstance(each, Entity) and each.type == "manifestation"}


def is_held_out(record_id: str) -> bool:
    """The rules are tuned on the other half."""
    return crc32(record_id.encode()) % 2 == 1


def hidden_id(record_id: str) -> str:
    """Numbers follow the order of the volumes, and this does not."""
    return content_id(record_id.partition(":")[0], record_id)


def write_hidden(records: Iterable[Entity], path: Path) -> None:
    with path.open("wb") as file:
        for record in records:
            entity = msgspec.json.decode(msgspec.json.encode(record), type=Entity)
            entity.id, entity.identifiers, entity.items, entity.urls = hidden_id(entity.id), [], [], []
            entity.source = None
            for link in entity.links:
                if link.element != "45":  # a class number is the heading itself
                    _hide(link.target)
            entity.links = [link for link in entity.links if link.target.label or link.target.description]
            file.write(msgspec.json.encode(entity) + b"\n")


def _hide(target: Target) -> None:
    target.id, target.identifiers, target.url = "", [], ""
    for inner in filter(None, (target.creator, target.parent)):
        _hide(inner)
