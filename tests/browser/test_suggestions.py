"""The search box's suggestions, with an input method and the keyboard."""

from playwright.sync_api import expect


def test_suggestions_wait_for_the_ime_and_follow_the_keyboard(sample_site, open_tab):
    tab = open_tab(sample_site)
    asked = []
    tab.on("request", lambda request: "/suggest?" in request.url and asked.append(request.url))
    tab.clock.install()
    tab.goto("/")
    box, options = tab.get_by_role("combobox"), tab.get_by_role("option")
    box.focus()
    ime = tab.context.new_cdp_session(tab)
    ime.send("Input.imeSetComposition", {"text": "なつめ", "selectionStart": 3, "selectionEnd": 3})
    tab.clock.run_for(1000)
    ime.send("Input.dispatchKeyEvent", {"type": "rawKeyDown", "key": "Enter", "windowsVirtualKeyCode": 229})
    ime.send("Input.insertText", {"text": "夏目"})
    expect(options.first).to_contain_text("夏目, 漱石")
    assert [url.partition("?")[2] for url in asked] == ["q=%E5%A4%8F%E7%9B%AE"]
    assert tab.url == sample_site + "/"

    box.press("Escape")
    expect(box).to_have_attribute("aria-expanded", "false")
    expect(box).to_have_value("夏目")
    box.press("ArrowDown")
    expect(options.first).to_be_visible()
    box.press("ArrowDown")
    expect(box).to_have_attribute("aria-activedescendant", options.first.get_attribute("id"))
    box.press("Enter")
    expect(tab.locator("h1")).to_contain_text("漱石")
