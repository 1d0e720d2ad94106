"""Rate limits by client address. They are counted in Redis, or by each process while there is none."""

import ipaddress
import logging
import math
import time
from collections.abc import Callable, Sequence

from flask import Flask, current_app, g, request
from limits import RateLimitItem, parse_many
from limits.errors import StorageError
from limits.storage import MemoryStorage, RedisStorage
from limits.strategies import FixedWindowRateLimiter

from catalog.settings import Settings, SettingsError

REQUESTS, WRONG_TOKENS = "rate_limit", "wrong_token_limit"  # the settings
EXEMPT = ("health", "assets")  # blueprints
REDIS_TIMEOUT_SECONDS = 0.2
REDIS_PAUSE_SECONDS = 5  # after a failure, before Redis is tried again
_EXTENSION = "tadoru.rate_limits"

log = logging.getLogger(__name__)


class TooManyRequests(Exception):
    """`limit` is the setting's name."""

    def __init__(self, limit: str, seconds: int) -> None:
        what = "requests" if limit == REQUESTS else "wrong staff tokens"
        super().__init__(f"Too many {what} from this address ({limit}). Try again in {seconds} s.")
        self.limit = limit
        self.seconds = seconds

    def message(self, language: str) -> str:
        return (
            f"{self.seconds} 秒後にもう一度お試しください ({self.limit})" if language == "ja" else str(self)
        )


def rates(settings: Settings) -> dict[str, list[RateLimitItem]]:
    """Raises SettingsError."""
    return {name: _parsed(name, getattr(settings, name).strip()) for name in (REQUESTS, WRONG_TOKENS)}


def _parsed(name: str, text: str) -> list[RateLimitItem]:
    try:
        items = parse_many(text) if text else []
        if all(item.amount > 0 for item in items):
            return items
    except ValueError:
        pass
    raise SettingsError(f'{name}: "{text}" is not a rate such as "300/minute" or "20/second; 5000/hour".')


class Counters:
    def __init__(self, settings: Settings) -> None:
        self._rates = rates(settings)
        self._own = FixedWindowRateLimiter(MemoryStorage())
        self._shared = FixedWindowRateLimiter(_redis(settings)) if settings.redis_url else None
        self._redis_due = 0.0

    def count(self, limit: str, client: str) -> int:
        """Count one more. Gives the seconds to wait if it was one too many, or else 0."""
        return self._wait(limit, client, FixedWindowRateLimiter.hit)

    def wait(self, limit: str, client: str) -> int:
        """The seconds until one more would be allowed."""
        return self._wait(limit, client, FixedWindowRateLimiter.test)

    def _wait(self, limit: str, client: str, allows: Callable[..., bool]) -> int:
        items: Sequence[RateLimitItem] = self._rates[limit]

        def ask(limiter: FixedWindowRateLimiter) -> int:
            spent = [item for item in items if not allows(limiter, item, limit, client)]
            ends = [limiter.get_window_stats(item, limit, client).reset_time for item in spent]
            return max(1, math.ceil(max(ends) - time.time())) if ends else 0

        if items and self._shared and time.monotonic() >= self._redis_due:
            if self._redis_due:  # one thread finds out whether Redis is back; the others do not wait for it
                self._redis_due = time.monotonic() + REDIS_PAUSE_SECONDS
            try:
                seconds = ask(self._shared)
            except StorageError as error:
                self._redis_due = time.monotonic() + REDIS_PAUSE_SECONDS
                log.warning("Redis failed, so this process counts requests alone: %s", error.storage_error)
            else:
                self._redis_due = 0.0
                return seconds
        return ask(self._own)


def _redis(settings: Settings) -> RedisStorage:
    from redis import ConnectionPool
    from redis.backoff import NoBackoff
    from redis.retry import Retry

    try:
        pool = ConnectionPool.from_url(
            settings.redis_url,
            socket_timeout=REDIS_TIMEOUT_SECONDS,
            socket_connect_timeout=REDIS_TIMEOUT_SECONDS,
            retry=Retry(NoBackoff(), 0),
        )
    except ValueError as error:
        raise SettingsError(f"redis_url: {error}") from None
    return RedisStorage("redis://", pool, key_prefix=f"{settings.index}:rates", wrap_exceptions=True)


def install(app: Flask, settings: Settings) -> None:
    if any(rates(settings).values()):
        app.extensions[_EXTENSION] = Counters(settings)
        app.before_request(_admit)


def judge_token(is_right: bool) -> bool:
    """Counts a wrong staff token. Past the limit the right one fails too, or guessing could go on."""
    counters: Counters | None = current_app.extensions.get(_EXTENSION)
    if counters is None:
        return is_right
    if _token_wait(counters):
        return False
    if not is_right and "wrong_token_counted" not in g:
        g.wrong_token_counted = True
        counters.count(WRONG_TOKENS, _client())
    return is_right


def _admit() -> None:
    if request.blueprint in EXEMPT:
        return
    counters: Counters = current_app.extensions[_EXTENSION]
    if seconds := counters.count(REQUESTS, _client()):
        raise TooManyRequests(REQUESTS, seconds)
    if _offers_a_token() and (seconds := _token_wait(counters)):
        raise TooManyRequests(WRONG_TOKENS, seconds)


def _token_wait(counters: Counters) -> int:
    """As it stood before this request's own token was counted."""
    if "token_wait" not in g:
        g.token_wait = counters.wait(WRONG_TOKENS, _client())
    return int(g.token_wait)


def _offers_a_token() -> bool:
    is_bearer = request.headers.get("Authorization", "").lower().startswith("bearer")
    return is_bearer or request.endpoint == "signing_in.sign_in"


def _client() -> str:
    """One IPv6 customer has a whole /64 to choose addresses from."""
    given = request.remote_addr or ""
    if given.startswith("[") or given.count(":") == 1:  # some proxies add the port
        given = given.rpartition("]" if given.startswith("[") else ":")[0].lstrip("[")
    try:
        address = ipaddress.ip_address(given)
    except ValueError:
        return "unknown"
    if isinstance(address, ipaddress.IPv6Address):
        return str(address.ipv4_mapped or ipaddress.IPv6Network((int(address), 64), strict=False))
    return str(address)
