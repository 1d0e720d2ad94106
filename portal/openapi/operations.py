"""The public routes, by endpoint. A test fails when the application has one that is not here."""

from dataclasses import replace
from functools import cache

from catalog.facets import facets
from catalog.headings import INDEXES
from portal.api import authorities, browsing, graphs, routes
from portal.browsing import lists as browse_lists
from portal.checking import views
from portal.checking.rules import RULES
from portal.interchange import downloads, linked_data
from portal.navigation import namesakes, network, relationships
from portal.openapi import entities, lists, networks
from portal.openapi.operation import Operation
from portal.parameters import AFTER, LANGUAGE, Choice, Text
from portal.search import facet_requests, state

Group = dict[str, Operation]

ID = Text("id", "`scheme:value`, percent-encoded. A former ID answers with a redirect.", required=True)
NUMBER = Text("number", "An NDC number such as `9`, `913` or `913.6`, or a range: `910_990`.", required=True)
RULE = Choice("rule", "A rule of the check.", tuple(RULES), "")
CSV = ("text/csv",)
CSV_DETAILS = "Every match in order, ungrouped. More than `MAX_DOWNLOAD_ROWS` are refused before any is sent."


@cache
def public_operations() -> dict[str, Group]:
    return {"Search": _search(), "Entities": _entities(), "Networks": _networks(), "Catalogue": _catalogue()}


_MATCHING = (state.QUERY, state.SORT, LANGUAGE)
_LISTING = (*_MATCHING, state.GROUP, state.FACET_LIMIT, *state.PAGING.parameters)
_WITHIN = (state.DESIGNATOR, state.EXPAND)


def _search() -> Group:
    filters = state.filter_parameters()
    return {
        "api.search": Operation(
            "search",
            "Hits and facets",
            lists.SearchResults,
            (*_LISTING, state.TYPE, *filters),
            details="A request may have `MAX_FILTERS` filters in all.",
            example={"q": "{word}"},
        ),
        "downloads_api.search_table": Operation(
            "searchAsCsv",
            "Results as a spreadsheet",
            None,
            (*_MATCHING, state.TYPE, *filters),
            details=CSV_DETAILS,
            files=CSV,
            example={"q": "{word}"},
        ),
        "facets_api.values": Operation(
            "listFacetValues",
            "Every value of one facet",
            lists.FacetList,
            (*facet_requests.PARAMETERS, state.QUERY, state.TYPE, LANGUAGE, *_WITHIN, *filters),
            details="The facet's own `.any` filters are ignored, so that more alternatives can be chosen. "
            "`year` lists single years, and `ndc` every level.",
            path=[Choice("name", "A facet.", [facet.name for facet in facets()], "")],
            example={"name": "{facet}"},
        ),
        "browsing_api.suggestions": Operation(
            "suggest",
            "Suggestions while typing",
            lists.Suggestions,
            [browsing.TYPED],
            example={"q": "{word}"},
        ),
        "browsing_api.headings": Operation(
            "browse",
            "Headings in filing order",
            lists.BrowseList,
            browse_lists.PARAMETERS,
            path=[Choice("index", "A list.", tuple(INDEXES), "")],
            example={"index": "names", "from": "な"},
        ),
    }


def _of(kind: str, operation: Operation) -> Operation:
    """A route of an entity, whose example is one of this kind."""
    return replace(operation, path=[ID], example={"id": f"{{{kind}}}"})


