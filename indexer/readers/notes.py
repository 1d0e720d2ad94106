"""Reads the notes that state a relationship, an original title or the three types. Every format uses it."""

from __future__ import annotations

import re
from functools import lru_cache
from itertools import pairwise

from msgspec import Struct

from catalog import codes, designators, elements
from catalog.model import Entity, Link, Name, Note, Target
from indexer.readers.citations import read_citation, trimmed
from indexer.readers.listed_parts import listed_parts

_LONGEST = 1000  # a longer note is an essay, whatever it begins with
_LONGEST_LABEL = 48

_ORIGINAL_TITLE = frozenset(
    {
        "原タイトル",
        "原題",
        "原書名",
        "原著のタイトル",
        "原書のタイトル",
        "原著タイトル",
        "原題名",
        "original title",
    }
)
# Designators that, at the head of a note, more often begin something other than a title.
_EVERYDAY_LABELS = frozenset(
    {"翻訳", "原作", "翻案", "漫画化", "付属", "附属", "付録", "附録", "補遺", "総目次", "総索引",
     "叢書", "批評", "contains", "series", "index", "appendix", "addenda", "errata", "guide",
     "insert", "supplement", "original", "parent", "facsimile", "accompanied by"}
)  # fmt: skip
_EARLIER_EDITION = frozenset({"初版", "前版", "旧版", "元版"})  # 初版: UPU社1988年刊
_TYPE_LISTS = {
    "表現種別": "content_type", "機器種別": "media_type", "キャリア種別": "carrier_type",
    "content type": "content_type", "media type": "media_type", "carrier type": "carrier_type",
}  # fmt: skip
_TYPE_LABEL = re.compile(rf"({'|'.join(_TYPE_LISTS)}) ?[:：]", re.IGNORECASE)
_TYPE_SOURCE = re.compile(r"[(（] ?(?:ncr|rda)[a-z]++ ?[)）]")

_EDITION = r"(?:原[著書]|第 ?\d|改訂|増補|新版|初版)"
_EDITION_REMARK = re.compile(
    r"[(（](?=[^()（）]{0,60}?(?:版|\b(?:ed|edn|edition|éd|édition|Aufl|Auflage|Ausg|rev|izd)\b))"
    r"[^()（）]++[)）](?: ?の[抄全完部分]*+翻?訳)?$"
    rf"| {_EDITION}[^ ]{{0,12}}(?: ?\([^()]{{0,20}}\) ?)?の[抄全完部分]*+翻?訳$"
    r"|(?<=[ -~])原[著書]第?\d{1,3}版.{0,6}$| 原[著書][^ ]{0,10}版$|の[抄全完部分]*+翻?訳$"
    r"|[.,] (?:\d{1,2}(?:st|nd|rd|th|d|e|\.)|[Rr]ev\.|[Nn]ew) (?:rev\. )?(?:ed|edition|éd|Aufl)\.?$"
)
_CHANGES = (
    "増刊|別冊|[附付]録|補遺|改題|改訂|増訂|増補|改版|改稿|新版|新装|加筆|修正|訂正|再編|再構成|再刊|複製|[復覆]刻"
    "|影印|翻刻|翻訳|[抄全]訳|合本|合冊|分冊|抜粋|抜刷|続編|続篇|姉妹編|文庫化|文庫版|縮刷|普及版|愛蔵版"
    "|改編|継続|後継|合併|吸収|巻次共有|巻次を共有"
)
# 「X」の増刊, 「X」(平凡社 1996年刊) の改題, 平凡社 1996年刊の増補改訂版, 「X」に改題
_PROSE = re.compile(
    rf"(?:[」』]|刊(?!行?[物者])|蔵本?(?=の[複影復覆]))[^「『。]{{0,40}}?"
    rf"(?:の|を|に|と|から|より)[^「『。]{{0,12}}?({_CHANGES})"
    r"|[」』] ?として(刊行|発行|出版)|による(複製)$|^(原図)は.+による$"
)
_may_be_prose = re.compile("[」』刊蔵]|による").search
_NEXT_LABEL = re.compile(r"[\s;；。]\s*+([^\s:：;；。()（）]{1,16}(?: ?[(（]\w{1,13}[)）])?) ?[:：]")
_COPY_NUMBER = re.compile(r"[^:：/]{0,30}(?:資料貼付 ?ID|請求記号|登録番号) ?[:：] ?[^/]{1,40}")
_QUOTED = re.compile(r"「([^「」]++)」|『([^『』]++)』")
_SUBJECT_MATTER = re.compile(r"(?:付|附|付録|内容|収録|参考文献|文献|年譜|年表)$")
_ENGLISH = re.compile(
    r"(?:Reprint(?:ed)?(?: of|\.| from)|Originally (?:published|issued|released)"
    r"|First published|Previously published"
    r"|Rev(?:ised|\.) (?:and enl(?:arged|\.) )?ed(?:ition|\.) of|Translation of|Sequel to|Supplement to"
    r"|Special issue of|Facsim(?:ile|\.) (?:reprint )?of)\b|Reprint\. "
)
_ENGLISH_STARTS = ("Re", "Or", "Fi", "Pr", "Tr", "Se", "Su", "Sp", "Fa")
_WORK_LEVEL = re.compile(
    "増刊|別冊|[附付]録|補遺|続[編篇]|姉妹編|継続|後継|合併|吸収|Sequel|Supplement|Special"
)
_EXPRESSION_LEVEL = re.compile("改訂|増訂|増補|改稿|加筆|修正|訂正|再編|再構成|改編|訳|Rev|Translation")
_AND = re.compile(r" and: |; and ")
_FURTHER_LABEL = re.compile(r"\b(?:to form|to become|continued by|absorbed by):", re.IGNORECASE)
_NO_TITLE = re.compile(
    r"\W*+$|\d{4}[年.]\d*+$|あり$|なし$|変更あり|全\d++[巻冊]$|[^「『]{0,40}\d{4}[\d. 年月]{0,8}刊$|p\.? ?\d"
)


