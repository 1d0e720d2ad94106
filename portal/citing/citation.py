"""What a citation needs of a manifestation. Every style and format is written from this."""

import re
import unicodedata
from dataclasses import dataclass
from typing import Literal, NamedTuple

from babel.core import get_global

from catalog.documents import Document, Reference
from catalog.model import OPEN_ENDED, Entity, Identifier, Publication
from catalog.text.names import personal_name
from portal.addresses import is_web_address

Kind = Literal["book", "article", "chapter", "serial", "thesis", "map", "score", "sound", "video"]

_BY_CONTENT: dict[str, Kind] = {
    "地図": "map", "楽譜": "score", "演奏": "sound", "話声": "sound", "音声": "sound",
    "二次元動画": "video", "三次元動画": "video",
}  # fmt: skip
_EDITORS = ("編者", "編纂者", "責任刊行者")
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029]+")
_HAN_AND_HIRAGANA = re.compile("[ぁ-ゖ々〆\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff가-힣]")
_PAGES = re.compile(r"(?<![a-z])pp?\.?\s*(\d+(?:\s*[-–~～]\s*\d+)?(?:,\s*\d+-\d+)*)", re.IGNORECASE)
_VOLUME = re.compile(r"(?<![a-z])v(?:ol)?\.?\s*(\d+)|(\d+)\s*巻|^(\d+)\s*(?:\(|$)", re.IGNORECASE)
_ISSUE = re.compile(
    r"(?<![a-z])no\.?\s*(\d[\d/-]*)|(\d[\d・/-]*)\s*号|^\d+\s*\((?!\d{4}\))([\d・/-]+)\)", re.I
)
_TOTAL_PAGES = re.compile(r"(\d+)\s*(?:p\b|pages|ページ|頁)")


class Agent(NamedTuple):
    """A body, or a person known by one name, has no `given`."""

    family: str
    given: str = ""

    @property
    def inverted(self) -> str:
        return f"{self.family}, {self.given}" if self.given else self.family

    @property
    def is_family_first(self) -> bool:
        return _HAN_AND_HIRAGANA.search(self.family + self.given) is not None

    @property
    def natural(self) -> str:
        """夏目漱石, Lewis Carroll, ルイス・キャロル."""
        if not self.given or self.is_family_first:
            return self.family + self.given
        return ("・" if "ァ" <= self.family[0] <= "ヺ" else " ").join((self.given, self.family))


@dataclass(frozen=True)
class Citation:
    id: str
    kind: Kind
    title: str
    authors: list[Agent]
    editors: list[Agent]
    translators: list[Agent]
    responsibility: str  # the statement, where the record names no agent
    original_title: str
    edition: str
    place: str
    publisher: str
    year: int | None
    last_year: int | None  # of a serial that has ceased
    host: str  # the serial or book that it is a part of
    volume: str
    issue: str
    pages: str  # within the host
    total_pages: str
    series: str
    series_number: str
    isbn: str
    issn: str
    doi: str
    language: str  # BCP 47
    url: str  # of the resource itself
    record_url: str