def _entities() -> Group:
    filters = state.filter_parameters()
    entity = Operation(
        "getEntity", "One entity", entities.Entity, [routes.FORMAT], files=[linked_data.MEDIA_TYPE]
    )
    links = Operation(
        "listLinks",
        "All its links, in both directions",
        entities.LinkList,
        relationships.PARAMETERS,
        details="A manifestation also shows what its work and expression are linked to.",
    )
    resources = Operation(
        "listResources", "All its manifestations, as a search", lists.Results, (*_WITHIN, *_LISTING, *filters)
    )
    table = Operation(
        "resourcesAsCsv",
        "Its manifestations as a spreadsheet",
        None,
        (*_WITHIN, *_MATCHING, *filters),
        details=CSV_DETAILS,
        files=CSV,
    )
    editions = Operation(
        "listEditions",
        "A work's expressions, editions, volumes and copies",
        networks.Outline,
        (LANGUAGE, *routes.EDITIONS_PAGING.parameters),
    )
    citation = Operation(
        "getCitation",
        "A manifestation's citation",
        entities.Citation,
        [downloads.FORMAT],
        details="Any other entity has none, and answers 404.",
        files=[each.media_type.partition(";")[0] for each in downloads.FORMATS.values()],
    )
    return {
        "api.entity": _of("manifestation", entity),
        "api.links": _of("manifestation", links),
        "api.resources": _of("person", resources),
        "downloads_api.resources_table": _of("person", table),
        "api.editions": _of("work", editions),
        "downloads_api.citation": _of("manifestation", citation),
    }


def _networks() -> Group:
    graph = Operation(
        "getGraph",
        "A serial's history, an agent's network, a work's derivations or a subject's neighbours",
        networks.Graph,
        (network.DEPTH, network.KIND),
        details="With `kind`, a serial gives its derivations instead of its history.",
    )
    associates = Operation(
        "getAssociates", "An agent's roles and co-workers", networks.Associates, (state.EXPAND, LANGUAGE)
    )
    paging = [each for each in authorities.NAMESAKES_PAGING.parameters if each is not AFTER]
    same_name = Operation("listNamesakes", "Other agents of the same name", networks.Namesakes, paging)
    terms = Operation("getTerms", "Broader, narrower and related terms", networks.Terms)
    return {
        "graphs.graph": _of("person", graph),
        "graphs.path": Operation(
            "findPath",
            "The shortest chain of links between two entities",
            networks.Chain,
            (graphs.FROM, graphs.TO, graphs.LENGTH),
            details="A shared class is no chain, unless one of the two is a class.",
            example={"from": "{manifestation}", "to": "{person}"},
        ),
        "authorities_api.associates": _of("person", associates),
        "authorities_api.namesakes": _of("person", same_name),
        "authorities_api.candidates": Operation(
            "compareCandidates",
            "The candidates of an ambiguous link",
            networks.Candidates,
            [namesakes.IDS],
            example={"id": "{person}"},
        ),
        "authorities_api.subject_terms": _of("subject", terms),
    }


def _catalogue() -> Group:
    paging = (views.PER_PAGE, AFTER, LANGUAGE)
    return {
        "authorities_api.main_classes": Operation(
            "listMainClasses", "The top of the NDC tree", networks.ClassBranch, [LANGUAGE]
        ),
        "authorities_api.classes": Operation(
            "getClass",
            "A level of the NDC tree",
            networks.ClassBranch,
            [LANGUAGE],
            path=[NUMBER],
            example={"number": "91"},
        ),
        "authorities_api.class_resources": Operation(
            "listClassResources",
            "The manifestations of a class, as a search",
            lists.Results,
            (state.EXPAND, *_LISTING, *state.filter_parameters()),
            details="A range and the top two levels always include the numbers under them.",
            path=[NUMBER],
            example={"number": "91"},
        ),
        "check_api.overview": Operation("getCheck", "The catalogue check", lists.Report, [LANGUAGE]),
        "check_api.subjects": Operation(
            "listCheckSubjects",
            "What a rule's findings are about",
            lists.RuleSubjects,
            paging,
            path=[RULE],
            example={"rule": "unresolved"},
        ),
        "check_api.records": Operation(
            "listFindings",
            "A rule's findings, by record",
            lists.Findings,
            (views.SUBJECT, *paging),
            path=[RULE],
            example={"rule": "unresolved"},
        ),
        "openapi.description": Operation("getOpenApi", "This description, as OpenAPI 3.1", dict),
    }
