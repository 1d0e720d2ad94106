import pytest

from indexer.readers.files import read
from indexer.readers.reading import Problem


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
