"""Mergers of bodies, which NDL records only in prose: `2017年1月AとBが統合し, Cとなる`."""

import re
import unicodedata

from catalog.model import Entity, Link, Target
from indexer.linking.access_points import match_key

REASON = "merger_note"
LONGEST_SENTENCE = 400
MOST_BODIES = 30

_DATE = re.compile(r"^.{0,12}?[0-9元]\s*年度?(?:\s*\d+\s*月)?(?:\s*\d+\s*日)?(?:には|に|、|,|\s)*")
_MERGER = re.compile(
    r"(?P<sources>.+?)(?:の\s*\d+\s*[^\s\dがを]{1,3})?\s*(?P<particle>[がをと])\s*(?:改組|再編|対等|新設)?・?(?:統合|合併|合同)"
    r"・?(?:改組|再編)?(?:して|し|され|により)[,、\s]*"
    r"(?:(?P<result>.+?)(?:と(?:なる|なった|改称|して)|[がを](?:発足|設立|設置|成立|誕生)|に(?:改称|改組))|設立|発足|成立)"
)
_LISTED = re.compile(r"\s*(?:、|,|および|及び)\s*")
_QUOTES = " 「」『』"


def merger_links(body: Entity) -> list[Link]:
    """Each is kept only if its name turns out to fit exactly one body. The note is shown either way."""
    prose = [note.value for note in body.notes if not note.staff]
    sentences = [s for text in prose for s in re.split("[。;\n]", unicodedata.normalize("NFKC", text))]
    return [
        link for sentence in sentences if len(sentence) <= LONGEST_SENTENCE for link in _links(body, sentence)
    ]


def _links(body: Entity, sentence: str) -> list[Link]:
    found = _MERGER.match(_DATE.sub("", sentence.strip()))
    if not found:
        return []
    own = {body_key(name) for name in (body.label, *(variant.value for variant in body.variants))}
    sources = _names(found["sources"])
    result = (found["result"] or "").strip(_QUOTES)
    if not result or body_key(result) in own:
        # "Aと合併し設立" leaves out the other party; the names that are given still came before.
        return [_link("合併前団体", name, sentence) for name in sources if body_key(name) not in own]
    if found["particle"] != "と" and own.isdisjoint(map(body_key, sources)):
        return []  # about other bodies
    partners = [_link("合併相手団体", name, sentence) for name in sources if body_key(name) not in own]
    return [_link("合併後団体", result, sentence), *partners]


def _names(text: str) -> list[str]:
    """と joins names but may also be inside one, so every run of the pieces between is tried."""
    names = []
    for listed in _LISTED.split(text):
        pieces = listed.split("と")[:MOST_BODIES]
        for start in range(len(pieces)):
            names += ["と".join(pieces[start : start + length]).strip(_QUOTES) for length in (1, 2, 3)]
    return list(dict.fromkeys(name for name in names if len(name) > 1))[: 3 * MOST_BODIES]


def _link(designator: str, name: str, sentence: str) -> Link:
    target = Target(type="corporate_body", method="structured", label=name)
    return Link(target, "46.3", [designator], explanation=sentence.strip(), inferred=REASON)


def body_key(name: str) -> str:
    """Prose leaves out an access point's qualifier: 東邦銀行 (1941年)."""
    return match_key(re.sub(r"[(（][^()（）]*[)）]$", "", name))
