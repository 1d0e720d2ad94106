"""How the work of linking is divided up, which must make no difference to its results."""

import random

import pytest

from catalog.model import Link, Target
from indexer import loading, workers
from indexer.linking import components, stubs, works
from indexer.store.database import reading
from tests.indexer.catalogues import book, by, person
from tests.indexer.test_changes import random_record


def derived(catalogue):
    tables = ("node", "key", "heading", "stub", "identity", "cited", "member", "work")
    with reading(catalogue.settings.data) as database:
        return {table: set(database.execute(f"SELECT * FROM {table}")) for table in tables}


@pytest.fixture
def grouped(monkeypatch):
    """The IDs in each component that has been grouped into works."""
    found, group = [], works.group

    def watched(component, *rest):
        found.append([facts.id for facts in component])
        return group(component, *rest)

    monkeypatch.setattr(works, "group", watched)
    return found


def test_small_batches_in_other_processes_give_the_same_tables(catalogue, monkeypatch):
    chance = random.Random(0)
    catalogue.load(*(random_record(chance) for _ in range(60)))
    whole = derived(catalogue)
    assert all(whole.values())

    monkeypatch.setattr(components, "SEEDS_A_BATCH", 1)
    monkeypatch.setattr(stubs, "HEADINGS_A_BATCH", 1)
    monkeypatch.setattr(workers, "BATCHES_WORTH_A_POOL", 2)
    monkeypatch.setattr(workers, "usable_cores", lambda: 2)
    loading.rebuild(catalogue.settings)
    assert derived(catalogue) == whole


def test_books_meet_under_either_node_of_a_merged_author(catalogue):
    catalogue.load(
        person("ndla:1", "森, 鴎外", variants=["森, 林太郎"]),
        book("t:1", "雁", by("森, 鴎外", "ndla:1")),
        book("t:2", "雁", by("森, 林太郎")),
        book("t:3", "舞姫", by("森, 鴎外")),
        book("t:4", "舞姫", by("森, 林太郎")),
    )
    assert catalogue.groups() == [["t:1", "t:2"], ["t:3", "t:4"]]


def test_a_new_subject_regroups_no_work_and_an_original_title_does(catalogue, grouped):
    author, subject = by("森, 鴎外"), Link(Target(type="subject", label="東京"), "45", ["主題"])
    catalogue.load(book("t:1", "雁", author), book("t:2", "雁", author), book("t:3", "Wild geese", author))
    grouped.clear()

    catalogue.load(book("t:1", "雁", author, subject))
    assert grouped == []
    assert [link.target.label for link in catalogue.links("t:1", "45")] == ["東京"]
    assert catalogue.groups() == [["t:1", "t:2"], ["t:3"]]

    catalogue.load(book("t:3", "Wild geese", author, original="雁"))
    assert grouped == [["t:1", "t:2", "t:3"]]


def test_a_heading_given_up_and_taken_up_again_within_a_load_has_its_entity(catalogue, monkeypatch):
    monkeypatch.setattr("indexer.readers.files.BATCH_PIECES", 1)
    catalogue.load(book("t:1", "雁", by("森, 鴎外")), book("t:1", "雁"), book("t:2", "舞姫", by("森, 鴎外")))
    (author,) = catalogue.targets("t:2", "44")
    assert catalogue.get(author).label == "森, 鴎外"
