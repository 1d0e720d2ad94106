"""Editions, volumes, series and translations, as a patron and a program reach them."""

import pytest

from catalog.codes import code_label
from catalog.model import Entity, Link, Note, Publication, Target
from indexer.readers.marc.notes import LABELS
from indexer.readers.skos.notes import FOR_STAFF, NOTES
from portal.navigation.expression_names import expression_label
from tests.portal.records import book, by, get, hits, links, pages, path_of, record, short, to

GENJI = "ndla:00633493"
NUMBERS = ["第2巻", "第10巻", "第十一巻", "11a", "12"]


def volume(name, number, publisher, year, *more):
    published = [Publication(name=publisher, date=str(year))]
    return book(name, "長い物語", by("著者, 甲"), *more, volume=number, publications=published, year=year)


@pytest.fixture(scope="module")
def client(module_client_for):
    original = Link(Target(label="見本雑誌", method="structured"), "43.3", ["原資料"])
    return module_client_for(
        [
            volume("a3", "下", "甲社", 1950),
            volume("a1", "上", "甲社", 1951),
            volume("a2", "中", "甲社", 1952),
            volume("b2", "後編", "乙社", 1980),
            volume("b1", "前編", "乙社", 1980),
            volume("whole", "", "甲社", 1990),
            *(record(name, "work", f"叢書{name}", series=True) for name in "xy"),
            *(
                book(f"x{n}", f"本{n}", to("x", "シリーズ", numbering=each))
                for n, each in enumerate(NUMBERS[:4])
            ),
            book("both", "両方", to("x", "シリーズ", numbering="12"), to("y", "シリーズ", numbering="3")),
            *(book(f"y{n}", f"冊{n}", to("y", "シリーズ", numbering=str(n))) for n in (2, 10)),
            *(book(name, name, to("x", "シリーズ")) for name in ("plain1", "plain2")),
            record("ring1", "work", "環一", to("ring2", "上位のシリーズ", numbering="5"), series=True),
            record("ring2", "work", "環二", to("ring1", "上位のシリーズ"), series=True),
            book("ringed", "環の本", to("ring1", "シリーズ", numbering="1"), notes=[Note("革装", "製本")]),
            book("serial", "見本雑誌", issuance="serial", year=1900),
            Entity(
                "t:reprint",
                "manifestation",
                "見本雑誌",
                issuance="serial",
                reproduction=True,
                links=[original],
            ),
        ]
    )


def editions(client, entity_id, **parameters):
    return [
        [short(each["id"]) for each in edition["manifestations"]]
        for page in pages(client, path_of(entity_id, "/editions"), **parameters)
        for expression in page["expressions"]
        for edition in expression["editions"]
    ]


def work_of(client, entity_id):
    return get(client, path_of(entity_id))["works"][0]


def related(client, entity_id, designator):
    return [short(link["target"]["id"]) for link in links(client, entity_id, designator=designator)]


def paths(client, entity_id):
    return [
        (
            [(short(whole["id"]), whole["numbering"]) for whole in path["wholes"]],
            *(path[side] and short(path[side]["id"]) for side in ("previous", "next")),
        )
        for path in get(client, path_of(entity_id))["paths"]
    ]


def test_volumes_stand_together_as_one_edition(client):
    assert editions(client, work_of(client, "t:a1")) == [["a1", "a2", "a3"], ["b1", "b2"], ["whole"]]


def test_an_outline_pages_on_to_every_volume(client, visit):
    work = work_of(client, "t:a1")
    assert editions(client, work, per_page=2) == [["a1", "a2"], ["a3"], ["b1"], ["b2"], ["whole"]]
    second = visit(client, f"/entities/{work}?per_page=2").follow("//a[@rel='next nofollow']")
    assert second.texts("//ol[@class='edition-volumes']//a") == ["下", "前編"]
    assert second.texts("//p[@class='outline-bar']/span") == ["版 3種 ・ 6件中 3–4件"]
    assert client.get(path_of(work, "/editions?after=t:none")).status_code == 400


def test_a_volume_leads_to_its_fellows_and_does_not_call_them_editions(client, visit):
    page = visit(client, "/entities/t:a2")
    assert page.texts("//ol[@class='volumes']/li") == ["上", "中", "下"]
    assert page.html.xpath("//ul[@class='beside']//@href") == ["/entities/t:a1", "/entities/t:a3"]
    assert page.html.xpath("//p[@class='edition-title']//@href") == ["/entities/t:b1", "/entities/t:whole"]
    assert get(client, path_of("t:a2"))["other_editions"][0]["count"] == 2


def test_results_have_one_row_a_work_until_ungrouped(client, visit):
    page = visit(client, "/search?q=長い物語&sort=oldest")
    assert len(page.hits) == 1
    assert page.texts("//div[@class='results-bar']/p") == ["資料6件（同じ著作をまとめて 1–1番目）"]
    assert len(page.follow("//a[@class='grouping']").hits) == len(hits(client, q="長い物語")) == 6
    (hit,) = get(client, "/api/v1/search", q="長い物語", sort="oldest", group="work")["hits"]
    assert [each["id"] for each in hit["volumes"]] == ["t:a1", "t:a2", "t:a3"]
    assert [each["id"] for each in hit["editions"]] == ["t:b1", "t:whole"]


