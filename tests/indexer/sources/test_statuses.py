"""Files of statuses, and the copies and records that patrons are not shown."""

import pytest

from catalog.model import Entity, Holding, Link, Target
from catalog.query import term
from catalog.statuses import state_of
from tests.indexer.catalogues import book, by
from tests.indexer.sources.exports import books, load, marc, shelf, statuses, table, write
from tests.indexer.test_commands import run

COLUMNS = "登録番号,状態"


def test_statuses_update_their_copies_and_unknown_barcodes_are_reported(catalogue):
    load(catalogue, "a", *shelf(2), "3,第3の本,,,,,本館,0000123,在架")
    result = load(catalogue, "a", "C001,貸出中", "C002,在架", "123,展示中", "C999,在架", header=COLUMNS)
    assert (result.exit_code, "Statuses: 2 changed, 1 unchanged" in result.stdout) == (1, True)
    assert "line 5: C999: no copy of the source a has this barcode" in result.stderr
    assert "does not know, shown as they are: 展示中" in result.stdout
    assert '"C999","在架",' in run(catalogue, "export", "--set-aside", 2).stdout
    assert statuses(catalogue) == {"C001": "貸出中", "C002": "在架", "0000123": "展示中"}
    assert catalogue.get("a:1").items[0].holding.state == "on_loan"


def test_a_barcode_that_several_copies_have_must_be_told_apart(catalogue):
    load(catalogue, "a", *shelf(1), "2,雁,,,,,分館,C001,在架")
    load(catalogue, "b", "1,斜陽,,,,,本館,C001,在架")
    assert "--source" in load(catalogue, None, "C001,貸出中", header=COLUMNS).stderr
    assert "所蔵館" in load(catalogue, "a", "C001,貸出中", header=COLUMNS).stderr
    assert load(catalogue, "a", "C001,貸出中,分館", header=COLUMNS + ",所蔵館").exit_code == 0
    words = [catalogue.get(each).items[0].holding.availability for each in ("a:1", "a:2", "b:1")]
    assert words == ["在架", "貸出中", "在架"]


def test_the_latest_word_holds_and_an_export_without_statuses_says_nothing(catalogue):
    bare = "書誌ID,書名,登録番号"
    load(catalogue, "a", "1,雁,C001", header=bare)
    load(catalogue, None, "C001,貸出中", header=COLUMNS)
    load(catalogue, "a", "1,雁 : 改版,C001", header=bare, flags=["--replace"])
    assert statuses(catalogue) == {"C001": "貸出中"}
    full, later = (
        table(catalogue, "1,雁,C001,在架", header=bare + ",状態"),
        table(catalogue, "C001,不明", header=COLUMNS),
    )
    run(catalogue, "load", "--source", "a", later, full)
    assert statuses(catalogue) == {"C001": "不明"}
    assert "1 unchanged" in run(catalogue, "load", "--source", "a", full).stdout
    assert statuses(catalogue) == {"C001": "在架"}


def test_a_withdrawn_copy_is_not_found_and_may_come_back(either_catalogue):
    catalogue = either_catalogue
    fields = "001 1", "245 $a雁", "852 $a本館$hX 1$pC001", "852 $a分館$hY 2$pC002"
    run(catalogue, "load", write(catalogue, marc(fields)))
    load(catalogue, None, "C002,除籍", header=COLUMNS)
    assert books(catalogue) == [("雁", ["C001"])]
    assert "C002" not in repr(catalogue.documents())
    assert catalogue.ids(term("number", "c002")) == catalogue.ids(term("facet_library", "分館")) == set()
    load(catalogue, None, "C002,在架", header=COLUMNS)
    assert books(catalogue) == [("雁", ["C001", "C002"])]


@pytest.mark.parametrize(
    "hidden",
    [
        {"holding": Holding(withdrawn="2025-03-31")},
        {"holding": Holding(availability="Withdrawn")},
        {"suppressed": True},
    ],
)
def test_a_hidden_holdings_record_leaves_no_trace(catalogue, hidden):
    catalogue.load(book("t:1", "雁"), Entity("t:h", "item", links=[Link(Target("t:1"), "42.8")], **hidden))
    assert "t:h" not in repr(catalogue.documents())


def test_a_suppressed_record_is_stored_but_leaves_nothing_in_the_index(catalogue):
    catalogue.load(book("t:1", "雁", by("森, 鴎外")))
    catalogue.load(book("t:1", "雁", by("森, 鴎外"), suppressed=True))
    assert (catalogue.documents(), run(catalogue, "status").exit_code) == ({}, 0)
    assert '"suppressed":true' in run(catalogue, "export").stdout


@pytest.mark.parametrize(
    ("state", "words"),
    [
        ("available", ["在架", "貸出可能資料", "閲可貸可協可", "Available On Shelf", "ＡＶＡＩＬＡＢＬＥ"]),
        ("on_loan", ["貸出中", "貸出中 (12/28 まで)", "CHECKEDOUT", "On loan"]),
        ("reference_only", ["禁帯出", "貸出不可", "貸禁複可閲可", "館内のみ", "Not for loan"]),
        ("unavailable", ["予約取置中", "除籍予定", "Not available", "Unavailable", "In transit"]),
        ("missing", ["不明", "所在不明", "Lost", "Missing"]),
        ("withdrawn", ["除籍", "除籍済み", "紛失除籍", "除籍（汚損）", "廃棄", "Withdrawn"]),
        ("", ["", "展示中"]),
    ],
)
def test_what_statuses_mean(state, words):
    assert {word: state_of(word) for word in words} == dict.fromkeys(words, state)


def test_the_commonest_status_is_not_given_to_a_copy_that_has_none(catalogue):
    load(catalogue, "a", "1,雁,C1", "1,雁,C2", "1,雁,C3", header="書誌ID,書名,登録番号")
    load(catalogue, "a", "C1,在架", "C2,在架", header=COLUMNS)
    assert statuses(catalogue) == {"C1": "在架", "C2": "在架", "C3": ""}


def test_the_commonest_status_is_not_given_to_a_copy_that_comes_later(catalogue):
    bare = "書誌ID,書名,登録番号"
    load(catalogue, "a", "1,雁,C001", header=bare)
    load(catalogue, "a", "C001,貸出中", header=COLUMNS)
    load(catalogue, "a", "2,舞姫,C002", header=bare)
    assert statuses(catalogue) == {"C001": "貸出中", "C002": ""}


@pytest.mark.parametrize(("column", "kept", "gone"), [("状態", "在架", "除籍"), ("除籍区分", "在籍", "紛失")])
def test_a_copy_that_its_export_withdraws_is_counted_and_its_remarks_are_for_staff(
    catalogue, column, kept, gone
):
    header = f"書誌ID,書名,登録番号,{column},備考"
    load(catalogue, "a", f"1,門,S1,{kept},", f"1,門,S2,{kept},", header=header)
    result = load(catalogue, "a", f"1,門,S1,{kept},", f"1,門,S2,{gone},弁償済", header=header)
    assert ("1 now marked as withdrawn" in result.stdout, books(catalogue)) == (True, [("門", ["S1"])])
    entity = catalogue.get("a:1").entity
    assert ([note.staff for note in entity.notes], "弁償" in entity.source.text) == ([True], False)


def test_a_mistyped_source_is_named_as_the_cause(catalogue):
    load(catalogue, "a", *shelf(1))
    assert "no source is called b" in load(catalogue, "b", "C001,貸出中", header=COLUMNS).stderr
