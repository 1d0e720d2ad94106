"""What the API adds to a search that found nothing."""

from collections.abc import Callable

from portal.catalogue import Catalogue
from portal.search.recovery import Offer, ways_forward
from portal.search.results import Results
from portal.search.state import Search


def recovery_json(
    catalogue: Catalogue, results: Results, url_of: Callable[[Search], str | None]
) -> dict[str, object]:
    if results.total:
        return {}

    def offered(offer: Offer, **details: object) -> dict[str, object]:
        return {"q": offer.search.q, "total": offer.total, "url": url_of(offer.search), **details}

    ways = ways_forward(catalogue, results)
    return {
        "did_you_mean": [offered(offer) for offer in ways.corrections],
        "broader": [
            *(offered(offer, without=word) for word, offer in ways.without_words),
            *(offered(offer, without_filter={each.name: each.value}) for each, offer in ways.without_filters),
            *([offered(ways.loosened)] if ways.loosened else []),
        ],
    }
