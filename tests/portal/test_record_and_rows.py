"""Marked rows, citations, the source record and CSV, on both engines."""

import csv
import io
import json

import lxml.html
import pytest

from catalog.model import Entity, Identifier, Link, Name, Note, Publication, Source, Target
from portal import limits
from portal.search import table
from portal.spreadsheet import as_written
from tests.portal.records import book, by, get, record, to

AWKWARD = "=1+1 } \\input{x} 50% <i>&\r\nER  - "


@pytest.fixture(scope="module")
def client(module_client_for):
    host = Target(method="structured", label="図書館雑誌", identifiers=[Identifier("issn", "0385-4000")])
    return module_client_for(
        [
            record(
                "ogai",
                "person",
                "森, 鷗外, 1862-1922",
                reading="モリ, オウガイ",
                variants=[Name("森, 林太郎")],
            ),
            record("work", "work", "即興詩人", variants=[Name("Improvisatoren")]),
            record("italy", "subject", "イタリア", variants=[Name("伊太利")]),
            book(
                "poet",
                "即興詩人",
                by("Andersen, Hans Christian, 1805-1875"),
                by("森, 鷗外, 1862-1922", role="訳者", name="ogai"),
                to("italy", "主題", "subject"),
                Link(Target("t:work", "work"), "42.4", note="内緒"),
                Link(Target(type="work", label="岩波文庫"), "43.1", ["シリーズ"], "緑5-1"),
                Link(Target(method="structured", label="隧道"), "43.3", ["下位"]),
                reading="ソッキョウ シジン",
                responsibility="アンデルセン 著 ; 森鷗外 訳",
                publications=[Publication("東京", "岩波書店", "1969.1")],
                year=1969,
                extent="300p",
                identifiers=[Identifier("isbn", "9784794970756")],
                notes=[Note("内緒", staff=True), Note("あ" * 100 + "年譜" + "い" * 100)],
            ),
            book(
                "article",
                "目録の話",
                by("甲野, 太郎"),
                Link(host, "43.3", ["上位"], "54(24) (通号 791) p.43-68"),
                issuance="component",
                year=1960,
                source=Source("MARC 21", "245 00 $a<b>目録の話"),
            ),
            book("serial", "少年世界", issuance="serial", year=1895, year_end=1933),
            Entity('t:a/"猫"\\', "manifestation", AWKWARD, volume="1-2", links=[by("A and B, {C")]),
        ]
    )


def page(client, url, **parameters):
    return lxml.html.fromstring(client.get(url, query_string=parameters).text)


def rows(response):
    return list(csv.DictReader(io.StringIO(response.data.decode("utf-8-sig"), newline="")))


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("森鴎外 即興", {("agent", "森鷗外"), ("title", "即興")}),
        ("森鴎外即興詩人", {("agent", "森鷗外"), ("title", "即興詩人")}),
        ("sokkyo shijin", {("reading", "ソッキョウ シジン")}),
        ("森林太郎", {("other_name", "森, 林太郎")}),
        ("もりおうがい", {("agent_reading", "モリ, オウガイ")}),
        ("improvisatoren", {("other_title", "Improvisatoren")}),
        ("隧道 NOT 少年", {("contents", "隧道")}),
        ("伊太利", {("subject", "伊太利")}),
        ("岩波文庫", {("series", "岩波文庫")}),
        ("4-7949-7075-7", {("number", "9784794970756")}),
        ("isbn:4794970757", {("number", "9784794970756")}),
        ("年譜", {("note", "年譜")}),
    ],
)
def test_a_hit_says_why_it_was_found(client, query, found):
    (hit,) = get(client, "/api/v1/search", q=query)["hits"]
    assert {(m["field"], m["text"][a:b]) for m in hit["matches"] for a, b in m["spans"]} == found


def test_a_row_marks_what_it_shows_and_adds_what_it_does_not(client):
    (row,) = page(client, "/search", q="詩人 林太郎", lang="en").find_class("hit")
    assert row.xpath(".//mark/text()") == ["詩人", "林太郎"]
    assert [p.text_content() for p in row.find_class("found")] == [
        "Found by an author's variant name 森, 林太郎"
    ]


