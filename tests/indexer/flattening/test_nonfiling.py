"""Sorting and browsing pass over the start of a title that the record marks."""

from catalog.headings import starting_with, typed_starts
from catalog.query import term
from tests.indexer.catalogues import book, by


def test_a_title_is_filed_and_found_without_its_article(catalogue):
    catalogue.load(
        book("t:1", "A weir", nonfiling="A "),
        book("t:2", "Das Boot", nonfiling="Das "),
        book("t:3", "Canals"),
        book("t:4", "A to B"),
        book("t:5", "النهر", romanized="al-Nahr", nonfiling="al-"),
    )
    assert [each.id for each in catalogue.find(term("browse", "titles"))] == [
        "t:4",
        "t:2",
        "t:3",
        "t:5",
        "t:1",
    ]
    for typed in ("nahr", "al-nahr"):
        assert catalogue.ids(starting_with(typed_starts(typed))) == {"t:5"}


def test_a_work_of_several_editions_is_filed_as_they_are(catalogue):
    editions = [book(f"t:{n}", "The apple", by("Wells, H. G."), nonfiling="The ") for n in (1, 2)]
    catalogue.load(*editions, book("t:3", "Canals"))
    assert [each.label for each in catalogue.find(term("browse", "titles"))] == ["The apple", "Canals"]
