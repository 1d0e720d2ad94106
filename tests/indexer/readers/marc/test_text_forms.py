import json

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from catalog.model import Deletion

LINES = "001 1\n003 JTNDL\n245 00 $6880-01$a鳰の海 :$b句集\n500 __ $aNote\n880 00 $6245-01/$1$aニオ ノ ウミ"
NDL = """000000001 000   00000nam a2200000 i 4500
000000001 001   1
000000001 003   JTNDL
000000001 24500 |6 880-01 |a 鳰の海 : |b 句集
000000001 500   |a Note
000000001 88000 |6 245-01/$1 |a ニオ ノ ウミ
"""
MAKER = r"""=LDR  00000nam\a2200000\i\4500
=001  1
=003  JTNDL
=245  00$6880-01$a鳰の海 :$b句集
=500  \\$aNote
=880  00$6245-01/{dollar}1$aニオ ノ ウミ
"""
ALEPH = """000000001 FMT   L BK
000000001 LDR   L 00000nam^a2200000^i^4500
000000001 001   L 1
000000001 003   L JTNDL
000000001 24500 L $$6880-01$$a鳰の海 :$$b句集
000000001 500   L $$aNote
000000001 88000 L $$6245-01/$1$$aニオ ノ ウミ
"""
FIELDS = [
    {"001": "1"},
    {"003": "JTNDL"},
    {"245": {"ind1": "0", "ind2": "0", "subfields": [{"6": "880-01"}, {"a": "鳰の海 :"}, {"b": "句集"}]}},
    {"500": {"ind1": " ", "ind2": " ", "subfields": [{"a": "Note"}]}},
    {"880": {"ind1": "0", "ind2": "0", "subfields": [{"6": "245-01/$1"}, {"a": "ニオ ノ ウミ"}]}},
]
JSON = json.dumps({"leader": "00000nam a2200000 i 4500", "fields": FIELDS}, ensure_ascii=False) + "\n"
FORMS = {"ndl": NDL, "maker": MAKER, "dollar": MAKER.replace("{dollar}", "$"), "aleph": ALEPH, "json": JSON}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_what_iso_2709_gives_however_it_is_saved(marc, form):
    expected = marc.one(LINES)
    expected.source = None
    for encoding, end in (("utf-8-sig", "\n"), ("cp932", "\r\n"), ("utf-16", "\r"), ("euc_jp", "\n\n")):
        records, problems = marc.read((FORMS[form] * 2).replace("\n", end).encode(encoding))
        for record in records:
            record.source = None
        assert (records, problems) == ([expected] * 2, []), encoding


def test_a_broken_record_in_a_json_array_costs_only_itself(marc):
    records, (problem,) = marc.read(f"[{JSON},{JSON[:90]},{JSON}]")
    assert (len(records), problem.position, problem.set_aside) == (2, "record 2", True)


def test_marcmaker_mnemonics(marc):
    (record,), _ = marc.read(MAKER.replace("Note", "S{macr}oseki, {dollar}5, caf{eacute}"))
    assert record.notes[0].value == "Sōseki, $5, café"


def test_a_deleted_oai_header_with_an_ndl_identifier(marc):
    response = (
        '<OAI-PMH><request metadataPrefix="marcxml"/><record><header status="deleted">'
        "<identifier>oai:ndlsearch.ndl.go.jp:R100000002-I029455884</identifier>"
        "<datestamp>2024-02-01T09:00:00Z</datestamp></header></record></OAI-PMH>"
    )
    assert marc.read(response) == ([Deletion("ndl:029455884", "deletion", "20240201090000")], [])


@settings(derandomize=True, max_examples=150, deadline=None, suppress_health_check=list(HealthCheck))
@given(
    st.sampled_from(sorted(FORMS)),
    st.lists(
        st.tuples(st.integers(0, 300), st.integers(0, 9), st.text('|$={}"\\\n 01a', max_size=4)), max_size=4
    ),
)
def test_mangled_text_never_costs_the_next_record(marc, form, edits):
    whole = mangled = FORMS[form]
    for at, length, text in edits:
        mangled = mangled[:at] + text + mangled[at + length :]
    last = whole.replace("000000001", "000000003").replace("Note", "Last")
    records, problems = marc.read(f"{whole}{mangled.replace('000000001', '000000002')}\n{last}")
    assert records[-1].notes[0].value == "Last"
    assert [problem for problem in problems if "unexpected" in problem.cause] == []


def test_no_break_spaces_and_a_greek_letter_in_romaji(marc):
    text = NDL + "000000001 88000 |6 245-01/(B |a Nio no umi β\n"
    (record,), _ = marc.read(text.replace(" ", "\u00a0"))
    assert (record.reading, record.romanized) == ("ニオ ノ ウミ", "Nio no umi β")
