"""The manual keeps up with the product: its links lead somewhere, and it names what there is."""

import re
from urllib.parse import unquote

import click

import app
from catalog.settings import CONFIG, ROOT, Settings

PAGES = {path: path.read_text("utf-8") for path in (*ROOT.glob("README*.md"), *ROOT.glob("docs/**/*.md"))}
COMMANDS = PAGES[ROOT / "docs/commands.md"]


def prose(text):
    return re.sub(r"^```.*?^```", "", text, flags=re.DOTALL | re.MULTILINE)


def anchors(text):
    """As GitHub makes them."""
    headings = re.findall(r"^#+ (.*)", prose(text), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    for target in re.findall(r'(?:\]\(|src=")([^)"\s]+)', re.sub(r"`[^`\n]*`", "", prose(PAGES[page]))):
        if "://" not in target:
            name, _, anchor = unquote(target).partition("#")
            yield (page.parent / name).resolve() if name else page, anchor


def commands(command, name):
    yield name, command
    for word, subcommand in getattr(command, "commands", {}).items():
        yield from commands(subcommand, f"{name} {word}")


def test_every_relative_link_and_anchor_resolves():
    broken = [
        f"{page.name}: {target}#{anchor}"
        for page in PAGES
        for target, anchor in links(page)
        if not target.exists() or (anchor and anchor not in anchors(PAGES[target]))
    ]
    assert broken == []


def test_every_page_is_listed():
    listed = {target for index in ("README.md", "docs/formats.md") for target, _ in links(ROOT / index)}
    assert set(PAGES) - listed == {ROOT / "README.md"}


def test_every_source_path_that_is_named_exists():
    pattern = r"`((?:benchmarks|catalog|config|indexer|portal|templates|tests)/[\w./-]*)`"
    named = {path for text in PAGES.values() for path in re.findall(pattern, text)}
    assert [path for path in sorted(named) if not (ROOT / path).exists()] == []


def test_every_command_is_documented_with_exactly_its_flags():
    for name, command in commands(app.main, "tadoru"):
        usages = re.findall(rf"`{name}((?: [^a-z`][^`]*)?)`", COMMANDS)
        assert usages or isinstance(command, click.Group), name
        flags = {flag for parameter in command.params for flag in parameter.opts if flag.startswith("--")}
        assert set(re.findall(r"--[a-z-]+", " ".join(usages))) == flags, name


def test_every_setting_and_word_list_is_documented():
    manual = "".join(PAGES.values())
    assert [name for name in Settings.__struct_fields__ if not re.search(rf"[`\n]{name}\b", manual)] == []
    assert [path.name for path in CONFIG.glob("*.toml") if path.name not in COMMANDS] == []
