"""How a long job says where it is."""

from collections.abc import Callable
from typing import Literal

Stage = Literal["waiting", "reading", "deriving", "linking", "indexing"]
Progress = Callable[[Stage, float], None]  # the share of the stage that is done, from 0 to 1


def quiet(stage: Stage, share: float) -> None:
    """For callers that do not watch."""
