"""MARC as libraries really export it, from the file to the API."""

import json

import pytest

from tests.cases.marc_files import iso, loaded

NDL = "003 JTNDL"
FIRST = [
    iso("001 1", "245 00‡6880-04‡aLonely", "246 3 ‡6zq9x‡aMalformed", "880 1 ‡6700-77/$1‡a紫式部"),
    iso("001 broken", "245 00‡aBroken")[:-7] + b"\x1d",
    iso(
        "001 2",
        "245 00‡aParts",
        "650  0‡6880-01‡aHaiku‡vJiten.",
        "830  0‡6880-02‡aIwanami bunko.‡pKiiroobi ;‡v12.",
        "880  0‡6650-01/$1‡a俳句‡v辞典.",
        "880  0‡6830-02/$1‡a岩波文庫.‡p黄色帯 ;‡v第12冊.",
    ),
    iso("001 3", "245 00‡a吾輩は猫である", coding=" "),
    iso("001 4", "245 00‡aUnmapped \udcafsign", coding=" "),
    iso("001 5", "084   ‡a999.99‡2njb/09", "245 00‡aClassed"),
    iso("001 1", "004 late", "852   ‡aMain‡hQB611", kind="nx "),
    iso("001 2", "004 1", "852   ‡aMain‡hPL788", kind="nx "),
    iso("001 gone", "005 20240201000000.0", kind="dam"),
    iso("001 00054222", NDL, "100 1 ‡a夏目, 漱石,‡d1867-1916", "400 1 ‡i本名‡a夏目, 金之助", kind="nz "),
    iso("001 00000001", NDL, "110 2 ‡a帝国図書館", "510 2 ‡wb‡a国立図書館‡000000002", kind="nz "),
    iso("001 00000002", NDL, "110 2 ‡a国立図書館", kind="nz "),
    iso("001 00000003", NDL, "130  0‡aこころ", "500 1 ‡a夏目, 漱石,‡d1867-1916‡000054222", kind="nz "),
    iso("001 000000003", NDL, "245 00‡a心", "700 1 ‡a夏目, 漱石‡000054222", "730 0 ‡aこころ‡000000003"),
    iso("001 6", "003 XX", "010   ‡an  79032879", "100 1 ‡aAusten, Jane,‡d1775-1817", kind="nz "),
    iso("001 6", "003 XX", "041 0 ‡aeng", "100 1 ‡aAusten, J.‡0(DLC)n  79032879", "245 10‡aEmma"),
    iso(
        "001 7",
        "003 XX",
        "041 1 ‡afre",
        "100 1 ‡aA lady‡0(XX)6",
        "240 10‡aEmma.‡lFrench‡0(XX)8",
        "245 10‡aLa nouvelle Emma",
    ),
    iso("001 8", "003 XX", "100 1 ‡aAusten, Jane,‡d1775-1817.‡tEmma.‡lFrench", kind="nz "),
]
SECOND = [
    iso("001 late", "245 00‡aLatecomer"),
    iso("001 gone", "005 20240101000000.0", "245 00‡aWithdrawn"),
    iso("001 2", kind="dx "),
]


@pytest.fixture(scope="module")
def catalogue(module_settings, tmp_path_factory):
    with loaded(module_settings, tmp_path_factory.mktemp("marc"), FIRST, SECOND) as catalogue:
        yield catalogue


def warnings(catalogue, id):
    return [problem.cause for problem in catalogue.problems if problem.record == id and not problem.set_aside]


def resources(catalogue, id):
    return sorted(hit["id"] for hit in catalogue.get(f"entities/{id}/resources")["hits"])


def test_a_linkage_is_never_shown_or_indexed_but_its_field_is(catalogue):
    for linkage in ("880-04", "zq9x", "700-77"):
        assert catalogue.found(linkage) == []
        assert linkage not in catalogue.client.get("/entities/marc:1").text
    for word in ("Lonely", "Malformed", "紫式部"):
        assert catalogue.found(word) == ["marc:1"]


def test_every_part_of_an_880_series_or_subject_is_shown_and_searchable(catalogue):
    page = catalogue.client.get("/entities/marc:2").text
    (subseries,) = catalogue.linked("marc:2", "シリーズ")
    assert "岩波文庫" in catalogue.client.get(f"/entities/{subseries}").text
    assert catalogue.found("岩波文庫") == ["marc:2"]
    for part in ("俳句", "辞典", "黄色帯", "第12冊"):
        assert (part in page, catalogue.found(part)) == (True, ["marc:2"]), part


def test_utf8_under_a_marc8_leader(catalogue):
    assert catalogue.found("吾輩は猫") == ["marc:3"]
    assert ["UTF-8" in cause for cause in warnings(catalogue, "marc:3")] == [True]


def test_holdings_and_deletions_wait_for_their_record(catalogue):
    first = catalogue.reports[0]
    assert (first.waiting_items, first.outcomes["not_held"], catalogue.reports[1].exit_code) == (1, 1, 0)
    assert warnings(catalogue, "marc:gone") == warnings(catalogue, "marc-holdings:1") == []
    assert catalogue.found("Withdrawn") == []
    assert "marc-holdings:1" in json.dumps(catalogue.get("entities/marc:late"))


def test_deleting_holdings_spares_the_book_with_the_same_001(catalogue):
    assert catalogue.get("entities/marc:2")["label"] == "Parts"
    assert "PL788" not in json.dumps(catalogue.get("entities/marc:1"))


def test_an_unmapped_marc8_character(catalogue):
    assert catalogue.found("Unmapped") == ["marc:4"]
    assert ["no Unicode equivalent" in cause for cause in warnings(catalogue, "marc:4")] == [True]


def test_a_class_with_no_label_is_shown_by_its_number(catalogue):
    assert resources(catalogue, "ndc9:999.99") == ["marc:5"]
    assert "999.99" in catalogue.get("entities/ndc9:999.99")["label"]


def test_a_broken_record_is_reported_and_its_neighbours_load(catalogue):
    (problem,) = [problem for problem in catalogue.problems if problem.set_aside]
    assert problem.file.endswith("load1.mrc")
    assert (problem.position, "cut short" in problem.cause) == (f"record 2 (byte {len(FIRST[0])})", True)
    assert catalogue.found("Lonely") + catalogue.found("Parts") == ["marc:1", "marc:2"]


def test_authorities_meet_the_records_that_cite_them(catalogue):
    assert catalogue.found("夏目金之助") == resources(catalogue, "ndla:00000003") == ["ndl:000000003"]
    assert catalogue.linked("ndla:00000002", "旧称") == ["ndla:00000001"]
    assert resources(catalogue, "xx-auth:6") == ["xx:6", "xx:7"]
    assert catalogue.get("entities/xx:6")["label"] == "Emma"


def test_an_expression_meets_the_record_that_cites_it(catalogue):
    assert catalogue.get("entities/xx-auth:8")["type"] == "expression"
    assert resources(catalogue, "xx-auth:8") == ["xx:7"]
