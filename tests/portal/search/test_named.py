"""A query that names an entity shows it above the results."""

import pytest

from catalog.model import Link, Name, Target
from tests.portal.records import book, by, get, record, short

SOSEKI = by("夏目, 漱石, 1867-1916", name="soseki")
SERIES = Link(Target(type="work", label="見本叢書"), "43.1", ["シリーズ"])
BUILDINGS = Link(Target("t:buildings", "subject"), "45", ["主題"])
RECORDS = [
    record(
        "soseki",
        "person",
        "夏目, 漱石, 1867-1916",
        reading="ナツメ, ソウセキ, 1867-1916",
        variants=[Name("夏目, 金之助, 1867-1916", "ナツメ, キンノスケ")],
    ),
    record("kafka", "person", "カフカ, フランツ", reading="カフカ, フランツ", romanized="Kafka, Franz"),
    record("elder", "person", "山本, 太郎, 1925-1988"),
    record("younger", "person", "山本, 太郎, 1964-"),
    record("ndl", "corporate_body", "国立国会図書館", variants=[Name("National Diet Library")]),
    record("buildings", "subject", "ビル", reading="ビル", variants=[Name("高層建築")]),
    record("genji", "work", "源氏物語", reading="ゲンジ モノガタリ", variants=[Name("<b>源語")]),
    book("kokoro", "こころ", SOSEKI, SERIES),
    book("kokoro-2", "こころ", SOSEKI),
    book("meian", "明暗", SOSEKI, SERIES),
    book("one", "見本一", by("山本, 太郎, 1964-", name="younger"), BUILDINGS),
    book("two", "見本二", by("山本, 太郎, 1964-", name="younger")),
    book("three", "見本三", by("山本, 太郎, 1925-1988", name="elder")),
    book("genji-1", "源氏物語", Link(Target("t:genji", "work"), "42.4")),
]


@pytest.fixture(scope="module")
def client(module_client_for):
    return module_client_for(RECORDS)


def named(client, q, **parameters):
    found = get(client, "/api/v1/search", q=q, **parameters)["named"]
    return [(short(each["id"]), each["count"]) for each in found]


@pytest.mark.parametrize(
    ("queries", "expected"),
    [
        (["夏目漱石", "漱石 夏目", "夏目金之助", "金之助 夏目", '"夏目漱石"'], [("soseki", 3)]),
        (["なつめそうせき", "Sōseki Natsume", "natsumesoseki", "kinnosuke natsume"], [("soseki", 3)]),
        (["フランツ・カフカ", "Franz Kafka", "kafka, franz"], [("kafka", 0)]),
        (["山本太郎"], [("younger", 2), ("elder", 1)]),
        (["国立国会図書館", "national diet library"], [("ndl", 0)]),
        (["ビル", "高層建築", "biru"], [("buildings", 1)]),
        (["源氏物語", "げんじものがたり"], [("genji", 1)]),
        (["", "*", "夏目", "漱石 こころ", "ビール", "こころ", "明暗"], []),
    ],
)
def test_only_an_exact_name_names_an_entity(client, queries, expected):
    assert {q: named(client, q) for q in queries} == dict.fromkeys(queries, expected)


def test_a_series_with_no_record_is_named(client):
    (series,) = get(client, "/api/v1/search", q="見本叢書")["named"]
    assert (series["type"], series["label"], series["count"]) == ("work", "見本叢書", 2)


def test_only_the_first_page_of_resources_has_them(client):
    assert named(client, "夏目漱石", per_page=1, page=2) == []
    assert named(client, "夏目漱石", type="agent") == []


def test_the_page_says_which_variant_was_typed(client):
    page = client.get("/search", query_string={"q": "<b>源語", "lang": "en"}).text
    section = page.partition('<section class="named"')[2].partition("</section>")[0]
    assert 'href="/entities/t:genji"' in section
    assert "Also known as" in section
    assert "&lt;b&gt;源語" in section
    assert "1 resource<" in section
