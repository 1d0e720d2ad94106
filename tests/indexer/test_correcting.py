import pytest

from catalog.query import term
from indexer import loading
from indexer.correcting import CorrectionError, correct
from tests.indexer.catalogues import book, by, cites, person, serial
from tests.indexer.test_commands import run

EDITIONS = [book(f"t:{number}", "詩集", by("萩原, 朔太郎")) for number in (1, 2, 3)]


def test_never_merge_survives_reloads_rebuilds_and_an_export(either_catalogue, tmp_path):
    catalogue = either_catalogue
    catalogue.load(*EDITIONS)
    made = run(catalogue, "correct", "never-merge", "t:1", "t:2", "--note", "別の詩集").stdout
    apart = [["t:1"], ["t:2", "t:3"]]
    assert catalogue.groups() == apart
    catalogue.delete("t:1")
    catalogue.load(*EDITIONS)
    loading.rebuild(catalogue.settings)
    assert catalogue.groups() == apart
    assert run(catalogue, "correct", "list").stdout == made

    run(catalogue, "export", tmp_path / "all.jsonl")
    assert run(catalogue, "delete", made.split("\t")[0]).exit_code == 0
    assert catalogue.groups() == [["t:1", "t:2", "t:3"]]
    run(catalogue, "load", tmp_path / "all.jsonl")
    assert catalogue.groups() == apart


def test_two_people_with_one_name_and_birth_year_can_be_kept_apart(catalogue):
    catalogue.load(*(person(f"{file}:1", "鈴木, 一郎, 1950-") for file in ("ndla", "nacsis", "aozora")))
    correct(catalogue.settings, "never_merge", "aozora:1", "ndla:1")
    assert catalogue.ids(term("type", "person")) == {"ndla:1", "aozora:1"}
    assert catalogue.get("nacsis:1").id == "ndla:1"


def test_a_heading_can_be_kept_from_the_record_that_fits_it(catalogue):
    catalogue.load(book("t:1", "甲", by("鈴木一郎")))
    (heading,) = catalogue.targets("t:1", "44")
    catalogue.load(person("ndla:1", "鈴木, 一郎"))
    correct(catalogue.settings, "never_merge", heading, "ndla:1")
    assert catalogue.targets("t:1", "44") == [heading]


def test_merging_two_agents_joins_their_books_and_the_old_id_leads_on(catalogue):
    catalogue.load(book("t:1", "怪談", by("小泉, 八雲", "ndla:1")), book("t:2", "怪談", by("Hearn", "lc:1")))
    correct(catalogue.settings, "merge", "lc:1", "ndla:1")
    assert (catalogue.get("lc:1").id, catalogue.get("lc:1").merged_by) == ("ndla:1", ["manual"])
    assert catalogue.groups() == [["t:1", "t:2"]]
    correct(catalogue.settings, "never_merge", "ndla:1", "lc:1")
    assert catalogue.groups() == [["t:1"], ["t:2"]]


def test_derived_works_are_merged_by_their_own_ids(catalogue):
    catalogue.load(*EDITIONS, book("t:4", "月に吠える"))
    works = catalogue.get("t:1").works + catalogue.get("t:4").works
    correct(catalogue.settings, "merge", *works)
    assert catalogue.groups() == [["t:1", "t:2", "t:3", "t:4"]]
    assert catalogue.links("t:4", "42.4")[0].basis == "manual"
    assert len({catalogue.get(work).id for work in works}) == 1


def test_an_ambiguous_link_is_led_to_its_target(catalogue):
    records = [
        *(person(f"ndla:{number}", "鈴木, 一郎") for number in (1, 2)),
        *(serial(f"t:{number}", "年報") for number in (1, 2)),
        serial("t:3", "新年報", by("鈴木一郎"), cites("継続前", "年報")),
    ]
    catalogue.load(*records)
    correct(catalogue.settings, "link", "t:3", "ndla:2", "鈴木一郎")
    correct(catalogue.settings, "link", "t:3", "t:1", "年報")
    records[-1].edition = "改題"
    catalogue.load(*records)
    links = catalogue.links("t:3", "44") + catalogue.links("t:3", "43")
    assert [(link.target.id, link.basis) for link in links] == [("ndla:2", "manual"), ("t:1", "manual")]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("merge", "t:1", "t:9"), "t:9 is not the ID"),
        (("merge", "t:1", "t:1"), "the same record"),
        (("merge", "t:1", "ndla:1"), "could never be one"),
        (("link", "t:1", "ndla:1", "朔太郎"), "It has: “萩原, 朔太郎”"),
    ],
)
def test_a_correction_that_cannot_apply_is_refused(catalogue, arguments, message):
    catalogue.load(EDITIONS[0], person("ndla:1", "室生, 犀星"))
    with pytest.raises(CorrectionError, match=message):
        correct(catalogue.settings, *arguments)
