"""Agents (#41.1 a, c): other names, roles, co-workers, namesakes and merged records."""

from contextlib import closing
from zipfile import ZipFile

import pytest

from catalog.engines import open_engine
from catalog.model import Entity, Identifier, Link, Target
from indexer.loading import load
from indexer.sample import SAMPLE
from portal.application import create_app
from tests.portal.records import book, by, get, hits, links, path_of, record, short, to

SUZUKI = "鈴木, 一郎"
VIAF = [Identifier("viaf", "56614190")]


def author(entity_id, label=""):
    return Link(Target(entity_id, "person", label=label), designators=["著者"])


@pytest.fixture(scope="module")
def client(module_client_for):
    about = to("writer", "主題", "person")
    topic = Link(Target("t:cats", "subject", label="猫"), "45", ["主題"])
    return module_client_for(
        [
            Entity("ndla:00000011", "person", SUZUKI),
            Entity("ndla:00000012", "person", SUZUKI),
            Entity("ndla:00000013", "person", "鈴木, 一郎太"),
            book("bridges", "橋の設計", author("ndla:00000011", SUZUKI), topic),
            book("haiku", "俳句入門", author("ndla:00000012", SUZUKI)),
            book("unsure", "随筆集", by(SUZUKI)),
            record("shop-1", "corporate_body", "甲書店 (東京都)"),
            record("shop-2", "corporate_body", "甲書店 (大阪市)"),
            record("writer", "person", "甲野, 太郎"),
            book(
                "one",
                "一",
                to("writer", "著者", "person"),
                by("乙野, 花子", role="訳者", name="friend"),
                topic,
            ),
            book("two", "二", to("writer", "著者", "person"), by("乙野, 花子", role="訳者", name="friend")),
            book("memoir", "自伝", Link(Target("t:writer", "person"), "44.1.1"), about),
            book("study", "研究", by("丙野, 次郎"), by("乙野, 花子", role="訳者", name="friend"), about),
            Entity("ndla:00054222", "person", "夏目, 漱石, 1867-1916", identifiers=VIAF),
            record("soseki", "person", "Natsume, Soseki", identifiers=VIAF),
            book("botchan", "坊っちゃん", to("soseki", "著者", "person")),
            book("kokoro", "こころ", author("ndla:00054222")),
        ]
    )


def resources(client, entity_id, **parameters):
    return set(hits(client, path_of(entity_id, "/resources"), **parameters))


def test_the_resources_of_pen_names_are_listed_apart_or_together(sample_client):
    own = resources(sample_client, "sample:setouchi-jakucho")
    assert own == {"hana-ni-toe", "genji-setouchi-1"}
    for name in ("sample:setouchi-jakucho", "ndla:01141344", "ndla:00070055"):
        assert resources(sample_client, name, expand="true") == own | {"ashita-no-niji", "natsu-no-owari"}


def test_a_shared_pen_name_does_not_bring_the_partner(sample_client):
    assert resources(sample_client, "sample:fujiko-a", expand="true") == {
        "warau-salesman",
        "futari-de-shonen-manga",
    }
    assert {"warau-salesman", "mirai-no-omoide"} < resources(sample_client, "ndla:00015619", expand="true")


def test_a_family_leads_to_persons_and_bodies_and_back(sample_client):
    for family, other in (
        ("sample:yoshiyuki-family", "nacsis:DA00650742"),
        ("ndla:00630002", "ndla:00528987"),
    ):
        assert f'href="/entities/{other}"' in sample_client.get(f"/entities/{family}").text
        assert f'href="/entities/{family}"' in sample_client.get(f"/entities/{other}").text


def test_an_annotated_copy_is_on_its_annotators_page(sample_client):
    assert resources(sample_client, "sample:mori-ogai", designator="手書き注釈者") == {"meiyo-shinshi"}
    records = sample_client.get("/entities/sample:mori-ogai").text.partition('id="resource-links"')[2]
    assert "/entities/sample:meiyo-shinshi:item:1" in records and "手書き注釈者" in records
    assert "/entities/sample:gan" not in records


def test_by_is_apart_from_about(client):
    assert resources(client, "t:writer", designator="by") == {"one", "two", "memoir"}
    assert resources(client, "t:writer", designator="主題") == {"memoir", "study"}


