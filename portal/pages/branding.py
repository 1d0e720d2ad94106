"""The library's name, logo and colour, as the settings give them."""

import re
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from catalog.settings import Settings, SettingsError
from portal.pages.palette import palette

MAX_LOGO_BYTES = 1024 * 1024
MARK = Path(__file__).parent.parent / "static" / "mark.svg"
MARK_COLOUR = "#1d3a5f"
SVG = "image/svg+xml"

_COLOUR = re.compile(r"#?(?:[0-9a-fA-F]{3}){1,2}")
# By content, so that a setting that names some other file by mistake does not publish it.
_IMAGES = {
    "image/png": re.compile(rb"\x89PNG\r\n\x1a\n"),
    "image/jpeg": re.compile(rb"\xff\xd8\xff"),
    "image/gif": re.compile(rb"GIF8[79]a"),
    "image/webp": re.compile(rb"RIFF....WEBP", re.DOTALL),
    SVG: re.compile(
        rb"(?:\xef\xbb\xbf)?(?>\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE svg[^>\[]*(?:\[.*?\]\s*)?>)*+<svg[\s>]",
        re.DOTALL,
    ),
}


class Served(NamedTuple):
    content: bytes
    media_type: str
    version: str


class Branding(NamedTuple):
    names: dict[str, str]  # by language; empty where the library gives none
    logo: Served
    has_own_logo: bool
    colours: Served | None


@cache
def branding(settings: Settings) -> Branding:
    ja, en = settings.library_name_ja.strip(), settings.library_name_en.strip()
    if settings.colour and not _COLOUR.fullmatch(settings.colour):
        raise SettingsError(f'colour: "{settings.colour}" is not a hexadecimal colour such as "#1d3a5f".')
    colours = palette(settings.colour) if settings.colour else {}
    mark = MARK.read_text("utf-8").replace(MARK_COLOUR, colours.get("accent", MARK_COLOUR))
    properties = "".join(f"  --{name}: {value};\n" for name, value in colours.items())
    return Branding(
        names={"ja": ja or en, "en": en or ja},
        logo=_logo(settings.logo) if settings.logo else _served(mark.encode(), SVG),
        has_own_logo=bool(settings.logo),
        colours=_served(f":root {{\n{properties}}}\n".encode(), "text/css") if colours else None,
    )


def _logo(path: str) -> Served:
    try:
        with Path(path).expanduser().open("rb") as file:
            content = file.read(MAX_LOGO_BYTES + 1)
    except OSError as error:
        raise SettingsError(f"logo: {path} must be a file on this machine: {error.strerror}.") from None
    if len(content) > MAX_LOGO_BYTES:
        raise SettingsError(f"logo: {path} is larger than {MAX_LOGO_BYTES:,} bytes.")
    for media_type, opening in _IMAGES.items():
        if opening.match(content):
            return _served(content, media_type)
    raise SettingsError(f"logo: {path} is not an SVG, PNG, JPEG, GIF or WebP image.")


def _served(content: bytes, media_type: str) -> Served:
    return Served(content, media_type, sha256(content).hexdigest()[:8])
