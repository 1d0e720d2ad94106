"""What a mistyped word may have been: the query for records that nearly have it, and their wording."""

import re
from collections.abc import Callable, Iterator
from string import ascii_lowercase

from catalog.documents import Document
from catalog.model import AGENT_TYPES
from catalog.query import Query, Scored, Terms
from catalog.text import folding
from catalog.text.readings import KANA, sound
from catalog.text.romaji import to_kana
from portal.search.words import all_of, any_of, spoken, written

LONGEST_WORD = 40  # characters
LONGEST_LABEL = 120
SHORTEST_LATIN = 4  # letters; a shorter word is one slip from too many others
MOST_GAPS = 4
MOST_LINKS = 30

_SPELLINGS = ("title", "name", "subject", "series", "other_title")
_READINGS = ("title_reading", "name_reading")
_LATIN = re.compile("[a-z]+")
_WORD = re.compile(r"[^\W\d_]+")
_DATES = re.compile(r"[,，]\s*[^,，]*[0-9][^,，]*$")
_COMMA = re.compile(r"[,，]\s*")


def one_slip_apart(first: str, second: str) -> bool:
    """One character is wrong, missing or extra, or two neighbours have changed places."""
    if first == second or abs(len(first) - len(second)) > 1:
        return False
    at = next((n for n, (a, b) in enumerate(zip(first, second, strict=False)) if a != b), None)
    if at is None:
        return True
    a, b = first[at:], second[at:]
    return a[1:] in (b[1:], b) or a == b[1:] or (a[:2] == b[1::-1] and a[2:] == b[2:])


class Slip:
    """One word, supposed to have one slip in it."""

    def __init__(self, word: str, neighbours: tuple[str, str] = ("", "")) -> None:
        self._units = folding.units(word)
        self._key = "".join(self._units)
        self._is_latin = _LATIN.fullmatch(self._key) is not None
        self._neighbours = neighbours
        shortest = SHORTEST_LATIN if self._is_latin else 2
        self._usable = shortest <= len(self._key) <= LONGEST_WORD and not self._key.isdigit()
        self._sounds = self._likely_sounds(word) if self._usable else []

    def nearly(self, with_other_words: bool) -> Query | None:
        """Finds records that may hold the word meant, the likelier for more points."""
        if not self._usable or (len(self._key) == 2 and not with_other_words):
            return None
        options = [*self._latin()] if self._is_latin else [*_around_gaps(self._units, _SPELLINGS, _written)]
        for typed in self._sounds:
            options += _around_gaps(list(typed), _READINGS, _spoken)
        return any_of(options)

    def meant(self, document: Document) -> Iterator[tuple[str, bool]]:
        """The document's wordings that are one slip away, each with whether it is a whole title or name."""
        for label, reading in _names(document):
            yield from self._in_spelling(label)
            if self._sounds and reading:
                yield from self._in_reading(label, reading)

    def _likely_sounds(self, word: str) -> list[str]:
        if not self._is_latin:
            spellings = [word] if all(map(KANA.match, self._key.replace("ー", ""))) else []
        elif kana := to_kana(word):
            spellings = [kana]
        else:  # a vowel left out, a stray consonant or two letters changed round
            key = self._key
            cuts = [(key[:at], key[at:]) for at in range(1, len(key) + 1)]
            mended = [f"{a}u{b}" for a, b in cuts] + [a + b[1::-1] + b[2:] for a, b in cuts]
            mended += [a[:-1] + b for a, b in cuts]
            spellings = [kana for each in mended if (kana := to_kana(each))][:3]
        return [each for each in dict.fromkeys(map(sound, spellings)) if len(each) > 2]

    def _latin(self) -> Iterator[Query]:
        """Any respelling; the likelier where it stands beside a neighbouring word or a boundary."""
        before = ["|", *folding.units(self._neighbours[0])[-1:]]
        after = ["|", *folding.units(self._neighbours[1])[:1]]
        respellings = sorted(_respellings(self._key))
        pairs = [f"{other}_{word}" for other in before for word in respellings]
        pairs += [f"{word}_{other}" for other in after for word in respellings]
        for field in _SPELLINGS[:3]:
            yield Scored(Terms(field, tuple(pairs)), 100)
            yield Scored(Terms(field, tuple(respellings)), 10)

    def _in_spelling(self, label: str) -> Iterator[tuple[str, bool]]:
        key = self._key
        if one_slip_apart(key, folding.key(label)):
            yield _COMMA.sub(" " if label.isascii() else "", label), True
        elif self._is_latin:
            yield from (
                (word, False) for word in _WORD.findall(label) if one_slip_apart(key, folding.key(word))
            )
        else:
            letters = "".join(filter(folding.key, label))
            for length in (len(key), len(key) + 1, len(key) - 1):
                pieces = [letters[at : at + length] for at in range(len(letters) - length + 1)]
                if length > 1 and (found := [p for p in pieces if one_slip_apart(key, folding.key(p))]):
                    yield found[0], False
                    return

    def _in_reading(self, label: str, reading: str) -> Iterator[tuple[str, bool]]:
        if self._sounds_like(reading):
            yield _COMMA.sub("", label), True
            return
        parts, part_readings = _COMMA.split(label), _COMMA.split(reading)
        if len(parts) == len(part_readings) > 1:
            yield from (
                (part, True)
                for part, said in zip(parts, part_readings, strict=True)
                if self._sounds_like(said)
            )
            return
        words = reading.split()[:8]
        runs = (
            "".join(words[at : at + count]) for count in (1, 2, 3, 4) for at in range(len(words) - count + 1)
        )
        yield from ((run, False) for run in runs if self._sounds_like(run))

    def _sounds_like(self, reading: str) -> bool:
        said = sound(reading)
        return len(said) > 2 and any(said == each or one_slip_apart(said, each) for each in self._sounds)


