"""The Compose file, without Docker: its commands, settings and health checks run here as plain processes."""

import json
import os
import re
import secrets
import shutil
import signal
import subprocess
import sys
import time
import tomllib
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import httpx
import yaml

from catalog.settings import ROOT, Settings
from tests.services.elasticsearch_server import VERSION
from tests.services.programs import free_port, missing

COMPOSE = ROOT / "docker-compose.yml"
SERVICES = yaml.safe_load(COMPOSE.read_text())["services"]
DOCKERFILE = (ROOT / "Dockerfile").read_text()
VARIABLE = re.compile(r"\$\$|\$\{(\w+)(:?[-?])([^}]*)\}")
RECORD = {"id": "test:1", "type": "manifestation", "label": "雪国"}


def test_the_file_meets_the_compose_schema():
    command = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec", COMPOSE]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr


def test_services_are_pinned_watched_and_private():
    assert list(SERVICES) == ["portal", "worker", "scheduler", "elasticsearch", "redis"]
    assert [name for name, service in SERVICES.items() if "ports" in service] == ["portal"]
    for service in SERVICES.values():
        assert service["restart"] == "unless-stopped"
        assert service["healthcheck"]["test"] and service["volumes"]
        assert "build" in service or re.search(r":\d+\.\d+\.\d+", service["image"])
    assert SERVICES["elasticsearch"]["image"].endswith(f":{VERSION}")
    known = {f"TADORU_{name.upper()}" for name in Settings.__struct_fields__}
    assert set(SERVICES["portal"]["environment"]) <= known


def test_no_secret_has_a_default():
    uses = [use for use in VARIABLE.findall(COMPOSE.read_text()) if use[0].endswith(("PASSWORD", "TOKEN"))]
    assert {name for name, _, _ in uses} == {"ELASTIC_PASSWORD", "REDIS_PASSWORD", "TADORU_STAFF_TOKEN"}
    assert [name for name, operator, text in uses if operator != ":?" and text] == []


def test_the_image_is_pinned_unprivileged_and_given_the_whole_package():
    assert all(re.search(r":\d+\.\d+\.\d+", base) for base in re.findall(r"^FROM (\S+)", DOCKERFILE, re.M))
    assert re.findall("^USER (.*)", DOCKERFILE, re.M) == ["10001:10001"]
    assert "--require-hashes --requirement requirements.lock" in DOCKERFILE
    assert json.loads(re.findall("^CMD (.*)", DOCKERFILE, re.M)[0]) == SERVICES["portal"]["command"]
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    needed = project["tool"]["hatch"]["build"]["targets"]["wheel"]["only-include"]
    admitted = re.findall("^!(.*)", (ROOT / ".dockerignore").read_text(), re.M)
    assert {*needed, project["project"]["readme"], "pyproject.toml", "requirements.lock"} <= set(admitted)


