"""Finds the lists of a sheet that has several beside each other."""

from __future__ import annotations

from itertools import pairwise

from indexer.readers.tables.columns import header_key
from indexer.readers.tables.layouts import Layout

_ONE_A_RECORD = frozenset({"id", "number", "identifier", "barcode"})


def lists(layout: Layout) -> list[list[int]]:
    """The places of each list's columns; nothing for a table that is one list."""
    keys = [header_key(name) if cell else "" for name, cell in zip(layout.names, layout.header, strict=True)]
    anchors = sorted(layout.places("barcode" if layout.is_status else "title"))
    fields = [known.field if known else "" for known in layout.meanings]
    named_once = any(field in _ONE_A_RECORD and fields.count(field) == 1 for field in fields)
    starts, shared = [0], 0
    for left, right in pairwise(anchors):
        same_name = keys[left] == keys[right]
        if gaps := [place for place in range(left, right) if not keys[place]]:
            before, after = fields[starts[-1] : gaps[-1]], fields[gaps[-1] :]
            if same_name or len(set(before) & set(after) - {""}) > 1:
                starts.append(gaps[-1] + 1)
        elif same_name and not named_once:
            lead = 0  # how many columns come before the title in each list
            while left - lead > starts[-1] and keys[left - lead - 1] == keys[right - lead - 1]:
                lead += 1
            own = range(left - lead, right - lead)
            repeated = (at for at in own if at != left and keys[at] in keys[right - lead :])
            if any(not fields[at].startswith(("title", "subtitle")) for at in repeated):
                shared = left - lead if len(starts) == 1 else shared  # such as 所蔵館, stated once for all
                starts.append(right - lead)
    if len(starts) == 1:
        return []
    spans = pairwise([shared, *starts[1:], len(keys)])
    return [[*range(shared), *(at for at in range(*span) if keys[at] or at + 1 < span[1])] for span in spans]
