"""The shapes of search results, browse lists and the catalogue check."""

from typing import Annotated, Literal, NotRequired, TypedDict

from portal.openapi.entities import Designator, Next, Reference, Resources, Summary, Url, doc
from portal.search.evidence import Field

Description = Annotated[str | None, doc("What tells it from its namesakes.")]
Records = Annotated[int, doc("How many records have such a finding.")]


class Match(TypedDict):
    """A text in which words of the query were found, in the record's own spelling."""

    field: Field
    text: Annotated[str, doc("Plain text, cut to about 80 characters around the match.")]
    spans: Annotated[list[tuple[int, int]], doc("Each is [start, end) in Unicode code points of `text`.")]
    of: NotRequired[
        Annotated[str, doc("What `text` is a reading or form of; for `local`, the field's name.")]
    ]


class Hit(Summary, total=False):
    """One result."""

    numbering: Annotated[str, doc("Within the whole whose resources these are.")]
    matches: Annotated[list[Match], doc("With `q`: why it was found.")]
    work: Annotated[str, doc("With `group=work`: the work that it stands for.")]
    edition_count: Annotated[int, doc("That work's matching manifestations, this one included.")]
    editions: Annotated[list[Summary], doc("One from each of up to five other editions.")]
    volumes: Annotated[list[Summary], doc("The first 50 of its own edition, where several match.")]


class FacetValue(TypedDict):
    """Adding `NAME=value` to the request gives a `total` of `count`."""

    value: str
    label: str
    count: int


class Results(TypedDict):
    """A page of hits."""

    total: Annotated[int, doc("Exact, and the same whether or not hits are grouped.")]
    hits: list[Hit]
    facets: Annotated[dict[str, list[FacetValue]], doc("Each facet's values, by count and then value.")]
    next: Next
    sort: Annotated[
        Literal["relevance", "newest", "oldest", "title", "numbering"], doc("The order in force.")
    ]


class Named(Summary):
    """An agent, work, series or subject whose whole name is the query."""

    count: Annotated[int, doc("How many resources it has; a series' leaves out its subseries.")]
    variant: NotRequired[Annotated[str, doc("The form that matched, when that is not the label.")]]


class Offer(TypedDict):
    """Another search, which does find something."""

    q: str
    total: int
    url: Url
    without: NotRequired[Annotated[str, doc("The word that it drops.")]]
    without_filter: NotRequired[Annotated[dict[str, str], doc("The filter that it drops.")]]


class SearchResults(Results):
    """A page of hits from the whole catalogue."""

    named: Annotated[list[Named], doc("Only on the first page of a search for manifestations.")]
    did_you_mean: NotRequired[Annotated[list[Offer], doc("When `total` is 0: other spellings.")]]
    broader: NotRequired[Annotated[list[Offer], doc("When `total` is 0: searches that ask for less.")]]


class FacetList(TypedDict):
    """A page of one facet's values."""

    values: list[FacetValue]
    next: Next


class Suggestion(Reference):
    """An entity that begins with what was typed."""

    description: Description
    variant: Annotated[str | None, doc("The form that matched, when that is not the label.")]
    series: Annotated[bool, doc("Whether it was found as a series.")]
    url: Annotated[Url, doc("Its page.")]


class Suggestions(TypedDict):
    """Up to eight. A work with one edition is given as that manifestation."""

    suggestions: list[Suggestion]


class SeeAlso(Reference):
    """A related name, subject or series."""

    designator: Designator


class BrowseEntry(Reference):
    """A heading or a variant form, with the ID of the entity that it leads to."""

    reading: str | None
    description: Description
    count: Resources
    see: Annotated[Reference | None, doc("For a variant form, the heading.")]
    see_also: list[SeeAlso]


class BrowseList(TypedDict):
    """Entries by reading in kana order, then A to Z, then the rest."""

    total: int
    entries: list[BrowseEntry]
    previous: Url | None
    next: Next


class Rule(TypedDict):
    rule: str
    section: str
    title: str
    advice: str | None
    clause: Annotated[str, doc("The NCR2018 clauses behind the rule.")]


class RuleSubject(TypedDict):
    """What several findings have in common, such as the target that is not held."""

    subject: str | None
    label: str
    count: Records


class RuleSummary(Rule):
    """A rule of the check, with its commonest subjects."""

    count: Records
    subject_count: int
    subjects: list[RuleSubject]


class Report(TypedDict):
    """Every rule of the check."""

    rules: list[RuleSummary]


class RuleSubjects(RuleSummary):
    """A page of a rule's subjects, the commonest first."""

    total: Annotated[int, doc("Of subjects.")]
    next: Next


class Candidate(TypedDict):
    """A record that fits an ambiguous link."""

    id: str
    label: str
    command: Annotated[str, doc("Settles the link on this record.")]


class Finding(TypedDict):
    """One finding on the record `id`."""

    rule: str
    clause: str
    subject: str | None
    id: str
    label: str
    responsibility: str | None
    designator: Designator
    target: Annotated[str | None, doc("The label of the link's target.")]
    target_id: str | None
    candidates: list[Candidate]


class Findings(Rule):
    """The findings on a page of records."""

    subject: str | None
    subject_label: str | None
    total: Records
    findings: list[Finding]
    next: Next
