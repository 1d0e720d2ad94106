"""A part with no copy of its own shows those of its host."""

from catalog.model import Entity, Holding, Link, Target
from tests.indexer.catalogues import book, cites, serial


def copy(record, **holding):
    return Entity(f"{record}:item:1", "item", holding=Holding("本館", **holding))


def copies(catalogue, record):
    return [item.id for item in catalogue.get(record).items]


def test_parts_show_the_hosts_copies_whichever_states_the_link(catalogue):
    catalogue.load(book("t:1", "塩", cites("上位", id="t:0")), book("t:2", "錫"))
    catalogue.load(book("t:0", "合綴", cites("下位", id="t:2"), items=[copy("t:0")]))
    assert copies(catalogue, "t:1") == copies(catalogue, "t:2") == ["t:0:item:1"]
    assert catalogue.targets("t:0:item:1", "42.8") == ["t:0"]
    catalogue.load(Entity("h:1", "item", holding=Holding("分館"), links=[Link(Target(id="t:0"), "42.8")]))
    assert copies(catalogue, "t:1") == copies(catalogue, "t:2") == ["t:0:item:1", "h:1"]
    catalogue.load(book("t:0", "合綴", cites("下位", id="t:2"), items=[copy("t:0", withdrawn="2020")]))
    assert copies(catalogue, "t:1") == copies(catalogue, "t:2") == ["h:1"]


def test_a_volume_an_article_and_a_part_with_a_copy_do_not(catalogue):
    catalogue.load(
        book("t:0", "全集", items=[copy("t:0")]),
        serial("t:s", "月報", items=[copy("t:s")]),
        book("t:1", "全集", cites("上位", id="t:0"), volume="1"),
        book("t:2", "論文", cites("上位", id="t:s")),
        book("t:3", "抜刷", cites("上位", id="t:0"), items=[copy("t:3")]),
    )
    assert [copies(catalogue, f"t:{n}") for n in (1, 2, 3)] == [[], [], ["t:3:item:1"]]
