"""The leader, as the text forms of MARC write it."""

from indexer.readers.reading import Warn

BLANKS = str.maketrans("#^_\\\u00a0", "     ")  # how various systems make a blank visible


def whole_leader(leader: str, warn: Warn) -> str:
    """Editors and XML tools trim and indent, which moves the leader's positions."""
    if len(leader) != 24:
        leader = leader.strip()
        if leader[:1].isalpha():
            leader = "00000" + leader
    if len(leader) < 8:
        warn("the record has no usable leader; it was read as a book")
        leader = "00000nam"
    return leader.ljust(24)[:24]
