import pytest

from catalog.model import Correction, Entity, Holding, Identifier, Link, Target
from catalog.query import term
from tests.indexer.catalogues import agent, book, by, cites, serial

ISBN = [Identifier("isbn", "9784062598620")]


def only_link(catalogue, record):
    (link,) = catalogue.links(record, "43")
    return link.target.id, link.basis


def test_a_citation_waits_for_its_target_and_outlives_it(catalogue):
    catalogue.load(serial("t:1", "公報", cites("継続後", "月報", "t:2")))
    assert only_link(catalogue, "t:1") == (None, "unresolved")
    catalogue.load(serial("t:2", "国立国会図書館月報"))
    assert only_link(catalogue, "t:1") == ("t:2", "identifier")
    assert catalogue.ids(term("facet_relationship", "継続前")) == {"t:2"}
    catalogue.delete("t:2")
    (link,) = catalogue.links("t:1", "43")
    assert (link.target.id, link.target.label, link.target.stated_id) == (None, "月報", "t:2")


def test_a_title_links_only_if_exactly_one_record_fits(catalogue):
    catalogue.load(
        serial("t:1", "新年報", cites("継続前", "年報")), serial("t:2", "年報"), book("t:9", "年報")
    )
    assert only_link(catalogue, "t:1") == ("t:2", "heading")
    catalogue.load(serial("t:3", "年報"))
    (link,) = catalogue.links("t:1", "43")
    assert (link.target.id, link.candidates) == (None, ["t:2", "t:3"])


def test_a_title_with_another_author_or_year_is_another_book(catalogue):
    catalogue.load(
        book("t:1", "甲", cites("底本", "羅生門", responsibility="芥川龍之介 著")),
        book("t:2", "乙", cites("底本", "羅生門", description="東京 : 新潮社, 1968")),
        book("t:3", "羅生門", by("楠山, 正雄"), year=1983),
    )
    assert only_link(catalogue, "t:1") == only_link(catalogue, "t:2") == (None, "unresolved")


@pytest.mark.parametrize(
    ("description", "target"),
    [
        ("東京 : 阿蘭陀書房, 1917.5", "t:2"),
        ("阿蘭陀書房, 大正6年5月発行", "t:2"),
        ("阿蘭陀書房, 1917（大正6）年5月23日", "t:2"),
        ("改訂版", "t:2"),
        ("阿蘭陀書房, 昭和6年", None),
        ("新潮文庫、新潮社, 1917", None),
    ],
)
def test_a_cited_imprint_must_agree(catalogue, description, target):
    cited = book("t:2", "羅生門", publisher="阿蘭陀書房", year=1917)
    catalogue.load(book("t:1", "甲", cites("底本", "羅生門", description=description)), cited)
    assert only_link(catalogue, "t:1")[0] == target


def test_a_note_leads_to_the_original_and_not_to_its_reprint(catalogue):
    catalogue.load(
        serial("t:1", "文明之母"),
        serial("t:2", "文明之母", cites("原資料", "文明之母"), reproduction=True),
        serial("t:3", "後継", cites("継続前", "文明之母")),
    )
    assert only_link(catalogue, "t:2") == only_link(catalogue, "t:3") == ("t:1", "heading")


def test_a_sets_isbn_names_the_set(catalogue):
    catalogue.load(
        book("t:set", "全集", identifiers=ISBN),
        book("t:1", "全集", volume="1", identifiers=ISBN),
        book("t:2", "別巻", cites("本体", identifiers=ISBN)),
    )
    assert only_link(catalogue, "t:2") == ("t:set", "identifier")


def test_a_wrong_number_never_links(catalogue):
    wrong = [Identifier("isbn", "9784062598620", invalid=True)]
    catalogue.load(book("t:1", "甲", identifiers=wrong), book("t:2", "乙", cites("本体", identifiers=ISBN)))
    assert only_link(catalogue, "t:2") == (None, "unresolved")


def test_a_piece_in_the_contents_is_not_the_book_of_that_title(catalogue):
    catalogue.load(book("t:1", "短篇集", cites("下位", "雁")), book("t:2", "雁"))
    assert only_link(catalogue, "t:1") == (None, "unresolved")


