import pytest
from axe_playwright_python.base import AXE_SCRIPT

from tests.portal.page_kinds import EVERY_KIND, PAGES

RULES = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"]
# Contrast takes most of axe's time, and follows from markup alone. So it is measured last, when only two are
# left of the rows that differ in nothing but their words.
VIOLATIONS = """async rules => {
    const run = async options =>
        (await axe.run({...options, resultTypes: ["violations"], preload: false})).violations;
    const found = await run({runOnly: rules, rules: {"color-contrast": {enabled: false}}});

    const kind = element => element.tagName + element.getAttributeNames() + element.getAttribute("class");
    const above = element => element ? above(element.parentElement) + kind(element) : "";
    const seen = new Map();
    for (const row of document.querySelectorAll("li, tr, dl > div")) {
        if (!row.isConnected || !row.checkVisibility()) continue;
        const markup = above(row) + [...row.querySelectorAll("*")].map(kind);
        seen.set(markup, (seen.get(markup) ?? 0) + 1);
        if (seen.get(markup) > 2) row.remove();
    }
    found.push(...await run({runOnly: ["color-contrast"]}));
    return found.map(each => `${each.id}: ${each.nodes[0].html} ${each.nodes[0].failureSummary}`);
}"""


@pytest.fixture
def open_tab(open_tab):
    """Axe is sent to the browser once a tab, rather than once a page."""

    def opened(*arguments):
        tab = open_tab(*arguments)
        tab.add_init_script(AXE_SCRIPT)
        return tab

    return opened


def faults(tab, url, status=200):
    assert tab.goto(url).status == status, url
    is_too_wide = tab.evaluate("document.documentElement.scrollWidth") > tab.viewport_size["width"]
    found = tab.evaluate(VIOLATIONS, RULES) + (["wider than the screen"] if is_too_wide else [])
    return [f"{url} {fault}" for fault in found]


@pytest.mark.parametrize(("width", "language"), [(360, "ja"), (1440, "en")])
def test_every_kind_of_page_meets_wcag_and_fits_the_screen(sample_site, open_tab, width, language):
    tab = open_tab(sample_site, width)
    tab.goto(f"/?lang={language}")
    found = [fault for url, status in EVERY_KIND.values() for fault in faults(tab, url, status)]
    assert not found, "\n".join(found)


def test_pale_text_in_the_last_of_many_rows_is_noticed(sample_site, open_tab):
    tab = open_tab(sample_site)
    tab.goto(PAGES["browse"])
    tab.locator("main li a").last.evaluate("link => link.style.color = '#ccc'")
    assert [fault.partition(":")[0] for fault in tab.evaluate(VIOLATIONS, RULES)] == ["color-contrast"]


def test_a_pale_colour_and_a_long_name_spoil_nothing(branded_site, open_tab):
    tab = open_tab(branded_site, 360)
    assert faults(tab, PAGES["serial"]) == []
    assert tab.locator(".masthead").evaluate("e => getComputedStyle(e).borderTopColor") == "rgb(255, 230, 0)"


def test_the_page_for_an_engine_that_is_down_meets_wcag(failing_site, open_tab):
    assert faults(open_tab(failing_site, 360), PAGES["results"], 503) == []


def test_a_printed_record_has_its_shelf_mark_and_no_controls(sample_site, open_tab):
    tab = open_tab(sample_site)
    tab.goto(PAGES["book"])
    tab.emulate_media(media="print")
    assert tab.locator(".call-number").first.is_visible()
    assert tab.locator("input:visible, button:visible").count() == 0
