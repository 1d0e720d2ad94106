"""The harvests that the settings name, and submitting each once a day."""

import logging
import re
import time
from datetime import datetime, timedelta
from typing import NoReturn

from catalog.jobs import Harvest, Job, JobsUnavailable
from catalog.settings import HarvestSource, Settings, SettingsError
from indexer.jobs import pulse
from indexer.jobs.ledger import Ledger
from indexer.jobs.waking import Waker

SECONDS_BETWEEN_LOOKS = 20

log = logging.getLogger("tadoru.jobs")


def source_name(source: HarvestSource) -> str:
    """What staff see and jobs record, so without a password."""
    url = re.sub(r"//[^/]*@", "//", source.url, count=1)
    return " ".join(filter(None, (url, source.set, source.prefix, source.first, source.until, source.source)))


def named_source(settings: Settings, name: str) -> HarvestSource:
    for source in settings.harvests:
        if source_name(source) == name:
            return source
    raise SettingsError(f"“{name}” is not among the `harvests` of the settings.")


def submit_due(settings: Settings, now: datetime) -> list[Job]:
    """A harvest missed while no scheduler ran is made up for once, however many days were missed."""
    ledger, jobs = Ledger(settings.data), []
    for source in settings.harvests:
        hour, minute = map(int, source.at.split(":"))
        due = now.replace(hour=hour, minute=minute, second=0, microsecond=0, fold=0)
        if due > now:
            due -= timedelta(days=1)
        name = source_name(source)
        if job := ledger.add_scheduled(Harvest(name), name, due.timestamp()):
            log.info("Job %d (harvest) submitted for %s", job.id, name)
            jobs.append(job)
    return jobs


def schedule(settings: Settings) -> NoReturn:
    wake = Waker(settings)
    wake()
    while True:
        pulse.beat(settings, "scheduler")
        try:
            if submit_due(settings, datetime.now()):
                wake()
        except JobsUnavailable as error:
            log.error("A harvest could not be submitted: %s", error)
        time.sleep(SECONDS_BETWEEN_LOOKS)
