"""The requests that patrons make of a generated catalogue. No two are the same, so none is a cache hit."""

import random
from collections.abc import Callable, Iterator
from urllib.parse import urlencode

from benchmarks.scale.catalogue import BLOCK, SERIALS, Catalogue, Work, skewed

_COMMON_CHARACTERS = "のとをがへいん人日の一子"


class Traffic:
    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self._chance = random.Random(catalogue.seed)
        self._asked: set[str] = set()

    def searches(self) -> Iterator[str]:
        """Of twenty: ten known books, four people, three words, two very common words, one character."""
        book, person = self._work, self._person_name
        kinds: list[Callable[[], str]] = [
            *[lambda: book().title.text] * 4,
            *[lambda: self._title_and_author(" ")] * 2,
            lambda: self._title_and_author(""),
            lambda: book().title.kana.replace(" ", ""),
            lambda: book().title.romaji,
            lambda: book().title.text[:5],
            *[person] * 4,
            *[lambda: self._catalogue.word(self._chance).text] * 3,
            *[lambda: self._chance.choice(self._catalogue.vocabulary.words[:150]).text] * 2,
            lambda: self._chance.choice(_COMMON_CHARACTERS + book().title.text),
        ]
        while True:
            for kind in kinds:
                yield self._new(lambda kind=kind: "/search?" + urlencode({"q": kind()}))

    def suggestions(self) -> Iterator[str]:
        def typed() -> str:
            title = self._work().title
            text = self._chance.choice((title.text, title.kana, title.romaji, self._person_name()))
            return "/api/v1/suggest?" + urlencode({"q": text[: self._chance.randint(1, 5)]})

        while True:
            yield self._new(typed)

    def entities(self, get_json: Callable[[str], dict]) -> Iterator[str]:
        """The largest author, series and subject first; then every kind of entity."""
        catalogue, chance = self._catalogue, self._chance
        facets = get_json("/api/v1/search?per_page=1&facet_limit=100")["facets"]
        series = [value["value"] for value in facets["series"]]
        yield from (f"/entities/{facets[name][0]['value']}" for name in ("creator", "series", "subject"))
        kinds: list[Callable[[], str]] = [
            *[self._book_id] * 4,
            *[lambda: f"ndla:{catalogue.person(self._work().author).id}"] * 2,
            lambda: get_json(f"/api/v1/search?facet_limit=0&q={self._book_id()}")["hits"][0]["works"][0],
            lambda: chance.choice(series),
            lambda: f"ndla:{90_000_000 + skewed(chance, catalogue.subject_count // 4, 0.01)}",
            self._serial_id,
        ]
        while True:
            for kind in kinds:
                yield self._new(lambda kind=kind: f"/entities/{kind()}")

    def _new(self, make: Callable[[], str]) -> str:
        """A small catalogue may run out of one kind, and then repeats it."""
        for _ in range(50):
            if (path := make()) not in self._asked:
                break
        self._asked.add(path)
        return path

    def _book_number(self) -> int:
        number = self._chance.randrange(self._catalogue.size)
        return self._book_number() if number % BLOCK < SERIALS else number

    def _book_id(self) -> str:
        return f"ndl:{self._book_number() + 1:09}"

    def _serial_id(self) -> str:
        block = self._chance.randrange(0, self._catalogue.size - SERIALS, BLOCK)
        return f"ndl:{block + self._chance.randrange(SERIALS) + 1:09}"

    def _work(self) -> Work:
        return self._catalogue.work_of(self._book_number())[0]

    def _person_name(self) -> str:
        return self._catalogue.person(self._work().author).name

    def _title_and_author(self, between: str) -> str:
        work = self._work()
        return self._catalogue.person(work.author).name + between + work.title.text
