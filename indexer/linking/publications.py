"""Whether two records describe one publication."""

import re
import unicodedata
from difflib import SequenceMatcher
from itertools import accumulate
from typing import NamedTuple

from catalog.identifiers import link_key
from catalog.model import Entity
from catalog.text.folding import key
from catalog.text.names import personal_name
from catalog.text.numbering import order_key
from indexer.linking.candidates import revision_of
from indexer.linking.headings import publisher_of
from indexer.linking.volumes import is_designation, split_volume
from indexer.linking.work_titles import subtitle_key, title_key
from indexer.store.copies import items_of

_ALIKE = 0.5  # the share of two titles' characters that a correction leaves as they were
_COMPARED_LENGTH = 200
_MOST_MISTYPED = 2  # characters
_MOST_SUBTITLES = 5
_SHORT_BARCODE = 4  # digits
_SUBTITLE_MARK = re.compile(r"[:;=()\[\]〔〕【】〈〉<>~〜―—]| - ")
# A space parts Japanese words, but not Western ones. What follows it may be the title of a volume.
_BREAK = re.compile(_SUBTITLE_MARK.pattern + r"|\. |(?<=[^ -~]) | (?=[^ -~])")
_KANJI = re.compile("[㐀-鿿々]+")
_ONLINE = "オンライン資料"


class Description(NamedTuple):
    """What tells a publication from others, whichever fields its record puts that in."""

    words: tuple[str, ...]  # the keys of its title's pieces, without those that number a volume
    shortened: frozenset[str]  # the whole, and each length of it that lacks only a subtitle
    in_one_line: tuple[
        str, ...
    ]  # title and volume as one column of a table might have them; the longest last
    volume: str
    part: str
    sounds: frozenset[str]
    names: frozenset[str]
    publisher: str
    year: int | None
    revision: str
    online: bool | None
    serial: bool
    reproduction: bool
    isbns: frozenset[str]

    @property
    def whole(self) -> str:
        return "".join(self.words)


def description_of(entity: Entity) -> Description:
    title, volume = (entity.label, entity.volume) if entity.volume else split_volume(entity.label)
    subtitle = entity.subtitle.value if entity.subtitle and subtitle_key(entity.subtitle.value) else ""
    part = entity.part.value if entity.part else ""
    text = unicodedata.normalize("NFKC", f"{title}:{subtitle}:{part}")
    words, volumes = _pieces(text)
    ends = [] if part else [mark.start() for mark in _SUBTITLE_MARK.finditer(text, 1, _COMPARED_LENGTH)]
    agents = [link.target.label for link in entity.links if link.element[:2] == "44"]
    return Description(
        words=words,
        shortened=frozenset("".join(_pieces(text[:end])[0]) for end in (*ends, len(text))),
        volume=" ".join(dict.fromkeys(order_key(each) for each in (volume, *volumes) if each)),
        in_one_line=_in_one_line(entity),
        part=title_key(part) if part else "",
        sounds=frozenset(map(key, (entity.label, entity.reading, entity.romanized))) - {""},
        names=frozenset(personal_name(label).name for label in agents if label),
        publisher=key(publisher_of(entity)),
        year=entity.year,
        revision=revision_of(entity.edition),
        online=_ONLINE in entity.carrier_types if entity.carrier_types else None,
        serial=entity.issuance == "serial",
        reproduction=entity.reproduction,
        isbns=frozenset(filter(None, (link_key(n) for n in entity.identifiers if n.scheme == "isbn"))),
    )


def _in_one_line(entity: Entity) -> tuple[str, ...]:
    title, volume, part = key(entity.label), key(entity.volume), key(entity.part.value) if entity.part else ""
    pieces = entity.subtitle.value.split(" : ")[:_MOST_SUBTITLES] if entity.subtitle else []
    subtitles = accumulate(map(key, pieces), initial="")
    return tuple(
        line for each in subtitles for line in (title + each + volume + part, title + volume + part + each)
    )


def _pieces(title: str) -> tuple[tuple[str, ...], list[str]]:
    """The keys of its words, and what numbers a volume."""
    first, *rest = [piece.strip() for piece in _BREAK.split(title) if key(piece)] or [title]
    words = [first, *(piece for piece in rest if not is_designation(piece))]
    return tuple(map(title_key, words)), [*filter(is_designation, rest)]


def agree(one: Description, other: Description) -> bool:
    """For records with a number in common: whether nothing shows that it was given to different books."""
    years_differ = None not in (one.year, other.year) and one.year != other.year
    revised = one.revision != other.revision and (years_differ or bool(one.revision and other.revision))
    return (
        _same_title(one, other)
        and not revised
        and {one.online, other.online} != {True, False}
        and not (one.reproduction != other.reproduction and (one.serial or other.serial))
        and (one.isbns <= other.isbns or other.isbns <= one.isbns)  # else what they share is a set's
        and _same_names(one, other) is not False
    )


