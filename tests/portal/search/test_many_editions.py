"""Grouping where the first hits are all of one work."""

import pytest

from catalog.model import Entity, Link, Target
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
