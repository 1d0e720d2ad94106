"""Which part of the API a request is for, and in which language."""

from flask import request

from portal.parameters import LANGUAGE

PREFIX = "/api/v1"
STAFF_PREFIX = f"{PREFIX}/staff"


def is_staff_path(path: str) -> bool:
    return path == STAFF_PREFIX or path.startswith(f"{STAFF_PREFIX}/")


def is_public() -> bool:
    return request.path.startswith(f"{PREFIX}/") and not is_staff_path(request.path)


def is_for_staff() -> bool:
    """A staff route, or any route of the API asked with a token."""
    has_token = request.headers.get("Authorization", "").lower().startswith("bearer")
    return is_staff_path(request.path) or (has_token and is_public())


def asked_language() -> str:
    """By `lang` alone, whereas a page also heeds its cookie and Accept-Language."""
    return LANGUAGE.read(request.args)
