"""Any history of loads, replacements, status files and deletions gives what one load of its result would."""

import os
import random
from contextlib import contextmanager

import msgspec
import pytest

from catalog.engines import open_engine
from catalog.latest_statuses import OWNER_PREFIX
from catalog.model import (
    CopyStatus,
    Correction,
    Deletion,
    Entity,
    Holding,
    Identifier,
    Link,
    Name,
    Note,
    Target,
)
from catalog.query import And, Everything, Prefix
from indexer import indexing, loading
from indexer.sources.ids import scoped
from indexer.status import current_status
from indexer.store.database import reading
from indexer.store.records import exported
from indexer.storing import LoadOptions
from tests.indexer.catalogues import Catalogue, agent, book, by, cites, embodies, in_series, person

ENTITIES = And((Everything(),), (Prefix("owner", OWNER_PREFIX),))  # with the references to their variants
SEEDS = int(os.environ.get("TADORU_TEST_SEEDS", "6"))
TITLES = ["雁", "舞姫", "年報", "Little women"]
NAMES = ["森, 鴎外", "森鴎外", "森, 鴎外, 1862-1922", "森, 林太郎", "鈴木, 一郎", "鈴木, 一郎, 1950-"]
AGENTS = ["ndla:1", "ndla:2", "nacsis:1", "aozora:1"]
BOOKS = [*(f"t:{number}" for number in range(5)), "ndl:000000001", "ndl:000000002"]
SOURCES = [None, None, "a", "b"]
BARCODES = ["001", "002", "003", "004"]
STATUSES = ["", "在架", "貸出中", "除籍"]
WORKS = ["ndla:w1", "ndla:w2", "nacsis:Ew1"]
OTHERS = ["x:expression", "x:subject", "h:1", "h:2"]
ISSN = [Identifier("issn", "0027-9153")]
NUMBERS = [
    Identifier("isbn", "9784062598620"),
    Identifier("isbn", "9784163906188"),
    Identifier("ndl_bib", "000000001"),
    Identifier("jpno", "20000001"),
]


def random_link(pick):
    def sometimes(values):
        return pick([*values, *[""] * len(values)])

    creator = agent(pick(NAMES), sometimes(AGENTS))
    return pick(
        [
            by(pick(NAMES), sometimes(AGENTS)),
            by(pick(NAMES), sometimes(AGENTS), reading="モリ"),
            by(pick(NAMES), sometimes(AGENTS), role="訳者"),
            cites(
                pick(["継続前", "改訂の対象", "異版", "上位", "原言語版"]),
                pick(TITLES),
                sometimes(BOOKS + WORKS),
            ),
            cites("継続後", identifiers=ISSN),
            embodies(pick(TITLES), sometimes(WORKS), pick([creator, None])),
            in_series(pick(TITLES), "1", id=sometimes(BOOKS[:2]), parent=pick([None, Target(label="叢書")])),
            Link(Target(type="work", label=pick(TITLES), creator=creator), designators=["漫画化の原作"]),
            Link(Target(type="subject", label=pick(TITLES), id=sometimes(["x:subject"])), "45", ["主題"]),
            Link(Target(id=pick(WORKS)), "42.4"),
            Link(Target(id="x:expression"), "42.6"),
            Link(Target(id=pick(AGENTS)), "44.1.1"),
        ]
    )


def random_holding(pick):
    return Holding(pick(["本館", "分館", ""]), barcode=pick(["", *BARCODES]), availability=pick(STATUSES))


