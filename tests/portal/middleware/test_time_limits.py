from itertools import count

import pytest

from portal import spreadsheet
from portal.middleware import time_limits
from tests.portal.production import with_settings


@pytest.fixture(autouse=True)
def _each_query_takes_a_second(monkeypatch):
    monkeypatch.setattr(time_limits, "monotonic", count().__next__)


def test_a_request_past_its_limit_is_refused_and_the_limit_named(sample_client):
    client = with_settings(sample_client, request_time_limit=1.5)
    answer = client.get("/api/v1/entities/ndla:00633493")
    assert (answer.status_code, answer.json["limit"]) == (503, "request_time_limit")
    assert (answer.mimetype, answer.headers["Retry-After"]) == ("application/problem+json", "10")
    page = client.get("/entities/ndla:00633493")
    assert page.status_code == 503
    assert "1.5 秒を超えました (request_time_limit)" in page.text
    assert client.get("/health").status_code == 200


def test_zero_is_no_limit(sample_client):
    assert with_settings(sample_client, request_time_limit=0).get("/search?q=源氏").status_code == 200


def test_downloads_and_the_report_have_their_own_allowance(sample_client):
    ample = with_settings(sample_client, request_time_limit=0.5, download_time_limit=10_000)
    scant = with_settings(sample_client, download_time_limit=0.5)
    for url in ("/api/v1/search.csv?q=源氏", "/api/v1/check", "/sitemap.xml"):
        with ample.get(url) as answer:
            assert answer.status_code == 200
        refusal = scant.get(url)
        assert (refusal.status_code, "download_time_limit" in refusal.text) == (503, True)


def test_a_download_that_runs_out_of_time_breaks_off_rather_than_looks_whole(sample_client, monkeypatch):
    monkeypatch.setattr(spreadsheet, "CHUNK", 1)
    with with_settings(sample_client, download_time_limit=1.5).get("/check.csv") as answer:
        assert answer.status_code == 200
        with pytest.raises(time_limits.OutOfTime):
            answer.get_data()
