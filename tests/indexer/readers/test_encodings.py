from io import BytesIO

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from indexer.readers import encodings
from indexer.readers.encodings import head_text, text_lines

CHARSETS = [
    "utf-8",
    "utf-8-sig",
    "utf-16",
    "utf-16-le",
    "utf-16-be",
    "utf-32",
    "cp932",
    "euc_jp",
    "iso2022_jp",
]
TEXT = "書名,著者\n吾輩は猫である,夏目漱石\n表ソ能,森鴎外\n"


def read(data):
    warnings = []
    return "".join(text_lines(BytesIO(data), warnings.append)), warnings


@pytest.mark.parametrize("charset", CHARSETS)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("chunk", [61, encodings.CHUNK_BYTES])
def test_every_way_of_saving_reads_alike(charset, line_end, chunk, monkeypatch):
    monkeypatch.setattr(encodings, "CHUNK_BYTES", chunk)
    data = (TEXT * 20).replace("\n", line_end).encode(charset)
    assert read(data) == (TEXT * 20, [])
    assert head_text(data[:201]).startswith(TEXT)


@pytest.mark.parametrize("charset", ["utf-8", "cp932", "euc_jp", "iso2022_jp"])
@pytest.mark.parametrize("word", ["こころ", "羅生門", "乱", "スポーツ"])
def test_the_first_japanese_may_come_late(charset, word):
    text = ("x" * 99 + "\n") * 6000 + word + "\n"
    assert read(text.encode(charset)) == (text, [])


@pytest.mark.parametrize("charset", ["utf-8", "cp932", "euc_jp", "iso2022_jp"])
def test_a_bad_byte_spoils_only_its_line(charset):
    text, warnings = read(TEXT.encode(charset) + b"ab\x81\n" + TEXT.encode(charset))
    assert text == TEXT + "ab\ufffd\n" + TEXT
    assert [warning[:7] for warning in warnings] == ["line 4:"]


def test_half_width_kana_and_windows_characters():
    assert read("ﾅﾂﾒ ｿｳｾｷ\n①髙橋\n".encode("cp932"))[0] == "ﾅﾂﾒ ｿｳｾｷ\n①髙橋\n"
    assert read(TEXT.encode("euc_jp") + b"\xad\xa1\xfc\xe2\n")[0] == TEXT + "①髙\n"


def test_joined_files_may_differ():
    assert read(TEXT.encode() + TEXT.encode("cp932"))[0] == TEXT * 2


def test_western_text_is_read_with_a_warning():
    text, [warning] = read("Les misérables\nBrontë, Émily\nGarcía Márquez\n".encode("cp1252"))
    assert text == "Les misérables\nBrontë, Émily\nGarcía Márquez\n"
    assert "Windows-1252" in warning


@pytest.mark.parametrize(
    ("charset", "name", "text"),
    [
        ("gbk", "GBK", "红楼梦,曹雪芹,人民文学出版社\n中国小说史略,鲁迅,上海古籍出版社\n"),
        ("cp949", "Windows-949", "하늘과 바람과 별과 시,윤동주,정음사\n진달래꽃,김소월,매문사\n"),
        ("cp1251", "Windows-1251", "Война и мир,Толстой\nПреступление и наказание,Достоевский\n"),
    ],
)
def test_chinese_korean_and_russian_are_not_taken_for_japanese(charset, name, text):
    whole = text + ("x" * 99 + "\n") * 3000 + text[:3] + "\n"  # its last block says too little by itself
    found, [warning] = read(whole.encode(charset))
    assert found == whole
    assert name in warning


def test_japanese_without_kana_is_not_taken_for_chinese():
    text = "日本書紀,舎人親王,岩波書店\n国家学会雑誌,東京大学法学部,有斐閣\n源氏物語,紫式部,中央公論社\n"
    assert read(text.encode("euc_jp")) == (text, [])


@settings(derandomize=True, max_examples=120, deadline=None)
@given(st.sampled_from(CHARSETS), st.integers(0, 60), st.binary(max_size=12))
def test_any_bytes_give_text(charset, at, junk):
    data = TEXT.encode(charset)
    assert read(data[:at] + junk + data[at:])[0].encode()
