"""Made-up rows, and the plain Python evaluation of a query that the engines are compared with."""

import random
from collections import Counter
from collections.abc import Iterable

import msgspec

from catalog.documents import Document, encode_document
from catalog.engines.interface import Engine, Request, Row
from catalog.model import Entity
from catalog.query import And, Everything, Or, Phrase, Prefix, Query, Range, Scored, Terms
from catalog.schema import RANK_LEVELS, RANK_SHIFT

TOKENS = ("猫", "猫で", "であ", "ある", "犬", "𠮷野", "cat", "cats", "a.c", "1905")
VALUES = ("", "1", "10", "9", "Z", "a", "a\tb", "a b", 'q"\\', "あ", "ｱ", "𠮷", "(.*")
FILING_STARTS = ("", "あ", "あい", "a b", "]", "*", "ｱ", "𠮷", 'TO "')


def fields_of(number: int, **fields) -> dict:
    """A document's fields: the ones every document has, and those given."""
    id = fields.pop("id", f"t:{number}")
    sorts = {"rank": number, "newest": number, "oldest": 10**6 - number, "filing": f"{number:07}"}
    return sorts | {"owner": id, "ids": [id]} | fields


def row(fields: dict) -> Row:
    id = fields["ids"][0]
    document = Document(id, "manifestation", "本", Entity(id=id, type="manifestation", label="本"))
    return Row(id, msgspec.json.encode(fields | {"body": encode_document(document)}))


def write(engine: Engine, documents: Iterable[dict], *, fresh: bool = False) -> None:
    documents = list(documents)
    with engine.writing(fresh=fresh) as writer:
        writer.replace(list({each["owner"] for each in documents}), [row(each) for each in documents])


def found_ids(engine: Engine, query: Query, **options) -> list[str]:
    return [hit.document.id for hit in engine.search(Request(query, **options)).hits]


def varied_documents(size: int, seed: int) -> list[dict]:
    chance = random.Random(seed)
    documents = []
    for number, newest in enumerate(chance.sample(range(10**6), size)):
        # Most ranks share a level, and many share all their upper bits: the worst case for ties.
        level = chance.choice((0, 7, 7, 7, 7, 7, RANK_LEVELS - 1, chance.randrange(RANK_LEVELS)))
        spread = chance.choice((0, chance.getrandbits(RANK_SHIFT - 20)))
        fields = {
            "rank": level << RANK_SHIFT | spread << 20 | newest,
            "newest": newest << 32,
            "filing": f"{chance.choice(FILING_STARTS)}{newest}",
            "title": " ".join(chance.choices(TOKENS, k=chance.randrange(6))),
            "name": " ".join(chance.choices(TOKENS, k=chance.randrange(3))),
            "link": chance.choices(VALUES, k=chance.randrange(3)),
            "facet_subject": chance.choices(VALUES, k=chance.randrange(4)),
            "facet_creator": [f"c:{int(chance.paretovariate(0.3))}" for _ in range(chance.randrange(3))],
            "year_start": chance.choice((None, 999, chance.randrange(1995, 2005))),
            "sole_work": 2**53 - (newest % 5 + 1 if newest % 7 else newest + 6),
        }
        documents.append(fields_of(number, **{name: value for name, value in fields.items() if value}))
    return documents


def points(query: Query, document: dict) -> int | None:
    """The document's points, or None if it does not match."""
    match query:
        case Scored(inner, given):
            return None if points(inner, document) is None else given
        case Or(options):
            return max(_points_of(options, document), default=None)
        case And(required, excluded, optional):
            met = _points_of(required, document)
            if len(met) < len(required) or _points_of(excluded, document):
                return None
            return sum(met + _points_of(optional, document))
    return 0 if _holds(query, document) else None


def _points_of(queries: Iterable[Query], document: dict) -> list[int]:
    return [each for query in queries if (each := points(query, document)) is not None]


def _holds(query: Query, document: dict) -> bool:
    match query:
        case Terms(field, values):
            return any(value in values for value in document.get(field, []))
        case Phrase(field, tokens):
            return f" {' '.join(tokens)} " in f" {document.get(field, '')} "
        case Prefix(field, start):
            held = document.get(field, [])
            return any(each.startswith(start) for each in (held.split() if isinstance(held, str) else held))
        case Range(field, low, high):
            value = document.get(field)
            return value is not None and (low is None or low <= value) and (high is None or value <= high)
    return query == Everything()


def expected_hits(documents: list[dict], query: Query, sort: str) -> list[tuple[str, int]]:
    """The ID and the points of every match, in order."""
    matches = [(given, each) for each in documents if (given := points(query, each)) is not None]
    if sort == "relevance":
        matches.sort(key=lambda match: (match[0], match[1]["rank"]), reverse=True)
        return [(each["ids"][0], given) for given, each in matches]
    matches.sort(key=lambda match: match[1][sort.removesuffix("_reversed")], reverse=sort != "filing")
    return [(each["ids"][0], 0) for _, each in matches]


def expected_counts(documents: list[dict], field: str, limit: int | None) -> list[tuple[str, int]]:
    counter: Counter[str] = Counter()
    for document in documents:
        held = document.get(field, [])
        counter.update(set(held) if isinstance(held, list) else {str(held)})
    return sorted(counter.items(), key=lambda pair: (-pair[1], pair[0]))[:limit]
