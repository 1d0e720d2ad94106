"""A citation as BibTeX in UTF-8. Nothing from a record can end a field or reach TeX as a command."""

import re
from urllib.parse import quote

from portal.citing.citation import Agent, Citation, Kind

_TYPES: dict[Kind, str] = {"book": "book", "article": "article", "chapter": "incollection", "score": "book"}
# BibTeX counts a brace even after a backslash, so braces are written by name.
_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "#$%&_"}
    | {
        "\\": r"{\textbackslash}",
        "{": r"{\textbraceleft}",
        "}": r"{\textbraceright}",
        "~": r"{\textasciitilde}",
        "^": r"{\textasciicircum}",
        "<": r"{\textless}",
        ">": r"{\textgreater}",
        "|": r"{\textbar}",
    }
)
_PARTS_NAMES = re.compile(r"(?i)\band\b|,|^others$")


def bibtex(citation: Citation) -> str:
    c = citation
    names = {"author": c.authors, "editor": c.editors, "translator": c.translators}
    texts = {
        "booktitle" if c.kind == "chapter" else "journal": c.host,
        "series": c.series,
        "volume": c.volume,
        "number": c.issue or c.series_number,
        "pages": c.pages.replace("-", "--"),
        "pagetotal": c.total_pages,
        "edition": c.edition,
        "address": c.place,
        "publisher": c.publisher,
        "year": str(c.year or ""),
        "isbn": c.isbn,
        "issn": c.issn,
        "language": c.language,
        "origtitle": c.original_title,
        "note": c.responsibility,
    }
    fields = {
        **{role: " and ".join(map(_name, agents)) for role, agents in names.items()},
        "title": f"{{{c.title.translate(_ESCAPES)}}}",  # the inner braces keep its capitals
        **{name: text.translate(_ESCAPES) for name, text in texts.items()},
        "doi": _verbatim(c.doi),
        "url": _verbatim(c.url or c.record_url),
    }
    lines = ",\n".join(f"  {name} = {{{value}}}" for name, value in fields.items() if value)
    return (
        f"@{_TYPES.get(c.kind, 'misc')}{{{re.sub('[^A-Za-z0-9:.-]+', '-', quote(c.id, ':'))},\n{lines}\n}}\n"
    )


def _name(agent: Agent) -> str:
    if not agent.given:
        return f"{{{agent.family.translate(_ESCAPES)}}}"
    parts = (part.translate(_ESCAPES) for part in agent)
    return ", ".join(f"{{{part}}}" if _PARTS_NAMES.search(part) else part for part in parts)


def _verbatim(address: str) -> str:
    """Styles read these fields without TeX's escapes, so braces and backslashes are percent-encoded."""
    return quote(address, safe="%/:?#[]@!$&'()*+,;=")