class NoteReading(Struct):
    """What a note says. `note` is what is left to show as a note."""

    note: Note | None = None
    links: list[Link] = []
    variants: list[Name] = []
    content_types: list[str] = []
    media_types: list[str] = []
    carrier_types: list[str] = []

    def add_types_to(self, entity: Entity) -> None:
        for stated, held in (
            (self.content_types, entity.content_types),
            (self.media_types, entity.media_types),
            (self.carrier_types, entity.carrier_types),
        ):
            if stated:
                held += [term for term in stated if term not in held]


def read_note(text: str, issuance: str = "") -> NoteReading:
    """Reads one note of a record with the given mode of issuance."""
    text = text.strip()
    if not text:
        return NoteReading()
    if len(text) <= _LONGEST:
        label = ""
        if ":" in text or "：" in text:
            label, _, rest = text.replace("：", ":", 1).partition(":")
            if len(label) <= _LONGEST_LABEL and (role := _role_of(label)):
                rest = text[len(label) + 1 :].strip()
                if rest and (reading := _each_labelled(role, label.strip(), rest, text)):
                    return reading
        if _may_be_prose(text):
            if (found := _PROSE.search(text)) and not _SUBJECT_MATTER.match(label.strip()):
                return NoteReading(
                    links=_unstructured(text, text[found.start(found.lastindex or 0) :], issuance)
                )
            if label.strip() in _EARLIER_EDITION:
                return NoteReading(links=_unstructured(text, "改訂", issuance))
        elif text.startswith(_ENGLISH_STARTS) and (found := _ENGLISH.match(text)):
            return NoteReading(links=_unstructured(text, found[0], issuance))
    return NoteReading(Note(text))


@lru_cache(maxsize=4096)
def _role_of(label: str) -> str:
    """What a label announces: "types", "original", "link", "maybe" (a link), or nothing."""
    key = label.strip().casefold()
    if key in _TYPE_LISTS:
        return "types"
    if key in _ORIGINAL_TITLE:
        return "original"
    designator = designators.find(label)
    if designator is None:
        # A level marks a designator that a library has coined (#41.4).
        return "link" if designators.split_qualifier(label)[1] else ""
    if not designator.element.startswith("43"):
        return ""
    return "maybe" if key in _EVERYDAY_LABELS else "link"


def _each_labelled(role: str, label: str, rest: str, text: str) -> NoteReading | None:
    """One note may hold several statements, each with its label."""
    starts = [0]
    if role in ("link", "maybe") and (":" in rest or "：" in rest):
        bare = designators.split_qualifier(label)[0]
        for found in _NEXT_LABEL.finditer(text, len(label)):
            word, level = designators.split_qualifier(found[1])
            is_set_off = level or word == bare or "\n" in text[found.start() : found.start(1)]
            if is_set_off and _role_of(found[1]) in ("link", "maybe") and designators.find(word):
                starts.append(found.start(1))
    if len(starts) == 1:
        return _labelled(role, label, rest, text)
    whole = NoteReading()
    for start, end in pairwise([*starts, len(text)]):
        reading = read_note(text[start:end])
        whole.links += reading.links
        whole.variants += reading.variants
        whole.note = Note(text) if reading.note else whole.note
    return whole


