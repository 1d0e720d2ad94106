"""Access points of agents and works, as AL, UTL, SH, HDNG and SAF write them."""

from __future__ import annotations

import re

from catalog.model import EntityType, Name, Target
from indexer.readers.agent_names import agent_type
from indexer.readers.nacsis.fields import Group, record_id

# 曾根崎心中(近松門左衛門 : KOTEN:353322)
_CLASSIC = re.compile(r"\((?:([^()]{1,100}) : )?KOTEN: ?[0-9]++\)$")
# A personal heading is inverted or qualified, so these are signs of a body in one that is neither.
_BODY = re.compile(r"[国國都道府県縣市区町村私]立|[A-Za-z]\.? [A-Za-z]")


def type_of(heading: str) -> EntityType:
    guess = agent_type(heading)
    plain = "," not in heading and "(" not in heading
    return "corporate_body" if guess == "person" and plain and _BODY.search(heading) else guess


def name_in(group: Group, value: str, reading: str, other: str) -> Name:
    """The other reading is pinyin or romaji as a rule; of two, the first is kept."""
    return Name(group.get(value, ""), group.get(reading, ""), group.get(other, "").partition("\n")[0])


def agent_of(name: Name, number: str = "") -> Target:
    type = type_of(name.value)
    return Target(record_id(number), type, label=name.value, reading=name.reading, romanized=name.romanized)


def work_of(name: Name, number: str = "") -> Target:
    """A title alone, or `creator -- title`."""
    work = Target(record_id(number), "work", label=name.value, reading=name.reading, romanized=name.romanized)
    if " -- " in name.value:
        creator, _, work.label = name.value.partition(" -- ")
        reading, _, work.reading = name.reading.rpartition(" -- ")
        romanized, _, work.romanized = name.romanized.rpartition(" -- ")
        work.creator = agent_of(Name(creator, reading, romanized))
    elif work.id and (classic := _CLASSIC.search(name.value)) and classic.start():
        # The ID tells namesakes apart, so the title can do without its qualifier.
        work.label, work.responsibility = name.value[: classic.start()].strip(), classic[1] or ""
        work.variants.append(Name(name.value, kind="uniform"))
    return work
