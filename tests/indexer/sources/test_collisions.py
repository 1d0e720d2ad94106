"""Two libraries that number their records alike lose no book, whether or not the loads name their sources."""

from itertools import permutations

import pytest

from catalog.model import Entity, Holding, Link, Target
from indexer.sources.ids import put_in_source
from tests.indexer.catalogues import book, by
from tests.indexer.sources.exports import GAN, KOKORO, SANSHIRO, books, load, marc, table, write
from tests.indexer.test_commands import run

HELD = f"1,こころ,夏目漱石 著,新潮社,2004,{KOKORO},東館,E001,在架"


def test_each_source_has_its_own_numbers(catalogue):
    load(catalogue, "east", HELD)
    assert load(catalogue, "西町 図書館", "1,雁,森鴎外 著,,,,西館,W001,在架").exit_code == 0
    assert (catalogue.get("east:1").label, catalogue.get("西町-図書館:1").label) == ("こころ", "雁")
    assert "1 unchanged" in load(catalogue, "EAST", HELD).stdout
    listed = [line.split()[:3] for line in run(catalogue, "sources").stdout.splitlines()[1:]]
    assert listed == [["east", "1", "1"], ["西町-図書館", "1", "1"]]


@pytest.mark.parametrize("name", ["", "a:b", "../a", "a.b", "x" * 31])
def test_a_name_that_would_spoil_ids_is_refused(catalogue, name):
    result = run(catalogue, "load", "--source", name, table(catalogue, HELD))
    assert (result.exit_code, "cannot name a source" in result.stderr) == (2, True)


@pytest.mark.parametrize(
    ("source", "stated", "scoped"),
    [
        ("a", "local:1", "a:1"),
        ("a", "marc:1", "a:1"),
        ("a", "ost:1", "a.ost:1"),
        ("a", "marc-auth:1", "a.marc-auth:1"),
        ("a", "ndl:029455884", "ndl:029455884"),
        ("a", "nacsis:BB15053850", "nacsis:BB15053850"),
        ("ndl", "local:029455884", "ndl.local:029455884"),
        ("local", "local:1", "local.local:1"),
    ],
)
def test_ids_within_a_source(source, stated, scoped):
    classed = Link(Target("bisacsh:FIC004000", "subject", label="FIC004000", scheme="bisacsh"), "45")
    copies = [Entity(f"{stated}:item:1", "item", holding=Holding(barcode="0/1"))]
    record = book(stated, "甲", by("某", stated), classed, items=copies)
    for _ in range(2):
        put_in_source(record, source)
        assert [record.id, *(link.target.id for link in record.links)] == [
            scoped,
            scoped,
            "bisacsh:FIC004000",
        ]
        assert record.items[0].id.startswith(source)
        assert record.items[0].id.endswith(":copy:0%2F1")


@pytest.mark.parametrize(
    "row",
    [
        f"1,雁,森鴎外 著,新潮社,1948,{GAN},西館,W001,在架",
        "1,雁,,,,,,,",
        "1,雁,森鴎外 著,岩波書店,,,,E001,",  # its copies are numbered alike too
        f"1,三四郎,夏目漱石 著,新潮社,2004,{SANSHIRO},東館,E002,",
        "1,こころ,姜尚中 著,集英社,2013,,,,",
    ],
)
def test_a_different_book_is_kept_beside_the_one_that_has_its_number(catalogue, row):
    load(catalogue, None, HELD)
    result = load(catalogue, None, row)
    assert (result.exit_code, "--source" in result.stderr, "line 2" in result.stderr) == (0, True, True)
    assert len(books(catalogue)) == 2
    assert catalogue.get("local:1").items[0].holding.library == "東館"
    assert "1 unchanged" in load(catalogue, None, row).stdout
    assert "1 changed" in load(catalogue, None, row + "貸出中").stdout
    assert "1 unchanged" in load(catalogue, None, HELD).stdout
    assert len(books(catalogue)) == 2


@pytest.mark.parametrize(
    "row",
    [
        f"1,心,夏目漱石 著,新潮社,2004,{KOKORO},東館,E001,在架",
        "1,こころろ,夏目漱石 著,,,,,,",
        "1,先生の遺書,夏目漱石 著,新潮社,2004,,東館,E001,在架",
        f"1,こゝろ : 改版,夏目金之助 著,新潮文庫,2005,{SANSHIRO},東館,E001,在架",
        f"1,こころ,夏目漱石 著,新潮社,2004,{KOKORO},西館,E001,在架",
        f"1,こころ,夏目漱石 著,新潮社,2004,{KOKORO},東館,E009,在架",
    ],
)
def test_a_correction_updates_its_record(catalogue, row):
    load(catalogue, None, HELD)
    assert "1 changed" in load(catalogue, None, row).stdout
    assert len(books(catalogue)) == 1


