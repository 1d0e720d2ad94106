"""Grouping where the first hits are all of one work."""

import pytest

from catalog.model import Entity, Identifier, Link, Target
from portal.search import grouping

EDITIONS = (14, 1, 9, 2, 5)


def books():
    for work, count in enumerate(EDITIONS):
        yield Entity(id=f"t:w{work}", type="work", label=f"作品 {work}")
        for number in range(count):
            link = Link(element="42.4", target=Target(id=f"t:w{work}"))
            yield Entity(
                id=f"t:{work}-{number}",
                type="manifestation",
                label="本",
                year=1900 + 20 * work + number,
                links=[link],
            )


@pytest.mark.parametrize("largest", [500, 5])
def test_every_work_is_one_row_by_page_and_by_cursor(client_for, monkeypatch, largest):
    monkeypatch.setattr(grouping, "LARGEST_BATCH", largest)
    client = client_for(books())
    url = first = "/api/v1/search?group=work&sort=oldest&per_page=2"
    followed = []
    while url:
        page = client.get(url).json
        followed, url = followed + page["hits"], page["next"]
    numbered = [hit for page in (1, 2, 3, 4) for hit in client.get(f"{first}&page={page}").json["hits"]]
    expected = [(f"t:{work}-0", count) for work, count in enumerate(EDITIONS)]
    assert [(hit["id"], hit["edition_count"]) for hit in followed] == expected
    assert numbered == followed


@pytest.mark.parametrize(
    ("search", "expected"),
    [
        ("q=9784101010137", ["ja-1950"]),
        ("q=本", ["ja-1990", "ja-1970", "ja-1950", "ja-None", "en-2000", "en-1960"]),
        ("sort=oldest", ["ja-1950", "en-1960", "ja-1970", "ja-1990", "en-2000", "ja-None"]),
        ("sort=newest", ["en-2000", "ja-1990", "ja-1970", "en-1960", "ja-1950", "ja-None"]),
    ],
)
def test_other_editions_follow_the_sort_or_else_the_language(one_work, search, expected):
    (hit,) = one_work.get(f"/api/v1/search?group=work&{search}").json["hits"]
    assert [each["id"][2:] for each in (hit, *hit["editions"])] == expected


@pytest.fixture(scope="module")
def one_work(module_client_for):
    dates = [("ja", 1950), ("en", 1960), ("ja", 1970), ("ja", 1990), ("en", 2000), ("ja", None)]
    editions = [
        Entity(
            id=f"t:{language}-{year}",
            type="manifestation",
            label="本" if year == 1990 else "本の話",
            year=year,
            languages=["jpn" if language == "ja" else "eng"],
            identifiers=[Identifier("isbn", "9784101010137")] if year == 1950 else [],
            links=[Link(element="42.4", target=Target(id="t:w"))],
        )
        for language, year in dates
    ]
    return module_client_for([Entity(id="t:w", type="work", label="作品"), *editions])
