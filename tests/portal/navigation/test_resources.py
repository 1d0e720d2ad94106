import pytest

from portal.context import current_catalogue
from portal.navigation.resources import roles
from tests.portal.records import book, by, classed, get, hits, path_of, record, to


def person(name, *links, **attributes):
    return [record(name, "person", name, *links, **attributes), book(f"by-{name}", name, by(name, name=name))]


def body(name, *links):
    return [
        record(name, "corporate_body", name, *links),
        book(f"by-{name}", name, to(name, "著者", "corporate_body")),
    ]


def subject(name, *links):
    return [record(name, "subject", name, *links), book(f"on-{name}", name, to(name, "主題", "subject"))]


RECORDS = [
    # A shared name, linked both ways and told only by the birth years.
    *person("duo", to("left", "別名", "person"), to("right", "別名", "person")),
    *person("left", to("duo", "別名", "person"), born="1933"),
    *person("right", to("duo", "別名", "person"), born="1934"),
    # One person whose pen names each point to the real one.
    *person("real"),
    *person("pen-1", to("real", "本名", "person")),
    *person("pen-2", to("real", "本名", "person")),
    *body("first", to("second", "新称", "corporate_body")),
    *body("second"),
    *body("third", to("second", "旧称", "corporate_body"), to("parent", "上位団体", "corporate_body")),
    *body("parent"),
    *subject("top", to("middle", "下位語", "subject")),
    *subject("middle"),
    *subject("bottom", to("middle", "上位語", "subject"), to("top", "下位語", "subject")),
    *subject("leaf", to("bottom", "上位語", "subject")),
    book("913", "小説", classed("913")),
    book("913.6", "近代小説", classed("913.6")),
    book("914", "随筆", classed("914")),
]


@pytest.fixture(scope="module")
def client(module_client_for):
    return module_client_for(RECORDS)


def resources(client, entity_id, **parameters):
    return hits(client, path_of(entity_id, "/resources"), **parameters)


@pytest.mark.parametrize(
    ("entity_id", "own", "added"),
    [
        ("t:left", "by-left", {"by-duo"}),
        ("t:duo", "by-duo", {"by-left", "by-right"}),
        ("t:pen-1", "by-pen-1", {"by-real", "by-pen-2"}),
        ("t:first", "by-first", {"by-second", "by-third"}),
        ("t:third", "by-third", {"by-second", "by-first"}),
        ("t:top", "on-top", {"on-middle", "on-bottom", "on-leaf"}),
        ("t:leaf", "on-leaf", set()),
        ("ndc9:913", "913", {"913.6"}),
    ],
)
def test_expand_adds_other_names_and_narrower_terms(client, entity_id, own, added):
    assert resources(client, entity_id) == [own]
    assert set(resources(client, entity_id, expand="true")) == {own, *added}


def test_a_shared_pen_name_does_not_lead_to_the_partner(sample_client):
    found = resources(sample_client, "sample:fujiko-a", expand="true")
    assert set(found) == {"warau-salesman", "futari-de-shonen-manga"}


@pytest.mark.parametrize(
    "name", ["sample:setouchi-jakucho", "ndla:00711089", "ndla:01141344", "ndla:00070055"]
)
def test_one_persons_names_all_reach_each_other(sample_client, name):
    found = set(resources(sample_client, name, expand="true"))
    assert found >= {"hana-ni-toe", "genji-setouchi-1", "ashita-no-niji", "natsu-no-owari"}


def test_a_work_has_its_editions_but_not_its_adaptations_or_studies(sample_client):
    found = set(resources(sample_client, "ndla:00633493"))
    assert found >= {"genji-enchi-1", "genji-setouchi-1", "genji-knopf", "genji-tuttle"}
    assert not found & {"asakiyumemishi", "genji-no-sekai"}
    assert "genji-no-sekai" in resources(sample_client, "ndla:00633493", designator="主題")


def test_resources_by_role_include_those_of_items(sample_client):
    with sample_client.application.app_context():
        catalogue = current_catalogue()
    counted = dict(roles(catalogue, catalogue.entity("sample:mori-ogai")))
    found = {role: resources(sample_client, "sample:mori-ogai", designator=role) for role in counted}
    assert (found["手書き注釈者"], found["訳者"]) == (["meiyo-shinshi"], ["sokkyo-shijin"])
    assert counted == {role: len(each) for role, each in found.items()}


def test_resources_take_the_parameters_of_a_search(sample_client):
    found = resources(sample_client, "ndla:00054222", q="こころ", language="jpn", sort="oldest")
    assert found == ["kokoro-1914", "kokoro-1952"]


def test_a_series_includes_its_subseries(sample_client):
    assert get(sample_client, path_of("sample:shinsho-toyoshi", "/resources"))["sort"] == "numbering"
    volumes = ["toyoshi-1", "toyoshi-2", "toyoshi-10"]
    for series in ("sample:shinsho-toyoshi", "sample:kodansha-gendai-shinsho"):
        assert [each for each in resources(sample_client, series, per_page=2) if each in volumes] == volumes


def test_parts_that_only_the_whole_names_come_in_its_order(sample_client):
    found = resources(sample_client, "sample:hojo-no-umi", per_page=3)
    assert found == ["haru-no-yuki", "honba", "akatsuki-no-tera", "tennin-gosui"]
