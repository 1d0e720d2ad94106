import pytest

from tests.indexer.catalogues import Catalogue


@pytest.fixture
def catalogue(embedded_settings):
    """For what the linker decides, which no engine has a part in."""
    return Catalogue(embedded_settings)


@pytest.fixture
def either_catalogue(settings):
    return Catalogue(settings)
