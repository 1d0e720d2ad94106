import io
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from catalog.model import Deletion
from indexer.readers import limits
from indexer.readers.marc.bibliographic import RULES
from indexer.readers.marc.fields import MAX_FIELDS
from indexer.readers.marc.iso2709 import ISO2709
from indexer.readers.reading import BrokenRecord

MARC8 = "00000nam  2200000 i 4500"


@pytest.fixture
def three(marc):
    return [marc.iso(f"001 {n}\n245 00 $a題名{n}.\n500 __ $a注記.") for n in (1, 2, 3)]


def ids(records):
    return [record.id for record in records]


@pytest.mark.parametrize(
    "between", [b"\n", b"\r\n", b"\r\n\r\n", b"\x00\x00", b"  ", b"\x1a", b"\xef\xbb\xbf"]
)
def test_padding_around_records_is_ignored(marc, three, between):
    records, problems = marc.read(between + between.join(three) + between)
    assert (ids(records), problems) == (["marc:1", "marc:2", "marc:3"], [])


@pytest.mark.parametrize("length", [b"00010", b"99999", b"00000", b"     "])
def test_a_wrong_length_loses_nothing(marc, three, length):
    records, (warning,) = marc.read(three[0] + length + three[1][5:] + three[2])
    assert ids(records) == ["marc:1", "marc:2", "marc:3"]
    assert (warning.record, warning.set_aside) == ("marc:2", False)


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda raw: raw[:-5], "cut short"),
        (lambda raw: raw[:55], "cut short"),
        (lambda raw: raw[:28] + b"??" + raw[30:], "directory is damaged"),
        (lambda raw: raw[:31] + b"90000" + raw[36:], "field 001"),
        (lambda raw: b"not a record\x1d", "leader"),
    ],
)
def test_the_second_of_three_records_is_broken(marc, three, damage, cause):
    records, (problem,) = marc.read(three[0] + damage(three[1]) + three[2])
    assert ids(records) == ["marc:1", "marc:3"]
    assert problem.file.endswith("records")
    assert problem.position == f"record 2 (byte {len(three[0])})"
    assert cause in problem.cause
    assert (problem.set_aside, problem.raw) == (True, damage(three[1]))


def test_a_broken_first_record_does_not_hide_the_format(marc, three):
    records, (problem,) = marc.read(three[0][40:] + three[1] + three[2])
    assert (ids(records), problem.position) == (["marc:2", "marc:3"], "record 1 (byte 0)")


def test_records_without_terminators_are_told_apart(marc, three):
    records, _ = marc.read(b"\n".join(raw[:-1] for raw in three))
    assert ids(records) == ["marc:1", "marc:2", "marc:3"]


def test_fields_stored_out_of_order_follow_the_directory(marc, three):
    raw = three[0]
    (record,), problems = marc.read(raw[:36] + raw[48:60] + raw[36:48] + raw[60:])
    assert (record.label, record.notes[0].value, problems) == ("題名1", "注記", [])


def test_a_record_longer_than_its_leader_can_say_is_read(marc):
    (record,), _ = marc.read(marc.iso("001 1\n245 00 $aT\n" + f"852 __ $aL$z{'x' * 900}\n" * 150))
    assert len(record.items) == 150


def test_a_record_past_the_size_limit_is_refused_and_the_next_one_loads(marc, three):
    records, (problem,) = marc.read(three[0][:-1] + b"x" * 2 * limits.MAX_RECORD_BYTES + b"\x1d" + three[1])
    assert (ids(records), problem.cause) == (["marc:2"], limits.too_large())


def test_a_record_past_the_field_limit_is_refused(marc):
    records, (problem,) = marc.read(marc.iso("245 00 $aT\n" + "500 __ $aNote\n" * MAX_FIELDS))
    assert records == []
    assert f"limit of {MAX_FIELDS} fields" in problem.cause


@pytest.mark.parametrize(
    ("encoding", "name"), [("utf-8", "UTF-8"), ("cp932", "Shift_JIS"), ("euc_jp", "EUC-JP")]
)
def test_the_leader_says_marc8_but_the_bytes_do_not(marc, encoding, name):
    (record,), (warning,) = marc.read(marc.iso("245 00 $a吾輩は猫である", MARC8, encoding))
    assert record.label == "吾輩は猫である"
    assert name in warning.cause
    assert not warning.set_aside


