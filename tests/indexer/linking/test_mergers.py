import pytest

from catalog.model import Note
from tests.indexer.catalogues import person

BANKS = ["郡山商業銀行", "会津銀行", "白河瀬谷銀行", "東邦銀行 (1941年)"]


def bodies(names, noted, note):
    notes = {noted: [Note(note)]}
    return [
        person(f"b:{n}", name, type="corporate_body", notes=notes.get(n, [])) for n, name in enumerate(names)
    ]


def inferred(catalogue, body):
    links = catalogue.links(body, "46")
    assert {(link.basis, link.reason) for link in links} <= {("inferred", "merger_note")}
    return [(link.designator, link.target.id) for link in links]


@pytest.mark.parametrize(
    "note",
    [
        "昭和 16 年郡山商業銀行、会津銀行、白河瀬谷銀行が合併し東邦銀行となる",
        "昭和16年に郡山商業銀行、会津銀行、白河瀬谷銀行の 3 行を合併して設立 (東邦銀行沿革)",
        "福島県の銀行。1941年11月郡山商業銀行と会津銀行と白河瀬谷銀行を改組統合し、東邦銀行が発足",
    ],
)
def test_a_note_on_the_new_body_names_those_before_it(catalogue, note):
    catalogue.load(*bodies(BANKS, 3, note))
    assert inferred(catalogue, "b:3") == [("合併前団体", f"b:{number}") for number in range(3)]
    assert catalogue.get("b:3").entity.notes == [Note(note)]


def test_a_note_on_an_old_body_names_its_successor_and_its_partner(catalogue):
    names = ["くらしと文化研究所", "地域研究センター", "地域文化研究所"]
    catalogue.load(
        *bodies(names, 1, "2017年1月くらしと文化研究所と地域研究センターが統合し, 地域文化研究所となる")
    )
    assert inferred(catalogue, "b:1") == [("合併後団体", "b:2"), ("合併相手団体", "b:0")]


def test_a_name_that_fits_two_bodies_or_none_gives_no_link(catalogue):
    names = ["会津銀行 (1896年)", "会津銀行 (1950年)", "郡山商業銀行", "東邦銀行"]
    catalogue.load(*bodies(names, 3, "郡山商業銀行、会津銀行、白河瀬谷銀行が合併し東邦銀行となる"))
    assert inferred(catalogue, "b:3") == [("合併前団体", "b:2")]


def test_a_note_about_other_bodies_gives_none(catalogue):
    catalogue.load(*bodies([*BANKS, "日本銀行"], 4, "郡山商業銀行、会津銀行が合併し東邦銀行となる"))
    assert inferred(catalogue, "b:4") == []
