"""Graphs and chains, in the API and in pages."""

import pytest

from catalog.model import Entity, Link, Target
from portal import limits


def to(name, term, **target):
    return Link(Target(id=name, **target), designators=[term])


def body(name, *links):
    return Entity(name, "corporate_body", f"団体 {name}", links=list(links))


def book(name, *links):
    return Entity(name, "manifestation", f"本 {name}", links=list(links))


def serial(name, *links):
    return Entity(name, "manifestation", f"雑誌 {name}", issuance="serial", links=list(links))


def subject(name, *links):
    return Entity(name, "subject", f"件名 {name}", links=list(links))


# What the first record states, what the second does, and the edges.
PAIRS = {
    "merged": (serial, ["継続後"], ["合併前"], ["合併前"]),
    "reverted": (serial, ["継続後"], ["継続後"], ["継続後", "継続後"]),
    "united": (body, ["後身団体"], ["合併前団体"], ["合併前団体"]),
    "coined": (body, ["姉妹校"], ["姉妹校"], ["姉妹校"]),
    "two-facts": (body, ["上位団体", "前身団体"], [], ["上位団体", "前身団体"]),
    "adapted": (book, ["原作"], ["漫画化"], ["漫画化"]),
    "terms": (subject, ["上位語", "関連語"], [], ["上位語"]),
}


def pairs():
    for name, (make, first, second, _) in PAIRS.items():
        yield make(f"{name}:1", *(to(f"{name}:2", term) for term in first))
        yield make(f"{name}:2", *(to(f"{name}:1", term) for term in second))


@pytest.fixture(scope="module")
def client(module_client_for):
    lost = {"type": "corporate_body", "method": "structured", "label": "<b>失われた団体</b>"}
    classed = to("ndc9:913.6", "分類", type="subject", scheme="ndc9", label="913.6")
    return module_client_for(
        [
            *(body(f"ring:{n}", to(f"ring:{(n + 1) % 9}", "後身団体")) for n in range(9)),
            body("hub:0"),
            *pairs(),
            *(body(f"square:{n}", to(f"square:{(n + 1) % 4}", "後身団体")) for n in range(4)),
            # Some links are stated by the earlier end, and some by the later.
            *(
                body(f"line:{n}", *(to(f"line:{m}", "上位団体") for m in stated))
                for n, stated in enumerate([[1], [2], [], [2, 4], [], [4], [5, 7], [8], []])
            ),
            *(body(f"hub:{n}", to("hub:0", "上位団体")) for n in range(1, 66)),
            *(body(f"heir:{n}", to("lost:1", "前身団体", **lost)) for n in (1, 2)),
            *(Entity(f"person:{n}", "person", f"見本 {n}") for n in (1, 2)),
            *(book(f"a:{n}", to("person:1", "著者")) for n in range(20)),
            *(book(f"b:{n}", to("person:2", "著者")) for n in range(20)),
            book("z:joint", to("person:1", "著者"), to("person:2", "著者")),
            *(book(f"classed:{n}", classed) for n in (1, 2)),
        ]
    )


def graph(client, name, query=""):
    return client.get(f"/api/v1/entities/{name}/graph?{query}").json


def edges(found):
    return [(edge["source"], edge["designator"], edge["target"]) for edge in found["edges"]]


def path(client, start, end, query=""):
    return client.get(f"/api/v1/path?from={start}&to={end}&{query}").json


def ids(found):
    return [node["id"] for node in found["nodes"]]


def test_pen_names_that_name_each_other_have_one_edge(sample_client):
    names = ("ndla:00103020", "sample:nakajima-azusa")
    for here, there in (names, names[::-1]):
        found = graph(sample_client, here)
        assert (ids(found), edges(found), found["truncated"]) == (
            [here, there],
            [(here, "別名", there)],
            False,
        )


def test_persons_families_and_bodies_are_one_network(sample_client):
    found = graph(sample_client, "ndla:00630002")
    assert {node["type"] for node in found["nodes"]} == {"person", "family", "corporate_body"}
    assert ("ndla:00630002", "家族による創設団体", "ndla:00528987") in edges(found)
    assert ids(graph(sample_client, "ndla:00528987", "kind=succession")) == [
        "ndla:00528987",
        "sample:matsuzakaya",
    ]
    assert ("sample:yoshiyuki-family", "家族構成員", "nacsis:DA00650742") in edges(
        graph(sample_client, "nacsis:DA00650742", "kind=family")
    )


def test_a_renaming_under_two_designators_is_one_edge(sample_client):
    for name in ("ndla:00421770", "ndla:00996830"):
        between = [
            e for e in edges(graph(sample_client, name)) if {e[0], e[2]} == {"ndla:00421770", "ndla:00996830"}
        ]
        assert between == [("ndla:00421770", "新称", "ndla:00996830")]


@pytest.mark.parametrize("name", ["ndla:00633493", "sample:genji-enchi-1", "sample:genji-english"])
def test_derivations_are_reached_from_any_level(sample_client, name):
    assert ("sample:asakiyumemishi", "漫画化の原作", name) in edges(graph(sample_client, name))


def test_a_serial_gives_its_whole_history_and_a_subject_its_neighbours(sample_client):
    assert "sample:chuo-koron" in ids(graph(sample_client, "sample:hanseikai-zasshi"))
    assert graph(sample_client, "sample:hanseikai-zasshi", "depth=1")["truncated"]
    found = graph(sample_client, "sample:subject-monogatari", "depth=1&kind=related")
    assert ids(found) == ["sample:subject-monogatari", "sample:subject-waka"]


