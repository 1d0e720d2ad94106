"""The identified entities that a heading with no identifier fits (#41.4)."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from heapq import merge

from catalog.text.names import period_of
from indexer.linking.facts import Naming

_LONGEST_LIFE = 100
_Key = tuple[str, ...]


class HeadingTargets:
    """Indexed by what a heading may say besides its name, so that namesakes cost it nothing."""

    def __init__(self, identified: Mapping[str, Naming]) -> None:
        self._naming = identified
        self._nodes: dict[_Key, list[str]] = defaultdict(list)
        for node, naming in sorted(identified.items()):
            details = _details(naming)
            forms = [("name", naming.name), *(("variant", variant) for variant in naming.variants)]
            for form in forms:
                for detail in details:
                    self._nodes[naming.family, *form, *detail].append(node)

    def exact(self, heading: Naming, has_namesakes: bool) -> Iterator[str]:
        if heading.family != "agent":
            return self.named(heading, has_namesakes)
        return self._fitting(heading, "name", [("access_point", _plain(heading.access_point))])

    def named(self, heading: Naming, has_namesakes: bool) -> Iterator[str]:
        return self._fitting(heading, "name", _asked(heading, has_namesakes))

    def by_variant(self, heading: Naming, has_namesakes: bool) -> Iterator[str]:
        return self._fitting(heading, "variant", _asked(heading, has_namesakes))

    def _fitting(self, heading: Naming, form: str, details: Iterable[_Key]) -> Iterator[str]:
        """In order of ID, and one by one: of thousands, the first few show that the heading is ambiguous."""
        lists = [self._nodes.get((heading.family, form, heading.name, *detail), []) for detail in details]
        return (node for node in merge(*lists) if fits(heading, self._naming[node]))


def _details(entity: Naming) -> list[_Key]:
    if entity.family == "series":
        return [(), *(("publisher", publisher) for publisher in entity.publishers or [""])]
    if entity.family == "subject":
        return [(), ("scheme", entity.scheme)]
    return [(), ("born", entity.born), ("died", entity.died), ("access_point", _plain(entity.access_point))]


def _asked(heading: Naming, has_namesakes: bool) -> list[_Key]:
    """Those of the `_details` of which a fitting entity has one."""
    if heading.family == "series" and heading.publishers:
        # A 紀要 that names no publisher is not each of several publishers' 紀要.
        return [("publisher", name) for name in heading.publishers + ([] if has_namesakes else [""])]
    if heading.family == "subject" and heading.scheme:
        return [("scheme", heading.scheme), ("scheme", "")]
    if heading.born or heading.died:
        return [("born", heading.born) if heading.born else ("died", heading.died)]
    return [()] if is_bare(heading) else [("access_point", _plain(heading.access_point))]


def fits(heading: Naming, entity: Naming) -> bool:
    if heading.family == "subject":
        return heading.scheme in ("", entity.scheme) or not entity.scheme
    if heading.family == "series":
        return not (heading.publishers and entity.publishers) or bool(
            {*heading.publishers} & {*entity.publishers}
        )
    if heading.born and heading.born != entity.born:
        return False
    if heading.died and entity.died != heading.died and (entity.died or not heading.born):
        return False
    if not may_be_contemporaries([heading, entity]):
        return False
    # `鈴木, 一郎 (医師)` is told from other 鈴木一郎 on purpose.
    same_access_point = _plain(heading.access_point) == _plain(entity.access_point)
    return bool(heading.born or heading.died) or is_bare(heading) or same_access_point


def may_be_contemporaries(persons: Iterable[Naming]) -> bool:
    """Whether one life could touch all their periods and years."""
    spans = [span for naming in persons if (span := known_span(naming))]
    return not spans or max(first for first, _ in spans) - min(last for _, last in spans) <= _LONGEST_LIFE


def known_span(person: Naming) -> tuple[int, int] | None:
    """The years between which the person is known to have been alive at some time."""
    if person.born or person.died:
        return int(person.born or person.died), int(person.died or person.born)
    return period_of(person.access_point)


def is_bare(naming: Naming) -> bool:
    return "(" not in _plain(naming.access_point)


def _plain(access_point: str) -> str:
    return unicodedata.normalize("NFKC", access_point).replace(" ", "").rstrip(".")
