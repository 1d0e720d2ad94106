"""The colours that follow from a library's own, such that text keeps its contrast whichever it is."""

from colorsys import hls_to_rgb, rgb_to_hls

# WCAG 2.2 (1.4.3) asks for 4.5; the rest is room for thin Japanese strokes.
LEAST_CONTRAST = 5.5
# No ground that text stands on is darker: `--wash` of base.css, and `--accent-wash` even of black.
DARKEST_GROUND = "#e8e8e8"
# Below this spread between its channels, a colour would not tell a link from the text around it.
LEAST_CHROMA_OF_LINKS = 0.15

Channels = tuple[float, ...]


def palette(colour: str) -> dict[str, str]:
    """Values for the custom properties of base.css. Only `brand`, which bears no text, is always as given."""
    given = _channels(colour)
    accent = _legible(given)
    colours = {
        "brand": _written(given),
        "accent": accent,
        "accent-wash": _tint(given, 0.09),
        "accent-line": _tint(_channels(accent), 0.33),
    }
    if max(_channels(accent)) - min(_channels(accent)) >= LEAST_CHROMA_OF_LINKS:
        colours["link"] = accent
    return colours


def contrast(one: str, other: str) -> float:
    darker, lighter = sorted((_luminance(one), _luminance(other)))
    return (lighter + 0.05) / (darker + 0.05)


def _legible(channels: Channels) -> str:
    """The same hue, darkened only as far as it must be."""
    hue, lightness, saturation = rgb_to_hls(*channels)
    colour = _written(channels)
    while contrast(colour, DARKEST_GROUND) < LEAST_CONTRAST:
        lightness -= 0.01
        colour = _written(hls_to_rgb(hue, lightness, saturation))
    return colour


def _tint(channels: Channels, strength: float) -> str:
    return _written(tuple(1 - (1 - each) * strength for each in channels))


def _luminance(colour: str) -> float:
    red, green, blue = (
        each / 12.92 if each <= 0.04045 else ((each + 0.055) / 1.055) ** 2.4 for each in _channels(colour)
    )
    return float(0.2126 * red + 0.7152 * green + 0.0722 * blue)


def _channels(colour: str) -> Channels:
    digits = colour.removeprefix("#")
    if len(digits) == 3:
        digits = "".join(digit * 2 for digit in digits)
    return tuple(byte / 255 for byte in bytes.fromhex(digits))


def _written(channels: Channels) -> str:
    return "#" + bytes(round(each * 255) for each in channels).hex()
