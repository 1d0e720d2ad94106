import pytest

from catalog.model import Entity, Link, Target


@pytest.fixture(scope="module")
def client(module_client_for):
    def book(number):
        author = Target(type="person", label="著者, 甲" if number % 5 else "著者, 乙 & 丙")
        return Entity(
            f"t:{number}",
            "manifestation",
            f"{number:02}年の年鑑",
            year=1980 + number,
            languages=["jpn" if number % 2 else "eng"],
            links=[Link(author, "44.1.1", ["著者"])],
        )

    return module_client_for([book(number) for number in range(1, 26)])


def test_paging_reaches_every_result_once_in_order(client, visit):
    first = visit(client, "/search?q=年鑑&sort=oldest")
    second = first.follow("//a[@rel='next nofollow']")
    assert first.hits + second.hits == [f"{number:02}年の年鑑" for number in range(1, 26)]
    assert second.texts("//div[@class='results-bar']/p") == ["資料25件（同じ著作をまとめて 21–25番目）"]
    assert second.follow("//a[@rel='prev nofollow']").hits == first.hits


def test_sorting_keeps_the_filters(client, visit):
    assert visit(client, "/search?language=eng").follow("//a[.='新しい順']").hits[0] == "24年の年鑑"


def test_a_chip_lifts_only_its_own_filter(client, visit):
    page = visit(client, "/search?language=eng&year=1981-1984&sort=oldest")
    assert page.hits == ["02年の年鑑", "04年の年鑑"]
    assert page.follow("//a[@class='chip'][contains(., '英語')]").hits == [
        f"0{n}年の年鑑" for n in range(1, 5)
    ]


@pytest.mark.parametrize(
    ("form", "filters", "count"),
    [
        ("year_from=１９９０年&year_to=1985", "&year=1985-1990", 6),
        ("year_from=2003&year_to=&year=1980-1989", "&year=2003-", 3),
        ("year_from=&year_to=1982", "&year=-1982", 2),
        ("year_from=&year_to=&year=1980-1989", "", 20),
    ],
)
def test_the_year_form_becomes_one_filter(client, visit, form, filters, count):
    assert client.get(f"/search?sort=oldest&{form}").location == f"/search?sort=oldest{filters}"
    assert len(visit(client, f"/search?sort=oldest&{form}").hits) == count


def test_tabs_lead_to_other_types(client, visit):
    page = visit(client, "/search?q=著者&language=eng").follow("//ul[@class='tabs']//a[contains(., '人物')]")
    assert sorted(page.hits) == ["著者, 乙 & 丙", "著者, 甲"]


def test_nothing_found_offers_a_way_on(client, visit):
    page = visit(client, "/search?q=年鑑&language=fre")
    assert page.hits == []
    assert len(page.follow("//div[@class='notice']//a").hits) == 20


def test_a_page_past_the_end_leads_back(client, visit):
    assert len(visit(client, "/search?page=9").follow("//div[@class='notice']//a").hits) == 20


def test_the_query_stays_text(client, visit):
    page = visit(client, '/search?q="><script>x</script>{query}')
    assert page.html.xpath("//script[not(@src)]") == []
    assert page.html.xpath("//input[@name='q'][@type='search']/@value") == ['"><script>x</script>{query}']
