import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.model import OPEN_ENDED
from indexer.readers.dates import day, years
from indexer.readers.eras import ERAS

SINGLE = {
    2015: ["2015.9.1", "２０１５．９", "2015-09-01", "2015-09", "20150901", "2015/9/1", "9/1/2015",
           "2015年9月1日", "二〇一五年", "Sept. 1, 2015", "2015.4-9", "2015, c2012", "2015.3 (2018 第5刷)",
           "2014 [i.e. 2015]", "2015.0"],
    1975: ["[1975?]", "[1975頃]", "c1975", "©1975", "[ca. 1975]", "1975."],
    2000: ["平成12.5", "H12", "h12.5.1", "平12", "平成十二年五月", "Ｈ１２", "Heisei 12 [2000]",
           "平成12年度", "H12-05-01"],
    1970: ["昭45", "S45.3", "昭和四十五年", "昭和四五年三月", "[昭和45]", "1970 (昭和45)", "Shōwa 45",
           "昭和45年(1970年)"],
    2019: ["令和元年", "令和元.5", "R1", "平成31年4月"],
    1649: ["慶安2 [1649]", "慶安2", "慶安二年刊"],
    1868: ["明治元", "慶應4"],
    1873: ["明治5.12 [1873]"],
    1940: ["皇紀2600", "紀元二千六百年", "民國29", "中華民国二十九年", "康徳7"],
    770: ["770", "神護景雲4", "宝亀元年"],
    1997: ["1376 [1997]", "(1744):1997.4.下旬"],
    1364: ["貞治3"],
    1805: ["嘉慶10"],
    1926: ["昭和元年", "大正15"],
}  # fmt: skip


@pytest.mark.parametrize(("text", "year"), [(text, year) for year in SINGLE for text in SINGLE[year]])
def test_one_year(text, year):
    assert years(text) == (year, None)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1959-1961", (1959, 1961)),
        ("1959.4-1961.3", (1959, 1961)),
        ("1959年4月～1961年3月", (1959, 1961)),
        ("1959-61", (1959, 1961)),
        ("c1959-c1961", (1959, 1961)),
        ("[1959]-[1961?]", (1959, 1961)),
        ("昭和45-47", (1970, 1972)),
        ("昭和63.4-平成2.3", (1988, 1990)),
        ("昭和30年代", (1955, 1964)),
        ("[2010]-", (2010, OPEN_ENDED)),
        ("2010.4-", (2010, OPEN_ENDED)),
        ("平成12-", (2000, OPEN_ENDED)),
        ("[1970頃]-", (1970, OPEN_ENDED)),
        ("[2013または2014]-", (2013, OPEN_ENDED)),
        ("[1901から1909の間]-", (1901, OPEN_ENDED)),
        ("[199-]-", (1990, OPEN_ENDED)),
        ("[2013または2014]", (2013, 2014)),
        ("[1901から1909の間]", (1901, 1909)),
        ("[between 1901 and 1909]", (1901, 1909)),
        ("[1900年代]", (1900, 1999)),
        ("[1990年代]", (1990, 1999)),
        ("19--", (1900, 1999)),
        ("[19--?]", (1900, 1999)),
        ("199u", (1990, 1999)),
        ("[199-]", (1990, 1999)),
        ("19世紀", (1801, 1900)),
        ("[明治年間]", (1868, 1912)),
        ("[江戸後期]", (1603, 1868)),
        ("-1999", (None, 1999)),
        ("[1999以前]", (None, 1999)),
        *((text, (None, None)) for text in ("", "[出版日付不明]", "n.d.", "uuuu", "9999", "0000", "12")),
    ],
)
def test_spans(text, expected):
    assert years(text) == expected


def test_every_era_begins_with_its_first_year():
    assert len(ERAS) > 248
    for name, spans in ERAS.items():
        if spans[0][0] > 0 and name != "西暦":
            assert years(f"{name}元年") == (spans[0][0], None), name


@settings(derandomize=True, max_examples=120, deadline=None)
@given(
    st.lists(st.sampled_from([*"0129-.[]?u/年元十千〇S٣²", "昭和", "1999", "年代", "世紀", "から", "皇紀"]))
)
def test_any_text_gives_ordered_years(parts):
    year, end = years("".join(parts))
    assert year is None or 0 < year < (end or OPEN_ENDED)


@pytest.mark.parametrize(
    ("text", "year"),
    [
        ("H150401", 2003), ("R020401", 2020), ("H1504", 2003), ("H2003", 2008), ("h50401", 1993),
        ("S45", 1970), ("平成150401", 2003), ("4150401", 2003), ("Ｒ０２０４", 2020), ("平成2003", 2003),
        ("R2020", 2020), ("2010401", None),
    ],
)  # fmt: skip
def test_packed_era_dates(text, year):
    assert years(text) == (year, None)


DAYS = {
    "2003-04-01": ["2003/4/1", "2003.04.01", "20030401", "2003年4月1日(火)", "H15.4.1", "H150401", "4150401",
                   "平成十五年四月一日", "2003-04-01T09:00:00+09:00", "2003/4/1 9:05",
                   "1-Apr-2003", "April 1, 2003"],
    "2003-04": ["2003/4", "200304", "H1504", "平成15年4月", "2003-04-00"],
    "2003": ["2003", "平成15年度", "4/1/2003"],
    "2003-04-13": ["4/13/2003", "13.04.2003"],
    "2019-05-01": ["令和元年5月1日"],
    "": ["", "不明", "2003/2/30", "15.4.1", "030401"],
}  # fmt: skip


@pytest.mark.parametrize(("text", "expected"), [(text, each) for each in DAYS for text in DAYS[each]])
def test_one_day(text, expected):
    assert day(text) == expected
