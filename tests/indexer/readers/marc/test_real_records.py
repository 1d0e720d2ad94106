from collections import Counter, defaultdict

from catalog.model import Entity, Publication


def test_japan_marc(marc, shared_data):
    records, problems = marc.read_path(shared_data / "japan-marc/jpmarc-bib-2019.mrc")
    assert (len({record.id for record in records}), problems) == (233, [])
    assert {record.type for record in records} == {"manifestation"}
    book = records[0]
    assert (book.id, book.label, book.modified) == (
        "ndl:029455884",
        "これからの本の話をしよう",
        "20190227112646",
    )
    assert book.publications == [Publication("東京", "晶文社", "2019.2", "ショウブンシャ")]
    (link,) = [link for link in book.links if link.target.id == "ndla:01215194"]
    assert (link.element, link.designators, link.target.reading) == ("44.1.1", ["著者"], "ハギノ, マサアキ")


def test_eacc_gives_what_unicode_gives(marc, shared_data):
    (marc8,), problems = marc.read_path(shared_data / "marc21/solrmarc-testJapanese1.mrc")
    (unicode,), _ = marc.read_path(shared_data / "marc21/solrmarc-testJapanese1.xml")
    assert (marc8.label, marc8.romanized, problems) == ("アイヌ文様の美", "Ainu monʼyō no bi", [])
    assert (marc8.label, marc8.subtitle, marc8.links) == (unicode.label, unicode.subtitle, unicode.links)


def test_an_880_numbered_00_still_gives_the_title(marc, shared_data):
    (record,), _ = marc.read_path(shared_data / "marc21/lcnetdev-6166075.xml")
    assert (record.label, record.publications[0].name) == ("東海道五十三次", "金尾文淵堂")


def test_unimarc(marc, shared_data):
    records, _ = marc.read_path(shared_data / "marc21/pride-and-prejudice-fixed.mrc")
    unimarc = [record for record in records if record.source.profile == "UNIMARC"]
    assert (len(records), len(unimarc)) == (383, 17)
    book = next(record for record in unimarc if record.id == "marc:100076244")
    assert (book.label, book.responsibility, book.extent) == ("理智與情感", "珍.奧斯汀著 ; 孫致禮譯", "397面")
    assert (book.year, book.languages, book.identifiers[0].value) == (1992, ["chi"], "9579093253")
    assert [(link.designators[0], link.target.label) for link in book.links] == [
        ("翻訳の対象", "Sense and sensibility"),
        ("分類", "PR4034"),
        ("分類", "873.57"),
        ("著者", "奧斯丁 (Austen, Jane, 1775-1817)"),
        ("訳者", "孫, 致禮"),
        ("シリーズ", "新譯.世界文學名著"),
    ]


def test_local_fields_of_other_libraries_are_not_taken_for_copies(marc, shared_data):
    records, _ = marc.read_path(shared_data / "marc21")
    entities = [record for record in records if isinstance(record, Entity)]
    exported = [record for record in entities if record.source.profile not in ("", "UNIMARC")]
    assert Counter((record.source.profile, len(record.items)) for record in exported) == {
        ("Sierra", 0): 9,
        ("Symphony", 1): 2,
        ("Symphony", 28): 1,
    }


def test_distinct_records_never_share_an_id(marc, shared_data):
    records, _ = marc.read_path(shared_data / "marc21")
    descriptions = defaultdict(set)
    for record in records:
        if isinstance(record, Entity):
            descriptions[record.id].add((record.label, record.year, record.extent))
    assert len(descriptions) > 500
    assert [id for id, found in descriptions.items() if len(found) > 1] == []
