"""Names in records that have no statement of responsibility, or no NDL behind them."""

import pytest


def test_the_first_person_is_the_creator_where_nothing_gives_roles(marc):
    links = marc.ndl("700 1_ $a夏目, 漱石\n700 1_ $a小宮, 豊隆").links
    assert [link.element for link in links] == ["44.1.1", "44.2.1"]
    assert marc.one("001 1\n245 00 $a門 /$c夏目漱石\n700 1_ $a夏目, 漱石").links[0].element == "44.1.1"
    assert marc.one("001 1\n700 1_ $aKnight, Charles").links[0].element == "44.2.1"


@pytest.mark.parametrize(
    ("control", "id"),
    [("001 1", "marc-auth:12"), ("001 1\n003 LIB", "lib-auth:12"), ("001 1\n003 OCoLC", "")],
)
def test_a_bare_number_is_one_of_the_librarys_own_authority_file(marc, control, id):
    links = marc.one(f"{control}\n700 1_ $a鈴木, 一郎$012\n730 02 $a源氏物語$012").links
    assert [link.target.id for link in links] == [id, id]


@pytest.mark.parametrize(
    ("lines", "element"),
    [
        ("245 00 $aThe tale of Genji\n730 0_ $a源氏物語$lEnglish$000633493", "42.4"),
        ("245 00 $a新源氏物語\n730 0_ $a源氏物語", "42.4"),
        ("245 00 $aA reader's guide\n730 0_ $aBeowulf", "43.1"),
    ],
)
def test_730_is_the_embodied_work_in_a_japanese_record_with_no_003(marc, lines, element):
    assert [link.element for link in marc.one(f"001 1\n{lines}").links] == [element]
