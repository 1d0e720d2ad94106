import re
from urllib.parse import quote

from playwright.sync_api import expect

TITLE = "これからの本の話をしよう"


def test_from_a_search_to_a_book_to_its_author_and_back(marc_site, open_tab):
    tab = open_tab(marc_site, java_script_enabled=False)
    tab.goto("/")
    tab.locator("[name=q]").fill(TITLE)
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
    expect(tab.locator(".chip")).to_have_count(0)
    expect(tab).to_have_url(re.compile(rf"/search\?q={quote('源氏物語')}$"))


def test_facets_stand_open_to_the_keyboard_on_a_wide_screen(sample_site, open_tab):
    tab = open_tab(sample_site)
    tab.goto("/search?q=源氏物語")
    tab.locator(".tabs a").last.focus()
    for key in ("Tab", "Tab", "Enter"):
        tab.keyboard.press(key)
    expect(tab.locator(".chip")).to_contain_text("紫式部")


def test_from_a_facet_to_a_translator_and_through_her_network(sample_site, open_tab):
    tab = open_tab(sample_site, java_script_enabled=False)
    heading = tab.get_by_role("heading", level=1)
    tab.goto("/")
    tab.locator("[name=q]").fill("げんじものがたり")
    tab.keyboard.press("Enter")
    tab.locator(".facet").get_by_role("link", name="瀬戸内, 寂聴").first.click()
    expect(tab.locator(".chip")).to_contain_text("瀬戸内, 寂聴")

    tab.locator(".hit h3 a").first.click()
    expect(tab).to_have_url("/entities/sample:genji-setouchi-1")
    tab.get_by_role("link", name="瀬戸内, 寂聴").first.click()
    expect(heading).to_contain_text("瀬戸内, 寂聴")

    tab.locator("a[href^='/network']").first.click()
    expect(tab).to_have_url(re.compile("/network"))
    tab.locator("svg a:visible", has_text="三谷").first.click()
    expect(heading).to_contain_text("三谷, 晴美")


def test_along_a_serials_history_on_a_phone(sample_site, open_tab):
    tab = open_tab(sample_site, width=360, java_script_enabled=False)
    tab.goto("/entities/sample:hanseikai-zasshi")
    tab.locator(".timeline:visible a.stage", has_text="中央公論").click()
    expect(tab).to_have_url(re.compile("/entities/sample:chuo-koron"))
    expect(tab.locator(".timeline:visible a.stage.current")).to_contain_text("中央公論")
    tab.locator(".timeline:visible a.stage", has_text="反省雑誌").click()
    expect(tab.get_by_role("heading", level=1)).to_contain_text("反省雑誌")
