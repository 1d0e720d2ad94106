import json
import re
import signal
import socket
import subprocess
import sys
from contextlib import closing
from http.client import HTTPConnection

import pytest

from catalog.settings import ROOT, load_settings
from portal.server import CannotListen, serve

PROGRAM = """
import sys
from catalog.engines import open_engine
from catalog.settings import load_settings
from portal.application import create_app
from portal.server import serve

settings = load_settings({}, data=sys.argv[1])
try:
    serve(settings, lambda: create_app(settings, open_engine(settings)), "127.0.0.1", 0)
finally:
    print("stopped")
"""


def fetch(port, path):
    with closing(HTTPConnection("127.0.0.1", port, timeout=30)) as connection:
        connection.request("GET", path)
        response = connection.getresponse()
        return response.status, json.load(response)


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT])
def test_the_server_prints_its_address_answers_and_stops(tmp_path, stop):
    command = [sys.executable, "-c", PROGRAM, str(tmp_path)]
    with subprocess.Popen(
        command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as server:
        try:
            port = int(re.search(r"http://127\.0\.0\.1:(\d+)/", server.stdout.readline())[1])
            assert fetch(port, "/health") == (200, {"status": "ok"})
            status, refusal = fetch(port, "/api/v1/search?q=" + "x" * 100_000)
            assert (status, refusal["limit"]) == (400, "MAX_URL_BYTES")
            with socket.create_connection(("127.0.0.1", port), timeout=30) as client:
                client.sendall("GET /api/v1/search?q=こころ HTTP/1.1\r\nHost: x\r\n\r\n".encode())
                assert b"Percent-encode" in client.makefile("rb").read()
        finally:
            server.send_signal(stop)
            output, errors = server.communicate(timeout=30)
    assert (server.returncode, output) == (0, "stopped\n")
    assert "Traceback" not in errors


def test_a_port_in_use_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(CannotListen, match=f"Port {port} is already in use"):
            serve(load_settings({}), lambda: None, "127.0.0.1", port)
