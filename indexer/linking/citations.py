"""Stage 4: where each citation leads. It links if exactly one record fits (#41.4)."""

from functools import cached_property, lru_cache

from catalog.designators import is_sequential
from catalog.documents import Basis
from indexer.linking.common_titles import MOST_COMPARED, Alike, by_kind
from indexer.linking.facts import Citation, Facts, Role, hashed
from indexer.linking.fitting import best, is_of_the_kind, may_be, names_a_work, rank, scheme_of
from indexer.linking.results import MAX_CANDIDATES, Cited, decode_cited, encode_result
from indexer.linking.tables import Tables, in_batches
from indexer.sources.ids import unnamed_ids
from indexer.store.database import LIST, listed

_Found = tuple[str | None, Cited]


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
        _list_editions(tables, {row[0] for row in old ^ new}, new)
        ends = {end for source, _, target, _ in old ^ new for end in (source, target) if end}
        tables.mark("stale", ends)
        tables.mark("ungrouped", ends)


def _list_editions(tables: Tables, changed: set[str], rows: set[tuple[str, int, str | None, bytes]]) -> None:
    """A link to the work of several editions is stale when one of them changes its work."""
    if not changed:
        return
    tables.database.execute(f"DELETE FROM cited_edition WHERE source IN {LIST}", (listed(changed),))
    unresolved = ((s, decode_cited(result)) for s, _, target, result in rows if s in changed and not target)
    editions = {(s, edition) for s, cited in unresolved if cited.of_work for edition in cited.candidates}
    tables.database.executemany("INSERT INTO cited_edition VALUES (?, ?)", editions)


class _Finder:
    def __init__(self, tables: Tables) -> None:
        self._tables = tables
        self._any_joined = bool(tables.ids("SELECT id FROM joined LIMIT 1"))
        self._common: dict[str, list[Alike]] = {}  # kept, since to read them again would be quadratic
        self._under = lru_cache(maxsize=256)(self._records_under)

    def find(self, source: Facts, citation: Citation) -> _Found | None:
        itself = self._joined(source.id) or [source.id]
        ids = [number for number in (citation.id, *citation.numbers) if number]
        held = self._tables.facts(ids) if ids else {}
        for found in (held[number] for number in ids if number in held):
            # A heading that another record makes of an ID does not make that record held.
            if found.id not in itself and (found.has_record or not is_sequential(citation.designators)):
                return self._cited(citation, [found], "identifier")
        numbered = [alike for number in dict.fromkeys(ids) for alike in self._under(number)]
        if numbered and (cited := self._among(numbered, source, citation, itself, "identifier")):
            return cited
        if citation.element == "42.8" and (books := self._with_the_number(citation.id)):
            return self._cited(citation, books, "identifier")
        if not citation.title:
            return None
        titled = [a for a in self._under(citation.title) if is_of_the_kind(a.records[0], source, citation)]
        return self._among(titled, source, citation, itself, "heading") if titled else None

    def _among(
        self, kinds: list[Alike], source: Facts, citation: Citation, itself: list[str], basis: Basis
    ) -> _Found | None:
        """A number outweighs a description that contradicts it; a title does not."""
        fitting: dict[str, Facts] = {}
        untold = []  # the rank of each kind that has too many records to tell apart
        for alike in kinds:
            records = alike.agreeing(citation)
            if not records and basis == "identifier":
                records = alike.records
            if len(records) > MOST_COMPARED:
                untold.append(rank(records[0], citation))
                records = records[: MAX_CANDIDATES + 1]
            for facts in records:
                if facts.id not in itself and (basis == "identifier" or may_be(facts, source, citation)):
                    fitting[facts.id] = facts
        found = list(fitting.values())
        if found and untold:
            better = [facts for facts in found if rank(facts, citation) > max(untold)]
            if not better:
                return self._ambiguous(citation, self._publications(found), all_of_them=False)
            found = better
        is_body = basis == "heading" and citation.type == "corporate_body"
        found = self._one_an_entity(found) if is_body else best(found, source, citation)
        return self._cited(citation, found, basis) if found else None

    def _with_the_number(self, cited_id: str) -> list[Facts]:
        """A holdings record need not say whose number it cites."""
        number = cited_id.partition(":")[2]
        ids = [scheme + number for scheme in self._schemes if cited_id in unnamed_ids(scheme + number)]
        return [facts for facts in self._tables.facts(ids).values() if facts.type == "manifestation"]

    def _joined(self, node: str) -> list[str]:
        return self._tables.joined([node]).get(node, []) if self._any_joined else []

    def _publications(self, records: list[Facts]) -> list[Facts]:
        """Several records of one publication count once, as the one that gives it its ID."""
        if self._any_joined and (joined := self._tables.joined(facts.id for facts in records)):
            return [*self._tables.facts(joined.get(f.id, [f.id])[0] for f in records).values()]
        return records

    def _cited(self, citation: Citation, fitting: list[Facts], basis: Basis) -> _Found:
        fitting = self._publications(fitting)
        if len(fitting) > 1:
            return self._ambiguous(citation, fitting, len(fitting) <= MAX_CANDIDATES)
        (found,) = fitting
        return found.id, Cited(
            citation.element, citation.designators, basis, found.type, found.label, found.description
        )

    def _ambiguous(self, citation: Citation, fitting: list[Facts], all_of_them: bool) -> _Found:
        """Some of a title's editions speak for the rest only if the citation names their creator too."""
        cited = Cited(citation.element, citation.designators, "unresolved")
        cited.candidates = sorted(facts.id for facts in fitting)[:MAX_CANDIDATES]
        translated = "翻訳の対象" in citation.designators and not citation.description
        cited.of_work = (
            (all_of_them or bool(citation.responsibility))
            and len(fitting) > 1
            and (names_a_work(citation) or translated)
            and all(facts.type == "manifestation" for facts in fitting)
        )
        return None, cited

    @cached_property
    def _schemes(self) -> list[str]:
        """Each with its colon. The index is entered once for each, not read through."""
        found: list[str] = []
        after = ""
        while ids := self._tables.ids("SELECT id FROM node WHERE id > ? ORDER BY id LIMIT 1", after):
            found.append(scheme_of(ids[0]) + ":")
            after = scheme_of(ids[0]) + ";"  # the character after the colon
        return found

    def _one_an_entity(self, bodies: list[Facts]) -> list[Facts]:
        identities = self._tables.identities(body.id for body in bodies)
        entities = {identities[body.id].id: body for body in sorted(bodies, key=lambda body: body.id)}
        return [body for entity, body in entities.items() if entity]

    def _records_under(self, title_or_number: str) -> list[Alike]:
        if title_or_number in self._common:
            return self._common[title_or_number]
        records = [
            Facts(f.id, f.type, f.label, citable=f.citable, description=f.description)
            for some in in_batches(self._tables.listed_under(Role.CITABLE, [hashed(title_or_number)]))
            for f in self._tables.facts(some).values()
            if f.citable and title_or_number in f.citable.titles + f.citable.numbers
        ]
        kinds = by_kind(records)
        if len(records) > MOST_COMPARED:
            self._common[title_or_number] = kinds
        return kinds
