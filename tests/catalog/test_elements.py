import pytest

from catalog import designators
from catalog.elements import ELEMENTS, complete, element_for, element_label, inverse_element, level
from catalog.model import Link, Target


@pytest.mark.parametrize(
    ("source", "target", "designator", "element"),
    [
        ("manifestation", "work", "", "42.4"),
        ("item", "manifestation", "", "42.8"),
        ("work", "expression", "", "42.1"),
        ("manifestation", "work", "シリーズ", "43.1"),
        ("manifestation", "manifestation", "シリーズ", "43.1"),
        ("manifestation", "manifestation", "上位", "43.3"),
        ("manifestation", None, "上位", "43.3"),
        ("work", "work", "上位", "43.1"),
        ("manifestation", None, "上位 (著作)", "43.1"),
        ("manifestation", "manifestation", "継続後", "43.1"),
        ("manifestation", "manifestation", "原言語版", "43.2"),
        ("manifestation", "manifestation", "姉妹編", "43.3"),
        ("manifestation", None, "姉妹編 (表現形)", "43.2"),
        ("item", "item", "合冊", "43.4"),
        ("manifestation", None, "複製の対象 (個別資料)", "43.7"),
        ("item", None, "個別資料の複製 (体現形)", "43.7"),
        ("manifestation", "person", "", "44.1.1"),
        ("manifestation", "person", "装飾者", "44.2.1"),
        ("manifestation", None, "訳者", "44.2.1"),
        ("manifestation", "corporate_body", "責任刊行者", "44.1.2"),
        ("work", "person", "装飾者", "44.1.2"),
        ("item", "person", "", "44.4"),
        ("person", "work", "著者", "44.1.1"),
        ("manifestation", "person", "主題", "45"),
        ("manifestation", "subject", "", "45"),
        ("person", "person", "", "46.1"),
        ("person", None, "家族", "46.2"),
        ("corporate_body", None, "最高責任者", "46.1"),
        ("family", "corporate_body", "取引先", "46.3"),
        ("subject", "subject", "上位語", "47"),
    ],
)
def test_element_for(source, target, designator, element):
    assert element_for(source, target, designator) == element


@pytest.mark.parametrize(
    ("source", "target", "given", "words", "element", "terms"),
    [
        ("manifestation", "person", "", ["illustrator", "author."], "44.1.1", ["挿絵者", "著者"]),
        ("manifestation", "person", "", ["翻訳"], "44.2.1", ["訳者"]),
        ("manifestation", "person", "", ["編著", "著者"], "44.1.1", ["編者", "著者"]),
        ("manifestation", "person", "", ["trl"], "44.2.1", ["訳者"]),
        ("manifestation", "person", "44.1.1", ["装飾者"], "44.1.1", ["装飾者"]),
        ("manifestation", "person", "", ["装飾者", "装丁者"], "44.3", ["装飾者", "装丁者"]),
        ("manifestation", "manifestation", "43.3", ["本体 (著作):"], "43.1", ["本体"]),
        ("manifestation", "manifestation", "#43.1", [" "], "43.1", []),
        ("manifestation", "manifestation", "", ["Translation:"], "43.2", ["翻訳"]),
        ("manifestation", None, "43.3", ["Notes:"], "43.3", ["Notes"]),
        ("corporate_body", "corporate_body", "", ["合併前"], "46.3", ["合併前団体"]),
        ("subject", "subject", "", ["上位"], "47", ["上位語"]),
    ],
)
def test_complete(source, target, given, words, element, terms):
    link = Link(Target(type=target, label="x"), given, list(words), numbering="12")
    done = complete(link, source)
    assert (done.element, done.designators, done.numbering) == (element, terms, "12")
    assert (link.element, link.designators) == (given, words)
    assert complete(done, source) == done


def test_completed_links_share_no_list():
    complete(Link(Target(type="person"), designators=["著"]), "work").designators.append("訳者")
    assert complete(Link(Target(type="person"), designators=["著"]), "work").designators == ["著者"]


def test_inverse_element():
    assert [inverse_element(e, "manifestation") for e in ("42.4", "42.7", "43.1")] == ["42.3", "42.8", "43.1"]
    assert inverse_element("46.3", "family") == "46.2"


def test_levels_and_labels():
    assert [level(e) for e in ("44.1.1", "44.2.1", "44.3.1", "43.4", "46.1", "9")] == [
        "work", "expression", "manifestation", "item", "", "",
    ]  # fmt: skip
    assert (element_label("44.1.1", "ja"), element_label("43.1", "en")) == ("創作者", "Related work")
    assert {element for one in designators.every() for element in one.elements} <= set(ELEMENTS)
