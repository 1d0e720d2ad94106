import csv

import pytest
import rmarc
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.designators import find
from indexer.readers.agent_names import agent_type
from indexer.readers.statements import roles_for, roles_for_all, split_statement


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        ("夏目漱石 著.", "夏目漱石=著者"),
        ("A, B 著 ; C 訳", "A=著者|B=著者|C=訳者"),
        ("夏目漱石著；森鴎外訳", "夏目漱石=著者|森鴎外=訳者"),
        ("夏目　漱石　著　森 鴎外 訳", "夏目 漱石=著者|森 鴎外=訳者"),
        ("夏目漱石／著", "夏目漱石=著者"),
        ("夏目漱石 / 著", "夏目漱石=著者"),
        ("夏目漱石(著), 森鴎外(訳)", "夏目漱石=著者|森鴎外=訳者"),
        ("著:夏目漱石 絵:橋口五葉", "夏目漱石=著者|橋口五葉=挿絵者"),
        ("文・宮沢賢治", "宮沢賢治=著者"),
        ("かこさとし作・絵", "かこさとし=著者+挿絵者"),
        ("夏目漱石 [ほか] 著", "夏目漱石=著者"),
        ("夏目漱石ほか 著", "夏目漱石=著者"),
        ("ヒルソン 著||熊谷玄旦 等訳", "ヒルソン=著者|熊谷玄旦=訳者"),
        ("久保天随 (得二) 著", "久保天随 (得二)=著者"),
        ("[司法省]明法寮 編", "司法省明法寮=編者"),
        ("夏目漱石 編 ; 森鴎外, 夏目漱石 著", "夏目漱石=編者+著者|森鴎外=著者"),
        ("松田貞幹 標記||笠間益三 編", "松田貞幹=注釈者|笠間益三=編者"),
        ("松田貞幹 私記||笠間益三 編", "松田貞幹=私記|笠間益三=編者"),
        ("桂一郎 口演||若林二郎 速記", "桂一郎=著者|若林二郎=筆記者"),
        ("桂一郎口演", "桂一郎=著者"),
        ("桂一郎 講義", "桂一郎=著者"),
        ("桂一郎 評", "桂一郎=注釈者"),
        ("桂一郎 妄評", "桂一郎=妄評"),
        ("佐々木 耕作", "佐々木 耕作="),
        ("山川編輯部翻譯", "山川編輯部=訳者"),
        ("Mill, John (弥児) 著", "Mill, John (弥児)=著者"),
        ("van Dyke, Henry 著", "van Dyke, Henry=著者"),
        ("ミル, J. S. 著", "ミル, J. S.=著者"),
        ("Mill, John, 中村正直 著", "Mill, John=著者|中村正直=著者"),
        ("Mill, John Stuart, Bain, Alexander 著", "Mill, John Stuart=著者|Bain, Alexander=著者"),
        ("Mill, John、Bain, Alexander 著", "Mill, John=著者|Bain, Alexander=著者"),
        ("夏目漱石 著 ; 武者小路 実篤", "夏目漱石=著者|武者小路 実篤="),
        ("夏目漱石 著 = by Natsume Soseki", "夏目漱石=著者"),
        ("魯迅, 郭沫若 著", "魯迅=著者|郭沫若=著者"),
        ("幸田 文 著", "幸田 文=著者"),
        ("Bentham, Jeremy 著", "Bentham, Jeremy=著者"),
        ("by Jane Austen ; translated from the French by A. B. Roe.", "Jane Austen=著者|A. B. Roe=訳者"),
        ("Edited and Translated by Donald Keene", "Donald Keene=編者+訳者"),
        ("edited by Jane Doe, John Roe, Jr., and Ann Poe", "Jane Doe=編者|John Roe, Jr.=編者|Ann Poe=編者"),
        ("with a preface by Jane Doe and illustrations by John Roe", "Jane Doe=解説者|John Roe=挿絵者"),
        ("Jane Doe, John Roe, editors.", "Jane Doe=編者|John Roe=編者"),
        ("editors, Jane Doe ... [et al.].", "Jane Doe=編者"),
        ("by George Adam Smith, with six maps.", "George Adam Smith=著者"),
        ("coloured by Jane Doe", "Jane Doe=coloured"),
        ("composed by Ludwig van Beethoven", "Ludwig van Beethoven=作曲者"),
        ("Samura Hachirō hen.", "Samura Hachirō=編者"),
        ("Doe, Jane and Roe, John", "Doe, Jane=|Roe, John="),
        ("", ""),
    ],
)
def test_split(statement, expected):
    assert "|".join(f"{name}={'+'.join(roles)}" for name, roles in split_statement(statement)) == expected


