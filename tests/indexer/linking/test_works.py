import pytest

from benchmarks.grouping.scoring import score
from catalog.model import FROM_STATEMENT, Entity, Identifier, Link, Note, Target
from catalog.query import term
from indexer.linking.volumes import split_volume
from indexer.loading import load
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


@pytest.mark.parametrize(
    ("title", "volume"),
    [
        ("源氏物語. 巻1", "巻1"),
        ("源氏物語　第十巻", "第十巻"),
        ("こころ (上)", "上"),
        ("こころ（下）", "下"),
        ("こころ 下", "下"),
        ("細雪上巻", "上巻"),
        ("ドラえもん 3", "3"),
        ("Middlemarch, vol. 2", "vol. 2"),
        *((whole, "") for whole in ("1984", "坂の上", "上", "Fahrenheit 451", "Web 2.0", "Symphony no. 9")),
        *((whole, "") for whole in ("東京 2020", "ゴルゴ13", "屋根の上 の猫", "白書 (2019)")),
    ],
)
def test_a_volume_is_read_from_a_title_only_where_it_is_set_off(title, volume):
    assert split_volume(title)[1] == volume


def test_volumes_named_in_the_title_are_one_expression_in_order(catalogue):
    labels = ["源氏物語. 巻10", "源氏物語. 巻2", "源氏物語. 巻1"]
    catalogue.load(
        *(book(f"t:{n}", label, by("紫式部")) for n, label in enumerate(labels)),
        book("t:3", "こころ (下)", SOSEKI),
        book("t:4", "こころ", SOSEKI, subtitle="01 上巻"),
        book("t:5", "手紙 一", SOSEKI),
        book("t:6", "手紙 二", SOSEKI),
    )
    assert catalogue.groups("42.6") == [["t:0", "t:1", "t:2"], ["t:3", "t:4"], ["t:5"], ["t:6"]]
    (work,) = catalogue.get("t:0").works
    assert catalogue.get(work).label == "源氏物語"
    volumes = [found for found in catalogue.find(term("type", "manifestation")) if work in found.works]
    assert [(v.label, v.entity.volume) for v in volumes] == [(label, label[6:]) for label in labels[::-1]]


@pytest.mark.parametrize(
    ("label", "statement"),
    [
        ("枕草子. 徒然草", ""),
        ("枕草子. 徒然草", "清少納言 著 ; 吉田兼好 著"),
        ("枕草子", "清少納言 著. 徒然草 / 吉田兼好 著"),
    ],
)
def test_a_list_of_titles_is_one_book_that_holds_each_work(catalogue, label, statement):
    sei, kenko = by("清少納言"), by("吉田, 兼好")
    catalogue.load(
        book("t:1", label, sei, kenko, responsibility=statement),
        book("t:2", "枕草子", sei),
        book("t:3", "徒然草", kenko),
    )
    assert catalogue.groups() == [["t:1", "t:2"], ["t:1", "t:3"]]


def test_listed_and_generic_titles_need_a_creator_to_group(catalogue):
    catalogue.load(
        book("t:1", "草枕 ; 二百十日", SOSEKI),
        book("t:2", "草枕", SOSEKI),
        book("t:3", "春 ; 秋"),
        book("t:4", "春 ; 冬"),
        book("t:5", "白秋詩抄", embodies("詩集")),
        book("t:6", "藤村詩抄", embodies("詩集")),
        book("t:7", "草枕. 注釈", SOSEKI),
    )
    assert [works for works in catalogue.groups() if len(works) > 1] == [["t:1", "t:2"]]
    assert [len(catalogue.get(f"t:{n}").works) for n in (1, 3, 7)] == [2, 2, 1]


def test_what_a_title_page_adds_makes_no_new_work_but_a_retelling_does(catalogue):
    wells = by("Wells, H. G.")
    titles = ["The war and the future", "War & the future [microform]", "H. G. Wells's War and the future"]
    retold = "H. G. Wells ; retold by A. Reteller"
    catalogue.load(
        *(book(f"t:{n}", title, wells) for n, title in enumerate(titles)),
        book("t:3", titles[0], wells, embodies(titles[0], creator=wells.target), responsibility=retold),
    )
    assert catalogue.groups() == [["t:0", "t:1", "t:2"], ["t:3"]]
    assert catalogue.targets("t:3", "43") == catalogue.get("t:0").works


def test_a_record_with_no_language_stays_out_of_a_translation(catalogue):
    catalogue.load(
        book("t:1", "Kokoro", SOSEKI, original="こころ", languages=["eng"]),
        book("t:2", "こころ", SOSEKI),
        book("t:3", "門", SOSEKI, languages=["jpn"]),
        book("t:4", "門", SOSEKI),
    )
    assert catalogue.groups() == [["t:1", "t:2"], ["t:3", "t:4"]]
    assert catalogue.groups("42.6") == [["t:1"], ["t:2"], ["t:3", "t:4"]]


def test_an_isbn_with_the_title_needs_no_creator(catalogue):
    long, short = [Identifier("isbn", "9784101010137")], [Identifier("isbn", "4101010137")]
    catalogue.load(
        book("t:1", "こころ", SOSEKI, identifiers=long),
        book("t:2", "こころ", identifiers=short),
        book("t:3", "門", identifiers=long),
    )
    assert catalogue.groups() == [["t:1", "t:2"], ["t:3"]]


