"""Both engines answer as a plain evaluation of the query does, over several segments and shards."""

import random
from contextlib import closing

import pytest
from msgspec.structs import replace

from catalog.engines import open_engine
from catalog.engines.embedded import counts as embedded_counts
from catalog.engines.embedded import ranking
from catalog.engines.interface import MAX_WINDOW, BadCursor, Count, EngineError, Request
from catalog.engines.paging import ORDERS, cursor_for
from catalog.query import MAX_POINTS, And, Everything, Or, Phrase, Prefix, Range, Scored, Terms, term
from tests.catalog.engines.corpus import (
    FILING_STARTS,
    TOKENS,
    VALUES,
    expected_counts,
    expected_hits,
    found_ids,
    points,
    varied_documents,
    write,
)

DOCUMENTS = varied_documents(900, seed=1)
CAT = Phrase("title", ("猫",))
RANKED = And((), (), (Scored(CAT, 5), Or((Scored(Prefix("name", "cat"), 2), Scored(term("link", "a"), 9)))))


@pytest.fixture(scope="module")
def engine(module_settings):
    with closing(open_engine(replace(module_settings, elasticsearch_shards=3))) as opened:
        # Replaced documents stay in the index's files, and must count for nothing.
        write(
            opened,
            [each | {"facet_subject": ["gone"], "title": "猫"} for each in DOCUMENTS[:100]] + DOCUMENTS[700:],
        )
        write(opened, DOCUMENTS[:300])
        write(opened, DOCUMENTS[300:700])
        yield opened


def any_query(chance: random.Random, depth: int):
    def several(most):
        return tuple(any_query(chance, depth - 1) for _ in range(chance.randint(0, most)))

    if depth and chance.random() < 0.8:
        if chance.random() < 0.55:
            query = And(several(2), several(1) if chance.random() < 0.4 else (), several(2))
        else:
            query = Or(several(4))
        return Scored(query, chance.randrange(4)) if chance.random() < 0.15 else query
    text, keyword = chance.choice(("title", "name")), chance.choice(("link", "facet_subject"))
    leaf = chance.choice(
        (
            Everything(),
            Terms(keyword, tuple(chance.choices(VALUES, k=chance.choice((0, 1, 2, 20))))),
            Phrase(text, tuple(chance.choices(TOKENS, k=chance.choice((1, 1, 2, 3))))),
            Phrase(text, tuple(chance.choices(TOKENS, k=chance.choice((1, 2))))),
            Prefix(text, chance.choice(TOKENS)[: chance.randint(1, 3)]),
            Prefix(keyword, chance.choice(VALUES)[: chance.randint(0, 2)]),
            Range("year_start", *chance.choices((None, -(10**30), 999, 1998, 2001, 10**30), k=2)),
            Range("filing", *chance.choices((None, chance.choice(DOCUMENTS)["filing"], *FILING_STARTS), k=2)),
        )
    )
    return Scored(leaf, chance.randrange(4)) if chance.random() < 0.6 else leaf


def summary(results):
    return [(hit.document.id, hit.points) for hit in results.hits]


@pytest.mark.parametrize("seed", range(3))
def test_any_query_gives_what_plain_evaluation_gives(engine, seed, monkeypatch):
    if seed:  # take the paths of a large index
        monkeypatch.setattr(ranking, "SPARE_HITS", 1)
        monkeypatch.setattr(embedded_counts, "FEW_MATCHES", 0)
        monkeypatch.setattr(embedded_counts, "SPARE_LEADERS", 6)
    if seed == 2:
        monkeypatch.setattr(embedded_counts, "MANY_HOLDERS", 0)
    chance = random.Random(seed)
    for _ in range(40):
        query, sort = any_query(chance, 3), chance.choice(("relevance",) * 4 + tuple(ORDERS))
        limit, offset = chance.choice((0, 1, 20, 20)), chance.choice((0, 0, 3, 250))
        fields = ("facet_subject", "facet_creator", "year_start")
        counts = tuple(Count(field, chance.choice((None, 1, 4, 30))) for field in fields)
        expected = expected_hits(DOCUMENTS, query, sort)
        ids = dict(expected)
        matches = [each for each in DOCUMENTS if each["ids"][0] in ids]

        results = engine.search(Request(query, sort, limit, offset, counts=counts))

        assert results.total == len(expected), query
        assert summary(results) == expected[offset : offset + limit], query
        assert results.counts == {c.field: expected_counts(matches, c.field, c.limit) for c in counts}, query
        if results.hits:
            following = engine.search(Request(query, sort, 7, 2, after=results.hits[0].cursor))
            assert (following.total, summary(following)) == (len(expected), expected[offset + 3 :][:7]), query


