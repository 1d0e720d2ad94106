import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.identifiers import content_id, entity_id, identifier, link_key, search_key
from catalog.model import Identifier


@pytest.mark.parametrize(
    ("scheme", "raw", "value", "qualifier", "link"),
    [
        ("isbn", "4-06-259862-0", "4062598620", "", "isbn:9784062598620"),
        ("isbn", "9784062598620 (上)", "9784062598620", "上", "isbn:9784062598620"),
        ("isbn", "ISBN978 4 06 259862 0（上）（並製） :", "9784062598620", "上 ; 並製", "isbn:9784062598620"),
        ("isbn", "080442957x pbk.", "080442957X", "pbk", "isbn:9780804429573"),
        ("isbn", "9784062598621", "9784062598621", "", None),
        ("isbn", "0000000000", "0000000000", "", None),
        ("isbn", "406259862 (上)", "406259862", "上", None),
        ("issn", "1798-7105 ;", "1798-7105", "", "issn:1798-7105"),
        ("issn", "00280836", "0028-0836", "", "issn:0028-0836"),
        ("issn", "0028-0837", "0028-0837", "", None),
        ("issn", "1", "1", "", None),
        ("ncid", "bb15053850", "BB15053850", "", "nacsis:BB15053850"),
        ("ndl_bib", "(JTNDL)029455884", "029455884", "", "ndl:029455884"),
        ("jpno", "JP23163524", "23163524", "", "jpno:23163524"),
        ("lccn", "n 79-84664 ", "n79084664", "", "lccn:n79084664"),
        ("lccn", "   75425165 //r75", "75425165", "", "lccn:75425165"),
        ("oclc", "(OCoLC)ocm00012345", "12345", "", "oclc:12345"),
        ("doi", "https://doi.org/10.1016/S0140(05)1", "10.1016/S0140(05)1", "", "doi:10.1016/s0140(05)1"),
        ("isni", "0000 0001 2146 438X", "000000012146438X", "", "isni:000000012146438X"),
    ],
)
def test_a_number_is_cleaned_and_checked(scheme, raw, value, qualifier, link):
    number = identifier(scheme, raw)
    assert number == Identifier(scheme, value, qualifier, invalid=link is None)
    assert link_key(number) == link


def test_what_may_be_wrong_or_shared_never_links():
    assert link_key(identifier("isbn", "9784062598620", invalid=True)) is None
    assert link_key(identifier("publisher_number", "VICL-1")) is None
    assert link_key(Identifier("issn", "1")) is None
    assert identifier("isbn", " ; ") is None


@pytest.mark.parametrize(
    ("expected", "spellings"),
    [
        (
            "9784062598620",
            "4-06-259862-0|４－０６－２５９８６２－０|４ー０６ー２５９８６２ー０|ISBN 4062598620",
        ),
        ("9784062598620", "978-4-06-259862-0|9784062598620 (上)|urn:isbn:9784062598620"),
        ("4062598621", "4-06-259862-1|4062598621"),
        ("17987105", "1798-7105 ;|ISSN 17987105"),
        ("9136n58", "913.6/N58|913.6 n58"),
        ("", "|--"),
    ],
)
def test_every_spelling_of_a_number_has_one_search_key(expected, spellings):
    assert set(map(search_key, spellings.split("|"))) == {expected}


@pytest.mark.parametrize(
    ("raw", "expected"),
    [
        ("http://id.ndl.go.jp/auth/entity/00054222", "ndla:00054222"),
        ("https://ndlsearch.ndl.go.jp/books/R100000002-I029455884#material", "ndl:029455884"),
        ("(JTNDL)0123", "ndl:0123"),
        ("https://ci.nii.ac.jp/ncid/BB15053850#entity", "nacsis:BB15053850"),
        ("DA0015189X", "nacsis:DA0015189X"),
        ("http://viaf.org/viaf/56614190/", "viaf:56614190"),
        ("http://id.ndl.go.jp/class/ndc9/913.6", "ndc9:913.6"),
        ("https://example.org/id.ndl.go.jp/bib/1", None),
        ("12345", None),
    ],
)
def test_known_addresses_are_entity_ids(raw, expected):
    assert entity_id(raw) == expected


def test_content_ids_tell_their_parts_apart():
    assert re.fullmatch("work:[0-9a-f]{16}", content_id("work", "こころ", "\ud800"))
    assert (
        len({content_id("work", *parts) for parts in [("ab", "c"), ("a", "bc"), ("abc",), ("abc", "")]}) == 4
    )


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(
    st.sampled_from(["isbn", "issn", "isni", "lccn", "ncid", "oclc", "doi", "local"]),
    st.text() | st.text("0123456789Xx-٣ (/)"),
)
def test_any_text_is_a_number_or_nothing(scheme, raw):
    search_key(raw)
    if number := identifier(scheme, raw):
        assert number.value
        assert not (number.invalid and link_key(number))
