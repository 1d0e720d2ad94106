"""Uploads, corrections, deletions and rebuilds, from the request to the catalogue."""

import errno
import tempfile
from io import BytesIO
from pathlib import Path

import pytest

from catalog.model import Link, Target
from portal.limits import MAX_DELETED_IDS, MAX_STAFF_BODY_BYTES, MAX_UPLOAD_FILES
from tests.portal.records import book, hits, links, record
from tests.portal.staff.desk import API, csrf, files, html, lines

MULTIPART = "multipart/form-data; boundary=b"
PART = b'--b\r\nContent-Disposition: form-data; name="file"; filename="a.csv"\r\n\r\n'


def test_rows_set_aside_download_as_csv(desk):
    data = files(("a.csv", "書名,出版年\n門,1910\n,1911\n".encode()))
    job = desk.finish(desk.program.post(f"{API}/loads", data=data))
    download = desk.program.get(job["url"] + "/set-aside/records")
    assert download.headers["Content-Disposition"].endswith(".csv")
    assert download.data.decode("utf-8-sig").splitlines()[1].startswith('"","1911","a.csv: line 3: ')


def test_an_upload_is_loaded_and_what_it_set_aside_can_be_had(desk):
    broken = b"".join(b'{"id": "t:bad%d", "type": "nothing"}\n' % number for number in range(3))
    name = "../../<b>新着.jsonl"
    data = files((name, lines(book("a", "こころ")) + broken), ("b.jsonl", lines(book("b", "門"))))
    accepted = desk.program.post(f"{API}/loads", data=data)
    assert (accepted.json["state"], accepted.json["url"]) == ("queued", accepted.location)
    job = desk.finish(accepted)
    assert (job["kind"], job["state"], job["outcome"]["set_aside"]) == ("load", "done", 3)
    assert sorted(hits(desk.patron)) == ["a", "b"]
    assert not list(Path(desk.settings.data).parent.glob("*新着*"))

    first = desk.program.get(job["url"] + "/set-aside?per_page=2").json
    rest = desk.program.get(first["next"]).json
    assert (first["total"], len(first["problems"]), len(rest["problems"]), rest["next"]) == (3, 2, 1, None)
    browser = desk.signed_in()
    for download in (
        desk.program.get(job["url"] + "/set-aside/records"),
        browser.get("/staff/jobs/1/set-aside"),
    ):
        assert download.data.split() == broken.split()
        assert download.headers["Content-Disposition"].startswith("attachment")
    page = html(browser.get("/staff/jobs/1"))
    assert len(page.xpath("//*[@id='problems']//li")) == 3
    assert not page.xpath("//main//b")

    deletion = desk.finish(desk.program.post(f"{API}/deletions", json={"ids": ["t:a", "t:none"]}))
    assert deletion["outcome"]["missing"] == ["t:none"]
    browser.post("/staff/rebuild", data=csrf(browser))
    assert browser.get("/staff/jobs/3").headers["Refresh"] == "2"
    assert "Refresh" not in browser.get("/staff/jobs/3?still").headers
    desk.run()
    assert "Refresh" not in browser.get("/staff/jobs/3").headers
    assert hits(desk.patron) == ["b"]
    listed = desk.program.get(f"{API}/jobs").json["jobs"]
    assert [(each["kind"], each["state"]) for each in listed] == [
        (kind, "done") for kind in ("rebuild", "delete", "load")
    ]


def test_an_upload_past_the_limit_is_refused_unread(desk):
    client = desk.another_app(upload_limit_mb=1).test_client()
    client.environ_base = desk.program.environ_base
    content = PART + b"x" * (4 << 20) + b"\r\n--b--\r\n"
    chunked = {"wsgi.input_terminated": True, "HTTP_TRANSFER_ENCODING": "chunked"}
    for environment, most_read in (({}, 0), (chunked, 1 << 20)):
        body = BytesIO(content)
        response = client.post(
            f"{API}/loads", input_stream=body, content_type=MULTIPART, environ_overrides=environment
        )
        assert (response.status_code, response.json["limit"]) == (413, "upload_limit_mb")
        assert body.tell() <= most_read
    assert desk.jobs.jobs().total == 0


