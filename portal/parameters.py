"""Reading one URL parameter at a time, refusing what is wrong by name. An empty value is no value."""

import re
import unicodedata
from collections.abc import Sequence
from typing import TypeVar

from werkzeug.datastructures import MultiDict

from portal import limits
from portal.errors import InvalidParameter

Arguments = MultiDict[str, str]
Choice = TypeVar("Choice", bound=str)

_WHOLE_NUMBER = re.compile(r"[0-9]{1,9}")


def within_length(name: str, value: str, limit: str = "MAX_VALUE_LENGTH") -> str:
    most = getattr(limits, limit)
    if len(value) > most:
        raise InvalidParameter(name, f"may be at most {most} characters long", f"{most}文字までです", limit)
    return value


def text(arguments: Arguments, name: str, limit: str = "MAX_VALUE_LENGTH") -> str:
    return within_length(name, arguments.get(name, ""), limit).strip()


def choice(arguments: Arguments, name: str, choices: Sequence[Choice], default: Choice) -> Choice:
    value = text(arguments, name)
    if not value:
        return default
    if value in choices:
        return choices[choices.index(value)]
    listed = ", ".join(choices)
    raise InvalidParameter(name, f"must be one of {listed}", f"{listed} のいずれかを指定してください")


def switch(arguments: Arguments, name: str) -> bool:
    value = MultiDict({name: text(arguments, name).lower()})
    return choice(value, name, ("true", "false", "1", "0"), "false") in ("true", "1")


def number(arguments: Arguments, name: str, default: int, limit: str, least: int = 1) -> int:
    value = unicodedata.normalize("NFKC", text(arguments, name))
    most = getattr(limits, limit)
    if not value:
        return default
    if _WHOLE_NUMBER.fullmatch(value) and least <= int(value) <= most:
        return int(value)
    raise InvalidParameter(
        name,
        f"must be a whole number from {least} to {most}",
        f"{least}から{most}までの整数を指定してください",
        limit,
    )


def paging(arguments: Arguments, default_per_page: int) -> tuple[int, int, str]:
    """`page`, `per_page` and `after`. Beside a cursor, `page` only numbers the page, at any depth."""
    per_page = number(arguments, "per_page", default_per_page, "MAX_PER_PAGE")
    after = text(arguments, "after", "MAX_CURSOR_LENGTH")
    value = unicodedata.normalize("NFKC", text(arguments, "page")) or "1"
    deepest = limits.MAX_PAGE_DEPTH // per_page
    if _WHOLE_NUMBER.fullmatch(value) and int(value) >= 1 and (after or int(value) <= deepest):
        return int(value), per_page, after
    raise InvalidParameter(
        "page",
        f"must be a whole number from 1 to {deepest}: page numbers reach the first "
        f"{limits.MAX_PAGE_DEPTH} results, and `next` reaches the rest",
        f"1から{deepest}までの整数を指定してください。{limits.MAX_PAGE_DEPTH}件より先へは「次へ」で進めます",
        "MAX_PAGE_DEPTH",
    )
