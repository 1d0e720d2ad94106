"""Template filters for text that comes from records: its language, its addresses and the titles it quotes."""

import re
from collections.abc import Sequence

from babel.core import get_global
from flask import url_for
from markupsafe import Markup, escape

from catalog.model import AGENT_TYPES
from portal.language import current_language
from portal.limits import MAX_QUERY_LENGTH, MAX_QUERY_WORDS

_KANA = re.compile("[\u3041-\u30fa\uff66-\uff9d]")
_HANGUL = re.compile("[\uac00-\ud7a3]")
_HAN = re.compile("[\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003134f]")
_WRITTEN_IN_HAN = ("ja", "zh", "ko")
_QUOTED_TITLE = re.compile("「((?:[^「」]|「[^「」]*」)+)」|『((?:[^『』]|『[^『』]*』)+)』")


def text_language(text: str, languages: Sequence[str] = ()) -> str:
    """The language tag for a text, from its script and its record's MARC codes; "" where they do not tell."""
    if _KANA.search(text):
        return "ja"
    if _HANGUL.search(text):
        return "ko"
    stated = str(get_global("language_aliases").get(languages[0], "")) if len(languages) == 1 else ""
    if _HAN.search(text):
        return stated if stated in _WRITTEN_IN_HAN else "ja"
    return stated if len(stated) == 2 and stated not in _WRITTEN_IN_HAN else ""


def tagged(text: str, languages: Sequence[str] = ()) -> Markup:
    """The text, escaped, and marked with its language where that is not the page's.

    Without the mark, an English page would show Japanese in Chinese glyphs and read it aloud as English.
    """
    return in_language(escape(text), text, languages)


def in_language(html: Markup, text: str, languages: Sequence[str]) -> Markup:
    """`html` is the text as it is to be shown."""
    page_language = current_language()
    # Most of what a Japanese page shows: with no other language stated, only hangul could need a mark.
    if page_language == "ja" and (not languages or languages == ["jpn"]) and not _HANGUL.search(text):
        return html
    language = text_language(text, languages)
    return html if language in ("", page_language) else Markup(f'<span lang="{language}">{html}</span>')


def title_search_url(title: str, entity_type: str | None = None) -> str:
    """A search for a title or a name, cut to what a query may hold."""
    words = " ".join(title.split()[:MAX_QUERY_WORDS])[:MAX_QUERY_LENGTH]
    kind = "agent" if entity_type in AGENT_TYPES else "subject" if entity_type == "subject" else None
    return url_for("results.search", q=words, type=kind)


def with_title_links(text: str) -> Markup:
    """An unstructured description (#41.4) as written, with each title in 「」 or 『』 linked to a search."""
    parts: list[Markup] = []
    position = 0
    for quoted in _QUOTED_TITLE.finditer(text):
        title = quoted[1] or quoted[2]
        if title.strip():
            parts.append(tagged(text[position : quoted.start() + 1]))
            link = Markup('<a href="{}" rel="nofollow">{}</a>')
            parts.append(link.format(title_search_url(title), tagged(title)))
            position = quoted.end() - 1
    parts.append(tagged(text[position:]))
    return Markup().join(parts)
