"""What a client of the API sees as the catalogue changes."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from catalog.engines import open_engine
from indexer import loading
from indexer.correcting import correct
from portal.application import create_app
from tests.indexer.catalogues import Catalogue, book, by, cites, in_series, person

AUTHOR = by("夏目, 漱石", "t:p")
RECORDS = [
    person("t:p", "夏目, 漱石"),
    book("t:1", "こころ", AUTHOR, in_series("見本文庫", "1")),
    book("t:2", "こころ", AUTHOR, in_series("見本文庫", "2")),
    book("t:3", "門", AUTHOR, cites("複製", "こころ", "t:2")),
]
BOOKS = ["t:1", "t:2", "t:3"]


class Site(Catalogue):
    def api(self, path, **arguments):
        return self.app.test_client().get(f"/api/v1/{path}", query_string=arguments)

    def hits(self, path="search", **arguments):
        answer = self.api(path, **arguments).json
        assert answer["total"] == len(answer["hits"])
        return sorted(hit["id"] for hit in answer["hits"])

    def everything(self):
        return {id: self.api(f"entities/{id}").json for id in self.documents()}


@pytest.fixture
def site(settings):
    site = Site(settings)
    site.load(*RECORDS)
    with closing(open_engine(settings)) as engine:
        site.app = create_app(settings, engine)
        yield site


def test_loading_twice_or_in_another_order_gives_the_same_catalogue(site):
    before = site.everything()
    site.load(*RECORDS)
    assert site.everything() == before
    site.delete("t:p", *BOOKS)
    assert site.hits() == []
    for record in reversed(RECORDS):
        site.load(record)
    assert site.everything() == before


def test_books_follow_their_authoritys_heading_and_variants(site):
    assert site.hits(q="金之助") == site.hits(q="愚陀仏") == []
    site.load(person("t:p", "夏目, 金之助", variants=["愚陀仏"]))
    assert site.hits(q="金之助") == site.hits(q="愚陀仏") == BOOKS
    assert "夏目, 金之助" in [link["target"]["label"] for link in site.api("entities/t:1").json["links"]]


def test_a_deleted_record_is_gone_everywhere_and_links_to_it_are_not_held(site):
    def cited():
        links = site.api("entities/t:3/links").json["links"]
        return [link["target"]["id"] for link in links if link["element"] == "43.3"]

    wholes = [*site.targets("t:1", "42.4"), *site.targets("t:1", "43.1")]
    assert [site.hits(f"entities/{id}/resources") for id in wholes] == [
        BOOKS,
        ["t:1", "t:2"],
    ]  # t:3 reproduces t:2
    assert cited() == ["t:2"]
    site.delete("t:2")
    assert [site.hits(f"entities/{id}/resources") for id in wholes] == [["t:1"]] * 2
    assert (site.hits(), cited()) == (["t:1", "t:3"], [None])
    assert [value["count"] for value in site.api("search").json["facets"]["creator"]] == [2]
    assert site.api("entities/t:2").status_code == 404


def test_the_old_id_of_a_merged_entity_redirects(site):
    site.load(person("t:q", "夏目, 金之助"))
    correct(site.settings, "merge", "t:p", "t:q")
    kept, old = sorted((site.api(f"entities/{id}") for id in ("t:p", "t:q")), key=lambda r: r.status_code)
    assert (kept.status_code, old.status_code) == (200, 301)
    assert site.app.test_client().get(old.location).json["id"] == kept.json["id"]


def test_searches_stay_complete_during_a_rebuild_and_a_load_made_meanwhile_survives(site):
    waiting, loads, file = threading.Event(), [], site.file(book("t:4", "舞姫"))
    with ThreadPoolExecutor(2) as threads:

        def meanwhile(stage, share):
            assert site.hits(creator="t:p") == BOOKS
            if not loads:
                loads.append(threads.submit(loading.load, site.settings, [file], lambda *_: waiting.set()))
                assert waiting.wait(30)

        rebuild = threads.submit(loading.rebuild, site.settings, meanwhile)
        while not rebuild.done():
            assert site.hits(creator="t:p") == BOOKS
        rebuild.result()
        loads[0].result()
    assert site.hits() == [*BOOKS, "t:4"]


def test_a_failed_rebuild_changes_nothing(site):
    before = site.everything()
    for failing in ("deriving", "linking", "indexing"):
        with pytest.raises(ZeroDivisionError):
            loading.rebuild(site.settings, lambda stage, share, failing=failing: 1 / (stage != failing))
        assert site.everything() == before
    site.load(book("t:4", "舞姫"))
    assert site.hits() == [*BOOKS, "t:4"]
