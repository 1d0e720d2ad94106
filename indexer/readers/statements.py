"""Statements of responsibility: who is named in `夏目漱石 著 ; 山田太郎 訳`, and in what role.

Records made before NCR2018 have no designators, so the role words here are all that tells a creator (#44.1.1)
from a contributor (#44.2.1).
"""

import re
from collections.abc import Sequence
from functools import lru_cache

from catalog.designators import role_terms
from catalog.model import Target
from catalog.text.folding import key
from indexer.readers.agent_names import could_transcribe, has_kanji, is_cjk, is_form_of, name_key
from indexer.readers.statement_grammar import Credit, Roles, credits_in

# Longer than any MARC field. Such a text is kept as one name, and no roles are looked for in it.
LONGEST_STATEMENT = 10_000
# Past this many names and access points together, only names spelt like their access points are matched.
MOST_COMPARED = 60

# Nine statements in ten are one name and one role word.
_ONE_NAME = re.compile(r"([\w・]{3,}) ([^\x00-\x7f]{1,6})\.?")
_PUNCTUATION = str.maketrans("；，／：（）．｜\n\r‖［］〔〕【】", ";,/:().|;;∥[][][]")
_UNUSUAL = re.compile(r"[；，／：（）．｜\n\r‖\[\]［］〔〕【】\t　\xa0]|  ")
_BRACKETED = re.compile(r"\[([^\[\]]*)\]|[\[\]]")
_BETWEEN_STATEMENTS = re.compile(r";|\|+| / ")


def split_statement(text: str) -> list[tuple[str, list[str]]]:
    """Each name as transcribed, with its designators. A name credited twice is listed once."""
    if len(text) > LONGEST_STATEMENT:
        return [(text.strip(), [])]
    # What follows " = " says the same again in another language.
    return [(name, list(roles)) for name, roles in _credits(text.partition(" = ")[0])]


def roles_for(access_point: str, statement: str) -> list[str]:
    """The designators that the statement gives to the agent of this access point, going by its name alone."""
    credited = _credits(statement)
    return _roles_at(credited, _named(access_point, credited, True))


def roles_of_agents(agents: Sequence[Target], statement: str) -> list[list[str]]:
    """As `roles_for_all`. A name spelt in kana, as children's books have it, is known by its reading."""
    credited = dict(_credits(statement))
    exact = [credited.get(_plain(agent.label)) for agent in agents]
    if None not in exact:  # as a rule, every name is spelt like its access point
        return [list(roles or ()) for roles in exact]
    names = [agent.label for agent in agents]
    if len(agents) > 1 and (spelt := {key(name): name for name in credited if not has_kanji(name)}):
        for at, agent in enumerate(agents):
            if agent.reading and exact[at] is None:
                names[at] = spelt.get(key(agent.reading.rstrip("0123456789-, ")), agent.label)
    return roles_for_all(names, statement)


def roles_for_all(access_points: Sequence[str], statement: str) -> list[list[str]]:
    """The designators of each access point, in order.

    Cataloguers list access points in the order of the statement, so position settles names written in
    another script. Where it cannot, the agent gets no designator: a wrong role makes a wrong work.
    """
    credited = _credits(statement)
    if not any(roles for _, roles in credited):
        return [[] for _ in access_points]
    few = len(access_points) + len(credited) <= MOST_COMPARED
    places = [_named(access_point, credited, few) for access_point in access_points]
    if few and not all(places):
        _place_by_position(access_points, credited, places)
    return [_roles_at(credited, found) for found in places]


