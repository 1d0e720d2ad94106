"""The report, over one catalogue with a fault of each kind beside its innocent twin."""

import csv
import io
import shlex

import msgspec
import pytest
from click.testing import CliRunner

import app
from catalog.model import Entity, Link, Publication, Target
from portal.checking.rules import RULES
from tests.portal.records import by, record, to

COMPLETE = {
    "publications": [Publication(name="甲社")],
    "year": 2001,
    "content_types": ["テキスト"],
    "carrier_types": ["冊子"],
}


def book(name, *links, **attributes):
    return Entity(f"t:{name}", "manifestation", links=list(links), **{"label": name} | COMPLETE | attributes)


def serial(name, *links, **attributes):
    return book(name, *links, issuance="serial", **attributes)


def cites(title, designator="継続前", **target):
    return Link(Target(label=title, method="structured", **target), designators=[designator], note="内緒")


RECORDS = [
    serial("c1", to("c2", "継続後")),
    serial("c2", to("c3", "継続後")),
    serial("c3", to("c1", "継続後"), to("tail", "派生後")),
    serial("tail", to("c3", "吸収後")),
    record("s1", "subject", "甲", to("s2", "上位語")),
    record("s2", "subject", "乙", to("s3", "上位語")),
    record("s3", "subject", "丙", to("s1", "上位語")),
    record("s4", "subject", "丁", to("s1", "上位語")),
    serial("i1", to("i2", "継続後")),
    serial("i2", to("i1", "吸収前")),
    serial("old", year=1951),
    serial("new", to("old", "継続前"), year=1941),
    serial("absorber", to("old", "吸収前"), year=1901),
    record("person", "person", "某", to("body", "前身団体")),
    record("body", "corporate_body", "某会"),
    serial("twin1", label="同名の 雑誌"),
    serial("twin2", label="同名の 雑誌"),
    serial("unsure", cites("同名の 雑誌")),
    *(serial(f"u{n}", cites("=未所蔵<b>")) for n in range(3)),
    serial("u3", cites("別の未所蔵")),
    book(
        "innocent",
        cites("第一章", "下位"),
        cites("", "関連", url="https://example.org/"),
        Link(Target(method="unstructured", description="初版の改題"), "43.1"),
        by("夏目, 漱石"),
        responsibility="夏目漱石 著",
    ),
    Entity("t:bare", "manifestation", "bare", responsibility="某 著"),
    Entity("t:article", "manifestation", "article", issuance="component", content_types=["テキスト"]),
]


@pytest.fixture(scope="module")
def client(module_client_for):
    return module_client_for(RECORDS)


def walk(client, url, key):
    while url:
        body = client.get(url).json
        yield from body[key]
        url = body["next"]


def test_each_rule_finds_its_records_and_no_others(client):
    found = {
        rule: sorted(
            each["id"][2:] for each in walk(client, f"/api/v1/check/{rule}/records?per_page=2", "findings")
        )
        for rule in RULES
    }
    assert found == {
        "predecessor_cycle": ["c1", "c2", "c3"],
        "whole_cycle": ["s1", "s2", "s3"],
        "incompatible": ["i1", "i2"],
        "began_earlier": ["new"],
        "wrong_kind": ["person"],
        "ambiguous": ["unsure"],
        "unresolved": ["u0", "u1", "u2", "u3"],
        "no_title": [],
        "no_publisher": ["bare"],
        "no_date": ["bare"],
        "no_carrier_type": ["bare"],
        "no_content_type": ["bare"],
        "no_creator": ["bare"],
        "inferred": [],
    }
    counted = {each["rule"]: each["count"] for each in client.get("/api/v1/check").json["rules"]}
    assert counted == {rule: len(ids) for rule, ids in found.items()}


def test_targets_come_by_frequency(client):
    subjects = walk(client, "/api/v1/check/unresolved?per_page=1", "subjects")
    assert [(each["subject"], each["count"]) for each in subjects] == [("=未所蔵<b>", 3), ("別の未所蔵", 1)]


def test_pages_show_record_text_as_text_and_no_notes(client):
    assert 'href="/check"' in client.get("/").text
    for path in ("/check", *(f"/check/{rule}{view}" for rule in RULES for view in ("", "/records"))):
        page = client.get(path)
        assert page.status_code == 200
        assert "内緒" not in page.text and "<b>" not in page.text


def test_the_download_has_every_finding_and_no_formula(client):
    text = client.get("/check.csv").data.decode("utf-8-sig")
    rows = list(csv.DictReader(io.StringIO(text)))
    assert len(rows) == 20 and "内緒" not in text
    assert [row["target"] for row in rows if row["id"] == "t:u0"] == ["'=未所蔵<b>"]


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("/check/nothing", 404),
        ("/check.csv?rule=nothing", 400),
        ("/api/v1/check/unresolved?after=x", 400),
        ("/api/v1/check/unresolved/records?after=x", 400),
    ],
)
def test_a_wrong_request_is_refused(client, path, status):
    assert client.get(path).status_code == status


def test_an_inferred_link_gives_its_reason(sample_client):
    subjects = sample_client.get("/api/v1/check/inferred?lang=en").json["subjects"]
    assert "The title and the creator agree" in [each["label"] for each in subjects]


def test_the_command_shown_settles_an_ambiguous_link(tmp_path):
    path = tmp_path / "records.jsonl"
    path.write_bytes(msgspec.json.Encoder().encode_lines(RECORDS))
    runner = CliRunner(env={"TADORU_DATA": str(tmp_path / "data"), "TADORU_ELASTICSEARCH_URL": ""})

    def run(*arguments):
        return runner.invoke(app.main, arguments)

    assert run("check").exit_code == 2
    run("load", str(path))
    report = run("check")
    assert (report.exit_code, run("check", "--strict").exit_code) == (0, 1)
    assert run("check", "--csv").stdout_bytes.startswith(b'\xef\xbb\xbf"rule"')
    command = next(line for line in report.stdout.splitlines() if "tadoru correct" in line)
    assert run(*shlex.split(command)[1:]).exit_code == 0
    assert run("check", "--rule", "ambiguous", "--strict").exit_code == 0
