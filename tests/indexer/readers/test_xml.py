from io import BytesIO

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from indexer.readers import encodings, limits, xml
from indexer.readers.reading import BrokenRecord, UnreadableFile

RECORDS = "<record>吾輩は猫である</record>\n<record>こころ</record>\n<record>三四郎</record>\n"
TITLES = ["吾輩は猫である", "こころ", "三四郎"]


def texts(data, tags=("{*}record",), warn=pytest.fail, **options):
    found = []
    for piece in xml.elements(
        BytesIO(data.encode() if isinstance(data, str) else data), tags, warn, **options
    ):
        try:
            found.append("".join(xml.parse(piece.raw).itertext()))
        except BrokenRecord:
            found.append(f"broken {piece.position}")
    return found


@pytest.mark.parametrize("declared", ["UTF-8", "Shift_JIS", "EUC-JP", "UTF-16", "ISO-8859-1", "nonsense"])
@pytest.mark.parametrize("charset", ["utf-8", "utf-16", "cp932", "euc_jp", "iso2022_jp"])
def test_the_bytes_outweigh_the_declaration(declared, charset):
    data = f'\n\n<?xml version="1.0" encoding="{declared}"?><c xmlns="urn:m">{RECORDS}</c>'.encode(charset)
    assert texts(data) == TITLES
    assert xml.root_names(data) == {"c", "{urn:m}c", "record", "{urn:m}record"}


@pytest.mark.parametrize(("charset", "title"), [("iso-8859-1", "Misérables"), ("koi8-r", "Война и мир")])
def test_other_declared_encodings(charset, title):
    assert texts(f'<?xml version="1.0" encoding="{charset}"?><record>{title}</record>'.encode(charset)) == [
        title
    ]


@pytest.mark.parametrize("chunk", [23, 1000])
def test_joined_documents_and_bare_records(chunk, monkeypatch):
    monkeypatch.setattr(encodings, "CHUNK_BYTES", chunk)
    assert texts(f'\ufeff<?xml version="1.0"?><c>{RECORDS}</c>' * 2 + RECORDS) == TITLES * 3


def test_positions_hold_far_into_a_file():
    assert texts(RECORDS * 5000 + "<record>&</record>")[-1] == "broken record 15001 (line 15001)"


def test_pieces_carry_their_namespaces_out_of_an_envelope():
    data = b"""<o xmlns="urn:o" xmlns:x='urn:x'><record>
    <record xmlns="urn:m" a=">"><x:y/></record></record></o>"""
    [piece] = xml.elements(BytesIO(data), {"{urn:m}record"}, pytest.fail)
    assert [element.tag for element in xml.parse(piece.raw).iter()] == ["{urn:m}record", "{urn:x}y"]
    [piece] = xml.elements(BytesIO(data), {"{urn:o}record"}, pytest.fail)
    assert len(list(xml.parse(piece.raw).iter())) == 3


def test_comments_and_cdata_hide_tags():
    data = "<!-- <record>a</record> --><record><![CDATA[</record>]]><!-- </record> -->b</record><record/>"
    assert texts(data) == ["</record>b", ""]


def test_elements_of_one_name_may_nest():
    assert texts("<record>a<record>b</record></record><record>c</record>", nested=True) == ["ab", "c"]


@pytest.mark.parametrize("nested", [False, True])
@pytest.mark.parametrize(
    "broken",
    ["<record><a></record>", "<record>A & B</record>", "<record>open", "<record><!-- </record>", "<record "],
)
def test_one_malformed_record_loses_no_other(broken, nested):
    found = texts(f"<c>{RECORDS}{broken}\n{RECORDS}</c>", nested=nested)
    assert found == [*TITLES, "broken record 4 (line 4)", *TITLES]


def test_bad_bytes_and_control_characters_are_survived():
    warnings = []
    data = RECORDS.encode() + b"<record>a\xffb\x1bc&#x1F;d&#10;</record>"
    assert texts(data, warn=warnings.append) == [*TITLES, "a\ufffdb c d\n"]
    assert warnings[0].startswith("record 4 (line 4): some bytes")


def test_a_file_cut_short_says_so():
    with pytest.raises(UnreadableFile, match="ends before </c>"):
        texts(f"<c>{RECORDS}")


def test_only_short_plain_entities_are_expanded(tmp_path):
    (tmp_path / "other.txt").write_text("other file")
    data = f"""<!DOCTYPE c [<!ENTITY a "urn:m"><!ENTITY b "&a;&a;"><!ENTITY f SYSTEM "{tmp_path}/other.txt">]>
    <c xmlns="&a;"><record>&a;&amp;</record><record>&b;</record><record>&f;</record></c>"""
    assert texts(data, {"{urn:m}record"}) == [
        "urn:m&",
        "broken record 2 (line 2)",
        "broken record 3 (line 2)",
    ]


def test_limits(monkeypatch):
    with pytest.raises(UnreadableFile, match="MAX_XML_DEPTH"):
        texts("<a>" * 1000)
    monkeypatch.setattr(limits, "MAX_RECORD_BYTES", 1000)
    assert texts(f"<record>{'x ' * 400_000}</record>{RECORDS}") == ["broken record 1 (line 1)", *TITLES]


def test_other_text_is_not_xml():
    assert xml.root_names(b'{"label": "<record>"}') == set()


PARTS = [
    "<record>",
    "</record>",
    "<record",
    "<!--",
    "-->",
    "<![CDATA[",
    "<?xml ",
    "<!ENTITY",
    "<c>",
    *"<>&\"'/ 猫",
]


@settings(derandomize=True, max_examples=120, deadline=None)
@given(st.lists(st.sampled_from(PARTS)), st.booleans())
def test_mangled_input_ends_in_records_or_a_named_error(parts, nested):
    try:
        assert texts(RECORDS + "".join(parts), nested=nested)[:3] == TITLES
    except UnreadableFile as error:
        assert "cut short" in str(error)
