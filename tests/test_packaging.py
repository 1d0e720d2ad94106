"""An installed Tadoru runs without its checkout, and the declared dependencies are the ones it needs."""

import ast
import json
import os
import re
import subprocess
import sys
import sysconfig
import tomllib
import venv
from importlib.metadata import packages_distributions
from pathlib import Path
from urllib.parse import quote

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from catalog.settings import ROOT
from tests.services.programs import fetch, free_port, serving

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
PACKAGES = ("catalog", "indexer", "portal")
# Dependencies and the build backend come from this environment, so nothing is downloaded.
OFFLINE = ("--no-deps", "--no-index", "--no-build-isolation")


def pip(*arguments):
    result = subprocess.run(
        [sys.executable, "-m", "pip", *arguments, *OFFLINE], capture_output=True, text=True
    )
    assert result.returncode == 0, result.stdout + result.stderr


def built_wheel(folder):
    pip("wheel", ROOT, "--wheel-dir", folder)
    return next(folder.glob("tadoru-*.whl"))


def git_address(folder):
    if not (ROOT / ".git").exists():
        pytest.skip("This copy is not a Git checkout.")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [built_wheel, git_address])
def test_an_installed_tadoru_serves_the_demo(source, tmp_path):
    home = tmp_path / "environment"
    venv.create(home, symlinks=True)
    # A folder named in a .pth file has its own .pth files ignored, so the editable checkout stays unseen.
    (next(home.glob("lib/*/site-packages")) / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    pip("--python", home / "bin/python", "install", "--ignore-installed", "--no-compile", source(tmp_path))

    port = free_port()
    url = f"http://127.0.0.1:{port}"
    environment = {"PATH": os.environ["PATH"], "HOME": str(tmp_path), "TMPDIR": str(tmp_path)}
    environment["TADORU_SERVER_WORKERS"] = "1"
    command = [home / "bin/tadoru", "demo", "--port", str(port)]
    with serving(command, f"{url}/health", tmp_path / "demo.log", cwd=tmp_path, env=environment):
        stylesheet = re.search(r'href="(/[^"]+\.css[^"]*)"', fetch(url).decode())[1]
        assert b"{" in fetch(url + stylesheet)
        hit = json.loads(fetch(f"{url}/api/v1/search?q={quote('漱石')}"))["hits"][0]
        assert hit["type"] == "manifestation"
        assert "/entities/" in fetch(f"{url}/search?q={quote('漱石')}").decode()


def imported_modules(path: Path):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module.partition(".")[0]


def locked(name):
    pins = re.findall(r"^([\w.-]+)==(\S+)", (ROOT / name).read_text(), re.MULTILINE)
    return [(canonicalize_name(package), version) for package, version in pins]


def test_every_import_is_installed_with_tadoru():
    sources = [ROOT / "app.py", *(path for package in PACKAGES for path in (ROOT / package).rglob("*.py"))]
    modules = {module for path in sources for module in imported_modules(path)}
    installed, providers = dict(locked("requirements.lock")), packages_distributions()
    outside = modules - sys.stdlib_module_names - {"app", "_typeshed", *PACKAGES}
    assert {
        m for m in outside if not any(canonicalize_name(p) in installed for p in providers.get(m, [m]))
    } == set()


@pytest.mark.parametrize(
    ("name", "extra"),
    [("requirements.lock", []), ("requirements-dev.lock", PROJECT["optional-dependencies"]["dev"])],
)
def test_the_lock_fits_the_declared_dependencies(name, extra):
    for requirement in map(Requirement, PROJECT["dependencies"] + extra):
        versions = [
            version for package, version in locked(name) if package == canonicalize_name(requirement.name)
        ]
        assert versions and all(version in requirement.specifier for version in versions), (
            f"make lock: {requirement}"
        )
    assert not re.search(r"://|^-", (ROOT / name).read_text(), re.MULTILINE)