def _written(field: str, units: list[str], at_start: bool) -> Query | None:
    return written([field], " ".join(units), "start" if at_start else "")


def _spoken(field: str, units: list[str], at_start: bool) -> Query | None:
    return spoken([field], "".join(units), "start" if at_start else "")


def _around_gaps(
    units: list[str], fields: tuple[str, ...], find: Callable[[str, list[str], bool], Query | None]
) -> Iterator[Query]:
    """Wherever the slip is, what comes before it and what comes after it are right."""
    count = len(units)
    width = 1 if count <= MOST_GAPS else max(2, count // MOST_GAPS + 1)
    gaps = [(at, at + width) for at in range(0, count, max(1, width - 1))]
    if count == MOST_GAPS:
        gaps += [(0, 2), (2, 4)]
    for start, end in gaps:
        before, after = units[:start][:6], units[end:][:6]
        for field in fields:
            for at_start in (True, False) if before and field.startswith("title") else (False,):
                sides = [find(field, before, at_start)] if before else []
                sides += [find(field, after, False)] if after else []
                if sides and (query := all_of(sides)):
                    yield Scored(query, 10 + 4 * (count - min(end, count) + start) + 2 * at_start)


def _respellings(word: str) -> set[str]:
    cuts = [(word[:at], word[at:]) for at in range(len(word) + 1)]
    found = {a + b[1:] for a, b in cuts} | {a + b[1::-1] + b[2:] for a, b in cuts}
    found |= {a + letter + rest for a, b in cuts for rest in (b, b[1:]) for letter in ascii_lowercase}
    return found - {word}


def _names(document: Document) -> Iterator[tuple[str, str]]:
    entity = document.entity
    names = [(entity.label, entity.reading, document.type in AGENT_TYPES)]
    names += [(name.value, name.reading, False) for name in (entity.subtitle, *entity.variants) if name]
    names += [
        (link.target.label, link.target.reading, link.target.type in AGENT_TYPES)
        for link in document.links[:MOST_LINKS]
        if link.element[:2] != "42"
    ]
    names += [(other, "", False) for other in (*document.other_titles[:5], *document.other_names[:5])]
    for label, reading, is_agent in names:
        if is_agent:
            label, reading = _DATES.sub("", label), _DATES.sub("", reading)
        yield label[:LONGEST_LABEL], reading[:LONGEST_LABEL]
