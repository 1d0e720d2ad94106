"""Standard numbers, from a MARC file to the API."""

import pytest

from tests.cases.marc_files import iso, loaded

RECORDS = [
    iso("001 1", "020   ‡a4-06-259862-0", "020   ‡a978-4-04-621880-3 :", "245 00‡aTwo numbers"),
    iso("001 2", "020   ‡a9784794970756 (上)", "245 00‡aQualified"),
    iso("001 3", "022   ‡a1798-7105 ;", "245 00‡aPunctuated", kind="nas"),
    iso("001 4", "020   ‡z9780306406157", "245 00‡aMisprinted"),
    iso("001 5", "020   ‡z9780306406157", "245 00‡aMisprinted too"),
    iso("001 6", "022   ‡a1", "245 00‡aJunk", kind="nas"),
    iso("001 7", "022   ‡y0028-0836", "245 00‡aWrong", kind="nas"),
    iso("001 8", "245 00‡aCiting", "780 00‡tAbsent‡x1", "785 00‡tLost‡x0028-0836", kind="nas"),
    iso("001 9", "245 00‡aOnline", "776 0 ‡tUnheld‡z9780306406157", "773 0 ‡tRenamed‡x1798-7105"),
]


@pytest.fixture(scope="module")
def catalogue(module_settings, tmp_path_factory):
    with loaded(module_settings, tmp_path_factory.mktemp("marc"), RECORDS) as catalogue:
        yield catalogue


def test_every_spelling_of_either_isbn_finds_one_record(catalogue):
    for isbn in (
        "4-06-259862-0",
        "9784062598620",
        "９７８４０６２５９８６２０",
        "9784046218803",
        "4046218800",
    ):
        assert catalogue.found(isbn) == ["marc:1"], isbn


def test_number_and_qualifier_are_apart_and_punctuation_is_gone(catalogue):
    (isbn,), (issn,) = (catalogue.get(f"entities/marc:{n}")["identifiers"] for n in (2, 3))
    assert (isbn["value"], isbn["qualifier"], issn["value"]) == ("9784794970756", "上", "1798-7105")
    assert catalogue.found("9784794970756") == catalogue.found("9784794970756 (上)") == ["marc:2"]
    assert "marc:3" in catalogue.found("1798-7105")
    assert catalogue.linked("marc:9", "上位") == ["marc:3"]


def test_a_wrong_number_is_findable_and_labelled(catalogue):
    for id, number in (("marc:4", "9780306406157"), ("marc:6", "1"), ("marc:7", "0028-0836")):
        assert id in catalogue.found(number)
        (shown,) = catalogue.get(f"entities/{id}")["identifiers"]
        assert (shown["value"], shown["invalid"]) == (number, True)


def test_a_wrong_number_never_links_or_merges(catalogue):
    assert catalogue.linked("marc:8", "継続前") == catalogue.linked("marc:8", "継続後") == [None]
    assert catalogue.linked("marc:9", "他媒体版") == [None]
    hits = catalogue.get("search", q="Misprinted")["hits"]
    assert sorted(hit["id"] for hit in hits) == ["marc:4", "marc:5"]
    assert hits[0]["works"] != hits[1]["works"]
