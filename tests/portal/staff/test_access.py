"""Who gets in, tried on every staff route there is."""

import re
import time

import pytest

from portal.staff.access import SESSION_COOKIE, SESSION_SECONDS
from tests.portal.staff.desk import API, BEARER, TOKEN, csrf, files, html, sign_in


def routes(app, blueprint, methods=("GET", "POST", "DELETE")):
    return [
        (method, re.sub("<.*?>", "1", re.sub(r"<any\((\w+).*?>", r"\1", rule.rule)))
        for rule in app.url_map.iter_rules()
        if rule.endpoint.startswith(f"{blueprint}.")
        for method in rule.methods & set(methods)
    ]


@pytest.mark.parametrize("token", ["", " \n"])
def test_without_a_token_there_is_nothing(desk, token):
    client = desk.another_app(staff_token=token).test_client()
    every = [route for name in ("staff", "staff_api", "signing_in") for route in routes(desk.app, name)]
    statuses = {client.open(path, method=method, headers=BEARER).status_code for method, path in every}
    assert statuses == {404}
    assert "/staff" not in client.get("/").text


def test_the_api_takes_the_bearer_token_and_nothing_else(desk):
    browser = desk.signed_in()
    for method, path in routes(desk.app, "staff_api"):
        for header in ("", "Bearer ", f"Bearer {TOKEN[:-1]}", "Bearer é", f"Basic {TOKEN}"):
            headers = {"Authorization": header, "Origin": "https://other.example"}
            response = browser.open(path, method=method, headers=headers, query_string={"token": TOKEN})
            assert (response.status_code, response.mimetype) == (401, "application/problem+json")
            assert response.headers["WWW-Authenticate"].startswith("Bearer")
            assert response.headers["Cache-Control"] == "no-store"
            assert "Access-Control-Allow-Origin" not in response.headers
    assert desk.program.get(f"{API}/jobs").json == {"total": 0, "jobs": [], "next": None}
    assert desk.patron.get("/api/v1/search", headers={"Authorization": "Bearer no"}).status_code == 401
    asking = {"Origin": "https://other.example", "Access-Control-Request-Method": "POST"}
    assert "Access-Control" not in str(desk.patron.options(f"{API}/loads", headers=asking).headers)


def test_pages_need_a_session(desk):
    for method, path in routes(desk.app, "staff"):
        response = desk.program.open(path, method=method)
        assert response.status_code == (303 if method == "GET" else 403)
        assert method != "GET" or response.location.startswith("/staff/sign-in")
    assert desk.jobs.jobs().total == 0


def test_every_form_needs_its_token_and_its_origin(desk):
    browser, others = desk.signed_in(), csrf(desk.signed_in())
    own = csrf(browser)
    for _, path in routes(desk.app, "staff", ["POST"]):
        for token, headers in (
            ({}, {}),
            (others, {}),
            ({"csrf_token": "あ"}, {}),
            (own, {"Origin": "http://localhost.other.example"}),
            (own, {"Origin": "null"}),
            (own, {"Sec-Fetch-Site": "same-site"}),
        ):
            data = token | {"ids": "t:a"} | files(("a.csv", b"title\nx"))
            assert browser.post(path, data=data, headers=headers).status_code == 403, (path, headers)
    assert desk.jobs.jobs().total == 0
    for headers in ({"Origin": "http://localhost"}, {"Sec-Fetch-Site": "same-origin"}):
        assert browser.post("/staff/rebuild", data=own, headers=headers).status_code == 303


def test_signing_in_is_guarded_alike_and_never_repeats_the_token(desk, caplog):
    client = desk.patron
    assert client.post("/staff/sign-in", data={"token": TOKEN}).status_code == 403
    assert sign_in(client, headers={"Sec-Fetch-Site": "cross-site"}).status_code == 403
    wrong = sign_in(client, TOKEN + "違")
    assert (wrong.status_code, html(wrong).xpath("//*[@role='alert']/text()")) == (
        401,
        ["トークンが違います。"],
    )
    assert client.get_cookie(SESSION_COOKIE) is None
    right = sign_in(client, base_url="https://localhost")
    cookie = client.get_cookie(SESSION_COOKIE)
    assert (cookie.http_only, cookie.secure, cookie.same_site) == (True, True, "Lax")
    assert TOKEN not in wrong.text + str(right.headers) + client.get("/staff").text + caplog.text


@pytest.mark.parametrize(
    ("wanted", "reached"), [("/staff/jobs/3", "/staff/jobs/3"), ("//other.example/staff", "/staff")]
)
def test_signing_in_leads_only_to_a_staff_page(desk, wanted, reached):
    assert sign_in(desk.patron, page=f"/staff/sign-in?next={wanted}").location == reached


def test_a_session_holds_in_any_worker_until_it_expires_or_the_token_changes(desk, monkeypatch):
    cookie = desk.signed_in().get_cookie(SESSION_COOKIE).value

    def opens(app, value=cookie):
        client = app.test_client()
        client.set_cookie(SESSION_COOKIE, value)
        is_open = client.get("/staff").status_code == 200
        assert is_open == (client.get_cookie(SESSION_COOKIE) is not None)
        return is_open

    assert opens(desk.another_app(staff_token=TOKEN + "\n"))
    assert not opens(desk.another_app(staff_token="another"))
    assert not opens(desk.app, "x" + cookie)
    later = time.time() + SESSION_SECONDS + 1
    monkeypatch.setattr(time, "time", lambda: later)
    assert not opens(desk.app)


def test_a_forged_cookie_counts_as_a_wrong_token(desk):
    client = desk.another_app(wrong_token_limit="2/hour").test_client()
    for _ in range(3):
        client.get("/api/v1/search")  # a patron offers no token, so none that is wrong
    assert client.get(f"{API}/jobs", headers=BEARER).status_code == 200
    for _ in range(2):
        client.set_cookie(SESSION_COOKIE, "a.b.c")
        assert client.get("/staff").status_code == 303
    assert client.get(f"{API}/jobs", headers=BEARER).status_code == 429


def test_signing_in_and_out_under_a_path_prefix(desk):
    client = desk.another_app(path_prefix="/opac").test_client()
    assert sign_in(client, page="/opac/staff/sign-in?next=/staff/upkeep").location == "/opac/staff/upkeep"
    client.post("/opac/staff/sign-out", data=csrf(client, "/opac/staff"))
    assert client.get("/opac/staff").location == "/opac/staff/sign-in"
