import pytest


@pytest.mark.parametrize(
    ("accepted", "language"),
    [
        ("", "ja"),
        ("*", "ja"),
        ("fr", "ja"),
        ("en-GB,ja;q=0.8", "en"),
        ("fr,en;q=0.3,ja-JP;q=0.5", "ja"),
        ("en;q=0", "ja"),
        ("enm", "ja"),
    ],
)
def test_the_browsers_preference_decides_at_first(sample_client, accepted, language):
    response = sample_client.get("/", headers={"Accept-Language": accepted})
    assert f'<html lang="{language}">' in response.text
    assert response.headers["Content-Language"] == language
    assert {"Cookie", "Accept-Language"} <= set(response.vary)
    assert "Set-Cookie" not in response.headers


def test_a_chosen_language_is_remembered(sample_client):
    sample_client.get("/?lang=en")
    assert '<html lang="en">' in sample_client.get("/?lang=xx", headers={"Accept-Language": "ja"}).text
    assert '<html lang="ja">' in sample_client.get("/?lang=ja").text
    assert '<html lang="ja">' in sample_client.get("/", headers={"Accept-Language": "en"}).text


def test_the_switch_keeps_the_search(sample_client, visit):
    page = visit(sample_client, "/search?q=genji&sort=oldest&lang=ja")
    assert page.html.xpath("//a[@hreflang='en']/@href") == ["?q=genji&sort=oldest&lang=en"]


def test_japanese_on_an_english_page_is_marked(sample_client, visit):
    assert visit(sample_client, "/entities/ndla:00633493?lang=en").texts("//h1/span[@lang='ja']") == [
        "源氏物語"
    ]