def test_bad_requests_are_problems_and_queue_nothing(desk):
    merge = {"action": "merge", "first": "t:a", "second": "t:b"}
    for route, request, status, reason in (
        ("POST /loads", {"data": b"x"}, 415, "multipart"),
        ("POST /loads", {"data": files(("", b""))}, 400, "at least one file"),
        ("POST /loads", {"data": PART + b"cut short", "content_type": MULTIPART}, 400, "incomplete"),
        ("POST /loads", {"data": files(*[("a", b"x")] * (MAX_UPLOAD_FILES + 1))}, 413, "MAX_UPLOAD_FILES"),
        ("POST /deletions", {"json": {"ids": [" "]}}, 400, "at least one ID"),
        ("POST /deletions", {"json": {"ids": "t:a"}}, 400, "$.ids"),
        ("POST /deletions", {"data": b'{"ids": ["\xff"]}'}, 400, "JSON"),
        ("POST /deletions", {"json": {"ids": [*map(str, range(MAX_DELETED_IDS + 1))]}}, 400, "MAX_DELETED"),
        ("POST /deletions", {"data": b" " * (MAX_STAFF_BODY_BYTES + 1)}, 413, "MAX_STAFF_BODY_BYTES"),
        ("POST /corrections", {"json": merge | {"action": "split"}}, 400, "never_merge"),
        ("POST /corrections", {"json": merge | {"action": "link"}}, 400, "label"),
        ("POST /corrections", {"json": merge | {"second": "t:a"}}, 400, "different"),
        ("POST /corrections", {"json": merge | {"note": "x" * 2001}}, 400, "MAX_VALUE_LENGTH"),
        ("POST /harvests", {"json": {"source": "unknown"}}, 400, "no harvest source"),
        ("DELETE /corrections/t:a", {}, 404, "No such correction"),
        ("GET /jobs/" + "9" * 30, {}, 404, "no job"),
        ("GET /jobs?offset=-1", {}, 400, "whole number"),
    ):
        method, path = route.split()
        response = desk.program.open(API + path, method=method, **request)
        assert (response.status_code, response.mimetype) == (status, "application/problem+json"), route
        assert reason in response.json["detail"]
    assert desk.jobs.jobs().total == 0


def test_a_full_disk_accepts_nothing(desk, monkeypatch):
    def full(**_):
        raise OSError(errno.ENOSPC, "No space left on device")

    browser = desk.signed_in()
    monkeypatch.setattr(tempfile, "TemporaryFile", full)
    assert desk.program.post(f"{API}/loads", data=files(("a.csv", b"x"))).status_code == 503
    assert browser.post("/staff", data=csrf(browser) | files(("a.csv", b"x"))).status_code == 503
    assert desk.jobs.jobs().total == 0


def test_a_refused_form_keeps_what_was_typed(desk):
    browser = desk.signed_in()
    data = csrf(browser) | {"action": "link", "first": '"><i>', "second": "t:b"}
    page = html(browser.post("/staff/corrections", data=data))
    assert page.xpath("//input[@aria-invalid]/@name") == ["label"]
    assert page.xpath("//input[@name='first' or @checked]/@value") == ["link", '"><i>']


@pytest.mark.parametrize("withdrawn_by", ["page", "api"])
def test_the_report_settles_an_ambiguous_link_and_it_can_be_withdrawn(desk, withdrawn_by):
    author = Link(Target(type="person", label="見本, 太郎"), designators=["著者"])
    namesakes = [record(year, "person", f"見本, 太郎, {year}-") for year in ("1925", "1964")]
    desk.load(book("a", "見本の本", author), *namesakes)

    def target():
        return links(desk.patron, "t:a", designator="著者")[0]["target"]["id"]

    browser, report, before = desk.signed_in(), "/check/ambiguous/records", target()
    assert not html(desk.patron.get(report)).xpath("//form[@method='post']")
    (form,) = html(browser.get(report)).xpath("//form[input/@value='t:1964']")
    assert browser.post(form.action, data=dict(form.form_values())).location == "/staff/jobs/2"
    desk.run()
    assert target() == "t:1964"

    (made,) = desk.program.get(f"{API}/corrections").json["corrections"]
    assert (made["action"], made["first"], made["second"]) == ("link", "t:a", "t:1964")
    if withdrawn_by == "api":
        assert desk.program.delete(made["url"]).status_code == 202
    else:
        (button,) = html(browser.get("/staff/corrections")).xpath("//button[@name='id']")
        browser.post("/staff/withdraw", data=csrf(browser) | {"id": button.get("value")})
    desk.run()
    assert target() == before


def test_an_upload_names_its_source_and_may_replace_it(desk):
    def upload(*titles, **fields):
        rows = "".join(f"{number},{title},B{number}\n" for number, title in enumerate(titles))
        data = files(("a.csv", f"書誌ID,書名,登録番号\n{rows}".encode())) | fields
        return desk.program.post(f"{API}/loads", data=data)

    def held():
        return sorted(hit["id"] for hit in desk.patron.get("/api/v1/search").json["hits"])

    assert desk.finish(upload("こころ", "門", source="east"))["outcome"]["copies"] == {"added": 2}
    desk.finish(upload("雁", source="west"))
    refused = desk.finish(upload("こころ", source="east", replace="true"))
    assert (refused["state"], "--confirm" in refused["error"]) == ("failed", True)
    assert held() == ["east:0", "east:1", "west:0"]
    desk.finish(upload("こころ", source="east", replace="true", confirm="true"))
    assert "east" in desk.signed_in().get("/staff/jobs/4").text
    desk.finish(desk.program.post(f"{API}/deletions", json={"ids": ["east:0", "west:0"], "source": "west"}))
    assert held() == ["east:0"]
    for wrong in ({"source": "a:b"}, {"replace": "perhaps"}):
        assert upload("雁", **wrong).json["parameter"] == next(iter(wrong))
