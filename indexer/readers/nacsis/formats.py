"""From one record's text, in either form, to its entity."""

from __future__ import annotations

import re
import unicodedata

from catalog.identifiers import content_id
from catalog.model import Entity, Identifier, Note, Record
from indexer.readers.encodings import piece_text
from indexer.readers.nacsis import authorities, bibliographic, cutting, display_form, group_form, holdings
from indexer.readers.nacsis.fields import NCID, Fields, record_id, unescaped
from indexer.readers.reading import BrokenRecord, Format, Warn

_GROUP_FORM = re.compile(r"^[ \t]*+(?:<(?:TR|HDNG|HOLD)>|(?:ID|TRD|HDNGD|B?BID) ?=)", re.MULTILINE)
_DATE = re.compile(r"((?:19|2[0-9])[0-9]{2})[-/.]?([01]?[0-9])[-/.]?([0-3]?[0-9])(?![0-9])")
_COLOUR = re.compile(r"\x1b\[[0-9;]{0,20}m")
_PADDING = re.compile(r"[^\S\n]{17,}")
_FILES = ("BOOK", "SERIAL", "NAME", "TITLE", "BHOLD", "SHOLD")
_NOT_LOADED = {
    "MEMBER": "holdings name their library themselves",
    "CHANGE": "the serials' BHNT fields state the same title changes",
    "RELATION": "editions are grouped from the records themselves",
}
_SERIAL_FIELDS = frozenset({"VLYR", "PSTAT", "FREQ", "REGL", "FID"})


def _map(raw: bytes, warn: Warn) -> list[Record]:
    text = piece_text(raw, warn)
    # Text copied from a screen brings no-break spaces, padding and colours, which hide tags and punctuation.
    text = unescaped(_COLOUR.sub("", text)).replace("\xa0", " ")
    text = _PADDING.sub(" " * 16, text)
    fields = group_form.parse(text, warn) if _GROUP_FORM.search(text) else display_form.parse(text)
    id = record_id(fields.first("ID"))
    file = _file(fields, id.removeprefix("nacsis:") if id.startswith("nacsis:") else "")
    if file in _NOT_LOADED:
        warn(f"a {file} record is passed over: {_NOT_LOADED[file]}")
        return []
    entity = Entity(id, "manifestation", source=fields.source(), modified=_modified(fields, warn))
    if id.startswith("nacsis:") and NCID.fullmatch(id, 7):
        entity.identifiers.append(Identifier("ncid", id[7:]))
    try:
        if file in ("BHOLD", "SHOLD"):
            holdings.describe(entity, fields)
        elif file in ("NAME", "TITLE"):
            (authorities.describe_agent if file == "NAME" else authorities.describe_work)(entity, fields)
        else:
            bibliographic.describe(entity, fields, file == "SERIAL")
    except BrokenRecord as error:
        raise BrokenRecord(f"{id}: {error}" if id else str(error)) from None
    if not entity.id:
        warn("the record has no ID, so it is given one made from its content")
        entity.id = content_id("local", fields.source().text)
    entity.notes += [Note(text, tag, staff=True) for tag in ("REM", "LTR") for text in fields.every(tag)]
    return [entity]


def _file(fields: Fields, number: str) -> str:
    """The file that a record is from: by _DBNAME_, or else by its fields and the first letter of its ID."""
    named = fields.first("_DBNAME_").upper()
    if named in _FILES or named in _NOT_LOADED:
        return named
    if "BID" in fields.plain or number.startswith("C"):
        return "BHOLD"
    if "BBID" in fields.plain or "ABID" in fields.plain:
        return "CHANGE"
    if "HDNG" in fields.grouped:
        work = (
            number.startswith("E")
            or "LCUID" in fields.plain
            or " -- " in fields.group("HDNG").get("HDNGD", "")
        )
        return "TITLE" if work else "NAME"
    if fields.first("ID").startswith("FA") and "TR" not in fields.grouped:
        return "MEMBER"
    if number:
        return {"A": "SERIAL", "D": "NAME", "E": "TITLE"}.get(number[0], "BOOK")
    return "SERIAL" if "BHNT" in fields.grouped or _SERIAL_FIELDS & fields.plain.keys() else "BOOK"


def _modified(fields: Fields, warn: Warn) -> str:
    for tag in ("RNWDT", "CRTDT"):
        if stated := fields.first(tag):
            if found := _DATE.match(unicodedata.normalize("NFKC", stated[:20])):
                return f"{found[1]}{found[2]:0>2}{found[3]:0>2}"
            warn(f"{tag} is not a date in the form YYYYMMDD: {stated}")
    return ""


NACSIS_CAT: Format[bytes] = Format("NACSIS-CAT", cutting.recognizes, cutting.cut, _map, has_lines=True)
