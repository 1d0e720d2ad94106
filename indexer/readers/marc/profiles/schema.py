"""The keys of a MARC profile. docs/profiles.md explains each."""

from __future__ import annotations

import codecs
import re
from typing import Literal

from msgspec import Struct, field

from indexer.readers.marc.profiles.places import Conditions, Places, pattern

ISO_5426 = "iso5426"

_TAG = re.compile("[0-9A-Za-z]{3}")
_SOURCE = re.compile(r"(?:[0-9]{3}\$)?[0-9A-Za-z]|00[0-9]")
_DESTINATION = re.compile(r"(.*?)([$+])([0-9a-z])(\)?)")
_POSITIONS = re.compile(r"008/([0-3][0-9])(?:-([0-3][0-9]))?")
# Numbers under these are national ones, which a system's own would pass for.
_NATIONAL = frozenset({"ndl", "ndla", "nacsis"})


class Keys(Struct, forbid_unknown_fields=True, kw_only=True):
    """A misspelt key is an error."""


class Status(Keys):
    when: Conditions = field(default_factory=Conditions)
    words: dict[str, str] | str = {}  # by code; or the name of one of the profile's `lists`
    word: str | None = None  # for any other code

    def __post_init__(self) -> None:
        if not self.when.each and (self.words or self.word is None):
            raise ValueError("a status needs `when`, or else only `word`")


class Copies(Keys):
    tag: str = field(name="field")
    when: Conditions = field(default_factory=Conditions)
    barcode: Places = field(default_factory=Places)
    library: Places = field(default_factory=Places)
    location: Places = field(default_factory=Places)
    call_number: Places = field(default_factory=Places)
    volume: Places = field(default_factory=Places)
    acquired: Places = field(default_factory=Places)
    withdrawn: Places = field(default_factory=Places)
    status: list[Status] | str = []
    public_notes: Conditions = field(default_factory=Conditions)
    staff_notes: Places = field(default_factory=Places)
    suppress: Conditions = field(default_factory=Conditions)

    def __post_init__(self) -> None:
        _check_tags("field", [self.tag])
        if isinstance(self.status, str):
            self.status = [Status(when=Conditions(self.status))]


class Destination:
    """`$b` begins a subfield and `+b` adds to the latest one. What comes before is the mark between."""

    def __init__(self, text: object) -> None:
        found = _DESTINATION.fullmatch(text) if isinstance(text, str) else None
        if not found:
            raise ValueError(f'{text!r} is not a subfield such as "$b", " :$b" or ", +a"')
        self.bracketed = bool(found[4])
        self.mark = found[1].removesuffix("(") if self.bracketed else found[1]
        self.joins = found[2] == "+"
        self.code = found[3]


Destinations = dict[str, Destination]


class Conversion(Keys):
    tags: str = field(name="from")
    to: str
    when: Conditions = field(default_factory=Conditions)
    indicators: str = "##"
    subfields: Destinations | str = {}  # or the name of one of the profile's `subfields`
    reading: Destinations | str = {}
    romanized: Destinations | str = {}
    lists: dict[str, str] = {}  # for a subfield of the result, the list that decodes it
    defaults: dict[str, str] = {}

    def __post_init__(self) -> None:
        _check_tags("from", self.tags.split() or [""])
        _check_tags("to", [self.to])
        if len(self.indicators) != 2:
            raise ValueError('`indicators` is two characters, with # for a blank: "1#"')
        if not (self.subfields or self.reading or self.romanized):
            raise ValueError("a field needs `subfields`, `reading` or `romanized`")


class Coded(Keys):
    at: Places = field(name="from")
    to: str
    words: dict[str, str] = {}

    def __post_init__(self) -> None:
        if not _POSITIONS.fullmatch(self.to):
            raise ValueError(f'`to` is positions of 008 such as "008/07-10", not {self.to!r}')

    @property
    def positions(self) -> range:
        found = _POSITIONS.fullmatch(self.to)
        assert found
        return range(int(found[1]), int(found[2] or found[1]) + 1)


