"""Aozora Bunko's catalogue, which has one row for each text and person."""

from __future__ import annotations

import re
from collections.abc import Iterable

from catalog.designators import for_role_words
from catalog.model import Entity, Link, Name, Note, Publication, Source, Target
from indexer.readers.agent_names import agent_type
from indexer.readers.links import class_link
from indexer.readers.reading import BrokenRecord
from indexer.readers.tables.cells import date_text, iso_day, plain_number

Row = dict[str, str]  # the cells that have a value, by their columns' names

_SIGNS = frozenset({"作品ID", "作品名", "人物ID", "姓"})
_NOTES = ("初出", "文字遣い種別", "入力者", "校正者")
_ABOUT_THE_TEXT = (
    "作品ID", "作品名", "作品名読み", "副題", "副題読み", "原題", "分類番号", "作品著作権フラグ", "公開日",
    "最終更新日", "図書カードURL", "XHTML/HTMLファイルURL", *_NOTES,
    *(f"{book}{part}{number}" for number in "12" for book in ("底本", "底本の親本")
      for part in ("名", "出版社名", "初版発行年")),
)  # fmt: skip
_ABOUT_THE_PERSON = (
    "人物ID", "姓", "名", "姓読み", "名読み", "姓ローマ字", "名ローマ字", "役割フラグ",
    "生年月日", "没年月日",
)  # fmt: skip
_USED = frozenset(_ABOUT_THE_TEXT + _ABOUT_THE_PERSON)
_ROLE_ORDER = {"著者": 0, "編者": 1, "翻訳者": 2, "校訂者": 3}
_CLASS = re.compile(r"(K?)(\d{3}(?:\.\d+)?)")
_YEAR = re.compile(r"(\d{3,4})(?:[-/年].*)?")

uses = _USED.__contains__


def is_catalogue(names: Iterable[str]) -> bool:
    return _SIGNS.issubset(names)


def text_id(names: Iterable[str], cells: Iterable[str]) -> str:
    """Empty for a row that is not about a text and a person."""
    row = dict(zip(names, cells, strict=False))
    is_text = row.get("作品ID") and row.get("人物ID") and (row.get("姓") or row.get("名"))
    return "aozora:" + _number(row["作品ID"]) if is_text else ""


def named(names: Iterable[str], cells: Iterable[str]) -> Row:
    return {name: cell for name, cell in zip(names, cells, strict=False) if cell}


def read_text(rows: list[Row]) -> Entity:
    people = sorted(rows, key=_credit_order)
    text = people[0]
    if "作品名" not in text:
        raise BrokenRecord("the row has no title")
    entity = Entity(
        text_id(text, text.values()),
        "manifestation",
        text["作品名"],
        text.get("作品名読み", ""),
        subtitle=Name(text["副題"], text.get("副題読み", "")) if "副題" in text else None,
        variants=[Name(text["原題"], kind="original")] if "原題" in text else [],
        publications=[Publication(name="青空文庫", date=_day(text.get("公開日", "")))],
        issuance="monograph",
        content_types=["テキスト"],
        media_types=["コンピュータ"],
        carrier_types=["オンライン資料"],
        languages=["jpn"],
        urls=[text[name] for name in ("図書カードURL", "XHTML/HTMLファイルURL") if name in text],
        notes=[Note(text[name].replace("<br>", "\n"), name) for name in _NOTES if name in text],
        links=_agents(people),
    )
    if text.get("作品著作権フラグ") == "あり":
        entity.notes.append(Note("存続", "著作権"))
    if re.fullmatch(r"\d{4}-\d\d-\d\d", modified := _day(text.get("最終更新日", ""))):
        entity.modified = modified.replace("-", "")
    classes = _CLASS.findall(plain_number(text.get("分類番号", "")))
    if any(for_children for for_children, _ in classes):
        entity.audience = "児童"
    for number in dict.fromkeys(number for _, number in classes):
        entity.links += filter(None, [class_link("ndc9", number)])
    entity.links += _copy_texts(text)
    lines = [f"{name}: {text[name]}" for name in _ABOUT_THE_TEXT if name in text]
    lines += [f"{name}: {person[name]}" for person in people for name in _ABOUT_THE_PERSON if name in person]
    entity.source = Source("Aozora Bunko", "\n".join(lines))
    return entity


def _number(text: str) -> str:
    """Six digits, whose leading zeros Excel drops."""
    return plain_number(text).zfill(6)


def _day(text: str) -> str:
    return iso_day(date_text(text))


def _credit_order(person: dict[str, str]) -> tuple[int, str]:
    """The file is in order of the persons' names, which says nothing about the text."""
    return _ROLE_ORDER.get(person.get("役割フラグ", ""), len(_ROLE_ORDER)), _number(person["人物ID"])


def _agents(people: list[dict[str, str]]) -> list[Link]:
    links: dict[str, Link] = {}
    for person in people:
        number = _number(person["人物ID"])
        link = links.setdefault(number, Link(_agent(number, person)))
        link.designators += for_role_words(person.get("役割フラグ", "著者"))
    for link in links.values():
        if not link.designators:  # その他
            link.element = "44.2.1"
    return list(links.values())


def _agent(number: str, person: dict[str, str]) -> Target:
    def name(form: str) -> str:
        return ", ".join(person[part + form] for part in "姓名" if part + form in person)

    return Target(
        f"aozora:person-{number}",
        "person" if "名" in person or "生年月日" in person else agent_type(name("")),
        label=name(""),
        reading=name("読み"),
        romanized=name("ローマ字"),
        born=_year(person.get("生年月日", "")),
        died=_year(person.get("没年月日", "")),
    )


def _year(text: str) -> str:
    """Access points date a person by years."""
    found = _YEAR.fullmatch(date_text(text))
    return found[1] if found else "" if text == "不詳" else text


def _copy_texts(text: dict[str, str]) -> Iterable[Link]:
    """The printed books that the text was typed from, as structured descriptions (#41.4)."""
    for number in "12":
        for book, explanation in (("底本", ""), ("底本の親本", "底本の親本")):
            if title := text.get(f"{book}名{number}"):
                imprint = (text.get(f"{book}{part}{number}") for part in ("出版社名", "初版発行年"))
                description = ", ".join(filter(None, imprint))
                target = Target(method="structured", label=title, description=description)
                yield Link(target, "43.3", ["底本"], explanation=explanation)
