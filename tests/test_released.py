"""What has been released stays: commands, flags, settings, routes, parameters and the fields of JSON.

released.txt has a line for each thing, with its parts after a tab. `python -m tests.test_released` adds what
is new to it. Nothing is ever taken out.
"""

import re
import tempfile
from collections import defaultdict
from contextlib import closing
from pathlib import Path
from typing import get_args

import click
import msgspec

import app
from catalog.engines import open_engine
from catalog.model import Record
from catalog.settings import CONFIG, HarvestSource, Settings, load_settings
from portal.application import create_app
from portal.openapi.document import openapi

RELEASED = Path(__file__).with_name("released.txt")


def commands(command, name):
    for parameter in command.params:
        is_option = isinstance(parameter, click.Option)
        yield f"command {name}", parameter.opts if is_option else [parameter.human_readable_name]
    yield f"command {name}", getattr(command, "commands", ())
    for word, subcommand in getattr(command, "commands", {}).items():
        yield from commands(subcommand, f"{name} {word}")


def settings():
    yield "settings", Settings.__struct_fields__
    yield "settings of a harvest", HarvestSource.__struct_encode_fields__
    yield "files of config_folder", [path.name for path in CONFIG.glob("*.toml")]


def values(schema):
    """The types, shapes and fixed words that a JSON schema allows, however deep."""
    inner = [schema.get("items"), schema.get("additionalProperties"), *schema.get("anyOf", ())]
    own = schema.get("enum") or [schema.get("$ref", "").rpartition("/")[2] or schema.get("type")]
    return [*filter(None, own), *(word for each in inner if isinstance(each, dict) for word in values(each))]


def shapes(kind, schemas):
    for name, schema in schemas.items():
        for field, held in schema.get("properties", {}).items():
            yield f"{kind} {name}", [field, *(f"{field}={word}" for word in values(held) if word != "string")]


def routes():
    with tempfile.TemporaryDirectory() as data:
        own = load_settings({}, data=data, staff_token="any")
        with closing(open_engine(own)) as engine:
            url_map = create_app(own, engine).url_map
    for rule in url_map.iter_rules():
        yield "route " + re.sub("<[^>]+>", "*", rule.rule), rule.methods - {"HEAD", "OPTIONS"}
    document = openapi(url_map, "", {})
    for path, methods in document["paths"].items():
        for method, operation in methods.items():
            name = f"{method.upper()} {path}"
            for each in operation.get("parameters", ()):
                words = each["schema"].get("items", each["schema"]).get("enum", ())
                yield f"parameters of {name}", [each["name"], *(f"{each['name']}={word}" for word in words)]
            for status, answer in operation["responses"].items():
                for media_type, content in answer.get("content", {}).items():
                    yield f"answer of {name}", [status, media_type, *values(content.get("schema", {}))]
    yield from shapes("JSON", document["components"]["schemas"])


def present():
    record = shapes("record", msgspec.json.schema_components(get_args(Record))[1])
    parts = (*commands(app.main, "tadoru"), *settings(), *routes(), *record)
    return {(thing, part) for thing, named in parts for part in named}


def released():
    lines = (line.partition("\t") for line in RELEASED.read_text("utf-8").splitlines())
    return {(thing, part) for thing, _, parts in lines for part in parts.split()}


def test_nothing_released_is_gone_and_nothing_new_is_unlisted():
    now, before = present(), released()
    assert sorted(before - now) == [], "These were released, and must stay."
    assert sorted(now - before) == [], "Add these with `python -m tests.test_released`."


if __name__ == "__main__":
    things = defaultdict(list)
    for thing, part in sorted(released() | present()):
        things[thing].append(part)
    RELEASED.write_text("".join(f"{thing}\t{' '.join(parts)}\n" for thing, parts in things.items()), "utf-8")
