"""Records that say as little as a spreadsheet's row, or say one thing from both ends in different ways."""

import pytest

from catalog.model import Entity, Link, Target
from tests.indexer.catalogues import book, cites, serial

RECORDS = [
    book("x:bulletin", "国立国会図書館公報", cites("継続後", "国立国会図書館月報")),
    book("x:monthly", "国立国会図書館月報", cites("継続後", "未所蔵の後誌")),
    book("x:host", "論文集", cites("下位", "第一の論文"), cites("下位", "第二の論文")),
    book("x:article", "第二の論文", cites("上位", id="x:host")),
    book("x:namesake", "第一の論文"),
    Entity("x:genji", "work", "源氏物語"),
    book("x:edition", "源氏物語"),
    book("x:manga", "あさきゆめみし", cites("漫画化の原作", "源氏物語")),
    serial("x:before", "前誌", cites("継続後", id="x:merged")),
    serial("x:merged", "合併誌", cites("合併前", id="x:before")),
    Entity("x:founder", "person", "創業者", links=[Link(Target("x:shop", "corporate_body"))]),
    Entity("x:shop", "corporate_body", "商店", links=[Link(Target("x:founder", "person"), "", ["創設者"])]),
    book("x:two", "枕草子. 徒然草", cites("下位", "枕草子"), cites("下位", "徒然草")),
    book("x:part", "日本の歴史. 鎌倉幕府", cites("下位", "鎌倉幕府")),
]


@pytest.fixture(scope="module")
def get(module_client_for):
    client = module_client_for(RECORDS)
    return lambda path, **query: client.get(f"/api/v1/entities/{path}", query_string=query).json


def targets(answer):
    assert answer["total"] == len(answer["links"])
    return [(link["target"]["id"], link["target"]["label"]) for link in answer["links"]]


@pytest.mark.parametrize("start", ["x:bulletin", "x:monthly"])
def test_a_change_of_title_makes_a_history_with_no_mode_of_issuance(get, start):
    graph = get(f"{start}/graph")
    assert {node["label"] for node in graph["nodes"]} == {
        "国立国会図書館公報",
        "国立国会図書館月報",
        "未所蔵の後誌",
    }
    assert [edge["designator"] for edge in graph["edges"]] == ["継続後", "継続後"]


def test_a_piece_in_the_contents_is_the_article_that_names_its_host(get):
    assert targets(get("x:host/links", designator="下位")) == [
        (None, "第一の論文"),
        ("x:article", "第二の論文"),
    ]


def test_the_bare_title_of_an_adapted_work_leads_to_the_work(get):
    assert targets(get("x:manga/links", designator="漫画化の原作")) == [("x:genji", "源氏物語")]


def test_titles_that_the_contents_list_are_works_of_their_own(get):
    assert sorted(label for _, label in targets(get("x:two/links", element="42.4"))) == ["徒然草", "枕草子"]
    assert get("x:part/links", element="42.4")["total"] == 1


@pytest.mark.parametrize(
    ("start", "designator"),
    [
        ("x:before", "継続後"),
        ("x:merged", "合併前"),
        ("x:founder", "個人による創設団体"),
        ("x:shop", "創設者"),
    ],
)
def test_one_relationship_that_its_ends_word_differently_is_listed_once(get, start, designator):
    links = get(f"{start}/links")["links"]
    assert [link["designator"] for link in links if not link["element"].startswith("42")] == [designator]
