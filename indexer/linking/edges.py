"""A resolved citation between two nodes, and what it says about their works."""

from typing import NamedTuple

from catalog import designators
from catalog.designators import Designator
from indexer.linking.results import Cited

_WITHIN_A_WORK = ("42.1", "42.2", "42.3", "42.4", "42.5", "42.6")


class Edge(NamedTuple):
    source: str
    target: str
    cited: Cited

    def joins(self) -> bool:
        """Whether both ends are of one work."""
        return self.cited.element in _WITHIN_A_WORK or any(found.same_work for found in self._designators())

    def separates(self) -> bool:
        """Whether they are different works, whatever their titles: a sequel, an adaptation, a part."""
        return not self.joins() and any(found.kind != "related" for found in self._designators())

    def keeps_expression(self) -> bool:
        return self.cited.element in ("42.5", "42.6") or (self.joins() and self.cited.element == "43.3")

    def changes_expression(self) -> bool:
        return self.joins() and self.cited.element == "43.2"

    def back(self) -> list[str]:
        """The designators as seen from the target."""
        return [
            designators.inverse(term) for term in self.cited.designators if self.cited.element[:2] == "43"
        ]

    def _designators(self) -> list[Designator]:
        return [found for term in self.cited.designators if (found := designators.find(term))]
