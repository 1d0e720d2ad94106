"""The OpenAPI document in the words of the reference page."""

from collections.abc import Iterator
from urllib.parse import quote, urlencode

from markupsafe import Markup, escape

from portal.openapi.document import Json, Route, example_of


def prose(text: str) -> Markup:
    """Backquotes mark code; nothing else is markup."""
    return Markup().join(_code(part) if at % 2 else escape(part) for at, part in enumerate(text.split("`")))


def type_of(schema: Json) -> Markup:
    if "$ref" in schema:
        return Markup('<a href="#schema-{0}">{0}</a>').format(schema["$ref"].rpartition("/")[2])
    if "anyOf" in schema:
        return Markup(" or ").join(map(type_of, schema["anyOf"]))
    if "enum" in schema:
        return Markup(", ").join(_code(value) for value in schema["enum"] if value != "")
    if "prefixItems" in schema:
        return Markup("[{}]").format(Markup(", ").join(map(type_of, schema["prefixItems"])))
    if schema.get("type") == "array":
        return Markup("array of {}").format(type_of(schema["items"]))
    if isinstance(schema.get("additionalProperties"), dict):
        return Markup("map to {}").format(type_of(schema["additionalProperties"]))
    if "maximum" in schema:
        return escape(f"integer, {schema['minimum']:,} to {schema['maximum']:,}")
    return escape("URL" if schema.get("format") == "uri" else schema.get("type", "any"))


def example_paths(routes: Iterator[Route], values: dict[str, str]) -> dict[str, str]:
    """By operationId, for what a browser can follow."""
    paths = {}
    for route in routes:
        example = example_of(route.operation, values)
        if example is not None and route.tag != "Staff":
            variables = {each.name: quote(example.pop(each.name), safe=":") for each in route.operation.path}
            query = urlencode(example, safe=":")
            paths[route.operation.name] = route.path.format_map(variables) + (query and f"?{query}")
    return paths


def _code(text: str) -> Markup:
    return Markup("<code>{}</code>" if text.isascii() else '<code lang="ja">{}</code>').format(text)
