"""How often a page asks the engine. On Elasticsearch each time is a round trip."""

import pytest

from portal.context import EXTENSION
from portal.warming import warm
from tests.portal.records import book, by


@pytest.fixture(scope="module")
def client(module_client_for):
    return module_client_for([book("mon", "門", by("夏目, 漱石")), book("gan", "雁", by("森, 鷗外"))])


@pytest.mark.parametrize(
    ("path", "most"),
    [("/entities/t:mon", 2), ("/classes", 2), ("/", 2), ("/search?q=門", 2)],
)
def test_a_page_asks_only_what_may_have_an_answer(client, monkeypatch, path, most):
    catalogue, asked = client.application.extensions[EXTENSION].catalogue, []
    warm(catalogue)
    engine = catalogue._engine
    search_many = engine.search_many
    monkeypatch.setattr(
        engine, "search_many", lambda requests: asked.append(requests) or search_many(requests)
    )
    assert client.get(path).status_code == 200
    assert 0 < len(asked) <= most
