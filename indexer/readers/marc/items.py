"""Copies that a bibliographic or holdings record lists (09X, 852, 86X, 87X; #42.7)."""

from __future__ import annotations

from msgspec.structs import replace

from catalog.model import Entity, Holding, Note
from indexer.readers.marc import enumeration
from indexer.readers.marc.draft import Draft, Rule
from indexer.readers.marc.duplicate_copies import join_copies
from indexer.readers.marc.fields import Field
from indexer.readers.marc.source import NONPUBLIC

_NDL = "国立国会図書館"
_SUPPLEMENTS = {"864": "付録", "865": "総目次・総索引", "867": "付録", "868": "総目次・総索引"}


def holding_of(field: Field) -> Holding:
    """852, which holdings records share."""
    holding = Holding(
        library=field.first("a"),
        location=_text(field, "bc"),
        call_number=_text(field, "khilm") or _text(field, "j"),
        volume=_text(field, "3"),
        barcode=field.first("p"),
    )
    if len(field.subfields) == 1 and any(map(str.isdigit, holding.library)):
        return Holding(location=holding.library)  # a shelf, not an institution
    return holding


def location(draft: Draft, field: Field) -> None:
    draft.location = holding_of(field)
    _annotate(_add(draft, replace(draft.location)), field)


def captions(draft: Draft, field: Field) -> None:
    draft.captions[field.tag[2], enumeration.link_number(field)] = field


def coded_holdings(draft: Draft, field: Field) -> None:
    """863-865. One with a barcode is a piece of its own."""
    text = enumeration.statement(field, draft.captions.get((field.tag[2], enumeration.link_number(field))))
    draft.pieces[field.tag[2], field.first("8")] = text
    if barcode := field.first("p"):
        _, holding = _latest(draft)
        if holding.barcode or holding.volume:
            holding = replace(holding, availability="", volume="")
            _add(draft, holding)
        holding.barcode = barcode
    _volumes(draft, field, text)


def textual_holdings(draft: Draft, field: Field) -> None:
    _volumes(draft, field, _text(field, "a"))


def _volumes(draft: Draft, field: Field, text: str) -> None:
    """863-868 say which volumes are at the location before them."""
    item, holding = _latest(draft)
    if text and draft.is_new(item.id, _SUPPLEMENTS.get(field.tag), text):
        if field.tag in _SUPPLEMENTS:
            item.notes.append(Note(text, _SUPPLEMENTS[field.tag]))
        else:
            holding.volume = f"{holding.volume} ; {text}" if holding.volume else text
    _annotate(item, field)


def item_information(draft: Draft, field: Field) -> None:
    """876-878: each is one copy at the location before it."""
    item, holding = _latest(draft)
    barcode = field.first("p")
    piece = draft.pieces.get((str(int(field.tag[2]) - 3), field.first("8")), "") if field.first("8") else ""
    volume = field.first("3") or piece
    # The run that the location holds is not to be overwritten by one volume of it.
    has_run = bool(volume and holding.volume and volume != holding.volume and not holding.barcode)
    if has_run or (holding.barcode and barcode not in ("", holding.barcode)):
        holding = replace(holding, availability="")
        if draft.location:  # not the temporary location of the copy before
            holding.location = draft.location.location
        item = _add(draft, holding)
    holding.barcode = barcode or holding.barcode
    holding.volume = volume or holding.volume
    holding.location = field.first("l") or holding.location
    item.notes += [Note(text, "利用制限") for text in field.every("h")]
    holding.availability = field.first("j") or holding.availability
    _annotate(item, field)


def call_number(draft: Draft, field: Field) -> None:
    draft.call_numbers.append(field)


def settle(draft: Draft) -> None:
    """NDL's 090 is NDL's own copy. Another library's 09X is a copy only if nothing else lists them."""
    entity, exported = draft.entity, draft.record.copies
    if exported:
        entity.items = join_copies(exported, entity.items)
        for rank, item in enumerate(entity.items, 1):
            item.id = f"{entity.id}:item:{rank}"
    located = list(draft.entity.items)
    for field in draft.call_numbers:
        number = _text(field, "ab")
        if not number:
            continue
        if draft.origin.from_ndl and field.tag == "090":
            for each in () if exported else field.every("a"):  # a library's export is of its own copies
                _add(draft, Holding(_NDL, call_number=each.strip()))
        elif not located:
            _add(draft, Holding(call_number=number))
        else:
            holdings = [item.holding for item in located if item.holding]
            for holding in holdings:
                holding.call_number = holding.call_number or number
            if all(holding.call_number != number for holding in holdings):
                draft.note(number, "請求記号")


def _add(draft: Draft, holding: Holding) -> Entity:
    entity = draft.entity
    item = Entity(f"{entity.id}:item:{len(entity.items) + 1}", "item", holding=holding)
    entity.items.append(item)
    return item


def _latest(draft: Draft) -> tuple[Entity, Holding]:
    item = draft.entity.items[-1] if draft.entity.items else _add(draft, Holding())
    item.holding = item.holding or Holding()
    return item, item.holding


def _annotate(item: Entity, field: Field) -> None:
    noted = NONPUBLIC[field.tag] + "z"
    item.notes += [Note(value, staff=code != "z") for code, value in field.subfields if code in noted]


def _text(field: Field, codes: str) -> str:
    return " ".join(map(str.strip, field.every(codes)))


RULES: dict[str, Rule] = {
    "852": location,
    **dict.fromkeys(("853", "854", "855"), captions),
    **dict.fromkeys(("863", "864", "865"), coded_holdings),
    **dict.fromkeys(("866", "867", "868"), textual_holdings),
    **dict.fromkeys(("876", "877", "878"), item_information),
}
