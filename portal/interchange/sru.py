"""SRU 1.1 and 1.2: the answers to explain and searchRetrieve."""

import re
from collections.abc import Callable, Mapping
from typing import NamedTuple

from lxml import etree

from catalog.engines.interface import Request
from catalog.query import And, Terms, every
from portal import limits
from portal.catalogue import Catalogue
from portal.interchange import cql, dublin_core
from portal.interchange.diagnostics import Diagnostic
from portal.interchange.markup import Element, add, root
from portal.query.expression import CODED_FIELDS, leaves
from portal.search.clauses import fitted
from portal.search.matching import matching_expression
from portal.search.ranking import ranking

NAMESPACE = "http://www.loc.gov/zing/srw/"
EXPLAIN = "http://explain.z3950.org/dtd/2.0/"
SCHEMA = "info:srw/schema/1/dc-v1.1"
VERSIONS = ("1.1", "1.2")
DEFAULT_RECORDS = 10

_KNOWN = {"operation", "version", "query", "startRecord", "maximumRecords", "recordPacking", "recordSchema"}
_KNOWN |= {"resultSetTTL"}  # a wish, which a server that keeps no result sets may pass over
_REFUSED = {"recordXPath": 72, "sortKeys": 80, "stylesheet": 110}

Arguments = Mapping[str, str]


class Server(NamedTuple):
    title: str
    transport: str
    host: str
    port: int
    database: str


def answer(catalogue: Catalogue, arguments: Arguments, server: Server, url: Callable[[str], str]) -> Element:
    try:
        _check(arguments)
        if _operation(arguments) == "explain":
            response = _response(arguments)
            _record(response, EXPLAIN, _explanation(server), arguments)
            return response
        return _search(catalogue, arguments, url)
    except Diagnostic as diagnostic:
        return refusal(arguments, diagnostic)


def refusal(arguments: Arguments, diagnostic: Diagnostic, total: int = 0) -> Element:
    response = _response(arguments, total)
    element = root("http://www.loc.gov/zing/srw/diagnostic/", "diagnostic")
    add(element, "uri", f"info:srw/diagnostic/1/{diagnostic.number}")
    if diagnostic.details:
        add(element, "details", diagnostic.details)
    add(element, "message", diagnostic)
    add(response, "diagnostics").append(element)
    return response


def _operation(arguments: Arguments) -> str:
    return arguments.get("operation") or ("searchRetrieve" if "query" in arguments else "explain")


def _response(arguments: Arguments, total: int = 0) -> Element:
    operation, version = _operation(arguments), arguments.get("version")
    name = operation if operation in ("searchRetrieve", "scan") else "explain"
    response = root(NAMESPACE, f"{name}Response", srw=NAMESPACE)
    add(response, "version", version if version in VERSIONS else VERSIONS[-1])
    if name == "searchRetrieve":
        add(response, "numberOfRecords", total)
    return response


def _check(arguments: Arguments) -> None:
    if arguments.get("version", "1.2") not in VERSIONS:
        raise Diagnostic(5, VERSIONS[-1])
    if _operation(arguments) not in ("explain", "searchRetrieve"):
        raise Diagnostic(4, _operation(arguments))
    for name in arguments:
        if name not in _KNOWN and not name.startswith("x-"):
            raise Diagnostic(_REFUSED.get(name, 8), name)
    if arguments.get("recordPacking", "xml") not in ("xml", "string"):
        raise Diagnostic(71, arguments["recordPacking"])


def _number(arguments: Arguments, name: str, default: int, least: int) -> int:
    text = arguments.get(name, str(default))
    if not re.fullmatch("[0-9]{1,18}", text) or int(text) < least:
        raise Diagnostic(6, name)
    return int(text)


def _search(catalogue: Catalogue, arguments: Arguments, url: Callable[[str], str]) -> Element:
    if "query" not in arguments:
        raise Diagnostic(7, "query")
    if arguments.get("recordSchema", "dc") not in ("dc", SCHEMA):
        raise Diagnostic(66, arguments["recordSchema"])
    start = _number(arguments, "startRecord", 1, 1)
    wanted = min(_number(arguments, "maximumRecords", DEFAULT_RECORDS, 0), limits.MAX_PER_PAGE)
    expression, sort = cql.translate(arguments["query"])
    query = every(Terms("type", ("manifestation",)), matching_expression(expression))
    limit = max(min(wanted, limits.MAX_PAGE_DEPTH - start + 1), 0)
    if sort == "relevance" and limit:
        sought = (each.text for each, kept in leaves(expression) if kept and each.field not in CODED_FIELDS)
        query = And((query,), optional=fitted(ranking(" ".join(sought)), beside=query))
    found = catalogue.search(Request(query, sort, limit, start - 1 if limit else 0))
    if wanted and start > 1 and not found.hits:
        return refusal(arguments, Diagnostic(61, start), found.total)
    response = _response(arguments, found.total)
    if found.hits:
        records = add(response, "records")
        for position, hit in enumerate(found.hits, start):
            schema = "info:srw/schema/1/dc-schema"
            record = root(schema, "dc", srw_dc=schema, dc=dublin_core.NAMESPACE)
            dublin_core.describe(record, hit.document, url(hit.document.id))
            add(_record(records, SCHEMA, record, arguments), "recordPosition", position)
        if (following := start + len(found.hits)) <= min(found.total, limits.MAX_PAGE_DEPTH):
            add(response, "nextRecordPosition", following)
    return response


def _record(parent: Element, schema: str, content: Element, arguments: Arguments) -> Element:
    record, packing = add(parent, "record"), arguments.get("recordPacking", "xml")
    add(record, "recordSchema", schema)
    add(record, "recordPacking", packing)
    if packing == "string":
        add(record, "recordData", etree.tostring(content, encoding="unicode"))
    else:
        add(record, "recordData").append(content)
    return record


def _explanation(server: Server) -> Element:
    explain = root(EXPLAIN, "explain")
    about = add(explain, "serverInfo", protocol="SRU", version="1.2", transport=server.transport)
    about.set("method", "GET POST")
    for name in ("host", "port", "database"):
        add(about, name, getattr(server, name))
    add(add(explain, "databaseInfo"), "title", server.title)
    indexes = add(explain, "indexInfo")
    for name, identifier in cql.CONTEXT_SETS.items():
        add(indexes, "set", name=name, identifier=identifier)
    for name in ("cql.allRecords", *(name for names in cql.INDEXES.values() for name in names)):
        index = add(indexes, "index", search="true", sort=str(name in ("dc.title", "dc.date")).lower())
        add(index, "title", name)
        prefix, _, base = name.rpartition(".")
        add(add(index, "map"), "name", base, **({"set": prefix} if prefix else {}))
    schema = add(add(explain, "schemaInfo"), "schema", identifier=SCHEMA, name="dc", retrieve="true")
    add(schema, "title", "Dublin Core")
    settings = add(explain, "configInfo")
    add(settings, "default", DEFAULT_RECORDS, type="numberOfRecords")
    add(settings, "default", "dc", type="contextSet")
    add(settings, "setting", limits.MAX_PER_PAGE, type="maximumRecords")
    for relation in cql.RELATIONS:
        add(settings, "supports", relation, type="relation")
    return explain
