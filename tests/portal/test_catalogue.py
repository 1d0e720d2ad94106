"""What the catalogue keeps between requests."""

from threading import Event

from catalog.model import Entity
from portal import warming
from portal.context import EXTENSION


def catalogue_of(client):
    return client.application.extensions[EXTENSION].catalogue


def test_kept_names_follow_a_load(client_for):
    catalogue = catalogue_of(client_for([Entity(id="t:1", type="person", label="夏目, 金之助")]))
    assert catalogue.namings(["t:1", "t:2"])["t:1"].label == "夏目, 金之助"
    client_for(
        [
            Entity(id="t:1", type="person", label="夏目, 漱石"),
            Entity(id="t:2", type="person", label="森, 鷗外"),
        ]
    )
    labels = {name: naming.label for name, naming in catalogue.namings(["t:1", "t:2", "t:3"]).items()}
    assert labels == {"t:1": "夏目, 漱石", "t:2": "森, 鷗外"}


def test_warming_goes_on_after_the_engine_has_failed(sample_client, monkeypatch):
    done, looks, renowned = Event(), [], warming.renowned

    def failing_once(catalogue):
        looks.append(renowned(catalogue))
        if len(looks) == 1:
            raise warming.EngineError("down")
        done.set()

    monkeypatch.setattr(warming, "renowned", failing_once)
    monkeypatch.setattr(warming, "SECONDS_BETWEEN_LOOKS", 0.01)
    stopped = warming.keep_warm(catalogue_of(sample_client))
    try:
        assert done.wait(60)
    finally:
        stopped.set()
    assert any(each.suggestion.label.startswith("夏目") for each in looks[1])
