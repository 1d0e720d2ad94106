"""Entity IDs from control numbers: a record's own (001, 003) and those it cites ($w, $0)."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from msgspec import Struct

from catalog.identifiers import content_id, entity_id, identifier
from catalog.model import Deletion, Identifier, Target
from indexer.readers.marc.fields import Field, MarcRecord
from indexer.readers.reading import BrokenRecord

_NDL = "jtndl"
_NII = frozenset({"", "nii", "nacsis", "nacsis-cat", "ncid", "jp-tokjk"})
_NCID = re.compile(r"(?:A[ABN]|B[A-DN]|D[AB]|E[AB])[0-9]{7}[0-9X]")
_NDL_BIB = re.compile(r"[0-9]{9}|[0-9]{12}")
_NDL_AUTHORITY = re.compile(r"[0-9]{8,9}")
_LC_AUTHORITY = re.compile(r"(?:n[bors]?|s[hjp]|gf|dg|mp)[0-9]{2,4}-?[0-9]{1,6}")
_LC_URI = re.compile(r"https?://id\.loc\.gov/authorities/(?:\w+/)?([a-z]+[0-9]+)(?:\.html)?")
_HUBS = ("viaf", "isni", "wikidata")
_AUTHORITY_FILES = {"ndla": "ndla", "lc": "lccn", "nacsis": "ncid"} | {hub: hub for hub in _HUBS}
_PREFIXED = re.compile(r"\s*\(([^()]+)\)(.*)", re.DOTALL)
_NOT_IN_SCHEME = re.compile(r"[^a-z0-9]+")
_NOT_IN_NUMBER = re.compile(r"[\s\x00-\x1f]+")
# Organizations whose numbers any library may quote, so that they are identifiers rather than our IDs.
_SCHEMES = {"ocolc": "oclc", "dlc": "lccn", _NDL: "ndl_bib", "jp-totoh": "tohan", "jp-totrc": "trc"}
SHARED_FILES = (_NII | _SCHEMES.keys()) - {""}


class Origin(Struct, frozen=True, gc=False):
    """Whose record this is."""

    organization: str  # whose number 001 is, as the scheme of an ID; may be empty
    number: str
    japanese: bool  # catalogued in Japan, with readings in 880
    from_ndl: bool  # catalogued by NDL, even if a library has given it a number of its own since


def origin_of(record: MarcRecord) -> Origin:
    organization = _scheme(record.control("003"))
    number = _NOT_IN_NUMBER.sub("", record.control("001"))
    if organization == _NDL:
        return Origin(_NDL, number, True, True)
    source = record.field("040")
    from_ndl = source is not None and source.first("a").upper() == "JTNDL"
    language = source.first("b") if source else ""
    if not organization and from_ndl and _NDL_BIB.fullmatch(number):
        organization = _NDL
    # Copies of NDL's records in OCLC are rearranged: romanized, and in English.
    japanese = language == "jpn" or (from_ndl and not language) or _is_ncid(organization, number)
    return Origin(organization, number, japanese, from_ndl and japanese)


def record_id(record: MarcRecord, origin: Origin) -> str:
    if origin.number:
        return bibliographic_id(origin.organization, origin.number)
    if record.id:
        return record.id
    content = [value for tag, value in record.controls if tag != "005"]
    return content_id(origin.organization or "marc", *content, *(f.tag + f.text for f in record.fields))


def deletion(record: MarcRecord, origin: Origin, id: str, modified: str) -> Deletion:
    if not origin.number and not record.numbered:
        raise BrokenRecord(f"a deletion (leader/05 {record.leader[5]}) has no 001 to say what is gone")
    return Deletion(id, "deletion", modified)


def bibliographic_id(organization: str, number: str) -> str:
    if organization == _NDL:
        return f"ndl:{number}"
    return f"nacsis:{number}" if _is_ncid(organization, number) else f"{organization or 'marc'}:{number}"


def own_identifier(origin: Origin) -> Identifier | None:
    """001 as other records quote it."""
    if origin.organization in _SCHEMES or _is_ncid(origin.organization, origin.number):
        return quoted_identifier(origin.organization, origin.number)
    return None


def quoted_identifier(organization: str, number: str, invalid: bool = False) -> Identifier | None:
    # Nearly every JAPAN/MARC record has these two, and they need no cleaning.
    if organization == _NDL and _NDL_BIB.fullmatch(number):
        return Identifier("ndl_bib", number, "", invalid)
    if organization == "jp-totoh" and number.isascii() and number.isdigit():
        return Identifier("tohan", number, "", invalid)
    if _is_ncid(organization, number):
        return identifier("ncid", number, invalid)
    if not organization and number.startswith(("ocm", "ocn")):
        organization = "ocolc"
    return identifier(_SCHEMES.get(organization) or organization or "local", number, invalid)


def split_number(text: str) -> tuple[str, str]:
    """`(OCoLC)123` as organization and number."""
    match = _PREFIXED.match(text)
    organization, number = (_scheme(match[1]), match[2]) if match else ("", text)
    return organization, _NOT_IN_NUMBER.sub("", number).rstrip(".,;")


def cite_record(target: Target, field: Field, origin: Origin) -> None:
    """Gives the target what $w says. A bare number is one of the same file."""
    for text in field.every("w"):
        organization, number = split_number(text)
        if not number:
            continue
        if number.startswith("http"):
            target.id = target.id or entity_id(number) or ""
        elif organization in ("ocolc", "dlc"):
            if found := quoted_identifier(organization, number):
                target.identifiers.append(found)
        elif _is_ncid(organization, number):
            target.id = target.id or f"nacsis:{number}"
        elif not target.id or organization == origin.organization:
            target.id = bibliographic_id(organization or origin.organization, number)


def cite_authority(target: Target, field: Field, from_ndl: bool) -> None:
    """Gives the target what $0 and $1 say. A Japanese authority is preferred as its ID."""
    for code, text in field.subfields:
        if code not in "01":
            continue
        if from_ndl and text.isalnum() and not _NCID.fullmatch(text):
            target.id = "ndla:" + text
            continue
        found = _authority_id(text, from_ndl)
        scheme, _, number = found.partition(":")
        if scheme in _HUBS:
            if known := identifier(scheme, number):
                target.identifiers.append(known)
            continue
        # A library's own copy of an LC record has another 001, and is met by its 010.
        if scheme == "lc" and (lccn := shared_identifier(found)) and lccn not in target.identifiers:
            target.identifiers.append(lccn)
        if found and (not target.id or scheme == "ndla"):
            target.id = found


def cite_name(target: Target, field: Field, origin: Origin) -> None:
    """For an agent or a work, a bare number is one of the library's own authority file, as in $w."""
    cite_authority(target, field, origin.from_ndl)
    # Any library may have put a number of its own into its copy of a shared record.
    if not target.id and origin.organization not in SHARED_FILES and (number := field.first("0")).isdigit():
        target.id = authority_id(origin.organization, number)


