"""URL parameters, each declared once: a declaration reads its value, and gives OpenAPI its schema."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Generic, TypeVar

from portal import limits, parameters
from portal.errors import InvalidParameter
from portal.language import LANGUAGES
from portal.parameters import Arguments

Schema = dict[str, Any]
Value = TypeVar("Value", bound=str)


@dataclass(frozen=True)
class Parameter:
    name: str
    meaning: str
    _: KW_ONLY
    required: bool = False

    def schema(self) -> Schema:
        raise NotImplementedError


@dataclass(frozen=True)
class Text(Parameter):
    limit: str = "MAX_VALUE_LENGTH"

    def read(self, arguments: Arguments) -> str:
        return parameters.text(arguments, self.name, self.limit)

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
        return [parameters.within_length(self.name, value) for value in values if value.strip()]

    def schema(self) -> Schema:
        item = Text(self.name, "", required=self.required).schema()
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
        return parameters.choice(arguments, self.name, self.choices, self.default)

    def schema(self) -> Schema:
        return {"type": "string", "enum": [*self.choices]} | (
            {"default": self.default} if self.default else {}
        )


@dataclass(frozen=True)
class Switch(Parameter):
    def read(self, arguments: Arguments) -> bool:
        return parameters.switch(arguments, self.name)

    def schema(self) -> Schema:
        return {"type": "boolean", "default": False}


@dataclass(frozen=True)
class Number(Parameter):
    default: int
    limit: str
    least: int = 1

    def read(self, arguments: Arguments) -> int:
        return parameters.number(arguments, self.name, self.default, self.limit, self.least)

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
        return parameters.paging(arguments, self.size)
