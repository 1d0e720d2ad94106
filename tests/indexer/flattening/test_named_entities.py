"""What a document takes from the entities that it names."""

from catalog.model import Link
from catalog.query import term
from catalog.text.tokens import match
from indexer import indexing
from indexer.flattening import batches
from tests.indexer.catalogues import agent, book, by, person

SOSEKI = "夏目, 漱石, 1867-1916"


def test_a_creator_first_named_in_another_role_is_still_a_maker(catalogue):
    published = Link(agent(SOSEKI, "ndla:1"), "44.3", ["出版者"])
    catalogue.load(
        person("ndla:1", SOSEKI, variants=["夏目, 金之助"]),
        book("t:1", "こころ", published, by(SOSEKI, "ndla:1")),
    )
    assert catalogue.ids(term("name_key", "夏目金之助")) == {"t:1"}
    assert catalogue.get("t:1").other_names == ["夏目, 金之助"]


def test_a_process_forgets_what_it_knew_of_an_agent_in_an_earlier_load(catalogue):
    catalogue.load(person("ndla:1", SOSEKI), book("t:1", "こころ", by(SOSEKI, "ndla:1")))
    catalogue.load(person("ndla:1", SOSEKI, variants=["夏目, 金之助"]))
    assert catalogue.ids(match("name", "金之助")) == {"t:1"}


def test_agents_that_no_longer_fit_in_memory_are_read_again(catalogue, monkeypatch):
    monkeypatch.setattr(indexing, "OWNERS_A_BATCH", 1)
    monkeypatch.setattr(batches, "_MOST_KNOWN", 1)
    makers = by(SOSEKI), by("正岡, 子規, 1867-1902")
    catalogue.load(book("t:1", "往復書簡", *makers), book("t:2", "句集", *makers))
    assert catalogue.ids(match("name", "漱石")) == catalogue.ids(match("name", "子規")) == {"t:1", "t:2"}
