"""NACSIS-CAT files, from the load to the API."""

from contextlib import closing
from pathlib import Path

from catalog.engines import open_engine
from indexer.loading import load
from portal.application import create_app

BOOKS, MARK, COPIES = Path(__file__).with_name("group.txt").read_text("utf-8").partition("_DBNAME_=BHOLD")
BOOK_COPIES, SERIAL_MARK, SERIAL_RUN = (MARK + COPIES).partition("_DBNAME_=SHOLD")


def test_links_lead_both_ways_whichever_record_comes_first(settings, tmp_path):
    # The book's holdings arrive before its record, and the serial's after.
    for number, text in enumerate([BOOK_COPIES, BOOKS, SERIAL_MARK + SERIAL_RUN]):
        path = tmp_path / f"{number}.txt"
        path.write_text(text, "utf-8")
        load(settings, [path])
    with closing(open_engine(settings)) as engine:
        client = create_app(settings, engine).test_client()

        def get(id, route=""):
            return client.get(f"/api/v1/entities/nacsis:{id}{route}").json

        def linked(id, designator):
            links = get(id, "/links")["links"]
            return [link["target"]["label"] for link in links if link.get("designator") == designator]

        assert linked("AN00000010", "継続前") == ["見本会報"]
        assert linked("AN00000020", "継続後") == ["見本研究"]
        assert linked("BN00000020", "シリーズの一部") == ["冬", "春 . 秋"]
        assert linked("BN00000020", "サブシリーズ") == ["教育編"]
        assert linked("DA00000010", "別名") == ["丁野, 三郎"]
        assert [item["holding"]["volume"] for item in get("BN00000010")["items"]] == ["上", "下"]
        assert [item["holding"]["volume"] for item in get("AN00000010")["items"]] == ["1-6,8+ (1971-1982)"]
