import re
import tomllib

import pytest

from catalog.settings import CONFIG, ROOT, Settings, SettingsError, config_file, explanation, load_settings

NAMES = Settings.__struct_fields__


def test_every_setting_has_a_default_and_an_explanation():
    assert set(tomllib.loads((CONFIG / "settings.toml").read_text("utf-8"))) == set(NAMES)
    assert [name for name in NAMES if not explanation(name)] == []


def test_every_setting_is_in_the_manual():
    manual = "\n".join(page.read_text("utf-8") for page in (ROOT / "docs").rglob("*.md"))
    mention = r"`{0}[` ]|^{0} += |\[\[{0}]]|TADORU_{1}\b"
    assert [name for name in NAMES if not re.search(mention.format(name, name.upper()), manual, re.M)] == []


@pytest.mark.parametrize(
    ("name", "value", "advice"),
    [
        ("log_format", "xml", '"text", or "json"'),
        ("server_threads", "0", ">= 1"),
        ("server_workers", "many", "one a core"),
        ("request_time_limit", "-1", "0 means no limit"),
        ("request_time_limit", "nan", "0 means no limit"),
        ("log_queries", "perhaps", "true or false"),
    ],
)
def test_a_wrong_value_is_named_with_its_source_and_what_would_do(name, value, advice):
    with pytest.raises(SettingsError) as refusal:
        load_settings({f"TADORU_{name.upper()}": value})
    assert str(refusal.value).startswith(f"TADORU_{name.upper()}: {name} cannot be '{value}'")
    assert advice in str(refusal.value)


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("rate_limits = '1/second'", "rate_limits is not a setting. Did you mean rate_limit?"),
        ("rate_limit = 300", "rate_limit cannot be 300"),
        ("redis_url = ['redis://:hidden@localhost']", "redis_url cannot be this"),
    ],
)
def test_a_mistake_in_the_librarys_file_names_the_file(tmp_path, line, complaint):
    path = tmp_path / "own.toml"
    path.write_text(line)
    with pytest.raises(SettingsError, match=re.escape(f"{path}: {complaint}")):
        load_settings({"TADORU_CONFIG": str(path)})


def test_a_config_folder_that_is_not_there_is_not_passed_over(tmp_path, monkeypatch):
    monkeypatch.setenv("TADORU_CONFIG_FOLDER", str(tmp_path / "misspelt"))
    with pytest.raises(SettingsError, match=r"config_folder: .*misspelt is not a folder"):
        config_file("never-read.toml")
