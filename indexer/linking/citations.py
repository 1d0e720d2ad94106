"""Stage 4: where each citation leads. It links if exactly one record fits (#41.4)."""

import re
from collections.abc import Callable
from functools import cached_property, lru_cache

from catalog import designators
from catalog.designators import is_sequential
from catalog.documents import Basis
from catalog.text.folding import key, units
from indexer.linking.facts import Citable, Citation, Facts, Role, hashed
from indexer.linking.results import Cited, encode_result
from indexer.linking.tables import Tables, in_batches
from indexer.readers.dates import years
from indexer.readers.statements import split_statement
from indexer.sources.ids import unnamed_ids
from indexer.store.database import LIST, listed

MAX_CANDIDATES = 20  # that are named for an ambiguous citation
_IMPRINT = re.compile(r"(?:^|[:：―]\s?)(?P<publisher>[^:：―,]{1,100}),\s?(?P<date>\D{0,4}\d.*)")
_REPRODUCTIONS = ("複製", "復刻", "個別資料の複製", "デジタル化")
_TARGET_TYPES = {"42.1": "expression", "42.2": "work", "42.4": "work", "42.6": "expression", "42.7": "item"}

Fit = Callable[[Facts, Citable], bool]


def link_citations(tables: Tables) -> None:
    query = (
        f"SELECT DISTINCT id FROM key WHERE role = {Role.CITES}"
        if tables.all_new
        else "SELECT id FROM changed"
    )
    finder = _Finder(tables)
    for sources in in_batches(tables.ids(query)):
        new = {
            (facts.id, citation.place, found[0], encode_result(found[1]))
            for facts in tables.facts(sources).values()
            for citation in facts.citations
            if (found := finder.find(facts, citation))
        }
        old = set(tables.database.execute(f"SELECT * FROM cited WHERE source IN {LIST}", (listed(sources),)))
        tables.database.executemany(
            "DELETE FROM cited WHERE source = ? AND place = ?", [r[:2] for r in old - new]
        )
        tables.database.executemany("INSERT INTO cited VALUES (?, ?, ?, ?)", new - old)
        ends = {end for source, _, target, _ in old ^ new for end in (source, target) if end}
        tables.mark("stale", ends)
        tables.mark("ungrouped", ends)


class _Finder:
    def __init__(self, tables: Tables) -> None:
        self._tables = tables
        self._any_joined = bool(tables.ids("SELECT id FROM joined LIMIT 1"))
        self._under = lru_cache(maxsize=256)(self._records_under)

    def find(self, source: Facts, citation: Citation) -> tuple[str | None, Cited] | None:
        itself = self._joined(source.id) or [source.id]
        ids = [number for number in (citation.id, *citation.numbers) if number]
        held = self._tables.facts(ids) if ids else {}
        for found in (held[number] for number in ids if number in held):
            # A heading that another record makes of an ID does not make that record held.
            if found.id not in itself and (found.has_record or not is_sequential(citation.designators)):
                return self._cited(citation, [found], "identifier")
        numbered = {f.id: f for number in ids for f in self._under(number) if f.id not in itself}
        if numbered:
            return self._cited(citation, _narrowed(list(numbered.values()), source, citation), "identifier")
        if citation.element == "42.8" and (books := self._with_the_number(citation.id)):
            return self._cited(citation, books, "identifier")
        if not citation.title:
            return None
        titled = [
            f for f in self._under(citation.title) if f.id not in itself and _may_be(f, source, citation)
        ]
        if citation.type == "corporate_body":
            titled = self._one_an_entity(titled)
        else:
            titled = _narrowed(titled, source, citation)
        return self._cited(citation, titled, "heading") if titled else None

    def _with_the_number(self, cited_id: str) -> list[Facts]:
        """A holdings record need not say whose number it cites."""
        number = cited_id.partition(":")[2]
        ids = [scheme + number for scheme in self._schemes if cited_id in unnamed_ids(scheme + number)]
        return [facts for facts in self._tables.facts(ids).values() if facts.type == "manifestation"]

    def _joined(self, node: str) -> list[str]:
        return self._tables.joined([node]).get(node, []) if self._any_joined else []

    def _cited(self, citation: Citation, fitting: list[Facts], basis: Basis) -> tuple[str | None, Cited]:
        """Several records of one publication count once, as the one that gives it its ID."""
        if self._any_joined and (joined := self._tables.joined(facts.id for facts in fitting)):
            fitting = [*self._tables.facts(joined.get(f.id, [f.id])[0] for f in fitting).values()]
        if len(fitting) > 1:
            candidates = sorted(facts.id for facts in fitting)[:MAX_CANDIDATES]
            return None, Cited(citation.element, citation.designators, "unresolved", candidates=candidates)
        (found,) = fitting
        return found.id, Cited(
            citation.element, citation.designators, basis, found.type, found.label, found.description
        )

    @cached_property
    def _schemes(self) -> list[str]:
        """Each with its colon. The index is entered once for each, not read through."""
        found: list[str] = []
        after = ""
        while ids := self._tables.ids("SELECT id FROM node WHERE id > ? ORDER BY id LIMIT 1", after):
            found.append(_scheme(ids[0]) + ":")
            after = _scheme(ids[0]) + ";"  # the character after the colon
        return found

    def _one_an_entity(self, bodies: list[Facts]) -> list[Facts]:
        identities = self._tables.identities(body.id for body in bodies)
        entities = {identities[body.id].id: body for body in sorted(bodies, key=lambda body: body.id)}
        return [body for entity, body in entities.items() if entity]

    def _records_under(self, title_or_number: str) -> list[Facts]:
        found = self._tables.facts(self._tables.listed_under(Role.CITABLE, [hashed(title_or_number)]))
        return [
            f for f in found.values() if f.citable and title_or_number in f.citable.titles + f.citable.numbers
        ]


