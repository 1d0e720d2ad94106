import pytest

from catalog.model import Name, Note, Publication
from tests.portal.records import book, by, get, path_of, short


def text(name, title, subtitle="", **fields):
    fields["subtitle"] = Name(subtitle) if subtitle else None
    return book(name, title, by("吉川, 英治"), publications=[Publication(name="青空文庫")], **fields)


def annual(year, publisher):
    published = [Publication(name=publisher)]
    return book(str(year), "電子書籍ビジネス調査報告書", volume=str(year), year=year, publications=published)


RECORDS = [
    text("last", "宮本武蔵", "10 円明の巻"),
    text("middle", "宮本武蔵", "02 上巻"),
    text("first", "宮本武蔵", "01 序"),
    text("july", "時評", notes=[Note("「新潮」1937（昭和12）年7月", "初出")]),
    text("august", "時評", notes=[Note("「新潮」1937（昭和12）年8月", "初出")]),
    annual(2012, "インプレスR&D"),
    annual(2013, "インプレスR&D研究所"),
    annual(2014, "インプレス"),
]


@pytest.fixture(scope="module")
def client(module_client_for):
    return module_client_for(RECORDS)


@pytest.mark.parametrize(("name", "beside"), [("middle", ["first", "last"]), ("2013", ["2012", "2014"])])
def test_a_volume_of_a_run_leads_to_the_one_before_and_the_one_after(client, name, beside):
    volumes = get(client, path_of(f"t:{name}"))["volumes"]
    assert volumes["total"] == 3
    assert [short(volumes[side]["id"]) for side in ("previous", "next")] == beside


def test_the_link_to_the_next_part_names_it(client):
    link = client.get("/entities/t:middle").text.partition('<li class="next">')[2].partition("</li>")[0]
    assert "10 円明の巻" in link


def test_a_whole_is_one_row_that_names_its_parts(client):
    page = client.get("/search", query_string={"q": "宮本武蔵"}).text
    assert page.count('<li class="hit">') == 1
    assert page.index("01 序") < page.index("上巻") < page.index("10 円明の巻")


def test_rows_of_different_texts_under_one_title_show_what_tells_them_apart(client):
    page = client.get("/search", query_string={"q": "時評"}).text
    assert page.count('<li class="hit">') == 2
    assert "年7月" in page
    assert "年8月" in page