@pytest.mark.parametrize(
    ("held", "new"),
    [
        ("日本の歴史,井上光貞,中央公論社,0001", "日本の地理,山田太郎,ポプラ社,0001"),
        ("ぐりとぐら,中川李枝子,福音館書店,A1", "ぐりとぐらのえんそく,中川李枝子,福音館書店,B1"),
        ("ハリー・ポッターと賢者の石,,静山社,", "ハリー・ポッターと秘密の部屋,,静山社,"),
        ("こころ,夏目漱石,,1", "こころの処方箋,河合隼雄,,1"),
        ("詩集,中原中也,,1", "詩集,萩原朔太郎,,1"),
    ],
)
def test_like_titles_and_low_barcodes_do_not_make_two_books_one(catalogue, held, new):
    for row in (held, new):
        result = load(catalogue, None, f"1,{row}", header="書誌ID,書名,著者,出版社,登録番号")
    assert (len(books(catalogue)), "--source" in result.stderr) == (2, True)


def test_another_schools_copy_of_a_book_joins_the_first(catalogue):
    header = "書名,ISBN,所蔵館,登録番号"
    first, second = f"こころ,{KOKORO},第一小学校,1", f"こころ,{KOKORO},第二小学校,2"
    load(catalogue, None, first, header=header)
    assert "--source" in load(catalogue, None, second, header=header).stderr
    for row in (first, second):
        assert "1 unchanged" in load(catalogue, None, row, header=header).stdout
    assert books(catalogue) == [("こころ", ["1", "2"])]


def test_the_order_of_colliding_files_in_one_load_makes_no_difference(catalogue):
    files = [table(catalogue, row) for row in (HELD, "1,雁,森鴎外 著,,,,,W1,", "1,斜陽,太宰治 著,,,,,N1,")]
    exports = set()
    for order in permutations(files):
        run(catalogue, "load", *order)
        exports.add(run(catalogue, "export").stdout)
        run(catalogue, "delete", "--source", "default", "--all")
    assert [len(each.splitlines()) for each in exports] == [3]


def test_a_file_for_each_branch_gives_one_record_all_their_copies(catalogue):
    files = [table(catalogue, HELD.replace("東館,E001", f"{branch}館,{branch}001")) for branch in "ABC"]
    for number, order in enumerate(permutations(files)):
        result = run(catalogue, "load", "--source", "city", "--replace", *order)
        assert ("1 unchanged" if number else "1 new") in result.stdout
    assert books(catalogue) == [("こころ", ["A001", "B001", "C001"])]


def test_records_of_one_export_that_share_a_001_are_all_kept(catalogue):
    records = [
        ("001 7", "245 $aこころ", "952 $aCPL$pK1"),
        ("001 7", "245 $aこころ", "952 $aCPL$pK2"),
        ("001 7", "245 $a雁", "952 $aCPL$pK3"),
    ]
    for night in (records, records[::-1]):
        result = run(catalogue, "load", "--source", "a", "--replace", write(catalogue, marc(*night)))
        assert sorted(barcode for _, barcodes in books(catalogue) for barcode in barcodes) == [
            "K1",
            "K2",
            "K3",
        ]
    assert "3 unchanged" in result.stdout


def test_a_named_source_may_reuse_its_number_but_is_told(catalogue):
    load(catalogue, "east", HELD)
    assert "“雁” takes the place of “こころ”" in load(catalogue, "east", "1,雁,森鴎外 著,,,,,,").stderr
    assert books(catalogue) == [("雁", [])]


def test_holdings_records_meet_the_book_of_their_own_source(catalogue):
    for source, title in (("a", "こころ"), ("b", "雁")):
        holdings = marc(("001 9", "004 7", f"852 $a{source}$p{source}1")).replace("nam", "nx ")
        run(catalogue, "load", "--source", source, write(catalogue, holdings))
        run(
            catalogue,
            "load",
            "--source",
            source,
            write(catalogue, marc(("001 7", "003 XX", f"245 $a{title}"))),
        )
    assert books(catalogue) == [("こころ", ["a1"]), ("雁", ["b1"])]
