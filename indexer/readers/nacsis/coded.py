"""What the code fields say: years, languages, frequency and the kind of material."""

from __future__ import annotations

import re

from catalog.model import OPEN_ENDED, Entity
from indexer.readers.dates import years
from indexer.readers.nacsis.fields import Fields

_VOLUME = ("機器不用", "冊子")
_MATERIALS = {  # GMD: content, media and carrier type
    "": ("テキスト", *_VOLUME),
    "a": ("地図", "機器不用", "シート"),
    "b": ("テキスト (触知)", *_VOLUME),
    "c": ("楽譜", *_VOLUME),
    "h": ("テキスト", "マイクロ", ""),
    "k": ("静止画", "機器不用", "シート"),
    "s": ("演奏", "オーディオ", ""),
    "t": ("話声", "オーディオ", ""),
    "v": ("二次元動画", "ビデオ", ""),
    "w": ("", "コンピュータ", ""),
}
_CARRIERS = {  # GMD and SMD
    "hd": "マイクロフィルム・リール",
    "he": "マイクロフィッシュ",
    "vd": "ビデオディスク",
    "vf": "ビデオカセット",
    "wr": "オンライン資料",
}
_FREQUENCIES = {
    "d": "日刊", "c": "週2回刊", "w": "週刊", "e": "隔週刊", "j": "旬刊", "s": "月2回刊", "m": "月刊",
    "b": "隔月刊", "q": "季刊", "t": "年3回刊", "f": "年2回刊", "a": "年刊", "g": "隔年刊", "h": "3年1回刊",
}  # fmt: skip
_LANGUAGE = re.compile("[a-z]{3}")


def settle(entity: Entity, fields: Fields) -> None:
    entity.languages = _languages(fields.first("TXTL"))
    entity.original_languages = _languages(fields.first("ORGL"))
    entity.reproduction = fields.first("REPRO").lower() == "c"
    entity.frequency = _FREQUENCIES.get(fields.first("FREQ"), "")
    _date(entity, fields)
    general = fields.first("GMD").lower()
    content, media, carrier = _MATERIALS.get(general, ("", "", ""))
    carrier = _CARRIERS.get(general + fields.first("SMD").lower(), carrier)
    # The NOTE with the three types, where there is one, has already said it better.
    entity.content_types = entity.content_types or ([content] if content else [])
    entity.media_types = entity.media_types or ([media] if media else [])
    if carrier and not entity.carrier_types and media in entity.media_types:
        entity.carrier_types.append(carrier)


def _languages(codes: str) -> list[str]:
    return [code for code in dict.fromkeys(_LANGUAGE.findall(codes.lower())) if code not in ("und", "zxx")]


def _date(entity: Entity, fields: Fields) -> None:
    """YEAR comes first, since it is in the Western calendar whatever the resource uses."""
    coded = fields.group("YEAR")
    dates = [
        each.date
        for each in entity.publications
        if each.date and each.kind in ("publication", "distribution")
    ]
    stated = years(dates[0]) if dates else (None, None)
    first, last = years(coded.get("YEAR1", ""))
    if first is None:
        first, last = stated
    if "YEAR2" in coded:
        last = max(filter(None, years(coded["YEAR2"])), default=last)
    elif fields.first("PSTAT") != "d" and (fields.first("PSTAT") == "c" or stated[1] == OPEN_ENDED):
        last = OPEN_ENDED
    elif stated[1] != OPEN_ENDED:
        last = last or stated[1]
    entity.year, entity.year_end = first, None if first and last and last <= first else last
