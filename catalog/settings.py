"""Settings: the defaults in config/, then the library's own TOML file, then the environment."""

import os
import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Annotated, Any

import msgspec

ROOT = Path(__file__).resolve().parent.parent
CONFIG = ROOT / "config"


class SettingsError(Exception):
    """A setting or a configuration file is wrong; the message names which."""


class HarvestSource(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """What to ask of an OAI-PMH repository, and when. See docs/harvesting.md."""

    url: Annotated[str, msgspec.Meta(pattern=r"(?i)^https?://")]
    set: str = ""
    prefix: str = ""
    first: str = msgspec.field(default="", name="from")
    until: str = ""
    at: Annotated[str, msgspec.Meta(pattern=r"^([01]?[0-9]|2[0-3]):[0-5][0-9]$")] = "03:00"


class Settings(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """Each is explained in config/settings.toml."""

    data: str
    config_folder: str
    elasticsearch_url: str
    elasticsearch_ca_file: str
    elasticsearch_shards: Annotated[int, msgspec.Meta(ge=1)]
    index: Annotated[str, msgspec.Meta(pattern=r"^[a-z0-9][a-z0-9_.-]*$")]
    redis_url: str
    library_name_ja: str
    library_name_en: str
    logo: str
    colour: str
    harvests: tuple[HarvestSource, ...]


def load_settings(environment: Mapping[str, str] | None = None, **overrides: Any) -> Settings:
    environment = os.environ if environment is None else environment
    values = _read(CONFIG / "settings.toml")
    own_file = Path(environment.get("TADORU_CONFIG") or "tadoru.toml")
    if environment.get("TADORU_CONFIG") or own_file.is_file():
        values |= _read(own_file)
    for name in Settings.__struct_fields__:
        if value := environment.get(f"TADORU_{name.upper()}"):
            values[name] = value
    try:
        # TOML's unquoted dates become text.
        return msgspec.convert(msgspec.to_builtins(values) | overrides, Settings, strict=False)
    except msgspec.ValidationError as error:
        raise SettingsError(f"A setting in {own_file} or the environment is wrong: {error}") from None


@cache
def config_file(name: str) -> dict[str, Any]:
    """A file of config/, or the library's own copy of it in `config_folder`."""
    folder = load_settings().config_folder
    own = Path(folder) / name
    return _read(own if folder and own.is_file() else CONFIG / name)


def _read(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(path.read_text("utf-8-sig"))
    except (OSError, UnicodeDecodeError, tomllib.TOMLDecodeError) as error:
        raise SettingsError(f"{path}: {error}") from None
