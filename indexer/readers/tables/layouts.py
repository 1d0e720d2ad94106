"""What each column of one table means, given the others beside it, and a row's values by those meanings."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache

from msgspec import Struct

from catalog.local_fields import local_fields
from indexer.readers.reading import BrokenRecord
from indexer.readers.tables import aozora
from indexer.readers.tables.cells import one_a_line
from indexer.readers.tables.columns import COPY_FIELDS, Column, class_marks, column, header_key
from indexer.readers.tables.profiles import Profile, profile_for

CAUSE_COLUMN = "保留の理由 (cause)"  # added to rows that were set aside

_STATUS_FILE = frozenset({"barcode", "availability", "withdrawn", "library"})
_SLASHED = frozenset({"agent", "agent_reading", "subject", "publisher"})
_ANY_PERSON = re.compile(r"氏名|人名|名前")
_LOAN = re.compile(r"貸出|貸し出|返却|利用者|予約|借|延滞|督促|出席番号|^(?:due|loan)|borrow|patron|checkout")
_DEALER = re.compile(r"(?:書店|販売者|vendor|supplier|(?:book)?seller)(?:名|name|s)?")


class Layout:
    """It depends on the header alone, so the process that maps a row finds the same one."""

    def __init__(self, header: tuple[str, ...]) -> None:
        self.header = header
        self.names = names = column_names(header)
        self.profile = profile = profile_for(names)
        self.is_aozora = "作品ID" in names and "人物ID" in names
        self.cause = names.index(CAUSE_COLUMN) if CAUSE_COLUMN in names else None
        self.meanings = found = meanings(names, profile)
        self.is_status = is_status_file(found)
        if self.is_status:
            found[:] = [known if known and known.field in _STATUS_FILE else None for known in found]
        self.columns = [(place, known) for place, known in enumerate(found) if known]
        if profile:
            self.columns.sort(key=lambda each: profile.rank(names[each[0]]))
        self.words = [profile.words(name) if profile else {} for name in names]
        self.fields = frozenset(known.field for _, known in self.columns)
        self.statuses = self.places("availability")
        self.class_mark = self._class_mark()
        own = [
            (place, field)
            for field in (() if self.is_status else local_fields())
            for place, name in enumerate(names)
            if header_key(name) in map(header_key, field.columns)
        ]
        self.local = [(place, field.name) for place, field in own]
        private = {place for place, known in self.columns if known.field in (*COPY_FIELDS, "staff_note")}
        private.update(place for place, field in own if not field.shown)
        if self.class_mark is not None and self.fields & COPY_FIELDS:
            private.add(self.class_mark)
        self.used = {place for place, _ in (*self.columns, *own)}
        self.shown = sorted(self.used - private)  # in the source text

    def places(self, field: str) -> list[int]:
        return [place for place, known in self.columns if known.field == field]

    def unused(self) -> list[int]:
        """The columns that nothing reads, and that no profile leaves out on purpose."""
        if aozora.is_catalogue(self.names):
            return [p for p, name in enumerate(self.names) if not aozora.uses(name) and p != self.cause]
        return [
            place
            for place, name in enumerate(self.names)
            if place not in self.used
            and place != self.cause
            and not (self.profile and self.profile.leaves_out(name))
        ]

    def _class_mark(self) -> int | None:
        """Beside other parts of a call number, a class column of any name is its middle."""
        classes = self.places("class")
        marks = class_marks() | (self.profile.class_marks if self.profile else frozenset())
        named = [place for place in classes if header_key(self.names[place]) in marks]
        has_parts = not self.fields.isdisjoint(("location_mark", "book_mark", "volume_mark"))
        return next(iter(named or (classes if has_parts else ())), None)


layout_of = lru_cache(maxsize=256)(Layout)


class Row(Struct, gc=False):
    position: str
    layout: Layout
    cells: list[str]
    fault: BrokenRecord | None = None  # why it must be set aside
    same_title: bool = False  # its title was a ditto mark


class Values:
    """A row's values by the meaning of their columns."""

    __slots__ = ("cells", "first", "layout", "row")

    def __init__(self, layout: Layout, row: list[str]) -> None:
        if (missing := len(layout.names) - len(row)) > 0:
            row = row + [""] * missing
        self.layout, self.row = layout, row
        self.cells: list[tuple[Column, str]]
        if layout.profile:
            self.cells = [(known, v) for at, known in layout.columns if row[at] and (v := self.at(at))]
        else:
            self.cells = [
                (known, one_a_line(v, "//") if "//" in v and known.field in _SLASHED else v)
                for at, known in layout.columns
                if (v := row[at])
            ]
        self.first = {known.field: value for known, value in reversed(self.cells)}

    def get(self, field: str) -> str:
        return self.first.get(field, "")

    def at(self, place: int) -> str:
        layout, text = self.layout, self.row[place]
        if text and layout.profile:
            return layout.profile.value(layout.meanings[place] or Column(""), layout.words[place], text)
        return text

    def listed_at(self, place: int) -> str:
        """With the profile's separator as line ends, whatever the column means."""
        profile = self.layout.profile
        return profile.listed(self.at(place)) if profile else self.row[place]

    def beside(self, field: str, known: Column, detail: str = "") -> str:
        """The value that goes with a numbered column."""
        if field not in self.first:
            return ""
        wanted = Column(field, detail, known.number)
        return next((value for other, value in self.cells if other == wanted), "")


def column_names(header: Sequence[str]) -> list[str]:
    """A column without a name is called by its number."""
    return [" ".join(cell.lstrip("#").split()) or f"#{place}" for place, cell in enumerate(header, 1)]


def meanings(names: Sequence[str], profile: Profile | None) -> list[Column | None]:
    found = list(map(profile.column if profile else column, names))
    fields = {known.field for known in found if known}
    if "title" in fields:
        return _without_borrowers(names, found)
    if "barcode" not in fields:  # in a list of statuses, 資料ID can only name a copy
        for place, known in enumerate(found):
            if known and known.field == "number" and header_key(names[place]) != "id":
                found[place] = Column("barcode")
    return found


def is_status_file(found: Sequence[Column | None]) -> bool:
    fields = {known.field for known in found if known}
    return (
        "barcode" in fields and "title" not in fields and not fields.isdisjoint(("availability", "withdrawn"))
    )


def is_private(name: str) -> bool:
    """Whether a column's name speaks of loans or dealers."""
    key = header_key(name)
    return bool(_LOAN.search(key) or _DEALER.fullmatch(key))


def _without_borrowers(names: Sequence[str], found: list[Column | None]) -> list[Column | None]:
    """氏名 is the author's only in a table that has no other column for one, and says nothing of loans."""
    keys = list(map(header_key, names))
    not_the_author = any(
        _LOAN.search(key)
        or (known and known.field == "availability")
        or (known and known[:2] == ("agent", "著者") and not _ANY_PERSON.match(key))
        for key, known in zip(keys, found, strict=True)
    )
    after_person = False
    for place, (key, known) in enumerate(zip(keys, found, strict=True)):
        is_person = bool(not_the_author and _ANY_PERSON.match(key)) or is_private(key)
        field = known.field if known else ""
        # A bare フリガナ is that of the column before it.
        is_reading = after_person and field == "title_reading" and not _names_a_title(key)
        if is_reading or (is_person and field in ("agent", "agent_reading")):
            found[place] = None
        after_person = is_person and not found[place]
    return found


def _names_a_title(key: str) -> bool:
    return any((known := column(key[:end])) and known.field == "title" for end in range(2, len(key)))
