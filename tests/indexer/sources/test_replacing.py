"""A nightly export replaces its source, unless something looks wrong with it."""

import gzip
from pathlib import Path

import pytest

from tests.indexer.sources.exports import HEADER, books, load, marc, shelf, table, write
from tests.indexer.test_commands import run

REPLACE = ("--replace",)


def test_absent_records_and_copies_go_and_other_sources_stay(catalogue):
    load(catalogue, "a", *shelf(20), "1,,,,,,本館,C100,在架")
    load(catalogue, "b", *shelf(2, first=50))
    run(catalogue, "correct", "merge", "a:1", "a:2")
    result = load(catalogue, "a", *shelf(19), *shelf(1, first=21), flags=REPLACE)
    assert result.exit_code == 0
    assert "1 new, 1 changed, 18 unchanged, 1 withdrawn.\nCopies: 1 added, 2 withdrawn." in result.stdout
    assert (catalogue.get("a:20"), len(books(catalogue))) == (None, 22)
    assert ("第1の本", ["C001"]) in books(catalogue)
    assert len(run(catalogue, "correct", "list").stdout.splitlines()) == 1
    assert "1 new" in load(catalogue, "a", *shelf(21), flags=REPLACE).stdout


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (shelf(17), "3 of 20 records"),
        ([row.replace(",C00", ",D00") for row in shelf(20)], "9 of 20 copies"),
        (
            [f"{n},Another {n},Someone,Other,1999,,本館,C{n:03},在架" for n in range(1, 21)],
            "20 of 20 records",
        ),
    ],
)
def test_more_than_a_tenth_goes_only_when_confirmed(catalogue, rows, words):
    load(catalogue, "a", *shelf(20))
    before = run(catalogue, "export").stdout, books(catalogue)
    refused = load(catalogue, "a", *rows, flags=REPLACE)
    assert (refused.exit_code, words in refused.stderr, "--confirm" in refused.stderr) == (2, True, True)
    assert (run(catalogue, "export").stdout, books(catalogue)) == before
    assert run(catalogue, "status").exit_code == 0
    assert load(catalogue, "a", *rows, flags=(*REPLACE, "--confirm")).exit_code == 0
    assert books(catalogue) != before[1]


def xml(numbers):
    record = (
        '<record><leader>00000nam a2200000 i 4500</leader><controlfield tag="001">{0}</controlfield>\n'
        '<datafield tag="245"><subfield code="a">Book {0}</subfield></datafield>\n</record>\n'
    )
    return f"<collection>{''.join(map(record.format, numbers))}</collection>\n".encode()


CSV = "".join(f"{line}\n" for line in (HEADER, *shelf(30))).encode()
TEXT = marc(*((f"001 {n}", f"245 $aBook {n}", "260 $bPublisher$c2020") for n in range(30))).encode()
KOHA = marc(*((f"001 {n}", "245 $aBook", f"952 $aC$pA{n}", f"952 $aC$pB{n}") for n in range(30))).encode()
UNNUMBERED = "".join(["登録番号,書名\n", *(f"{n},Book {n} of tales\n" for n in range(1, 31))]).encode()
LINES = b"".join(b'{"id":"local:%d","type":"manifestation","label":"Book"}\n' % n for n in range(30))


@pytest.mark.parametrize(
    ("whole", "lost"),
    [
        (CSV, 25),
        (CSV, 4),
        (TEXT, 3),
        (TEXT, 24),
        (KOHA, 19),
        (KOHA, 6),
        (UNNUMBERED, 4),
        (LINES, 9),
        (xml(range(30)), 24),
        (xml(range(30)), 14),
        (gzip.compress(CSV), 12),
    ],
    ids=[
        "row",
        "last cell",
        "field",
        "record",
        "copy",
        "barcode",
        "title",
        "JSON",
        "XML record",
        "XML root",
        "gzip",
    ],
)
def test_a_file_that_is_cut_off_withdraws_and_overwrites_nothing(catalogue, whole, lost):
    run(catalogue, "load", "--source", "a", write(catalogue, whole))
    before, cut = run(catalogue, "export").stdout, write(catalogue, whole[:-lost])
    refused = run(catalogue, "load", "--source", "a", "--replace", cut)
    assert (refused.exit_code, f"{cut} could not be read whole" in refused.stderr) == (2, True)
    assert run(catalogue, "load", "--source", "a", cut).exit_code == 1
    assert run(catalogue, "export").stdout == before


