"""Serials that change their titles, for tests of histories."""

from catalog.model import OPEN_ENDED, Entity, Link, Target
from tests.portal.records import book, to


def serial(name: str, title: str, start: int | None, end: int | None, *links: Link, **attributes) -> Entity:
    return book(name, title, *links, issuance="serial", year=start, year_end=end, **attributes)


def cited(title: str, designator: str) -> Link:
    return Link(Target(type="manifestation", method="structured", label=title), "43.1", [designator])


def family_of_thirty() -> list[Entity]:
    """Twenty-eight held titles and two that are not, with every kind of change."""
    long = (
        "見本大学大学院農学生命科学研究科附属演習林・附属農場・附属水産実験所合同研究報告. 第2部, 自然科学編"
    )
    english = "Bulletin of the Example Society for Agricultural and Horticultural Science. Series B, Forestry"
    titles = [
        ("見本農事雑誌", 1887, 1899, cited("見本勧農新報", "継続前")),
        ("見本農学会報", 1900, 1926, to("f0", "継続前")),
        ("見本蚕業新報", 1893, 1926),
        ("見本農学雑誌", 1927, 1943, to("f1", "合併前"), to("f2", "合併前")),
        ("見本園芸", 1930, 1943, to("f3", "派生前")),
        ("見本山林会報", 1902, 1943),
        ("見本農林時報", 1944, 1948, to("f3", "合併前"), to("f4", "合併前"), to("f5", "合併前")),
        ("見本農業研究", 1949, 1990, to("f6", "分割前")),
        ("見本林業研究", 1949, 1964, to("f6", "分割前")),
        ("見本園芸研究", 1949, 1971, to("f6", "分割前")),
        ("見本土壌肥料", 1955, 1975, to("f7", "派生前"), to("f7", "吸収後")),
        ("見本林学", 1965, 1984, to("f8", "継続前")),
        ("見本果樹", 1972, 1999, to("f9", "分割前")),
        ("見本花卉", 1972, 1988, to("f9", "分割前")),
        ("見本花と緑", 1989, 1999, to("f13", "継続前"), cited("見本庭園", "吸収前")),
        ("見本園芸学", 2000, OPEN_ENDED, to("f12", "合併前"), to("f14", "合併前")),
        (long, 1985, 2003, to("f11", "継続前")),
        (english, 1986, 2003, to("f16", "派生前")),
        ("見本森林科学", 2004, OPEN_ENDED, to("f16", "合併前"), to("f17", "合併前")),
        ("見本農業科学", 1991, 2005, to("f7", "継続前")),
        ("見本農業経済", 1960, 1979, to("f7", "派生前")),
        ("見本農村と経済", 1980, 2005, to("f20", "継続前")),
        ("見本食と農", 2006, 2015, to("f19", "合併前"), to("f21", "合併前")),
        ("見本食と農. 研究編", 2016, OPEN_ENDED, to("f22", "分割前")),
        ("見本食と農. 資料編", 2016, 2019, to("f22", "分割前")),
        ("見本農業統計", None, None, to("f24", "継続前")),
        ("見本演習林だより", 2010, 2018, Link(Target("t:f18"), "43.1")),
        ("見本の森", 2019, OPEN_ENDED, to("f26", "継続前")),
    ]
    return [serial(f"f{number}", *title) for number, title in enumerate(titles)]
