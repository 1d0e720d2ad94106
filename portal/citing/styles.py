"""A citation in words: SIST 02-2007, and the bibliography style of the Chicago Manual."""

from collections.abc import Iterable
from typing import NamedTuple

from portal.citing.citation import Agent, Citation

MOST_NAMES = 10


class Worded(NamedTuple):
    """A citation in three runs, of which the second is set in italics."""

    before: str
    italic: str = ""
    after: str = ""

    @property
    def text(self) -> str:
        return "".join(self)


def sist02(citation: Citation) -> Worded:
    c = citation
    editors = _sist_names(c.editors, "編", "ed.")
    lead = _sist_names(c.authors) or editors or c.responsibility
    others = [editors if c.authors else "", _sist_names(c.translators, "訳", "trans.")]
    pages = c.pages and f"p. {c.pages}"
    if c.kind == "article":
        volume = f"vol. {c.volume}" if c.volume.isdecimal() else c.volume
        parts = [c.title, *others, c.host, _listed([_years(c), volume, c.issue and f"no. {c.issue}", pages])]
    else:
        series = c.series and f"({_listed([c.series, c.series_number])})"
        number = f"ISBN{c.isbn}" if c.isbn else c.issn and f"ISSN{c.issn}"
        extent = pages or (c.total_pages and f"{c.total_pages}p.")
        facts = _listed([c.edition, c.place, c.publisher, _years(c), extent, series, number])
        parts = [f"“{c.title}”" if c.host else c.title, c.host, *others, facts]
    return Worded(_sentences([lead, *parts, c.doi and f"doi:{c.doi}", c.url]))


def chicago(citation: Citation) -> Worded:
    c = citation
    editors = c.editors and f"{_chicago_names(c.editors, lead=True)}, {'eds.' if c.editors[1:] else 'ed.'}"
    lead = _sentences([_chicago_names(c.authors, lead=True) or editors or c.responsibility])
    others = [
        f"Edited by {_chicago_names(c.editors)}" if c.editors and c.authors else "",
        f"Translated by {_chicago_names(c.translators)}" if c.translators else "",
    ]
    year, pages = _years(c).replace("-", "–") or "n.d.", c.pages.replace("-", "–")
    address = f"https://doi.org/{c.doi}" if c.doi else c.url
    imprint = _listed([_listed([c.place, c.publisher], ": "), year])
    opening = _listed([lead, f"“{_sentences([c.title])}”"], " ")
    if c.kind == "article":
        place = _listed([_listed([c.volume, c.issue and f"no. {c.issue}"]), f"({year})"], " ")
        before = _listed([opening, _sentences(others)], " ") + (" " if c.host else "")
        return Worded(before, c.host, " " + _sentences([_listed([place, pages], ": "), address]))
    if c.kind == "chapter":
        rest = _sentences([*others, imprint, address])
        return Worded(f"{opening} In ", c.host, f", {pages}. {rest}" if pages else f". {rest}")
    rest = _sentences([*others, c.edition, _listed([c.series, c.series_number], " "), imprint, address])
    return Worded(lead and f"{lead} ", c.title, f"{_stop(c.title)} {rest}")


def _years(citation: Citation) -> str:
    if not citation.year:
        return ""
    if citation.kind != "serial" or citation.last_year == citation.year:
        return str(citation.year)
    return f"{citation.year}-{citation.last_year or ''}"


def _listed(parts: Iterable[str], separator: str = ", ") -> str:
    return separator.join(filter(None, parts))


def _stop(text: str) -> str:
    return "" if text.endswith((".", "?", "!", "。", "？", "！", "．")) else "."


def _sentences(parts: Iterable[str]) -> str:
    return " ".join(part + _stop(part) for part in parts if part)


def _sist_names(agents: list[Agent], role: str = "", role_in_english: str = "") -> str:
    """Names in kanji are written whole and parted by commas; inverted ones by semicolons."""
    if not agents:
        return ""
    names = [each.natural if each.is_family_first else each.inverted for each in agents[:MOST_NAMES]]
    text = ("; " if any("," in name for name in names) else ", ").join(names)
    in_latin = text[-1] < "\u3000"
    if agents[MOST_NAMES:]:
        text += " et al." if in_latin else "ほか"
    return _listed([text, role_in_english]) if in_latin else text + role


def _chicago_names(agents: list[Agent], lead: bool = False) -> str:
    names = [each.natural for each in agents]
    if lead and agents and not agents[0].is_family_first:
        names[0] = agents[0].inverted
    if len(names) > MOST_NAMES:
        return ", ".join([*names[:7], "et al."])
    if len(names) < 2:
        return "".join(names)
    comma = "," if len(names) > 2 or "," in names[0] else ""
    return f"{', '.join(names[:-1])}{comma} and {names[-1]}"
