"""What a query finds, by a matcher as plain as the engines' contract."""

from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.query import Or, Phrase
from catalog.text.folding import units
from catalog.text.tokens import (
    MOST_SPELLINGS,
    match,
    match_reading,
    tokens_of_fields,
    tokens_of_reading_fields,
)

seeded = settings(derandomize=True, max_examples=150, deadline=None, database=None)
AWKWARD = "東京都鷗𠮷々ゝゞかカｶﾞ゛ーcCno'+#.1２ é_|\n\x00\ud800\U000e0100한\u1112\u1161Яς㈱"
texts = st.text(st.sampled_from(AWKWARD), max_size=12) | st.text(max_size=12)


def index_tokens(values):
    return tokens_of_fields([[*values]])[0]


def index_reading_tokens(values):
    return tokens_of_reading_fields([[*values]])[0]


def holds(query, indexed):
    tokens = indexed.split()
    match query:
        case Or(options):
            return any(holds(option, indexed) for option in options)
        case Phrase(_, wanted):
            return any(tuple(tokens[at : at + len(wanted)]) == wanted for at in range(len(tokens)))
    return False


def finds(text, *values, anchor=""):
    return holds(match("title", text, anchor), index_tokens(values))


def hears(text, *values, anchor=""):
    return holds(match_reading("title_reading", text, anchor), index_reading_tokens(values))


def test_tokens_are_pairs_between_boundaries():
    assert (
        index_tokens(["京都", "", "?", "Kyoto 2", "京都"])
        == "|_京 京_都 都_| |_kyoto kyoto_2 2_| 京 都 kyoto 2"
    )
    assert index_tokens([]) == index_tokens(["", "--"]) == index_reading_tokens(["ー"]) == ""
    assert match("title", "乱") == Phrase("title", ("乱",))
    assert match("title", "京都", "start") == Phrase("title", ("|_京", "京_都"))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("森鴎外", "森, 鷗外, 1862-1922"),
        ("夏目　漱石", "夏目漱石"),
        ("乱", "応仁の乱"),
        ("吉野", "𠮷野家"),
        ("𩸽", "𩸽の開き"),
        ("ハリーポッター", "ハリー・ポッターと賢者の石"),
        ("君たちはどう生きるか?", "君たちはどう生きるか"),
        ("tcp ip", "マスタリングTCP/IP"),
        ("Re:ゼロ", "Ｒｅ：ゼロから始める異世界生活"),
        ("C++", "C++11入門"),
        ("c", "C#入門"),
        ("visual c", "Visual C++"),
        ("windows 95", "Windows95"),
        ("alice", "Alice’s adventures"),
        ("obrien", "O'Brien, Tim"),
        ("manyoshu", "Manʼyōshū"),
        ("amour", "L'amour"),
        ("국어", "한국어 사전"),
        ("война", "Война и мир"),
        ("οδυσσεια", "Ὀδύσσεια"),
        ("サービス", "図書館サ-ビス"),
        ("サ－ビス", "図書館サービス"),
        ("ジャンポール", "ジャン-ポール"),
        ("上下", "上\n下"),
    ],
)
def test_a_text_finds(text, value):
    assert finds(text, value)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("谷", "穀物"),
        ("プライド", "フライドチキン"),
        ("ビール", "ビル"),
        ("C++", "C言語"),
        ("cat", "catalog"),
    ],
)
def test_a_text_does_not_find(text, value):
    assert not finds(text, value)


@pytest.mark.parametrize("text", ["", "*", "-", '"', " \x00\ud800", "|_|"])
def test_punctuation_alone_is_no_query(text):
    assert match("title", text) is None
    assert match_reading("title_reading", text) is None


def test_anchors_tell_better_matches_apart():
    assert finds("京都", "京都の歴史", anchor="start")
    assert not finds("京都", "東京都の歴史", anchor="start")
    assert finds("乱", "応仁の乱", "乱", anchor="whole")
    assert not finds("乱", "乱歩", "応仁の乱", anchor="whole")
    assert not finds("C", "C++", anchor="whole")


