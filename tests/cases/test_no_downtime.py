"""A portal and a worker, on Elasticsearch and Redis, take an upload and a rebuild while a client searches.

The test takes the first rows of the Aozora catalogue; TADORU_TEST_WHOLE_FILE=1 makes it take all.
"""

import io
import os
import sys
import time
import zipfile
from itertools import islice

import httpx
import pytest
from msgspec.structs import replace

from catalog.settings import ROOT
from tests.indexer.jobs.submitting import books, command, environment
from tests.services.programs import free_port, serving

TOKEN = "a-token-for-this-test-only"
ROWS = 300


@pytest.fixture
def aozora(shared_data):
    """The file to upload, and how many texts it has."""
    path = shared_data / "tables/list_person_all_extended_utf8.zip"
    with zipfile.ZipFile(path) as archive, archive.open(archive.namelist()[0]) as table:
        if os.environ.get("TADORU_TEST_WHOLE_FILE"):
            return (path.name, io.BytesIO(path.read_bytes())), 17696
        head, *rows = islice(table, ROWS + 1)
    return ("aozora.csv", io.BytesIO(b"".join([head, *rows]))), len({row.split(b",")[0] for row in rows})


@pytest.fixture
def client(elasticsearch_settings, redis_server, tmp_path):
    settings, port = replace(elasticsearch_settings, redis_url=redis_server.url), free_port()
    portal = [sys.executable, "-m", "app", "serve", "--port", str(port)]
    variables = environment(settings) | {"TADORU_STAFF_TOKEN": TOKEN}
    url = f"http://127.0.0.1:{port}"
    with (
        command(settings, "worker"),
        serving(portal, f"{url}/robots.txt", tmp_path / "portal.log", cwd=ROOT, env=variables),
        httpx.Client(base_url=f"{url}/api/v1", trust_env=False, timeout=60) as client,
    ):
        yield client


def search(client, query):
    answer = client.get("/search", params={"q": query}).raise_for_status().json()
    return answer["total"], [hit["id"] for hit in answer["hits"]]


def searching_during(client, route, queries, **body):
    """The finished job, and every answer to each query from before it was submitted until after it ended."""
    staff = {"Authorization": f"Bearer {TOKEN}"}
    answers = {query: [search(client, query)] for query in queries}
    job, started = (
        client.post(f"/staff/{route}", headers=staff, **body).raise_for_status().json(),
        time.time(),
    )
    while job["state"] in ("queued", "running"):
        assert time.time() - started < 600, job
        job = client.get(job["url"], headers=staff).raise_for_status().json()
        for query in queries:
            answers[query].append(search(client, query))
        time.sleep(0.02)
    assert (job["state"], job["attempts"]) == ("done", 1), job
    print(f"{route}: {time.time() - started:.1f} s, {sum(map(len, answers.values()))} searches")
    return job, answers


def test_an_upload_and_a_rebuild_fail_no_search(client, aozora):
    file, texts = aozora
    assert search(client, "") == (0, [])
    searching_during(client, "loads", [], files={"file": books(1, 15, title="試験専用")})

    job, answers = searching_during(client, "loads", ["試験専用", "", "の"], files={"file": file})
    assert (job["outcome"]["types"], job["outcome"]["set_aside"]) == ({"manifestation": texts}, 0)
    assert {(total, len(ids)) for total, ids in answers["試験専用"]} == {(15, 15)}
    totals = [total for total, _ in answers[""]]
    assert (totals[0], totals[-1], totals) == (15, 15 + texts, sorted(totals))
    assert all(bool(ids) == bool(total) for total, ids in answers["の"])

    _, answers = searching_during(client, "rebuilds", ["試験専用", "", "の"])
    for before, *others in answers.values():
        assert before[1]
        assert others == [before] * len(others)
