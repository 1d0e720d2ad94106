import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

HEADER = "書名,著者,出版年,登録番号\n"
FIRST = "こころ,夏目漱石 著,1914,0123\n"
SECOND = "阿部一族,森鴎外 著,1913,0124\n"
CLEAN = HEADER + FIRST + SECOND

SAVED = {
    **{code: CLEAN.encode(code) for code in ("cp932", "euc_jp", "iso2022_jp", "utf-16", "utf-8-sig")},
    "crlf": CLEAN.replace("\n", "\r\n"),
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons": CLEAN.replace(",", ";"),
    "declared": "sep=^\n" + CLEAN.replace(",", "^"),
    "title rows": "蔵書目録,,,\nタイトル,2026年度\n\n" + CLEAN,
    "blank rows": HEADER + ",,,\n" + FIRST + "\n" + SECOND,
    "header again": HEADER + FIRST + HEADER + SECOND,
    "two tiers": "書名,著者,その他,\n,,出版年,登録番号\n" + FIRST + SECOND,
    "total": CLEAN + "合計,,,2冊\n",
    "control characters": CLEAN.replace("著,", "著\0,").replace(" ", "\xa0") + "\x1a",
    "padding": CLEAN.replace(",", " , ").replace("\n", ",,\n"),
    "text formula": CLEAN.replace("0123", '="0123"').replace("0124", '"=""0124"""'),
    "digits": CLEAN.replace("1914", "１９１４").replace("1913", "1913.0"),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_file_as_saved_reads_like_a_clean_one(read_table, form):
    records, problems = read_table(SAVED[form])
    clean, _ = read_table(CLEAN)
    for record in records + clean:
        record.source = None
    assert (records, problems) == (clean, [])
    assert [record.year for record in records] == [1914, 1913]


def test_quoted_line_ends_and_stray_quotes(read_table):
    records, problems = read_table('書名,内容紹介\n"a, ""b""","一\n\n二"\n"Hello" again,12" disc\n')
    assert [(r.label, r.summary) for r in records] == [('a, "b"', "一\n\n二"), ('"Hello" again', '12" disc')]
    assert not problems


@pytest.mark.parametrize("last", ["雁,,,", '"雁",,,', '雁,,,12"'])
def test_an_unclosed_quote_spoils_no_other_row(read_table, last):
    records, [problem] = read_table(HEADER + '"' + FIRST + SECOND + last)
    assert [record.label for record in records] == ["こころ", "阿部一族", "雁"]
    assert problem.cause.startswith("line 2: a quotation mark is never closed")


def test_ragged_rows(read_table):
    records, [problem] = read_table(HEADER + "こころ\n雁,,,,余り\n")
    assert [record.label for record in records] == ["こころ", "雁"]
    assert problem.cause.startswith("line 3: more cells")


def test_a_table_without_titles_lists_its_columns(read_table):
    records, [problem] = read_table("品目,価格\n鉛筆,100\n")
    assert not records and problem.set_aside
    assert "no column is a title" in problem.cause and "品目, 価格" in problem.cause


def test_too_many_columns(read_table):
    _, [problem] = read_table("書名,著者\n" + "x," * 2000)
    assert "MAX_COLUMNS" in problem.cause


NAMES = "ID,書名,著者,著者ヨミ,役割,出版年,ISBN,NDC,シリーズ,継続前,注記,内容,登録番号,種別,言語,ページ数"
SCRAPS = st.sampled_from([*'",,,,\n\t;|=\0 .-[(²①', "1", "99999", "9E+99", "著", "こころ", " : ", "合計"])


@settings(derandomize=True, max_examples=150, deadline=None)
@given(
    st.lists(SCRAPS, max_size=60), st.lists(st.tuples(st.integers(0, 400), st.binary(max_size=3)), max_size=3)
)
def test_mangled_input_ends_in_records_or_named_errors(read_table, scraps, damage):
    text = "".join(scraps)
    data = bytearray(f"{NAMES}\n{text}\n1,本,{','.join([text[:6]] * 14)}\n".encode())
    for place, replacement in damage:
        data[place : place + 1] = replacement
    records, problems = read_table(bytes(data))
    assert records or problems
    assert not [problem for problem in problems if "unexpected" in problem.cause]
