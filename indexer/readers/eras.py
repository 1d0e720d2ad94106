"""Era names and the Western years they stand for."""

from __future__ import annotations

import re
from itertools import pairwise

# Each name is followed by its 元年: the Western year in which that lunar year began.
_JAPAN = """
大化645 白雉650 白鳳672 朱鳥686 大宝701 慶雲704 和銅708 霊亀715 養老717 神亀724 天平729
天平感宝749 天平勝宝749 天平宝字757 天平神護765 神護景雲767 宝亀770 天応781 延暦782 大同806 弘仁810
天長824 承和834 嘉祥848 仁寿851 斉衡854 天安857 貞観859 元慶877 仁和885 寛平889 昌泰898 延喜901
延長923 承平931 天慶938 天暦947 天徳957 応和961 康保964 安和968 天禄970 天延973 貞元976 天元978
永観983 寛和985 永延987 永祚989 正暦990 長徳995 長保999 寛弘1004 長和1012 寛仁1017 治安1021
万寿1024 長元1028 長暦1037 長久1040 寛徳1044 永承1046 天喜1053 康平1058 治暦1065 延久1069
承保1074 承暦1077 永保1081 応徳1084 寛治1087 嘉保1094 永長1096 承徳1097 康和1099 長治1104
嘉承1106 天仁1108 天永1110 永久1113 元永1118 保安1120 天治1124 大治1126 天承1131 長承1132
保延1135 永治1141 康治1142 天養1144 久安1145 仁平1151 久寿1154 保元1156 平治1159 永暦1160
応保1161 長寛1163 永万1165 仁安1166 嘉応1169 承安1171 安元1175 治承1177 養和1181 寿永1182
元暦1184 文治1185 建久1190 正治1199 建仁1201 元久1204 建永1206 承元1207 建暦1211 建保1213
承久1219 貞応1222 元仁1224 嘉禄1225 安貞1227 寛喜1229 貞永1232 天福1233 文暦1234 嘉禎1235
暦仁1238 延応1239 仁治1240 寛元1243 宝治1247 建長1249 康元1256 正嘉1257 正元1259 文応1260
弘長1261 文永1264 建治1275 弘安1278 正応1288 永仁1293 正安1299 乾元1302 嘉元1303 徳治1306
延慶1308 応長1311 正和1312 文保1317 元応1319 元亨1321 正中1324 嘉暦1326 元徳1329 元弘1331
建武1334 延元1336 興国1340 正平1346 建徳1370 文中1372 天授1375 弘和1381 元中1384 応永1394
正長1428 永享1429 嘉吉1441 文安1444 宝徳1449 享徳1452 康正1455 長禄1457 寛正1460 文正1466
応仁1467 文明1469 長享1487 延徳1489 明応1492 文亀1501 永正1504 大永1521 享禄1528 天文1532
弘治1555 永禄1558 元亀1570 天正1573 文禄1592 慶長1596 元和1615 寛永1624 正保1644 慶安1648
承応1652 明暦1655 万治1658 寛文1661 延宝1673 天和1681 貞享1684 元禄1688 宝永1704 正徳1711
享保1716 元文1736 寛保1741 延享1744 寛延1748 宝暦1751 明和1764 安永1772 天明1781 寛政1789
享和1801 文化1804 文政1818 天保1830 弘化1844 嘉永1848 安政1854 万延1860 文久1861 元治1864
慶応1865 明治1868 大正1912 昭和1926 平成1989 令和2019
"""
_NORTHERN_COURT = """
正慶1332 建武1334 暦応1338 康永1342 貞和1345 観応1350 文和1352 延文1356 康安1361 貞治1362 応安1368
永和1375 康暦1379 永徳1381 至徳1384 嘉慶1387 康応1389 明徳1390 応永1394
"""
_CHINA = """
嘉靖1522 隆慶1567 万暦1573 泰昌1620 天啓1621 崇禎1628 順治1644 康熙1662 雍正1723 乾隆1736 嘉慶1796
道光1821 咸豊1851 同治1862 光緒1875 宣統1909 民国1912
"""
_OTHERS = {
    "皇紀": (-659, None), "紀元": (-659, None), "檀紀": (-2332, None), "西暦": (1, None),
    "康徳": (1934, 1945), "光武": (1897, 1907), "隆熙": (1907, 1910),
}  # fmt: skip
_SHORT = zip("明大昭平令MTSHR", ("明治", "大正", "昭和", "平成", "令和") * 2, strict=True)
_SLACK = 3  # news of a new era travelled slowly, and imprints were set in advance
_MONTH_AND_DAY = r"(?P<month>0\d|1[0-2])(?P<day>[0-2]\d|3[01])"
_PACKED = re.compile(
    r"(?<![A-Za-z])(?P<era>明治|大正|昭和|平成|令和|[明大昭平令MTSHRmtshr])[. ]?(?=\d{3,6}(?!\d))"
    rf"(?P<number>\d\d?){_MONTH_AND_DAY}?(?!\d)"
)
# Office systems number the eras from 1, 明治. What begins with 20 may as well be a Western year.
_NUMBERED = re.compile(rf"(?!20)(?P<era>[1-5])(?P<number>\d\d){_MONTH_AND_DAY}")
_LONGEST_ERA = 64

OLD_FORMS = str.maketrans("國萬寶應德壽龜曆歷祿齊靈觀寬豐啟熈煕緖", "国万宝応徳寿亀暦暦禄斉霊観寛豊啓熙熙緒")
PERIODS = {
    "奈良": (710, 794), "平安": (794, 1185), "鎌倉": (1185, 1333), "南北朝": (1336, 1392),
    "室町": (1336, 1573), "安土桃山": (1573, 1603), "江戸": (1603, 1868),
}  # fmt: skip


def _spans() -> dict[str, list[tuple[int, int | None]]]:
    spans: dict[str, list[tuple[int, int | None]]] = {name: [span] for name, span in _OTHERS.items()}
    for table in (_JAPAN, _NORTHERN_COURT, _CHINA):
        rows = [(name, int(year)) for name, year in re.findall(r"([^\s\d]+)(\d+)", table)]
        for (name, first), (_, last) in pairwise([*rows, ("", 0)]):
            spans.setdefault(name, []).append((first, last or None))
    return spans | {short: spans[name] for short, name in _SHORT}


ERAS = _spans()  # name: the first and last year of each era so called; the last is None while it goes on


def western_year(era: str, number: int) -> int:
    """The year of 昭和45. Of two eras with one name, the Japanese one is meant if it lasted that long."""
    spans = ERAS[era]
    fitting = (first for first, last in spans if last is None or first + number - 1 <= last + _SLACK)
    return next(fitting, spans[0][0]) + number - 1


def unpacked(text: str) -> str:
    """`H150401` and `4150401` as `H15.04.01`, and `H1504` as `H15.04`."""
    if len(text) == 7 and (found := _NUMBERED.fullmatch(text)):
        return _parted(found, "MTSHR"[int(found["era"]) - 1])
    return _PACKED.sub(lambda found: _parted(found, found["era"].upper()), text)


def _parted(found: re.Match[str], era: str) -> str:
    first, last = ERAS[era][0]
    length = last - first + 1 + _SLACK if last else _LONGEST_ERA
    digits = found["number"] + found["month"] + (found["day"] or "")
    # 平成2003 is a Western year after its era's name; so is R2020, as 令和20 is far off.
    is_western = first <= int(digits) <= (last or first + length) and not (era.isascii() and last)
    if is_western or not 1 <= int(found["number"]) <= length:
        return found[0]
    return era + ".".join(filter(None, found.group("number", "month", "day")))
