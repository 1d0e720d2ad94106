from catalog.model import Name


def test_a_text_after_excel_has_dropped_its_zeros(read_table):
    [text], problems = read_table(
        "作品ID,作品名,原題,分類番号,公開日,人物ID,姓,名,役割フラグ,生年月日,底本名1,底本出版社名1,底本初版発行年1\n"
        "12,見本,Sample,NDC K933,2020/4/3,1,森,鴎外,翻訳者,1862/2/17,全集,岩波書店,1972（昭和47）年\n"
        "000012,見本,Sample,NDC K933,2020/4/3,94,ポー,エドガー,著者,1809,全集,岩波書店,1972（昭和47）年\n"
    )
    assert (text.id, text.publications[0].date, text.audience) == ("aozora:000012", "2020-04-03", "児童")
    assert (text.variants, text.original_languages) == ([Name("Sample", kind="original")], [])
    assert [(link.designators, link.target.id, link.target.label) for link in text.links] == [
        (["著者"], "aozora:person-000094", "ポー, エドガー"),
        (["訳者"], "aozora:person-000001", "森, 鴎外"),
        (["分類"], "ndc9:933", "933"),
        (["底本"], "", "全集"),
    ]
    assert text.links[1].target.born == "1862"
    assert text.links[3].target.description == "岩波書店, 1972（昭和47）年"
    assert not problems


def test_the_real_catalogue(read_table, shared_data):
    records, problems = read_table(shared_data / "tables/list_person_all_extended_utf8.zip")
    texts = {record.id: record for record in records}
    assert len(texts) == len(records) == 17696
    assert not any(problem.set_aside for problem in problems)
    author = texts["aozora:000773"].links[0].target
    assert texts["aozora:000773"].label == "こころ"
    assert (author.label, author.reading, author.died) == ("夏目, 漱石", "なつめ, そうせき", "1916")
    agents = {link.target.id for text in records for link in text.links if link.element.startswith("44")}
    assert len(agents) == 1330
