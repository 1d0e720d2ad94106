import pytest

from portal.addresses import is_web_address
from portal.pages.record_text import text_language


@pytest.mark.parametrize(
    ("text", "languages", "tag"),
    [
        ("こころ", ["eng"], "ja"),
        ("源氏物語", [], "ja"),
        ("源氏物語", ["eng"], "ja"),
        ("红楼梦", ["chi"], "zh"),
        ("토지", [], "ko"),
        ("Little women", ["eng"], "en"),
        ("Le petit prince", ["fre"], "fr"),
        ("AI", ["jpn"], ""),
        ("Bookbird", ["eng", "ger"], ""),
    ],
)
def test_language_comes_from_script_and_record(text, languages, tag):
    assert text_language(text, languages) == tag


@pytest.mark.parametrize("address", ["https://example.org/a?b=c", "HTTP://例え.jp/本"])
def test_web_addresses(address):
    assert is_web_address(address)


@pytest.mark.parametrize(
    "address",
    [
        "javascript:alert(1)",
        "data:text/html,x",
        "//example.org",
        "ftp://example.org",
        "http:x",
        "http://[",
        "",
    ],
)
def test_other_addresses(address):
    assert not is_web_address(address)
