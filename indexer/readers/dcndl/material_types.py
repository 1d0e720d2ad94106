"""Content, media and carrier types (#5.1, #2.15, #2.16) and issuance, from NDL's material types."""

from __future__ import annotations

from catalog.model import Entity, Issuance
from indexer.readers.dcndl.properties import Properties, uri_of

_CONTENT = {
    "MovingImage": "二次元動画", "Music": "演奏", "Sound": "音声", "NotatedMusic": "楽譜",
    "MusicScore": "楽譜",
    "Score": "楽譜", "Map": "地図", "Braille": "テキスト (触知)", "StillImage": "静止画", "Image": "静止画",
    "Photograph": "静止画", "Software": "コンピュータ・プログラム", "Dataset": "コンピュータ・データセット",
    "PhysicalObject": "三次元資料",
}  # fmt: skip
_TEXTS = frozenset(
    {"Book", "Journal", "Newspaper", "Article", "Manuscript", "DoctoralDissertation", "Document", "Text"}
)
_ONLINE = ("コンピュータ", "オンライン資料")
_CARRIERS = {
    "OnlineResource": _ONLINE, "OnlineJournal": _ONLINE,
    "ComputerDisc": ("コンピュータ", "コンピュータ・ディスク"),
    "SoundDisc": ("オーディオ", "オーディオ・ディスク"), "CD": ("オーディオ", "オーディオ・ディスク"),
    "VideoDisc": ("ビデオ", "ビデオディスク"), "DVD": ("ビデオ", "ビデオディスク"),
    "Microfiche": ("マイクロ", "マイクロフィッシュ"), "Microfilm": ("マイクロ", "マイクロフィルム・リール"),
    "Microform": ("マイクロ", ""), "ElectronicResource": ("コンピュータ", ""),
}  # fmt: skip
# The extent begins with the name of the carrier (#2.17).
_EXTENTS = {
    "録音ディスク": _CARRIERS["SoundDisc"], "ビデオディスク": _CARRIERS["VideoDisc"],
    "録音カセット": ("オーディオ", "オーディオカセット"), "ビデオカセット": ("ビデオ", "ビデオカセット"),
    "CD-ROM": _CARRIERS["ComputerDisc"], "DVD-ROM": _CARRIERS["ComputerDisc"],
    "マイクロフィッシュ": _CARRIERS["Microfiche"], "マイクロフィルム": _CARRIERS["Microfilm"],
}  # fmt: skip


def material_types(record: Properties) -> list[str]:
    return [uri_of(element).rpartition("/")[2] for element in record.every("materialType")]


def issuance(record: Properties, types: list[str]) -> Issuance:
    if "Article" in types or record.text("publicationName"):
        return "component"
    if record.every("sourceIdentifier") and "Book" not in types:
        return "component"  # one issue
    if any(map(record.every, ("volumeRange", "publicationPeriodicity", "publicationStatus"))):
        return "serial"
    return "serial" if {"Journal", "Newspaper", "OnlineJournal"} & set(types) else "monograph"


def infer_types(entity: Entity, types: list[str]) -> None:
    """Fills in what the notes did not state."""
    contents = list(dict.fromkeys(_CONTENT[name] for name in types if name in _CONTENT))
    if "演奏" in contents and "音声" in contents:
        contents.remove("音声")
    if "静止画" in contents and {"楽譜", "地図"} & set(contents):
        contents.remove("静止画")
    if any(note.value.endswith("[点字資料]") for note in entity.notes):
        contents = [_CONTENT["Braille"]]
    if not contents and _TEXTS.intersection(types):
        contents = ["テキスト"]
    entity.content_types = entity.content_types or contents
    carriers = [pair for word, pair in _EXTENTS.items() if entity.extent.startswith(word)]
    carriers = carriers or [pair for name, pair in _CARRIERS.items() if name in types]
    if not carriers and contents and not {"二次元動画", "演奏", "音声"} & set(contents):
        sheets = "枚" in entity.extent and "冊" not in entity.extent and "p" not in entity.extent
        printed = entity.extent or entity.size or {"Book", "Journal", "Newspaper", "Article"} & set(types)
        carriers = [("機器不用", "シート" if sheets else "冊子")] if printed else []
    if carriers:
        media, carrier = carriers[0]
        entity.media_types = entity.media_types or [media]
        entity.carrier_types = entity.carrier_types or ([carrier] if carrier else [])