def random_record(chance):
    pick = chance.choice
    entity_id = pick(BOOKS * 3 + AGENTS * 2 + WORKS + OTHERS)
    if chance.random() < 0.15:
        return Deletion(entity_id, "deletion")
    if chance.random() < 0.15:
        name, ends = (
            f"correction:{pick('123')}",
            chance.sample(pick([BOOKS, [*BOOKS[:2], "a.t:0", "b.t:1"], AGENTS, BOOKS + WORKS + AGENTS]), 2),
        )
        correction = Correction(
            name, "correction", pick(["merge", "never_merge", "link"]), ends, pick(TITLES + NAMES)
        )
        return pick([correction, correction, Deletion(name, "deletion")])
    if entity_id in AGENTS and chance.random() < 0.3:
        return person(
            entity_id,
            pick(["甲社", "乙社", "丙社"]),
            type="corporate_body",
            notes=[Note("甲社と乙社が合併し丙社となる")],
        )
    maybe_creator = [by(pick(NAMES), pick(["", *AGENTS]))] * pick([0, 1, 1, 1])
    if entity_id in AGENTS:
        links = [Link(agent(pick(NAMES), pick(["", *AGENTS])))] * pick([0, 1])
        numbers = [Identifier("viaf", "1")] * pick([0, 0, 1])
        return person(
            entity_id, pick(NAMES), *links, variants=chance.sample(NAMES, pick([0, 1])), identifiers=numbers
        )
    if entity_id in WORKS:
        links = maybe_creator + [Link(Target(id=pick(BOOKS)), "42.3")] * pick([0, 0, 1])
        return Entity(
            entity_id, "work", pick(TITLES), links=links, variants=[Name(pick(TITLES))] * pick([0, 1])
        )
    if entity_id == "x:expression":
        return Entity(entity_id, "expression", pick(TITLES), links=[Link(Target(id=pick(WORKS)), "42.2")])
    if entity_id == "x:subject":
        return Entity(entity_id, "subject", pick(TITLES), variants=[Name(pick(TITLES))])
    owner = [by(pick(NAMES), role="所有者")] * pick([0, 1])
    if entity_id in OTHERS:
        links = [Link(Target(id=pick(BOOKS)), "42.8"), *owner]
        return Entity(entity_id, "item", holding=random_holding(pick), links=links)
    return book(
        entity_id,
        pick(TITLES),
        *maybe_creator,
        *(random_link(pick) for _ in range(pick([0, 1, 2, 3]))),
        original=pick(["", "", "", *TITLES[2:]]),
        issuance=pick(["", "", "", "serial", "multipart"]),
        identifiers=ISSN * pick([0, 0, 0, 1]) + chance.sample(NUMBERS, pick([0, 1, 1, 2])),
        suppressed=chance.random() < 0.05,
        languages=pick([[], ["jpn"], ["eng"]]),
        year=pick([None, 1911, 1950]),
        items=[
            Entity(f"{entity_id}:item:{n}", "item", holding=random_holding(pick), links=owner)
            for n in range(pick([0, 1, 2]))
        ],
    )


@pytest.fixture
def written(monkeypatch):
    """Every field of every row that each data folder's index was given, which no search could read back."""
    rows = {}

    def watched_engine(settings):
        engine = open_engine(settings)
        writing = engine.writing

        @contextmanager
        def watched(fresh=False):
            held = rows[settings.data] = {} if fresh else rows[settings.data]
            with writing(fresh=fresh) as writer:

                class Watcher:
                    def replace(self, owners, new):
                        for owner in owners:
                            held.pop(owner, None)
                        for fields in (msgspec.json.decode(row.json) for row in new):
                            # An export has the latest statuses in its records, so bodies are compared later.
                            del fields["body"]
                            if not fields["owner"].startswith(OWNER_PREFIX):
                                held.setdefault(fields["owner"], []).append(fields)
                        writer.replace(owners, new)

                yield Watcher()

        engine.writing = watched
        return engine

    monkeypatch.setattr(indexing, "open_engine", watched_engine)
    return rows


