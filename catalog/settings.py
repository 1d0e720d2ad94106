"""Settings. An environment variable overrides tadoru.toml, which overrides config/settings.toml."""

import os
import re
import tomllib
from collections.abc import Mapping
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Literal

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
    source: str = ""  # the name of the source that its records belong to


class Settings(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """Each is explained in config/settings.toml."""

    data: str
    config_folder: str
    elasticsearch_url: str
    elasticsearch_ca_file: str
    elasticsearch_shards: Annotated[int, msgspec.Meta(ge=1)]
    elasticsearch_replicas: Annotated[int, msgspec.Meta(ge=0)]
    elasticsearch_timeout: Annotated[float, msgspec.Meta(gt=0, le=3600)]
    elasticsearch_user: str
    elasticsearch_password: str
    elasticsearch_api_key: str
    index: Annotated[str, msgspec.Meta(pattern=r"^[a-z0-9][a-z0-9_.-]*$")]
    redis_url: Annotated[str, msgspec.Meta(pattern=r"^$|^(rediss?|redis\+socket)://")]
    staff_token: str
    upload_limit_mb: Annotated[int, msgspec.Meta(ge=1)]
    library_name_ja: str
    library_name_en: str
    logo: str
    colour: str
    public_url: str
    path_prefix: str
    trusted_proxies: Annotated[int, msgspec.Meta(ge=0)]
    server_workers: Annotated[int, msgspec.Meta(ge=0, le=256)]
    server_threads: Annotated[int, msgspec.Meta(ge=1, le=256)]
    request_time_limit: Annotated[float, msgspec.Meta(ge=0)]
    download_time_limit: Annotated[float, msgspec.Meta(ge=0)]
    rate_limit: str
    wrong_token_limit: str
    log_format: Literal["text", "json"]
    log_level: Literal["debug", "info", "warning", "error"]
    log_queries: bool
    harvests: tuple[HarvestSource, ...]

    def __repr__(self) -> str:
        """Without the values: some are secrets, and a traceback or a log may show this."""
        return f"<Settings for {self.data}>"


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
        raise SettingsError(_complaint(str(error), values | overrides, own_file, environment)) from None


def is_secret(name: str) -> bool:
    return name.endswith(("_token", "_password", "_key", "_secret"))


def explanation(name: str) -> str:
    """The comment above a setting in config/settings.toml."""
    for block in (CONFIG / "settings.toml").read_text("utf-8").split("\n\n"):
        if re.search(f"^{name} =", block, re.MULTILINE):
            return " ".join(line.lstrip("# ") for line in block.splitlines() if line.startswith("#"))
    return ""


def _complaint(error: str, values: Mapping[str, Any], own_file: Path, environment: Mapping[str, str]) -> str:
    if unknown := [name for name in values if name not in Settings.__struct_fields__]:
        close = get_close_matches(unknown[0], Settings.__struct_fields__, 1)
        advice = f"Did you mean {close[0]}?" if close else "config/settings.toml lists them."
        return f"{own_file}: {unknown[0]} is not a setting. {advice}"
    found = re.fullmatch(r"(.*) - at `\$\.(\w+).*", error, re.DOTALL)
    if found is None:
        return f"A setting in {own_file} or the environment is wrong: {error}"
    cause, name = found.groups()
    variable = f"TADORU_{name.upper()}"
    source = variable if environment.get(variable) else own_file
    value = "this" if is_secret(name) or name.endswith("_url") else repr(values[name])
    return f"{source}: {name} cannot be {value} ({cause}). {explanation(name)}"


@cache
def config_file(name: str) -> dict[str, Any]:
    """A file of config/, or the library's own copy of it in `config_folder`."""
    folder = load_settings().config_folder
    if folder and not Path(folder).is_dir():
        raise SettingsError(f"config_folder: {Path(folder).absolute()} is not a folder.")
    own = Path(folder) / name
    return _read(own if folder and own.is_file() else CONFIG / name)


@cache
def profile_files() -> dict[Path, dict[str, Any]]:
    """The library's own profiles, then the built-in ones that none of those replaces by its file name."""
    folders = [Path(folder) for folder in (load_settings().config_folder, CONFIG) if folder]
    paths: dict[str, Path] = {}
    for folder in folders:
        for path in sorted((folder / "profiles").glob("[!.]*.toml")):
            paths.setdefault(path.name, path)
    profiles = {path: _read(path) for path in paths.values()}
    for path, profile in profiles.items():
        if profile.get("format") not in ("marc", "table"):
            raise SettingsError(f'{path}: a profile needs `format = "marc"` or `format = "table"`.')
    return profiles


def _read(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(path.read_text("utf-8-sig"))
    except (OSError, UnicodeDecodeError, tomllib.TOMLDecodeError) as error:
        raise SettingsError(f"{path}: {error}") from None
