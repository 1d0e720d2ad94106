"""Requests made from the description, valid and invalid, under all of Schemathesis's checks.

TADORU_TEST_EXAMPLES=100 makes a longer run, with Schemathesis's systematic boundary cases too.
"""

import os
from collections import defaultdict
from threading import Thread

import pytest
import schemathesis
from hypothesis import strategies as st
from schemathesis.engine import events, from_schema
from schemathesis.specs.openapi.checks import positive_data_acceptance
from werkzeug.serving import make_server

from portal.context import EXTENSION
from tests.portal.records import get

LONGER = int(os.environ.get("TADORU_TEST_EXAMPLES", 0))
# The rules that the description gives in words, because JSON Schema cannot state them.
ACROSS_VALUES = {"MAX_PAGE_DEPTH", "MAX_FILTERS", "MAX_QUERY_WORDS"}
OPAQUE = {"after", "before", "facet_after", "offset", "year", "year.any", "year.not"}
OF_A_BODY = {"source", "second", "label", "ids"}
# Schemathesis's own list, and 413: a body past its stated size is refused before it is read.
REFUSALS = [400, 401, 403, 404, 405, 406, 409, 413, 415, 422, 428, 429, "5xx"]

schemathesis.openapi.format("cursor", st.just(""))
schemathesis.openapi.format("year-range", st.sampled_from(["1999", "1900-2005", "2000-", "-1900", "0"]))


@schemathesis.check
def refuses_only_by_a_stated_rule(context, response, case):
    """`positive_data_acceptance`, knowing the rules that are given in words."""
    problem = response.json() if response.status_code == 400 else {}
    if problem.get("limit") not in ACROSS_VALUES and problem.get("parameter") not in OPAQUE | OF_A_BODY:
        positive_data_acceptance(context, response, case)


@pytest.fixture
def address(staff_app, monkeypatch):
    """A thread of this process: Schemathesis's check of authentication fails over its WSGI transport."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with make_server("127.0.0.1", 0, staff_app, threaded=True) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def description(app, address):
    token = {"Authorization": f"Bearer {app.extensions[EXTENSION].settings.staff_token}"}
    config = schemathesis.Config.from_dict(
        {
            "seed": 7,
            "generation": {"max-examples": LONGER or 5, "database": "none", "no-shrink": True},
            "phases": {"coverage": {"enabled": bool(LONGER)}, "stateful": {"enabled": False}},
            "checks": {
                "positive_data_acceptance": {"enabled": False},
                "negative_data_rejection": {"expected-statuses": REFUSALS},
            },
            "operations": [{"include-path-regex": "^/staff/", "headers": token}],
            "suppress-health-check": ["all"],
            "cache": {"enabled": False},
        }
    )
    found = schemathesis.openapi.from_url(f"{address}/api/v1/openapi.json", config=config)
    ids = [
        hit["id"]
        for kind in ("manifestation", "work", "expression", "item", "agent", "subject")
        for hit in get(app.test_client(), "/api/v1/search", type=kind, per_page=100)["hits"]
    ]

    @found.hook
    def flatmap_path_parameters(context, values):
        """Random IDs would all be 404."""
        path = context.operation.path
        held = ids if path.startswith("/entities/") else ["1"] if path.startswith("/staff/jobs/") else []
        return st.sampled_from([*({"id": each} for each in held), values])

    return found


def test_no_fault_is_found(staff_app, address, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # for whatever Schemathesis keeps between runs
    schema, faults, statuses = description(staff_app, address), [], defaultdict(list)
    for event in from_schema(schema).execute():
        if isinstance(event, events.NonFatalError | events.FatalError):
            faults.append(repr(event.value if isinstance(event, events.NonFatalError) else event.exception))
        if isinstance(event, events.ScenarioFinished):
            for name, checks in event.recorder.checks.items():
                sent = event.recorder.interactions[name]
                if sent.response.status_code == 414:
                    continue  # the test's own server refused it; tests/portal/test_server.py tries Tadoru's
                statuses[event.label].append(sent.response.status_code)
                faults += [
                    f"{sent.response.status_code} for {sent.request.uri[:200]}: {check.failure_info.failure}"
                    for check in checks
                    if check.failure_info
                ]
    assert not faults, "\n".join(faults)
    assert len(statuses) >= len(schema.raw_schema["paths"]) - 1  # it skips the description's own route
    assert [name for name, seen in statuses.items() if "/staff/" not in name and 200 not in seen] == []
