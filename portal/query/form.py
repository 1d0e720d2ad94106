"""The advanced form's boxes as a query, and a query as the form's boxes."""

from collections.abc import Mapping

from portal.errors import InvalidParameter
from portal.query import fields
from portal.query.expression import AllOf, AnyOf, Expression, Field, Not, Words, conditions, joined, leaves
from portal.query.parsing import is_plain, parse
from portal.query.writing import write
from portal.search.words import searchable_words

WORD_BOXES = ("all", "phrase", "any", "none")
FIELD_BOXES: tuple[Field, ...] = ("title", "author", "subject", "series", "publisher", "isbn", "ndc")
BOXES = (*WORD_BOXES, *FIELD_BOXES, "from", "to")


def query_of(boxes: Mapping[str, str]) -> str:
    """Raises InvalidParameter, naming the box."""
    typed = {name: " ".join(boxes.get(name, "").split()) for name in BOXES}
    parts = _expression(typed["all"], "")
    if searchable_words(typed["phrase"]):
        parts.append(Words(typed["phrase"], phrase=True))
    if options := _one_by_one(typed["any"]):
        parts.append(joined(AnyOf, options))
    for field in FIELD_BOXES:
        parts += _field(field, typed[field])
    parts += _years(typed["from"], typed["to"])
    parts += map(Not, _one_by_one(typed["none"]))
    return write(joined(AllOf, parts))


def boxes_of(text: str) -> dict[str, str]:
    """What has no box of its own goes into the first, which takes the whole syntax."""
    boxes = dict.fromkeys(BOXES, "")
    if is_plain(text):
        return boxes | {"all": text}
    rest: list[Expression] = []
    for part in conditions(parse(text)):
        name, value = _box_for(part)
        holds_one = name in ("phrase", "any", "isbn", "ndc")
        if name == "year" and not (boxes["from"] or boxes["to"]):
            boxes["from"], boxes["to"] = (
                "" if year is None else str(year) for year in fields.years(value) or ()
            )
        elif name in boxes and not (holds_one and boxes[name]):
            boxes[name] = f"{boxes[name]} {value}".strip()
        else:
            rest.append(part)
    return boxes | {"all": write(joined(AllOf, rest))}


def _box_for(part: Expression) -> tuple[str, str]:
    match part:
        case Words(text, "", True):
            return "phrase", text
        case Words(text, "year" | "isbn" | "ndc" as field):
            return field, text
        case Words(text, field, phrase):
            return field, write(Words(text, "", phrase))
        case Not(inner) if _is_one_term(inner):
            return "none", write(inner)
        case AnyOf(options) if all(map(_is_one_term, options)):
            return "any", " ".join(map(write, options))
    return "", ""


def _is_one_term(part: Expression) -> bool:
    return isinstance(part, Words) and len(conditions(part)) == 1


def _expression(text: str, field: Field) -> list[Expression]:
    words = " ".join(searchable_words(text))
    if not words:
        return []
    if is_plain(text):
        return [Words(words, field)]
    inside = parse(f"{field}:({text})" if field else text)
    return [inside if not field or any(each.field for each, _ in leaves(inside)) else Words(words, field)]


def _one_by_one(text: str) -> list[Expression]:
    return [part for each in _expression(text, "") for part in conditions(each)]


def _field(field: Field, text: str) -> list[Expression]:
    if field not in ("isbn", "ndc"):
        return _expression(text, field)
    if text and not fields.takes(field, text):
        raise InvalidParameter(
            field, "must be a number such as 9, 913 or 913.6", "9、913、913.6 のような数字にしてください"
        )
    return [Words(text.replace(" ", ""), field)] if searchable_words(text) else []


def _years(first: str, last: str) -> list[Expression]:
    if not (first or last):
        return []
    span = fields.years(f"{first}-{last}")
    if span is None:
        raise InvalidParameter(
            "from",
            "must be years such as 1990, the earlier first",
            "1990 のような西暦年を、古い順に入れてください",
        )
    return [Words("-".join(dict.fromkeys("" if year is None else str(year) for year in span)), "year")]
