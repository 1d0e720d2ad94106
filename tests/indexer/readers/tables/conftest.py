import msgspec
import pytest

from catalog import settings
from catalog.local_fields import local_fields
from indexer.readers.files import read
from indexer.readers.reading import Problem
from indexer.readers.tables import columns
from indexer.readers.tables.layouts import layout_of
from indexer.readers.tables.profiles import table_profiles


@pytest.fixture(scope="session")
def read_table(tmp_path_factory):
    """Reads text, bytes or a path, and gives the records and the problems."""
    scratch = tmp_path_factory.mktemp("tables") / "table"

    def read_table(content):
        path = content
        if isinstance(content, str | bytes):
            path = scratch
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        found = list(read([path]))
        problems = [each for each in found if isinstance(each, Problem)]
        return [each for each in found if not isinstance(each, Problem)], problems

    return read_table


@pytest.fixture
def own_config(tmp_path, monkeypatch):
    """Writes a file into the library's own folder of word lists."""
    caches = (
        settings.config_file, settings.profile_files, local_fields, table_profiles, layout_of,
        columns.known_columns, columns.column, columns.class_marks,
    )  # fmt: skip
    own = msgspec.structs.replace(settings.load_settings(), config_folder=str(tmp_path))
    monkeypatch.setattr(settings, "load_settings", lambda: own)

    def forget():
        for cached in caches:
            cached.cache_clear()

    def write(name, text):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text, "utf-8")
        forget()

    yield write
    forget()
