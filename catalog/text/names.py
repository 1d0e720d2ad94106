"""An agent's access point taken apart, so that `夏目, 漱石, 1867-1916` can meet `夏目漱石`."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

_DATES = re.compile(
    r"""[,( ]\s*(?:
        (?:(?:ca\.|approximately)\s*)?(?P<born>\d{3,4})\??頃?
        \s*-\s*(?:(?:ca\.|approximately)\s*)?(?P<died>\d{3,4})?
      | \??-\s*(?P<only_died>\d{3,4})
      | (?:b\.|born)\s*(?P<said_born>\d{3,4})
      | (?:d\.|died)\s*(?P<said_died>\d{3,4})
      | (?:pub\.|fl\.|active)\s*\d | \d{1,2}(?:世紀|th\ cent)
      | (?:B\.C\.|前)\s*\d | \d{1,4}\??-?\d{0,4}\s*B\.C
      | (?:飛鳥|奈良|平安|鎌倉|南北朝|室町|安土桃山|江戸)(?:時代|[初前中後末]期)
    )""",
    re.VERBOSE,
)
_YEAR = re.compile(r"(?<![\d前-])\d{3,4}(?!\d)")
_ERAS = {
    "飛鳥": (592, 710),
    "奈良": (710, 794),
    "平安": (794, 1185),
    "鎌倉": (1185, 1333),
    "南北朝": (1333, 1392),
    "室町": (1336, 1573),
    "安土桃山": (1573, 1603),
    "江戸": (1603, 1868),
}
_THIRDS = {"初": 0, "前": 0, "中": 1, "後": 2, "末": 2}
_PERIOD = re.compile(
    rf"""[,( ]\s*(?:
        (?P<era>{"|".join(_ERAS)})(?:(?:時代)?(?P<part>[初前中後末])期|時代)
      | (?P<century>\d{{1,2}})(?:世紀|th\ cent(?!.*B\.C))
    )""",
    re.VERBOSE,
)


class PersonalName(NamedTuple):
    name: str  # without dates and qualifiers
    born: str
    died: str


@lru_cache(maxsize=65536)
def personal_name(label: str, born: str = "", died: str = "") -> PersonalName:
    text = " ".join(unicodedata.normalize("NFKC", label).split())
    born, died = born and _year(born), died and _year(died)
    if dates := _DATES.search(text):
        text = text[: dates.start()]
        born = dates["born"] or dates["said_born"] or born
        died = dates["died"] or dates["only_died"] or dates["said_died"] or died
    name = text.partition("(")[0].strip(" ,") or label
    return PersonalName(name, born.lstrip("0"), died.lstrip("0"))


@lru_cache(maxsize=4096)
def period_of(label: str) -> tuple[int, int] | None:
    """The first and last years of a period, such as 平安中期 or 12世紀, given for a person's dates."""
    found = _PERIOD.search(" ".join(unicodedata.normalize("NFKC", label).split()))
    if not found:
        return None
    if found["century"]:
        return int(found["century"]) * 100 - 99, int(found["century"]) * 100
    first, last = _ERAS[found["era"]]
    if not found["part"]:
        return first, last
    third, place = (last - first) // 3, _THIRDS[found["part"]]
    return first + place * third, first + (place + 1) * third


def name_orders(label: str) -> list[str]:
    """The name without its dates, and then given name first if it has one."""
    name = personal_name(label).name
    surname, _, rest = name.partition(",")
    given = rest.partition(",")[0].strip()
    return [name, f"{given} {surname}"] if given else [name]


def _year(date: str) -> str:
    found = _YEAR.search(unicodedata.normalize("NFKC", date))
    return found[0] if found else ""
