"""Each form in which the examples of NCR2018 #43 record a related resource."""

import pytest

from catalog.model import Note
from indexer.readers.notes import NoteReading, read_note


def only_link(text):
    reading = read_note(text)
    assert reading.note is None
    (link,) = reading.links
    return link


@pytest.mark.parametrize(
    ("text", "designator", "id", "number"),
    [
        ("自由訳の対象 (著作): 国立国会図書館典拠 ID: 00000123", "自由訳の対象", "ndla:00000123", ""),
        ("パロディの原作: 典拠ID：001000123", "パロディの原作", "ndla:001000123", ""),
        ("漫画化の原作 (著作): http://id.ndl.go.jp/auth/ndlna/00000123", "漫画化の原作", "ndla:00000123", ""),
        ("個別資料の複製 (体現形): 国立国会図書館書誌 ID: 020000123", "個別資料の複製", "ndl:020000123", ""),
        ("継続前: 書誌 ID : 000000000123", "継続前", "ndl:000000000123", ""),
        ("異版: NCID: BA12345678", "異版", "nacsis:BA12345678", ""),
        ("翻訳: Library of Congress control number: no 99000123", "翻訳", "lc:no99000123", "lccn no99000123"),
        ("脚本化の原作 (著作): VIAF ID: 1234", "脚本化の原作", "", "viaf 1234"),
        ("復刻 (体現形): ISBN 978-4-00-000000-0", "復刻", "", "isbn 9784000000000"),
        ("Special issue of: ISSN 1234-5679", "本体", "", "issn 1234-5679"),
        ("下位 (体現形): DOI 10.1000/a.b(12)3", "下位", "", "doi 10.1000/a.b(12)3"),
        ("上位: doi:10.1000/xyz.", "上位", "", "doi 10.1000/xyz"),
        ("上位: https://doi.org/10.1000/xyz", "上位", "", "doi 10.1000/xyz"),
    ],
)
def test_an_identifier(text, designator, id, number):
    link = only_link(text)
    assert (link.designators, link.target.id, link.target.label) == ([designator], id, "")
    assert "".join(f"{each.scheme} {each.value}" for each in link.target.identifiers) == number


def test_an_identifier_beside_a_title():
    target = only_link("上位: 川の研究 (DOI 10.1000/xyz)").target
    assert (target.label, target.identifiers[0].value) == ("川の研究", "10.1000/xyz")
    target = only_link("継続後: 川の研究 (国立国会図書館書誌 ID: 000000000123)").target
    assert (target.label, target.id) == ("川の研究", "ndl:000000000123")


@pytest.mark.parametrize(
    ("text", "designator"),
    [
        ("合冊: 国立国会図書館資料貼付 ID: 1200000000123", "合冊"),
        ("デジタル化の対象 (個別資料): 川辺文庫請求記号: AB-12", "デジタル化の対象"),
    ],
)
def test_the_number_of_a_copy_is_no_title(text, designator):
    link = only_link(text)
    assert (link.designators, link.target.method, link.target.label) == ([designator], "unstructured", "")
    assert link.target.description == text.partition(": ")[2]


@pytest.mark.parametrize(
    ("text", "name", "title", "type"),
    [
        ("脚本化の原作 (著作): 川辺, 一郎, 1901-1980. 夏の橋", "川辺, 一郎, 1901-1980", "夏の橋", "work"),
        ("脚本化の原作 (著作): 川辺, 一郎, 1901- 1980. 夏の橋", "川辺, 一郎, 1901-1980", "夏の橋", "work"),
        ("パロディの原作: 川辺, 一郎, 1950-. 夏の橋", "川辺, 一郎, 1950-", "夏の橋", "work"),
        ("漫画化の原作: 川辺, 一郎. 夏の橋", "川辺, 一郎", "夏の橋", "work"),
        ("漫画化の原作: 川式部, 平安後期. 橋物語", "川式部, 平安後期", "橋物語", "work"),
        ("原作: 川辺, 一郎. 夏の橋", "川辺, 一郎", "夏の橋", "work"),
        ("その著作を記念した著作: 香川県. 架橋 30 年", "香川県", "架橋 30 年", "work"),
        (
            "Variations on (work): Roe, Ann, 1801-1870. Songs, op. 3. Rondo",
            "Roe, Ann, 1801-1870",
            "Songs, op. 3. Rondo",
            "work",
        ),
        ("翻訳の対象: Roe, Ann, 1801-1870. The bridge", "Roe, Ann, 1801-1870", "The bridge", "work"),
        ("Parody of: Roe, A. B. A summer bridge", "Roe, A. B.", "A summer bridge", "work"),
        ("Parody of: Roe, Ann. The bridge", "Roe, Ann", "The bridge", "work"),
        (
            "翻訳: Roe, Ann, 1801-1870. The bridge. 日本語",
            "Roe, Ann, 1801-1870",
            "The bridge. 日本語",
            "expression",
        ),
        ("Continues: River Society. Bulletin", "River Society", "Bulletin", None),
    ],
)
def test_a_name_and_title(text, name, title, type):
    target = only_link(text).target
    assert (target.creator.label, target.label, target.type) == (name, title, type)
    assert target.method == ("access_point" if type else "structured")


