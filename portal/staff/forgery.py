"""Two independent defences against a form sent from another site: its origin, and a token in the form."""

import hmac
import re
import secrets
from collections.abc import Mapping

from flask import request

from portal.staff import access
from portal.staff.refusals import Refused, t

FIELD = "csrf_token"
SIGN_IN_COOKIE = "tadoru_sign_in"


def require_same_origin() -> None:
    """Browsers send Sec-Fetch-Site over HTTPS and to localhost, and Origin everywhere."""
    site, origin = request.headers.get("Sec-Fetch-Site"), request.headers.get("Origin")
    if site is not None:
        is_ours = site in ("same-origin", "none")
    else:
        # Without the scheme, which a proxy that ends TLS may not pass on.
        is_ours = origin is None or origin.partition("://")[2].lower() == request.host.lower()
    if not is_ours:
        raise Refused(403, t("staff.other_site"))


def form_token() -> str:
    """Good for this session only."""
    return hmac.digest(access.key("form"), access.session().encode(), "sha256").hex()


def sign_in_token() -> str:
    """Random, and repeated in a cookie: anything signed would let a stranger try tokens offline."""
    held = request.cookies.get(SIGN_IN_COOKIE, "")
    return held if re.fullmatch("[0-9a-f]{32}", held) else secrets.token_hex(16)


def require_token(form: Mapping[str, str], expected: str) -> None:
    if not hmac.compare_digest(form.get(FIELD, "").encode(), expected.encode()):
        raise Refused(403, t("staff.stale_form"))
