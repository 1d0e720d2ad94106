"""Recognizes Chinese, Korean and Russian text in its own legacy encodings.

Such bytes are often valid EUC-JP too, and give a jumble of real kanji. What tells them apart is that much of
any real text is made of its language's few commonest characters, and little of a jumble is.
"""

from __future__ import annotations

import re

NAMES = {"gb18030": "GBK", "cp949": "Windows-949", "cp1251": "Windows-1251"}

_LEAST_DISTINCT = 6  # fewer common characters may be chance
_LEAST_SHARE = 0.16  # of the bytes outside ASCII; chance gives about half of that
_LEAD = 2  # over the share that a Japanese reading gives

# Chinese and Japanese alike, since Japanese records are kept in GBK too.
_HAN = frozenset(
    "的一是在不了有和人中大上国我以要他来用生到作地于出就分成会可主年同工也能下子产种面而方后多定行学法所民得"
    "十三之等部度家力如水化高自二理起小物加量体制使点本性合因由其然前外天政四日社事平形相全表重新内数正心明原"
    "利比第道命情者最立代想通程展果料象革位入常文次品式活及管特件老基流路少山知期根研究南九西交北世史科教育京"
    "版著集全古今近海川田村木野井藤原郎太夫女美語書編訳論説記東県市町県術報告図館巻話歌詩夢花月風春秋選録経済"
    "为这个们时对动发说过经进电现实两机从业开间样与关线变问质气无军题总资级图统论运书编译传选丛华东馆术艺历语"
    "汉诗话记录卷册页济报献词典志思哲王李张刘陈杨周"
)
_HANGUL = frozenset(
    "이다의는에을하가고지한로기사서은대리자도시를인수어정국일아나그적부해과전제상장주있것으들성라보소구동문만"
    "화여우원학스요신연마조경위내비공무세계관미회게유방생중실와개선교치진음역모드저영민김박최현편집출판론사람"
)
_RUSSIAN = frozenset("оеаинтсрвлкмдпу")
_RUSSIAN_WORD = re.compile(r"(?<![^\W\d])[А-ЯЁ]?[а-яё]{3,}+(?!\w)")


def foreign_charset(data: bytes) -> str:
    """One of NAMES if the bytes are plainly in it; otherwise empty."""
    high = len(data) - len(data.decode("ascii", "ignore"))
    russian = "".join(_RUSSIAN_WORD.findall(data.decode("cp1251", "replace")))
    covered, charset = max(
        (2 * _count(data.decode("gb18030", "ignore"), _HAN), "gb18030"),
        (2 * _count(data.decode("cp949", "ignore"), _HANGUL), "cp949"),
        (_count(russian, _RUSSIAN), "cp1251"),
    )
    if not covered or covered < _LEAST_SHARE * high:
        return ""
    japanese = max(sum(map(_HAN.__contains__, data.decode(each, "ignore"))) for each in ("cp932", "euc_jp"))
    return charset if covered > _LEAD * 2 * japanese else ""


def _count(text: str, common: frozenset[str]) -> int:
    return sum(map(common.__contains__, text)) if len(common.intersection(text)) >= _LEAST_DISTINCT else 0
