from collections import defaultdict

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


def test_unimarc_is_set_aside(marc, shared_data):
    records, problems = marc.read_path(shared_data / "marc21/pride-and-prejudice-fixed.mrc")
    assert len(records) == 366
    assert ["UNIMARC" in problem.cause for problem in problems if problem.set_aside] == [True] * 17


def test_distinct_records_never_share_an_id(marc, shared_data):
    records, _ = marc.read_path(shared_data / "marc21")
    descriptions = defaultdict(set)
    for record in records:
        if isinstance(record, Entity):
            descriptions[record.id].add((record.label, record.year, record.extent))
    assert len(descriptions) > 500
    assert [id for id, found in descriptions.items() if len(found) > 1] == []
