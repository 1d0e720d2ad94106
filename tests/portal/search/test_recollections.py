"""Names and titles as patrons put them."""

import pytest

from catalog.model import Link, Name, Note, Target
from tests.portal.records import book, by, hits, record

ANDERSEN = by("アンデルセン, ハンス・クリスチャン", "アンデルセン, ハンス・クリスチャン")
KAFKA = Link(
    Target(type="person", label="カフカ, フランツ", reading="カフカ, フランツ", romanized="Kafka, Franz")
)
KAFKA.designators.append("著者")
RECORDS = [
    book("shoes", "赤いくつ", ANDERSEN),
    book("trial", "審判", KAFKA, reading="シンパン"),
    book("note", "案内", notes=[Note("Shimpan")]),
    book("maihime", "舞姫", by("森, 鴎外")),
    book("melos", "走れメロス", by("太宰, 治", "ダザイ, オサム"), reading="ハシレ メロス"),
    book("spring", "春の歌", reading="はるのうた"),
    book("tcp", "TCP/IP入門"),
    book("butterfly", "蝶々", reading="チョウチョウ"),
    book("memory", "思い出", reading="オモイデ"),
    book("shallow", "浅い", reading="アサイ"),
    record("soseki", "person", "夏目, 漱石", variants=[Name("夏目, 金之助")]),
    record("work", "work", "竹取物語", variants=[Name("かぐや姫")]),
    book("meian", "明暗", by("夏目, 漱石", name="soseki")),
    book("taketori", "竹取物語", Link(Target("t:work", "work"), "42.4")),
    book("kaguya", "かぐや姫の絵本"),
]


@pytest.fixture(scope="module")
def client(module_client_for):
    return module_client_for(RECORDS)


@pytest.mark.parametrize(
    ("queries", "expected"),
    [
        (
            [
                "赤いくつ ハンス・クリスチャン・アンデルセン",
                "ハンス・アンデルセン",
                "ハンス・アンデルセン赤いくつ",
            ],
            ["shoes"],
        ),
        (["Franz Kafka shimpan", "フランツカフカ", "kafka 審判"], ["trial"]),
        (["shimpan"], ["trial", "note"]),
        (["森舞姫", "舞姫森"], ["maihime"]),
        (["だざいおさむはしれめろす", "はしれめろすだざい", "dazaiosamuhashiremerosu"], ["melos"]),
        (["うた", "のうた", "haru no uta"], ["spring"]),
        (["tcpip", "TCP/IP", "tcpip入門"], ["tcp"]),
        (["てふてふ"], ["butterfly"]),
        (["おもひで"], ["memory"]),
        (["夏目金之助", "金之助 明暗"], ["meian"]),
        (["かぐや姫"], ["kaguya", "taketori"]),
        (["森舞", "あさひ", "だざいおさむはるのうた"], []),
    ],
)
def test_what_is_half_remembered_is_found(client, queries, expected):
    assert {q: hits(client, q=q) for q in queries} == dict.fromkeys(queries, expected)
