"""Any site's scripts may read the public API. They can send no credentials, and reach no staff route."""

from flask import Response, request

from portal.api.scope import is_for_staff, is_public

EXPOSED = "ETag, Retry-After, Content-Disposition, Link"
PREFLIGHT = {
    "Access-Control-Allow-Methods": "GET, HEAD, OPTIONS",
    "Access-Control-Allow-Headers": "Accept, Accept-Language, Cache-Control, Content-Type, If-None-Match",
    "Access-Control-Max-Age": "86400",
}


def allow_reading(response: Response) -> Response:
    """The same for every origin and for none, so that caches need not vary by it."""
    if is_public() and not is_for_staff():
        response.headers["Access-Control-Allow-Origin"] = "*"
        response.headers["Access-Control-Expose-Headers"] = EXPOSED
        if request.method == "OPTIONS":
            response.headers.update(PREFLIGHT)
    return response
