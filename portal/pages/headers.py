"""The headers that every page is sent with."""

from flask import Response

from portal.language import remember_language

# Nothing inline and nothing from other sites, so text from a record cannot run even if it escaped a template.
CONTENT_SECURITY_POLICY = "; ".join(
    (
        "default-src 'none'",
        "style-src 'self'",
        "script-src 'self'",
        "img-src 'self'",
        "connect-src 'self'",
        "form-action 'self'",
        "base-uri 'none'",
        "frame-ancestors 'none'",
    )
)


def add_page_headers(response: Response) -> Response:
    if response.mimetype != "text/html":
        return response
    response.headers["Content-Security-Policy"] = CONTENT_SECURITY_POLICY
    # What a patron searched for is not told to the sites that a record links to.
    response.headers["Referrer-Policy"] = "same-origin"
    return remember_language(response)
