"""Writes MARC records from lines such as `245 00 $a題名 /$c著者`, and reads them back."""

import re
from xml.sax.saxutils import escape

import pytest

from catalog.local_fields import local_fields
from catalog.settings import config_file, profile_files
from indexer.readers import files
from indexer.readers.marc.profiles.loading import marc_profiles
from indexer.readers.reading import Problem

BOOK = "00000nam a2200000 i 4500"


class Marc:
    def __init__(self, folder):
        self.folder = folder

    @staticmethod
    def contents(text):
        for line in text.strip().splitlines():
            tag, content = line.strip()[:3], line.lstrip()[4:]
            if tag >= "010":
                content = content[:2].replace("_", " ") + re.sub(r"(?<![\dx]/)\$", "\x1f", content[3:])
            yield tag, content

    def iso(self, text, leader=BOOK, encoding="utf-8"):
        directory = data = b""
        for tag, content in self.contents(text):
            field = content.encode(encoding) + b"\x1e"
            directory += b"%b%04d%05d" % (tag.encode(), len(field), len(data) % 100_000)
            data += field
        base = 25 + len(directory)
        head = f"{(base + len(data) + 1) % 100_000:05}{leader[5:12]}{base % 100_000:05}{leader[17:]}"
        return head.encode() + directory + b"\x1e" + data + b"\x1d"

    def xml(self, text, attributes=""):
        parts = [f"<record{attributes}><leader>{BOOK}</leader>"]
        for tag, content in self.contents(text):
            if tag < "010":
                parts.append(f'<controlfield tag="{tag}">{content}</controlfield>')
                continue
            parts.append(f'<datafield tag="{tag}" ind1="{content[0]}" ind2="{content[1]}">')
            parts += [
                f'<subfield code="{s[0]}">{escape(s[1:])}</subfield>' for s in content.split("\x1f")[1:]
            ]
            parts.append("</datafield>")
        return "".join(parts) + "</record>"

    def read(self, content):
        path = self.folder / "records"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return self.read_path(path)

    @staticmethod
    def read_path(path):
        found = list(files.read([path]))
        return [r for r in found if not isinstance(r, Problem)], [r for r in found if isinstance(r, Problem)]

    def one(self, text, leader=BOOK):
        """The entity of a record, given a title if the lines have none."""
        (record,), problems = self.read(
            self.iso(text if "245 " in text else f"{text.rstrip()}\n245 00 $aT", leader)
        )
        assert problems == []
        return record

    def ndl(self, text, leader=BOOK):
        return self.one(f"001 000000001\n003 JTNDL\n{text.strip()}", leader)


@pytest.fixture
def marc(tmp_path):
    return Marc(tmp_path)


@pytest.fixture
def configure(tmp_path, monkeypatch):
    """Writes a file into the library's own configuration folder."""

    def forget():
        for cached in (config_file, profile_files, marc_profiles, local_fields):
            cached.cache_clear()

    def write(name, text):
        (tmp_path / "config/profiles").mkdir(parents=True, exist_ok=True)
        (tmp_path / "config" / name).write_text(text, "utf-8")
        monkeypatch.setenv("TADORU_CONFIG_FOLDER", str(tmp_path / "config"))
        forget()

    yield write
    forget()
