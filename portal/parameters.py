"""URL parameters. A declaration reads its value, refuses what is wrong by name, and gives OpenAPI its schema.

An empty value is no value. A `limit` is the name of a constant in portal.limits.
"""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Generic, TypeVar

from werkzeug.datastructures import MultiDict

from portal import limits
from portal.errors import InvalidParameter
from portal.language import LANGUAGES

Arguments = MultiDict[str, str]
Schema = dict[str, Any]
Value = TypeVar("Value", bound=str)

_WHOLE_NUMBER = re.compile(r"[0-9]{1,9}")


@dataclass(frozen=True)
class Parameter:
    name: str
    meaning: str  # for the API reference; a parameter that only a page takes has none
    _: KW_ONLY
    required: bool = False

    def schema(self) -> Schema:
        raise NotImplementedError


@dataclass(frozen=True)
class Text(Parameter):
    meaning: str = ""
    limit: str = "MAX_VALUE_LENGTH"

    def read(self, arguments: Arguments) -> str:
        return self.checked(arguments.get(self.name, "")).strip()

    def checked(self, value: str) -> str:
        most = getattr(limits, self.limit)
        if len(value) > most:
            raise InvalidParameter(
                self.name, f"may be at most {most} characters long", f"{most}文字までです", self.limit
            )
        return value

    def schema(self) -> Schema:
        form = {"pattern": r"\S"} if self.required else {}
        return {"type": "string", "maxLength": getattr(limits, self.limit), **form}


@dataclass(frozen=True)
class Cursor(Text):
    limit: str = "MAX_CURSOR_LENGTH"

    def schema(self) -> Schema:
        return super().schema() | {"format": "cursor"}


@dataclass(frozen=True)
class Texts(Parameter):
    """A parameter that may be repeated."""

    most: str = ""  # the limit on how often
    choices: Sequence[str] = ()
    format: str = ""

    def read(self, arguments: Arguments) -> list[str]:
        values = arguments.getlist(self.name)
        if self.most and len(values) > (most := getattr(limits, self.most)):
            raise InvalidParameter(
                self.name, f"may be given at most {most} times", f"{most}個までです", self.most
            )
        return [Text(self.name).checked(value) for value in values if value.strip()]

    def schema(self) -> Schema:
        item = Text(self.name, required=self.required).schema()
        item |= {"format": self.format} if self.format else {}
        return (
            {"type": "array", "items": {"type": "string", "enum": [*self.choices]} if self.choices else item}
            | ({"minItems": 1} if self.required else {})
            | ({"maxItems": getattr(limits, self.most)} if self.most else {})
        )


@dataclass(frozen=True)
class Choice(Parameter, Generic[Value]):
    choices: Sequence[Value]
    default: Value

    def read(self, arguments: Arguments) -> Value:
        return self.checked(Text(self.name).read(arguments))

    def checked(self, value: str) -> Value:
        if not value:
            return self.default
        if value in self.choices:
            return self.choices[self.choices.index(value)]
        listed = ", ".join(self.choices)
        raise InvalidParameter(
            self.name, f"must be one of {listed}", f"{listed} のいずれかを指定してください"
        )

    def schema(self) -> Schema:
        default = {"default": self.default} if self.default else {}
        return {"type": "string", "enum": [*self.choices], **default}


@dataclass(frozen=True)
class Switch(Parameter):
    def read(self, arguments: Arguments) -> bool:
        spellings = Choice(self.name, self.meaning, ("true", "false", "1", "0"), "false")
        return spellings.checked(Text(self.name).read(arguments).lower()) in ("true", "1")

    def schema(self) -> Schema:
        return {"type": "boolean", "default": False}


@dataclass(frozen=True)
class Number(Parameter):
    default: int
    limit: str
    least: int = 1

    def read(self, arguments: Arguments) -> int:
        value, most = _whole_number(arguments, self.name, self.default), getattr(limits, self.limit)
        if value is not None and self.least <= value <= most:
            return value
        raise InvalidParameter(
            self.name,
            f"must be a whole number from {self.least} to {most}",
            f"{self.least}から{most}までの整数を指定してください",
            self.limit,
        )

    def schema(self) -> Schema:
        most = getattr(limits, self.limit)
        return {"type": "integer", "minimum": self.least, "maximum": most, "default": self.default}


@dataclass(frozen=True)
class PageNumber(Parameter):
    """Its greatest value depends on `per_page` and `after`, so `Paging` reads the three together."""

    def schema(self) -> Schema:
        return {"type": "integer", "minimum": 1, "maximum": 999_999_999, "default": 1}


LANGUAGE = Choice(
    "lang", "The language of labels that are not the record's own text.", LANGUAGES, LANGUAGES[0]
)
AFTER = Cursor("after", "A cursor, as found in `next`. Any other text is refused.")
PAGE = PageNumber(
    "page",
    f"Jumps to a page within the first {limits.MAX_PAGE_DEPTH:,} results. "
    "Beside `after`, it only numbers the page.",
)


def per_page(default: int) -> Number:
    return Number("per_page", "Results a page.", default, "MAX_PER_PAGE")


@dataclass(frozen=True)
class Paging:
    size: int

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        return PAGE, per_page(self.size), AFTER

    def read(self, arguments: Arguments) -> tuple[int, int, str]:
        """`page`, `per_page` and `after`."""
        size, after = per_page(self.size).read(arguments), AFTER.read(arguments)
        page, deepest = _whole_number(arguments, PAGE.name, 1), limits.MAX_PAGE_DEPTH // size
        if page and (after or page <= deepest):
            return page, size, after
        raise InvalidParameter(
            PAGE.name,
            f"must be a whole number from 1 to {deepest}: page numbers reach the first "
            f"{limits.MAX_PAGE_DEPTH} results, and `next` reaches the rest",
            f"1から{deepest}までの整数を指定してください。{limits.MAX_PAGE_DEPTH}件より先へは「次へ」で進めます",
            "MAX_PAGE_DEPTH",
        )


def _whole_number(arguments: Arguments, name: str, default: int) -> int | None:
    """None if it is something else. Full-width digits count."""
    value = unicodedata.normalize("NFKC", Text(name).read(arguments)) or str(default)
    return int(value) if _WHOLE_NUMBER.fullmatch(value) else None