def test_a_name_and_title_with_an_imprint():
    note = (
        "Accompanied by (manifestation): Roe y Paz, Ana, 1801-1870. Obras. [Peru] : Sol, [2001?] . ― 90 pages"
    )
    target = only_link(note).target
    assert (target.creator.label, target.label) == ("Roe y Paz, Ana, 1801-1870", "Obras")
    assert (target.method, target.description) == ("structured", "[Peru] : Sol, [2001?]. ― 90 pages")


@pytest.mark.parametrize(
    "title",
    [
        "河川研究. 別冊",
        "河川年報, 1950-1990. 統計",
        "Annual review, 1950-1990. Tables",
        "Rivers, 1990-1995. Tables",
        "現代社会. 資料と解説",
        "わたしたちの香川県. 地図",
        "Journal of the River Society. Letters",
        "Rivers, Lakes. Supplement",
        "Water, air and soil. Focus",
    ],
)
def test_a_title_with_a_full_stop_has_no_name_in_it(title):
    target = only_link(f"継続前: {title}").target
    assert (target.creator, target.label) == (None, title)


@pytest.mark.parametrize(
    ("text", "designator", "parts"),
    [
        ("上位のシリーズ: 川辺新書", "上位のシリーズ", "川辺新書||"),
        ("シリーズ: 川辺叢書 / 川辺会編", "シリーズ", "川辺叢書|川辺会編|"),
        ("シリーズ: 川辺研究所叢書", "シリーズ", "川辺研究所叢書||"),
        ("上位 (著作): 川辺評論", "上位", "川辺評論||"),
        ("吸収前 (著作): 川の進歩", "吸収前", "川の進歩||"),
        ("継続後 (著作): River journal / 川辺会編", "継続後", "River journal|川辺会編|"),
        ("派生前: 川の気象", "派生前", "川の気象||"),
        ("巻次共有: 川遊び", "巻次共有", "川遊び||"),
        ("初版のタイトル: 川を知る10章", "改訂の対象", "川を知る10章||"),
        ("原資料の本タイトル: かわべ", "原資料", "かわべ||"),
        (
            "改訂の対象: 橋 : 形と力 / 川辺一郎著. ―大阪 : 川社, 1991",
            "改訂の対象",
            "橋 : 形と力|川辺一郎著|大阪 : 川社, 1991",
        ),
        ("改訂: 橋の辞典. ― 大阪 : 川社, 1991.4", "改訂", "橋の辞典||大阪 : 川社, 1991.4"),
        (
            "上位 (体現形): 橋 / 川辺一郎編. ― 大阪 : 川社, 2001. ― (川叢書 ; 2)",
            "上位",
            "橋|川辺一郎編|大阪 : 川社, 2001. ― (川叢書 ; 2)",
        ),
        ("上位 (体現形): 川辺新聞. ― 2001 年 2 月 3 日", "上位", "川辺新聞||2001 年 2 月 3 日"),
        ("上位 (体現形): 特集 橋. ― (川雑誌 3 巻 2 号)", "上位", "特集 橋||(川雑誌 3 巻 2 号)"),
        ("合刻: 水法 (川辺一郎著 90p)", "合冊刊行", "水法||川辺一郎著 90p"),
        (
            "総目次・総索引: 『川』目次・索引 (川社, 2001年刊)",
            "総目次・総索引",
            "『川』目次・索引||川社, 2001年刊",
        ),
        ("Bound with: Rivers / by A.B. Roe. ― 2nd ed. ― 1850", "合冊", "Rivers|by A.B. Roe|2nd ed. ― 1850"),
        (
            "複製の対象 (個別資料): 橋物語 / 川辺筆, 室町中期写. ― 川辺文庫旧蔵",
            "複製の対象",
            "橋物語|川辺筆, 室町中期写|川辺文庫旧蔵",
        ),
        (
            "関連資料: 川全図 : 西部. 川辺アーカイブ https://example.org/1",
            "関連",
            "川全図 : 西部. 川辺アーカイブ||",
        ),
    ],
)
def test_a_structured_description(text, designator, parts):
    link = only_link(text)
    target = link.target
    assert link.designators == [designator]
    assert (
        f"{target.label}|{target.responsibility}|{target.description.replace('ed.', 'ed')}"
        == parts.replace("ed.", "ed")
    )


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        (
            "下位 (体現形): 橋論 / 川辺一郎. 堤論 / 山辺二郎.水門論 / 海辺三郎",
            "橋論/川辺一郎|堤論/山辺二郎|水門論/海辺三郎",
        ),
        ("下位 (体現形): 夏の橋. 冬の堤. 水門", "夏の橋/|冬の堤/|水門/"),
        (
            "下位 (体現形): 橋論 / 川辺一郎編 下位 (体現形): 堤論 / 山辺二郎編",
            "橋論/川辺一郎編|堤論/山辺二郎編",
        ),
        ("下位: 橋論\n下位: 堤論", "橋論/|堤論/"),
        ("下位: 橋論 ; 堤論 / 川辺一郎", "橋論/川辺一郎|堤論/川辺一郎"),
        ("Container of: Bridges / A. B. Roe. Dams / C. Doe", "Bridges/A. B. Roe|Dams/C. Doe"),
        ("下位: 橋物語. 巻1. 堤物語. 上", "橋物語. 巻1/|堤物語. 上/"),
        ("下位: 橋 : 形と力 / 川辺一郎", "橋 : 形と力/川辺一郎"),
        ("下位: 橋論 / 川辺一郎. ― 大阪 : 川社, 1991", "橋論/川辺一郎"),
    ],
)
def test_several_parts_in_one_note(text, parts):
    links = read_note(text).links
    assert "|".join(f"{link.target.label}/{link.target.responsibility}" for link in links) == parts
    assert all(link.designators == ["下位"] for link in links)