def _labelled(role: str, label: str, rest: str, text: str) -> NoteReading | None:
    if role == "types":
        return _types(text)
    if role == "original":
        return _original_title(rest, text)
    if _COPY_NUMBER.fullmatch(rest):  # no record is known by it, so it is shown as written
        copy = Target(method="unstructured", description=rest)
        return NoteReading(links=[elements.complete(Link(copy, designators=[label]), "manifestation")])
    target = read_citation(rest)
    numbered = bool(target.id or target.identifiers or target.url)
    is_cited = numbered or target.responsibility or (target.creator and target.creator.type == "person")
    if role == "maybe" and not (is_cited or "―" in rest or rest[0] in "「『"):
        return None
    # A sentence that tells of several changes names no one target.
    prose = _NO_TITLE.match(target.label) or _PROSE.search(target.label)
    if _FURTHER_LABEL.search(rest) or (prose and not numbered):
        return NoteReading(links=_unstructured(text, label, ""))
    if label == "原本" and not (numbered or target.responsibility or target.description):
        return NoteReading(links=_unstructured(text, label, ""))  # NDL names the original's publisher here
    targets = [target]
    if _AND.search(rest) and not target.responsibility:  # Formed by the union of: A; B; and: C
        targets = [read_citation(part) for part in re.split(r"; (?:and:? )?|,? and: ", rest) if trimmed(part)]
    elif (known := designators.find(label)) and known.term == "下位":
        targets = [read_citation(part) for part in listed_parts(rest)]
    links = [elements.complete(Link(each, designators=[label]), "manifestation") for each in targets]
    for link in links:
        _mark_access_point(link)
    reading = NoteReading(links=links)
    if len(links) == 1 and links[0].designators == ["翻訳の対象"] and target.label:
        reading.variants = _original_title(target.label, text).variants
    return reading


def _mark_access_point(link: Link) -> None:
    """A series' title, or a name and title, is a work's access point; with a language, an expression's."""
    target = link.target
    if link.designators == ["シリーズ"] and target.label and not target.description:
        target.label, _, link.numbering = target.label.partition(" ; ")
        target.method, target.type = "access_point", "work"
    if not target.creator or target.description or link.element not in ("43.1", "43.2"):
        return
    if not designators.is_sequential(link.designators):
        last = target.label.rpartition(". ")[2].partition(" (")[0]
        in_language = ". " in target.label and codes.code_for("language", last)
        target.method, target.type = "access_point", "expression" if in_language else "work"


def _original_title(rest: str, text: str) -> NoteReading:
    """The title alone identifies the work; a note that says more, such as the edition, is still shown."""
    whole = trimmed(rest)
    title = re.split(r" / |\. ?(?:―|--) ", whole, maxsplit=1)[0]
    if found := _EDITION_REMARK.search(title, max(1, len(title) - 100)):
        title = title[: found.start()]
    title = trimmed(title)
    variants = [Name(title, kind="original")] if title else []
    return NoteReading(None if title and title == whole else Note(text), variants=variants)


def _types(text: str) -> NoteReading:
    """`表現種別: テキスト (ncrcontent), 機器種別: …`, or any one of the three."""
    reading = NoteReading()
    parts = _TYPE_LABEL.split(text)
    for label, stated in zip(parts[1::2], parts[2::2], strict=True):
        name = _TYPE_LISTS.get(label.casefold(), "content_type")
        terms: list[str] = getattr(reading, name + "s")
        for part in re.split("[,;、，]", _TYPE_SOURCE.sub(",", stated)):
            if (word := trimmed(part)) and (term := codes.code_for(name, word) or word) not in terms:
                terms.append(term)
    if not (reading.content_types or reading.media_types or reading.carrier_types):
        reading.note = Note(text)
    return reading


def _unstructured(text: str, change: str, issuance: str) -> list[Link]:
    """A link shown as written, without a designator (#41.4). Its label is the first title in quotes."""
    if _WORK_LEVEL.search(change) or (issuance == "serial" and "改題" in change):
        element = "43.1"  # a serial's new title is a new work (#43.1.1)
    else:
        element = "43.2" if _EXPRESSION_LEVEL.search(change) else "43.3"
    quoted = _QUOTED.search(text)
    label = (quoted[1] or quoted[2]).partition(" / ")[0].strip() if quoted else ""
    return [Link(Target(method="unstructured", label=label, description=text), element)]
