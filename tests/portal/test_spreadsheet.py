import pytest

from portal.spreadsheet import cell, csv_chunks


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@SUM(A1)", " =1", "\t1", "\r1", "＝1", "\u3000=1"])
def test_a_formula_is_made_text(text):
    assert cell(text) == "'" + text


def test_the_file_has_a_byte_order_mark_and_crlf():
    written = b"".join(csv_chunks(["a", "b", "c"], [['猫, "犬"', -1, None]]))
    assert written.decode() == '\ufeff"a","b","c"\r\n"猫, ""犬""","-1",""\r\n'


def test_a_long_file_comes_in_pieces_and_whole():
    chunks = list(csv_chunks(["n"], ([n] for n in range(20_000))))
    assert len(chunks) > 1
    assert b"".join(chunks).decode("utf-8-sig").split()[1:] == [f'"{n}"' for n in range(20_000)]
