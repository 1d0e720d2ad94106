"""Who is staff: a program with the bearer token in the API, a signed-in browser on pages.

Neither stands in for the other, so a cookie, which a browser sends by itself, never authorizes the API.
"""

import hashlib
import hmac
import secrets

from flask import request
from itsdangerous import BadSignature, SignatureExpired, URLSafeTimedSerializer
from werkzeug import Response

from portal.context import IS_STAFF, current_settings
from portal.middleware.rate_limits import judge_token

CHALLENGE = 'Bearer realm="staff"'
SESSION_COOKIE = "tadoru_staff"
SESSION_SECONDS = 8 * 60 * 60


def staff_token() -> str:
    """A token read from a file often ends in a line break, which no header or form could repeat."""
    return current_settings().staff_token.strip()


def is_in_api() -> bool:
    return request.path.startswith("/api/")


def is_staff() -> bool:
    answer: bool | None = request.environ.get(IS_STAFF)
    if answer is None:
        answer = request.environ[IS_STAFF] = is_token(bearer()) if is_in_api() else bool(session())
    return answer


def is_token(offered: bytes) -> bool:
    """Digests are compared, so that the time taken tells neither the token's start nor its length."""
    token = staff_token().encode(errors="surrogateescape")
    return bool(token and offered) and judge_token(
        hmac.compare_digest(_digest(offered.strip()), _digest(token))
    )


def session() -> str:
    """The random name of this browser's session; empty if it has none that is genuine and unexpired."""
    cookie = request.cookies.get(SESSION_COOKIE)
    if not cookie or not staff_token():
        return ""
    try:
        name = str(_signer().loads(cookie, max_age=SESSION_SECONDS))
    except SignatureExpired:
        return ""
    except BadSignature:
        judge_token(False)  # a cookie signed with a guess would otherwise try it for nothing
        return ""
    return name if judge_token(True) else ""


def begin_session(response: Response) -> None:
    set_cookie(response, SESSION_COOKIE, _signer().dumps(secrets.token_urlsafe(16)), SESSION_SECONDS)


def end_session(response: Response) -> None:
    set_cookie(response, SESSION_COOKIE, "", 0)


def set_cookie(response: Response, name: str, value: str, seconds: int | None) -> None:
    response.set_cookie(
        name,
        value,
        max_age=seconds,
        path=request.script_root or "/",
        secure=request.is_secure,
        httponly=True,
        samesite="Lax",
    )


def key(purpose: str) -> bytes:
    """Made from the token alone: every worker has the same, and a new token ends every session."""
    return hmac.digest(staff_token().encode(errors="surrogateescape"), purpose.encode(), "sha256")


def bearer() -> bytes:
    """Werkzeug's own parser takes a token with "=" inside it for a list of parameters."""
    scheme, _, offered = request.headers.get("Authorization", "").partition(" ")
    return offered.encode("latin-1", "replace") if scheme.lower() == "bearer" else b""


def _signer() -> URLSafeTimedSerializer:
    return URLSafeTimedSerializer(key("session"), signer_kwargs={"digest_method": hashlib.sha256})


def _digest(value: bytes) -> bytes:
    return hashlib.sha256(value).digest()
