"""Whether a record fits a citation, and which of several fits best."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from catalog import designators
from catalog.designators import is_sequential
from catalog.text.folding import key, units
from catalog.text.names import personal_name
from indexer.linking.facts import Citable, Citation, Facts
from indexer.readers.dates import years
from indexer.readers.statements import split_statement

_IMPRINT = re.compile(r"(?:^|[:：―]\s?)(?P<publisher>[^:：―,]{1,100}),\s?(?P<date>\D{0,4}\d.*)")
_UNDATED_IMPRINT = re.compile(
    r"(?:^|[:：―]\s?)(?P<publisher>[^:：―,]{1,100}(?:社|書[店房院林]|出版[会部局]?|[館堂閣]|Press|Books))\.?$"
)
_REPRODUCTIONS = ("複製", "復刻", "個別資料の複製", "デジタル化")
_COPIED_FROM = frozenset({"底本", "原資料", "復刻の対象"})
_TARGET_TYPES = {"42.1": "expression", "42.2": "work", "42.4": "work", "42.6": "expression", "42.7": "item"}

Fit = Callable[[Facts, Citable], bool]


class Imprint(NamedTuple):
    """What a citation's description says. The texts are match keys."""

    whole: str
    publisher: str
    first_year: int | None
    last_year: int | None


@lru_cache(maxsize=1024)
def cited_imprint(description: str) -> Imprint:
    dated = _IMPRINT.search(description)
    first, last = years(dated["date"]) if dated else (None, None)
    first, last = (first, last) if first is not None else years(description)
    found = dated or _UNDATED_IMPRINT.search(description)
    return Imprint(key(description), key(found["publisher"]) if found else "", first, last or first)


@lru_cache(maxsize=1024)
def cited_names(responsibility: str) -> list[str]:
    """The names in a statement of responsibility, or the one in an access point, without its dates."""
    names = [name for name, _ in split_statement(responsibility)] or [responsibility]
    return [personal_name(name).name for name in names]


def is_of_the_kind(found: Facts, source: Facts, citation: Citation) -> bool:
    """Whether it is the sort of thing that is cited, whatever its description."""
    record = found.citable
    if record is None or _TARGET_TYPES.get(citation.element, found.type) != found.type:
        return False
    if (found.type == "corporate_body") != (citation.type == "corporate_body"):
        return False
    if citation.id and scheme_of(citation.id) == scheme_of(found.id):
        return False  # the citation names another record of the same file
    if not citation.description and _is_online_for_print(record, citation):
        return False
    is_serial = source.citable and source.citable.serial
    return record.serial or not (is_serial and is_sequential(citation.designators))


def may_be(found: Facts, source: Facts, citation: Citation) -> bool:
    """Whether a record of the cited title agrees with everything else that the citation says."""
    record = found.citable
    if record is None or not is_of_the_kind(found, source, citation):
        return False
    schemes = {scheme_of(number) for number in citation.numbers} & {"issn", "isbn"}
    if schemes and not schemes.isdisjoint(map(scheme_of, record.numbers)):
        return False  # both have such a number, and it differs
    if citation.responsibility and record.responsibility and not _shares_a_name(citation, record):
        return False
    if not citation.description:
        return True
    from_publisher = _from_publisher(citation, record)
    if not from_publisher and _is_online_for_print(record, citation):
        return False
    if from_publisher is False and not record.serial:
        return False  # a serial may change its publisher
    return _in_years(citation, record) is not False


def rank(found: Facts, citation: Citation) -> tuple[bool, bool, bool]:
    """Those of `best`'s preferences that do not read a description. Higher is better."""
    record = found.citable or Citable([])
    return _is_copy_if_wanted(citation, record), not record.volume, _is_work_if_wanted(citation, found)


def best(fitting: list[Facts], source: Facts, citation: Citation) -> list[Facts]:
    """Apply each preference that leaves something."""
    preferences: list[Fit] = [
        lambda _, record: _is_copy_if_wanted(citation, record),
        lambda _, record: not record.volume,  # volumes repeat their set's ISBN and title
        lambda _, record: not citation.title or citation.title in record.titles,
        lambda _, record: _names_in_full(citation, record),
        lambda _, record: bool(_from_publisher(citation, record)),
        lambda _, record: bool(_in_years(citation, record)),
        lambda facts, _: _is_work_if_wanted(citation, facts),
        lambda _, record: _in_order(source, citation, record),
    ]
    for preference in preferences:
        if len(fitting) > 1:
            fitting = [f for f in fitting if f.citable and preference(f, f.citable)] or fitting
    return fitting


def names_a_work(citation: Citation) -> bool:
    """The bare title in `漫画化の原作: 源氏物語` is the work's (#43.1), not that of one of its editions."""
    bare = citation.element == "43.1" and not citation.description
    return (citation.type == "work" or bare) and not is_sequential(citation.designators)


def scheme_of(number: str) -> str:
    return number.partition(":")[0]


def _is_copy_if_wanted(citation: Citation, record: Citable) -> bool:
    """A reprint carries its original's title."""
    return record.reproduction == any(term in _REPRODUCTIONS for term in citation.designators)


def _is_work_if_wanted(citation: Citation, found: Facts) -> bool:
    return (found.type == "work") == names_a_work(citation)


def _is_online_for_print(record: Citable, citation: Citation) -> bool:
    """A text is typed or scanned from print, so an online record fits only if it shows the cited imprint."""
    return record.online and not _COPIED_FROM.isdisjoint(citation.designators)


def _in_order(source: Facts, citation: Citation, record: Citable) -> bool:
    """A forerunner does not begin after its follower."""
    earlier = next((d.earlier for term in citation.designators if (d := designators.find(term))), None)
    if earlier is None or record.year is None or not source.citable or source.citable.year is None:
        return True
    return record.year <= source.citable.year if earlier else record.year >= source.citable.year


def _in_years(citation: Citation, record: Citable) -> bool | None:
    """None where either side gives no year."""
    _, _, first, last = cited_imprint(citation.description)
    if first is None or last is None or record.year is None:
        return None
    return first <= (record.year_end or record.year) and last >= record.year


def _from_publisher(citation: Citation, record: Citable) -> bool | None:
    """None where either side names no publisher, or the two are in different scripts."""
    whole, cited, _, _ = cited_imprint(citation.description)
    held = key(record.publisher) if whole else ""
    if held and held in whole:
        return True
    if not (held and cited) or held.isascii() != cited.isascii():
        return None
    return cited in held


def _names_in_full(citation: Citation, record: Citable) -> bool:
    if not citation.responsibility:
        return False
    theirs = key(record.responsibility)
    return any(form in theirs for name in cited_names(citation.responsibility) if (form := key(name)))


def _shares_a_name(citation: Citation, record: Citable) -> bool:
    theirs = key(record.responsibility)
    for name in cited_names(citation.responsibility):
        words = [unit for unit in units(name) if len(unit) > 2 and unit.isalpha()]
        if key(name) in theirs or any(word in theirs for word in words):
            return True
    return False
