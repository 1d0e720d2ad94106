import pytest

from catalog.model import Entity, Holding, Identifier, Link, Name, Note, Publication, Target

MARKUP = '<img src=x onerror="x">'
AUTHOR = Target(id="t:soseki", type="person", label="夏目, 漱石, 1867-1916")
SERIES = Target(id="t:series", type="work", label="見本叢書")


@pytest.fixture(scope="module")
def client(module_client_for):
    book = Entity(
        "t:a/b?c#d",
        "manifestation",
        "こころ",
        reading="ココロ",
        identifiers=[Identifier("isbn", "9784062598621", invalid=True)],
        urls=["https://example.org/kokoro", "javascript:alert(1)"],
        notes=[Note("公開の注記"), Note("職員だけの注記", staff=True)],
        items=[Entity("t:copy", "item", holding=Holding("本館", "2階", "913.6/ナ"))],
        links=[
            Link(AUTHOR, "44.1.1", ["著者"], note="職員だけの注記"),
            Link(Target(label="農業気象", method="structured"), "43.1", ["派生前"], "", "説明文", "奥付"),
            Link(Target(description="「日本鶏」の附録", method="unstructured"), "43.3"),
            Link(Target(id="t:1", type="manifestation"), "43.3", ["他媒体版"], inferred="同じ本文"),
            Link(Target(id="t:soseki", type="person", label=AUTHOR.label), "45", ["主題"]),
        ],
    )
    volumes = [
        Entity(
            f"t:{n}", "manifestation", f"見本{n}号", links=[Link(SERIES, "43.1", ["シリーズ"], f"第{n}巻")]
        )
        for n in range(1, 13)
    ]
    marked_up = Entity(
        "t:markup",
        "manifestation",
        MARKUP,
        subtitle=Name(MARKUP, MARKUP, MARKUP),
        variants=[Name(MARKUP, kind=MARKUP)],
        responsibility=MARKUP,
        publications=[Publication(MARKUP, MARKUP, MARKUP)],
        notes=[Note(MARKUP, MARKUP)],
        links=[
            Link(Target(description=f"「{MARKUP}」{MARKUP}", method="unstructured"), "43.3"),
            Link(Target(type="person", label=MARKUP), "44.1.1", [MARKUP], MARKUP, MARKUP, MARKUP),
        ],
    )
    person = Entity("t:soseki", "person", AUTHOR.label, variants=[Name("夏目, 金之助", kind="本名")])
    return module_client_for(
        [book, marked_up, person, Entity("t:series", "work", "見本叢書", series=True), *volumes]
    )


@pytest.fixture
def book(client, visit):
    return visit(client, "/search?q=こころ").follow("//li[@class='hit']//h3/a")


def test_the_shelf_comes_first(book):
    assert book.texts("//h1") == ["こころ"]
    assert book.texts("//main//section/h2")[0] == "所蔵"
    assert book.texts("//section[@id='copies']//dd") == [
        "https://example.org/kokoro",
        "本館",
        "2階",
        "913.6/ナ",
    ]
    assert book.follow("//li[@class='copy']/a").links["体現形"][0].startswith("こころ")


def test_links_say_what_is_known_of_them(book):
    assert book.links["著者"] == [AUTHOR.label]
    assert book.links["派生前"] == [
        "農業気象 未所蔵 検索する: 農業気象 外部で探す： 国立国会図書館サーチ ｜ CiNii 説明文 出典：奥付"
    ]
    assert book.links["他媒体版"] == ["見本1号 推定 同じ本文"]


def test_what_is_not_held_can_be_searched_for(book):
    assert book.follow("//a[@class='onward']").texts("//h1") == ["「農業気象」の検索結果"]
    assert ["「日本鶏」の附録"] in book.links.values()
    assert book.follow("//a[.='日本鶏']").texts("//h1") == ["「日本鶏」の検索結果"]


def test_the_far_end_shows_the_link_and_the_resources(book):
    author = book.follow(f"//a[.='{AUTHOR.label}']")
    assert author.hits == ["こころ"]
    assert author.links == {}  # the list of resources has them, by role
    assert {"著者 1", "これを主題とするもの 1"} < set(author.texts("//section[@id='resources']/nav//a"))
    assert "夏目, 金之助" in author.texts("//section[@id='details']//dd")


def test_only_web_addresses_become_links(book):
    recorded = "//a[contains(@rel, 'external')][not(parent::*[contains(@class, 'outside')])]/@href"
    assert book.html.xpath(recorded) == ["https://example.org/kokoro"] * 2
    assert "javascript:alert(1)" in book.texts("//dd")


def test_staff_notes_are_not_shown_and_wrong_numbers_are_marked(book):
    assert "公開の注記" in book.texts("//dd")
    assert "職員だけ" not in book.response.text
    assert "9784062598621 誤った番号・無効" in book.texts("//dd")


def test_the_json_twin_is_the_same_entity(client, book):
    assert client.get(book.html.xpath("//a[@type='application/json']/@href")[0]).json["id"] == "t:a/b?c#d"


def test_a_series_lists_its_volumes_in_order(client, visit):
    assert visit(client, "/entities/t:series").hits == [f"見本{n}号" for n in range(1, 13)]


def test_all_links_of_a_kind_can_be_paged_through(client, visit):
    series = visit(client, "/entities/t:series")
    assert len(series.links["シリーズの一部 12"]) == 10
    every = series.follow("//a[@class='all-links']").texts("//ul[@class='links']/li")
    assert every == [f"見本{n}号 第{n}巻" for n in range(1, 13)]
    first = visit(client, "/entities/t:series?view=links&designator=シリーズの一部&per_page=7")
    assert first.follow("//a[@rel='next nofollow']").texts("//ul[@class='links']/li") == every[7:]


@pytest.mark.parametrize("url", ["/entities/t:markup", "/entities/t:markup?view=links", "/search?q=onerror"])
def test_a_records_text_stays_text(client, visit, url):
    page = visit(client, url)
    assert page.html.xpath("//*[@onerror]") == []
    assert MARKUP in page.texts("//main")[0]
    assert "&lt;" not in page.texts("//html")[0]


def test_a_derived_works_reason_is_in_words(book):
    assert book.links["著作"] == ["見本1号 推定 翻訳、改訂、異版などの関連から判断"]


def test_a_pen_names_resources_can_be_added(sample_client, visit):
    page = visit(sample_client, "/entities/sample:setouchi-jakucho")
    assert "夏の終り" not in page.hits
    assert "夏の終り" in page.follow("//p[@class='expansion']/a").hits


def test_a_class_number_is_explained(sample_client, visit):
    assert visit(sample_client, "/entities/ndla:00633493").links["分類"] == ["913.36 NDC9 文学 › 日本文学"]