def test_each_associate_leads_to_as_many_resources_as_it_counts(client):
    found = get(client, path_of("t:writer", "/associates"))
    assert [(each["label"], each["count"]) for each in found["coworkers"]] == [("乙野, 花子", 2)]
    assert {each["label"] for each in found["subjects"]} == {"猫", "甲野, 太郎"}
    for each in found["roles"] + found["coworkers"] + found["subjects"]:
        assert get(client, each["url"])["total"] == each["count"]
    assert "?designator=by&amp;contributor=t:friend#resources" in client.get("/entities/t:writer").text


def test_namesakes_have_separate_pages_and_facet_values(client):
    assert resources(client, "ndla:00000011") == {"bridges"}
    assert hits(client, creator="ndla:00000012") == ["haiku"]
    values = {each["value"] for each in get(client, "/api/v1/search", q="鈴木")["facets"]["creator"]}
    assert {"ndla:00000011", "ndla:00000012"} <= values


def test_namesakes_are_told_apart(client):
    found = {each["id"]: each for each in get(client, path_of("ndla:00000012", "/namesakes"))["namesakes"]}
    assert "ndla:00000013" not in found
    assert [
        each["label"] for each in found["ndla:00000011"]["titles"] + found["ndla:00000011"]["subjects"]
    ] == ["橋の設計", "猫"]
    assert 'href="/namesakes/ndla:00000012"' in client.get("/entities/ndla:00000012").text
    for path in (
        "/namesakes/ndla:00000012",
        "/search?q=鈴木一郎&type=agent",
        "/candidates?id=ndla:00000011&id=ndla:00000012",
    ):
        page = client.get(path).text
        assert "橋の設計" in page and "俳句入門" in page


def test_bodies_that_differ_by_qualifier_are_namesakes(client):
    assert [short(each["id"]) for each in get(client, path_of("t:shop-1", "/namesakes"))["namesakes"]] == [
        "shop-2"
    ]


def test_an_ambiguous_link_leads_to_its_candidates(client):
    (link,) = links(client, "t:unsure", element="44.1.1")
    assert link["candidates"] == ["ndla:00000011", "ndla:00000012"]
    assert "/candidates?id=ndla:00000011&amp;id=ndla:00000012" in client.get("/entities/t:unsure").text


@pytest.mark.parametrize(
    ("query", "status"),
    [("", 400), ("id=t:one&" * 51, 400), ("id=t:nothing", 404)],
    ids=["none", "many", "unheld"],
)
def test_bad_candidates_are_refused(client, query, status):
    assert client.get(f"/candidates?{query}").status_code == status
    assert client.get(f"/api/v1/candidates?{query}").status_code == status


def test_a_merged_id_redirects_and_still_filters(client):
    for prefix, suffix in (("", "?expand=true"), ("/api/v1", ""), ("/api/v1", "/associates")):
        moved = client.get(f"{prefix}/entities/t:soseki{suffix}")
        assert (moved.status_code, moved.location) == (301, f"{prefix}/entities/ndla:00054222{suffix}")
    assert sorted(hits(client, creator="t:soseki")) == ["botchan", "kokoro"]
    assert get(client, path_of("ndla:00054222"))["merged_by"]
    assert "t:soseki" in client.get("/entities/ndla:00054222").text.partition('id="merged"')[2]


def test_soseki_of_ndl_aozora_and_the_sample_is_one(settings, shared_data, tmp_path):
    with ZipFile(shared_data / "tables" / "list_person_all_extended_utf8.zip") as archive:
        header, *rows = archive.read(archive.namelist()[0]).decode("utf-8").splitlines(keepends=True)
    aozora = tmp_path / "aozora.csv"
    aozora.write_text(header + "".join(row for row in rows if '"夏目","漱石"' in row), "utf-8")
    load(settings, [SAMPLE, shared_data / "ndl-authorities", aozora])
    with closing(open_engine(settings)) as engine:
        client = create_app(settings, engine).test_client()
        assert "aozora:person-000148" in get(client, path_of("ndla:00054222"))["aliases"]
        assert {"kokoro-1914", "aozora:000773"} <= resources(client, "ndla:00054222", per_page=100)
        assert get(client, path_of("ndla:00054222", "/namesakes"))["total"] == 0
