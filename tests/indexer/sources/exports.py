"""Libraries' exports, written in a line or two, and what the catalogue then shows of their copies."""

from itertools import count
from pathlib import Path

from catalog.query import term
from tests.indexer.test_commands import run

HEADER = "書誌ID,書名,著者,出版社,出版年,ISBN,所蔵館,登録番号,状態"
KOKORO, SANSHIRO, GAN = "9784101010137", "9784101010045", "9784101020013"  # ISBNs
_files = count()


def write(catalogue, text, ending="csv"):
    path = Path(catalogue.settings.data).parent / f"export-{next(_files)}.{ending}"
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return path


def table(catalogue, *rows, header=HEADER):
    return write(catalogue, "".join(f"{line}\n" for line in (header, *rows)))


def marc(*records):
    """Each record is its fields, such as `001 7` or `245 $aこころ`, in MARCMaker's form."""
    lines = []
    for fields in records:
        lines.append("=LDR  00000nam a2200000 i 4500")
        for tag, _, content in (field.partition(" ") for field in fields):
            lines.append(f"={tag}  {content}" if tag < "010" else f"={tag}  \\\\{content}")
        lines.append("")
    return "\n".join(lines)


def load(catalogue, source, *rows, flags=(), header=HEADER):
    named = ["--source", source] if source else []
    return run(catalogue, "load", *named, *flags, table(catalogue, *rows, header=header))


def shelf(size, first=1):
    """The rows of so many books, with a copy each."""
    return [f"{n},第{n}の本,著者{n},見本社,2020,,本館,C{n:03},在架" for n in range(first, first + size)]


def books(catalogue):
    """Each manifestation's title, with the barcodes of its copies."""
    found = catalogue.find(term("type", "manifestation"))
    return sorted((each.label, sorted(item.holding.barcode for item in each.items)) for each in found)


def statuses(catalogue):
    found = catalogue.find(term("type", "manifestation"))
    return {item.holding.barcode: item.holding.availability for each in found for item in each.items}
