"""One item for a copy that a record lists twice: in a system's own field, and again in 852 or 876."""

from __future__ import annotations

from collections.abc import Sequence

from catalog.model import Entity, Holding

_PLACE = ("library", "location", "call_number")


def join_copies(exported: Sequence[Entity], others: list[Entity], together: bool = False) -> list[Entity]:
    """The exported copies, completed from the others, and those others that are something else.

    `together`: all are known to be of one holdings record.
    """
    by_barcode = {_holding(copy).barcode: copy for copy in exported}
    kept = list(exported)
    names: tuple[str, ...]
    for other in others:
        holding = _holding(other)
        if holding.barcode:
            same = [by_barcode[holding.barcode]] if holding.barcode in by_barcode else []
            same = same or _at_same_place(_unlabelled(exported), holding)[:1]
            names = (*_PLACE, "volume", "barcode", "availability")
        elif holding.volume:  # a run of volumes says more than the single volumes that have barcodes
            same = _unlabelled(exported)
            if not together:
                same = [
                    c for c in _at_same_place(same, holding) if _holding(c).volume in ("", holding.volume)
                ]
            same, names = same[:1], (*_PLACE, "volume")
        else:
            same, names = list(exported) if together else _at_same_place(exported, holding), _PLACE
        if not same:
            kept.append(other)
        for copy in same:
            for name in names:
                setattr(copy.holding, name, getattr(copy.holding, name) or getattr(holding, name))
            copy.notes += [note for note in other.notes if note not in copy.notes]
            copy.suppressed |= other.suppressed
    return kept


def _unlabelled(copies: Sequence[Entity]) -> list[Entity]:
    return [copy for copy in copies if not _holding(copy).barcode]


def _at_same_place(copies: Sequence[Entity], holding: Holding) -> list[Entity]:
    """By call number. Libraries and locations are too often a code in one field and a name in the other."""
    if not (number := _compact(holding.call_number)):
        return list(copies)
    return [
        copy
        for copy in copies
        if (own := _compact(_holding(copy).call_number)).startswith(number) or number.startswith(own)
    ]


def _compact(call_number: str) -> str:
    return "".join(filter(str.isalnum, call_number)).casefold()


def _holding(copy: Entity) -> Holding:
    copy.holding = copy.holding or Holding()
    return copy.holding
