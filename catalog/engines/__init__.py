"""The two search engines, behind `interface.Engine`."""

from pathlib import Path

from catalog.engines.interface import Engine
from catalog.facets import index_fields
from catalog.settings import Settings


def open_engine(settings: Settings) -> Engine:
    """Elasticsearch if it has a URL, otherwise the embedded engine. Nothing is read or created yet."""
    # Imported late: the Elasticsearch client alone takes longer to import than a small load takes.
    if settings.elasticsearch_url:
        from catalog.engines.elastic.engine import ElasticsearchEngine

        return ElasticsearchEngine(settings, index_fields())
    from catalog.engines.embedded.engine import EmbeddedEngine

    return EmbeddedEngine(Path(settings.data).absolute() / "index" / settings.index, index_fields())
