"""A citation as CSL-JSON: a list of one item."""

import json
import re

from portal.citing.citation import Agent, Citation, Kind

_TYPES: dict[Kind, str] = {
    "book": "book", "article": "article-journal", "chapter": "chapter", "serial": "periodical",
    "thesis": "thesis", "map": "map", "score": "musical_score", "sound": "song", "video": "motion_picture",
}  # fmt: skip
# Processors read these few tags in any field as formatting. A word joiner after "<" keeps them text.
_RICH_TEXT = re.compile(r"<(?=/?(?:i|b|sc|sup|sub|span)[ >])")


def csl_json(citation: Citation) -> str:
    c = citation
    years = [[year] for year in dict.fromkeys((c.year, c.last_year)) if year and c.year]
    item = {
        "id": c.id,
        "type": _TYPES[c.kind],
        "title": c.title,
        "author": list(map(_name, c.authors)),
        "editor": list(map(_name, c.editors)),
        "translator": list(map(_name, c.translators)),
        "original-title": c.original_title,
        "container-title": c.host,
        "collection-title": c.series,
        "collection-number": c.series_number,
        "volume": c.volume,
        "issue": c.issue,
        "page": c.pages,
        "number-of-pages": c.total_pages,
        "edition": c.edition,
        "publisher-place": c.place,
        "publisher": c.publisher,
        "issued": years and {"date-parts": years},
        "ISBN": c.isbn,
        "ISSN": c.issn,
        "DOI": c.doi,
        "language": c.language,
        "note": c.responsibility,
        "URL": c.url or c.record_url,
    }
    text = json.dumps([{name: value for name, value in item.items() if value}], ensure_ascii=False, indent=2)
    return _RICH_TEXT.sub("<\u2060", text) + "\n"


def _name(agent: Agent) -> dict[str, str]:
    return {"family": agent.family, "given": agent.given} if agent.given else {"literal": agent.family}