def test_a_last_line_with_no_end_is_no_fault(catalogue):
    for whole in (CSV, CSV.replace(b"2020", b"2021")):
        assert (
            run(catalogue, "load", "--source", "a", "--replace", write(catalogue, whole[:-1])).exit_code == 0
        )


def test_copies_beyond_a_cut_stay_with_their_records(catalogue):
    rows = [*shelf(2), "1,,,,,,本館,C101,在架", "2,,,,,,本館,C102,在架"]
    load(catalogue, "a", *rows)
    cut = "\n".join([HEADER, *rows])[:-12]
    assert "2 unchanged" in run(catalogue, "load", "--source", "a", write(catalogue, cut)).stdout
    assert books(catalogue) == [("第1の本", ["C001", "C101"]), ("第2の本", ["C002", "C102"])]


def test_a_missing_file_or_statuses_alone_withdraw_nothing(catalogue):
    load(catalogue, "a", *shelf(20))
    statuses = table(catalogue, "C001,貸出中", header="登録番号,状態")
    for paths in ([table(catalogue, *shelf(19)), "missing.csv"], [table(catalogue)], [statuses]):
        assert run(catalogue, "load", "--source", "a", "--replace", *paths).exit_code == 2
    assert run(catalogue, "load", "--source", "a", "--replace", "--confirm", table(catalogue)).exit_code == 2
    assert len(books(catalogue)) == 20


def test_a_record_that_is_set_aside_is_not_taken_for_withdrawn(catalogue):
    records = [(f"001 b{n}", f"245 $aBook {n}") for n in range(30)]
    run(catalogue, "load", "--source", "a", write(catalogue, marc(*records)))
    night = write(catalogue, marc(("001 b0", "500 $aIts title is lost"), *records[2:]))
    result = run(catalogue, "load", "--source", "a", "--replace", night)
    assert (result.exit_code, "1 record not withdrawn" in result.stdout) == (1, True)
    assert (catalogue.get("a:b0").label, catalogue.get("a:b1")) == ("Book 0", None)


def test_a_dry_run_lists_the_differences_and_stores_nothing(catalogue):
    assert "Would add\ta:1\t第1の本" in load(catalogue, "a", *shelf(1), flags=["--dry-run"]).stdout
    assert list(Path(catalogue.settings.data).iterdir()) == []
    load(catalogue, "a", *shelf(3))
    store = Path(catalogue.settings.data) / "catalogue.sqlite"
    before = store.read_bytes(), catalogue.documents()
    rows = shelf(1)[0].replace("2020", "2021"), *shelf(2, first=3)
    result = load(catalogue, "a", *rows, flags=["--dry-run", *REPLACE])
    assert result.stdout.splitlines()[:4] == [
        "Would add\ta:4\t第4の本",
        "Would change\ta:1\t第1の本",
        "Would withdraw\ta:2\t第2の本",
        "Would withdraw copy\ta:2\tC002",
    ]
    assert (result.exit_code, "would be refused" in result.stderr) == (0, True)
    assert (store.read_bytes(), catalogue.documents()) == before


def test_a_row_that_was_set_aside_and_corrected_adds_its_copy(catalogue):
    load(catalogue, "a", *shelf(2))
    run(catalogue, "load", "--source", "a", write(catalogue, f"{HEADER}\n{shelf(1)[0]}\n1,第1の本,,,"))
    rows = run(catalogue, "export", "--set-aside", 2).stdout.splitlines()
    cells = rows[1].split(",")
    cells[7] = "C101"
    mended = write(catalogue, f"{rows[0]}\n{','.join(cells)}\n")
    assert "1 changed" in run(catalogue, "load", "--source", "a", mended).stdout
    assert books(catalogue)[0] == ("第1の本", ["C001", "C101"])
    assert catalogue.get("a:1").entity.year == 2020
    assert "1 unchanged" in run(catalogue, "load", "--source", "a", mended).stdout