def test_a_book_has_its_own_neighbours_in_each_series(client):
    assert paths(client, "t:both") == [([("x", "12")], "x3", None), ([("y", "3")], "y2", "y10")]
    assert paths(client, "t:x1") == [([("x", "第10巻")], "x0", "x2")]
    assert paths(client, "t:plain1") == [([("x", None)], None, None)]
    assert hits(client, path_of("t:x", "/resources")) == ["x0", "x1", "x2", "x3", "both", "plain1", "plain2"]


def test_a_cycle_of_series_ends_and_a_series_reaches_its_subseries(client):
    assert paths(client, "t:ringed") == [([("ring1", "1"), ("ring2", "5")], None, None)]
    assert hits(client, path_of("t:ring2", "/resources")) == ["ringed"]


def test_a_reprint_and_its_original_lead_to_each_other(client, visit):
    assert related(client, "t:reprint", "原資料") == ["serial"]
    assert related(client, "t:serial", "複製") == ["reprint"]
    hints = visit(client, "/search?q=見本雑誌&group=none").texts("//p[contains(@class, 'hint')]")
    assert sorted(hints) == ["原資料 見本雑誌", "複製あり"]


def test_a_books_own_work_is_linked_quietly(client, visit):
    page = visit(client, "/entities/t:ringed")
    assert "推定" not in page.texts("//main")[0]
    assert page.follow("//p[@class='own-work quiet']/a").texts("//p[@class='edition-title']") == ["環の本"]


def test_note_labels_are_in_english_on_english_pages(client, visit):
    assert "Binding" in visit(client.application.test_client(), "/entities/t:ringed?lang=en").texts("//dt")
    labels = {*LABELS.values(), *(label for name, label in NOTES.items() if name not in FOR_STAFF)}
    assert [label for label in labels if not code_label("note_label", label, "en").isascii()] == []


def test_a_work_keeps_its_expressions_apart_and_the_manga_out(sample_client, visit):
    found = editions(sample_client, GENJI)
    assert ["genji-enchi-1", "genji-enchi-2", "genji-enchi-10"] in found
    assert ["genji-setouchi-1"] in found and ["asakiyumemishi"] not in found
    page = visit(sample_client, f"/entities/{GENJI}")
    assert page.links["漫画化"][0].startswith("あさきゆめみし")
    assert page.follow("//ul[@class='shelves']//a").texts("//p[@class='kind']") == ["個別資料"]


def test_the_original_comes_first_and_either_title_reaches_the_work(sample_client, visit):
    work = "ndla:01035524"
    assert editions(sample_client, work) == [["little-women-1868"], ["wakakusa-1986"], ["wakakusa-2017"]]
    for title in ("若草物語", "Little women"):
        assert get(sample_client, "/api/v1/search", q=title, group="work")["hits"][0]["work"] == work
    names = visit(sample_client, f"/entities/{work}?lang=en").texts("//div[@class='expression']/h3/a")
    assert [name.partition(" ; ")[0] for name in names] == ["English", "Japanese", "Japanese"]


def test_language_editions_lead_to_each_other(sample_client):
    assert related(sample_client, "sample:bookbird-japanese", "原言語版") == ["ndl:000000160635"]
    assert related(sample_client, "ndl:000000160635", "他言語版") == ["bookbird-japanese"]


def test_a_revision_is_another_expression_of_the_work(sample_client):
    outline = get(sample_client, path_of(work_of(sample_client, "sample:eiga-genre-2016"), "/editions"))
    assert (outline["total"], outline["expression_count"]) == (2, 2)
    assert related(sample_client, "sample:eiga-genre-1996", "改訂") == ["eiga-genre-2016"]


def test_a_chapter_shows_the_path_up_through_its_book(sample_client, visit):
    ((wholes, _, _),) = paths(sample_client, "sample:egypt-gikai-kazoku")
    assert [name for name, _ in wholes] == ["kenryoku-kozo", "ajiken-sosho"]
    page = visit(sample_client, "/entities/sample:egypt-gikai-kazoku")
    assert page.texts("//ol[@class='path']/li")[0] == "アジア経済研究所叢書 1"
    assert related(sample_client, "sample:kenryoku-kozo", "下位") == ["egypt-gikai-kazoku"]


def test_a_book_of_two_works_shows_both(sample_client, visit):
    page = visit(sample_client, "/entities/sample:amerika-hijiki")
    assert len(page.texts("//div[@class='summary']/p[@class='hint']/a")) == 2


def test_an_annotated_copy_leads_to_its_annotator_and_back(sample_client, visit):
    copy = visit(sample_client, "/entities/sample:meiyo-shinshi").follow("//li[@class='copy']/a")
    assert copy.links["手書き注釈者"][0].startswith("森")
    found = hits(sample_client, path_of("sample:mori-ogai", "/resources"), designator="手書き注釈者")
    assert found == ["meiyo-shinshi"]


def test_a_book_says_what_its_copy_is_bound_with(sample_client):
    found = get(sample_client, path_of("sample:spraakleer-klankleer"))["copy_links"]
    assert {each["designator"] for each in found} == {"合冊"}


@pytest.mark.parametrize(
    ("label", "english"),
    [
        ("こころ (英語・日本語 ; 第2版 (増補))", "こころ (English, Japanese ; 第2版 (増補))"),
        ("思想 (東京 : 1921) (日本語)", "思想 (東京 : 1921) (Japanese)"),
        ("思想 (東京 : 1921)", "思想 (東京 : 1921)"),
    ],
)
def test_an_expression_is_named_in_english(label, english):
    assert expression_label(label, "en") == english
