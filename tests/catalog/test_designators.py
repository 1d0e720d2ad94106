import csv
import os
import re
import subprocess
import sys

import pytest

from catalog import designators
from catalog.designators import Vocabulary, find, for_relator, for_role_words, inverse
from catalog.settings import CONFIG, ROOT, SettingsError

PAIRS = """
自由訳の対象/自由訳 漫画化の原作/漫画化 脚本化の原作/脚本化 映画化の原作/映画化 パロディの原作/パロディ
索引サービス/索引サービスの対象 その著作を記念した著作/記念の対象 上位/下位 シリーズ/シリーズの一部
上位のシリーズ/サブシリーズ 本体/付属 総目次・総索引/索引の対象 継続前/継続後 吸収前/吸収後 合併前/合併後
分割前/分割後 派生前/派生後 翻訳の対象/翻訳 原言語版/他言語版 改訂の対象/改訂 異版/異版 他媒体版/他媒体版
原資料/複製 復刻の対象/復刻 巻次共有/巻次共有 合冊刊行/合冊刊行 合冊/合冊 複製の対象/個別資料の複製
デジタル化の対象/デジタル化 家族構成員/家族 構成員/所属団体 最高責任者/最高責任者としての在任団体
後裔の家族/先祖の家族 創設者一族/家族による創設団体 創設者/個人による創設団体 上位団体/下位団体
前身団体/後身団体 旧称/新称 合併前団体/合併後団体 上位語/下位語 関連語/関連語 別名/別名
"""
ROLES = {
    "44.1.1": "著者 編纂者 作曲者 作詞者 リブレット作者 脚本作者 美術制作者 写真撮影者 書者 地図製作者 "
    "制定法域団体 インタビュアー インタビュイー",
    "44.1.2": "責任刊行者 被記念者 名宛人 映画監督 条約締約者",
    "44.2.1": "訳者 編者 注釈者 挿絵者 編曲者 指揮者 器楽奏者",
    "44.3": "出版者 頒布者 製作者 非刊行物の制作者 装丁者",
    "44.4": "所有者 管理者 寄託者 献辞者 手書き注釈者 修復者",
}


def test_pairs_are_each_others_inverse():
    for pair in PAIRS.split():
        a, b = pair.split("/")
        assert (find(a).term, find(b).term, inverse(a), inverse(b)) == (a, b, b, a)
    assert [inverse(term) for term in ("本名", "著者", "主題", "姉妹編")] == [
        "別名",
        "著者",
        "主題",
        "姉妹編",
    ]


@pytest.mark.parametrize("element", ROLES)
def test_roles_have_their_element(element):
    assert {find(term).element for term in ROLES[element].split()} == {element}


def test_the_two_ends_of_a_pair_agree():
    for one in designators.every():
        other = find(one.inverse)
        assert find(one.en) is one
        assert (one.kind, one.same_work, one.other_name) == (other.kind, other.same_work, other.other_name)
        assert other.earlier == (None if one.earlier is None else not one.earlier)
        assert not (one.upward and other.upward)


def test_only_editions_of_one_work_are_the_same_work():
    same = {one.term for one in designators.every() if one.same_work}
    ends = ("翻訳の対象", "原言語版", "改訂の対象", "異版", "他媒体版", "複製", "復刻")
    assert same == {*ends, *map(inverse, ends)}
    assert (find("継続前").earlier, find("継続後").earlier, find("シリーズ").upward) == (True, False, True)


@pytest.mark.parametrize(
    ("word", "term"),
    [
        ("継続後 (著作):", "継続後"),
        ("継続前誌", "継続前"),
        ("上位（体現形）　：", "上位"),
        ("初版のタイトル:", "改訂の対象"),
        ("合刻", "合冊刊行"),
        ("原資料の本タイトル", "原資料"),
        ("関連資料", "関連"),
        ("ｼﾘｰｽﾞ", "シリーズ"),
        ("Translation of:", "翻訳の対象"),
        ("ONLINE VERSION:", "他媒体版"),
        ("Reprint of (manifestation):", "復刻の対象"),
        ("Reproduction of (manifestation):", "原資料"),
        ("Reproduction of (item):", "複製の対象"),
        ("複製の対象 (体現形)", "原資料"),
        ("author,", "著者"),
        ("tr.", "訳者"),
        ("ed.", "編者"),
    ],
)
def test_find(word, term):
    assert find(word).term == term


