"""Reads a typed query. It never fails: what is not well-formed is plain words."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from catalog.text import folding
from portal import limits
from portal.query.expression import (
    CODED_FIELDS,
    AllOf,
    AnyOf,
    Expression,
    Field,
    Words,
    joined,
    leaves,
    negated,
)
from portal.query.fields import field_named, takes

QUOTES = '"＂“”'  # 「」 and 『』 belong to titles
OPERATORS = ("AND", "OR", "NOT")

_DASHES = "\\-－−"
_PHRASE = re.compile(f"[{QUOTES}]([^{QUOTES}]*)[{QUOTES}]")
_FIELD = re.compile(r"(\w{1,12})[:：]\s*(?=[^\s)）])")
_WORD = re.compile(rf"[^\s()（）][^\s()（）{QUOTES}]*")
# The dash that opens a subtitle, as in こころ -先生の遺書-, has a partner; a minus has none.
_MINUS = re.compile(
    rf"(?<![^\s(（])[{_DASHES}](?=[^\s{_DASHES})）])"
    rf"(?![^:：(（{QUOTES}{_DASHES}]*[^\s:：(（{QUOTES}{_DASHES}][{_DASHES}](?!\S))"
)


class _Malformed(Exception):
    pass


class _Token(NamedTuple):
    kind: str  # an operator, a bracket, "field", "phrase" or "word"
    text: str = ""
    field: Field = ""


@lru_cache(maxsize=256)
def parse(text: str) -> Expression:
    """A query that uses no syntax, or misuses it, is `Words(text)`."""
    tokens = list(_tokens(text))
    if all(token.kind in ("word", "(", ")") for token in tokens):
        return Words(text)
    try:
        expression = _Parser(tokens).whole()
    except _Malformed:
        return Words(text)
    return expression if len(list(leaves(expression))) <= limits.MAX_QUERY_TERMS else Words(text)


def is_plain(text: str) -> bool:
    return parse(text) == Words(text)


def positive_text(text: str) -> str:
    """The words sought, without operators, field names, numbers of fields or what is excluded."""
    sought = (words for words, wanted in leaves(parse(text)) if wanted)
    return " ".join(words.text for words in sought if words.field not in CODED_FIELDS)


def _tokens(text: str) -> Iterator[_Token]:
    at = 0
    after_field = False
    while at < len(text):
        if text[at].isspace():
            at += 1
            continue
        token, at = _token_at(text, at, after_field)
        after_field = token.kind == "field"
        if after_field or token.kind not in ("word", "phrase") or folding.units(token.text):
            yield token


def _token_at(text: str, at: int, after_field: bool) -> tuple[_Token, int]:
    if text[at] in "(（)）":
        return _Token("(" if text[at] in "(（" else ")"), at + 1
    if found := _PHRASE.match(text, at):
        return _Token("phrase", " ".join(found[1].split())), found.end()
    if not after_field:
        if _MINUS.match(text, at):
            return _Token("NOT"), at + 1
        if (found := _FIELD.match(text, at)) and (field := field_named(found[1])):
            return _Token("field", field=field), found.end()
    word = _WORD.match(text, at)
    assert word
    plain = unicodedata.normalize("NFKC", word[0])
    return _Token(plain if plain in OPERATORS and not after_field else "word", word[0]), word.end()


class _Parser:
    """NOT binds tightest, then AND (which a space also means), then OR."""

    def __init__(self, tokens: list[_Token]) -> None:
        self._ahead = [_Token("end"), *reversed(tokens)]

    def whole(self) -> Expression:
        expression = self._alternatives("", 0)
        if not self._took("end"):
            raise _Malformed
        return expression

    def _took(self, kind: str) -> bool:
        return self._ahead[-1].kind == kind and bool(self._ahead.pop())

    def _alternatives(self, field: Field, depth: int) -> Expression:
        parts = [self._conditions(field, depth)]
        while self._took("OR"):
            parts.append(self._conditions(field, depth))
        return joined(AnyOf, parts)

    def _conditions(self, field: Field, depth: int) -> Expression:
        parts = [self._condition(field, depth)]
        while self._ahead[-1].kind not in ("OR", ")", "end"):
            beside = not self._took("AND")
            part, last = self._condition(field, depth), parts[-1]
            if beside and (run := _run_of_words(last, part)):
                parts[-1] = run
            else:
                parts.append(part)
        return joined(AllOf, parts)

    def _condition(self, field: Field, depth: int) -> Expression:
        excluded = False
        while self._took("NOT"):
            excluded = not excluded
        if self._ahead[-1].kind == "field":
            field = self._ahead.pop().field
        part = self._operand(field, depth)
        return negated(part) if excluded else part

    def _operand(self, field: Field, depth: int) -> Expression:
        token = self._ahead.pop()
        if token.kind in ("word", "phrase") and takes(field, token.text):
            return Words(token.text, field, token.kind == "phrase")
        if token.kind == "(" and depth < limits.MAX_QUERY_NESTING:
            inner = self._alternatives(field, depth + 1)
            if self._took(")"):
                return inner
        raise _Malformed


def _run_of_words(first: Expression, second: Expression) -> Words | None:
    """Words side by side stay together, since a reading or a number may be divided anywhere."""
    if not (isinstance(first, Words) and isinstance(second, Words)) or first.phrase or second.phrase:
        return None
    if first.field != second.field or first.field in CODED_FIELDS:
        return None
    return Words(f"{first.text} {second.text}", first.field)
