import re
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.settings import SettingsError
from catalog.text import characters
from catalog.text.folding import fold, key, units


@pytest.mark.parametrize(
    "spellings",
    [
        "森鴎外/森鷗外",
        "文芸春秋/文藝春秋",
        "南満州鉄道/南滿洲鐵道",
        "高橋/髙橋",
        "江戸/江戶/江⼾",
        "渡辺/渡邊/渡邉",
        "山崎/山﨑",
        "斎藤/齋藤",
        "葛飾/葛\U000e0100飾/葛\ufe00飾",
        "神社/\ufa19\ufa4c",
        "夏目漱石/夏目　漱石/夏目, 漱石/夏目\u200b漱石",
        "まんが/マンガ/ﾏﾝｶﾞ/まんか\u3099",
        "ぺん/ヘ゜ン/ﾍﾟﾝ/ペン",
        "こころ/こゝろ/コヽロ",
        "みすず/みすゞ",
        "ただ/たゞ",
        "佐佐木/佐々木",
        "いろいろ/いろ〳〵/いろ〱",
        "霞け関/霞ヶ関/霞ケ関",
        "ai/ＡＩ/𝐀𝐈",
        "soseki/Sōseki/So\u0304seki",
        "java/Java™",
        "c#/Ｃ＃/C♯",
        "한국/" + unicodedata.normalize("NFD", "한국"),
    ],
)
def test_spellings_share_a_key(spellings):
    assert {key(spelling) for spelling in spellings.split("/")} == {spellings.split("/")[0]}


@pytest.mark.parametrize(
    "pair", ["谷/穀", "后/後", "机/機", "叶/葉", "斉/斎", "才/歳", "ビール/ビル", "C/C++"]
)
def test_different_words_stay_apart(pair):
    assert len(set(map(key, pair.split("/")))) == 2


def test_fold_keeps_punctuation_and_units_drop_it():
    assert fold("思想 (東京 ： １９２１)") == "思想 (東京 : 1921)"
    assert units("Re:ゼロ 第2版 C++/e-mail") == ["re", "ぜ", "ろ", "第", "2", "版", "c++", "e", "mail"]
    assert fold("a\x00b\ud800") == "a b\ufffd"


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(st.text() | st.text("かカｶﾞ゛゜ゝゞ々〳〴〵〱木𠮷ワヷ c+#'\u1112\u1161\u11ab\u0301", max_size=8))
def test_folding_is_idempotent(text):
    assert fold(fold(text)) == fold(text)
    assert key(text) == "".join(units(text)) == key(fold(text))


def test_every_single_character_folds_for_good():
    folded = fold(" ".join(map(chr, [*range(0x3400), *range(0xF900, 0x10000), *range(0x1D400, 0x1F300)])))
    assert fold(folded) == folded


@pytest.mark.parametrize("name", ["kJapaneseNewVariant.txt", "kJinmeiyoKanji.txt"])
def test_the_table_covers_unicodes_old_forms(shared_data, name):
    pairs = re.findall(r"^(\w+)\t.*?U\+(\w+)", (shared_data / "reference" / name).read_text(), re.MULTILINE)
    assert len(pairs) > 100
    assert [old for old, new in pairs if fold(chr(int(old, 16))) != fold(chr(int(new, 16)))] == []


@pytest.mark.parametrize(
    ("groups", "message"),
    [("辺邊 部邊", "邊 is in two groups"), ("辺邊 邊邉", "邊 is both"), (["辺邊"], "must be a string")],
)
def test_a_faulty_table_is_explained(monkeypatch, groups, message):
    monkeypatch.setattr(characters, "config_file", lambda name: {"own": groups})
    with pytest.raises(SettingsError, match=message):
        characters.kanji_variants.__wrapped__()
