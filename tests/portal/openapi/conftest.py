from collections.abc import Iterator
from contextlib import closing

import pytest
from flask import Flask
from msgspec.structs import replace

from catalog.engines import open_engine
from catalog.jobs import Rebuild
from indexer.jobs.stored import StoredJobs
from indexer.sample import SAMPLE
from portal.application import create_app
from portal.context import EXTENSION


@pytest.fixture(scope="module")
def staff_app(_session_client, tmp_path_factory) -> Iterator[Flask]:
    """The sample with every route switched on. Jobs are recorded in a folder of their own, and never run."""
    settings = _session_client("tantivy", [SAMPLE]).application.extensions[EXTENSION].settings
    own = replace(settings, data=str(tmp_path_factory.mktemp("jobs")), staff_token="a-token-for-these-tests")
    jobs = StoredJobs(own, wake=lambda: None)
    jobs.submit(Rebuild())
    with closing(open_engine(settings)) as engine:
        yield create_app(own, engine, jobs)