def change_at_random(catalogue, chance, held):
    """`held` has the records that each source was last given, from which a replacement leaves some out."""
    pick, source = chance.choice, chance.choice(SOURCES)
    records = [random_record(chance) for _ in range(pick([1, 1, 3]) if held.get(source) else 10)]
    # Other sources often hold the same books.
    others = [record for each in held.values() for record in each if record.type == "manifestation"]
    records += chance.sample(others, min(len(others), pick([0, 2])))
    options = LoadOptions(source, replace=chance.random() < 0.25, confirm=chance.random() < 0.7)
    if options.replace:
        records = [record for record in held.get(source, []) if chance.random() < 0.9] + records
    held[source] = records if options.replace else held.get(source, []) + records
    loading.load(catalogue.settings, [catalogue.file(*records)], options=options)
    if chance.random() < 0.5:
        statuses = [
            CopyStatus("status", pick(BARCODES), pick(STATUSES), pick(["", "本館"])) for _ in range(3)
        ]
        loading.load(catalogue.settings, [catalogue.file(*statuses)], options=LoadOptions(pick(SOURCES)))
    if chance.random() < 0.4:
        source = pick(SOURCES)
        loading.delete(
            catalogue.settings, [scoped(pick(BOOKS * 2 + AGENTS + WORKS), source or "")], source=source
        )


def check_random_changes(catalogue, written, seed, steps, folder):
    chance, held = random.Random(seed), {}
    change_at_random(catalogue, chance, held)
    for step in range(steps):
        change_at_random(catalogue, chance, held)
        with reading(catalogue.settings.data) as database:
            (folder / "export.jsonl").write_bytes(b"".join(exported(database)))
        settings = msgspec.structs.replace(
            catalogue.settings, data=str(folder / str(step)), elasticsearch_url=""
        )
        loading.load(settings, [folder / "export.jsonl"])
        assert written[catalogue.settings.data] == written[settings.data], f"step {step}"
        assert catalogue.find(ENTITIES) == Catalogue(settings).find(ENTITIES), f"step {step}"

    documents = catalogue.documents()
    assert current_status(catalogue.settings).difference == ""
    loading.rebuild(catalogue.settings)
    assert (written[catalogue.settings.data], catalogue.documents()) == (written[settings.data], documents)
    names = [name for d in documents.values() for name in (d.id, *d.aliases, *d.carries)]
    assert len(names) == len(set(names))
    leading = {name for d in documents.values() for name in (d.id, *d.carries)}
    assert {link.target.id for d in documents.values() for link in d.links} - {None} <= leading
    assert all(d.works for d in documents.values() if d.type == "manifestation")


@pytest.mark.parametrize("seed", range(SEEDS))
def test_changes_give_what_a_fresh_load_gives(catalogue, written, seed, tmp_path):
    check_random_changes(catalogue, written, seed, 8, tmp_path)


def test_on_either_engine(either_catalogue, written, tmp_path):
    check_random_changes(either_catalogue, written, -1000, 5, tmp_path)


def test_a_load_rewrites_only_what_changed_and_what_embeds_it(catalogue, written):
    soseki = person("ndla:1", "夏目, 漱石")
    others = book("t:1", "こころ", by("夏目, 漱石", "ndla:1")), book("t:2", "雁", by("森, 鴎外"))
    catalogue.load(soseki, *others)
    written[catalogue.settings.data].clear()
    catalogue.load(person("ndla:1", "夏目, 漱石", variants=["夏目, 金之助"]), *others)
    assert set(written[catalogue.settings.data]) == {"ndla:1", "t:1"}


def test_a_work_is_rewritten_only_for_an_edition_that_it_is_described_from(catalogue, written):
    author, subject = by("森, 鴎外"), Link(Target(type="subject", label="東京"), "45", ["主題"])
    catalogue.load(book("t:1", "雁", author), book("t:2", "雁", author), book("t:3", "舞姫", subject))
    (work,) = catalogue.targets("t:1", "42.4")
    rewritten = written[catalogue.settings.data]
    rewritten.clear()
    catalogue.load(book("t:2", "雁", author, subject))
    assert set(rewritten) == {"t:2"}
    catalogue.load(book("t:1", "雁", author, subject))
    assert set(rewritten) == {"t:1", "t:2", work}
    assert [link.target.label for link in catalogue.links(work, "45")] == ["東京"]
