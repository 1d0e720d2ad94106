"""What the leader, 005, 007 and 008 say, and the fields that say the same more exactly (041, 336-338)."""

from __future__ import annotations

import re
from functools import lru_cache

from catalog.codes import code_for
from catalog.model import Entity, Issuance
from indexer.readers.marc.dating import set_years
from indexer.readers.marc.draft import Draft, Rule
from indexer.readers.marc.fields import Field, MarcRecord
from indexer.readers.marc.punctuation import trim

_ISSUANCE: dict[str, Issuance] = {  # leader/07
    "a": "component",
    "b": "component",
    "d": "component",
    "c": "multipart",
    "i": "integrating",
    "m": "monograph",
    "s": "serial",
}
_CONTENT = {  # leader/06
    **dict.fromkeys("at", "テキスト"),
    **dict.fromkeys("cd", "楽譜"),
    **dict.fromkeys("ef", "地図"),
    "g": "二次元動画",
    "i": "話声",
    "j": "演奏",
    "k": "静止画",
    "m": "コンピュータ・プログラム",
    "r": "三次元資料",
}
_COMPUTER_CONTENT = {
    "a": "コンピュータ・データセット",
    "c": "静止画",
    "d": "テキスト",
    "e": "テキスト",
}  # 008/26
_TACTILE = {"テキスト": "テキスト (触知)", "楽譜": "楽譜 (触知)", "地図": "地図 (触知)"}
_VOLUME = ("機器不用", "冊子")
_SHEET = ("機器不用", "シート")
_ONLINE = ("コンピュータ", "オンライン資料")
_CARRIERS = {  # 007/00-01, or 007/00 alone: media type and carrier type
    "a": _SHEET,
    "ad": _VOLUME,
    "c": ("コンピュータ", ""),
    **dict.fromkeys(("cd", "cj", "cm", "co"), ("コンピュータ", "コンピュータ・ディスク")),
    "ck": ("コンピュータ", "コンピュータ・カード"),
    "cr": _ONLINE,
    "d": ("機器不用", "オブジェクト"),
    "f": _VOLUME,
    "g": ("映写", ""),
    "gs": ("映写", "スライド"),
    "h": ("マイクロ", ""),
    "hd": ("マイクロ", "マイクロフィルム・リール"),
    "he": ("マイクロ", "マイクロフィッシュ"),
    "k": _SHEET,
    "m": ("映写", ""),
    "mr": ("映写", "フィルム・リール"),
    "q": _VOLUME,
    "s": ("オーディオ", ""),
    "sd": ("オーディオ", "オーディオ・ディスク"),
    "ss": ("オーディオ", "オーディオカセット"),
    "st": ("オーディオ", "オーディオテープ・リール"),
    "t": _VOLUME,
    "v": ("ビデオ", ""),
    "vd": ("ビデオ", "ビデオディスク"),
    "vf": ("ビデオ", "ビデオカセット"),
}
_FORMS = {  # 008, form of item
    "a": _CARRIERS["h"],
    "b": _CARRIERS["he"],
    "c": _CARRIERS["h"],
    "o": _ONLINE,
    "q": _CARRIERS["c"],
    "s": _CARRIERS["c"],
}
_USUAL_CARRIERS = {  # leader/06
    **dict.fromkeys("acdt", _VOLUME),
    **dict.fromkeys("efk", _SHEET),
    **dict.fromkeys("ij", _CARRIERS["s"]),
    "m": _CARRIERS["c"],
    "r": _CARRIERS["d"],
}
_LANGUAGE = re.compile("[a-z]{3}")
_TIMESTAMP = re.compile("(?:19|2[0-9])[0-9]{2}[01][0-9][0-3][0-9](?:[0-9]{2}){0,3}")


def modified(record: MarcRecord) -> str:
    match = _TIMESTAMP.match(record.control("005").strip())
    return match[0] if match else ""


def issuance(record: MarcRecord) -> Issuance:
    if record.leader[7] == "m" and record.leader[19] == "a":
        return "multipart"
    return _ISSUANCE.get(record.leader[7], "")


def languages(draft: Draft, field: Field) -> None:
    if field.ind2 == "7":  # codes of another list
        return
    entity = draft.entity
    for codes, known in (("ad", entity.languages), ("h", entity.original_languages)):
        # Older records run their codes together: jpneng.
        for language in _LANGUAGE.findall(" ".join(field.every(codes)).lower()):
            if language not in known:
                known.append(language)


def term(list_name: str) -> Rule:
    """336-338. A term that the list lacks is kept as it stands."""

    def read(draft: Draft, field: Field) -> None:
        terms = getattr(draft.entity, f"{list_name}s")
        words = [trim(word) for word in field.every("a")]
        found = [code_for(list_name, word) for word in words]
        if not any(found):
            coded = [code_for(list_name, code.strip()) for code in field.every("b")]
            found = coded if any(coded) else found
        for known, word in zip(found, words + [""] * len(found), strict=False):
            if (known or word) and (known or word) not in terms:
                terms.append(known or word)

    return read


def settle(draft: Draft) -> None:
    entity = draft.entity
    fixed = draft.record.control("008").ljust(40)
    if not entity.languages and _LANGUAGE.match(fixed, 35) and fixed[35:38] not in ("und", "zxx"):
        entity.languages.append(fixed[35:38])
    set_years(entity, fixed, draft.record.leader[6])
    _types(entity, draft.record, fixed)


def _types(entity: Entity, record: MarcRecord, fixed: str) -> None:
    kind = record.leader[6]
    form = fixed[29 if kind in "efgkor" else 23]
    physical = tuple([value[:2] for tag, value in record.controls if tag == "007"])
    if not entity.content_types and (content := _content_type(kind, form, physical, fixed[26])):
        entity.content_types.append(content)
    seems_online = bool(entity.urls) and not entity.size
    media, carrier = _media_and_carrier(kind, form, physical, not fixed.isspace(), seems_online)
    if media and not entity.media_types:
        entity.media_types.append(media)
    if carrier and not entity.carrier_types and media in entity.media_types:
        entity.carrier_types.append(carrier)


def _content_type(kind: str, form: str, physical: tuple[str, ...], file_type: str) -> str:
    content, first = _CONTENT.get(kind, ""), physical[0] if physical else ""
    if kind == "m":
        return _COMPUTER_CONTENT.get(file_type, content)
    if kind == "g" and first[:1] == "g":
        return "静止画"
    tactile = form == "f" or first[:1] == "f" or first == "tc"
    return _TACTILE.get(content, content) if tactile else content


@lru_cache(maxsize=256)
def _media_and_carrier(
    kind: str, form: str, physical: tuple[str, ...], has_008: bool, seems_online: bool
) -> tuple[str, str]:
    stated = [_CARRIERS.get(value) or _CARRIERS.get(value[:1]) for value in physical]
    # A printed book often has a 007 only for its disc or its online copy; 008 then says nothing of either.
    if kind in "at" and form in " r" and has_008 and not any(value[:1] == "h" for value in physical):
        return _ONLINE if seems_online and _ONLINE in stated else _VOLUME
    if form in "os" and _ONLINE in stated:  # any other 007 describes what was digitized
        return _ONLINE
    return next(filter(None, stated), None) or _FORMS.get(form) or _USUAL_CARRIERS.get(kind, ("", ""))
