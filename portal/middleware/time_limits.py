"""How long a request may go on asking the engine. Outside a request, as in a command, there is no limit."""

from time import monotonic

from flask import has_request_context, request

from catalog.settings import Settings

# Routes that read a whole catalogue or a whole result, or first wait for an upload.
_LONG_WORK = ("/check", "/api/v1/check", "/sitemap", "/staff", "/api/v1/staff")
_DEADLINE = "tadoru.deadline"


class OutOfTime(Exception):
    """`limit` is the setting's name."""

    def __init__(self, limit: str, seconds: float) -> None:
        super().__init__(f"The request took more than {seconds:g} seconds ({limit}). Try a narrower one.")
        self.limit = limit
        self._ja = f"処理が制限時間の {seconds:g} 秒を超えました ({limit})。条件を絞ってお試しください。"

    def message(self, language: str) -> str:
        return self._ja if language == "ja" else str(self)


def start_clock(settings: Settings) -> None:
    route = request.url_rule.rule if request.url_rule else ""
    is_long = route.endswith(".csv") or route.startswith(_LONG_WORK)
    limit = "download_time_limit" if is_long else "request_time_limit"
    if seconds := getattr(settings, limit):
        request.environ[_DEADLINE] = (monotonic() + seconds, limit, seconds)


def check_deadline() -> None:
    if has_request_context() and (allowance := request.environ.get(_DEADLINE)):
        deadline, limit, seconds = allowance
        if monotonic() > deadline:
            raise OutOfTime(limit, seconds)
