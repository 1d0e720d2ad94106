"""A portal with a staff token, whose jobs run when the test says so."""

from io import BytesIO

import lxml.html
import msgspec
from msgspec.structs import replace

from indexer.jobs.running import run_queue
from indexer.jobs.stored import StoredJobs
from portal.application import create_app

TOKEN = "k3=y+/placeholder=="
BEARER = {"Authorization": f"Bearer {TOKEN}"}
API = "/api/v1/staff"


def lines(*records) -> bytes:
    return msgspec.json.Encoder().encode_lines(records)


def files(*named: tuple[str, bytes]) -> dict:
    return {"file": [(BytesIO(content), name) for name, content in named]}


def html(response):
    return lxml.html.fromstring(response.text)


def csrf(client, page="/staff/upkeep") -> dict[str, str]:
    return {"csrf_token": html(client.get(page)).xpath("//input[@name='csrf_token']/@value")[0]}


def sign_in(client, token=TOKEN, page="/staff/sign-in", **options):
    return client.post(page, data=csrf(client, page) | {"token": token}, **options)


class Desk:
    def __init__(self, settings, engine):
        self.settings, self.engine = replace(settings, staff_token=TOKEN), engine
        self.jobs = StoredJobs(self.settings, wake=lambda: None)
        self.app = self.another_app()
        self.patron, self.program = self.app.test_client(), self.app.test_client()
        self.program.environ_base["HTTP_AUTHORIZATION"] = BEARER["Authorization"]

    def another_app(self, **changed):
        app = create_app(replace(self.settings, **changed), self.engine, self.jobs)
        app.testing = True
        return app

    def signed_in(self):
        client = self.app.test_client()
        assert sign_in(client).status_code == 303
        return client

    def run(self):
        run_queue(self.settings)

    def finish(self, accepted) -> dict:
        assert accepted.status_code == 202, accepted.text
        self.run()
        return self.program.get(accepted.location).json

    def load(self, *records) -> dict:
        return self.finish(self.program.post(f"{API}/loads", data=files(("a.jsonl", lines(*records)))))
