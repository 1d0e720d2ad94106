import csv

import pytest

from catalog.codes import CodeList, code_for, code_label, code_lists
from catalog.settings import SettingsError


@pytest.mark.parametrize(
    ("name", "code", "ja", "en"),
    [
        ("language", "jpn", "日本語", "Japanese"),
        ("language", "ger", "ドイツ語", "German"),
        ("language", "swe", "スウェーデン語", "Swedish"),
        ("language", "haw", "ハワイ語", "Hawaiian"),
        ("language", "qqq", "qqq", "qqq"),
        ("content_type", "テキスト", "テキスト", "text"),
        ("carrier_type", "冊子", "冊子", "volume"),
        ("issuance", "serial", "逐次刊行物", "Serial"),
        ("ndc", "91", "日本文学", "Japanese literature"),
        ("ndc", "9.1", "9.1", "9.1"),
        ("title_kind", "本名", "本名", "本名"),
        ("no_such_list", "x", "x", "x"),
    ],
)
def test_labels(name, code, ja, en):
    assert (code_label(name, code, "ja"), code_label(name, code, "en")) == (ja, en)


@pytest.mark.parametrize(
    ("name", "word", "code"),
    [
        ("language", "ja-JP", "jpn"),
        ("language", "deu", "ger"),
        ("language", "ＥＮＧ", "eng"),
        ("language", "ga", "gle"),
        ("language", "sa", "san"),
        ("language", "アラビア語", "ara"),
        ("language", "", None),
        ("content_type", "txt", "テキスト"),
        ("content_type", "テキスト（触知）", "テキスト (触知)"),
        ("media_type", "unmediated", "機器不用"),
        ("carrier_type", "オーディオディスク", "オーディオ・ディスク"),
        ("carrier_type", "木簡", None),
    ],
)
def test_code_for(name, word, code):
    assert code_for(name, word) == code


def test_ndc_has_both_top_levels_whole():
    assert set(code_lists()["ndc"].codes) == {*"0123456789", *(f"{number:02}" for number in range(100))}


@pytest.mark.parametrize(
    "entries",
    [{"x": "text"}, {"x": {"ja": "甲"}}, {"w": {"en": "W"}, "x": {"en": "X", "aliases": ["w"]}}],
)
def test_a_bad_entry_is_named(entries):
    with pytest.raises(SettingsError, match=r"codes.toml: \[scheme\] x"):
        CodeList("scheme", entries)


@pytest.mark.parametrize(
    ("name", "file"), [("content_type", "rdaco"), ("media_type", "rdamt"), ("carrier_type", "rdact")]
)
def test_every_rda_type_is_known(shared_data, name, file):
    with (shared_data / "reference" / f"{file}.csv").open(encoding="utf-8-sig") as rows:
        terms = [
            row["*preferred label[0]_en"] for row in csv.DictReader(rows) if row["*status"] == "Published"
        ]
    assert [code_label(name, code_for(name, term), "en") for term in terms] == terms
