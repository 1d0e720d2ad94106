from urllib.parse import quote

from playwright.sync_api import expect

TITLE = "これからの本の話をしよう"


def test_from_a_search_to_a_book_to_its_author_and_back(marc_site, open_tab):
    tab = open_tab(marc_site, java_script_enabled=False)
    tab.goto("/")
    tab.get_by_role("searchbox").fill(TITLE)
    tab.keyboard.press("Enter")
    tab.locator(".hit").get_by_role("link", name=TITLE).click()
    expect(tab).to_have_url("/entities/ndl:029455884")
    expect(tab.get_by_role("heading", level=1)).to_contain_text(TITLE)

    tab.locator("#links").get_by_role("link", name="萩野, 正昭").first.click()
    expect(tab).to_have_url("/entities/ndla:01215194")
    expect(tab.get_by_role("heading", level=1)).to_contain_text("萩野, 正昭")

    tab.locator("#resources").get_by_role("link", name=TITLE).click()
    expect(tab).to_have_url("/entities/ndl:029455884")


def test_narrowing_by_year_on_a_phone_without_javascript(sample_site, open_tab):
    tab = open_tab(sample_site, width=360, java_script_enabled=False)
    tab.goto("/search?q=源氏物語")
    expect(tab.get_by_label("開始年")).to_be_hidden()
    tab.get_by_text("絞り込む").click()
    tab.get_by_label("開始年").fill("1972")
    tab.get_by_label("終了年").fill("1972")
    tab.get_by_role("button", name="適用").click()
    expect(tab.locator(".hit").first).to_contain_text("円地文子")
    tab.locator(".chip").click()
    expect(tab).to_have_url("/search?q=" + quote("源氏物語"))


def test_facets_stand_open_to_the_keyboard_on_a_wide_screen(sample_site, open_tab):
    tab = open_tab(sample_site)
    tab.goto("/search?q=源氏物語")
    tab.locator(".tabs a").last.focus()
    for key in ("Tab", "Tab", "Enter"):
        tab.keyboard.press(key)
    expect(tab.locator(".chip")).to_contain_text("紫式部")
