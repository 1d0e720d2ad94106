"""An expression as the text that a person would type for it."""

import re

from portal.query.expression import AllOf, AnyOf, Expression, Not, Words
from portal.query.parsing import QUOTES, parse

_QUOTES = re.compile(f"[{QUOTES}]")
_BRACKETS = re.compile(f"[()（）{QUOTES}]")


def write(expression: Expression) -> str:
    match expression:
        case Words():
            return _words(expression)
        case Not(part):
            text = write(part)
            single = isinstance(part, Words) and (part.phrase or " " not in text)
            # A word that ends in a dash would make the minus look like the start of a subtitle.
            return f"-{text}" if single and parse(f"-{text}") == expression else f"NOT {_operand(part)}"
        case AllOf(parts):
            return " ".join(f"({write(part)})" if isinstance(part, AnyOf) else write(part) for part in parts)
        case AnyOf(parts):
            return " OR ".join(map(write, parts))


def _operand(part: Expression) -> str:
    text = write(part)
    return text if isinstance(part, Words) and (part.phrase or " " not in text) else f"({text})"


def _words(words: Words) -> str:
    prefix = f"{words.field}:" if words.field else ""
    if words.phrase:
        return f'{prefix}"{_QUOTES.sub(" ", words.text).strip()}"'
    if words.field == "year":
        return prefix + "".join(words.text.split())
    each = [_literal(word) for word in _BRACKETS.sub(" ", words.text).split()]
    return f"{prefix}({' '.join(each)})" if prefix and len(each) > 1 else prefix + " ".join(each)


def _literal(word: str) -> str:
    """Quoted if it would otherwise be read as syntax."""
    probe = f"a {word} a"
    return word if parse(probe) == Words(probe) else f'"{word}"'
