import pytest
from axe_playwright_python.sync_playwright import Axe

RULES = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"]
PAGES = [
    "/",
    "/search?language=jpn&per_page=3&page=2",
    "/entities/sample:hanatsubaki",
    "/entities/sample:setouchi-jakucho",
    "/entities/ndla:00633493?view=links",
    "/search?page=0",
]


@pytest.mark.parametrize(("width", "language"), [(360, "ja"), (1440, "en")])
def test_every_kind_of_page_meets_wcag_and_fits_the_screen(sample_site, open_tab, width, language):
    tab = open_tab(sample_site, width)
    tab.goto(f"/?lang={language}")
    for url in PAGES:
        tab.goto(url)
        found = Axe().run(tab, options={"runOnly": RULES, "resultTypes": ["violations"], "preload": False})
        assert found.violations_count == 0, f"{url}\n{found.generate_report()}"
        assert tab.evaluate("document.documentElement.scrollWidth") <= width, url