def test_holdings_wait_for_their_record(catalogue):
    copy = Entity("h:1", "item", holding=Holding("本館"), links=[Link(Target(id="t:1"), "42.8")])
    assert catalogue.load(copy).waiting_items == 1
    catalogue.load(book("t:1", "雁"))
    assert [item.id for item in catalogue.get("t:1").items] == ["h:1"]
    assert catalogue.get("h:1").label == "雁 (本館)"
    assert catalogue.ids(term("facet_library", "本館")) == {"t:1", "h:1"}
    catalogue.delete("h:1")
    assert catalogue.get("t:1").items == []


def test_holdings_that_name_no_source_meet_the_one_record_with_their_number(catalogue):
    catalogue.load(Entity("h:1", "item", links=[Link(Target(id="marc:7"), "42.8")]), book("aa:70", "甲"))
    catalogue.load(book("lib:7", "雁"))
    assert catalogue.targets("h:1", "42.8") == ["lib:7"]
    catalogue.load(book("other:7", "舞姫"))
    assert (catalogue.targets("h:1", "42.8"), catalogue.get("lib:7").items) == ([None], [])


@pytest.mark.parametrize(
    ("numbering", "span"),
    [
        ("1号 (1948)-12巻 (1961)", (1948, 1961)),
        ("1巻1号 (昭23.4)-", (1948, 9999)),
        ("1号-1500号", (None, None)),
    ],
)
def test_a_serial_with_no_imprint_is_dated_by_its_numbering(catalogue, numbering, span):
    catalogue.load(serial("t:1", "月報", numbering=numbering))
    entity = catalogue.get("t:1").entity
    assert (entity.year, entity.year_end) == span


@pytest.mark.parametrize(
    ("description", "publisher", "target"),
    [
        ("", "青空文庫", None),
        ("銀座出版社", "青空文庫", None),
        ("1923", "青空文庫", None),
        ("越山堂, 1923", "越山堂", "t:2"),
    ],
)
def test_a_copy_text_is_online_only_if_that_shows_the_cited_imprint(
    catalogue, description, publisher, target
):
    online = book("t:2", "黒谷村", publisher=publisher, year=1923, carrier_types=["オンライン資料"])
    catalogue.load(book("t:1", "甲", cites("底本", "黒谷村", description=description)), online)
    assert only_link(catalogue, "t:1")[0] == target


def test_a_publisher_cited_with_no_date_must_agree(catalogue):
    cited = cites("底本", "北越雪譜", description="岩波文庫、岩波書店")
    catalogue.load(book("t:1", "甲", cited), book("t:2", "北越雪譜", publisher="万笈閣"))
    assert only_link(catalogue, "t:1") == (None, "unresolved")
    catalogue.load(book("t:3", "北越雪譜", publisher="岩波書店"))
    assert only_link(catalogue, "t:1") == ("t:3", "heading")


def test_the_title_of_a_translations_source_leads_to_the_original_text(catalogue):
    austen = by("Austen, Jane, 1775-1817")
    catalogue.load(
        *(book(f"t:{n}", "Emma", austen, languages=["eng"]) for n in (2, 3)),
        book("t:1", "エマ", austen, cites("翻訳の対象", "Emma"), original="Emma", languages=["jpn"]),
    )
    (link,) = catalogue.links("t:1", "43")
    assert ([link.target.id], link.candidates) == (catalogue.targets("t:2", "42.6"), [])


def test_a_name_and_title_lead_to_the_one_edition_or_to_the_work_of_several(catalogue):
    cited = cites("漫画化の原作", "羅生門", creator=agent("芥川, 竜之介, 1892-1927"))
    catalogue.load(
        book("t:1", "まんが", cited),
        book("t:2", "羅生門", by("芥川竜之介")),
        book("t:9", "羅生門", by("楠山, 正雄")),
    )
    assert only_link(catalogue, "t:1") == ("t:2", "heading")
    catalogue.load(book("t:3", "羅生門", by("芥川竜之介")))
    assert catalogue.targets("t:1", "43") == catalogue.targets("t:2", "42.4")
    catalogue.load(Correction("correction:1", "correction", "never_merge", ["t:2", "t:3"]))
    assert only_link(catalogue, "t:1") == (None, "unresolved")


def test_a_name_and_title_lead_to_the_works_record(catalogue):
    catalogue.load(
        book("t:1", "まんが", cites("漫画化の原作", "源氏物語", responsibility="紫式部, 平安中期")),
        Entity("ndla:1", "work", "紫式部, 平安中期. 源氏物語", links=[by("紫式部, 平安中期")]),
    )
    assert only_link(catalogue, "t:1") == ("ndla:1", "heading")