def _may_be(found: Facts, source: Facts, citation: Citation) -> bool:
    """Whether a record of the cited title agrees with everything else that the citation says."""
    record = found.citable
    if record is None or _TARGET_TYPES.get(citation.element, found.type) != found.type:
        return False
    if (found.type == "corporate_body") != (citation.type == "corporate_body"):
        return False
    if citation.id and _scheme(citation.id) == _scheme(found.id):
        return False  # the citation names another record of the same file
    if {_scheme(n) for n in citation.numbers} & {_scheme(n) for n in record.numbers} & {"issn", "isbn"}:
        return False  # both have such a number, and it differs
    if is_sequential(citation.designators) and source.citable and source.citable.serial and not record.serial:
        return False
    if citation.responsibility and record.responsibility and not _shares_a_name(citation, record):
        return False
    if not record.serial and _from_publisher(citation, record) is False:
        return False  # a serial may change its publisher
    return _in_years(citation, record) is not False


def _narrowed(fitting: list[Facts], source: Facts, citation: Citation) -> list[Facts]:
    """Apply each preference that leaves something."""
    wants_copy = any(term in _REPRODUCTIONS for term in citation.designators)
    preferences: list[Fit] = [
        lambda _, record: record.reproduction == wants_copy,  # a reprint carries its original's title
        lambda _, record: not record.volume,  # volumes repeat their set's ISBN and title
        lambda _, record: not citation.title or citation.title in record.titles,
        lambda _, record: bool(_from_publisher(citation, record)),
        lambda _, record: bool(_in_years(citation, record)),
        lambda facts, _: (facts.type == "work") == _names_a_work(citation),
        lambda _, record: _in_order(source, citation, record),
    ]
    for preference in preferences:
        if len(fitting) > 1:
            fitting = [f for f in fitting if f.citable and preference(f, f.citable)] or fitting
    return fitting


def _names_a_work(citation: Citation) -> bool:
    """The bare title in `漫画化の原作: 源氏物語` is the work's (#43.1), not that of one of its editions."""
    bare = citation.element == "43.1" and not citation.description
    return (citation.type == "work" or bare) and not is_sequential(citation.designators)


def _in_order(source: Facts, citation: Citation, record: Citable) -> bool:
    """A forerunner does not begin after its follower."""
    earlier = next((d.earlier for term in citation.designators if (d := designators.find(term))), None)
    if earlier is None or record.year is None or not source.citable or source.citable.year is None:
        return True
    return record.year <= source.citable.year if earlier else record.year >= source.citable.year


def _in_years(citation: Citation, record: Citable) -> bool | None:
    """None where either side gives no year."""
    first, last = years(found["date"]) if (found := _IMPRINT.search(citation.description)) else (None, None)
    first, last = (first, last) if first is not None else years(citation.description)
    if first is None or record.year is None:
        return None
    return first <= (record.year_end or record.year) and (last or first) >= record.year


def _from_publisher(citation: Citation, record: Citable) -> bool | None:
    """None where either side names no publisher, or the two are in different scripts."""
    held = key(record.publisher)
    if held and held in key(citation.description):
        return True
    found = _IMPRINT.search(citation.description)
    cited = key(found["publisher"]) if found else ""
    if not (held and cited) or held.isascii() != cited.isascii():
        return None
    return cited in held


def _shares_a_name(citation: Citation, record: Citable) -> bool:
    theirs = key(record.responsibility)
    for name, _ in split_statement(citation.responsibility) or [(citation.responsibility, [])]:
        words = [unit for unit in units(name) if len(unit) > 2 and unit.isalpha()]
        if key(name) in theirs or any(word in theirs for word in words):
            return True
    return False


def _scheme(number: str) -> str:
    return number.partition(":")[0]
