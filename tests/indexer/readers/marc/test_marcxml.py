import re
from xml.sax.saxutils import escape

import pytest

LINES = "001 1\n245 00 $6880-01$aKokoro &c. /$cNatsume Sōseki.\n880 00 $6245-01/$1$aこころ /$c夏目漱石."
SLIM = ' xmlns="http://www.loc.gov/MARC21/slim"'
OAI = '<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><ListRecords>{}</ListRecords></OAI-PMH>'
HARVESTED = OAI.format(
    "<record><header><identifier>oai:x:1</identifier></header><metadata>{}</metadata></record>"
)
SRU = (
    '<searchRetrieveResponse xmlns="http://www.loc.gov/zing/srw/"><records>'
    "<record><recordData>{}</recordData></record></records></searchRetrieveResponse>"
)


def prefixed(text):
    return re.sub("<(/?)", r"<\1m:", text).replace("xmlns", "xmlns:m")


@pytest.mark.parametrize("attributes", ["", SLIM, ' xmlns="info:lc/xmlns/marcxchange-v1"'])
@pytest.mark.parametrize("envelope", ["{}", "<collection>{}</collection>", HARVESTED, SRU])
def test_marcxml_gives_what_iso_2709_gives(marc, attributes, envelope):
    (record,), problems = marc.read(envelope.format(marc.xml(LINES, attributes)))
    expected = marc.one(LINES)
    assert record.source.text.splitlines()[1:] == expected.source.text.splitlines()[1:]
    record.source = expected.source
    assert (record, problems) == (expected, [])


@pytest.mark.parametrize("packing", [prefixed, escape, "<![CDATA[{}]]>".format])
def test_prefixed_and_packed_records(marc, packing):
    (record,), problems = marc.read(SRU.format(packing(marc.xml(LINES, SLIM))))
    assert (record.label, problems) == ("こころ", [])


@pytest.mark.parametrize("lost", ["</subfield>", "</record>", ' tag="245"'])
def test_the_second_of_three_records_is_broken(marc, lost):
    first, second, third = (marc.xml(f"001 {n}\n245 00 $aT") for n in (1, 2, 3))
    records, (problem,) = marc.read(f"<collection>{first}\n{second.replace(lost, '')}\n{third}</collection>")
    assert [record.id for record in records] == ["marc:1", "marc:3"]
    assert (problem.position, problem.set_aside) == ("record 2 (line 2)", True)


def test_a_deleted_oai_header_is_reported(marc):
    deleted = '<record><header status="deleted"><identifier>oai:x:2</identifier></header></record>'
    records, (warning,) = marc.read(
        OAI.format(f"{deleted}<record><metadata>{marc.xml(LINES)}</metadata></record>")
    )
    assert (len(records), warning.set_aside) == (1, False)
    assert "oai:x:2" in warning.cause


def test_a_record_without_a_leader_is_read_as_a_book(marc):
    (record,), (warning,) = marc.read(re.sub("<leader>.*</leader>", "", marc.xml(LINES)))
    assert (record.label, record.issuance) == ("こころ", "monograph")
    assert "leader" in warning.cause
