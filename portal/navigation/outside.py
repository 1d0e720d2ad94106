"""Links to other catalogues and authority files (#41.1 d), by the patterns of config/outside.toml."""

import re
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any, NamedTuple
from urllib.parse import quote

import msgspec

from catalog.documents import Document
from catalog.identifiers import identifier
from catalog.model import AGENT_TYPES, Identifier
from catalog.settings import SettingsError, config_file
from portal.navigation.relationships import Relationship

FILE = "outside.toml"
SEARCHES = ("title", "name", "words")

# The host is fixed, so that no record can choose where a link goes.
_ADDRESS = re.compile(r"https?://[A-Za-z0-9][A-Za-z0-9.-]*(?::[0-9]+)?[/?]\S*")
_PLACEHOLDER = re.compile(r"\{(value|[1-9])\}")


class Site(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    ja: str
    en: str


class Pattern(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    site: str
    schemes: tuple[str, ...]
    url: str
    match: str = ".+"
    kinds: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if not _ADDRESS.fullmatch(self.url):
            raise ValueError(f"url must begin with http:// or https:// and a fixed host: {self.url}")
        try:
            groups = re.compile(self.match).groups
        except re.error as error:
            raise ValueError(f"match is not a regular expression ({error}): {self.match}") from None
        names = _PLACEHOLDER.findall(self.url)
        if not names or re.search("[{}]", _PLACEHOLDER.sub("", self.url)):
            raise ValueError(f"url needs {{value}} or a group's number in braces, and no others: {self.url}")
        if any(name != "value" and int(name) > groups for name in names):
            raise ValueError(f"url names a group that match does not have: {self.url}")

    def address(self, value: str) -> str:
        """Empty unless the value fits."""
        found = re.fullmatch(self.match, value)
        if not found:
            return ""

        def filled(name: re.Match[str]) -> str:
            return quote(found[0 if name[1] == "value" else int(name[1])] or "", errors="replace")

        return _PLACEHOLDER.sub(filled, self.url)


class Patterns(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    sites: dict[str, Site] = {}
    pattern: tuple[Pattern, ...] = ()

    def __post_init__(self) -> None:
        for each in self.pattern:
            if each.site not in self.sites:
                raise ValueError(f"the site {each.site} of {each.url} is not in [sites]")


class OutsideLink(NamedTuple):
    site: str
    url: str
    is_search: bool  # by title or name, so it may find nothing, or something else

    def label(self, language: str) -> str:
        names = patterns().sites[self.site]
        return names.en if language == "en" else names.ja


def parse_patterns(table: Mapping[str, Any]) -> Patterns:
    try:
        return msgspec.convert(table, Patterns)
    except msgspec.ValidationError as error:
        raise SettingsError(f"{FILE}: {error}") from None


@cache
def patterns() -> Patterns:
    return parse_patterns(config_file(FILE))


def of_entity(document: Document) -> list[OutsideLink]:
    entity = document.entity
    values = _numbers([document.id, *document.aliases], entity.identifiers)
    return _links([*values, *(("url", url) for url in entity.urls)], {document.type, entity.scheme})


def of_id(entity_id: str) -> list[OutsideLink]:
    return _links(_numbers([entity_id], ()), set())


def of_words(text: str) -> list[OutsideLink]:
    """The same search in other catalogues."""
    return _links([("words", " ".join(text.split()))], set())


def of_link(link: Relationship) -> list[OutsideLink]:
    """For a target that is not held: by its numbers, or failing those by its title."""
    target = link.target
    if target.id:
        return []
    kinds: set[str] = {target.type or ""}
    if by_number := _links(_numbers([target.stated_id], target.identifiers), kinds):
        return by_number
    is_chapter = (link.element, link.designator) == ("43.3", "下位")  # which is in the book at hand
    if is_chapter or link.candidates or target.prose or target.label in ("", target.stated_id):
        return []
    return _links(
        [("name" if target.type in AGENT_TYPES else "title", " ".join(target.label.split()))], kinds
    )


def _numbers(ids: Iterable[str], identifiers: Iterable[Identifier]) -> list[tuple[str, str]]:
    """Each is checked here, since the native format can state a wrong number without marking it."""
    stated = [(scheme, value) for scheme, _, value in (each.partition(":") for each in ids)]
    stated += [(each.scheme, each.value) for each in identifiers if not each.invalid]
    checked = (identifier(*each) for each in stated if each[0] not in ("sample", "url", *SEARCHES))
    return [(each.scheme, each.value) for each in checked if each and not each.invalid]


def _links(values: list[tuple[str, str]], kinds: set[str]) -> list[OutsideLink]:
    found: dict[str, OutsideLink] = {}
    for pattern in patterns().pattern:
        if pattern.kinds and kinds.isdisjoint(pattern.kinds):
            continue
        for scheme, value in values:
            if scheme in pattern.schemes and pattern.site not in found and (url := pattern.address(value)):
                found[pattern.site] = OutsideLink(pattern.site, url, scheme in SEARCHES)
    return list(found.values())
