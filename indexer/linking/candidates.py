"""What one record says about its works and its expression, before any other record is looked at."""

import re
import unicodedata

from catalog.identifiers import content_id, link_key
from catalog.model import Entity, Link, Name
from catalog.text.folding import fold
from catalog.text.names import personal_name
from indexer.linking.access_points import match_key
from indexer.linking.facts import WORK_TITLES, Candidate, Realization
from indexer.linking.headings import is_derived, work_id
from indexer.linking.rules import rules
from indexer.linking.runs import run_of_annual, run_of_anonymous, run_of_part
from indexer.linking.volumes import FILING_NUMBER, NumberedPart, is_bare_number, numbered_part, title_parts
from indexer.linking.work_titles import adapter_of, subtitle_key, surname, title_key, version_of

Named = list[tuple[Link, str]]  # a record's links that name a node

MAX_CREATORS = 3  # that are compared; a record may list hundreds
MAX_ISBNS = 3
_NUMBERED_EDITION = re.compile(
    r"(?:第|^)\s*([2-9]|[1-9]\d+|[二三四五六七八九十]+)\s*版"
    r"|\b([2-9]|[1-9]\d+)(?:nd|rd|th|st|d|e|\.)? (?:ed|aufl)"
)
_NAMES_THE_ORIGINAL = frozenset({"翻訳の対象", "原言語版", "原資料"})
_KANJI_DIGITS = str.maketrans("二三四五六七八九", "23456789")
_FORMS = {"911": "v", "912": "d", "913": "f", "914": "e"}
_YEAR = re.compile(r"(?<![0-9])(?:1[5-9]|20)[0-9]{2}(?![0-9])")
_MONTH = re.compile(r"(?:[(（][^)）]{1,8}[)）])?年([0-9]{1,2})月")


def candidates_of(entity: Entity, named: Named) -> list[Candidate]:
    """One for each work that the record is, expresses or embodies. Every manifestation has at least one."""
    if entity.type == "item":
        return []
    creators = _creators(named)
    if entity.type == "work":
        return [_of_work(entity, named, creators)]
    works = {node: link for link, node in named if link.element in ("42.2", "42.4") and _is_heading(link)}
    if len(works) > 1:
        return [
            Candidate(content_id("work", entity.id, n), link.target.label, n) for n, link in works.items()
        ]
    candidate = Candidate(content_id("work", entity.id), entity.label or entity.id, next(iter(works), ""))
    candidate.original_languages = entity.original_languages
    if entity.type == "expression" or entity.issuance in ("serial", "integrating"):
        return [candidate]  # serials are joined by links only: a changed title starts a new work (#43.1.1)

    if entity.label:
        _add_titles(candidate, entity, named, creators)
        if part := numbered_part(entity):
            _place_in_whole(candidate, entity, part, named)
    return [candidate]


def _add_titles(candidate: Candidate, entity: Entity, named: Named, creators: list[str]) -> None:
    title, subtitle, candidate.volume = title_parts(entity)
    key = title_key(title, _first_creator(named))
    if not entity.volume and key in rules().generic_titles and is_bare_number(candidate.volume):
        title, key, candidate.volume = entity.label, key + match_key(candidate.volume), ""
    candidate.label = f"{title}. {entity.part.value}" if entity.part else title
    adapter = adapter_of(entity)
    if candidate.volume and not adapter:
        candidate.run = run_of_annual(entity, candidate.volume, key)
    key += subtitle_key(subtitle) + (match_key(entity.part.value) if entity.part else "") + adapter
    isbns = [number for number in entity.identifiers if number.scheme == "isbn"]
    for isbn in filter(None, map(link_key, isbns[:MAX_ISBNS])):
        candidate.numbers.append(f"{isbn}\t{key}")

    # Never by title alone. With no creator, an editor will do; and the volumes of a set share a publisher.
    candidate.creators = creators or [node for link, node in named if link.element == "44.2.1"][:1]
    if not candidate.creators and candidate.volume:
        candidate.creators = [f"publisher:{match_key(p.name)}" for p in entity.publications[:1] if p.name]
        if not candidate.creators and not candidate.run:
            candidate.run = run_of_anonymous(entity, candidate.volume, key)
    if not candidate.creators or key in rules().no_titles:
        return
    candidate.titles = [key]
    originals = {title_key(name.value) for name in entity.variants if _names_one_work(name)}
    is_part = entity.part or FILING_NUMBER.match(subtitle)
    if len(originals) == 1 and creators and not (is_part or adapter):  # several are a collection's pieces
        candidate.titles = list(dict.fromkeys([*originals, key]))
        candidate.by_original = len(candidate.titles) > 1
    candidate.solo = work_id(candidate.titles[0], candidate.creators)
    may_cite = entity.original_languages and not (originals or is_part or adapter)
    if may_cite and (cited := _cited_original(entity)) not in ("", key):
        candidate.titles, candidate.by_original = [cited, key], True
    if len(creators) == 1 and candidate.titles[0].isascii():
        candidate.author = _author(named, candidate.titles[0])
    traits = [_literary_form(named), *(("", "") if candidate.volume else _first_appearance(entity))]
    candidate.traits = traits if any(traits) else []
    orthography = _orthography(entity)
    if orthography and not candidate.volume:
        contributors = sorted(node for link, node in named if link.element == "44.2.1")
        candidate.transcription = " ".join([orthography, version_of(entity), *contributors])


