"""Why each row was found: the words to mark in it, and the matches that lie outside what it shows."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import lru_cache

from catalog.documents import Document
from catalog.identifiers import search_key
from catalog.model import Name
from catalog.text.folding import key, units
from catalog.text.readings import is_kana
from catalog.text.romaji import to_kana
from portal.catalogue import Catalogue
from portal.query.expression import CODED_FIELDS, leaves
from portal.query.parsing import parse
from portal.search import evidence
from portal.search.evidence import Evidence
from portal.search.highlighting import Span, Word, merged
from portal.search.results import Match, Results
from portal.search.words import GLUED_NAME_LENGTHS, LONGEST_GLUED_WORD, searchable_words

MOST_WORDS = 16  # of a longer query, which was pasted, only the first are marked
MOST_LOOKED_UP = 200  # entities read for one page, to learn their readings and variants
EXCERPT = 80  # characters
BEFORE_THE_MATCH = 20

_word = lru_cache(maxsize=2048)(Word)
_is_kana = lru_cache(maxsize=4096)(is_kana)
_kana_of = lru_cache(maxsize=4096)(to_kana)


def explained(catalogue: Catalogue, results: Results) -> Results:
    """The results with each row's `matches`. At most one query, and none if the rows explain themselves."""
    typed = list(dict.fromkeys(_sought(results.search.q)))[:MOST_WORDS]
    if not typed or not results.rows:
        return results
    words = [_word(text) for text in typed]
    whole = _word(" ".join(typed)) if len(typed) > 1 else None
    searches = [_Explanation(row.document, words, whole) for row in results.rows]
    names = _names(
        catalogue,
        (
            link.target.id or ""
            for each in searches
            if each.left
            for link in evidence.lending_links(each.document)
        ),
    )
    rows = [
        replace(row, matches=each.finish(names)) for row, each in zip(results.rows, searches, strict=True)
    ]
    return replace(results, rows=rows)


def _sought(text: str) -> Iterator[str]:
    """The words that are wanted. A phrase and a number stay whole; a year or a class is no text to mark."""
    for words, wanted in leaves(parse(text)):
        if wanted and words.field not in ("ndc", "year"):
            yield from (
                [words.text] if words.phrase or words.field in CODED_FIELDS else searchable_words(words.text)
            )


class _Explanation:
    """Accounts for each word by the first text that has it."""

    def __init__(self, document: Document, words: list[Word], whole: Word | None) -> None:
        self.document = document
        self.left = words
        self._whole = whole
        self._shown = [each for each in evidence.shown(document) if each.text]
        self._found: dict[Evidence, list[Span]] = {}
        self._mark_shown(words)
        self._look_in_numbers()
        self._look_in(evidence.unshown(document))
        # Kana and romaji are better explained by a name's reading; for kanji, a note saves looking it up.
        if not any(word.can_be_heard for word in self.left):
            self._look_in(evidence.remarks(document))

    def finish(self, names: dict[str, list[Name]]) -> list[Match]:
        self._look_in(self._lent(names))
        self._look_in(evidence.remarks(self.document))
        if self.left:
            self._take_apart([*self._shown, *evidence.unshown(self.document), *self._lent(names)])
        return [_match(each, merged(spans), each in self._shown) for each, spans in self._found.items()]

    def _lent(self, names: dict[str, list[Name]]) -> Iterator[Evidence]:
        for link in evidence.lending_links(self.document):
            yield from evidence.lent(link, names.get(link.target.id or "", []))

    def _note(self, where: Evidence, spans: list[Span]) -> bool:
        if spans:
            self._found.setdefault(where, []).extend(spans)
        return bool(spans)

    def _mark_shown(self, words: list[Word]) -> None:
        self.left = [
            word for word in words if not sum(self._note(each, _spans(word, each)) for each in self._shown)
        ]

    def _look_in(self, texts: Iterable[Evidence]) -> None:
        for each in texts if self.left else ():
            if not each.text:
                continue
            # Typed as "wagahai wa neko", a reading is marked as one run, not at every ワ.
            if self._whole and self._note(each, _spans(self._whole, each)):
                self.left = []
            self.left = [word for word in self.left if not self._note(each, _spans(word, each))]
            if not self.left:
                return

    def _look_in_numbers(self) -> None:
        asked = (
            [word for word in (self._whole, *self.left) if word and _has_digit(word.key)] if self.left else []
        )
        held = {search_key(each): each for each in evidence.numbers(self.document) if each} if asked else {}
        for word in asked:
            if self.left and (number := held.get(search_key(word.text))):
                self._note(Evidence("number", number), [(0, len(number))])
                self.left = [] if word is self._whole else [each for each in self.left if each is not word]

    def _take_apart(self, texts: list[Evidence]) -> None:
        """夏目漱石こころ is a name and a title; 漱石夏目 is a name turned round."""
        texts = [each for each in texts if each.text]
        everything = "\n".join(key(each.text) for each in texts)
        parts = [part for word in self.left for part in _halves(word, everything.__contains__)]
        self._whole = None
        self._mark_shown(parts)
        self._look_in(texts)


def _has_digit(text: str) -> bool:
    return any(map(str.isdecimal, text))


def _halves(word: Word, is_held: Callable[[str], bool]) -> list[Word]:
    """The two parts of the word that are both held, if it can be so cut; the evenest cut is the likeliest."""
    letters = units(word.text)
    if not GLUED_NAME_LENGTHS[0] < len(letters) <= LONGEST_GLUED_WORD:
        return []
    for cut in sorted(range(1, len(letters)), key=lambda cut: abs(2 * cut - len(letters))):
        if is_held("".join(letters[:cut])) and is_held("".join(letters[cut:])):
            return [_word(" ".join(letters[:cut])), _word(" ".join(letters[cut:]))]
    return []


def _spans(word: Word, where: Evidence) -> list[Span]:
    text = where.text
    if spans := word.written_in(text):
        return spans
    if not word.can_be_heard or not (where.is_reading or _is_kana(text)):
        return []
    if spans := word.spoken_in(text):
        return spans
    # Positions in romaji cannot be told from its kana, so a romanized reading is marked whole.
    kana = _kana_of(text) if where.is_reading else None
    return [(0, len(text))] if kana and word.spoken_in(kana) else []


def _match(where: Evidence, spans: list[Span], shown: bool) -> Match:
    text = where.text
    if shown or len(text) <= EXCERPT:
        return Match(where.field, text, spans, shown, where.of)
    start = max(0, min(spans[0][0] - BEFORE_THE_MATCH, len(text) - EXCERPT))
    end = max(start + EXCERPT, spans[0][1])
    before, after = "…" * (start > 0), "…" * (end < len(text))
    shift = len(before) - start
    kept = [(first + shift, min(last, end) + shift) for first, last in spans if first < end]
    return Match(where.field, before + text[start:end] + after, kept, shown, where.of)


def _names(catalogue: Catalogue, entity_ids: Iterable[str]) -> dict[str, list[Name]]:
    wanted = list(dict.fromkeys(entity_ids))[:MOST_LOOKED_UP]
    return {name: naming.names for name, naming in catalogue.namings(wanted).items()}