def are_plainly_different(held: Entity, new: Entity, signs_of_sameness: int = 0) -> bool:
    """For records with one local number: whether the new one is another book, not a correction."""
    one, other = description_of(held), description_of(new)
    isbns = _in_common(one.isbns, other.isbns)
    if isbns and (one.volume == other.volume or not (one.volume and other.volume)):
        return False
    barcodes = _in_common(barcodes_of(held), barcodes_of(new))
    libraries = _in_common(libraries_of(held), libraries_of(new))
    publishers = _contained(one.publisher, other.publisher)
    names = _same_names(one, other)
    volumes = one.volume == other.volume if one.volume and other.volume else None
    years = one.year == other.year if one.year and other.year else None
    # Other copies at another library are one difference: it may be that library's record of the same book.
    against = [isbns, publishers, names, volumes].count(False) + (False in (barcodes, libraries))
    is_same_copy = has_same_copy(held, new)
    if _is_one_title(held, new):
        return against + (names is False and not is_same_copy) >= 2 + is_same_copy
    against += years is False
    if _may_be_retyped(held.label, new.label):
        return against > is_same_copy
    return against > 0 or not (signs_of_sameness or (names and (is_same_copy or (publishers and years))))


def have_like_titles(held: Entity, new: Entity) -> bool:
    return _is_one_title(held, new) or _may_be_retyped(held.label, new.label)


def has_same_copy(one: Entity, other: Entity) -> bool:
    """Two libraries that number their records from 1 may well number their copies from 1 too."""
    shared = barcodes_of(one) & barcodes_of(other)
    return any(not barcode.isdecimal() or len(barcode.lstrip("0")) > _SHORT_BARCODE for barcode in shared)


def _is_one_title(held: Entity, new: Entity) -> bool:
    """Or one of them goes on after a break, as with a subtitle or an edition."""
    one, other = description_of(held), description_of(new)
    length = min(len(one.words), len(other.words))
    return (
        one.words[:length] == other.words[:length]
        or one.whole == other.whole
        or bool(one.sounds & other.sounds)
    )


def _may_be_retyped(one: str, other: str) -> bool:
    """Titles that begin alike and then go their own ways are more often the books of a series."""
    one, other = key(one)[:_COMPARED_LENGTH], key(other)[:_COMPARED_LENGTH]
    matcher = SequenceMatcher(None, one, other)
    changed = max(len(one), len(other)) - sum(block.size for block in matcher.get_matching_blocks())
    return matcher.ratio() >= _ALIKE and (changed <= _MOST_MISTYPED or one[:2] != other[:2])


def barcodes_of(entity: Entity) -> frozenset[str]:
    return frozenset(item.holding.barcode for item in items_of(entity) if item.holding) - {""}


def libraries_of(entity: Entity) -> frozenset[str]:
    return frozenset(key(item.holding.library) for item in items_of(entity) if item.holding) - {""}


def _same_title(one: Description, other: Description) -> bool:
    """One record may stop where the other goes on to a subtitle, or give only the volume's own title."""
    for short, full in ((one, other), (other, one)):
        if short.in_one_line[-1] in full.in_one_line:
            return True
        if short.whole == full.part and short.volume in ("", full.volume):
            return True
        if short.volume == full.volume and short.whole in full.shortened:
            return True
    # 心 and こころ, or a title and its romanization.
    return one.volume == other.volume and one.words[1:] == other.words[1:] and bool(one.sounds & other.sounds)


def _same_names(one: Description, other: Description) -> bool | None:
    """None where either names nobody, or the two could be one name in different scripts."""
    ours, theirs = (frozenset(map(key, each.names)) - {""} for each in (one, other))
    if not (ours and theirs):
        return None
    if any(name[:2] in "".join(theirs) for name in ours if not name.isascii()) or _words(one) & _words(other):
        return True
    scripts = {_script(name) for name in ours | theirs}
    return False if scripts in ({"kanji"}, {"latin"}) else None


def _words(description: Description) -> set[str]:
    pieces = (key(piece) for name in description.names for piece in re.split(r"[\s,.・=]+", name))
    return {piece for piece in pieces if len(piece) > 2}


def _script(name: str) -> str:
    return "latin" if name.isascii() else "kanji" if _KANJI.match(name) else "other"


def _in_common(ours: frozenset[str], theirs: frozenset[str]) -> bool | None:
    return not ours.isdisjoint(theirs) if ours and theirs else None


def _contained(one: str, other: str) -> bool | None:
    return one in other or other in one if one and other else None
