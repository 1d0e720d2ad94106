"""Three real Elasticsearch nodes on loopback, with TLS and users, that a test may kill, freeze and start."""

import base64
import hashlib
import json
import os
import secrets
import shutil
import signal
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from elasticsearch import ApiError, Elasticsearch, TransportError

from tests.services.elasticsearch_server import QUICK_START, NotInstalled, prepare, unpack
from tests.services.programs import free_port

PASSWORD = "p@ss,w/rd:合言葉"
# The privileges that docs/operations.md asks for.
ROLES = {
    "loader": {"cluster": ["monitor"], "indices": [{"names": ["tadoru*"], "privileges": ["all"]}]},
    "portal": {"indices": [{"names": ["tadoru*"], "privileges": ["read", "view_index_metadata"]}]},
}
_ADMIN = base64.b64encode(f"admin:{PASSWORD}".encode()).decode()
_JAVA_OPTIONS = f"-Xms320m -Xmx320m -XX:-UseG1GC -XX:+UseSerialGC {QUICK_START}"


class Node:
    def __init__(self, home: Path, name: str, configuration: dict[str, object]) -> None:
        self.name = name
        self.url = f"https://127.0.0.1:{configuration['http.port']}"
        self.log = home.parent / f"{name}.log"
        self._program = home / "bin/elasticsearch"
        self._options = prepare(home, home.parent / name, configuration | {"node.name": name}, _JAVA_OPTIONS)
        self.process: subprocess.Popen | None = None

    def start(self) -> None:
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(
                [self._program],
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=True,
                **self._options,
            )

    def send(self, number: int) -> None:
        if self.process:
            with suppress(ProcessLookupError):
                os.killpg(self.process.pid, number)

    def kill(self) -> None:
        self.send(signal.SIGKILL)
        if self.process:
            self.process.wait()
        self.process = None


class Cluster:
    def __init__(self, folder: Path) -> None:
        home = unpack(folder)
        self.ca_file = _write_certificate(home / "config")
        _write_users(home / "config")
        ports = {f"node-{number}": free_port() for number in range(3)}
        shared = {
            "discovery.seed_hosts": [f"127.0.0.1:{port}" for port in ports.values()],
            "cluster.initial_master_nodes": list(ports),
            "xpack.security.enabled": True,
            "xpack.security.http.ssl.enabled": True,
            "xpack.security.http.ssl.key": "http.key",
            "xpack.security.http.ssl.certificate": "http.crt",
            # So small that a few bulk requests at once are rejected.
            "thread_pool.write.size": 1,
            "thread_pool.write.queue_size": 2,
        }
        self.nodes = [
            Node(home, name, shared | {"http.port": free_port(), "transport.port": port})
            for name, port in ports.items()
        ]
        self.admin = Elasticsearch(
            [node.url for node in self.nodes],
            ca_certs=self.ca_file,
            basic_auth=_ADMIN,
            request_timeout=60,
            max_dead_node_backoff=1,
        )

    def start(self, nodes: list[Node]) -> None:
        for node in nodes:
            node.start()

    def leave_the_votes_to(self, node: Node) -> None:
        """It can then start again without the others, which is quicker."""
        others = [each.name for each in self.nodes if each is not node]
        self.admin.cluster.post_voting_config_exclusions(node_names=",".join(others))

    def wait(self, status: str = "green") -> None:
        running = [node for node in self.nodes if node.process]
        deadline = time.monotonic() + 240
        for node in running:
            with Elasticsearch(node.url, ca_certs=self.ca_file, basic_auth=_ADMIN) as client:
                while not _is_healthy(client, len(running), status):
                    if time.monotonic() > deadline or any(n.process.poll() is not None for n in running):
                        raise RuntimeError("\n".join(n.log.read_text()[-2000:] for n in running))
                    time.sleep(0.5)


@contextmanager
def three_nodes() -> Iterator[Cluster]:
    with tempfile.TemporaryDirectory(prefix="tadoru-cluster-") as name:
        cluster = Cluster(Path(name))
        try:
            cluster.start(cluster.nodes)
            cluster.wait()
            yield cluster
        finally:
            cluster.admin.close()
            for node in cluster.nodes:
                node.kill()


def _is_healthy(client: Elasticsearch, nodes: int, status: str) -> bool:
    try:
        client.cluster.health(wait_for_nodes=str(nodes), wait_for_status=status, timeout="2s")
    except (ApiError, TransportError):
        return False
    return True


def _write_certificate(folder: Path) -> str:
    """It signs itself, so it is its own authority."""
    if not shutil.which("openssl"):
        raise NotInstalled("Install OpenSSL (openssl) to test Elasticsearch with TLS.")
    command = (
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=test "
        "-addext subjectAltName=IP:127.0.0.1 -addext keyUsage=digitalSignature,keyCertSign "
        "-keyout http.key -out http.crt"
    )
    subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
    return str(folder / "http.crt")


def _write_users(folder: Path) -> None:
    salt = secrets.token_bytes(32)
    digest = hashlib.pbkdf2_hmac("sha512", PASSWORD.encode(), salt, 1000, 32)
    hashed = f"{{PBKDF2}}1000${base64.b64encode(salt).decode()}${base64.b64encode(digest).decode()}"
    (folder / "users").write_text("".join(f"{user}:{hashed}\n" for user in ("admin", *ROLES)))
    (folder / "users_roles").write_text("superuser:admin\n" + "".join(f"{name}:{name}\n" for name in ROLES))
    (folder / "roles.yml").write_text(
        "".join(f"{name}:\n  {json.dumps(role)}\n" for name, role in ROLES.items())
    )
