import pytest

from catalog.engines import open_engine
from catalog.engines.interface import EngineUnavailable
from portal.application import create_app


@pytest.mark.parametrize(
    ("url", "words"),
    [
        ("/search?page=99999", "1から500までの整数"),
        ("/search?year_from=昔", "西暦"),
        ("/entities/ndla:00633493?per_page=x", "per_page"),
        ("/search?q=" + "あ" * 501, "500文字まで"),
    ],
    ids=["page", "year", "per_page", "query"],
)
def test_a_refusal_names_its_cause_in_the_patrons_language(sample_client, visit, url, words):
    assert words in visit(sample_client, url, 400).texts("//p[@class='detail'][@lang='ja']")[0]


def test_a_missing_entity_offers_a_search_for_its_number(sample_client, visit):
    page = visit(sample_client, "/entities/old:00633493", 404)
    assert page.texts("//h1") == ["この記録は目録にありません"]
    assert page.html.xpath("//div[@class='notice']//a/@href")[0] == "/search?q=00633493"


def test_an_unknown_address_has_the_search_box(sample_client, visit):
    assert visit(sample_client, "/nowhere", 404).html.xpath("//form/@action") == ["/search"]


def test_an_engine_that_is_down_gives_a_page_without_its_address(embedded_settings, monkeypatch, visit):
    def unavailable(*_):
        raise EngineUnavailable("no answer from engine.example")

    engine = open_engine(embedded_settings)
    for method in ("search", "search_many", "version"):
        monkeypatch.setattr(engine, method, unavailable)
    page = visit(create_app(embedded_settings, engine).test_client(), "/search?q=x", 503)
    assert page.texts("//h1") == ["ただいま目録を利用できません"]
    assert page.html.xpath("//a[.='もう一度試す']/@href") == ["?q=x"]
    assert "engine.example" not in page.response.text


@pytest.mark.parametrize("url", ["/entities/ndl:029455884", "/network?id=ndl:029455884"])
def test_a_well_formed_id_that_is_not_held_leads_to_its_own_catalogue(sample_client, visit, url):
    addresses = visit(sample_client, url, 404).html.xpath("//a[contains(@rel, 'external')]/@href")
    assert addresses and all("ndl.go.jp" in each and "029455884" in each for each in addresses)


def test_an_old_catalogues_address_offers_a_search_for_its_last_part(sample_client, visit):
    page = visit(sample_client, "/opac/book/4794970757.html", 404)
    assert page.html.xpath("//div[@class='notice']//a/@href")[0] == "/search?q=4794970757"
