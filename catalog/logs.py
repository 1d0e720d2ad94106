"""Logs of the portal, worker and scheduler: text or JSON lines on standard error, without secrets."""

import json
import logging
import re
import sys
from collections.abc import Iterable
from contextvars import ContextVar
from datetime import UTC, datetime
from typing import Any, NamedTuple

from catalog.settings import Settings, is_secret

MASK = "***"
# These tell of every call they make, and at the debug level of its body too.
_TALKATIVE = ("elastic_transport", "elasticsearch", "urllib3", "filelock")
_CREDENTIALS_IN_URL = re.compile(r"(?<=://)[^/\s]*@")
_QUERY_STRING = re.compile(r"(?<=\S)\?[^\s=?]+=\S*")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]")


class Occasion(NamedTuple):
    """The request that a thread is working on, and the words in it that no log may repeat."""

    request_id: str = ""
    private: Iterable[str] = ()


occasion: ContextVar[Occasion | None] = ContextVar("occasion", default=None)


def configure_logs(settings: Settings) -> None:
    """May be called again, as a forked process does: the earlier set-up is replaced."""
    root = logging.getLogger()
    for earlier in [each for each in root.handlers if isinstance(each, _StandardError)]:
        root.removeHandler(earlier)
    handler = _StandardError()
    handler.setFormatter(Formatter(settings))
    root.addHandler(handler)
    root.setLevel(settings.log_level.upper())
    for name in _TALKATIVE:
        logging.getLogger(name).setLevel(logging.ERROR)
    logging.captureWarnings(True)


class Formatter(logging.Formatter):
    """A record's own fields are given as `extra={"fields": {...}}`."""

    def __init__(self, settings: Settings) -> None:
        super().__init__()
        self._settings = settings
        values = (getattr(settings, name) for name in settings.__struct_fields__ if is_secret(name))
        self._secrets = [value for value in values if value and isinstance(value, str)]

    def format(self, record: logging.LogRecord) -> str:
        request_id, private = occasion.get() or Occasion()
        words = sorted(private, key=len, reverse=True)
        entry: dict[str, Any] = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            # A message with nothing filled in is our own wording, whatever a patron typed.
            "message": self._masked(record.getMessage(), words if record.args else ()),
        }
        fields = ({"request_id": request_id} if request_id else {}) | getattr(record, "fields", {})
        fields = {name: self._masked(it) if isinstance(it, str) else it for name, it in fields.items()}
        lines = self.formatException(record.exc_info).split("\n") if record.exc_info else []
        # The indented lines are source code; the others are the exceptions' messages.
        traceback = "\n".join(self._masked(line, () if line.startswith("  ") else words) for line in lines)
        if self._settings.log_format == "json":
            return _json(entry | fields | ({"traceback": traceback} if traceback else {}))
        pairs = "".join(f" {name}={_json(value)}" for name, value in fields.items())
        line = _escaped("{time} {level} {logger}: {message}".format_map(entry)) + pairs
        return line + "".join(f"\n  {_escaped(each)}" for each in traceback.split("\n") if each)

    def _masked(self, text: str, words: Iterable[str] = ()) -> str:
        for word in (*self._secrets, *words):
            text = text.replace(word, MASK)
        text = _CREDENTIALS_IN_URL.sub(f"{MASK}@", text)
        return text if self._settings.log_queries else _QUERY_STRING.sub(f"?{MASK}", text)


def _json(value: object) -> str:
    return _escaped(json.dumps(value, ensure_ascii=False, default=str))


def _escaped(text: str) -> str:
    """So that no text from outside can begin a line of its own."""
    return _CONTROL.sub(lambda found: f"\\u{ord(found[0]):04x}", text)


class _StandardError(logging.Handler):
    """Writes to whatever standard error is by then: a command's caller may have replaced it."""

    def emit(self, record: logging.LogRecord) -> None:
        try:
            sys.stderr.write(self.format(record) + "\n")
            sys.stderr.flush()
        except Exception:
            self.handleError(record)
