"""A volume's designation, where a record has it only in its title: 源氏物語. 巻1, こころ (上)."""

import re
from typing import NamedTuple

from catalog.model import Entity

_NUMBER = r"(?:\d{1,3}|[〇一二三四五六七八九十百]{1,4}|[Ⅰ-Ⅻ])"
_PLACE = "[上中下][巻卷編篇冊]?(?:[のノ]?" + _NUMBER + ")?|[前後][巻編篇]"
_CAPTIONED = (
    rf"(?:[巻卷][之第のノ]?\s?{_NUMBER}|第\s?{_NUMBER}\s?(?:[巻卷冊部編篇]|分冊)[上中下]?|{_NUMBER}[巻卷]|(?:その|其の?){_NUMBER}|{_PLACE}"
    r"|(?i:(?:vol\.?|volume|v\.|pt\.|bd\.|band|tome)\s?(?:\d{1,3}|[ivx]{1,5})))"
)
_DESIGNATION = f"(?:{_CAPTIONED}|{_NUMBER})"
_OPEN, _CLOSE = r"[(（\[［〔【〈<]", r"[)）\]］〕】〉>]"
_JAPANESE = "[ぁ-ヿ㐀-鿿]"
# A mark must set the designation off, or 坂の上 would be a volume. A bare number needs more than a space,
# unless it follows Japanese, which has no spaces of its own: Fahrenheit 451 and Web 2.0 are whole titles.
_AT_THE_END = re.compile(
    rf"{_OPEN}({_DESIGNATION}){_CLOSE}$"
    rf"|[.．,，:：;\s]({_CAPTIONED})$"
    rf"|(?<=\D\D)(?:\.\s|．)({_NUMBER})$"
    rf"|(?<={_JAPANESE})(?:\s({_NUMBER})|([上中下][巻卷]|第{_NUMBER}[巻卷]|その{_NUMBER}))$"
)
_NO_SUCH_NUMBER = re.compile(r"(?i)\b(?:no|nr|op|k|bwv)$")  # Symphony no. 9
# Other title information may be nothing but a designation, with a filing number before it.
_ALONE = re.compile(rf"(?:\d{{1,3}}(?!\d)\s*)?{_OPEN}?({_CAPTIONED}){_CLOSE}?|(\d{{1,3}})")
FILING_NUMBER = re.compile(r"\d{1,3}\s")
_BARE = re.compile(_NUMBER)
_WHOLE = re.compile(_DESIGNATION)
_LONGEST = 20
_PART = re.compile(rf"(\d{{1,3}}|第{_NUMBER}[章話回部巻篇編])\s+(\S.*)")
_DIGITAL_LIBRARY = "青空文庫"


class NumberedPart(NamedTuple):
    number: str
    title: str


def numbered_part(entity: Entity) -> NumberedPart | None:
    """Aozora Bunko gives each part the whole's title, and its own number and title as the subtitle: 01 桐壺.

    Elsewhere such a number is a word of the subtitle, as in "100 recipes".
    """
    if entity.volume or not entity.subtitle or not (found := _PART.fullmatch(entity.subtitle.value)):
        return None
    is_text = any(each.name == _DIGITAL_LIBRARY for each in entity.publications)
    return NumberedPart(found[1], found[2]) if is_text else None


def split_volume(title: str) -> tuple[str, str]:
    """The title without the designation, and that; or the whole title and nothing."""
    if found := _AT_THE_END.search(title, max(len(title) - _LONGEST, 1)):
        rest = title[: found.start()].rstrip(" 　.．,，:：;")
        if rest and not _NO_SUCH_NUMBER.search(rest[-4:]):
            return rest, found[found.lastindex or 0]
    return title, ""


def title_parts(entity: Entity) -> tuple[str, str, str]:
    """The common title, the other title information and the volume."""
    subtitle = entity.subtitle.value if entity.subtitle else ""
    if entity.volume:
        return entity.label, subtitle, entity.volume
    if subtitle and (found := _ALONE.fullmatch(subtitle)):
        return entity.label, "", found[1] or found[2]
    if subtitle and (numbered := FILING_NUMBER.match(subtitle)):  # 02 随想録 第一巻 may repeat the title
        repeated, volume = split_volume(subtitle[numbered.end() :])
        if len(repeated) > 1 and entity.label.endswith(repeated):
            return entity.label, "", volume
    title, volume = split_volume(entity.label)
    return title, subtitle, volume


def is_designation(text: str) -> bool:
    """Whether the text does nothing but number a volume."""
    return bool(_WHOLE.fullmatch(text))


def is_bare_number(volume: str) -> bool:
    return bool(_BARE.fullmatch(volume))
