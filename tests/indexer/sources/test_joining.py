"""The records that several sources have of one publication are one manifestation, until one of them goes."""

import pytest

from catalog.model import Deletion, Entity, Holding, Identifier, Link, Name, Target
from catalog.query import term
from indexer import loading
from indexer.linking.publications import agree, description_of
from indexer.storing import LoadOptions
from tests.indexer.catalogues import agent, book, by, cites, in_series, serial
from tests.indexer.sources.exports import GAN, KOKORO, SANSHIRO, books
from tests.indexer.test_commands import run

NDL = "ndl:000007000001"


def held(id, label, barcode, *links, isbn=KOKORO, numbers=(), **fields):
    identifiers = [Identifier("isbn", each) for each in isbn.split()] + [
        Identifier(*pair) for pair in numbers
    ]
    copy = Entity(f"{id}:item:1", "item", holding=Holding(barcode=barcode))
    return book(id, label, *links, identifiers=identifiers, items=[copy], **fields)


def give(catalogue, source, *records, **options):
    loading.load(catalogue.settings, [catalogue.file(*records)], options=LoadOptions(source, **options))


def every_id(catalogue):
    return {
        name for each in catalogue.documents().values() for name in (each.id, *each.aliases, *each.carries)
    }


def test_the_fullest_description_has_all_the_copies_and_every_id_answers(either_catalogue):
    catalogue = either_catalogue
    give(catalogue, "a", held("local:1", "こころ", "A1", by("なつめそうせき"), audience="高学年"))
    before = every_id(catalogue)
    full = {"reading": "ココロ", "publisher": "新潮社", "extent": "378p", "year": 2004}
    give(catalogue, "b", held("local:5", "こころ", "B1", by("夏目, 漱石"), isbn="4-10-101013-7", **full))
    assert books(catalogue) == [("こころ", ["A1", "B1"])]
    joined = catalogue.get("b:5")
    assert (joined.id, joined.entity.extent, joined.entity.audience) == ("a:1", "378p", "高学年")
    assert [link.target.label for link in catalogue.links("a:1", "44")] == ["夏目, 漱石"]
    assert [name for name in before if catalogue.get(name) is None] == []
    assert len(joined.works) == len(catalogue.find(term("type", "work"))) == 1
    for person in catalogue.find(term("type", "person")):
        assert catalogue.ids(term("resource", person.id)) == {"a:1"}

    assert run(catalogue, "delete", "a:1").exit_code == 0
    assert books(catalogue) == [("こころ", ["B1"])]
    assert (catalogue.get("a:1").id, catalogue.get("b:5").entity.audience) == ("b:5", "")
    assert run(catalogue, "status").exit_code == 0
    catalogue.delete("b:5")
    assert catalogue.documents() == {}


def test_a_national_number_joins_as_an_id_or_as_an_identifier(catalogue):
    give(catalogue, "a", held(NDL, "こころ", "A1", isbn="", modified="2020"))
    give(catalogue, "b", held(NDL, "こころ", "B1", isbn="", extent="378p", size="16cm", modified="2010"))
    give(catalogue, "c", held("local:1", "Kokoro", "C1", isbn="", numbers=[("ndl_bib", NDL[4:])]))
    assert books(catalogue) == [("こころ", ["A1", "B1", "C1"])]
    assert catalogue.get("c:1").id == NDL

    refused = run(catalogue, "delete", NDL)
    assert (refused.exit_code, "a, b each have a record" in refused.stderr) == (1, True)
    give(catalogue, "a", Deletion(NDL, "deletion"))
    assert books(catalogue) == [("こころ", ["B1", "C1"])]
    assert run(catalogue, "delete", "--source", "b", NDL).exit_code == 0
    assert (books(catalogue), catalogue.get(NDL).id) == ([("Kokoro", ["C1"])], "c:1")


def test_an_isbn_that_is_on_different_books_joins_nothing(catalogue):
    give(catalogue, "a", held("local:1", "こころ", "A1"))
    give(catalogue, "b", held("local:1", "こころ", "B1"))
    give(catalogue, "c", held("local:1", "三四郎", "C1"))
    assert len(books(catalogue)) == 3
    catalogue.delete("c:1")
    assert books(catalogue) == [("こころ", ["A1", "B1"])]


