"""How a profile points into a record: places such as `952$p`, and conditions on what stands there."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import Any

import msgspec

from indexer.readers.marc.fields import DELIMITER, Field, MarcRecord

_PLACE = re.compile(r"([0-9A-Za-z]{3})?(?:\$([0-9A-Za-z]+))?(?:/([0-9]{1,3})(?:-([0-9]{1,3}))?)?")


class Scope(msgspec.Struct, gc=False):
    """Where places are looked up."""

    record: MarcRecord
    field: Field | None = None  # what a place with no tag means
    group: dict[str, list[Field]] | None = None  # by tag, the fields that stand in for the record's


class Place:
    """`952`, `952$ab`, `$ab` in the field at hand, or character positions: `100$a/9-12`."""

    def __init__(self, text: object) -> None:
        found = _PLACE.fullmatch(text.replace(" ", "")) if isinstance(text, str) else None
        if not found or not (found[1] or found[2]):
            raise ValueError(f'{text!r} is not a place such as "952$p" or, within a field, "$p"')
        self.tag: str = found[1] or ""
        self.codes: str = found[2] or ""
        self.positions = slice(int(found[3]), int(found[4] or found[3]) + 1) if found[3] else None
        self.is_control = bool(self.tag) and self.tag < "010"

    def fields(self, scope: Scope) -> list[Field]:
        if not self.tag:
            return [scope.field] if scope.field else []
        if scope.group is not None:
            return scope.group.get(self.tag, [])
        return [field for field in scope.record.fields if field.tag == self.tag]

    def values(self, field: Field, codes: str) -> list[str]:
        if self.positions:  # from the text, which has kept its leading blanks
            parts = field.text.split(DELIMITER)
            return [part[1:][self.positions] for part in parts if part and part[0] in codes]
        return [value.strip() for code, value in field.subfields if code in codes or not codes]

    def control(self, scope: Scope) -> str:
        value = scope.record.control(self.tag)
        return value[self.positions] if self.positions else value.strip()

    def text(self, scope: Scope) -> str:
        """Those of the subfields that are there, joined."""
        if self.is_control:
            return self.control(scope)
        texts = [" ".join(self.values(field, self.codes)) for field in self.fields(scope)]
        if len(texts) == 1:
            return texts[0]
        return " ; ".join(dict.fromkeys(filter(None, texts)))


class Places:
    """One place, or several of which the first that has anything counts."""

    def __init__(self, given: object = ()) -> None:
        self.each = [Place(text) for text in _listed(given)]

    def text(self, scope: Scope) -> str:
        return next(filter(None, (place.text(scope) for place in self.each)), "")


class _Written(msgspec.Struct, forbid_unknown_fields=True):
    at: str = ""
    among: list[str | int] | str | int | None = msgspec.field(default=None, name="is")
    not_among: list[str | int] | str | int = msgspec.field(default_factory=list, name="is_not")
    matches: str = ""
    same_as: str = ""
    indicators: str = ""
    also: Any = msgspec.field(default=(), name="and")
    unless: Any = ()


class Condition:
    """Holds for a field that has all the subfields named, if the first of them passes the tests."""

    def __init__(self, given: object) -> None:
        try:
            written = _Written(given) if isinstance(given, str) else msgspec.convert(given, _Written)
        except msgspec.ValidationError as error:
            raise ValueError(f"in {given!r}: {str(error).replace('`$.', '`')}") from None
        self.place = Place(written.at) if written.at or not written.indicators else None
        self.among = None if written.among is None else _folded(written.among)
        self.not_among = _folded(written.not_among)
        self.pattern = pattern(written.matches) if written.matches else None
        self.same_as = Place(written.same_as) if written.same_as else None
        self.indicators = pattern(written.indicators.replace("#", " ")) if written.indicators else None
        self.also = Conditions(written.also).each
        self.unless = Conditions(written.unless)

    def values(self, scope: Scope) -> Iterator[str]:
        """The values that pass. Where the pattern has a group, only what that caught."""
        for value, inner in self._candidates(scope):
            folded = value.casefold()
            if folded in self.not_among or (self.among is not None and folded not in self.among):
                continue
            if self.same_as and value != self.same_as.text(inner):
                continue
            if self.pattern:
                if not (found := self.pattern.fullmatch(value)):
                    continue
                value = found[found.lastindex or 0]
            if value and all(each.holds(inner) for each in self.also) and not self.unless.hold(inner):
                yield value

    def holds(self, scope: Scope) -> bool:
        return self.may_hold(scope) and any(self.values(scope))

    def may_hold(self, scope: Scope) -> bool:
        """A quick look for the field and its first subfield, which most records fail."""
        place = self.place
        if place is None or place.is_control:
            return True
        if place.tag:
            return bool(place.fields(scope))
        return scope.field is not None and bool(scope.field.first(place.codes[0]))

    def _candidates(self, scope: Scope) -> Iterator[tuple[str, Scope]]:
        place = self.place
        if place and place.is_control:
            yield place.control(scope), scope
            return
        for field in place.fields(scope) if place else filter(None, [scope.field]):
            if self.indicators and not self.indicators.fullmatch(field.ind1 + field.ind2):
                continue
            inner = Scope(scope.record, field, scope.group)
            if place is None:
                yield field.tag, inner
            elif all(map(field.first, place.codes)):
                yield from ((value, inner) for value in place.values(field, place.codes[:1]))


class Conditions:
    """One condition, or several of which any is enough."""

    def __init__(self, given: object = ()) -> None:
        self.each: list[Condition] = [Condition(each) for each in _listed(given)]

    def hold(self, scope: Scope) -> bool:
        for condition in self.each:  # noqa: SIM110 (quicker than `any`, for so few)
            if condition.holds(scope):
                return True
        return False

    def allow(self, scope: Scope) -> bool:
        return not self.each or self.hold(scope)

    def values(self, scope: Scope) -> list[str]:
        return [value for each in self.each if each.may_hold(scope) for value in each.values(scope)]


def pattern(text: str) -> re.Pattern[str]:
    try:
        return re.compile(text, re.DOTALL)
    except re.error as error:
        raise ValueError(f"{text!r} is not a regular expression: {error}") from None


def _listed(given: object) -> Sequence[object]:
    return given if isinstance(given, list | tuple) else [given]


def _folded(values: object) -> frozenset[str]:
    return frozenset(str(value).casefold() for value in _listed(values))
