from contextlib import closing
from itertools import product

import lxml.html
import pytest
from msgspec.structs import replace

from catalog.engines import open_engine
from catalog.settings import SettingsError, load_settings
from portal.application import create_app
from portal.pages.branding import MAX_LOGO_BYTES, branding
from portal.pages.palette import contrast, palette

LOGO = b'<?xml version="1.0"?>\n<!-- logo -->\n<svg xmlns="http://www.w3.org/2000/svg"><script/></svg>'


def test_contrast_is_that_of_wcag():
    assert contrast("#000", "#fff") == pytest.approx(21)
    assert contrast("#767676", "#fff") == pytest.approx(4.54, abs=0.01)


def test_text_keeps_its_contrast_whatever_the_colour():
    for digits in product("0369cf", repeat=3):
        colours = palette("#" + "".join(digits))
        texts = (colours["accent"], colours.get("link", "#1c4f8c"), "#575c64", "#a63a22")
        grounds = ("#fff", "#f2efe6", colours["accent-wash"])
        assert min(contrast(*pair) for pair in product(texts, grounds)) >= 4.5, digits


def test_a_colour_that_is_dark_enough_is_kept():
    assert palette("#7B1F3A")["accent"] == "#7b1f3a"


def test_pages_bear_the_librarys_name_logo_and_colour(embedded_settings, tmp_path):
    (tmp_path / "logo.svg").write_bytes(LOGO)
    names = {"library_name_ja": "見本<b>図書館", "library_name_en": "Sample Library"}
    settings = replace(embedded_settings, logo=str(tmp_path / "logo.svg"), colour="#fc0", **names)
    with closing(open_engine(settings)) as engine:
        client = create_app(settings, engine).test_client()
        page = lxml.html.fromstring(client.get("/nowhere").text)
        assert page.findtext(".//title").endswith(" | 見本<b>図書館")
        assert page.xpath("//*[@class='brand-name']/text()") == ["見本<b>図書館"]
        assert " | Sample Library</title>" in client.get("/nowhere?lang=en").text

        assert page.xpath("//link[@rel='icon']/@href") == page.xpath("//header//img/@src")
        logo = client.get(page.xpath("//header//img/@src")[0])
        assert (logo.data, logo.mimetype) == (LOGO, "image/svg+xml")
        assert logo.headers["Content-Security-Policy"].endswith("sandbox")

        colours = client.get(page.xpath("//link[contains(@href, 'colours')]/@href")[0])
        assert "--brand: #ffcc00;" in colours.text
        assert colours.headers["Cache-Control"] == "public, max-age=31536000, immutable"
        assert client.get("/assets/library/colours.css?v=old").headers["Cache-Control"] == "no-cache"


def test_one_name_serves_both_languages_and_the_mark_takes_the_colour():
    brand = branding(load_settings({}, library_name_ja="見本図書館", colour="7b1f3a"))
    assert brand.names == {"ja": "見本図書館", "en": "見本図書館"}
    assert b'fill="#7b1f3a"' in brand.logo.content


@pytest.mark.parametrize("colour", ["red", "#12345", "#123456\n", "#000; } body { display: none"])
def test_anything_but_a_hexadecimal_colour_is_refused(colour):
    with pytest.raises(SettingsError, match="not a hexadecimal colour"):
        branding(load_settings({}, colour=colour))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "must be a file"),
        (b"<html><svg></svg>", "is not an SVG"),
        (LOGO + b" " * MAX_LOGO_BYTES, "larger"),
    ],
    ids=["absent", "html", "large"],
)
def test_a_logo_that_is_no_small_image_is_refused(tmp_path, content, cause):
    if content:
        (tmp_path / "logo.svg").write_bytes(content)
    with pytest.raises(SettingsError, match=f"logo.svg.*{cause}"):
        branding(load_settings({}, logo=str(tmp_path / "logo.svg")))
