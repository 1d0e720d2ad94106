"""Access points (X00, X10, X11, X30), which are built alike in every field and every type of record."""

from __future__ import annotations

from catalog.model import EntityType, Target
from indexer.readers.agent_names import agent_type
from indexer.readers.marc.fields import Field, Subfields
from indexer.readers.marc.punctuation import punctuated, trim

# The subfields of each kind of heading, and the mark that goes before each.
_PERSON = {"a": ",", "b": "", "c": ",", "d": ",", "q": "", "j": ",", "g": ""}
_BODY = {"a": ".", "b": ".", "c": " :", "d": " :", "n": "", "g": ""}
_MEETING = {"a": ".", "e": ".", "q": ".", "c": " :", "d": " :", "n": "", "g": ""}
_NAMES = {"00": _PERSON, "10": _BODY, "11": _MEETING, "20": {"a": ""}}
# Language ($l), version ($s), date ($f) and arrangement ($o) tell expressions apart, not works.
OF_EXPRESSION = "hlos"
_WORK = {"a": ".", "t": ".", "d": "", "g": "", "k": ".", "m": ",", "n": ".", "p": ".", "r": ","}


def agent_of(field: Field) -> Target:
    """The agent that a name field names, or the name part of a name and title."""
    kind = field.tag[1:]
    marks = _NAMES[kind]
    shown, reading, romanized = field.subfields, field.reading, field.romanized
    if has_title(field):
        shown, reading, romanized = _split(shown)[0], _split(reading)[0], _split(romanized)[0]
    label = punctuated(shown, marks)
    type: EntityType = "corporate_body"
    if kind == "00":
        type = "family" if field.ind1 == "3" else "person"
    elif kind == "20":
        type = "person" if field.ind1 == "1" else agent_type(label)
    return Target("", type, "access_point", label, punctuated(reading, marks), punctuated(romanized, marks))


def has_title(field: Field) -> bool:
    return "\x1ft" in field.text


def work_of(field: Field) -> Target:
    """The work that a title field, or a name and title field, names."""
    forms = [field.subfields, field.reading, field.romanized]
    creator = None
    if field.tag[1:] in _NAMES:
        forms = [_split(form)[1] for form in forms]
        creator = agent_of(field)
    label, reading, romanized = (punctuated(form, _WORK) for form in forms)
    if creator and not creator.label:
        creator = None
    return Target(type="work", label=label, reading=reading, romanized=romanized, creator=creator)


def expression_of(field: Field) -> Target:
    """For a heading that has subfields OF_EXPRESSION."""
    named = work_of(field)
    named.type = "expression"
    named.label = ". ".join([named.label.rstrip("."), *map(trim, field.every(OF_EXPRESSION + "f"))])
    return named


def _split(subfields: Subfields | None) -> tuple[Subfields, Subfields]:
    """The name, and the title from $t on."""
    subfields = subfields or []
    at = next((at for at, (code, _) in enumerate(subfields) if code == "t"), len(subfields))
    return subfields[:at], subfields[at:]
