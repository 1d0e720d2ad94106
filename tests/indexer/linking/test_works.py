from catalog.model import Entity, Link, Target
from tests.indexer.catalogues import agent, book, by, cites, embodies, person, serial

SOSEKI = by("夏目, 漱石")


def test_every_manifestation_has_a_work_and_an_expression_with_pages(catalogue):
    catalogue.load(book("t:1", "若草物語", by("Alcott"), by("麻生, 九美", role="訳者"), languages=["jpn"]))
    work, expression = (catalogue.get(catalogue.targets("t:1", element)[0]) for element in ("42.4", "42.6"))
    assert (work.type, work.label, expression.label) == ("work", "若草物語", "若草物語 (日本語 ; 麻生, 九美)")
    assert [link.designator for link in work.links] == ["", "著者"]
    assert [link.designator for link in expression.links] == ["", "訳者"]


def test_a_title_alone_groups_nothing(catalogue):
    catalogue.load(
        book("t:1", "詩集"),
        book("t:2", "詩集"),
        book("t:3", "羅生門", by("芥川, 龍之介")),
        book("t:4", "羅生門", by("楠山, 正雄")),
        book("t:5", "羅生門", by("芥川, 竜之介")),
    )
    assert catalogue.groups() == [["t:1"], ["t:2"], ["t:3", "t:5"], ["t:4"]]


def test_other_title_information_tells_works_apart_unless_it_names_a_form(catalogue):
    catalogue.load(
        book("t:1", "手紙", SOSEKI, subtitle="子規へ"),
        book("t:2", "手紙", SOSEKI, subtitle="寅彦へ"),
        book("t:3", "明暗", SOSEKI, subtitle="長編小説"),
        book("t:4", "明暗", SOSEKI),
    )
    assert catalogue.groups() == [["t:1"], ["t:2"], ["t:3", "t:4"]]


def test_translations_meet_under_the_original_title_as_separate_expressions(catalogue):
    alcott = by("Alcott, Louisa May")
    catalogue.load(
        book(
            "t:1",
            "若草物語",
            alcott,
            by("麻生, 九美", role="訳者"),
            original="Little women",
            languages=["jpn"],
        ),
        book("t:2", "若草物語", alcott, by("吉田, 勝江", role="訳者"), languages=["jpn"]),
        book("t:3", "Little Women", alcott, languages=["eng"]),
    )
    assert catalogue.groups() == [["t:1", "t:2", "t:3"]]
    assert catalogue.groups("42.6") == [["t:1"], ["t:2"], ["t:3"]]
    assert catalogue.links("t:1", "42.4")[0].target.label == "Little Women"
    assert catalogue.get("t:3").other_titles == ["若草物語", "Little women"]


def test_a_revision_is_a_new_expression_and_a_reprint_is_not(catalogue):
    editions = ["", "新装版", "改訂版", "第2版", "第二版"]
    catalogue.load(*(book(f"t:{n}", "文学論", SOSEKI, edition=edition) for n, edition in enumerate(editions)))
    assert catalogue.groups("42.6") == [["t:0", "t:1"], ["t:2"], ["t:3", "t:4"]]


def test_a_stated_revision_under_the_same_title_is_one_work_in_two_expressions(catalogue):
    kato = by("加藤, 幹郎")
    catalogue.load(
        book("t:1", "映画ジャンル論", kato),
        book("t:2", "映画ジャンル論", kato, cites("改訂の対象", "映画ジャンル論")),
    )
    assert (catalogue.groups(), catalogue.groups("42.6")) == ([["t:1", "t:2"]], [["t:1"], ["t:2"]])
    assert catalogue.targets("t:2", "43") == ["t:1"]


def test_serials_are_joined_by_links_only(catalogue):
    body = by("日本図書館協会", type="corporate_body")
    catalogue.load(
        serial("t:1", "会報", body, cites("継続後", id="t:2")),
        serial("t:2", "会報", body, cites("他媒体版", id="t:3")),
        serial("t:3", "会報 online"),
    )
    assert catalogue.groups() == [["t:1"], ["t:2", "t:3"]]


def test_a_work_record_gathers_editions_and_lends_them_its_links(catalogue):
    genji = Entity("ndla:00633493", "work", "源氏物語", links=[by("紫式部")])
    catalogue.load(
        genji,
        book("t:1", "The tale of Genji", embodies("源氏物語", genji.id)),
        book("t:2", "源氏物語", by("紫式部")),
    )
    assert catalogue.get("t:1").works == catalogue.get("t:2").works == [genji.id]
    (creator,) = catalogue.links("t:1", "44")
    assert (creator.target.label, creator.via) == ("紫式部", genji.id)


def test_an_adaptation_points_at_the_work_and_is_no_edition_of_it(catalogue):
    original = Link(
        Target(type="work", label="源氏物語", creator=agent("紫式部")), designators=["漫画化の原作"]
    )
    catalogue.load(
        book("t:1", "あさきゆめみし", by("大和, 和紀"), original), book("t:2", "源氏物語", by("紫式部"))
    )
    assert catalogue.groups() == [["t:1"], ["t:2"]]
    assert catalogue.targets("t:1", "43") == catalogue.get("t:2").works


def test_a_collection_embodies_each_of_its_works(catalogue):
    works = embodies("枕草子", creator=agent("清少納言")), embodies("徒然草", creator=agent("吉田, 兼好"))
    catalogue.load(book("t:1", "古典選", *works), book("t:2", "徒然草", by("吉田, 兼好")))
    assert catalogue.groups() == [["t:1"], ["t:1", "t:2"]]


def test_editions_join_when_their_authors_turn_out_to_be_one_and_the_old_work_ids_lead_there(catalogue):
    catalogue.load(book("t:1", "雁", by("森, 鴎外")), book("t:2", "雁", by("森, 林太郎")))
    before = catalogue.get("t:1").works + catalogue.get("t:2").works
    catalogue.load(person("ndla:1", "森, 鴎外", variants=["森, 林太郎"]))
    assert catalogue.groups() == [["t:1", "t:2"]]
    assert {catalogue.get(work).id for work in before} == set(catalogue.get("t:1").works)
