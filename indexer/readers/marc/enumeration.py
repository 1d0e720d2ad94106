"""Coded holdings (863-865) as text, by their captions (853-855): `v.1:no.1-v.3:no.4 (1990:1-1992:4)`."""

from __future__ import annotations

from indexer.readers.marc.fields import Field

_SEASONS = {"21": "春", "22": "夏", "23": "秋", "24": "冬"}
# These follow their number.
_COUNTERS = frozenset({"巻", "号", "年", "月", "日", "集", "輯", "冊", "期", "編"})


def link_number(field: Field) -> str:
    return field.first("8").partition(".")[0].partition("\\")[0]


def statement(field: Field, captions: Field | None) -> str:
    numbers, other, dates = (_span(field, captions, codes) for codes in ("abcdef", "gh", "ijkl"))
    numbers = " = ".join(filter(None, (numbers, other)))
    return f"{numbers} ({dates})" if numbers and dates else numbers or dates


def _span(field: Field, captions: Field | None, codes: str) -> str:
    first = last = ""
    is_open = False
    for code in codes:
        if value := field.first(code):
            caption = captions.first(code) if captions else ""
            start, dash, end = value.partition("-")
            is_open = is_open or bool(dash and not end)
            first, last = _extended(first, caption, start), _extended(last, caption, end or start)
    return f"{first}-" if is_open else first if first == last else f"{first}-{last}"


def _extended(text: str, caption: str, value: str) -> str:
    if caption in _COUNTERS:
        return text + value + caption
    if caption.startswith("("):  # a caption that is not printed
        caption, value = "", _SEASONS.get(value, value) if caption in ("(season)", "(month)") else value
    return f"{text}:{caption}{value}" if text else caption + value
