"""The built-in sample is well formed, and shows every kind of relationship."""

import tomllib
from collections import Counter
from pathlib import Path
from typing import get_args

import msgspec
import pytest

from catalog import codes, designators, elements
from catalog.identifiers import identifier
from catalog.model import Entity, EntityType, Method
from indexer.readers import files
from indexer.sample import SAMPLE

TRAILS = Path(__file__).parents[2] / "config" / "trails.toml"

LINES = [line for path in sorted(SAMPLE.iterdir()) for line in path.read_bytes().splitlines()]
RECORDS = [msgspec.json.decode(line, type=Entity) for line in LINES]
ENTITIES = [entity for record in RECORDS for entity in (record, *record.items)]
BY_ID = {entity.id: entity for entity in ENTITIES}
LINKS = [link for entity in ENTITIES for link in entity.links]

# One term of each pair; the sample may use it or its inverse.
DESIGNATORS = {
    "43.1": "自由訳 漫画化 脚本化 映画化 パロディ 索引サービス 記念の対象 上位 シリーズ サブシリーズ "
    "本体 総目次・総索引 継続前 吸収前 合併前 分割前 派生前",
    "43.2": "翻訳 原言語版 改訂",
    "43.3": "異版 他媒体版 原資料 復刻 上位 巻次共有 本体 合冊刊行",
    "43.4": "合冊",
    "43.7": "複製の対象 デジタル化の対象",
    "44.1.1": "著者 編纂者 作曲者 作詞者 リブレット作者 脚本作者 美術制作者 写真撮影者 書者 地図製作者 "
    "制定法域団体 インタビュアー インタビュイー",
    "44.1.2": "責任刊行者 被記念者 名宛人 映画監督 条約締約者",
    "44.2.1": "訳者 編者 注釈者 挿絵者 編曲者 指揮者 器楽奏者",
    "44.3": "出版者 頒布者 製作者 非刊行物の制作者 装丁者",
    "44.4": "所有者 管理者 寄託者 献辞者 手書き注釈者 修復者",
    "45": "主題 分類",
    "46.1": "本名 別名 家族構成員 構成員 最高責任者",
    "46.2": "家族 後裔の家族",
    "46.3": "家族による創設団体 個人による創設団体 下位団体 前身団体 新称 合併前団体",
    "47": "上位語 関連語",
}


def test_each_line_is_an_entity_as_the_native_format_writes_it():
    assert len(RECORDS) >= 150
    assert [msgspec.json.encode(record) for record in RECORDS] == LINES


def test_the_reader_takes_every_record_as_it_stands():
    read = list(files.read([SAMPLE]))
    assert [found for found in read if not isinstance(found, Entity)] == []
    assert {record.id: record.links for record in read} == {record.id: record.links for record in RECORDS}


def test_ids_are_unique():
    assert [id_ for id_, count in Counter(entity.id for entity in ENTITIES).items() if count > 1] == []


def test_every_sample_target_exists_and_has_the_stated_type():
    for link in LINKS:
        for target in (link.target, link.target.creator, link.target.parent):
            if target and (target.id.startswith("sample:") or target.id in BY_ID):
                assert BY_ID[target.id].type == target.type, target.id


@pytest.mark.parametrize("element", DESIGNATORS)
def test_every_designator_is_used_in_one_direction_or_the_other(element):
    used = {term for link in LINKS if link.element == element for term in link.designators}
    used |= {designators.inverse(term) for term in used}
    assert set(DESIGNATORS[element].split()) - used == set()


def test_links_are_recorded_with_their_element_and_canonical_designators():
    for entity in ENTITIES:
        for link in entity.links:
            assert link.element, entity.id
            assert elements.complete(link, entity.type) == link, entity.id


def test_a_library_coins_designators_of_its_own():
    assert [term for link in LINKS for term in link.designators if designators.find(term) is None]


def test_every_entity_type_and_method_of_recording_is_shown():
    targets = [link.target for link in LINKS]
    assert {record.type for record in RECORDS} == set(get_args(EntityType))
    assert {target.method for target in targets} == set(get_args(Method))
    assert any(target.id and not target.label for target in targets)
    assert any(target.identifiers and not target.id for target in targets)
    assert {"本名", "original"} <= {name.kind for record in RECORDS for name in record.variants}


@pytest.mark.parametrize("field", ["numbering", "explanation", "source", "note"])
def test_everything_a_link_can_carry_is_shown(field):
    assert any(getattr(link, field) for link in LINKS)


def test_identifiers_pass_their_check_digits():
    for holder in (*ENTITIES, *(link.target for link in LINKS)):
        for number in holder.identifiers:
            assert identifier(number.scheme, number.value) == number


@pytest.mark.parametrize("name", ["language", "content_type", "media_type", "carrier_type"])
def test_codes_come_from_the_code_lists(name):
    used = {code for record in RECORDS for code in getattr(record, f"{name}s")}
    assert {code for code in used if codes.code_for(name, code) != code} == set()


@pytest.mark.parametrize(
    ("source", "designator", "target"),
    [
        ("sample:asakiyumemishi", "漫画化の原作", "ndla:00633493"),
        ("sample:bookbird-japanese", "原言語版", "ndl:000000160635"),
        ("sample:ndl-koho", "継続後", "ndl:000000008550"),
        ("sample:homu-tokei-geppo", "合併前", "ndl:000000007133"),
        ("sample:hanatsubaki", "分割後", "ndl:000008577062"),
        ("sample:kaigai-shakai-hosho", "吸収後", "ndl:000000004656"),
        ("sample:seibutsu-to-kisho", "派生前", ""),
        ("sample:egypt-gikai-kazoku", "上位", "sample:kenryoku-kozo"),
        ("sample:kenryoku-kozo", "シリーズ", "sample:ajiken-sosho"),
        ("sample:setouchi-jakucho", "本名", "ndla:00070055"),
        ("sample:fujiko-a", "別名", "ndla:00015619"),
        ("sample:fujiko-f", "別名", "ndla:00015619"),
        ("ndla:00421770", "新称", "ndla:00996830"),
        ("sample:yoshiyuki-family", "家族構成員", "nacsis:DA00650742"),
        ("ndla:00630002", "家族による創設団体", "ndla:00528987"),
        ("sample:meiyo-shinshi:item:1", "手書き注釈者", "sample:mori-ogai"),
    ],
)
def test_the_examples_of_the_rules_are_held(source, designator, target):
    assert target in [link.target.id for link in BY_ID[source].links if designator in link.designators]


def test_trails_start_at_sample_records_and_are_told_in_both_languages():
    trails = tomllib.loads(TRAILS.read_text(encoding="utf-8"))["trail"]
    assert len(trails) >= 6
    for trail in trails:
        assert trail["id"] in BY_ID
        assert {key for key, text in trail.items() if text} == {"id", "ja", "en", "ja_text", "en_text"}
