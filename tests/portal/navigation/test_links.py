import pytest

from catalog.model import Link, Target
from catalog.query import Everything
from portal.context import current_catalogue
from portal.navigation.links import link_groups
from tests.portal.records import book, by, get, hits, links, pages, path_of, record, short, to

NUMBERS = ["第2巻", "第10巻", "第十一巻", *(f"第{number}巻" for number in range(12, 21)), "", ""]
VOLUMES = [f"volume-{len(NUMBERS) - place:02}" for place in range(len(NUMBERS))]
RECORDS = [
    record("series", "work", "叢書", series=True),
    record("other-series", "work", "別の叢書", series=True),
    *(
        book(name, f"本{name}", to("series", "シリーズ", "work", numbering=number))
        for name, number in zip(VOLUMES, NUMBERS, strict=True)
    ),
    book(
        "in-both",
        "両方",
        to("series", "シリーズ", "work", numbering="1"),
        to("other-series", "シリーズ", "work", numbering="12"),
    ),
    book("third", "三番", to("other-series", "シリーズ", "work", numbering="3")),
    record("kurimoto", "person", "栗本, 薫", to("nakajima", "別名", "person")),
    record("nakajima", "person", "中島, 梓", to("kurimoto", "別名", "person")),
    record("pen", "person", "筆名", to("real", "本名", "person")),
    record("real", "person", "実名", to("pen", "別名", "person"), to("real", "別名", "person")),
    record(
        "before",
        "corporate_body",
        "旧",
        *(to("after", each, "corporate_body") for each in ("新称", "後身団体")),
    ),
    record("after", "corporate_body", "新"),
    record("member", "person", "会員", to("after", "所属団体", "corporate_body")),
    book("earlier", "公報", to("later", "継続後", explanation="改題"), issuance="serial"),
    book(
        "later",
        "月報",
        Link(Target(method="structured", label="週報"), designators=["吸収前"]),
        issuance="serial",
    ),
    record("novel", "work", "原作", by("作者, 甲", name="author")),
    *(book(name, "原作", Link(Target("t:novel", "work"), "42.4")) for name in ("novel-1", "novel-2")),
    book("comic", "漫画", to("novel", "漫画化の原作", "work")),
    book("study", "研究", to("novel", "主題", "work")),
    book("review", "書評", to("study", "主題")),
]


@pytest.fixture(scope="module")
def client(module_client_for):
    return module_client_for(RECORDS)


def seen_from(client, name, **parameters):
    found = links(client, f"t:{name}", **parameters)
    return [
        (link["designator"], link["direction"], short(link["target"]["id"]))
        for link in found
        if link["designator"]
    ]


def test_a_link_is_seen_inverted_from_its_target(client):
    (link,) = links(client, "t:later", designator="継続前")
    assert link | {"target": link["target"]["id"]} == {
        "element": "43.1",
        "designator": "継続前",
        "direction": "incoming",
        "target": "t:earlier",
        "numbering": None,
        "basis": "identifier",
        "explanation": "改題",
    }
    assert seen_from(client, "earlier", designator="継続後 (著作)") == [("継続後", "outgoing", "later")]


def test_a_target_that_is_not_held_has_no_id(client):
    (link,) = links(client, "t:later", designator="吸収前")
    assert (link["target"]["id"], link["target"]["label"], link["basis"]) == (None, "週報", "unresolved")


def test_a_pair_stated_at_both_ends_is_shown_once_as_stated(client):
    assert seen_from(client, "kurimoto") == [("別名", "outgoing", "nakajima")]
    assert seen_from(client, "pen") == [("本名", "outgoing", "real")]
    assert seen_from(client, "real") == [("別名", "outgoing", "pen")]


def test_one_renaming_under_two_designators_is_one_link(client):
    assert seen_from(client, "before") == [("新称", "outgoing", "after")]
    assert [(link["element"], link["designator"]) for link in links(client, "t:after")] == [
        ("46.1", "構成員"),
        ("46.3", "旧称"),
    ]


def test_a_manifestation_has_the_links_of_its_work(client):
    assert seen_from(client, "novel-1") == [
        ("漫画化", "incoming", "comic"),
        ("著者", "outgoing", "author"),
        ("主題", "incoming", "study"),
    ]
    assert "t:novel-2" not in [link["target"]["id"] for link in links(client, "t:novel-1")]


def test_a_work_leads_to_its_manifestations(client):
    assert [link["target"]["id"] for link in links(client, "t:novel", element="42.3")] == [
        "t:novel-1",
        "t:novel-2",
    ]
    (carried,) = get(client, path_of("t:comic"))["works"]
    assert [link["target"]["id"] for link in links(client, carried, element="42.3")] == ["t:comic"]


def test_what_a_book_is_about_and_what_is_about_it_stay_apart(client):
    counts = get(client, path_of("t:study"))["link_counts"]
    subjects = [get(client, each["url"])["links"] for each in counts if each["designator"] == "主題"]
    assert [[link["target"]["id"] for link in group] for group in subjects] == [["t:novel"], ["t:review"]]


@pytest.mark.parametrize("per_page", [1, 4, 100])
def test_parts_come_in_natural_order(client, per_page):
    listed = [short(link["target"]["id"]) for link in links(client, "t:series", per_page=per_page)]
    assert listed[:-2] == ["in-both", *VOLUMES[:-2]]
    assert set(listed[-2:]) == set(VOLUMES[-2:])
    assert hits(client, path_of("t:series", "/resources"), per_page=per_page, facet_limit=0) == listed


def test_a_number_belongs_to_the_link(client):
    found = get(client, path_of("t:other-series", "/resources"))["hits"]
    assert [(hit["id"], hit["numbering"]) for hit in found] == [("t:third", "3"), ("t:in-both", "12")]


def test_an_entity_has_its_first_links_and_the_full_count(client):
    series = get(client, path_of("t:series"))
    assert [(each["designator"], each["count"]) for each in series["link_counts"]] == [("シリーズの一部", 15)]
    assert [link["numbering"] for link in series["links"]] == ["1", *NUMBERS[:9]]


def test_paging_crosses_kinds_and_directions(client):
    path = path_of("t:novel", "/links")
    whole = get(client, path)
    assert whole["total"] == len(whole["links"]) > 4
    followed = [page["links"] for page in pages(client, path, per_page=1)]
    assert followed == [[link] for link in whole["links"]]
    assert followed == [get(client, path, per_page=1, page=n + 1)["links"] for n in range(whole["total"])]


def test_every_stated_link_of_the_sample_is_seen_from_both_ends(sample_client):
    with sample_client.application.app_context():
        catalogue = current_catalogue()
    records = [each for each in catalogue.documents(Everything()) if not each.see]
    stated = [(each, link) for each in records for link in each.links if link.target.id and not link.via]
    stated = [(each, link) for each, link in stated if link.target.id not in each.carries]
    targets = catalogue.entities(link.target.id for _, link in stated)
    seen = {
        name: {link.target.id for group in link_groups(catalogue, target, 100) for link in group.links}
        for name, target in targets.items()
    }
    assert len(stated) > 200
    assert [
        (each.id, link) for each, link in stated if not {each.id, *each.works} & seen[link.target.id]
    ] == []
    assert [name for name in seen if name in seen[name]] == []
