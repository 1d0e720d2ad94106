"""Queries, values and counts past the limits that the engines have of their own."""

from contextlib import closing

import pytest
from msgspec.structs import replace

from catalog.engines import open_engine
from catalog.engines.interface import MAX_WINDOW, Count, Request
from catalog.query import And, Everything, Or, Phrase, Prefix, Range, Scored, Terms, term
from tests.catalog.engines.corpus import expected_counts, fields_of, found_ids, write

SIZE = MAX_WINDOW + 500
LONG = "長" * 30_000


def document(number):
    # Each shard and segment sees thousands of creators that tie, and a few that lead only in the sum.
    creators = [f"c:{(number * 7 + step * 1009) % 30_011}" for step in range(7)]
    own = [f"w\t{number:05}"]
    return fields_of(
        number, title=f"猫{chr(0x4E00 + number)} 本", facet_creator=creators, part=own, edition=own
    )


DOCUMENTS = [document(number) for number in range(SIZE)]


@pytest.fixture(scope="module")
def engine(module_settings):
    with closing(open_engine(replace(module_settings, elasticsearch_shards=2))) as opened:
        write(opened, DOCUMENTS)
        long_values = {
            "link": [LONG + "a"],
            "facet_publisher": [LONG],
            "filing": LONG,
            "note": "x" * 300 + " y",
        }
        write(opened, [fields_of(SIZE, id="t:" + "x" * 600, **long_values)])
        yield opened


def total(engine, query):
    return engine.search(Request(query, limit=0)).total


def test_a_prefix_may_have_thousands_of_expansions(engine):
    assert total(engine, Prefix("title", "猫")) == SIZE


def test_terms_may_have_very_many_values(engine):
    assert total(engine, Terms("ids", tuple(f"t:{number}" for number in range(70_000, 99, -1)))) == SIZE - 100


def test_trees_may_be_wide(engine):
    pairs = [
        And((term("ids", f"t:{n}"), Phrase("title", (f"猫{chr(0x4E00 + n)}", "本")))) for n in range(400)
    ]
    assert total(engine, Or(tuple(pairs))) == 400
    assert total(engine, And((), tuple(term("ids", f"t:{n}") for n in range(1, 20_000)))) == 2


def test_trees_may_be_deep(engine):
    query = term("ids", "t:0")
    for number in range(1, 60):
        query = Or((And((query, Everything())), term("ids", f"t:{number}")))
    assert total(engine, query) == 60


@pytest.mark.parametrize("limit", [3, 50, None])
def test_counts_of_very_many_values_are_exact(engine, limit):
    others = tuple(Count(field, 10) for field in ("type", "edition", "facet_subject", "year_start"))
    counts = engine.search(
        Request(Everything(), limit=0, counts=(Count("facet_creator", limit), *others))
    ).counts
    assert counts["facet_creator"] == expected_counts(DOCUMENTS, "facet_creator", limit)
    assert counts["edition"] == [(f"w\t{number:05}", 1) for number in range(10)]
    assert counts["type"] == counts["year_start"] == []


def test_every_value_is_listed(engine):
    assert engine.values("part", "w\t", Everything()) == [f"w\t{number:05}" for number in range(SIZE)]


def test_a_cursor_goes_past_the_window(engine):
    query = Or((Scored(Range("rank", 100), 3), Scored(Everything(), 1)))
    last = engine.search(Request(query, limit=1, offset=MAX_WINDOW - 1)).hits[0]
    assert found_ids(engine, query, limit=600, after=last.cursor) == [f"t:{n}" for n in range(500, -1, -1)]


def test_an_over_long_value_equals_only_itself(engine):
    assert found_ids(engine, term("link", LONG + "a")) == ["t:" + "x" * 600]
    assert found_ids(engine, term("link", LONG + "b")) == []
    assert total(engine, Prefix("link", "長長")) == total(engine, Phrase("note", ("x" * 300, "y"))) == 1


@pytest.mark.parametrize("length", [300, 20_000])
def test_an_over_long_prefix_is_answered(engine, length):
    assert total(engine, Prefix("link", "長" * length)) == 1
    assert total(engine, Prefix("link", "短" * length)) == 0


def test_an_over_long_facet_value_filters_as_it_is_counted(engine):
    [(value, count)] = engine.search(Request(Everything(), counts=(Count("facet_publisher"),))).counts[
        "facet_publisher"
    ]
    assert count == total(engine, term("facet_publisher", value)) == 1


def test_an_over_long_sort_key_gives_a_cursor(engine):
    first = engine.search(Request(Everything(), "filing_reversed", 1)).hits[0]
    assert found_ids(engine, Everything(), sort="filing_reversed", limit=1, after=first.cursor) == [
        f"t:{SIZE - 1}"
    ]