@pytest.mark.parametrize(
    ("name", "sist02", "chicago"),
    [
        (
            "poet",
            "Andersen, Hans Christian. 即興詩人. 森鷗外訳. 東京, 岩波書店, 1969, 300p., (岩波文庫, 緑5-1), "
            "ISBN9784794970756.",
            "Andersen, Hans Christian. 即興詩人. Translated by 森鷗外. 岩波文庫 緑5-1. 東京: 岩波書店, 1969.",
        ),
        (
            "article",
            "甲野太郎. 目録の話. 図書館雑誌. 1960, vol. 54, no. 24, p. 43-68.",
            "甲野太郎. “目録の話.” 図書館雑誌 54, no. 24 (1960): 43–68.",
        ),
        ("serial", "少年世界. 1895-1933.", "少年世界. 1895–1933."),
    ],
)
def test_citations_in_words(client, name, sist02, chicago):
    cited = get(client, f"/api/v1/entities/t:{name}/citation")
    assert cited == {"sist02": sist02, "chicago": chicago, "url": f"http://localhost/entities/t:{name}"}


def test_an_article_in_each_format(client):
    ris, bibtex, csl = (
        client.get(f"/entities/t:article?format={f}").text for f in ("ris", "bibtex", "csl-json")
    )
    assert ris.startswith(
        "TY  - JOUR\r\nAU  - 甲野, 太郎\r\nTI  - 目録の話\r\nT2  - 図書館雑誌\r\nVL  - 54\r\n"
    )
    assert bibtex.startswith("@article{t:article,\n  author = {甲野, 太郎},\n")
    assert "pages = {43--68}" in bibtex
    assert (
        json.loads(csl)[0].items() >= {"type": "article-journal", "issue": "24", "ISSN": "0385-4000"}.items()
    )


def test_catalogue_text_stays_text_in_a_download(client):
    path = "/api/v1/entities/t:a%2F%22猫%22%5C/citation?format="
    ris, bibtex = client.get(path + "ris"), client.get(path + "bibtex").text
    assert ris.headers["Content-Disposition"] == "attachment; filename=t-a.ris"
    assert [line[:2] for line in ris.text.splitlines()] == ["TY", "AU", "TI", "UR", "ER"]
    assert r"{\textbraceright} {\textbackslash}input{\textbraceleft}x{\textbraceright} 50\%" in bibtex
    assert r"author = {{A and B}, {\textbraceleft}C}" in bibtex
    assert "<i>" not in client.get(path + "csl-json").text
    assert client.get(path + "doc").status_code == 400
    assert client.get("/api/v1/entities/t:ogai/citation").status_code == 404


def test_a_record_page_leads_to_its_makers_and_shows_its_address(client):
    html = page(client, "/entities/t:poet")
    assert html.xpath("//ul[@class='makers']//a/@href")[1] == "/entities/t:ogai"
    assert html.xpath("//a[@rel='bookmark']/text()") == ["http://localhost/entities/t:poet"]


def test_the_source_record_has_no_cataloguers_notes(client):
    native = page(client, "/entities/t:poet", view="source").xpath("//pre")[0].text_content()
    assert json.loads(native)["label"] == "即興詩人"
    assert "内緒" not in native
    marc = page(client, "/entities/t:article", view="source").xpath("//pre")[0].text_content()
    assert marc == "245 00 $a<b>目録の話"


def test_every_match_is_downloaded_whatever_the_page(client, monkeypatch):
    monkeypatch.setattr(table, "BATCH", 3)
    response = client.get("/search?format=csv&per_page=1&page=2&sort=newest&lang=en")
    assert response.data.startswith(b'\xef\xbb\xbf"Record ID"')
    poet, _, _, awkward = rows(response)
    assert (poet["ISBN"], poet["Year"]) == ("ISBN 9784794970756", "1969")
    assert awkward["Title or name"].startswith("'=1+1")
    assert awkward["Numbering"] == "'1-2"
    assert [row["レコードID"] for row in rows(client.get("/api/v1/entities/t:ogai/resources.csv"))] == [
        "t:poet"
    ]


def test_too_many_matches_are_refused_and_not_cut(client, monkeypatch):
    monkeypatch.setattr(limits, "MAX_DOWNLOAD_ROWS", 3)
    response = client.get("/api/v1/search.csv")
    assert (response.status_code, response.json["limit"]) == (400, "MAX_DOWNLOAD_ROWS")
    assert not page(client, "/search").xpath("//p[contains(@class, 'table-download')]/a")


def test_what_a_spreadsheet_would_rewrite_is_kept():
    changed = [
        "007",
        "1-2",
        "2019.10",
        "12:30",
        "1E5",
        "(1)",
        "3月1日",
        "May 1968",
        "TRUE",
        "１／２",
        "123456789012",
    ]
    assert [as_written(text) for text in changed] == ["'" + text for text in changed]
    kept = ["1984", "1Q84", "第1巻", "ndl:0294", "May", ""]
    assert [as_written(text) for text in kept] == kept
