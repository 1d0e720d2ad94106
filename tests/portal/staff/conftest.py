from contextlib import closing

import pytest

from catalog.engines import open_engine
from tests.portal.staff.desk import Desk


@pytest.fixture
def desk(embedded_settings):
    with closing(open_engine(embedded_settings)) as engine:
        yield Desk(embedded_settings, engine)