def test_an_aozora_text_meets_an_ndl_book_but_not_a_play_of_its_title(catalogue):
    def classed(number):
        return Link(Target(f"ndc9:{number}", "subject", label=number, scheme="ndc9"), "45", ["分類"])

    kido = by("岡本, 綺堂", "aozora:person-000082", born="1872", died="1939")
    catalogue.load(
        book("aozora:1", "番町皿屋敷", kido, classed("913")),
        book("aozora:2", "番町皿屋敷", kido, classed("912")),
        book("ndl:1", "番町皿屋敷", by("岡本, 綺堂, 1872-1939", "ndla:1"), classed("913.6")),
    )
    assert catalogue.groups() == [["aozora:1", "ndl:1"], ["aozora:2"]]


def test_real_editions_are_grouped_as_labelled(catalogue, shared_data):
    load(catalogue.settings, [shared_data / "marc21" / "pride-and-prejudice-fixed.mrc"])
    result = score(catalogue.settings, "pride-and-prejudice")
    assert result.precision >= 0.99
    assert result.recall >= 0.90


def test_texts_meet_across_orthographies_and_drafts_but_namesakes_do_not(catalogue):
    def text(number, title, orthography, *appeared):
        notes = [Note(orthography, "文字遣い種別"), *(Note(each, "初出") for each in appeared)]
        return book(f"t:{number}", title, SOSEKI, notes=notes)

    catalogue.load(
        text(0, "石の思ひ", "新字旧仮名"),
        text(1, "石の思い", "新字新仮名"),
        text(2, "石の思い（初稿）", "新字新仮名"),
        text(3, "時評", "新字旧仮名", "1937（昭和12）年7月"),
        text(4, "時評", "新字新仮名", "1937（昭和12）年8月"),
        text(5, "我が生活", "新字旧仮名"),
        text(6, "我が生活", "新字旧仮名"),
        text(7, "無題", "新字旧仮名"),
        text(8, "無題", "新字新仮名"),
    )
    assert [works for works in catalogue.groups() if len(works) > 1] == [["t:0", "t:1", "t:2"]]
    assert catalogue.groups("42.6")[:2] == [["t:0", "t:1"], ["t:2"]]


def test_translations_of_one_story_are_joined_whenever_each_first_appeared(catalogue):
    def translation(number, title, translator, appeared, original="The murders in the Rue Morgue"):
        links = by("ポー"), by(translator, role="訳者")
        return book(f"t:{number}", title, *links, original=original, notes=[Note(appeared, "初出")])

    catalogue.load(
        translation(1, "モルグ街の殺人事件", "佐々木, 直次郎", "1841年4月"),
        translation(2, "病院横町の殺人犯", "森, 鴎外", "1913年6月"),
        translation(3, "断章", "森, 鴎外", "1910年1月", "Marginalia"),
        translation(4, "断章", "森, 鴎外", "1911年1月", "Marginalia"),
    )
    assert catalogue.groups() == [["t:1", "t:2"], ["t:3"], ["t:4"]]


def test_an_author_in_another_script_is_known_by_romanized_surname_and_birth(catalogue):
    def alcott(born):
        return by(f"オルコット, {born}-", romanized="Alcott, Louisa May")

    catalogue.load(
        Entity("ndla:1", "work", "Little women", links=[by("Alcott, Louisa May, 1832-1888")]),
        book("t:1", "若草物語", alcott(1832), original="LITTLE WOMEN"),
        book("t:2", "小さな女たち", alcott(1950), original="Little women"),
    )
    assert catalogue.get("t:1").works == ["ndla:1"] != catalogue.get("t:2").works


def test_a_translation_joins_the_work_whose_title_it_cites_as_its_source(catalogue):
    austen, source = by("Austen, Jane"), cites("原資料", "Pride and prejudice")
    catalogue.load(
        book("t:1", "Pride and prejudice", austen, languages=["eng"]),
        book("t:2", "Pride and prejudice", austen, languages=["eng"]),
        book("t:3", "自負と偏見", austen, source, languages=["jpn"], original_languages=["eng"]),
    )
    assert catalogue.groups() == [["t:1", "t:2", "t:3"]]


def test_a_translation_is_not_its_own_original(catalogue):
    austen, french = by("Austen, Jane"), {"languages": ["fre"], "original_languages": ["eng"]}
    catalogue.load(
        book("t:1", "Orgueil et préjugé", austen, by("Vierne", role="訳者"), **french),
        book("t:2", "Orgueil et préjugé", austen),
        book("t:3", "Orgueil et préjugé", austen, languages=["fre"]),
        book("t:4", "海潮音", by("上田, 敏", role="訳者"), languages=["jpn"]),
        book("t:5", "海潮音", by("上田, 敏"), languages=["jpn"]),
        book("t:6", "源氏物語", by("紫式部"), by("円地, 文子", role="訳者"), languages=["jpn"]),
        book("t:7", "源氏物語", by("紫式部"), languages=["jpn"]),
    )
    assert catalogue.groups() == [["t:1", "t:2", "t:3"], ["t:4", "t:5"], ["t:6", "t:7"]]
    assert catalogue.targets("t:1", "43.2") == catalogue.targets("t:4", "43.2") == []
    assert catalogue.targets("t:6", "43.2") == catalogue.targets("t:7", "42.6")


def test_the_ids_of_a_work_still_answer_when_the_statement_gives_it_agents(catalogue):
    catalogue.load(book("t:1", "雁"))
    before = catalogue.get("t:1").carries
    catalogue.load(book("t:1", "雁", Link(agent("森鴎外"), designators=["著者"], inferred=FROM_STATEMENT)))
    assert set(before).isdisjoint(catalogue.get("t:1").carries)
    assert [catalogue.get(each).id for each in before] == ["t:1", "t:1"]