@pytest.mark.parametrize(
    "name",
    [
        "山田耕作", "伊藤博文", "幸田 文", "NHK出版", "朝日新聞社編集部", "夏目, 漱石",
        "夏目, 漱石, 1867-1916", "Alcott, Louisa May", "Herbert Read",
        "Story, Joseph", "Ministry of Health and Welfare",
    ],
)  # fmt: skip
def test_a_bare_name_stays_whole(name):
    assert split_statement(name) == [(name, [])]


@pytest.mark.parametrize(
    ("access_point", "statement", "roles"),
    [
        ("夏目, 漱石, 1867-1916", "夏目漱石 著", ["著者"]),
        ("森, 鴎外, 1862-1922", "ゲーテ 著 ; 森鷗外 訳", ["訳者"]),
        ("紫式部, 平安中期", "紫式部 [著] ; 与謝野晶子 訳", ["著者"]),
        ("文部省", "文部省普通学務局 編", ["編者"]),
        ("杜甫", "李白, 杜甫 著", ["著者"]),
        ("二葉亭, 四迷", "二葉亭, 四迷 訳", ["訳者"]),
        ("Chapman, R. W. (Robert William), 1881-1960", "edited by Robert Chapman", ["編者"]),
        ("Doe, Jane", "by John Doe ; translated by Jane Doe", ["訳者"]),
        ("夏目, 鏡子", "夏目漱石 著", []),
        ("", "夏目漱石 著", []),
    ],
)
def test_roles_by_name(access_point, statement, roles):
    assert roles_for(access_point, statement) == roles


@pytest.mark.parametrize(
    ("access_points", "statement", "roles"),
    [
        ("Alcott, Louisa May|麻生, 九美", "ルイーザ・メイ・オルコット 著 ; 麻生九美 訳", "著者|訳者"),
        ("麻生, 九美|Alcott, Louisa May", "ルイーザ・メイ・オルコット 著 ; 麻生九美 訳", "訳者|著者"),
        ("Doe, Jane|Roe, John", "ジェーン・ドウ 文 ; ジョン・ロウ 絵", "著者|挿絵者"),
        ("宮沢, 賢治|竹久, 夢二", "みやざわけんじ 文 ; たけひさゆめじ 絵", "著者|挿絵者"),
        ("Austen, Jane|Nakano, Yoshio", "オースティン 著 ; 中野好夫 訳", "著者|訳者"),
        ("Alcott, Louisa May|麻生, 九美", "麻生九美 訳", "|訳者"),
        ("Alcott, Louisa May", "麻生九美 訳", ""),
        ("紫式部|与謝野, 晶子", "与謝野晶子 訳 ; 池田亀鑑 監修", "|訳者"),
    ],
)
def test_roles_by_position(access_points, statement, roles):
    assert "|".join(map("+".join, roles_for_all(access_points.split("|"), statement))) == roles


def test_agent_types():
    persons = ["夏目漱石", "紫式部", "島崎藤村", "安部公房", "服部, 嵐雪", "Jane Austen", "阿部 次郎"]
    bodies = ["文部省", "岩波書店", "京都大学東南アジア研究センター", "東京市", "World Trade Organization"]
    assert {agent_type(name) for name in persons} == {"person"}
    assert {agent_type(name) for name in bodies} == {"corporate_body"}
    assert agent_type("吉行 (家)") == agent_type("Medici family") == "family"


def test_an_overlong_statement_is_kept_unparsed():
    text = "夏目漱石 著 ; " * 5000
    assert split_statement(text) == [(text.strip(), [])]
    assert roles_for_all(["夏目, 漱石"], text) == [[]]


PIECES = [
    *" ,;/()[]・:.=&",
    "著",
    "文",
    "ほか",
    "夏目",
    "ア",
    " by ",
    " and ",
    "edited",
    "Doe",
    "1867-",
    "with",
]


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_any_text_gives_distinct_names(text):
    names = [name for name, _ in split_statement(text)]
    assert all(names)
    assert len(set(names)) == len(names)
    assert len(roles_for_all([text, "Doe, Jane"], text)) == 2


def test_real_access_points_get_their_roles(shared_data):
    without = set()
    with (shared_data / "japan-marc" / "jpmarc-bib-2019.mrc").open("rb") as stream:
        for record in rmarc.MARCReader(stream):
            statement = " ".join(record["245"].get_subfields("c"))
            names = [field["a"] for field in record.get_fields("700", "710")]
            if split_statement(statement) and split_statement(statement)[-1][1]:
                found = roles_for_all(names, statement)
                without |= {name for name, roles in zip(names, found, strict=True) if not roles}
    assert without == {"富士経済", "日経BP"}  # credited under a department's and a magazine's name


def test_real_meiji_statements_have_known_roles(shared_data):
    with (shared_data / "tables" / "pdmocrdataset-part1_info.csv").open(encoding="utf-8-sig") as rows:
        statements = {row["著者"] for row in csv.DictReader(rows)}
    roles = [role for text in statements for _, found in split_statement(text) for role in found]
    assert len(roles) > 2000
    assert all(map(find, roles))
