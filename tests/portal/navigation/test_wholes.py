import pytest

from portal.context import current_catalogue
from portal.navigation import parts
from portal.navigation.wholes import paths_upward
from tests.portal.records import book, hits, path_of, record, short, to


def volume(name, *numbers):
    return book(name, name, *(to("series", "シリーズ", "work", numbering=number) for number in numbers))


RECORDS = [
    record("series", "work", "叢書", series=True),
    *(volume(number, number) for number in ("99", "100", "120", "150", "160", "199", "230")),
    volume("150-again", "150"),
    volume("twice", "7", "155"),
    volume("unnumbered", ""),
]


@pytest.fixture(scope="module")
def client(module_client_for):
    return module_client_for(RECORDS)


@pytest.mark.parametrize(
    ("name", "beside"),
    [
        ("120", ("100", "150")),
        ("100", ("99", "120")),
        ("199", ("160", "230")),
        ("230", ("199", None)),
        ("150", ("120", "160")),
        ("160", ("150-again", "199")),
        ("twice", (None, "99")),
        ("unnumbered", (None, None)),
    ],
)
def test_a_volume_s_neighbours_have_the_nearest_other_numbers(client, name, beside):
    with client.application.app_context():
        catalogue = current_catalogue()
        (path,) = paths_upward(catalogue, catalogue.entity(f"t:{name}"))
    assert tuple(each and short(each.document.id) for each in (path.previous, path.next)) == beside


@pytest.mark.parametrize("per_page", [1, 3, 20])
def test_a_long_series_is_listed_in_the_same_order(client, monkeypatch, per_page):
    monkeypatch.setattr(parts, "LONG_LIST", 1)
    listed = hits(client, path_of("t:series", "/resources"), per_page=per_page)
    assert listed == ["twice", "99", "100", "120", "150", "150-again", "160", "199", "230", "unnumbered"]
