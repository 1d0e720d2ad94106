"""The copies that libraries hold."""

from __future__ import annotations

import re

from catalog.model import Entity, Holding, Note
from indexer.readers.dcndl.numbers import is_web_address, known_id
from indexer.readers.dcndl.properties import Properties, uri_of

_LOCATION = re.compile(r"(?:配置|配架|排架|所蔵)場所 ?[:：] ?(.*)")
_PLACEHOLDERS = ("null", "-")
_NOTES = {
    "absentIssues": "欠号",
    "publisher": "デジタル化出版者",
    "date": "デジタル化日",
    "format": "記録形式",
    "rights": "権利",
}


def item_of(stated: Properties, id: str) -> Entity:
    call_numbers = _given(stated.texts("callNumber")) or _given(stated.texts("localCallNumber"))
    holding = Holding(
        library=stated.text("holdingAgent"),
        call_number=" ; ".join(call_numbers),
        volume=stated.joined("holdingIssues"),
        availability=" ; ".join(_given(stated.texts("availability"))),
    )
    item = Entity(id, "item", holding=holding)
    for text in stated.texts("description"):
        if not holding.location and (found := _LOCATION.fullmatch(text)):
            holding.location = "".join(_given([found[1]]))
        else:
            item.notes.append(Note(text))
    local = [text for text in _given(stated.texts("localCallNumber")) if text not in call_numbers]
    item.notes += [Note(text, "ローカル請求記号") for text in local]
    item.notes += [Note(text, label) for name, label in _NOTES.items() for text in stated.texts(name)]
    addresses = dict.fromkeys(map(uri_of, stated.every("seeAlso")))
    item.urls = [uri for uri in addresses if is_web_address(uri) and not known_id(uri)]
    return item


def _given(texts: list[str]) -> list[str]:
    return [text for text in texts if text not in _PLACEHOLDERS]
