"""The NDC tree, and subjects' broader, narrower and related terms (#41.1 a)."""

import pytest

from catalog.model import Entity, Link, Target
from portal.cache import Cache
from portal.context import EXTENSION
from portal.navigation import class_tree
from portal.navigation.class_numbers import covering
from tests.portal.records import book, classed, get, hits, path_of, record, to


def in_edition(edition, number):
    return Link(Target(f"{edition}:{number}", "subject", label=number, scheme=edition), "45", ["分類"])


@pytest.fixture(scope="module")
def client(module_client_for):
    return module_client_for(
        [
            Entity("ndc9:913", "subject", "小説．物語", scheme="ndc9", notation="913"),
            Entity("ndc9:910_990", "subject", "日本文学--各言語の文学", scheme="ndc9", notation="910/990"),
            book("a", "甲", classed("913.6"), classed("913.68")),
            book("b", "乙", in_edition("ndc10", "913.6")),
            book("c", "丙", in_edition("ndc", "913")),
            book("d", "丁", in_edition("ndc8", "933.7")),
            book("e", "戊", classed("901")),
            record(
                "top", "subject", "動物", to("pets", "下位語", "subject"), to("cats", "上位語", "subject")
            ),
            record("pets", "subject", "ペット"),
            record("mammals", "subject", "哺乳類"),
            record(
                "cats", "subject", "猫", to("pets", "上位語", "subject"), to("mammals", "上位語", "subject")
            ),
            record("dogs", "subject", "犬", to("cats", "関連語", "subject")),
            book("f", "己", to("cats", "主題", "subject")),
        ]
    )


@pytest.mark.parametrize(
    ("number", "classes"),
    [
        ("910/990", "91 92 93 94 95 96 97 98 99"),
        ("324.2/.5", "324.2 324.3 324.4 324.5"),
        ("225.02/.04", "225.02 225.03 225.04"),
        ("598/610", "598 599 60 610"),
        ("448/443", ""),
    ],
)
def test_a_range_is_the_classes_within_it(number, classes):
    assert covering(number) == classes.split()


@pytest.mark.parametrize(("path", "total"), [("/api/v1/classes", 5), ("/api/v1/classes/91", 3)])
def test_the_tree_is_the_same_without_a_facet_for_it(client, monkeypatch, path, total):
    with_facet = get(client, path)
    monkeypatch.setattr(class_tree, "facets", tuple)
    monkeypatch.setattr(client.application.extensions[EXTENSION].catalogue, "cache", Cache())
    assert get(client, path) == with_facet
    assert with_facet["count"] == total


def test_every_count_in_the_tree_is_reached(client):
    counted, waiting = {}, [each for each in get(client, "/api/v1/classes")["children"] if each["count"]]
    while waiting:
        node = waiting.pop()
        assert get(client, node["resources_url"])["total"] == node["count"]
        counted[node["number"]] = node["count"]
        waiting += [each for each in get(client, node["url"])["children"] if each["count"]]
    assert counted == {
        "9": 5,
        "90": 1,
        "901": 1,
        "91": 3,
        "913": 3,
        "913.6": 2,
        "913.68": 1,
        "93": 1,
        "933": 1,
        "933.7": 1,
    }


def test_captions_are_built_in_at_the_top_and_loaded_below(client):
    assert [each["caption"] for each in get(client, "/api/v1/classes/913.6")["path"]] == [
        "文学",
        "日本文学",
        "小説．物語",
    ]
    assert all(each["caption"] for each in get(client, "/api/v1/classes/4", lang="en")["children"])
    assert "小説．物語" in client.get("/classes/91").text
    assert 'href="/classes/9"' in client.get("/classes").text


def test_a_class_says_how_its_list_divides_among_editions(client):
    assert sorted(hits(client, path_of("ndc9:913.6", "/resources"))) == ["a", "b"]
    editions = get(client, "/api/v1/classes/913.6")["editions"]
    assert [(each["id"], each["count"]) for each in editions] == [("ndc10:913.6", 1), ("ndc9:913.6", 1)]
    assert "/entities/ndc10:913.6" in client.get("/entities/ndc9:913.6").text.partition('id="editions"')[2]


def test_a_range_lists_its_books_under_its_own_main_class(client):
    assert sorted(hits(client, path_of("ndc9:910_990", "/resources"))) == ["a", "b", "c", "d"]
    assert [each["number"] for each in get(client, "/api/v1/classes/910_990")["path"]] == ["9"]
    heading = client.get("/entities/ndc9:910_990").text.partition("<h1>")[2].partition("</h1>")[0]
    assert "各言語の文学" in heading and "日本文学" not in heading


@pytest.mark.parametrize("number", ["9134", "9.1", "abc", "913.", "９"])
def test_what_is_no_class_number_is_not_found(client, number):
    assert client.get(f"/classes/{number}").status_code == 404


def test_terms_come_from_both_ends_and_a_cycle_ends_a_path(client):
    found = get(client, path_of("t:cats", "/terms"))
    assert sorted([each["label"] for each in path] for path in found["paths"]) == [
        ["動物", "ペット"],
        ["哺乳類"],
    ]
    assert [each["label"] for each in found["related"]] == ["犬"]
    assert hits(client, path_of("t:mammals", "/resources")) == []
    assert hits(client, path_of("t:mammals", "/resources"), expand="true") == ["f"]
    assert client.get("/entities/t:cats").text.count('class="term-path"') == 2