def test_counts_asked_without_hits_come_with_their_total(engine):
    chance = random.Random(3)
    fields = ("facet_subject", "facet_creator", "year_start")
    queries = [any_query(chance, 3) for _ in range(30)]

    answers = engine.search_many(
        [Request(each, limit=0, counts=tuple(map(Count, fields))) for each in queries]
    )

    for query, results in zip(queries, answers, strict=True):
        ids = dict(expected_hits(DOCUMENTS, query, "relevance"))
        matches = [each for each in DOCUMENTS if each["ids"][0] in ids]
        assert (results.total, results.hits) == (len(matches), []), query
        assert results.counts == {field: expected_counts(matches, field, None) for field in fields}, query


@pytest.mark.parametrize("sort", ORDERS)
def test_cursors_reach_every_match_once(engine, sort):
    seen, after = [], None
    while (page := engine.search(Request(RANKED, sort, 97, after=after))).hits:
        seen += summary(page)
        after = page.hits[-1].cursor
        assert page.total == len(DOCUMENTS)
    assert seen == expected_hits(DOCUMENTS, RANKED, sort)


def test_a_cursor_need_not_come_from_a_document_that_is_still_there(engine):
    everything = expected_hits(DOCUMENTS, RANKED, "relevance")
    results = engine.search(Request(RANKED, limit=5, after=cursor_for("relevance", 6, 123)))
    assert summary(results) == [hit for hit in everything if hit[1] < 6][:5]


def test_the_most_points_still_leave_the_order_to_rank(engine):
    query = Or((Scored(CAT, MAX_POINTS - 1), Scored(Everything(), MAX_POINTS - 2)))
    assert (
        summary(engine.search(Request(query, limit=400)))
        == expected_hits(DOCUMENTS, query, "relevance")[:400]
    )


@pytest.mark.parametrize(
    "cursor",
    ["", "junk", "猫", "e30", cursor_for("newest", 0, 1), cursor_for("relevance", 0, "a")]
    + [cursor_for("relevance", *place) for place in ((-1, 1), (MAX_POINTS, 1), (0, 2**63))],
)
def test_a_foreign_cursor_is_refused(engine, cursor):
    with pytest.raises(BadCursor):
        engine.search(Request(RANKED, after=cursor))


def test_offsets_end_at_the_window(engine):
    assert found_ids(engine, RANKED, offset=MAX_WINDOW - 20) == []
    with pytest.raises(EngineError, match="10,000"):
        engine.search(Request(RANKED, offset=MAX_WINDOW - 19))


def test_many_requests_are_answered_in_order(engine):
    answers = engine.search_many([Request(term("ids", f"t:{number}"), limit=1) for number in range(150)])
    assert [answer.hits[0].document.id for answer in answers] == [f"t:{number}" for number in range(150)]
    assert engine.search_many([]) == []


@pytest.mark.parametrize("start", ["", "a", "a\t", "1", "(.", "𠮷", "gone", "none"])
@pytest.mark.parametrize("within", [Everything(), Phrase("title", ("猫", "犬"))])
def test_values_are_listed_in_code_point_order(engine, start, within):
    held = {
        value for each in DOCUMENTS if points(within, each) == 0 for value in each.get("facet_subject", [])
    }
    assert engine.values("facet_subject", start, within) == sorted(v for v in held if v.startswith(start))


@pytest.mark.parametrize("sort", ["relevance", "newest", "filing"])
@pytest.mark.parametrize(("offset", "limit"), [(0, 3), (4, 30), (0, 900)])
def test_one_hit_a_work_is_its_first_and_the_total_counts_all(engine, monkeypatch, sort, offset, limit):
    monkeypatch.setattr(ranking, "SPARE_EDITIONS", 2)
    works = {each["ids"][0]: each["sole_work"] for each in DOCUMENTS}
    firsts = {}
    for hit in summary(engine.search(Request(RANKED, sort, len(DOCUMENTS)))):
        firsts.setdefault(works[hit[0]], hit)
    found = engine.search(Request(RANKED, sort, limit, offset, one_a_work=True))
    assert summary(found) == list(firsts.values())[offset : offset + limit]
    assert found.total == len(DOCUMENTS)
