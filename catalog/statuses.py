"""What a library's word for a copy's status means, by config/statuses.toml."""

from functools import cache, lru_cache
from typing import Literal

import msgspec

from catalog.model import Entity, State
from catalog.settings import SettingsError, config_file
from catalog.text.folding import key

FILE = "statuses.toml"


class _Words(msgspec.Struct, forbid_unknown_fields=True):
    words: list[str] = []
    parts: list[str] = []


_Listed = Literal["withdrawn", "missing", "on_loan", "unavailable", "reference_only", "available"]


@cache
def status_words() -> tuple[dict[str, State], list[tuple[str, State]]]:
    """The states of whole statuses, and those of parts of a status in the order in which they are tried."""
    try:
        states = msgspec.convert(config_file(FILE), dict[_Listed, _Words])
    except msgspec.ValidationError as error:
        raise SettingsError(f"{FILE}: {error}") from None
    whole: dict[str, State] = {}
    for state, listed in states.items():
        for word in listed.words:
            if whole.setdefault(key(word) or word, state) != state:
                raise SettingsError(f"{FILE}: {word} is listed with two meanings")
    return whole, [
        (key(part), state) for state, listed in states.items() for part in listed.parts if key(part)
    ]


@lru_cache(maxsize=4096)
def state_of(status: str) -> State:
    """Empty for a word that is not known."""
    whole, parts = status_words()
    folded = key(status) or status
    if folded in whole:
        return whole[folded]
    return next((state for part, state in parts if part in folded), "")


def means_withdrawn(status: str) -> bool:
    return state_of(status) == "withdrawn"


def is_shown(copy: Entity) -> bool:
    """Whether patrons may know of this copy."""
    holding = copy.holding
    if copy.suppressed or holding is None:
        return not copy.suppressed
    return not holding.withdrawn and (holding.state or state_of(holding.availability)) != "withdrawn"