def citation_of(document: Document, record_url: str) -> Citation:
    entity = document.entity
    imprint = entity.imprints[0] if entity.imprints else Publication()
    host = next((link for link in document.links if link.designator == "上位"), None)
    host = host if entity.issuance == "component" else None
    series = next((link for link in document.links if link.designator == "シリーズ"), None)
    numbers = [*entity.identifiers, *(host.target.identifiers if host else ())]
    volume, issue, pages = _place_in_host(host.numbering if host else "", entity.extent if host else "")
    authors, editors, translators = _agents(document)
    others = [
        name.value for name in (entity.subtitle, entity.part) if name and name.value not in document.label
    ]
    language = entity.languages[0] if entity.languages else ""
    ceased = entity.issuance == "serial" and entity.year_end != OPEN_ENDED
    return Citation(
        id=document.id,
        kind=_kind(entity, host.target if host else None, bool(volume or issue)),
        title=one_line(": ".join([document.label or document.id, *others])),
        authors=authors,
        editors=editors,
        translators=translators,
        responsibility="" if authors or editors or translators else one_line(entity.responsibility),
        original_title=one_line(
            next((name.value for name in entity.variants if name.kind == "original"), "")
        ),
        edition=one_line(entity.edition),
        place=_stated(imprint.place),
        publisher=_stated(imprint.name),
        year=entity.year,
        last_year=(entity.year_end or entity.year) if ceased else None,
        host=one_line(host.target.label) if host else "",
        volume=volume,
        issue=issue,
        pages=pages,
        total_pages="" if host else max(_TOTAL_PAGES.findall(entity.extent), key=len, default=""),
        series=one_line(series.target.label) if series else "",
        series_number=one_line(series.numbering) if series else "",
        isbn=_number(numbers, "isbn"),
        issn=_number(numbers, "issn"),
        doi=_number(entity.identifiers, "doi"),
        language=str(get_global("language_aliases").get(language, one_line(language))),
        url=next(filter(is_web_address, entity.urls), ""),
        record_url=record_url,
    )


def one_line(text: str) -> str:
    """A line break in a record must not start a field of its own in a download."""
    return _CONTROLS.sub(" ", text).strip()


def _stated(text: str) -> str:
    """Without a cataloguer's brackets; nothing for [出版地不明] or [s.n.]."""
    text = one_line(text)
    if re.search(r"出版[地者]不明|not identified|^\[?s\. ?[ln]\.?\]?$", text, re.IGNORECASE):
        return ""
    return text[1:-1] if re.fullmatch(r"\[[^\[\]]*\]", text) else text


def _number(identifiers: list[Identifier], scheme: str) -> str:
    return one_line(
        next((each.value for each in identifiers if each.scheme == scheme and not each.invalid), "")
    )


def _kind(entity: Entity, host: Reference | None, is_numbered: bool) -> Kind:
    if entity.issuance == "component":
        in_a_book = host and not is_numbered and any(each.scheme == "isbn" for each in host.identifiers)
        return "chapter" if in_a_book else "article"
    if entity.issuance == "serial":
        return "serial"
    if entity.thesis:
        return "thesis"
    return _BY_CONTENT.get(entity.content_types[0], "book") if entity.content_types else "book"


def _place_in_host(numbering: str, extent: str) -> tuple[str, str, str]:
    """Volume, issue and pages from `54(24) p.43-68`, `Vol. 3, no. 2` or `第3巻第2号`."""
    text = one_line(unicodedata.normalize("NFKC", numbering))
    paging = _PAGES.search(text) or _PAGES.match(extent)
    pages = re.sub(r"\s*[-–~～]\s*", "-", one_line(paging[1])) if paging else ""
    text = _PAGES.sub("", text).strip(" ,.:")
    volume, issue = (
        "".join(found.groups("")) if (found := each.search(text)) else "" for each in (_VOLUME, _ISSUE)
    )
    return (volume, issue, pages) if volume or issue else (text, "", pages)


def _agents(document: Document) -> tuple[list[Agent], list[Agent], list[Agent]]:
    authors: list[Agent] = []
    editors: list[Agent] = []
    translators: list[Agent] = []
    for link in document.links:
        if not link.element.startswith("44") or not one_line(link.target.label):
            continue
        if link.designator == "訳者":
            translators.append(_agent(link.target))
        elif link.designator in _EDITORS:
            editors.append(_agent(link.target))
        elif link.element == "44.1.1":
            authors.append(_agent(link.target))
    return list(dict.fromkeys(authors)), list(dict.fromkeys(editors)), list(dict.fromkeys(translators))


def _agent(target: Reference) -> Agent:
    label = one_line(target.label)
    if target.type in ("corporate_body", "family"):
        return Agent(label)
    name = personal_name(label).name
    # Normalizing would turn the 塚 of a name into 塚.
    if unicodedata.normalize("NFKC", own := label[: len(name)]) == name:
        name = own
    family, given = [*re.split(r"\s*[,，]\s*", name), ""][:2]
    return Agent(family, given) if family else Agent(name)