def _authority_id(text: str, from_ndl: bool) -> str:
    organization, number = split_number(text)
    if number.startswith("http"):
        lc = _LC_URI.fullmatch(number)
        return f"lc:{lc[1]}" if lc else entity_id(number) or ""
    if not number:
        return ""
    if organization or _is_ncid(organization, number):
        return authority_id(organization, number)
    # A bare number could be anyone's, and would join unrelated headings of different libraries.
    return f"ndla:{number}" if from_ndl else ""


def authority_id(organization: str, number: str) -> str:
    """Systems number authority and bibliographic records apart, so each kind has a scheme of its own."""
    if _is_ncid(organization, number):
        return f"nacsis:{number}"
    if organization == _NDL:
        return f"ndla:{number}"
    if organization in ("dlc", "") and _LC_AUTHORITY.fullmatch(number):
        lccn = identifier("lccn", number)
        return f"lc:{lccn.value if lccn else number}"  # as its URI at id.loc.gov gives
    if organization in _HUBS:
        return f"{organization}:{number}"
    return f"{organization or 'marc'}-auth:{number}"


def own_authority_id(origin: Origin) -> str:
    if not origin.number:
        return ""
    from_ndl = origin.from_ndl and not origin.organization and _NDL_AUTHORITY.fullmatch(origin.number)
    return authority_id(_NDL if from_ndl else origin.organization, origin.number)


def shared_identifier(id: str) -> Identifier | None:
    """An authority's ID as the number that other files quote, if they do."""
    scheme, _, number = id.partition(":")
    return identifier(_AUTHORITY_FILES[scheme], number) if scheme in _AUTHORITY_FILES else None


def authority_identifier(text: str) -> Identifier | None:
    """A number or URI that an authority record gives for its own entity."""
    if shared := shared_identifier(_authority_id(text, False)):
        return shared
    organization, number = split_number(text)
    if number.startswith("http"):
        return Identifier("uri", number)
    # Not the scheme "oclc" or the like: an equal number there is a publication's.
    return Identifier("local", number, organization.upper()) if number else None


def _is_ncid(organization: str, number: str) -> bool:
    return organization in _NII and bool(_NCID.fullmatch(number))


@lru_cache(maxsize=1024)
def _scheme(organization: str) -> str:
    scheme = _NOT_IN_SCHEME.sub("-", unicodedata.normalize("NFKC", organization).lower()).strip("-")
    return f"marc-{scheme}" if scheme[:1].isdigit() else scheme
