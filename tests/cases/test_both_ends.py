"""Every resolved link is reachable from both ends."""

import random
from contextlib import closing
from functools import cache
from urllib.parse import quote

import pytest

from catalog.engines import open_engine
from indexer import loading
from indexer.sample import SAMPLE
from portal.application import create_app
from tests.indexer.catalogues import Catalogue
from tests.indexer.test_changes import random_record


def one_way_links(catalogue, most=None):
    """Links whose far end does not lead back to the entity, or to one that it shows the link for."""
    documents = catalogue.documents()
    with closing(open_engine(catalogue.settings)) as engine:
        client = create_app(catalogue.settings, engine).test_client()

        @cache
        def links(entity_id):
            found, url = [], f"/api/v1/entities/{quote(entity_id)}/links?per_page=100"
            while url:
                page = client.get(url).json
                found, url = found + page["links"], page["next"]
            return found

        def relatives(entity_id):
            """A manifestation stands for its work and expression, and they for it."""
            primary = (
                link for link in links(entity_id) if link["element"] in ("42.3", "42.4", "42.5", "42.6")
            )
            return {entity_id, *(link["target"]["id"] for link in primary)}

        entities = sorted(
            name for document in documents.values() for name in (document.id, *document.carries)
        )
        checked = random.Random(0).sample(entities, min(most or len(entities), len(entities)))
        resolved = [(name, link) for name in checked for link in links(name) if link["target"]["id"]]
        assert resolved
        return [
            (name, link["designator"], link["target"]["id"])
            for name, link in resolved
            if not {back["target"]["id"] for back in links(link["target"]["id"])}
            & ({name} if link["element"].startswith("42") else relatives(name) | {link.get("via")} - {None})
        ]


@pytest.mark.parametrize("seed", range(6))
def test_in_random_catalogues(embedded_settings, seed):
    chance, catalogue = random.Random(seed), Catalogue(embedded_settings)
    catalogue.load(*(random_record(chance) for _ in range(30)))
    assert one_way_links(catalogue) == []


def test_in_the_sample(settings):
    loading.load(settings, [SAMPLE])
    assert one_way_links(Catalogue(settings), most=25 if settings.elasticsearch_url else None) == []