@pytest.mark.parametrize(
    ("reading", "typed"),
    [
        ("ナツメ, ソウセキ", "なつめそうせき/ﾅﾂﾒ ｿｳｾｷ/natsume soseki/natume sôseki/NATSUME SOUSEKI"),
        ("ワガハイ ワ ネコ デ アル", "わがはいはねこである/わがはい は ねこ で ある/wagahai ha neko de aru"),
        ("わがはいはねこである", "ワガハイ ワ ネコ デ アル/wagahai wa neko de aru/わがはいはねこである"),
        ("ハハ エ ノ テガミ", "ははへのてがみ/haha e no tegami"),
        ("ハナジ オ ツズル", "はなぢをつづる/hanadi wo tuduru/hanaji o tsuzuru"),
        ("スポーツ", "supotsu/supōtsu/supootsu/supo-tsu/supo^tu/すぽうつ"),
        ("シンブン", "shinbun/shimbun/sinbun/shinnbunn"),
        ("ケンイチ", "kenichi/ken'ichi/ken-ichi/kennichi"),
        ("タニザキ, ジュンイチロウ", "tanizaki junichiro/Tanizaki Jun’ichirō/tanizaki zyun'itirô"),
        ("コンニチワ", "konnichiwa/konnnichiha"),
        ("オオイシ", "oishi/ohishi/ooishi"),
        ("トウオウ", "tōō/too/touou"),
        ("ヴァイオリン", "ばいおりん/vaiorin/baiorin"),
        ("パーティー", "pati/pātī"),
        ("マッチャ", "matcha/maccha/mattya/まつちや"),
        ("ヰタ セクスアリス", "いたせくすありす"),
        ("コウダンシャ + アルファ", "kodansha arufa/こうだんしゃあるふぁ"),
        ("C++ ニュウモン", "c++にゅうもん"),
        ("AI ニュウモン 2", "aiにゅうもん2"),
        ("Natsume, Sōseki", "なつめそうせき"),
    ],
)
def test_a_reading_is_found_however_it_is_typed(reading, typed):
    assert [text for text in typed.split("/") if not hears(text, reading, anchor="whole")] == []


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        ("プライド", "フライド チキン"),
        ("へいわ", "エイワ ジテン"),
        ("えいわ", "センソウ ト ヘイワ"),
        ("わかい", "ハカイ"),
        ("sekai", "セイカイ"),
    ],
)
def test_other_sounds_are_not_found(text, reading):
    assert not hears(text, reading)


def test_a_word_is_found_though_it_lengthens_the_one_before():
    for text in ("うた", "うたをうたう", "はるのうた", "haru no uta", "utau"):
        assert hears(text, "ハル ノ ウタ オ ウタウ")
    assert not hears("うた", "ハル ノ ウタ", anchor="start")


@pytest.mark.parametrize("text", ["漱石", "夏目そうせき", "library", "C++", "1984", "война"])
def test_only_kana_and_romaji_are_readings(text):
    assert match_reading("title_reading", text) is None


def test_ambiguity_is_bounded():
    assert len(match_reading("title_reading", "nanihati" * 100).options) <= 2 * MOST_SPELLINGS


def test_a_very_long_word_is_found_and_fits_a_token():
    word = "a" * 700 + "1" * 700
    assert finds(word, word, anchor="whole")
    assert max(map(len, index_tokens([word]).split())) < 255


@seeded
@given(texts)
def test_the_quick_tokens_are_the_pairs_and_then_the_units(text):
    text = text.replace("-", "")
    pairs = map("_".join, pairwise(["|", *units(text), "|"]))
    expected = " ".join([*pairs, *dict.fromkeys(units(text))]) if units(text) else ""
    assert index_tokens([text]) == index_tokens([text]) == expected  # before and after learning
    assert b"\x00" not in (index_tokens([text]) + index_reading_tokens([text])).encode()


@seeded
@given(
    st.lists(st.text("東京都鷗鴎𠮷かカが・ ー", max_size=5), max_size=4),
    st.text("東京都鴎吉かがー", min_size=1, max_size=3),
)
def test_exactly_the_substrings_of_one_value_are_found(values, text):
    assert finds(text, *values) == any(text in "".join(units(value)) for value in values)


@seeded
@given(
    st.lists(
        st.text("アイウエオノトクハヘワヲョー", min_size=1, max_size=3).filter(lambda word: word[0] != "ー"),
        min_size=1,
        max_size=4,
    )
)
def test_any_run_of_a_readings_words_is_found(words):
    for start in range(len(words)):
        for end in range(start + 1, len(words) + 1):
            assert hears(" ".join(words[start:end]), " ".join(words))


def test_matches_never_span_two_values():
    assert not finds("石森", "夏目漱石", "森鴎外")
    assert not finds("soseki mori", "Natsume Soseki", "Mori Ogai")
    assert not hears("せきもり", "ナツメ ソウセキ", "モリ オウガイ")
    assert not hears("うたうみ", "ハル ノ ウタ", "ナツ ノ ウミ")


def test_a_value_has_the_same_tokens_alone_and_among_others():
    values = ["佐々木", "々", "𠮷田*C++", "いすゞ|ｶﾞｽ", "…", "O'Brien 2"]
    alone = [token for value in values for token in index_tokens([value]).split()]
    assert index_tokens(values).split() == sorted(dict.fromkeys(alone), key=lambda token: "_" not in token)
    assert index_tokens(values[:3]) == "|_佐 佐_佐 佐_木 木_| |_吉 吉_田 田_c++ c++_| 佐 木 吉 田 c++"


@seeded
@given(st.lists(st.lists(texts | st.text("ハルノウタヘヴァー- ka'+\n", max_size=8), max_size=3), max_size=4))
def test_a_field_has_the_same_tokens_alone_and_in_a_batch(fields):
    assert tokens_of_fields(fields) == [*map(index_tokens, fields)]
    assert tokens_of_reading_fields(fields) == [*map(index_reading_tokens, fields)]
