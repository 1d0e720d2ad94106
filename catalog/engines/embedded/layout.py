"""How the schema's fields are kept in Tantivy, and the columns that only this engine needs."""

import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path

import msgspec
import tantivy

from catalog.engines.long_values import shorten_row
from catalog.schema import Kind

# Tantivy compares strings only through its query syntax, so the sort key is kept in hexadecimal:
# that has the same order, and nothing in it can be taken for syntax.
FILING_COLUMN = "filing_hex"
_COLUMN_TOKENIZER = "column"

# Tantivy cannot sort by score and then by a field, but it can multiply the score by log2(2 + a field).
# Each of these columns holds 13 bits of `rank` (all that a 32-bit score has room for beside the points)
# as a factor so close to 1 that it only breaks ties. The numbers say where in `rank` the bits begin.
WEIGHT_COLUMNS = (("rank_high", 39), ("rank_low", 26))
_WEIGHT_STEPS = 1 << 13


# Found, not decoded, since a row is several kilobytes. Within a JSON string a quotation mark is escaped.
_RANK = re.compile(rb'"rank":([0-9]+)')
_FILING = re.compile(rb'"filing":("[^"\\]*+(?:\\.[^"\\]*+)*+")')


def create_index(folder: Path, fields: Mapping[str, Kind]) -> tantivy.Index:
    builder = tantivy.SchemaBuilder()
    for name, kind in fields.items():
        if kind is Kind.TEXT:
            builder.add_text_field(name, tokenizer_name="whitespace")
        elif kind is Kind.NUMBER:
            builder.add_integer_field(name, fast=True)
        elif kind is not Kind.SORT_KEY:
            builder.add_text_field(name, fast=kind is Kind.FACET, tokenizer_name="raw", index_option="basic")
    builder.add_text_field(FILING_COLUMN, fast=True, tokenizer_name=_COLUMN_TOKENIZER, index_option="basic")
    for name, _ in WEIGHT_COLUMNS:
        builder.add_float_field(name, fast=True)
    builder.add_bytes_field("body", stored=True, indexed=False)
    folder.mkdir(parents=True)
    return _prepared(tantivy.Index(builder.build(), str(folder), reuse=False))


def open_index(folder: Path) -> tantivy.Index:
    return _prepared(tantivy.Index.open(str(folder)))


def _prepared(index: tantivy.Index) -> tantivy.Index:
    index.config_reader("manual")
    whole = tantivy.TextAnalyzerBuilder(tantivy.Tokenizer.raw()).build()
    index.register_tokenizer(_COLUMN_TOKENIZER, whole)
    index.register_fast_field_tokenizer(_COLUMN_TOKENIZER, whole)
    return index


def leave_out_column_terms(index: tantivy.Index) -> None:
    """For an index that is opened only to be written.

    Sorts and ranges read the filing column itself, but Tantivy would also make a term of each long, unique
    key, which is a fifth of its work. A tokenizer that keeps nothing is the only way to decline them.
    """
    nothing = tantivy.TextAnalyzerBuilder(tantivy.Tokenizer.raw()).filter(tantivy.Filter.remove_long(0))
    index.register_tokenizer(_COLUMN_TOKENIZER, nothing.build())


def with_columns(json: bytes, fields: Mapping[str, Kind]) -> str:
    """A row's JSON with this engine's own columns put in front."""
    json = shorten_row(json, fields)
    rank = int(found[1]) if (found := _RANK.search(json)) else 0
    filing = msgspec.json.decode(found[1]) if (found := _FILING.search(json)) else ""
    weights = _weights()
    (high, high_shift), (low, low_shift) = WEIGHT_COLUMNS
    columns = (
        f'{{"{high}":{weights[rank >> high_shift]},"{low}":{weights[(rank >> low_shift) % _WEIGHT_STEPS]},'
        f'"{FILING_COLUMN}":"{to_column(filing)}",'
    )
    return (columns.encode() + json[1:]).decode()


def to_column(filing: str) -> str:
    return "x" + filing.encode().hex()  # the letter keeps an empty key from being an empty word


def from_column(value: str) -> str:
    return bytes.fromhex(value[1:]).decode()


@cache
def _weights() -> list[str]:
    """The values whose log2(2 + value) rise evenly from 1 to just under 1 + 1/256."""
    return [f"{2 ** (1 + step / _WEIGHT_STEPS / 256) - 2:.12f}" for step in range(_WEIGHT_STEPS)]
