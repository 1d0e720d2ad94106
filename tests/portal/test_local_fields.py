"""A local field is declared once, and is then shown, searched or a facet."""

import pytest

from app import check_configuration
from catalog.facets import facets
from catalog.local_fields import SEARCH_PARAMETERS, local_fields
from catalog.model import Entity, Source
from catalog.settings import SettingsError, config_file
from indexer.flattening import facet_fields
from portal.local_fields import without_hidden
from portal.openapi.document import operations
from portal.openapi.operations import public_operations
from portal.pages import year_form
from portal.search import facet_requests
from portal.search.state import Search
from tests.indexer.catalogues import book

DECLARED = """
field = [
    { name = "grade", ja = "対象学年", en = "Grade", facet = true },
    { name = "donor", ja = "寄贈者", searched = false },
    { name = "shelf_code", ja = "棚記号", shown = false },
]
"""
LOCAL = {"grade": ["低学年", "<b>幼児"], "donor": ["山田財団"], "shelf_code": ["hush42"], "old": ["gone77"]}
COPY = Entity("t:1:item:1", "item", local={"grade": ["中学年"], "shelf_code": ["hush43"]})
BOOKS = [book("t:1", "ぐりとぐら", local=LOCAL, items=[COPY]), book("t:2", "門", local={"grade": ["低学年"]})]


def forget():
    for cached in (config_file, local_fields, facets, facet_fields._declared, public_operations, operations):
        cached.cache_clear()


@pytest.fixture
def declare(tmp_path, monkeypatch):
    def write(text):
        (tmp_path / "local_fields.toml").write_text(text)
        forget()

    monkeypatch.setenv("TADORU_CONFIG_FOLDER", str(tmp_path))
    yield write
    forget()


def search(client, **parameters):
    return client.get("/api/v1/search", query_string=parameters).json


def found(client, **parameters):
    return {hit["id"] for hit in search(client, **parameters)["hits"]}


def test_a_declared_field_is_shown_searched_and_a_facet(declare, client_for, tmp_path):
    (tmp_path / "facets.toml").write_text(
        'facet = [{ name = "year", ja = "年", en = "Year", derived = "year" }]'
    )
    declare(DECLARED)
    client = client_for(BOOKS)

    entity = client.get("/api/v1/entities/t:1").json
    assert entity["local"] == {"grade": ["低学年", "<b>幼児"], "donor": ["山田財団"]}
    assert entity["items"][0]["local"] == {"grade": ["中学年"]}
    for language, label in (("ja", "対象学年"), ("en", "Grade")):
        page = client.get(f"/entities/t:1?lang={language}").text
        assert [text in page for text in (f"<dt>{label}</dt>", "寄贈者", "&lt;b&gt;幼児")] == [True] * 3

    assert [found(client, q=q) for q in ("中学年", "hush42", "山田財団", "gone77")] == [{"t:1"}] * 2 + [
        set()
    ] * 2
    match = {"field": "local", "text": "中学年", "spans": [[0, 3]], "of": "grade"}
    assert search(client, q="中学年")["hits"][0]["matches"] == [match]
    assert "matches" not in search(client, q="hush42")["hits"][0]
    assert "Found in Grade" in client.get("/search?q=中学年&lang=en").text

    counts = [(each["value"], each["count"]) for each in search(client)["facets"]["grade"]]
    assert counts == [("低学年", 2), ("<b>幼児", 1), ("中学年", 1)]
    assert (found(client, grade="中学年"), found(client, **{"grade.not": "中学年"})) == ({"t:1"}, {"t:2"})
    assert "<summary>対象学年</summary>" in client.get("/search?lang=ja").text
    described = client.get("/api/v1/openapi.json").json["paths"]["/search"]["get"]["parameters"]
    assert next(each for each in described if each["name"] == "grade")["description"].startswith("Grade")

    for record in ("t:1", "t:1:item:1"):
        views = [f"/entities/{record}{view}" for view in ("", "?view=source", "?format=jsonld")]
        for path in (*views, f"/api/v1/entities/{record}", "/search?format=csv"):
            answer = client.get(path)
            assert (answer.status_code, "hush4" in answer.text, "gone77" in answer.text) == (
                200,
                False,
                False,
            )

    declare(DECLARED.replace("searched = false", "searched = true"))
    assert found(client_for(BOOKS), q="山田財団") == {"t:1"}


@pytest.mark.parametrize(
    ("kept", "dropped"),
    [
        ("書名: 1月の本", "棚: 1"),
        ("書名: 秘密の本", "棚: 奥；秘密"),
        ("245 1  $a1 and 2", "690    $a秘密 $b書庫."),
        ("500    $a書庫の話", "690    $a閉架 $b２階"),
    ],
)
def test_the_source_record_loses_the_lines_of_hidden_values(kept, dropped):
    record = book("t:1", "本", source=Source("any", f"{kept}\n{dropped}"), local={"old": ["1", "閉架 2階"]})
    public = without_hidden(record, [Entity("t:c", "item", local={"old": ["秘密"]})])
    assert (public.source.text, public.local) == (kept, {})


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ('field = [{ name = "language", ja = "語" }]', "language is already a facet"),
        ('field = [{ name = "sort", ja = "順" }]', "sort is a parameter"),
        ('field = [{ name = "a", ja = "甲" }, { name = "a", ja = "乙" }]', "a is declared twice"),
        ('fields = [{ name = "a", ja = "甲" }]', "unknown field `fields`"),
    ],
)
def test_a_mistake_is_reported_at_start_up(declare, text, complaint):
    declare(text)
    with pytest.raises(SettingsError, match=f"local_fields.toml: .*{complaint}"):
        check_configuration()


def test_every_parameter_of_a_search_is_reserved():
    names = {
        *Search.__dataclass_fields__,
        *year_form.FIELDS,
        *(each.name for each in facet_requests.PARAMETERS),
    }
    assert names - SEARCH_PARAMETERS == {"filters"}
