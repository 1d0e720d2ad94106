import msgspec
import pytest

from catalog.editions import annual_year
from catalog.model import Link, Note, Target
from catalog.settings import config_file
from indexer.linking import rules
from tests.indexer.catalogues import book, by

MURASAKI = by("紫式部")
YOSANO = by("与謝野, 晶子", role="訳者")
REPORT = "電子書籍ビジネス調査報告書"


def text(name, title, subtitle, *links, **fields):
    return book(f"t:{name}", title, *links, subtitle=subtitle, publisher="青空文庫", **fields)


def annual(year, publisher, *links, title=REPORT, name="", **fields):
    return book(f"t:{name}{year}", title, *links, publisher=publisher, volume=str(year), year=year, **fields)


def test_numbered_parts_are_one_whole_in_the_order_of_their_numbers(catalogue):
    catalogue.load(
        text("a", "源氏物語", "10 榊", MURASAKI, YOSANO),
        text("b", "源氏物語", "02 上巻", MURASAKI, YOSANO),
        text("c", "源氏物語", "01 序", by("上田, 敏")),
        text("d", "源氏物語", "03 空蝉", MURASAKI, YOSANO),
        text("e", "源氏物語", "04 夕顔", MURASAKI, YOSANO),
        book("t:f", "源氏物語", MURASAKI),
        book("t:g", "源氏物語", by("上田, 敏")),
    )
    parts = ["t:a", "t:b", "t:c", "t:d", "t:e"]
    assert catalogue.groups() == [[*parts, "t:f"], ["t:g"]]
    assert catalogue.groups("42.6") == [parts, ["t:f"], ["t:g"]]
    (work,) = catalogue.get("t:c").works
    assert [link.target.label for link in catalogue.links(work, "44.1.1")] == ["紫式部"]


def test_an_anthology_is_by_the_authors_of_its_parts_and_their_former_ids_answer(catalogue):
    editor = by("岡本, 綺堂", role="訳者")
    catalogue.load(text("a", "怪談名作集", "02 貸家", by("リットン"), editor))
    former = catalogue.targets("t:a", "42")
    catalogue.load(*(text(n, "怪談名作集", f"0{n} 話{n}", by("ポー"), editor) for n in (3, 4)))
    assert [catalogue.get(each).id for each in former] == catalogue.targets("t:3", "42")
    assert {link.target.label for link in catalogue.links(former[0], "44.1.1")} == {"リットン", "ポー"}


def test_parts_of_different_wholes_and_unnumbered_texts_stay_apart(catalogue):
    catalogue.load(
        text("a", "三国志", "01 桃園の巻", by("吉川, 英治")),
        text("b", "三国志", "02 群星の巻", by("吉川, 英治")),
        text("c", "三国志", "01 黄巾", by("架空, 太郎")),
        text("d", "三国志", "03 赤壁", by("架空, 太郎")),
        text("e", "手紙", "001 乙女あて", by("坂本, 竜馬")),
        text("f", "手紙", "002 権平あて", by("坂本, 竜馬")),
        text("g", "手紙", "003 母へ", by("堀, 辰雄")),
        text("h", "手紙", "", by("坂本, 竜馬")),
        text("k", "三国志", "", by("吉川, 英治"), notes=[Note("新字新仮名", "文字遣い種別")]),
        book("t:i", "Bread", by("Baker"), subtitle="100 recipes"),
        book("t:j", "Bread", by("Baker"), subtitle="50 stories"),
    )
    assert [each for each in catalogue.groups() if each[1:]] == [
        ["t:a", "t:b"],
        ["t:c", "t:d"],
        ["t:e", "t:f"],
    ]


def test_an_annual_is_one_run_through_changes_of_publisher_editor_and_subtitle(catalogue):
    catalogue.load(
        annual(2011, "インプレスR&D研究所"),
        annual(2012, "インプレスR&D", by("高木, 利弘")),
        annual(2013, "インプレス", by("インプレス", role="編者"), edition="第2版"),
        annual(2014, "インプレス", by("インプレス", role="編者"), subtitle="市場の転機"),
        annual(2015, "別の出版社"),
    )
    assert catalogue.groups("42.6") == [["t:2011", "t:2012", "t:2013", "t:2014"], ["t:2015"]]


@pytest.mark.parametrize(
    "volumes",
    [
        [annual(2011, "神奈川県", title="統計年報"), annual(2012, "神奈川県警察", title="統計年報")],
        [annual(2011, "神奈川県立大学"), annual(2012, "神奈川県警察")],
        [annual(2005, "インプレスR&D"), annual(2012, "インプレス")],
        [
            annual(2011, "インプレス", subtitle="国内編"),
            annual(2011, "インプレス", subtitle="海外編", name="b"),
            annual(2012, "インプレス", subtitle="総括"),
        ],
    ],
    ids=["common title", "another body", "years missing", "side by side"],
)
def test_annuals_that_may_be_different_stay_apart(catalogue, volumes):
    catalogue.load(*volumes)
    assert len(catalogue.groups()) == len(volumes)


@pytest.mark.parametrize(
    ("volume", "published", "year"),
    [("2017春夏", 2017, 2017), ("平成28年度版", 2017, 2016), ("1926-1945", 2004, None), ("12", 2012, None)],
)
def test_an_annual_volume_is_named_for_about_the_year_it_came_out(volume, published, year):
    assert annual_year(volume, published) == year


def test_a_set_with_no_agent_or_publisher_needs_a_distinctive_title_and_one_year(catalogue):
    volumes = [("各国刑法類纂", "一", 1877), ("各国刑法類纂", "二", 1877), ("各国刑法類纂", "三", 1900)]
    volumes += [("民法", "一", 1877), ("民法", "二", 1877)]
    catalogue.load(*(book(f"t:{n}", v[0], volume=v[1], year=v[2]) for n, v in enumerate(volumes)))
    assert catalogue.groups() == [["t:0", "t:1"], ["t:2"], ["t:3"], ["t:4"]]


def test_a_run_is_the_same_whether_its_volumes_come_together_or_one_by_one(catalogue):
    volumes = [annual(2011, "インプレスR&D"), annual(2013, "インプレス"), annual(2012, "インプレスR&D研究所")]
    for volume in volumes:
        catalogue.load(volume)
    one_by_one = catalogue.documents()
    catalogue.delete("t:2012")
    assert catalogue.groups() == [["t:2011"], ["t:2013"]]
    catalogue.delete("t:2011", "t:2013")
    catalogue.load(*volumes)
    assert catalogue.groups() == [["t:2011", "t:2012", "t:2013"]]
    assert catalogue.documents() == one_by_one


def test_a_series_that_is_only_described_gathers_its_volumes(catalogue):
    series = Target(method="structured", label="Delta lectures")
    catalogue.load(*(book(f"t:{n}", f"Book {n}", Link(series, "", ["シリーズ"], str(n))) for n in (1, 2)))
    (first,), (second,) = (catalogue.targets(name, "43.1") for name in ("t:1", "t:2"))
    assert first == second
    assert catalogue.get(first).entity.series


def test_a_library_s_word_lists_need_not_have_the_supplements():
    lists = {name: words for name, words in config_file(rules.FILE).items() if name != "supplement_words"}
    assert rules.Rules(msgspec.convert(lists, rules._Lists)).supplement.search("再版の序")
