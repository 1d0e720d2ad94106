"""Identifiers of the manifestation (#2.34), and the volumes (VOLG) that they belong to."""

from __future__ import annotations

from catalog.identifiers import identifier
from catalog.model import Entity, Identifier, Note
from indexer.readers.nacsis.fields import Fields

_SCHEMES = {
    "ISSN": "issn",
    "XISSN": "issn",
    "LCCN": "lccn",
    "CODEN": "coden",
    "NBN": "nbn",
    "NDLCN": "other",
    "NDLPN": "other",
    "ULPN": "other",
    "GPON": "other",
}
_OTHER_SCHEMES = {
    "JAN": "ean",
    "EAN": "ean",
    "ISMN": "ismn",
    "TRC": "trc",
    "DOI": "doi",
    "LANO": "publisher_number",
}


def numbers(entity: Entity, fields: Fields) -> None:
    for tag, scheme in _SCHEMES.items():
        for value in fields.every(tag):
            if tag == "NBN" and value.startswith("JP"):
                _add(entity, "jpno", value)
            else:
                _add(entity, scheme, value, tag if scheme == "other" else "", tag == "XISSN")
    for value in fields.every("OTHN"):
        kind, _, number = value.partition(":") if ":" in value else ("", "", value)
        known = _OTHER_SCHEMES.get(kind.upper())
        _add(entity, known or "other", number, "" if known else kind)
    if family := fields.first("FID"):  # shared by all the serials of one history
        entity.identifiers.append(Identifier("nacsis_fid", family))


def volumes(entity: Entity, fields: Fields) -> int:
    """Returns the number of volumes named. A VOL that begins with a colon (`: pbk`) is only a qualifier."""
    named: dict[str, str] = {}
    prices = list(fields.every("PRICE"))
    groups = fields.groups("VOLG")
    for group in groups:
        stated = group.get("VOL", "")
        qualifier = stated.lstrip(": ")
        if stated and not stated.startswith(":"):
            named.setdefault(stated.partition(" : ")[0], stated)
        for tag in ("ISBN", "XISBN"):
            for value in group[tag].split("\n") if tag in group else ():
                _add(entity, "isbn", value, qualifier, tag == "XISBN")
        if "PRICE" in group:
            prices.append(
                f"{group['PRICE']} ({qualifier})" if qualifier and len(groups) > 1 else group["PRICE"]
            )
    if len(named) == 1:
        entity.volume = next(iter(named))
    elif named:
        entity.notes.append(Note(" ; ".join(named.values()), "巻冊次"))
    if prices:
        entity.notes.append(Note(" ; ".join(prices), "入手条件"))
    return len(named)


def _add(entity: Entity, scheme: str, value: str, qualifier: str = "", invalid: bool = False) -> None:
    if number := identifier(scheme, value, invalid):
        number.qualifier = " ; ".join(filter(None, (qualifier, number.qualifier)))
        entity.identifiers.append(number)