def _place_in_whole(candidate: Candidate, entity: Entity, part: NumberedPart, named: Named) -> None:
    """It keeps the ID that it would have alone, and meets its author's editions of the whole as well."""
    whole = title_key(entity.label, _first_creator(named))
    run = candidate.run = run_of_part(entity, part, whole, named)
    candidate.label = entity.label
    if not (candidate.volume and candidate.volume in part.title):
        candidate.volume = entity.subtitle.value if entity.subtitle else part.number
    known = rules()
    if run.supplement or whole in known.generic_titles or whole in known.no_titles:
        return
    if candidate.titles and whole not in candidate.titles:
        candidate.titles.append(whole)
        # Of one part, these say nothing about the whole.
        candidate.traits, candidate.transcription = [], ""


def _cited_original(entity: Entity) -> str:
    """The title that a translation cites as its source. Many editions may have it, so it seldom links."""
    if set(entity.original_languages) <= set(entity.languages):
        return ""
    cited = {
        title_key(link.target.label)
        for link in entity.links
        if link.target.method == "structured" and not _NAMES_THE_ORIGINAL.isdisjoint(link.designators)
    }
    return cited.pop() if len(cited) == 1 and cited.isdisjoint(rules().generic_titles) else ""


def _author(named: Named, title: str) -> str:
    """Sources that share no record of an author, and write the name in different scripts, agree in this."""
    creator = next(link.target for link, _ in named if link.element == "44.1.1")
    name, born, _ = personal_name(creator.label, creator.born, creator.died)
    latin = match_key(surname(name))
    if not latin.isascii():
        latin = match_key(surname(creator.romanized))
    return f"{latin} {born}" if latin and born and title not in rules().generic_titles else ""


def _first_creator(named: Named) -> str:
    for link, _ in named:
        if link.element == "44.1.1":
            return link.target.label
    return ""


def _orthography(entity: Entity) -> str:
    for note in entity.notes:
        if note.label == "文字遣い種別":
            return note.value
    return ""


def _names_one_work(name: Name) -> bool:
    """A collective title, such as Novels. Selections, is given to books that hold different works."""
    return name.kind in WORK_TITLES and match_key(name.value.partition(". ")[0]) not in rules().generic_titles


def _literary_form(named: Named) -> str:
    """Verse, drama, fiction or essay, by the NDC class of Japanese literature."""
    forms = {_FORMS.get(link.target.label[:3], "") for link, node in named if node[:3] == "ndc"}
    return "".join(sorted(forms))


def _first_appearance(entity: Entity) -> tuple[str, str]:
    for note in entity.notes:
        if note.label == "初出" and (year := _YEAR.search(note.value)):
            month = _MONTH.match(note.value, year.end())
            return year[0], month[1] if month else ""
    return "", ""


def _is_heading(link: Link) -> bool:
    return link.target.method == "access_point" and bool(link.target.label) and link.target.type == "work"


def _creators(named: Named) -> list[str]:
    """The first creator, and those beside it whose role is stated: a bare added entry may be anyone."""
    links = [(link, node) for link, node in named if link.element == "44.1.1"]
    if len(links) < 2:
        return [links[0][1]] if links else []
    (first, node), *others = links
    nodes = {other for link, other in others if link.designators and not _same_life(first, link)}
    return sorted({node, *nodes})[:MAX_CREATORS]


def _same_life(one: Link, other: Link) -> bool:
    """A record may credit both a pen name and the real name."""
    life = one.target.born, one.target.died
    return all(life) and life == (other.target.born, other.target.died)


def _of_work(entity: Entity, named: Named, creators: list[str]) -> Candidate:
    title = entity.label
    for link, _ in named:
        if link.element == "44.1.1" and title.startswith(link.target.label):
            title = title.removeprefix(link.target.label).lstrip(".- ") or title
    titles = [title, *(name.value for name in entity.variants)] if creators else [title]
    keys = list(dict.fromkeys(key for each in titles for key in (title_key(each), match_key(each))))
    plain = match_key(title)
    own = is_derived(entity.id) and entity.id != work_id(plain, [])  # to the one record that names it
    if not creators and (own or plain in rules().generic_titles):
        keys = []
    solo = entity.id if is_derived(entity.id) or not creators else work_id(keys[0], creators)
    candidate = Candidate(solo, entity.label, entity.id, keys, creators)
    candidate.original_languages = entity.original_languages
    if len(creators) == 1 and any(key.isascii() for key in keys):
        candidate.author = _author(named, keys[0])
    return candidate


def realization_of(entity: Entity, named: Named) -> Realization:
    contributors = {node: link for link, node in named if link.element == "44.2.1"}
    revision = revision_of(entity.edition) if entity.edition else ""
    version = version_of(entity)
    words: list[str] = []
    translated = not set(entity.original_languages) <= set(entity.languages)
    for link in contributors.values():
        if len(words) < MAX_CREATORS:
            words.append(personal_name(link.target.label).name)
        translated = translated or "訳者" in link.designators
    for name in entity.variants:
        translated = translated or name.kind == "original"
    return Realization(
        languages=sorted(entity.languages),
        content_types=sorted(entity.content_types),
        contributors=sorted(contributors),
        revision=revision + match_key(version) if version else revision,
        label=" ; ".join(filter(None, [*words, entity.edition if revision else "", version])),
        translated=translated,
    )


def revision_of(edition: str) -> str:
    """Empty for a first edition, a reprint or a new binding, which leave the text as it was."""
    if numbered := _NUMBERED_EDITION.search(unicodedata.normalize("NFKC", edition).lower()):
        return (numbered[1] or numbered[2]).translate(_KANJI_DIGITS)
    return match_key(edition).removesuffix("版") if rules().revision_word.search(fold(edition)) else ""