@pytest.mark.parametrize("word", ["", ":", "姉妹編", "原タイトル", "編集"])
def test_other_words_are_not_designators(word):
    assert find(word) is None


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("著", "著者"),
        ("[ほか] 著", "著者"),
        ("共著.", "著者"),
        ("作・絵", "著者 挿絵者"),
        ("編訳", "編者 訳者"),
        ("編著", "編者 著者"),
        ("監訳", "訳者 監修者"),
        ("校注", "注釈者"),
        ("編纂", "編纂者"),
        ("著者, 訳者", "著者 訳者"),
        ("著者、装飾者", "著者 装飾者"),
        ("edited and translated by", "編者 訳者"),
        ("translated from the Japanese by", "訳者"),
        ("joint ed.", "編者"),
        ("編集部", ""),
        ("", ""),
        ("著" * 1000, ""),
    ],
    ids=lambda value: value[:12],
)
def test_role_words(text, terms):
    assert for_role_words(text) == terms.split()


def test_relators():
    assert for_relator("trl").term == for_relator("http://id.loc.gov/vocabulary/relators/trl").term == "訳者"
    assert for_relator("AUT.").term == "著者"
    assert for_relator("zzz") is None


def test_labels():
    assert designators.label("継続後", "en") == "Continued by"
    assert designators.label("姉妹編", "en") == designators.relationship_label("姉妹編", "ja") == "姉妹編"
    assert designators.relationship_label("翻訳", "en") == "has a translation"
    assert designators.relationship_label("翻訳", "ja") == "翻訳あり"


def test_terms_for_one_fact():
    assert designators.same_relationship("新称", "後身団体")
    assert designators.same_relationship("別名", "本名")
    assert not designators.same_relationship("新称", "前身団体")


def entry(**changes):
    return {"term": "姉妹編", "en": "Companion", "elements": ["43.1"], "kind": "accompanying"} | changes


@pytest.mark.parametrize(
    ("entries", "cause"),
    [
        ([entry(elements=["43.9"])], "43.9"),
        ([entry(elements=[])], "elements"),
        ([entry(invers="x")], "invers"),
        ([entry(aliases="姉妹版")], "aliases"),
        ([entry(role_words=[""])], "role_words"),
        ([entry(inverse="兄弟編")], "兄弟編 has no entry"),
        ([entry(), entry()], "twice"),
        ([entry(term="兄弟編"), entry()], "Companion already means 兄弟編"),
        ([entry(inverse="兄弟編"), entry(term="兄弟編", en="Brother")], "whose inverse is 兄弟編"),
    ],
)
def test_a_bad_entry_is_named(entries, cause):
    with pytest.raises(SettingsError, match=f"designators.toml: designator 姉妹編.*{cause}"):
        Vocabulary({"designator": entries})


def test_a_misspelt_heading_is_refused():
    with pytest.raises(SettingsError, match="designators"):
        Vocabulary({"designator": [entry()], "designators": [entry()]})


def test_every_qualified_designator_in_the_rules_is_known(shared_data):
    text = "".join(path.read_text("utf-8") for path in (shared_data.parent / "ncr2018").glob("[cp]*.txt"))
    words = set(re.findall(r"([\w・]+) ?\((?:著作|表現形|体現形|個別資料)\):", text))
    assert len(words) > 10
    assert {word for word in words if not find(word)} == set()


def test_relators_agree_with_rda(shared_data):
    with (shared_data / "reference" / "rdau.csv").open(encoding="utf-8-sig") as rows:
        names = {row["*uri"]: row["*label_en"].removeprefix("has ") for row in csv.DictReader(rows)}
    with (shared_data / "reference" / "mapUnc2MRC.csv").open(encoding="utf-8-sig") as rows:
        close = [row for row in csv.DictReader(rows) if row["Mapping"] == "skos:closeMatch"]
    pairs = [(find(names[row["RDA"]]), for_relator(row["MRC"].removeprefix("mrc:"))) for row in close]
    known = [(by_name, by_code) for by_name, by_code in pairs if by_name and by_code]
    assert len(known) > 60
    differing = [(by_name.term, by_code.term) for by_name, by_code in known if by_name is not by_code]
    # RDA now counts the editor of a compilation (edc) as a compiler. We keep it a contributor.
    assert differing == [("編纂者", "編者")]


def test_the_manual_s_example_works_as_a_library_s_own_file(tmp_path):
    manual = (ROOT / "docs" / "relationships.md").read_text("utf-8")
    example = re.search(r"```toml\n(.*?)```", manual, re.DOTALL)[1]
    built_in = (CONFIG / "designators.toml").read_text("utf-8")
    (tmp_path / "designators.toml").write_text(f"{built_in}\n{example}", "utf-8-sig")
    program = "from catalog.designators import *; print(inverse('Teacher:'), *for_role_words('点訳・著'))"
    environment = os.environ | {"TADORU_CONFIG_FOLDER": str(tmp_path), "PYTHONIOENCODING": "utf-8"}
    printed = subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, env=environment)
    assert printed.decode().split() == ["門人", "点訳者", "著者"]