@pytest.mark.parametrize(
    ("text", "title"),
    [
        ("「橋集」(川社 1991 年刊)と「橋集 続」(川社 1995 年刊)の改題・合本", "橋集"),
        ("「川魚」の附録", "川魚"),
        ("「川魚」の増刊", "川魚"),
        ("川社 1991 年刊の増補改訂版", ""),
        ("大阪市 1920年刊の複製", ""),
        ("「川筋絵図」 (川屋 安政2年新刻) の複製", "川筋絵図"),
        ("川辺博物館蔵の複製", ""),
        ("原図は1920年測量の川筋図による", ""),
        ("草稿の写真撮影による複製", ""),
        ("3巻2号は「釣り案内」と巻次共有", "釣り案内"),
        ("12号は「川の夢」として刊行", "川の夢"),
        ("2001年版から2002年版までは「紀要 / 川辺館 編」と合冊刊行", "紀要"),
        ("「川だより」と合冊刊行のこともあり", "川だより"),
        ("川社 (昭和 30 年 1 月) 刊と山社 (昭和 30 年 2 月) 刊の 2 冊を合冊製本したもの", ""),
        ("Special issue of River studies 2001, vol. 3, no. 2", ""),
    ],
)
def test_an_unstructured_description(text, title):
    link = only_link(text)
    target = link.target
    assert (link.designators, target.method, target.description, target.label) == (
        [],
        "unstructured",
        text,
        title,
    )


@pytest.mark.parametrize(
    "text",
    [
        "内容: 橋論 / 川辺一郎 (ほか 4 編)",
        "付属資料: 8p : 橋の一覧",
        "分図: 川辺中心部 (1:5,000)",
        "裏面: 川辺町全図 (1:20,000)",
        "原資料の出版表示: 大阪 : 川社, 1901-1905",
        "年表あり",
    ],
)
def test_what_names_nothing_to_look_for_stays_a_note(text):
    assert read_note(text) == NoteReading(Note(text))
