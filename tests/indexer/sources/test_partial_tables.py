"""Lists of accessions and of loans do not take the place of the records that they name."""

import pytest

from tests.indexer.sources.exports import KOKORO, books, load, statuses

COPIES = "書名,ISBN,登録番号,状態"


def test_a_months_accessions_add_copies_until_the_source_is_replaced(catalogue):
    for barcode in "566":
        load(catalogue, "s", f"こころ,{KOKORO},{barcode},在架", header=COPIES)
    assert books(catalogue) == [("こころ", ["5", "6"])]
    result = load(catalogue, "s", f"こころ,{KOKORO},6,在架", header=COPIES, flags=["--replace", "--confirm"])
    assert (books(catalogue), "Withdrawn: 5." in result.stdout) == ([("こころ", ["6"])], True)


@pytest.mark.parametrize(("number", "column"), [("", ""), ("1,", "書誌ID,")])
def test_a_list_of_loans_with_titles_gives_only_statuses(catalogue, number, column):
    load(
        catalogue,
        "s",
        *(f"{number}こころ,{KOKORO},{barcode},在架" for barcode in "12"),
        header=column + COPIES,
    )
    result = load(
        catalogue, "s", f"{number}1,こころ,貸出中,2026/4/15", header=f"{column}登録番号,書名,状態,返却期限"
    )
    assert "Statuses: 1 changed" in result.stdout
    assert (len(books(catalogue)), statuses(catalogue)) == (1, {"1": "貸出中", "2": "在架"})


def test_a_corrected_title_that_gives_another_id_is_pointed_out(catalogue):
    load(catalogue, "s", f"こころろ,{KOKORO},1,在架", header=COPIES)
    assert "same barcode" in load(catalogue, "s", f"こころ,{KOKORO},1,在架", header=COPIES).stderr
