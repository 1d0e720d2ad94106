import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.model import Identifier, Link, Name, Note, Target
from indexer.readers.notes import NoteReading, read_note


@pytest.mark.parametrize(
    "text",
    [
        "参考文献: p246～251",
        "初版の出版者: ソフトバンクパブリッシング",
        "刊行頻度の変更あり",
        "翻訳: 森鴎外",
        "付録: 地図1枚",
        "原作: 紫式部",
        "解説: 夏目漱石",
        "付: 「羅生門」の改稿について",
        "Includes index.",
        "継続前:",
    ],
)
def test_an_ordinary_note_stays_a_note(text):
    assert read_note(text) == NoteReading(Note(text))


@pytest.mark.parametrize(
    ("text", "title", "shown"),
    [
        ("原タイトル: Inside out.", "Inside out", False),
        ("原タイトル：Inside out", "Inside out", False),
        ("原題 : Dune (part one)", "Dune (part one)", False),
        ("Original title: Kokoro", "Kokoro", False),
        ("原タイトル: Little women (2002 ed.)", "Little women", True),
        ("原タイトル: The ACS style guide (第3版)", "The ACS style guide", True),
        ("原タイトル: Atlas of Human Anatomy 原著第6版の翻訳.", "Atlas of Human Anatomy", True),
        ("原タイトル: Economics.(3rd ed.)の抄訳", "Economics", True),
        ("原タイトル: Economics. 2nd ed.", "Economics", True),
    ],
)
def test_original_title(text, title, shown):
    assert read_note(text) == NoteReading(Note(text) if shown else None, [], [Name(title, kind="original")])


def test_a_structured_description_is_taken_apart():
    reading = read_note(
        "異版: 図解ギリシア神話 / 松村一男監修. ― 東京 : 西東社, 2011. ― ISBN 978-4-06-259862-0"
    )
    target = Target(
        method="structured",
        label="図解ギリシア神話",
        responsibility="松村一男監修",
        description="東京 : 西東社, 2011",
        identifiers=[Identifier("isbn", "9784062598620")],
    )
    assert reading == NoteReading(links=[Link(target, "43.3", ["異版"])])


@pytest.mark.parametrize(
    ("text", "element", "designator", "label", "record"),
    [
        ("継続前: アカデミー・フォーラム", "43.1", "継続前", "アカデミー・フォーラム", ""),
        ("継続前誌: 思想 (東京 : 1921)", "43.1", "継続前", "思想 (東京 : 1921)", ""),
        ("継続後: 月報 (000000008550, ISSN 0027-9153)", "43.1", "継続後", "月報", "ndl:000000008550"),
        ("吸収前：「農業気象」 <AN00123456>", "43.1", "吸収前", "農業気象", "nacsis:AN00123456"),
        ("上位 (体現形): 読売新聞. ― 2015 年 6 月 23 日", "43.3", "上位", "読売新聞", ""),
        (
            "初版のタイトル: 現代ドイツを知るための55章",
            "43.2",
            "改訂の対象",
            "現代ドイツを知るための55章",
            "",
        ),
        ("合刻: 航空法 (伊沢孝平著 134p)", "43.3", "合冊刊行", "航空法", ""),
        ("原資料の本タイトル: さきがけ", "43.3", "原資料", "さきがけ", ""),
        ("点訳の対象 (表現形): こころ", "43.2", "点訳の対象", "こころ", ""),
        ("Continues: Library journal.", "43.1", "継続前", "Library journal", ""),
        ("継続前: 1984", "43.1", "継続前", "1984", ""),
        ("Translation of: Kokoro.", "43.2", "翻訳の対象", "Kokoro", ""),
    ],
)
def test_a_label_gives_the_designator(text, element, designator, label, record):
    [link] = read_note(text).links
    assert (link.element, link.designators) == (element, [designator])
    assert (link.target.method, link.target.label, link.target.id) == ("structured", label, record)


def test_a_translation_note_also_gives_the_original_title():
    assert read_note("Translation of: Kokoro.").variants == [Name("Kokoro", kind="original")]


def test_a_merger_names_each_title():
    links = read_note("Formed by the union of: Art news; Art digest; and: Arts.").links
    assert [(link.designators, link.target.label) for link in links] == [
        (["合併前"], title) for title in ("Art news", "Art digest", "Arts")
    ]
    [link] = read_note("Merged with: Art news, to form: Arts.").links
    assert link.target.method == "unstructured"


def test_a_related_resource_keeps_its_address():
    [link] = read_note("関連資料: 日本全圖 : 東部 https://example.org/item/1.").links
    assert (link.target.label, link.target.url) == ("日本全圖 : 東部", "https://example.org/item/1")


@pytest.mark.parametrize(
    ("text", "issuance", "element", "label"),
    [
        ("「一個人」の増刊", "", "43.1", "一個人"),
        ("『猫』(岩波書店 1990年刊) の改題", "monograph", "43.3", "猫"),
        ("改題注記 : 「AI spectrum」の改題", "serial", "43.1", "AI spectrum"),
        ("平凡社 1996 年刊の増補改訂版", "", "43.2", ""),
        ("東京市 1933年刊の複製", "", "43.3", ""),
        ("東京国立博物館蔵の複製", "", "43.3", ""),
        ("初版: UPU社1988年刊", "", "43.2", ""),
        ("原本: 小学館.", "", "43.3", ""),
        ("Originally published: London : Egerton, 1813.", "", "43.3", ""),
    ],
)
def test_prose_is_shown_as_written_without_a_designator(text, issuance, element, label):
    target = Target(method="unstructured", label=label, description=text)
    assert read_note(text, issuance) == NoteReading(links=[Link(target, element)])


@pytest.mark.parametrize(
    "text",
    [
        "表現種別: テキスト (ncrcontent), 機器種別: 機器不用 (ncrmedia), キャリア種別: 冊子 (ncrcarrier)",
        "Content Type: text (ncrcontent), Media Type: unmediated (ncrmedia), "
        "Carrier Type: volume (ncrcarrier)",
    ],
)
def test_the_three_types(text):
    assert read_note(text) == NoteReading(None, [], [], ["テキスト"], ["機器不用"], ["冊子"])


WORDS = [
    "継続前:",
    "原タイトル:",
    "表現種別:",
    "翻訳:",
    "ISSN ",
    "0027-9153",
    " / ",
    ". ― ",
    "http://",
    "の改題",
]


@settings(derandomize=True, max_examples=120, deadline=None)
@given(st.lists(st.sampled_from([*WORDS, *"「」()<>刊版猫a. \0"]), min_size=1))
def test_no_note_is_lost(parts):
    text = "".join(parts)
    assert read_note(text) != NoteReading() or not text.strip()
