"""A title or a name that many records share is still linked rightly, with few comparisons."""

import pytest

from catalog.model import Entity
from indexer.linking import citations
from indexer.linking.common_titles import MOST_COMPARED
from indexer.linking.results import MAX_CANDIDATES
from tests.indexer.catalogues import book, cites, serial

MANY = MOST_COMPARED + 30


def bulletin(n, *links):
    body = f"第{n}大学"
    return serial(f"t:{n}", "紀要", *links, responsibility=f"{body} 編", publisher=f"{body}出版会")


@pytest.fixture
def compared(monkeypatch):
    calls = []
    may_be = citations.may_be
    monkeypatch.setattr(citations, "may_be", lambda *given: calls.append(1) or may_be(*given))
    return calls


def test_a_bare_common_title_is_ambiguous_and_compared_with_few(catalogue, compared):
    catalogue.load(*(bulletin(n, cites("継続前", "紀要")) for n in range(MANY)))
    (link,) = catalogue.links("t:7", "43")
    assert (link.target.id, len(link.candidates)) == (None, MAX_CANDIDATES)
    assert len(compared) <= MANY * (MAX_CANDIDATES + 1)


def test_a_name_or_a_publisher_finds_one_among_many(catalogue, compared):
    catalogue.load(
        *map(bulletin, range(MANY)),
        serial("s:1", "論集", cites("継続前", "紀要", responsibility="第77大学 [編]")),
        serial("s:2", "論叢", cites("継続前", "紀要", description="東京 : 第78大学出版会, 1950-1960")),
        serial("s:3", "年報", cites("継続前", "紀要", responsibility="別の大学 編")),
    )
    assert [catalogue.targets(f"s:{n}", "43") for n in (1, 2, 3)] == [["t:77"], ["t:78"], [None]]
    assert len(compared) == 2


def test_a_set_is_found_among_its_many_volumes(catalogue):
    catalogue.load(
        *(book(f"t:{n}", "全集", volume=str(n)) for n in range(MANY)),
        book("t:set", "全集"),
        book("s:1", "月報", cites("本体", "全集")),
    )
    assert catalogue.targets("s:1", "43") == ["t:set"]


def test_a_works_record_is_found_among_its_many_editions(catalogue):
    catalogue.load(
        *(book(f"t:{n}", "源氏物語") for n in range(MANY)),
        Entity("ndla:1", "work", "源氏物語"),
        book("s:1", "あさきゆめみし", cites("漫画化の原作", "源氏物語")),
    )
    assert catalogue.targets("s:1", "43") == ["ndla:1"]


def test_a_lone_reprint_is_not_taken_for_one_of_many_originals(catalogue):
    catalogue.load(
        *map(bulletin, range(MANY)),
        serial("t:reprint", "紀要", reproduction=True),
        serial("s:1", "論集", cites("継続前", "紀要")),
    )
    assert catalogue.targets("s:1", "43") == [None]


def test_a_year_finds_one_among_many_editions(catalogue):
    catalogue.load(
        *(book(f"t:{n}", "詩集", year=1900 + n) for n in range(MANY)),
        book("s:1", "甲", cites("底本", "詩集", description="1975")),
    )
    assert catalogue.targets("s:1", "43") == ["t:75"]
