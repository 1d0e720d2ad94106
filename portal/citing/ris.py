"""A citation as RIS: one tag a line, CRLF."""

from portal.citing.citation import Agent, Citation, Kind

_TYPES: dict[Kind, str] = {
    "book": "BOOK", "article": "JOUR", "chapter": "CHAP", "serial": "JFULL", "thesis": "THES",
    "map": "MAP", "score": "MUSIC", "sound": "SOUND", "video": "VIDEO",
}  # fmt: skip


def ris(citation: Citation) -> str:
    c = citation
    first_page, _, last_page = (c.pages, "", "") if "," in c.pages else c.pages.partition("-")
    fields = [
        ("TY", _TYPES[c.kind]),
        *(("AU", _name(each)) for each in c.authors),
        *(("ED", _name(each)) for each in c.editors),
        *(("A4", _name(each)) for each in c.translators),
        ("TI", c.title),
        ("T2", c.host),
        ("T3", c.series),
        ("VL", c.volume or c.series_number),
        ("IS", c.issue),
        ("SP", first_page or c.total_pages),
        ("EP", last_page),
        ("ET", c.edition),
        ("CY", c.place),
        ("PB", c.publisher),
        ("PY", f"{c.year:04}" if c.year else ""),
        ("SN", c.isbn or c.issn),
        ("DO", c.doi),
        ("LA", c.language),
        ("OP", c.original_title),
        ("N1", c.responsibility),
        ("UR", c.url or c.record_url),
    ]
    return "".join(f"{tag}  - {value}\r\n" for tag, value in fields if value) + "ER  - \r\n"


def _name(agent: Agent) -> str:
    """A closing comma keeps a name of several words from being turned round."""
    return agent.inverted + ("," if not agent.given and " " in agent.family else "")
