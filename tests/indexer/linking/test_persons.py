"""Persons without years, and a person's other names."""

import pytest

from catalog.model import Correction, Entity, Link, Name
from catalog.query import term
from catalog.text.names import period_of
from indexer.linking import heading_targets
from indexer.linking.results import MAX_CANDIDATES
from tests.indexer.catalogues import agent, book, by, in_series, person, serial

OGAI = Entity("ndla:1", "person", "森, 鴎外, 1862-1922", variants=[Name("森, 林太郎", kind="本名")])


def persons(catalogue):
    return sorted(catalogue.ids(term("type", "person")))


def other_names(catalogue):
    return sorted(
        (document.id, link.designator, link.target.id, link.reason)
        for document in catalogue.find(term("type", "person"))
        for link in document.links
    )


@pytest.mark.parametrize(
    ("label", "years"),
    [
        ("紫式部, 平安中期", (924, 1054)),
        ("紫式部 (平安時代中期)", (924, 1054)),
        ("写楽, 江戸時代", (1603, 1868)),
        ("Marie, de France, 12th century", (1101, 1200)),
        ("奈良, 美智", None),
    ],
)
def test_a_period_stands_for_years(label, years):
    assert period_of(label) == years


@pytest.mark.parametrize(
    ("one", "other", "reading", "same"),
    [
        ("紫式部, 平安中期", "紫式部", "むらさき しきぶ", True),
        ("紫式部, 973-1014", "紫式部", "むらさき しきぶ", True),
        ("紫式部, 平安中期", "紫式部", "しの しきぶ", False),
        ("紫式部, 平安中期", "紫式部 (漫画家)", "むらさき しきぶ", False),
        ("紫式部, 平安中期", "紫式部, 1950-", "むらさき しきぶ", False),
        ("紫式部, 平安中期", "紫式部, 室町後期", "むらさき しきぶ", False),
        ("紫式部, 江戸後期", "紫式部", "むらさき しきぶ", False),
        ("紫式部", "紫式部", "むらさき しきぶ", False),
        ("東洲斎, 写楽, 江戸後期", "東洲斎, 写楽(江戸時代後期)", "", True),
        ("松尾, 芭蕉, 1644-1694", "松尾, 芭蕉, -1694", "", True),
        ("鈴木, 一郎, 20世紀", "鈴木, 一郎, 20世紀", "", False),
    ],
)
def test_records_with_no_year_of_birth_are_one_person_on_other_evidence(catalogue, one, other, reading, same):
    catalogue.load(person("ndla:1", one, reading="ムラサキ シキブ"), person("x:1", other, reading=reading))
    assert persons(catalogue) == (["ndla:1"] if same else ["ndla:1", "x:1"])
    assert catalogue.get("x:1").id == ("ndla:1" if same else "x:1")


def test_undated_namesakes_are_one_while_they_are_credited_with_one_title(catalogue):
    ndl, nacsis = by("鴨澤, 眞夫", "ndla:1"), by("鴨澤, 眞夫", "nacsis:1")
    catalogue.load(book("t:1", "入門", ndl), book("t:2", "詩集", ndl), book("t:3", "詩集", nacsis))
    assert persons(catalogue) == ["nacsis:1", "ndla:1"]
    catalogue.load(book("t:4", "入門", nacsis))
    assert persons(catalogue) == ["ndla:1"]
    catalogue.delete("t:4")
    assert persons(catalogue) == ["nacsis:1", "ndla:1"]


def test_a_heading_of_an_early_period_is_not_a_modern_namesake(catalogue):
    catalogue.load(person("ndla:1", "源, 順, 1950-"), book("t:1", "和名抄", by("源, 順, 平安中期")))
    assert len(persons(catalogue)) == 2


def test_a_real_name_with_an_id_of_its_own_is_linked(catalogue):
    catalogue.load(OGAI, person("x:2", "森, 林太郎", born="1862", died="1922"))
    assert other_names(catalogue) == [("ndla:1", "本名", "x:2", "variant_and_birth")]
    catalogue.load(Correction("correction:1", "correction", "never_merge", ["ndla:1", "x:2"]))
    assert other_names(catalogue) == []


@pytest.mark.parametrize(
    "others",
    [
        [person("x:2", "森, 林太郎")],
        [person("x:2", "森, 林太郎, 1950-")],
        [person("x:2", "森, 林太郎, 1862-1930")],
        [person("ndla:2", "森, 林太郎, 1862-1922")],
        [person("x:2", "森, 林太郎, 1862-"), person("x:3", "森, 林太郎, 1862-")],
    ],
)
def test_a_namesake_of_a_real_name_is_not_linked(catalogue, others):
    catalogue.load(OGAI, *others)
    assert other_names(catalogue) == []


def test_a_stated_link_is_not_inferred_again(catalogue):
    stated = Link(agent(OGAI.label, OGAI.id), designators=["別名"])
    catalogue.load(OGAI, person("x:2", "森, 林太郎, 1862-1922", stated))
    assert other_names(catalogue) == [("x:2", "別名", "ndla:1", "")]


def test_names_with_one_life_are_linked(catalogue):
    years, days = {"born": "1879", "died": "1959"}, {"born": "1900-01-17", "died": "1935-06-29"}
    catalogue.load(
        person("aozora:1", "永井, 荷風", **years),
        person("aozora:2", "永井, 壮吉", **years),
        person("aozora:3", "山田, 太郎", **years),
        person("ndla:1", "鈴木, 一郎", **years),
        person("ndla:2", "鈴木, 二郎", **years),
        person("x:1", "林, 不忘", **days),
        person("x:2", "谷, 譲次", **days),
    )
    assert other_names(catalogue) == [
        ("aozora:1", "別名", "aozora:2", "life_dates"),
        ("x:1", "別名", "x:2", "life_dates"),
    ]


def test_a_heading_is_compared_with_few_of_many_namesakes(catalogue, monkeypatch):
    calls, fits = [], heading_targets.fits
    monkeypatch.setattr(heading_targets, "fits", lambda *given: calls.append(1) or fits(*given))
    catalogue.load(
        *(person(f"ndla:{n}", f"鈴木, 一郎, {n}-") for n in range(1900, 1960)),
        *(book(f"t:{n}", f"本{n}", by(f"鈴木一郎, {n}-")) for n in range(1900, 1960)),
        book("t:bare", "甲", by("鈴木, 一郎")),
    )
    assert catalogue.targets("t:1950", "44") == ["ndla:1950"]
    assert len(catalogue.links("t:bare", "44")[0].candidates) == MAX_CANDIDATES
    assert len(calls) <= 60 + MAX_CANDIDATES


def test_a_serial_with_no_publisher_is_not_the_series_of_several_publishers(catalogue):
    catalogue.load(
        serial("t:s", "研究叢書"),
        book("t:1", "甲", in_series("研究叢書"), publisher="和泉書院"),
        book("t:2", "乙", in_series("研究叢書"), publisher="アジア経済研究所"),
    )
    assert len({"t:s", *catalogue.targets("t:1", "43"), *catalogue.targets("t:2", "43")}) == 3
