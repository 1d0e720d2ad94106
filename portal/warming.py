"""Works out what takes a pass over the whole index soon after each load, so that no patron waits for it."""

import time
from contextlib import suppress
from threading import Event, Thread

from catalog.engines.interface import EngineError
from catalog.headings import INDEXES
from portal.browsing.lists import ends_of
from portal.browsing.suggestions import renowned
from portal.catalogue import Catalogue
from portal.navigation.class_tree import section_totals
from portal.navigation.incoming import every_link_kind
from portal.search.running import count_types
from portal.search.state import Search

SECONDS_BETWEEN_LOOKS = 1.0


def warm(catalogue: Catalogue) -> None:
    renowned(catalogue)
    every_link_kind(catalogue)
    section_totals(catalogue)
    count_types(catalogue, Search())
    for index in INDEXES:
        ends_of(catalogue, index)


def keep_warm(catalogue: Catalogue) -> Event:
    """Goes on until the process ends or the event is set."""
    stopped = Event()

    def watch() -> None:
        while not stopped.is_set():
            started = time.monotonic()
            with suppress(EngineError):  # the next request reports it
                warm(catalogue)
            # While loads follow one another, this takes at most a tenth of the time.
            stopped.wait(max(SECONDS_BETWEEN_LOOKS, 9 * (time.monotonic() - started)))

    Thread(target=watch, name="warming", daemon=True).start()
    return stopped
