"""The word lists of config/linking.toml, ready for use."""

import re
from functools import cache

import msgspec

from catalog.settings import SettingsError, config_file
from catalog.text.folding import fold, key

FILE = "linking.toml"
# For a library whose copy of the file lacks this list.
_SUPPLEMENT_WORDS = ("序", "序文", "跋", "はしがき", "あとがき", "後記", "凡例", "解説", "解題", "索引")


class _Lists(msgspec.Struct, forbid_unknown_fields=True):
    preferred_schemes: list[str]
    generic_series_words: list[str]
    generic_subtitle_words: list[str]
    generic_subtitles: list[str]
    revision_words: list[str]
    generic_titles: list[str]
    no_titles: list[str]
    articles: list[str]
    media_terms: list[str]
    version_terms: list[str]
    adaptation_words: list[str]
    supplement_words: tuple[str, ...] = _SUPPLEMENT_WORDS


class Rules:
    def __init__(self, lists: _Lists) -> None:
        self.preferred_schemes = lists.preferred_schemes
        self.generic_series_word = _any_of([key(word) for word in lists.generic_series_words])
        self.generic_subtitle_word = _any_of([key(word) for word in lists.generic_subtitle_words])
        self.generic_subtitles = {key(word) for word in lists.generic_subtitles}
        self.revision_word = _any_of([fold(word) for word in lists.revision_words], r"(?<![a-z])")
        self.generic_titles = {key(title) for title in lists.generic_titles}
        self.no_titles = {key(title) for title in lists.no_titles}
        self.article = re.compile(rf"{_any_of(lists.articles).pattern}(?:\s+|(?<=['’]))(?=\w)", re.IGNORECASE)
        self.media_terms = {key(term) for term in lists.media_terms}
        self.version_terms = {key(term) for term in lists.version_terms}
        self.adaptation_word = _any_of([word.lower() for word in lists.adaptation_words])
        supplement = _any_of([key(word) for word in lists.supplement_words]).pattern
        self.supplement = re.compile(f"(?:{supplement})$")

    def preference(self, entity_id: str) -> int:
        """Lower is better."""
        scheme = entity_id.partition(":")[0]
        return self.preferred_schemes.index(scheme) if scheme in self.preferred_schemes else 1000


def _any_of(words: list[str], before: str = "") -> re.Pattern[str]:
    options = "|".join(map(re.escape, sorted(filter(None, words), key=len, reverse=True)))
    return re.compile(f"{before}(?:{options})" if options else "(?!)")


@cache
def rules() -> Rules:
    try:
        return Rules(msgspec.convert(config_file(FILE), _Lists))
    except msgspec.ValidationError as error:
        raise SettingsError(f"{FILE}: {error}") from None
