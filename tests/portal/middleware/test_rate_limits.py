import socket

import pytest

from catalog.settings import SettingsError
from indexer.sample import SAMPLE
from portal.middleware import rate_limits
from portal.staff import access
from tests.portal.production import with_settings

SEARCH = "/api/v1/search?q=雪国"
TOKEN = "a-token-for-this-test-only"


@pytest.fixture
def sample(_session_client):
    return _session_client("tantivy", [SAMPLE])


def statuses(client, times, url=SEARCH, address="192.0.2.1", **headers):
    options = {"environ_base": {"REMOTE_ADDR": address}, "headers": headers}
    return [client.get(url, **options).status_code for _ in range(times)]


def test_past_the_limit_comes_a_problem_or_a_page(sample):
    client = with_settings(sample, rate_limit="100/minute; 2/hour")
    assert statuses(client, 2, address="127.0.0.1") == [200, 200]
    refusal, page = client.get(SEARCH), client.get("/search?lang=en")
    assert (refusal.status_code, refusal.json["limit"], page.status_code) == (429, "rate_limit", 429)
    assert (refusal.mimetype, page.mimetype) == ("application/problem+json", "text/html")
    assert 60 < int(page.headers["Retry-After"]) <= int(refusal.headers["Retry-After"]) <= 3600
    assert "Too many requests" in page.text
    for exempt in ("/health", "/assets/base.css", "/assets/library/logo"):
        with client.get(exempt) as answer:
            assert answer.status_code == 200
    assert statuses(client, 1) == [200]


@pytest.mark.parametrize(
    ("proxies", "first", "second", "status"),
    [
        (0, "192.0.2.7", "192.0.2.8", 429),
        (1, "192.0.2.7", "192.0.2.8", 200),
        (1, "192.0.2.1, 192.0.2.7", "192.0.2.2, 192.0.2.7", 429),
        (1, "192.0.2.7:1111", "::ffff:192.0.2.7", 429),
        (1, "2001:db8::1", "[2001:db8::2]:443", 429),
        (1, "2001:db8::1", "2001:db8:0:1::1", 200),
    ],
)
def test_who_counts_as_one_client(sample, proxies, first, second, status):
    client = with_settings(sample, rate_limit="1/hour", trusted_proxies=proxies)
    answers = [client.get(SEARCH, headers={"X-Forwarded-For": each}) for each in (first, second)]
    assert [answer.status_code for answer in answers] == [200, status]


def test_wrong_tokens_bar_tokens_but_not_searching(sample):
    client = with_settings(sample, staff_token=TOKEN, wrong_token_limit="2/hour")
    right = f"Bearer {TOKEN}"
    assert statuses(client, 3) == statuses(client, 3, Authorization=right) == [200] * 3
    assert statuses(client, 3, Authorization="Bearer wrong") == [401, 401, 429]
    here = {"environ_base": {"REMOTE_ADDR": "192.0.2.1"}}
    hit, miss = (client.get(SEARCH, headers={"Authorization": it}, **here) for it in (right, "Bearer wrong"))
    assert (hit.status_code, hit.json["limit"]) == (429, "wrong_token_limit")
    assert hit.headers.get("Cache-Control") == miss.headers.get("Cache-Control")
    assert client.post("/staff/sign-in", data={"token": TOKEN}, **here).status_code == 429
    assert statuses(client, 1) == statuses(client, 1, address="192.0.2.2", Authorization=right) == [200]


def test_a_session_cookie_is_no_way_to_go_on_guessing(sample):
    client = with_settings(sample, staff_token=TOKEN, wrong_token_limit="1/hour")
    with client.application.test_request_context():
        genuine = access._signer().dumps("session")
    seen = []
    for cookie in (genuine, "a.b.c", genuine):
        client.set_cookie(access.SESSION_COOKIE, cookie)
        seen.append(client.get("/staff/sign-in").status_code)
    assert seen == [303, 200, 200]  # sent onward, then twice shown the form


def test_processes_share_their_counts_through_redis(sample, redis_server):
    shared = {"rate_limit": "3/hour", "redis_url": redis_server.url}
    one, another = with_settings(sample, **shared), with_settings(sample, **shared)
    assert statuses(one, 2) + statuses(another, 2) == [200, 200, 200, 429]


def test_a_silent_redis_is_waited_for_once_and_asked_again_later(sample, caplog):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        url = f"redis://127.0.0.1:{silent.getsockname()[1]}/0"
        client = with_settings(sample, rate_limit="3/hour", redis_url=url)
        assert statuses(client, 4) == [200, 200, 200, 429]
        assert caplog.text.count("Redis failed") == 1
    client.application.extensions["tadoru.rate_limits"]._redis_due -= rate_limits.REDIS_PAUSE_SECONDS
    assert statuses(client, 1, address="192.0.2.2") == [200]
    assert caplog.text.count("Redis failed") == 2


@pytest.mark.parametrize("rate", ["fast", "300", "0/minute", "5/fortnight", "5/second and more"])
def test_a_wrong_rate_is_refused(sample, rate):
    with pytest.raises(SettingsError, match=f'rate_limit: "{rate}" is not a rate such as'):
        with_settings(sample, rate_limit=rate)
