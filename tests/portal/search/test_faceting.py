import pytest

from catalog.model import OPEN_ENDED, Publication
from portal.search import running, years
from tests.portal.records import book, by, classed, get, hits

SEARCH = "/api/v1/search"
RECORDS = [
    book("darani", "陀羅尼", classed("183.7"), year=770),
    book("old", "古書", by("鈴木, 一郎", name="suzuki-1"), classed("913.5"), year=1845, languages=["jpn"]),
    book("serial", "雑誌", classed("905"), year=1990, year_end=2010, issuance="serial"),
    book("current", "継続中", year=2005, year_end=OPEN_ENDED, issuance="serial"),
    book(
        "novel",
        "小説",
        by("鈴木, 一郎", name="suzuki-2"),
        classed("913.6"),
        year=1999,
        languages=["jpn", "eng"],
    ),
    book("poem", "詩", classed("911"), languages=["eng"], publications=[Publication(name="A&B 書房")]),
]


@pytest.fixture(scope="module")
def client(module_client_for):
    return module_client_for(RECORDS)


def facet(client, name, **parameters):
    return [(each["value"], each["count"]) for each in get(client, SEARCH, **parameters)["facets"][name]]


def test_a_serial_counts_in_every_decade_of_its_run(client):
    decades = facet(client, "year")
    assert decades[:3] == [("1990-1999", 2), ("2000-2009", 2), ("2010-2019", 2)]
    assert {("770-779", 1), ("1840-1849", 1), ("2020-2029", 1)} <= set(decades[3:])
    assert len(decades) < 12


def test_classes_open_one_level_at_a_time(client):
    assert facet(client, "ndc") == [("9", 4), ("1", 1)]
    assert facet(client, "ndc", ndc="9") == [("91", 3), ("90", 1)]
    assert facet(client, "ndc", ndc=["9", "91"]) == [("913", 2), ("911", 1)]
    assert facet(client, "ndc", ndc="913") == [("913.5", 1), ("913.6", 1)]
    assert hits(client, ndc="913.6") == ["novel"]


def test_values_are_labelled_and_namesakes_stay_apart(client):
    japanese, english = (get(client, SEARCH, lang=language)["facets"] for language in ("ja", "en"))
    assert japanese["creator"] == [
        {"value": "t:suzuki-1", "label": "鈴木, 一郎", "count": 1},
        {"value": "t:suzuki-2", "label": "鈴木, 一郎", "count": 1},
    ]
    assert japanese["ndc"][0]["label"] == "9 文学"
    assert [each["label"] for each in english["language"]] == ["English", "Japanese"]


def test_facet_limit_shortens_or_drops_the_lists(client):
    assert facet(client, "language", facet_limit=1) == [("eng", 2)]
    assert get(client, SEARCH, facet_limit=0)["facets"] == {}


def test_a_few_early_years_share_one_bar():
    counts = [("770", 1), ("1845", 1), ("1915", 50), ("2019", 50)]
    bars = years.histogram(counts, counts, [])
    assert (bars[:3], bars[-1]) == ([("770-1909", 2), ("1910-1919", 50), ("1920-1929", 0)], ("2010-2019", 50))


def test_broad_facets_are_kept_until_the_next_load(client_for, monkeypatch):
    monkeypatch.setattr(running, "BROAD", 1)
    client = client_for([book("1", "一", languages=["jpn"])])
    assert facet(client, "language") == [("jpn", 1)]
    with monkeypatch.context() as patch:
        patch.delattr(running.faceting, "facet_values")
        assert facet(client, "language", sort="title") == [("jpn", 1)]
    client_for([book("2", "二", languages=["jpn"])])
    assert facet(client, "language") == [("jpn", 2)]