def test_the_volumes_of_a_set_join_by_their_own_numbers(catalogue):
    for source in "ab":
        volumes = zip("上下", (SANSHIRO, GAN), strict=True)
        give(
            catalogue,
            source,
            *(held(f"local:{v}", "明暗", source + v, isbn=f"{KOKORO} {own}", volume=v) for v, own in volumes),
        )
    assert books(catalogue) == [("明暗. 上", ["a上", "b上"]), ("明暗. 下", ["a下", "b下"])]


def test_two_records_of_one_source_stay_two(catalogue):
    give(catalogue, "a", held("local:1", "こころ", "A1"), held("local:2", "こころ", "A2"))
    assert len(books(catalogue)) == 2


def test_a_librarian_can_part_them(catalogue):
    for source in "abc":
        give(catalogue, source, held("local:1", "こころ", source))
    assert run(catalogue, "correct", "never-merge", "a:1", "b:1").exit_code == 0
    assert books(catalogue) == [("こころ", ["a"]), ("こころ", ["b", "c"])]


def test_links_to_any_of_the_records_lead_to_the_manifestation(catalogue):
    issn = [Identifier("issn", "0027-9153")]
    holdings = Entity(
        "local:h", "item", holding=Holding(barcode="H"), links=[Link(Target("local:1"), "42.8")]
    )
    give(catalogue, "b", serial("local:1", "月報", identifiers=issn), holdings)
    citing = (
        serial("local:2", "公報", cites("継続後", "月報")),
        book("local:3", "特集", in_series("月報", "1")),
    )
    give(catalogue, "c", *citing)
    give(catalogue, "a", serial("local:1", "月報", identifiers=issn))
    assert catalogue.targets("c:2", "43") == catalogue.targets("c:3", "43") == ["a:1"]
    assert [item.holding.barcode for item in catalogue.get("a:1").items] == ["H"]


def test_a_copy_that_two_sources_list_is_shown_once(catalogue):
    for source in (None, "a"):
        record = held("local:1", "こころ", "A1")
        record.items[0].holding.library = "東館"
        give(catalogue, source, record)
    assert books(catalogue) == [("こころ", ["A1"])]
    assert catalogue.get("local:1:item:1")
    assert catalogue.get("a:1:copy:A1")


def described(label, name="", isbn=KOKORO, part="", **fields):
    links = [Link(agent(name), "44.1.1")] if name else []
    return description_of(
        held("t:1", label, "", *links, isbn=isbn, part=Name(part) if part else None, **fields)
    )


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        (described("こころ"), described("こゝろ (新潮文庫)"), True),
        (described("心", reading="ココロ"), described("こころ"), True),
        (described("沈黙の春　生と死の妙薬"), described("沈黙の春", subtitle="生と死の妙薬"), True),
        (described("沈黙の春"), described("沈黙の春", subtitle="生と死の妙薬"), True),
        (described("明暗 (上)"), described("明暗", volume="上巻"), True),
        (described("日本の歴史 2 古代"), described("日本の歴史", volume="第2巻", part="古代"), True),
        (described("宝島"), described("世界の名作", volume="3", part="宝島"), True),
        (described("ぐりとぐら", "なかがわりえこ"), described("ぐりとぐら", "中川, 李枝子"), True),
        (described("こころ", year=1952), described("こころ", year=2004), True),
        (described("学研の図鑑"), described("学研の図鑑 昆虫"), False),
        (described("学研の図鑑"), described("学研の図鑑", part="昆虫"), False),
        (
            described("調査報告 2018秋冬"),
            described("調査報告", volume="2018秋冬", subtitle="電子版付き"),
            True,
        ),
        (described("調査報告 2018"), described("調査報告", volume="2017"), False),
        (described("明暗 上"), described("明暗 下"), False),
        (described("明暗"), described("明暗", volume="下"), False),
        (described("日本の歴史1"), described("日本の歴史12"), False),
        (described("日本の歴史", subtitle="古代"), described("日本の歴史", subtitle="中世"), False),
        (described("小学1年の算数"), described("小学2年の算数"), False),
        (described("Python"), described("Python cookbook"), False),
        (described("詩集", "中原中也"), described("詩集", "萩原朔太郎"), False),
        (described("民法", year=1990), described("民法", edition="第2版", year=1998), False),
        (described("全集", isbn=f"{KOKORO} {GAN}"), described("全集", isbn=f"{KOKORO} {SANSHIRO}"), False),
        (
            described("民法", carrier_types=["冊子"]),
            described("民法", carrier_types=["オンライン資料"]),
            False,
        ),
    ],
)
def test_what_shows_an_isbn_to_be_on_different_books(one, other, same):
    assert agree(one, other) == agree(other, one) == same
