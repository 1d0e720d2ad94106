"""Works out what takes a pass over the whole index soon after each load, so that no patron waits for it."""

import time
from contextlib import suppress
from threading import Event, Thread

from catalog.engines.interface import EngineError
from portal.browsing.suggestions import renowned
from portal.catalogue import Catalogue
from portal.navigation.graph import every_link_kind

SECONDS_BETWEEN_LOOKS = 1.0


def keep_warm(catalogue: Catalogue) -> Event:
    """Goes on until the process ends or the event is set."""
    stopped = Event()

    def watch() -> None:
        while not stopped.is_set():
            started = time.monotonic()
            with suppress(EngineError):  # the next request reports it
                renowned(catalogue)
                every_link_kind(catalogue)
            # While loads follow one another, this takes at most a tenth of the time.
            stopped.wait(max(SECONDS_BETWEEN_LOOKS, 9 * (time.monotonic() - started)))

    Thread(target=watch, name="warming", daemon=True).start()
    return stopped
