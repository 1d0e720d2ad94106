import pytest

from catalog.text.readings import is_kana, sound
from catalog.text.romaji import kana_spellings, to_kana


def test_kana_is_recognized_in_any_width():
    assert all(map(is_kana, ["なつめ", "ﾅﾂﾒ ｿｳｾｷ", "ハリー・ポッター", "こゝろ"]))
    assert not any(map(is_kana, ["", "ー", "夏目", "natsume", "ナツメ 2"]))


def test_sound_ignores_spelling_but_not_voicing():
    assert sound("わがはいはねこである") == sound("ワガハイ ワ ネコ デ アル")
    assert sound("とうきょうへ") == sound("トーキョー エ") == "ときよえ"
    assert sound("プライド") != sound("フライド")


@pytest.mark.parametrize(
    ("romaji", "kana"),
    [
        ("Natsume Sōseki", "なつめ そうせき"),
        ("ｓｈｉｍｂｕｎ", "しんぶん"),
        ("Satoh", "さとう"),
        ("gakkô", "がっこう"),
        ("onna", "おんな"),
        ("kin'yū", "きんゆう"),
        ("dai 2 kan", "だい 2 かん"),
        ("history", None),
        ("2001", None),
        ("", None),
        ("猫 neko", None),
    ],
)
def test_romaji_becomes_kana(romaji, kana):
    assert to_kana(romaji) == kana


def test_an_ambiguous_n_is_read_both_ways():
    assert kana_spellings("kinen", 8) == ["きねん", "きんえん"]
