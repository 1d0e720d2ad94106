import pytest

from catalog.model import Entity, Identifier, Link, Target
from catalog.query import term
from catalog.text.names import personal_name
from tests.indexer.catalogues import book, by, in_series, person, serial


@pytest.mark.parametrize(
    ("label", "parts"),
    [
        ("夏目, 漱石, 1867-1916", ("夏目, 漱石", "1867", "1916")),
        ("村上, 春樹(1949-)", ("村上, 春樹", "1949", "")),
        ("村上, 春樹 （１９４９－）", ("村上, 春樹", "1949", "")),
        ("紫式部, 平安中期", ("紫式部", "", "")),
        ("Lewis, C. S. (Clive Staples), 1898-1963", ("Lewis, C. S.", "1898", "1963")),
        ("松尾, 芭蕉, -1694", ("松尾, 芭蕉", "", "1694")),
        ("Defoe, Daniel, 1661?-1731", ("Defoe, Daniel", "1661", "1731")),
        ("鈴木, 一郎, pub. 2010", ("鈴木, 一郎", "", "")),
        pytest.param("夏目," + " " * 100_000 + "漱石", ("夏目, 漱石", "", ""), id="padded"),
        ("326", ("326", "", "")),
    ],
)
def test_an_access_point_comes_apart_into_name_and_dates(label, parts):
    assert personal_name(label) == parts


def test_a_heading_with_no_record_is_an_entity_until_its_last_book_goes(catalogue):
    catalogue.load(book("t:1", "雁", by("森, 鴎外, 1862-1922", reading="モリ, オウガイ")))
    (link,) = catalogue.links("t:1", "44")
    author = catalogue.get(link.target.id)
    assert (link.basis, author.type, author.has_record) == ("heading", "person", False)
    assert author.entity.reading == "モリ, オウガイ"
    catalogue.delete("t:1")
    assert catalogue.documents() == {}


def test_a_record_takes_over_its_heading_and_the_old_id_still_leads_there(catalogue):
    catalogue.load(book("t:1", "こころ", by("夏目漱石")))
    (heading,) = catalogue.targets("t:1", "44")
    catalogue.load(person("ndla:00054222", "夏目, 漱石, 1867-1916"))
    assert catalogue.targets("t:1", "44") == ["ndla:00054222"]
    assert catalogue.get(heading).id == "ndla:00054222"


def test_namesakes_of_one_file_stay_apart_and_a_bare_heading_joins_neither(catalogue):
    catalogue.load(
        book("t:1", "甲", by("鈴木, 一郎", "ndla:1")),
        book("t:2", "乙", by("鈴木, 一郎", "ndla:2")),
        book("t:3", "丙", by("鈴木, 一郎")),
    )
    assert catalogue.ids(term("type", "person")) == {"ndla:1", "ndla:2"}
    (link,) = catalogue.links("t:3", "44")
    assert (link.target.id, link.basis, link.candidates) == (None, "unresolved", ["ndla:1", "ndla:2"])


def test_name_and_birth_year_make_one_person_of_three_files(catalogue):
    catalogue.load(
        person("aozora:148", "夏目, 漱石", born="1867-02-09", died="1916-12-09"),
        person("nacsis:DA00151899", "夏目, 漱石(1867-1916)", variants=["夏目, 金之助"]),
        book("t:1", "こころ", by("夏目, 漱石, 1867-1916", "ndla:00054222")),
    )
    soseki = catalogue.get("aozora:148")
    assert (soseki.id, soseki.aliases) == ("ndla:00054222", ["aozora:148", "nacsis:DA00151899"])
    assert [name.value for name in soseki.entity.variants] == ["夏目, 金之助"]
    assert catalogue.get("t:1").other_names == ["夏目, 金之助"]


@pytest.mark.parametrize(
    "others",
    [
        [person("nacsis:1", "鈴木, 一郎, 1951-")],
        [person("nacsis:1", "鈴木, 一郎")],
        [person("nacsis:1", "鈴木, 一郎, 1950-2020")],
        [person("nacsis:1", "鈴木, 一郎, 1950-"), person("nacsis:2", "鈴木, 一郎, 1950-")],
    ],
)
def test_people_who_may_differ_are_not_merged(catalogue, others):
    catalogue.load(person("ndla:1", "鈴木, 一郎, 1950-1999"), *others)
    assert len(catalogue.documents()) == 1 + len(others)


def test_a_shared_identifier_merges_different_names_but_never_within_one_file(catalogue):
    viaf = [Identifier("viaf", "56614190")]
    catalogue.load(
        person("ndla:1", "小泉, 八雲", identifiers=viaf), person("lc:n1", "Hearn", identifiers=viaf)
    )
    assert list(catalogue.documents()) == ["ndla:1"]
    catalogue.load(person("lc:n1", "Hearn"), person("ndla:2", "ハーン", identifiers=viaf))
    assert sorted(catalogue.documents()) == ["lc:n1", "ndla:1", "ndla:2"]


def test_a_heading_links_by_a_variant_name(catalogue):
    catalogue.load(person("ndla:1", "森, 鴎外", variants=["森, 林太郎"]), book("t:1", "雁", by("森林太郎")))
    assert catalogue.targets("t:1", "44") == ["ndla:1"]


def test_a_see_also_between_persons_is_an_inferred_other_name(catalogue):
    catalogue.load(person("n:1", "栗本, 薫", Link(Target(id="n:2", type="person", label="中島, 梓"))))
    (link,) = catalogue.links("n:1", "46")
    assert (link.designator, link.basis, link.target.id) == ("別名", "inferred", "n:2")


def test_subjects_meet_within_a_scheme_only(catalogue):
    def about(scheme):
        return Link(Target(type="subject", scheme=scheme, label="図書館"), "45", ["主題"])

    catalogue.load(
        Entity("ndla:9", "subject", "図書館", scheme="ndlsh"), book("t:1", "甲", about("ndlsh"), about("bsh"))
    )
    ndlsh, bsh = catalogue.targets("t:1", "45")
    assert ndlsh == "ndla:9"
    assert catalogue.get(bsh).entity.scheme == "bsh"


def test_a_generic_series_title_is_told_apart_by_its_publisher(catalogue):
    catalogue.load(
        *(
            book(f"t:{n}", f"本{n}", in_series("研究叢書"), in_series("岩波文庫"), publisher=publisher)
            for n, publisher in enumerate(["和泉書院", "和泉書院", "アジア経済研究所"])
        )
    )
    first, second, third = (catalogue.targets(f"t:{n}", "43.1") for n in range(3))
    assert first == second
    assert (first[0] != third[0], first[1] == third[1]) == (True, True)


def test_a_series_statement_leads_to_the_serial_that_has_its_issn(catalogue):
    issn = [Identifier("issn", "0027-9153")]
    catalogue.load(
        serial("t:s", "月報", identifiers=issn), book("t:1", "特集", in_series("別の題", identifiers=issn))
    )
    assert catalogue.targets("t:1", "43.1") == ["t:s"]


def test_a_subseries_knows_its_series(catalogue):
    catalogue.load(book("t:1", "甲", in_series("東洋史", "2", parent=Target(label="講談社現代新書"))))
    (subseries,) = catalogue.targets("t:1", "43.1")
    (upward,) = catalogue.links(subseries, "43.1")
    assert (upward.designator, catalogue.get(upward.target.id).label) == ("上位のシリーズ", "講談社現代新書")
