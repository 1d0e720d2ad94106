"""The portal behind a reverse proxy: its public address, its path prefix, and the forwarded headers."""

import re
from collections.abc import Iterable
from typing import NamedTuple
from urllib.parse import urlsplit
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.middleware.proxy_fix import ProxyFix

from catalog.settings import Settings, SettingsError
from portal.addresses import is_web_address

_PREFIX = re.compile(r"(/[A-Za-z0-9_~-][A-Za-z0-9_.~-]*)*")
_HOST = re.compile(r"([A-Za-z0-9_.-]+|\[[0-9A-Fa-f:.]+\])(:[0-9]{1,5})?")


class PublicAddress(NamedTuple):
    """An empty part is taken from each request."""

    scheme: str
    host: str
    prefix: str


def public_address(settings: Settings) -> PublicAddress:
    """Raises SettingsError."""
    prefix = _prefix("path_prefix", settings.path_prefix)
    if not settings.public_url:
        return PublicAddress("", "", prefix)
    url = urlsplit(settings.public_url) if is_web_address(settings.public_url) else None
    if url is None or url.query or url.fragment or not _HOST.fullmatch(url.netloc):
        raise SettingsError('public_url is not an address such as "https://library.example/opac".')
    path = _prefix("public_url", url.path)
    if path and prefix and path != prefix:
        raise SettingsError(f'public_url ends in "{path}" but path_prefix is "{prefix}". One is enough.')
    return PublicAddress(url.scheme, url.netloc, path or prefix)


def _prefix(name: str, path: str) -> str:
    prefix = ("/" + path.strip("/")).removesuffix("/")
    if not _PREFIX.fullmatch(prefix):
        raise SettingsError(f'{name}: "{path}" is not a path such as "/opac" (letters, digits and - _ . ~).')
    return prefix


def behind_proxy(application: WSGIApplication, settings: Settings) -> WSGIApplication:
    scheme, host, prefix = public_address(settings)

    def addressed(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if host:
            environ["wsgi.url_scheme"], environ["HTTP_HOST"] = scheme, host
        if prefix:
            path = environ.get("PATH_INFO", "")
            is_stripped = path != prefix and not path.startswith(prefix + "/")
            environ["SCRIPT_NAME"] = prefix
            environ["PATH_INFO"] = path if is_stripped else path.removeprefix(prefix)
        return application(environ, start_response)

    if not settings.trusted_proxies:
        return addressed
    # Each proxy adds to X-Forwarded-For, but replaces X-Forwarded-Proto. The host comes in Host itself.
    return ProxyFix(addressed, x_for=settings.trusted_proxies, x_proto=1)
