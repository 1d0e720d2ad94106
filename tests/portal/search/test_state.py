from urllib.parse import parse_qsl, urlsplit

from hypothesis import given, settings
from hypothesis import strategies as st
from werkzeug.datastructures import MultiDict

from portal.search.state import Search, parse_search
from portal.search.years import decades

TEXT = st.text(min_size=1, max_size=20).filter(str.strip)


@settings(derandomize=True, max_examples=50, deadline=None)
@given(TEXT.map(str.strip), TEXT, st.booleans())
def test_a_search_survives_its_url(q, publisher, expand):
    search = Search(q=q, expand=expand, sort="title", page=3, filters=(("publisher", publisher),))
    assert parse_search(MultiDict(parse_qsl(urlsplit(search.url("/search")).query))) == search


def test_a_changed_search_starts_at_its_first_page():
    search = Search(q="猫", page=4, after="cursor").with_filter("ndc", "9")
    assert search.parameters() == [("q", "猫"), ("ndc", "9")]
    assert search.without_filter("ndc", "9") == Search(q="猫")
    assert (search.at_page(500).offset, search.at_page(501), search.at_page(0)) == (9980, None, None)


@settings(derandomize=True, max_examples=50, deadline=None)
@given(st.lists(st.tuples(st.integers(1880, 2020), st.integers(1880, 2020)).map(sorted), max_size=12))
def test_decades_count_every_span_that_touches_them(spans):
    expected = {
        f"{year}-{year + 9}": count
        for year in range(1880, 2030, 10)
        if (count := sum(start <= year + 9 and end >= year for start, end in spans))
    }
    starts, ends = ([(str(span[side]), 1) for span in spans] for side in (0, 1))
    assert dict(decades(starts, ends)) == expected
