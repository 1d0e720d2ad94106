"""The production server: gunicorn, embedded so that one command starts it."""

import contextlib
import errno
import gc
import os
import socket
import sys
from collections.abc import Callable
from typing import Any

from flask import Flask
from gunicorn.app.base import BaseApplication  # type: ignore[import-untyped]
from gunicorn.glogging import Logger  # type: ignore[import-untyped]
from gunicorn.http.errors import InvalidRequestLine, LimitRequestLine  # type: ignore[import-untyped]
from gunicorn.workers.gthread import ThreadWorker  # type: ignore[import-untyped]

from catalog.cores import usable_cores
from catalog.settings import Settings, SettingsError
from portal.api.responses import problem
from portal.context import current_catalogue
from portal.limits import MAX_QUERY_LENGTH, MAX_URL_BYTES
from portal.middleware.proxy import public_address
from portal.middleware.rate_limits import rates
from portal.pages.branding import branding
from portal.pages.templating import compile_templates
from portal.warming import keep_warm

MOST_WORKERS = 4
GRACE_SECONDS = 5  # for requests under way when the server is told to stop
OBJECTS_BETWEEN_COLLECTIONS = 20_000  # more than a request keeps alive, so that few are ever examined


class CannotListen(SettingsError):
    """The address cannot be served; the message says why and what to do."""


def serve(settings: Settings, make_app: Callable[[], Flask], host: str, port: int) -> None:
    """Returns after SIGTERM or SIGINT. Each worker calls `make_app`. Port 0 takes any free port."""
    for read in (branding, public_address, rates):
        read(settings)  # a wrong setting is told once, here, rather than by every worker
    listener = _listen(host, port)
    address = _address(host, listener.getsockname()[1])
    options = {
        "bind": f"fd://{listener.detach()}",
        "workers": settings.server_workers or min(usable_cores(), MOST_WORKERS),
        "worker_class": _Worker,
        "threads": settings.server_threads,
        "graceful_timeout": GRACE_SECONDS,
        "limit_request_line": MAX_URL_BYTES,
        "loglevel": "warning",
        "logger_class": _Logger,
        "forwarded_allow_ips": "",  # gunicorn would believe any local client; portal.middleware.proxy decides
        "control_socket_disable": True,
        "when_ready": lambda _: print(f"Serving at {address} (Ctrl+C stops it)", flush=True),
    }
    parent = os.getpid()
    try:
        _Server(make_app, options).run()
    except SystemExit as stop:
        if os.getpid() != parent:
            # A forked worker must not go on into the caller's clean-up, which is the parent's to do.
            sys.stderr.flush()
            os._exit(stop.code if isinstance(stop.code, int) else 0)
        if stop.code:
            raise


def _listen(host: str, port: int) -> socket.socket:
    """Gunicorn would retry a taken port for five seconds, and then only log it."""
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise CannotListen(
                f"Port {port} is already in use on {host}. Choose another with --port."
            ) from None
        raise CannotListen(f"Cannot listen on {host}, port {port}: {error}") from None


def _address(host: str, port: int) -> str:
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"


class _Server(BaseApplication):  # type: ignore[misc]
    def __init__(self, make_app: Callable[[], Flask], options: dict[str, Any]) -> None:
        self._make_app = make_app
        self._options = options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self._options.items():
            if name in self.cfg.settings:  # older versions have no control socket to turn off
                self.cfg.set(name, value)

    def load(self) -> Flask:
        app = self._make_app()
        with app.app_context():
            keep_warm(current_catalogue())
        compile_templates(app.jinja_env)
        gc.freeze()  # a full collection would otherwise stop a request to look through every module
        gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
        return app


class _Logger(Logger):  # type: ignore[misc]
    def setup(self, cfg: Any) -> None:
        """Gunicorn's own messages take the form that ours do."""
        super().setup(cfg)
        self.error_log.handlers.clear()
        self.error_log.propagate = True


class _Worker(ThreadWorker):  # type: ignore[misc]
    def handle_error(self, req: Any, client: socket.socket, addr: Any, exc: BaseException) -> None:
        """A URL that is overlong or not encoded never reaches Flask, yet it is refused like any other."""
        if isinstance(exc, LimitRequestLine):
            detail = (
                f"A URL may be at most {MAX_URL_BYTES} bytes long (MAX_URL_BYTES), "
                f"and q at most {MAX_QUERY_LENGTH} characters (MAX_QUERY_LENGTH)."
            )
            response = problem(400, detail, limit="MAX_URL_BYTES")
        elif isinstance(exc, InvalidRequestLine) and not str(exc.req).isascii():
            response = problem(400, "Percent-encode the URL's Japanese, as `curl -G --data-urlencode` does.")
        else:
            super().handle_error(req, client, addr, exc)
            return
        response.headers["Connection"] = "close"
        with contextlib.suppress(OSError):
            client.settimeout(1)
            client.sendall(f"HTTP/1.1 400 Bad Request\r\n{response.headers}".encode() + response.get_data())
            client.shutdown(socket.SHUT_WR)
            # Closing with the rest unread would reset the connection, and the client would lose the answer.
            for _ in range(64):
                if not client.recv(65536):
                    break