@pytest.mark.parametrize(
    ("depth", "size", "links", "cut"), [(1, 3, 2, True), (4, 9, 9, False), (50, 9, 9, False)]
)
def test_a_cycle_is_truncated_exactly_when_some_is_left_out(client, depth, size, links, cut):
    found = graph(client, "ring:0", f"depth={depth}")
    assert (len(found["nodes"]), len(found["edges"]), found["truncated"]) == (size, links, cut)


def test_records_that_give_one_id_meet_at_what_is_not_held(client):
    found = graph(client, "heir:1")
    assert [node["held"] for node in found["nodes"]] == [True, False, True]
    assert ids(found)[::-1] == ids(graph(client, "heir:2"))
    assert "<b>" not in client.get("/network?id=heir:1").text


def test_a_page_says_when_its_drawing_is_cut_short(client):
    page = client.get("/network?id=hub:0&lang=en").text
    assert page.count('tabindex="-1" class="network-node') == limits.MAX_DRAWN_NODES
    assert "stops at the nearest 60" in page
    assert "more beyond this depth" in client.get("/network?id=ring:0&lang=en").text
    assert "network-notice" not in client.get("/network?id=ring:0&depth=4").text
    assert "network-view" in client.get("/entities/ring:0").text
    assert "network-view" not in client.get("/entities/person:1").text


@pytest.mark.parametrize(
    ("url", "parameter"),
    [
        ("entities/ring:0/graph?depth=51", "depth"),
        ("entities/ring:0/graph?kind=x", "kind"),
        ("path?from=ring:0", "to"),
    ],
)
def test_wrong_parameters_are_named(client, url, parameter):
    assert client.get(f"/api/v1/{url}").json["parameter"] == parameter


def test_a_chain_goes_the_short_way_round(client):
    found = path(client, "ring:0", "ring:7")
    assert edges(found) == [("ring:0", "前身団体", "ring:8"), ("ring:8", "前身団体", "ring:7")]
    assert found["shortest"]
    assert ids(path(client, "ring:0", "ring:0")) == ["ring:0"]


def test_no_chain_says_whether_the_bound_or_the_catalogue_ended_it(client):
    assert path(client, "ring:0", "ring:4", "depth=3")["outcome"] == "depth_limit"
    assert path(client, "ring:0", "ring:4", "depth=4")["outcome"] == "found"
    assert path(client, "ring:0", "heir:1")["outcome"] == "unconnected"
    assert path(client, "classed:1", "classed:2")["outcome"] == "unconnected"
    assert ids(path(client, "ndc9:913.6", "classed:2")) == ["ndc9:913.6", "classed:2"]


def test_two_hubs_meet_at_their_one_joint_book(client, monkeypatch):
    monkeypatch.setattr(limits, "MAX_PATH_BREADTH", 8)
    assert ids(path(client, "person:1", "person:2")) == ["person:1", "z:joint", "person:2"]
    assert path(client, "person:1", "hub:0")["outcome"] == "breadth_limit"


@pytest.mark.parametrize("length", range(1, 9))
def test_a_chain_is_found_at_exactly_its_length_and_alike_both_ways(client, length):
    line = [f"line:{n}" for n in range(length + 1)]
    there, back = (path(client, *ends, f"depth={length}") for ends in (line[::length], line[::-length]))
    assert (ids(there), ids(back), there["shortest"]) == (line, line[::-1], True)
    if length > 1:
        assert path(client, line[0], line[-1], f"depth={length - 1}")["outcome"] == "depth_limit"


def test_of_two_equal_chains_both_directions_give_the_same(client):
    assert ids(path(client, "square:0", "square:2")) == ids(path(client, "square:2", "square:0"))[::-1]


def test_a_level_too_wide_to_read_is_still_crossed(client, monkeypatch):
    monkeypatch.setattr(limits, "MAX_PATH_BREADTH", 4)
    found = path(client, "a:3", "b:7")
    assert (ids(found), found["shortest"]) == (["a:3", "person:1", "z:joint", "person:2", "b:7"], True)
    assert path(client, "person:1", "heir:1")["outcome"] == "unconnected"


@pytest.mark.parametrize("pair", PAIRS)
def test_one_relationship_is_one_edge_from_either_end(client, pair):
    for end in (1, 2):
        assert sorted(each[1] for each in edges(graph(client, f"{pair}:{end}"))) == PAIRS[pair][-1]


def test_a_chain_may_begin_at_a_carried_work(client):
    (work,) = client.get("/api/v1/entities/a:1").json["works"]
    assert edges(path(client, work, "person:1")) == [(work, "著者", "person:1")]
    assert ids(path(client, "a:1", work)) == ["a:1", work]
    assert ids(path(client, work, "a:1")) == [work, "a:1"]


def test_the_second_entity_is_picked_by_searching(sample_client):
    assert "/path?from=sample:alcott" in sample_client.get("/entities/sample:alcott").text
    assert "to=sample:wakakusa-2017" in sample_client.get("/path?from=sample:alcott&q=若草物語").text
    page = sample_client.get("/path?from=ndla:00630002&to=sample:matsuzakaya&lang=en").text
    assert "They are 2 links apart." in page
