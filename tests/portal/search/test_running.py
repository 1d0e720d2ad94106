"""Sorting, paging and grouping."""

import pytest

from tests.portal.records import book, by, get, hits, pages, short

SEARCH = "/api/v1/search"
SORTS = ["relevance", "newest", "oldest", "title"]
AUTHOR = by("芥川, 龍之介, 1892-1927")
RECORDS = [
    *(
        book(f"rashomon-{year}", "羅生門", AUTHOR, reading="ラショウモン", year=year)
        for year in range(1950, 1958)
    ),
    book("hana-1916", "鼻", AUTHOR, reading="ハナ", year=1916),
    book("hana-2000", "鼻", AUTHOR, reading="ハナ", year=2000),
    book("kappa", "河童", AUTHOR, reading="カッパ", year=1927),
    book("undated", "或阿呆の一生", AUTHOR, reading="アル アホウ ノ イッショウ"),
]


@pytest.fixture(scope="module")
def client(module_client_for):
    return module_client_for(RECORDS)


def test_sorts(client):
    newest, oldest = hits(client, sort="newest"), hits(client, sort="oldest")
    assert (newest[:2], newest[-1]) == (["hana-2000", "rashomon-1957"], "undated")
    assert (oldest[:2], oldest[-1]) == (["hana-1916", "kappa"], "undated")
    assert hits(client, sort="date") == newest
    assert hits(client, sort="title")[:2] == ["undated", "kappa"]


@pytest.mark.parametrize("group", ["", "work"])
@pytest.mark.parametrize("sort", SORTS)
def test_cursors_and_page_numbers_reach_every_result_once(client, sort, group):
    search = {"q": "芥川", "sort": sort, "group": group, "facet_limit": 0}
    whole = hits(client, **search)
    assert len(set(whole)) == len(whole) == (4 if group else 12)
    followed = [page["hits"] for page in pages(client, SEARCH, per_page=2, **search)]
    assert [short(hit["id"]) for page in followed for hit in page] == whole
    assert [len(page) for page in followed] == [2] * (len(whole) // 2)
    assert get(client, SEARCH, per_page=2, page=2, **search)["hits"] == followed[1]


def test_a_page_past_the_end_is_empty(client):
    last = get(client, SEARCH, page=500)
    assert (last["total"], last["hits"], last["next"]) == (12, [], None)


def test_a_work_is_one_row_with_its_editions(client):
    found = get(client, SEARCH, group="work", sort="oldest")
    assert found["total"] == 12
    assert [(short(hit["id"]), hit["edition_count"], len(hit["editions"])) for hit in found["hits"]] == [
        ("hana-1916", 2, 1),
        ("kappa", 1, 0),
        ("rashomon-1950", 8, 5),
        ("undated", 1, 0),
    ]


def test_only_matching_editions_count(client):
    (hit,) = get(client, SEARCH, group="work", sort="newest", year="1956-1960")["hits"]
    assert [hit["id"], *(each["id"] for each in hit["editions"])] == ["t:rashomon-1957", "t:rashomon-1956"]


def test_grouping_shows_every_work_of_the_sample(sample_client):
    def works(**parameters):
        found = pages(sample_client, SEARCH, facet_limit=0, per_page=30, **parameters)
        return {work for page in found for hit in page["hits"] for work in hit["works"]}

    assert works(group="work") == works()
