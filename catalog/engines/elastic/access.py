"""The nodes' addresses, and the credentials, which are kept apart so that no message can show them."""

import base64
import re
from typing import Any
from urllib.parse import unquote

from catalog.engines.interface import EngineUnavailable
from catalog.settings import Settings

_NEXT_NODE = re.compile(r"\s*,\s*(?=https?://)", re.IGNORECASE)  # a password may hold a comma
_URL = re.compile(r"(?P<scheme>\w+://)?(?:(?P<login>.*)@)?(?P<place>.*)", re.DOTALL)
_API_KEY = re.compile(r"[\w+/=-]+(?::[\w-]+)?", re.ASCII)


def node_urls(settings: Settings) -> list[str]:
    return [(url["scheme"] or "") + url["place"] for url in _urls(settings)]


def client_options(settings: Settings) -> dict[str, Any]:
    trust = {"ca_certs": settings.elasticsearch_ca_file} if settings.elasticsearch_ca_file else {}
    return trust | _credentials(settings)


def _credentials(settings: Settings) -> dict[str, Any]:
    if key := settings.elasticsearch_api_key.strip():
        if not _API_KEY.fullmatch(key):
            raise EngineUnavailable("`elasticsearch_api_key` is neither an encoded key nor ID:KEY.")
        return {"api_key": tuple(key.split(":")) if ":" in key else key}
    login = next((url["login"] for url in _urls(settings) if url["login"]), "")
    user, _, password = map(unquote, login.partition(":"))
    user, password = settings.elasticsearch_user or user, settings.elasticsearch_password or password
    if password and not user:
        raise EngineUnavailable("`elasticsearch_password` is set, but `elasticsearch_user` is not.")
    # Encoded here, because the client takes only ASCII.
    return {"basic_auth": base64.b64encode(f"{user}:{password}".encode()).decode()} if user else {}


def _urls(settings: Settings) -> list[re.Match[str]]:
    urls = _NEXT_NODE.split(settings.elasticsearch_url.strip(", \n"))
    return [match for url in urls if (match := _URL.fullmatch(url))]