@pytest.mark.parametrize(
    ("encoding", "name", "title"),
    [
        ("gbk", "GBK", "中国の歴史と日本の文学についての研究"),
        ("cp949", "Windows-949", "하늘과 바람과 별과 시 그리고 한국의 문학"),
        ("cp1251", "Windows-1251", "Война и мир, роман Льва Толстого"),
    ],
)
def test_a_record_in_a_foreign_encoding_is_read_in_it(marc, encoding, name, title):
    (record,), (warning,) = marc.read(marc.iso(f"245 00 $a{title}", MARC8, encoding))
    assert record.label == title
    assert name in warning.cause


def test_a_record_with_too_little_text_to_tell_its_encoding_is_set_aside(marc):
    records, (problem,) = marc.read(marc.iso("245 00 $a红楼梦", MARC8, "gbk"))
    assert (records, problem.set_aside) == ([], True)
    assert "convert it to UTF-8" in problem.cause


def test_an_empty_subfield_does_not_swallow_the_next(marc):
    record = marc.one("245 00 $a題名 /$b$c著者\n260 __ $a $b出版社")
    assert (record.subtitle, record.responsibility) == (None, "著者")
    assert (record.publications[0].place, record.publications[0].name) == ("", "出版社")


def test_a_note_of_the_three_types_is_not_lost(marc):
    record = marc.one("500 __ $a表現種別: 地図 (ncrcontent), 機器種別: 機器不用, キャリア種別: シート")
    assert (record.content_types, record.carrier_types) == (["地図"], ["シート"])


@pytest.mark.parametrize(
    ("written", "label"),
    [
        ("T\xe5oky\xe5o", "Tōkyō"),
        ('\x1b$1i%"i%$i%L\x1b(B', "アイヌ"),
        ('\x1b$1i%" i%$i%L\x1b(B', "ア イヌ"),
        ("&#x9DD7;{u5916}", "鷗外"),
        ("\x1bgmal\x1bs", "και"),
    ],
)
def test_marc8(marc, written, label):
    (record,), problems = marc.read(
        marc.iso(f"245 00 $a{written.replace('$', '¤')}", MARC8, "latin-1").replace(b"\xa4", b"$")
    )
    assert (record.label, problems) == (label, [])


def test_a_marc8_character_with_no_mapping_gives_a_warning(marc):
    (record,), (warning,) = marc.read(marc.iso("245 00 $aA\xffB", MARC8, "latin-1"))
    assert record.label == "A B"
    assert "no Unicode equivalent" in warning.cause


def test_a_stray_byte_in_utf8_spoils_one_character_only(marc):
    (record,), (warning,) = marc.read(marc.iso("245 00 $a吾輩は猫?である").replace(b"?", b"\xff"))
    assert record.label == "吾輩は猫\ufffdである"
    assert "not UTF-8" in warning.cause


def test_letters_are_composed_but_old_kanji_are_kept(marc):
    assert marc.one("245 00 $aTo\u0304kyo\u0304 \ufa19").label == "Tōkyō \ufa19"


def test_reading_marc_imports_no_library_of_another_format(marc, three):
    marc.read(three[0])
    script = "import sys, app, indexer.readers.files as f; [*f.read(sys.argv[1:])]; print(*sys.modules)"
    command = [sys.executable, "-c", script, marc.folder / "records"]
    imported = set(subprocess.check_output(command, text=True).split())
    assert "indexer.readers.marc.bibliographic" in imported
    assert not imported & {"lxml", "pyoxigraph", "openpyxl", "babel", "httpx", "flask", "celery"}


def test_a_deletion(marc):
    raw = marc.iso("001 029455884\n003 JTNDL\n005 20240101120000.0", "00000dam a2200000 i 4500")
    assert marc.read(raw) == ([Deletion("ndl:029455884", "deletion", "20240101120000")], [])


