"""Disjoint sets that refuse a wrong merge."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from typing import Generic, TypeVar

Member = TypeVar("Member", bound=Hashable)


class Clusters(Generic[Member]):
    """Members start alone. Two that carry different marks of one kind never come together."""

    def __init__(self, members: Iterable[Member]) -> None:
        self._cluster = {member: [member] for member in members}
        self._marks: dict[Member, dict[Hashable, Hashable]] = defaultdict(dict)

    def mark(self, member: Member, kind: Hashable, value: Hashable) -> None:
        self._marks[self.leader(member)][kind] = value

    def keep_apart(self, one: Member, other: Member) -> None:
        if self.leader(one) != self.leader(other):
            self.mark(one, (one, other), one)
            self.mark(other, (one, other), other)

    def is_marked(self, member: Member) -> bool:
        return bool(self._marks.get(self.leader(member)))

    def may_join(self, one: Member, other: Member) -> bool:
        theirs = self._marks.get(self.leader(other), {})
        return all(
            theirs.get(kind, value) == value for kind, value in self._marks.get(self.leader(one), {}).items()
        )

    def leader(self, member: Member) -> Member:
        return self._cluster[member][0]

    def members(self, member: Member) -> list[Member]:
        return self._cluster[member]

    def join(self, members: Iterable[Member], *, force: bool = False) -> bool:
        """Join all of them, or none if any two must stay apart."""
        leaders = list(dict.fromkeys(map(self.leader, members)))
        if len(leaders) < 2:
            return True
        marks: dict[Hashable, Hashable] = {}
        for leader in leaders:
            for kind, value in self._marks.get(leader, {}).items():
                if marks.setdefault(kind, value) != value and not force:
                    return False
        largest = max(leaders, key=lambda leader: len(self._cluster[leader]))
        joined = self._cluster[largest]
        for leader in leaders:
            if leader != largest:
                for member in list(self._cluster[leader]):
                    self._cluster[member] = joined
                    joined.append(member)
        self._marks[largest] = marks
        return True

    def all(self) -> list[list[Member]]:
        return [cluster for member, cluster in self._cluster.items() if cluster[0] == member]
