"""Coded dates against transcribed ones, and other calendars."""

import pytest

from indexer.readers.dates import year_as_written, years


@pytest.mark.parametrize(
    ("coded", "place", "language", "date", "span"),
    [
        ("r19002005", "xx", "eng", "2005.", (2005, None)),
        ("r20051900", "xx", "eng", "1900.", (2005, None)),
        ("s2103    ", "xx", "eng", "2013.", (2013, None)),
        ("s1031    ", "xx", "eng", "2013.", (2013, None)),
        ("s1931    ", "xx", "eng", "2013.", (2013, None)),
        ("s2013    ", "xx", "eng", "2103.", (2013, None)),
        ("s2013    ", "xx", "eng", "1013.", (2013, None)),
        ("s2013    ", "xx", "eng", "c2012.", (2013, None)),
        ("s1980    ", "xx", "eng", "1950, 1980 printing.", (1980, None)),
        ("s9999    ", "xx", "eng", "[n.d.]", (None, None)),
        ("s2999    ", "xx", "eng", "[n.d.]", (None, None)),
        ("s9999    ", "xx", "eng", "1999.", (1999, None)),
        ("nuuuuuuuu", "xx", "eng", "[2000s?]", (2000, 2009)),
        ("s19uu    ", "xx", "eng", "[n.d.]", (1900, 1999)),
        ("s2540    ", "xx", "eng", "2540 [1997]", (1997, None)),
        ("s2540    ", "th", "tha", "2540.", (1997, None)),
        ("m25402545", "th", "tha", "2540-2545.", (1997, 2002)),
        ("s2600    ", "ja", "jpn", "2600.", (1940, None)),
        ("s1376    ", "ir", "per", "1376.", (1997, None)),
        ("s1376    ", "xx", "eng", "1376 [1997]", (1997, None)),
        ("s1420    ", "ua", "ara", "1420.", (1999, None)),
        ("s1999    ", "xx", "eng", "1420.", (1999, None)),
        ("s5760    ", "is", "heb", "5760.", (2000, None)),
        ("s1953    ", "np", "nep", "2010.", (1953, None)),
        ("s1998    ", "et", "amh", "1990.", (1998, None)),
        ("s        ", "ch", "chi", "89.", (2000, None)),
        ("s1480    ", "it", "lat", "1480.", (1480, None)),
        ("d19501960", "xx", "eng", "1955-", (1950, 1960)),
    ],
)
def test_years(marc, coded, place, language, date, span):
    book = marc.one(f"008 200101{coded}{place:20}{language} d\n260 __ $c{date}")
    assert (book.year, book.year_end) == span


@pytest.mark.parametrize(
    ("text", "year"),
    [
        ("B.E. 2540", 1997),
        ("พ.ศ. ๒๕๔๐", 1997),
        ("仏暦2540", 1997),
        ("1997 [2540]", 1997),
        ("A.H. 1420", 1999),
        ("1420 H.", 1999),
        ("1420 H. [2000]", 2000),
        ("1420 [1999/2000]", 1999),
        ("1376 H.Sh.", 1997),
        ("5760", 2000),
        ('תש"ס', 2000),
        ("Min guo 89", 2000),
        ("주체 89", 2000),
        ("단기 4290", 1957),
        ("Saṃvat 2010", 1953),
        ("1990 [2000]", 2000),
    ],
)
def test_a_date_that_shows_its_calendar(text, year):
    assert years(text)[0] == year


def test_the_year_in_an_id_is_not_converted():
    assert (year_as_written("A.H. 1420"), year_as_written("昭和45")) == (1420, 1970)
