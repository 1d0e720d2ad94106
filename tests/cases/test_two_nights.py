"""The exports of two libraries, loaded, updated for a second night and searched, on both engines."""

from contextlib import closing
from datetime import UTC, datetime

import lxml.html

from catalog.engines import open_engine
from indexer import storing
from portal.application import create_app
from tests.indexer.catalogues import Catalogue
from tests.indexer.sources.exports import KOKORO, marc, shelf, table, write
from tests.indexer.test_commands import run

SECRETS = ("見本書店", "1,234円", "返却を督促", "除籍した本の棚", "非公開の本")


def koha(on_loan=""):
    copy = f"952 $aCPL$bCPL$cGEN$o913.6/ナ$pK001$e見本書店$g1,234円$x返却を督促{on_loan}"
    return marc(
        (
            "001 1",
            f"020 $a{KOKORO}",
            "100 $a夏目, 漱石",
            "245 $aこころ",
            "260 $b新潮社$c2004",
            copy,
            "952 $aCPL$c除籍した本の棚$pK002$01",
        ),
        ("001 2", "245 $a非公開の本", "942 $n1", "952 $aCPL$pK003"),
    )


def test_two_libraries_on_two_nights(settings, monkeypatch):
    catalogue = Catalogue(settings)
    kokoro = f"99,こころ,夏目漱石,,,{KOKORO},小学校,S001,在架"

    def night(day, *loads):
        class Clock(datetime):
            @classmethod
            def now(cls, tz=None):
                return datetime(2026, 4, day, 3, tzinfo=UTC)

        monkeypatch.setattr(storing, "datetime", Clock)
        return [run(catalogue, "load", "--source", *arguments) for arguments in loads]

    def copies(query):
        (hit,) = client.get("/api/v1/search", query_string={"q": query}).json["hits"]
        holdings = [item["holding"] for item in client.get(f"/api/v1/entities/{hit['id']}").json["items"]]
        return {each["barcode"]: (each["availability"], each["as_of"][:10]) for each in holdings}

    town, school = night(
        1,
        ("town", "--replace", write(catalogue, koha())),
        ("school", "--replace", table(catalogue, *shelf(20), kokoro)),
    )
    assert (town.exit_code, school.exit_code, "Profile: Koha" in town.stdout) == (0, 0, True)
    with closing(open_engine(settings)) as engine:
        client = create_app(settings, engine).test_client()
        assert copies("こころ") == {"K001": ("Available", "2026-04-01"), "S001": ("在架", "2026-04-01")}

        night(
            2,
            ("town", "--replace", write(catalogue, koha("$q2026-04-15"))),
            ("school", "--replace", table(catalogue, *shelf(19), kokoro)),
        )
        night(3, ("school", table(catalogue, "C001,貸出中", "C002,在架", header="資料番号,状態")))
        assert copies("こころ") == {"K001": ("On loan", "2026-04-02"), "S001": ("在架", "2026-04-02")}
        assert copies("C001") | copies("C002") == {
            "C001": ("貸出中", "2026-04-03"),
            "C002": ("在架", "2026-04-03"),
        }
        assert client.get("/api/v1/search").json["total"] == 20
        assert client.get("/entities/school:20").status_code == 404

        page = lxml.html.fromstring(client.get("/entities/town:1", follow_redirects=True).text)
        assert page.xpath("//*[@id='copies']//time/@datetime") == ["2026-04-02T03:00:00+00:00"] * 2
        paths = (
            "/entities/town:1",
            "/entities/school:99?view=source",
            "/api/v1/entities/town:1",
            "/search",
            "/sitemap.xml",
        )
        public = "".join(client.get(path, follow_redirects=True).text for path in paths)
        for secret in (*SECRETS, "K002", "K003"):
            assert secret not in public
            assert client.get("/api/v1/search", query_string={"q": f'"{secret}"'}).json["total"] == 0