class Profile(Keys):
    format: Literal["marc"]
    name: str
    detect: Conditions = field(default_factory=Conditions)

    record_number: Conditions = field(default_factory=Conditions)
    id_prefix: str = "marc-local"
    suppress: Conditions = field(default_factory=Conditions)
    suppress_with_copies: bool = False
    staff: Places = field(default_factory=Places)
    discard: Places = field(default_factory=Places)

    copies: list[Copies] = []
    holdings_number: str = ""
    date_order: Literal["ymd", "mdy", "dmy"] = "ymd"
    libraries: dict[str, str] = {}
    locations: dict[str, str] = {}
    lists: dict[str, dict[str, str]] = {}

    fields: list[Conversion] = []
    subfields: dict[str, Destinations] = {}
    coded: list[Coded] = []
    record_types: dict[str, str] = {}
    japanese: bool = False
    remove: str = ""
    encoding: str = ""
    cccii: Conditions = field(default_factory=Conditions)

    def __post_init__(self) -> None:
        if not self.name.strip():
            raise ValueError("`name` is empty")
        if not self.detect.each and (self.fields or not self.copies):
            raise ValueError('`detect` is missing: say what marks the records, such as detect = "251$a"')
        if not re.fullmatch("[a-z][a-z0-9-]*", self.id_prefix) or self.id_prefix in _NATIONAL:
            raise ValueError("`id_prefix` is a word in small letters, other than ndl, ndla and nacsis")
        if any(len(code) != 1 for pair in self.record_types.items() for code in pair):
            raise ValueError("`record_types` gives one letter for another")
        self._check_places()
        self._check_names()
        for key in ("holdings_number", "remove"):
            try:
                pattern(getattr(self, key))
            except ValueError as error:
                raise ValueError(f"`{key}`: {error}") from None
        try:
            if self.encoding not in ("", ISO_5426):
                b"a".decode(codecs.lookup(self.encoding).name, "ignore")
        except LookupError:
            raise ValueError(f"`encoding`: {self.encoding!r} is unknown; try cp932 or euc_jp") from None

    def words(self, status: Status) -> dict[str, str]:
        return self.lists[status.words] if isinstance(status.words, str) else status.words

    def destinations(self, given: Destinations | str) -> Destinations:
        return self.subfields[given] if isinstance(given, str) else given

    def _check_places(self) -> None:
        """No field is at hand for these, so a place without a tag would silently find nothing."""
        tested = ("detect", "record_number", "suppress", "cccii")
        places = {key: [each.place for each in getattr(self, key).each] for key in tested}
        places |= {key: getattr(self, key).each for key in ("staff", "discard")}
        places["coded"] = [place for coded in self.coded for place in coded.at.each]
        for key, each in places.items():
            if not all(place and place.tag for place in each):
                raise ValueError(f'`{key}` needs a tag in each place, as in "942$n"')

    def _check_names(self) -> None:
        for number, copies in enumerate(self.copies):
            for status in copies.status:
                if isinstance(status, Status) and isinstance(status.words, str):
                    _check_defined(f"copies[{number}].status", status.words, "lists", self)
        for number, conversion in enumerate(self.fields):
            for name in conversion.lists.values():
                _check_defined(f"fields[{number}].lists", name, "lists", self)
            for key in ("subfields", "reading", "romanized"):
                if isinstance(given := getattr(conversion, key), str):
                    _check_defined(f"fields[{number}].{key}", given, "subfields", self)
                for code in self.destinations(given):
                    if not _SOURCE.fullmatch(code):
                        raise ValueError(f"`fields[{number}].{key}`: {code!r} is not a subfield code")


def _check_tags(key: str, tags: list[str]) -> None:
    for tag in tags:
        if not _TAG.fullmatch(tag) or tag < "010":
            raise ValueError(f'`{key}`: {tag!r} is not the tag of a data field, such as "952"')


def _check_defined(key: str, name: str, table: str, profile: Profile) -> None:
    if name not in getattr(profile, table):
        raise ValueError(f"`{key}`: the profile has no [{table}.{name}]")
