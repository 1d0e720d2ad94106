"""Tells a work's access point, `name. title` (#22.1), from a title that has a full stop in it."""

from __future__ import annotations

import re

from catalog.model import Target
from indexer.readers.agent_names import agent_type, has_kanji, is_cjk

_DATES = (
    r"(?:(?:[a-z]+\.? )?\d{3,4}\??頃? ?-(?: ?(?:[a-z]+\.? )?\d{3,4}\??頃?)?|-\d{3,4}\??|[bd]\. \d{4}"
    r"|[^\s,.]{1,6}(?:時代|[初前中後末]期|世紀|年間))"
)
_WORD = r"[A-ZÀ-ÞĀĒĪŌŪ][^\W\d_]+(?:[-'’][^\W\d_]+)*"
_JAPANESE = "[ぁ-ヿ一-鿿々﨑]"
_BEFORE_TITLE = r"(?:\. ?|(?<=-) )(?=\S)"
_DATED = re.compile(rf"([^\d,.:;]{{1,40}}(?:, [^\d,:;]{{1,60}}){{0,2}}, {_DATES}){_BEFORE_TITLE}")
_INVERTED = re.compile(
    rf"({_JAPANESE}{{1,4}}, {_JAPANESE}{{1,5}})\. ?(?=\S)"
    rf"|({_WORD}, (?:{_WORD} ){{0,2}}(?:[A-Z]\. ?)*[A-Z]\.) (?=\w\w|[AI] )"
    rf"|({_WORD}, (?:[A-Z]\. ?)*{_WORD}(?: {_WORD}){{0,2}}(?: \([^()]+\))?)\. (?=\S)"
)
_BODY = re.compile(r"((?:[^.()]|\([^()]*\)){3,100})\. (?=\S)")
_JAPANESE_BODY = re.compile(
    r"(?:[都道府県市区省庁]|大学|研究所|[協学議員究]会|[図物術]書?館|会社|銀行|機構|連盟|組合)"
    r"(?: ?\([^()]*\))?$"
)
_JAPANESE_TITLE = re.compile("[のとをはがに]|都市$|鉄道$|[^海]道$")
_LATIN_TITLE = re.compile(
    r"\b(?:journal|bulletin|reports?|proceedings|transactions|review|annals|news(?:letter)?|papers|studies|series"
    r"|quarterly|magazine|yearbook|memoirs|publications?|record|history|guide|handbook|science|research|in|to)\b",
    re.IGNORECASE,
)
_SERIAL_WORD = re.compile(
    r"[年月週会時]報|紀要|年鑑|[雑会]誌|報告|\b(?:[Rr]eports?|Bulletin|Journal|Proceedings)\b"
)
_BODY_NAME = re.compile(
    r"\b(?:society|association|institut\w*|universit\w+|academy|ministry|department|bureau|council|committee"
    r"|commission|organi[sz]ation|foundation|museum|library of|corporation|company|united nations)\b",
    re.IGNORECASE,
)
# What follows the full stop within one title: a number or a section.
SECTION = re.compile(
    r"(?:第? ?[\d一二三四五六七八九十]+ ?[巻号部編篇集輯章期]?"
    r"|[巻其]之?の? ?[\d一二三四五六七八九十]+|[上中下前後続正]巻?"
    r"|.{1,6}[編篇]|別[冊巻].*|[附付]録|補遺|索引|増刊"
    r"|(?i:(?:supplement\w*|series|section|part|vol|volume|new series)\b.*)|[A-Z]|[IVX]+)(?:$|[,.:(] ?| )"
)


def name_and_title(text: str) -> tuple[Target | None, str]:
    """The creator, if the text begins with a name's access point, and the title."""
    if "." not in text and "- " not in text:
        return None, text
    if (found := _DATED.match(text)) and _is_person(found[1]) and not _is_section(text[found.end() :]):
        name = re.sub(r"(?<=\d)- (?=\d)", "-", found[1])
        return Target(type="family" if agent_type(name) == "family" else "person", label=name), text[
            found.end() :
        ]
    if (found := _INVERTED.match(text)) and not _is_section(text[found.end() :]):
        name = found[found.lastindex or 0]
        return Target(type=agent_type(name), label=name), text[found.end() :]
    if (found := _BODY.match(text)) and _is_body(found[1]) and not _is_section(text[found.end() :]):
        return Target(type="corporate_body", label=found[1]), text[found.end() :]
    return None, text


def _is_section(title: str) -> bool:
    return not title.startswith(("A ", "I ")) and bool(SECTION.match(title))


def _is_person(dated: str) -> bool:
    """Not a title with the years that it covers: `Annual report, 1990-1995`."""
    name, *further = dated.split(", ")[:-1]
    years = [int(year) for year in re.findall(r"\d{3,4}", dated)]
    if (len(years) == 2 and not 15 <= years[1] - years[0] <= 120) or _SERIAL_WORD.search(name):
        return False
    if is_cjk(name):
        return len(name) < 8 or not has_kanji(name)
    return not further[0][0].islower() if further else not name.split()[-1].islower()


def _is_body(name: str) -> bool:
    if is_cjk(name):
        return bool(_JAPANESE_BODY.search(name)) and not _JAPANESE_TITLE.search(name)
    # A title has capitals only where it must, and a body's name on every word that matters.
    word = _BODY_NAME.search(name)
    is_qualified = name.endswith(")") and not name.endswith("(Organization)")  # Bulletin (X Society)
    return bool(word and word[0][0].isupper()) and not (
        is_qualified or _LATIN_TITLE.search(name) or " " not in name
    )