class Stack:
    """The services with a .env filled in, and this machine's addresses and folders for the containers'."""

    def __init__(self, settings: Settings, folder: Path) -> None:
        self.folder, self.port, redis = folder, free_port(), free_port()
        names = ("ELASTIC_PASSWORD", "REDIS_PASSWORD", "TADORU_STAFF_TOKEN")
        self.dotenv = {name: secrets.token_hex(24) for name in names}
        self.dotenv["TADORU_PUBLIC_URL"] = "https://library.example/opac"
        self.local = {
            "http://elasticsearch:9200": settings.elasticsearch_url,
            "http://127.0.0.1:9200": settings.elasticsearch_url,
            "@redis:": "@127.0.0.1:",
            "/var/lib/tadoru": settings.data,
            "0.0.0.0": "127.0.0.1",
            "6379": str(redis),
            "8000": str(self.port),
        }
        (folder / "tadoru.toml").write_text(f'index = "{settings.index}"\nserver_workers = 2\n')

    def filled(self, text: str) -> str:
        text = re.sub("|".join(map(re.escape, self.local)), lambda found: self.local[found[0]], text)
        return VARIABLE.sub(lambda use: self.dotenv.get(use[1], use[3]) if use[1] else "$", text)

    def options(self, name: str) -> dict:
        environment = {key: self.filled(value) for key, value in SERVICES[name]["environment"].items()}
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        return {"env": environment | {"PATH": path}, "cwd": self.folder, "stdin": subprocess.DEVNULL}

    @contextmanager
    def running(self, name: str):
        command = [self.filled(word) for word in SERVICES[name]["command"]]
        command += ["--bind", "127.0.0.1"] if name == "redis" else []
        with (self.folder / f"{name}.log").open("wb") as log, (self.folder / f"{name}.out").open("wb") as out:
            process = subprocess.Popen(
                command, stdout=out, stderr=log, start_new_session=True, **self.options(name)
            )
        try:
            yield process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()

    def is_healthy(self, name: str) -> bool:
        kind, *words = map(self.filled, SERVICES[name]["healthcheck"]["test"])
        command = ["sh", "-c", *words] if kind == "CMD-SHELL" else words
        return subprocess.run(command, capture_output=True, **self.options(name)).returncode == 0

    def log(self, name: str) -> str:
        return (self.folder / f"{name}.log").read_text()

    def wait(self, name: str, condition) -> None:
        deadline = time.monotonic() + 90
        while not condition():
            assert time.monotonic() < deadline, self.log(name)
            time.sleep(0.3)


def test_the_services_run_as_plain_processes(elasticsearch_settings, tmp_path):
    for program in ("redis-server", "redis-cli", "curl"):
        if not shutil.which(program):
            missing(f"Install {program} to run the Compose file's commands.")
    stack = Stack(elasticsearch_settings, tmp_path)
    ours = ("portal", "worker", "scheduler")
    assert not stack.is_healthy("portal") and not stack.is_healthy("redis")
    with ExitStack() as started:
        processes = {name: started.enter_context(stack.running(name)) for name in ("redis", *ours)}
        for name in ("elasticsearch", *processes):
            stack.wait(name, lambda name=name: stack.is_healthy(name))
        client = httpx.Client(base_url=f"http://127.0.0.1:{stack.port}/opac", trust_env=False, timeout=60)
        started.enter_context(client)

        staff = {"Authorization": f"Bearer {stack.dotenv['TADORU_STAFF_TOKEN']}"}
        upload = {"file": ("records.jsonl", json.dumps(RECORD).encode())}
        job = client.post("/api/v1/staff/loads", files=upload, headers=staff).raise_for_status().json()
        address = f"/api/v1/staff/jobs/{job['id']}"
        stack.wait("worker", lambda: client.get(address, headers=staff).json()["state"] in ("done", "failed"))
        assert [hit["id"] for hit in client.get("/api/v1/search?q=雪国").json()["hits"]] == ["test:1"]
        assert "https://library.example/opac/entities/test:1" in client.get("/sitemap-all.xml").text

        wrong = {"Authorization": "Bearer wrong", "Connection": "close"}  # so either process may answer
        assert [client.get(address, headers=wrong).status_code for _ in range(11)] == [401] * 10 + [429]

        for name in reversed(processes):
            if name != "portal":
                processes[name].terminate()
        assert processes["redis"].wait(30) == 0
        assert client.get("/api/v1/search?q=雪国").json()["total"] == 1
        assert stack.is_healthy("portal")
        processes["portal"].terminate()
        assert [processes[name].wait(60) for name in ours] == [0, 0, 0]

    logs = {name: [json.loads(line) for line in stack.log(name).splitlines()] for name in ours}
    assert ("/opac/api/v1/search", 200) in [(line.get("path"), line.get("status")) for line in logs["portal"]]
    assert logs["worker"]
    private = [value for name, value in stack.dotenv.items() if name != "TADORU_PUBLIC_URL"]
    assert [word for word in (*private, "雪国", "%E9%9B%AA") if word in str(logs)] == []
