from html import unescape

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.text.folding import key
from portal.pages.marking import with_marks
from portal.search.highlighting import Word, merged


def bracketed(text, spans):
    return unescape(str(with_marks(text, merged(spans))).replace("<mark>", "[").replace("</mark>", "]"))


@pytest.mark.parametrize(
    ("typed", "marked"),
    [
        ("森鴎外", "[森鷗外]集"),
        ("森鴎外", "[森, 鷗外], 1862-1922"),
        ("ガイド", "旅の[ｶﾞｲﾄﾞ]ﾌﾞｯｸ"),
        ("こころ", "[こゝろ]の話"),
        ("人人", "村の[人々]"),
        ("いろいろ", "あ[いろ〱]な"),
        ("葛", "[葛\U000e0100]飾"),
        ("葛飾", "ゝ[葛\U000e0100飾]区"),
        ("ハリーポッター", "[ハリー・ポッター]と石"),
        ("サービス", "[サ-ビス]業"),
        ("株式", "[㍿]の本"),
        ("cafe", "Le [Café] noir"),
        ("cat", "Education of a [ＣＡＴ]"),
        ("19", "1984, [19]"),
        ("c++", "[C++]11 and C"),
        ("猫", "<b>[猫]</b>&[猫]"),
    ],
)
def test_a_word_is_marked_in_the_texts_own_spelling(typed, marked):
    text = marked.replace("[", "").replace("]", "")
    assert bracketed(text, Word(typed).written_in(text)) == marked


@pytest.mark.parametrize(
    ("typed", "marked"),
    [
        ("wagahaiwaneko", "[ワガハイ ワ ネコ] デ アル"),
        ("わがはいはねこ", "[ワガハイ ワ ネコ] デ アル"),
        ("tokyo", "[トウキョウ] ノ ヤド"),
        ("soseki", "ナツメ, [ソウセキ], 1867-1916"),
        ("ばいおりん", "[ヴァイオリン] ノ ホン"),
        ("uta", "ハル ノ [ウタ]"),
        ("inu", "ネコ"),
    ],
)
def test_a_word_is_marked_in_a_reading_by_its_sound(typed, marked):
    text = marked.replace("[", "").replace("]", "")
    assert bracketed(text, Word(typed).spoken_in(text)) == marked


PIECES = [
    *"森鷗鴎ゝゞ々〱ｶﾞﾊﾟかがはうオーヴァ・ -<>&\"'aAßé1+#㍿\n\u3099\u0301\U000e0100\u1100\u1161",
    "<mark>",
    "&amp;",
]


@settings(derandomize=True, max_examples=400, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=16).map("".join), st.integers(0, 12), st.integers(1, 5))
def test_removing_the_marks_gives_back_the_text(text, start, length):
    word = Word(text[start : start + length])
    spans = merged(word.written_in(text) + word.spoken_in(text))
    bare = str(with_marks(text, spans)).replace("<mark>", "").replace("</mark>", "")
    assert "<" not in bare
    assert unescape(bare) == text
    assert all(0 <= first < last <= len(text) for first, last in spans)
    if not set(text) & set("ゝゞ々〱+#"):
        assert all(
            word.key in key(text[a:b].replace("-", "")) or "-" in text for a, b in word.written_in(text)
        )
