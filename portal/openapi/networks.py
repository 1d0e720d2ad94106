"""The shapes of graphs, editions, agents' associates and the subject hierarchy."""

from typing import Annotated, NotRequired, TypedDict

from catalog.documents import Basis
from catalog.model import EntityType
from portal.navigation.chains import Outcome
from portal.navigation.relationships import Direction
from portal.openapi.entities import Designator, Element, Item, Next, Reference, Resources, Summary, Url, doc
from portal.openapi.lists import FacetValue

Listing = Annotated[Url, doc("Lists exactly `count` resources.")]


class Node(TypedDict):
    """An entity in a graph."""

    id: Annotated[str, doc("Begins with `unheld:` for what is not held.")]
    type: EntityType | None
    label: str
    held: bool
    distinction: NotRequired[Annotated[str, doc("What tells it from others that read the same.")]]


class Edge(TypedDict):
    """A relationship. One that both ends state is one edge."""

    source: str
    target: str
    designator: Designator
    element: Element
    basis: Basis


class Graph(TypedDict):
    """The entity itself is the first node."""

    nodes: list[Node]
    edges: list[Edge]
    truncated: Annotated[bool, doc("The depth or the limit on nodes left something out.")]


class Step(Edge):
    """A link of a chain, as its source sees it."""

    direction: Direction


class Chain(TypedDict):
    """The nodes and edges from one entity to another, in order."""

    outcome: Annotated[
        Outcome,
        doc("`depth_limit`: no chain is as short as `depth`. `breadth_limit`: too many links to read."),
    ]
    shortest: Annotated[bool, doc("False if links that went unread might make a shorter chain.")]
    depth: int
    nodes: list[Reference]
    edges: list[Step]


class Manifestation(Summary):
    """A manifestation with its copies."""

    items: list[Item]


class Edition(TypedDict):
    """Volumes whose expression, publisher, edition statement and series agree."""

    total: int
    manifestations: list[Manifestation]


class Expression(Reference):
    """An expression, with its editions by year."""

    languages: list[str]
    translation: bool
    total: int
    edition_count: int
    editions: list[Edition]


class Outline(TypedDict):
    """Originals, then translations. An expression or an edition may go on in `next`."""

    total: Annotated[int, doc("Of manifestations, which `per_page` counts too.")]
    edition_count: int
    expression_count: int
    expressions: list[Expression]
    next: Next


class Role(TypedDict):
    """One way in which resources are related to an entity."""

    designator: str
    count: int
    url: Listing


class Associate(FacetValue):
    """A facet value that is common among an agent's resources."""

    facet: str
    url: Listing


class Associates(TypedDict):
    """An agent's roles, and the commonest co-workers, subjects and classes of its resources."""

    roles: Annotated[list[Role], doc("Each counts resources, and a resource may be under several.")]
    expansion: Annotated[list[Reference], doc("The names that `expand=true` adds.")]
    coworkers: list[Associate]
    subjects: list[Associate]
    classes: list[Associate]


class Profile(Reference):
    """What tells an agent from others of the same name."""

    born: str | None
    died: str | None
    count: Resources
    titles: list[Reference]
    subjects: list[Reference]


class Namesakes(TypedDict):
    """The agents whose name differs only in dates and qualifiers."""

    total: int
    namesakes: list[Profile]
    next: Next


class Candidates(TypedDict):
    """Entities side by side, in the order asked."""

    candidates: list[Profile]


class Terms(TypedDict):
    """A subject's place in its vocabulary."""

    broader: list[Reference]
    narrower: list[Reference]
    related: list[Reference]
    paths: Annotated[list[list[Reference]], doc("Ways down from a top term.")]
    class_url: Annotated[Url | None, doc("For an NDC class, its place in the tree.")]


class ClassNode(TypedDict):
    """An NDC number, in all editions together."""

    number: Annotated[str | None, doc("Null for the root.")]
    caption: str | None
    count: Annotated[int, doc("Its resources, with all those under it.")]
    url: Url
    resources_url: Url | None


class ClassEdition(Reference):
    """A class in one edition of the NDC."""

    count: Resources


class ClassBranch(ClassNode):
    """A level of the NDC tree."""

    count_here: Annotated[int, doc("The resources with exactly this number.")]
    path: Annotated[list[ClassNode], doc("The classes above, from the top.")]
    children: list[ClassNode]
    editions: list[ClassEdition]
