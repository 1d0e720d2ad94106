"""What is said of one route. Its path and its methods come from the application's URL map."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field

from portal.parameters import Parameter

JSON = "application/json"


@dataclass(frozen=True)
class Operation:
    name: str  # the operationId, from which generated clients name their methods
    summary: str
    answer: type | None  # the shape of its JSON, if it gives any
    parameters: Sequence[Parameter] = ()
    _: KW_ONLY
    details: str = ""
    path: Sequence[Parameter] = ()  # one for each variable of the route, in order
    files: Sequence[str] = ()  # the other media types that it gives
    # A value for some parameters. `{person}` and the like stand for IDs: see portal.openapi.examples.
    example: Mapping[str, str] = field(default_factory=dict)
    body: type | None = None  # the JSON that it takes
    takes_files: bool = False
    status: int = 200