@lru_cache(maxsize=16384)
def _credits(text: str) -> tuple[Credit, ...]:
    if len(text) > LONGEST_STATEMENT:
        return ()
    if _UNUSUAL.search(text):
        text = " ".join(_BRACKETED.sub(_unbracket, text.translate(_PUNCTUATION)).split())
    if plain := _plain_credit(text):
        return plain
    statements = [part.strip() for part in _BETWEEN_STATEMENTS.split(text.replace(" = ", ";"))]
    parsed = [_plain_credit(part) or credits_in(part) for part in statements]
    merged: dict[str, Roles] = {}
    pending: list[str] = []
    roles_expected = len(parsed) > 1 and any(roles for found in parsed for _, roles in found)
    for part, found in zip(statements, parsed, strict=True):
        if roles_expected and found and not found[-1][1]:
            found = credits_in(part, True)
        if not found and pending:  # `夏目漱石 / 著`: the role was cut from its names
            found = credits_in(f"{'、'.join(pending)} {part}")
        pending = [name for name, roles in found if not roles]
        for name, roles in found:
            merged[name] = tuple(dict.fromkeys(merged[name] + roles)) if name in merged else roles
    return tuple(merged.items())


def _unbracket(match: re.Match[str]) -> str:
    """`夏目漱石[作]` is a name and a role, but `[司法省]明法寮` is one name."""
    inside = match[1] or ""
    return f" {inside} " if inside.isascii() or role_terms(inside) is not None else inside


def _plain_credit(statement: str) -> tuple[Credit, ...]:
    if (match := _ONE_NAME.fullmatch(statement)) and (roles := role_terms(match[2])):
        name = match[1]
        if not name.endswith(("ほか", "他", "等", "著", "編", "訳")):
            return ((name, roles),)
    return ()


def _plain(access_point: str) -> str:
    """`夏目, 漱石, 1867-1916` as 夏目漱石: most names are matched by this, with no folding."""
    return access_point.rstrip("0123456789-., ").replace(", ", "")


def _named(access_point: str, credited: Sequence[Credit], loosely: bool) -> list[int]:
    """The places in the statement of the names that are this access point's."""
    plain = _plain(access_point)
    if found := [place for place, (name, _) in enumerate(credited) if name == plain]:
        return found
    wanted = name_key(access_point)
    if not wanted:
        return []
    found = [place for place, (name, _) in enumerate(credited) if name_key(name) == wanted]
    if found or not loosely:
        return found
    for place, (name, _) in enumerate(credited):
        # A comma may have been read the wrong way: `李白, 杜甫` is two names, and `佐々木, 俊尚` one.
        joined = place and name_key(credited[place - 1][0] + name) == wanted
        parted = ", " in name and wanted in map(name_key, name.split(", "))
        if joined or parted or is_form_of(access_point, name):
            found.append(place)
    return found


def _place_by_position(
    access_points: Sequence[str], credited: Sequence[Credit], places: list[list[int]]
) -> None:
    taken = {place for found in places for place in found}
    free = [place for place in range(len(credited)) if place not in taken]
    rivals: dict[tuple[int, ...], list[int]] = {}
    for number, access_point in enumerate(access_points):
        if not places[number]:
            candidates = tuple(place for place in free if could_transcribe(access_point, credited[place][0]))
            rivals.setdefault(candidates, []).append(number)
    # The surest first: Alcott can only be the katakana name, which leaves the rest to the others.
    for candidates in sorted(rivals, key=len):
        numbers = rivals[candidates]
        left = [place for place in candidates if place not in taken]
        alike = len({credited[place][1] for place in left}) == 1
        if len(numbers) == len(left) or (alike and len(numbers) < len(left)):
            pairs = list(zip(numbers, left, strict=False))
        else:
            pairs = [(0, 0)] if numbers[0] == 0 and left[:1] == [0] and len(numbers) < len(left) else []
        for number, place in pairs:
            places[number] = [place]
            taken.add(place)
    _place_romanized(access_points, credited, places)


def _place_romanized(
    access_points: Sequence[str], credited: Sequence[Credit], places: list[list[int]]
) -> None:
    """Romanized access points beside a statement in kanji, when the two lists run side by side."""
    if not 1 < len(access_points) == len(credited):
        return
    if all(found in ([], [number]) for number, found in enumerate(places)):
        for number, access_point in enumerate(access_points):
            if not is_cjk(access_point) and is_cjk(credited[number][0]):
                places[number] = [number]


def _roles_at(credited: Sequence[Credit], places: list[int]) -> list[str]:
    if len(places) == 1:
        return list(credited[places[0]][1])
    return list(dict.fromkeys(term for place in places for term in credited[place][1]))
