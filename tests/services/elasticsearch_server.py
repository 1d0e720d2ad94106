"""A real Elasticsearch on loopback, without Docker.

`python -m tests.services.elasticsearch_server COMMAND...` runs a command beside one, with its address in
TADORU_TEST_ELASTICSEARCH_URL, so that parallel test processes share it. With no command, it only fetches
the server. Neither needs more than the standard library.
"""

import json
import os
import pwd
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from tests.services.programs import free_port, serving

VERSION = "9.5.3"
URL_VARIABLE = "TADORU_TEST_ELASTICSEARCH_URL"
_OLDEST_JAVA = 21
# Optimizing and verifying the server's code would take more time than the tests spend in it.
_QUICK_JAVA = "-XX:TieredStopAtLevel=1 -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote"
QUICK_START = f"{_QUICK_JAVA} -XX:-AlwaysPreTouch -Xlog:disable"


class NotInstalled(Exception):
    """The message says what to install."""


@contextmanager
def elasticsearch_server(java_options: str = f"-Xms1g -Xmx1g {QUICK_START}") -> Iterator[str]:
    """Start a server in a temporary folder, and give its URL."""
    with tempfile.TemporaryDirectory(prefix="tadoru-elasticsearch-") as name:
        folder, port = Path(name), free_port()
        home = unpack(folder)
        configuration = {
            "discovery.type": "single-node",
            "http.port": port,
            "transport.port": free_port(),
            "xpack.security.enabled": False,
        }
        options = prepare(home, folder / "node", configuration, java_options)
        url = f"http://127.0.0.1:{port}"
        ready = f"{url}/_cluster/health?wait_for_status=yellow"
        with serving([home / "bin/elasticsearch"], ready, folder / "output.log", **options):
            yield url


def unpack(folder: Path) -> Path:
    """The server's home, which any number of nodes may share."""
    _java_home()
    with zipfile.ZipFile(_archive()) as contents:
        contents.extractall(folder)
    home = folder / f"elasticsearch-{VERSION}"
    for script in (home / "bin").iterdir():
        script.chmod(0o755)
    (home / "logs").mkdir(exist_ok=True)
    return home


def prepare(home: Path, node: Path, configuration: dict[str, object], java_options: str) -> dict[str, object]:
    """Make a node's folder beside `home`. Returns the options of Popen for bin/elasticsearch."""
    shutil.copytree(home / "config", node / "config")
    (node / "tmp").mkdir()
    usual = {
        "network.host": "127.0.0.1",
        "path.data": str(node / "data"),
        "path.logs": str(node / "logs"),
        "cluster.routing.allocation.disk.threshold_enabled": False,
    }
    (node / "config/elasticsearch.yml").write_text(json.dumps(usual | configuration, indent=0))
    environment = {
        "PATH": os.environ["PATH"],
        "ES_JAVA_HOME": str(_java_home()),
        "ES_JAVA_OPTS": java_options,
        "CLI_JAVA_OPTS": _QUICK_JAVA,  # for the programs that launch the server
        "ES_PATH_CONF": str(node / "config"),
        "ES_TMPDIR": str(node / "tmp"),
    }
    return {"cwd": home, "env": environment, **_unprivileged(home.parent)}


def _unprivileged(folder: Path) -> dict[str, object]:
    """Elasticsearch refuses to run as root, so root hands the folder to `nobody`."""
    if os.geteuid() != 0:
        return {}
    nobody = pwd.getpwnam("nobody")
    for path in (folder, *folder.rglob("*")):
        os.chown(path, nobody.pw_uid, nobody.pw_gid)
    return {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}


def _java_home() -> Path:
    homes = [Path(os.environ[name]) for name in ("ES_JAVA_HOME", "JAVA_HOME") if os.environ.get(name)]
    if java := shutil.which("java"):
        homes.append(Path(java).resolve().parent.parent)
    homes += sorted(Path("/usr/lib/jvm").glob("*"), reverse=True)
    homes += sorted(Path("/Library/Java/JavaVirtualMachines").glob("*/Contents/Home"), reverse=True)
    for home in homes:
        release = home / "release"
        version = re.search(r'JAVA_VERSION="(\d+)', release.read_text()) if release.is_file() else None
        if version and int(version[1]) >= _OLDEST_JAVA:
            return home
    raise NotInstalled(f"Install a JDK {_OLDEST_JAVA} or later (or set ES_JAVA_HOME) to test Elasticsearch.")


def _archive() -> Path:
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "tadoru"
    archive = cache / f"elasticsearch-{VERSION}.zip"
    if zipfile.is_zipfile(archive):
        return archive
    if not shutil.which("mvn"):
        raise NotInstalled("Install Maven (mvn), which fetches the server, to test Elasticsearch.")
    cache.mkdir(parents=True, exist_ok=True)
    artifact = f"org.elasticsearch.distribution.integ-test-zip:elasticsearch:{VERSION}:zip"
    with tempfile.TemporaryDirectory(dir=cache) as download:
        command = [
            "mvn",
            "-B",
            "-q",
            "dependency:copy",
            f"-Dartifact={artifact}",
            f"-DoutputDirectory={download}",
        ]
        result = subprocess.run(command, cwd=download, capture_output=True, text=True)
        if result.returncode:
            raise NotInstalled(f"Maven could not fetch {artifact}: {(result.stdout + result.stderr)[:500]}")
        (Path(download) / archive.name).replace(archive)
    return archive


def _run_beside_a_server(command: list[str]) -> int:
    with ExitStack() as stack:
        if not os.environ.get(URL_VARIABLE):
            try:
                os.environ[URL_VARIABLE] = stack.enter_context(elasticsearch_server())
            except NotInstalled as advice:
                print(advice, file=sys.stderr)  # the fixtures then skip their tests, or fail them in CI
        return subprocess.call(command)


if __name__ == "__main__":
    if sys.argv[1:]:
        sys.exit(_run_beside_a_server(sys.argv[1:]))
    _archive()
