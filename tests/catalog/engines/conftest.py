from contextlib import closing

import pytest

from catalog.engines import open_engine


@pytest.fixture
def engine(settings):
    with closing(open_engine(settings)) as opened:
        yield opened