@pytest.mark.parametrize(
    ("leader", "lines", "cause"),
    [
        ("00000nz  a2200000n  4500", "001 1\n400 1_ $aName", "no heading"),
        ("00000dz  a2200000n  4500", "100 1_ $aName", "no 001"),
        ("00000nx  a2200000   4500", "001 1\n852 __ $bStacks", "no 004"),
        ("00000nw  a2200000   4500", "001 1\n153 __ $a913", "classification"),
        ("00000nx  a2200000   450 ", "001 1\n200 _1 $aName", "UNIMARC of type 'x'"),
        ("00000nam  2200000   450 ", "001 1\n251 __ $a題名", "needs a profile"),
        ("00000n    2200000   450 ", "001 1\n251 __ $a題名", "needs a profile"),
        ("00000dam a2200000   4500", "005 20240101\n245 00 $aT", "no 001"),
        ("00000nam a2200000   4500", "001 1\n500 __ $aNote", "no title"),
    ],
)
def test_what_cannot_be_mapped_is_set_aside_by_name(marc, leader, lines, cause):
    records, (problem,) = marc.read(marc.iso(lines, leader))
    assert (records, problem.set_aside) == ([], True)
    assert cause in problem.cause


def _ends_in_records_or_a_named_error(raw):
    for piece in ISO2709.cut(io.BytesIO(raw), "file", str):
        try:
            assert all(record.id for record in ISO2709.map(piece.raw, str))
        except BrokenRecord as error:
            assert str(error)


seeded = settings(
    derandomize=True,
    max_examples=200,
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
junk = st.one_of(
    st.binary(max_size=4), st.sampled_from([b"\x1d", b"\x1e", b"\x1f", b"\x1b", b"\x1b$1", b"\x1b("])
)


@seeded
@given(st.lists(st.tuples(st.integers(0, 200), st.integers(0, 4), junk), max_size=4), st.booleans())
def test_mangled_bytes_never_cost_the_next_record(marc, edits, marc8):
    lines = "001 1\n245 00 $6880-01$aT\xe5o :$bx /$cA\n700 1_ $aA\n880 00 $6245-01$aB"
    raw = marc.iso(lines, MARC8, "latin-1") if marc8 else marc.iso(lines)
    for at, length, insertion in edits:
        raw = raw[:at] + insertion + raw[at + length :]
    following = marc.iso("001 2\n245 00 $aNext")
    _ends_in_records_or_a_named_error(raw + following)
    assert list(ISO2709.cut(io.BytesIO(raw + following), "file", str))[-1].raw == following


values = st.sampled_from(
    [*" .=:;/([]$0", "880-01", "245-01", "700-01", "490-00", "山", "ヤマ", "a = b", "--", "(DLC)"]
)
subfields = st.lists(st.tuples(st.sampled_from("aaabcdeghinpqrtuvwxz0246"), values), max_size=5)


@seeded
@given(st.data())
def test_any_fields_end_in_a_record_or_a_named_error(marc, data):
    tags = st.sampled_from([*RULES, "008", "500", "880", "880", "880", "245", "490"])
    fields = data.draw(
        st.lists(st.tuples(tags, st.text("_0127", min_size=2, max_size=2), subfields), max_size=12)
    )
    lines = [
        f"{tag} {ind} " + "".join(f"${code}{value}" for code, value in subs) for tag, ind, subs in fields
    ]
    _ends_in_records_or_a_named_error(marc.iso("\n".join([*lines, "245 00 $aT"])))


def test_an_unknown_encoding_is_refused_rather_than_garbled(marc):
    records, (problem,) = marc.read(marc.iso("245 00 $a傲慢与偏见", encoding="gbk"))
    assert (records, problem.set_aside) == ([], True)
    assert "convert it to UTF-8" in problem.cause


def test_no_break_spaces_are_spaces(marc):
    assert marc.one("245 00 $aA\u00a0title\u00a0/$cB").label == "A title"


@pytest.mark.parametrize(
    "written", ["\x00", "\x08", "\x7f", "\x98", "\ufeff", "\uffff", "&#x0098;", "{u007F}"]
)
def test_control_characters_never_reach_a_record(marc, written):
    record = marc.one(f"245 00 $a題{written}名")
    assert record.label == "題名"
    assert record.source.text.endswith("$a題名")


def test_a_name_spelt_in_kana_takes_its_role_by_reading_not_position(marc):
    record = marc.ndl("""
        245 00 $a童話 /$cみやざわけんじ 文 ; たけひさゆめじ 絵.
        700 1_ $6880-01$a竹久, 夢二,$d1884-1934
        700 1_ $6880-02$a宮沢, 賢治,$d1896-1933
        880 1_ $6700-01/$1$aタケヒサ, ユメジ,$d1884-1934
        880 1_ $6700-02/$1$aミヤザワ, ケンジ,$d1896-1933
    """)
    assert [link.designators for link in record.links] == [["挿絵者"], ["著者"]]
