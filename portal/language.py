"""The language of the interface, and its wording from portal/translations/."""

import tomllib
from functools import cache
from pathlib import Path

import msgspec
from flask import Response, request
from markupsafe import Markup, escape

LANGUAGES = ("ja", "en")  # the first is the default
PARAMETER = "lang"
COOKIE = "lang"
COOKIE_SECONDS = 365 * 24 * 60 * 60
TRANSLATIONS = Path(__file__).parent / "translations"
_CHOSEN = "tadoru.language"


class Phrase(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """One piece of wording in both languages. `{name}` marks a value to fill in."""

    ja: str
    en: str
    en_one: str = ""  # used when `count` is 1


@cache
def phrases() -> dict[str, Phrase]:
    """Every phrase by its key: `heading` in search.toml is `search.heading`."""
    return {
        f"{path.stem}.{name}": phrase
        for path in sorted(TRANSLATIONS.glob("*.toml"))
        for name, phrase in msgspec.convert(tomllib.loads(path.read_text("utf-8")), dict[str, Phrase]).items()
    }


def translate(key: str, language: str, /, **values: object) -> str:
    """Plain text, unless a value is markup: then the result is markup, with everything else escaped."""
    phrase = phrases()[key]
    if language == "ja":
        wording = phrase.ja
    else:
        wording = phrase.en_one if phrase.en_one and values.get("count") == 1 else phrase.en
    for value in values.values():
        if isinstance(value, Markup):
            return escape(wording).format_map(values)
    return wording.format_map(values)


def current_language() -> str:
    """The request's language: its `lang` parameter, then the cookie, then Accept-Language."""
    # A page asks hundreds of times, and most of that would be spent in the proxy.
    environment = request._get_current_object().environ  # type: ignore[attr-defined]
    language: str | None = environment.get(_CHOSEN)
    if language is None:
        language = environment[_CHOSEN] = _choose_language()
    return language


def _choose_language() -> str:
    for choice in (request.args.get(PARAMETER), request.cookies.get(COOKIE)):
        if choice in LANGUAGES:
            return choice
    # The ranges come by preference, and en-GB asks for English as plainly as en does.
    for accepted, quality in request.accept_languages:
        primary = accepted[:2].lower() if accepted[2:3] in ("", "-", "_") else ""
        if quality > 0 and primary in LANGUAGES:
            return primary
    return LANGUAGES[0]


def remember_language(response: Response) -> Response:
    """Keep a language chosen by parameter, and tell caches what the page depends on."""
    choice = request.args.get(PARAMETER)
    if choice in LANGUAGES and choice != request.cookies.get(COOKIE):
        response.set_cookie(
            COOKIE,
            choice,
            max_age=COOKIE_SECONDS,
            path=request.script_root or "/",
            secure=request.is_secure,
            httponly=True,
            samesite="Lax",
        )
    response.vary.update(("Accept-Language", "Cookie"))
    response.headers["Content-Language"] = current_language()
    return response
