"""Volumes that follow one another although their records differ: numbered parts, annuals and old sets.

A title and its creators group editions. They miss the preface by another hand that is filed as part 01, and
the yearbook whose editor, publisher and subtitle change over the years.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from catalog.editions import annual_year
from catalog.model import Entity, Link
from catalog.text.numbering import order_key
from indexer.linking.access_points import match_key
from indexer.linking.clusters import Clusters
from indexer.linking.facts import Candidate, Run
from indexer.linking.rules import rules
from indexer.linking.volumes import NumberedPart

Slot = tuple[str, int]  # a node, and which of its works

REASON = "run"
MAX_NAMES = 4
_BY_TITLE_ALONE = "title\t"  # sorts after the other keys, whose works it needs
_ANONYMOUS = "anonymous\t"
_NAME_START = 4  # characters, which a publisher's successive names have in common
_DISTINCTIVE = 6  # characters of a title, besides words such as 調査 and 報告書


def run_of_part(entity: Entity, part: NumberedPart, title: str, named: list[tuple[Link, str]]) -> Run:
    """Parts of one title are one whole if they share an agent, or the book that they were typed from.

    Failing that, the title alone will do where their numbers fit together.
    """
    known = rules()
    if title in known.generic_titles or title in known.no_titles:
        keys = [f"part\t{title}\t{node}" for link, node in named if link.element == "44.1.1"][:1]
    else:
        shared = [node for link, node in named if link.element[:2] == "44"][:MAX_NAMES]
        shared += [match_key(link.target.label) for link in entity.links if "底本" in link.designators]
        keys = [*(f"part\t{title}\t{each}" for each in dict.fromkeys(shared)), _BY_TITLE_ALONE + title]
    return Run(
        keys,
        order_key(part.number),
        number=int(part.number) if part.number.isdecimal() else 0,
        supplement=bool(known.supplement.search(match_key(part.title))),
    )


def run_of_annual(entity: Entity, volume: str, title: str) -> Run | None:
    """None for any volume but one that is named for its year."""
    year = annual_year(volume, entity.year)
    if year is None:
        return None
    names = [match_key(each.name) for each in entity.publications if each.kind != "manufacture"]
    names = list(dict.fromkeys(filter(None, names)))[:MAX_NAMES]
    distinctive = _is_distinctive(title)
    starts = {name[:_NAME_START] for name in names} if distinctive else set(names[:1])
    keys = [] if title in rules().generic_titles else [f"annual\t{title}\t{each}" for each in sorted(starts)]
    return Run(keys, order_key(volume), year, publishers=names, distinctive=distinctive)


def run_of_anonymous(entity: Entity, volume: str, title: str) -> Run | None:
    """With no agent and no publisher, only a distinctive title and the year tie a set's volumes."""
    if not (entity.year and _is_distinctive(title)):
        return None
    return Run([f"{_ANONYMOUS}{title}\t{entity.year}"], order_key(volume))


def _is_distinctive(title: str) -> bool:
    known = rules()
    return title not in known.generic_titles and len(known.generic_series_word.sub("", title)) >= _DISTINCTIVE


def runs(slots: dict[Slot, Candidate], clusters: Clusters[Slot]) -> Iterator[list[Slot]]:
    """The volumes to join, given the works found so far."""
    by_key: dict[str, list[tuple[Run, Slot]]] = defaultdict(list)
    for slot, candidate in slots.items():
        if run := candidate.run:
            for key in run.keys:
                by_key[key].append((run, slot))
    for key, volumes in sorted(by_key.items()):
        if key.startswith(_BY_TITLE_ALONE):
            if _is_sequence({run.number for run, _ in volumes}) and not _side_by_side(volumes, clusters):
                yield [slot for _, slot in volumes]
        elif key.startswith(_ANONYMOUS):
            if not _side_by_side(volumes, clusters):
                yield [slot for _, slot in volumes]
        elif not volumes[0][0].year:
            yield [slot for _, slot in volumes]
        elif not _side_by_side(volumes, clusters):
            volumes.sort(key=lambda volume: (volume[0].year, volume[0].place, volume[1]))
            for (earlier, one), (later, other) in pairwise(volumes):
                if _continues(earlier, later, slots[one].creators == slots[other].creators):
                    yield [one, other]


def _is_sequence(numbers: set[int]) -> bool:
    """From the first part on, with most of the others held."""
    return min(numbers) == 1 and len(numbers) >= max(3, max(numbers) / 2)


def _side_by_side(volumes: list[tuple[Run, Slot]], clusters: Clusters[Slot]) -> bool:
    """Two works that both have a volume of one number are two runs, and a further volume may be either's."""
    works: dict[str, Slot] = {}
    leaders = ((run.place, clusters.leader(slot)) for run, slot in volumes)
    return any(works.setdefault(place, leader) != leader for place, leader in leaders)


def _continues(earlier: Run, later: Run, same_creators: bool) -> bool:
    """Only the subtitle may change, unless the title is distinctive and no year is missing."""
    adjoining = later.year - earlier.year <= 1
    if same_creators:
        return adjoining or later.distinctive
    renamed = any(
        one.startswith(other) or other.startswith(one)
        for one in earlier.publishers
        for other in later.publishers
    )
    return adjoining and later.distinctive and renamed
