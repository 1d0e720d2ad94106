"""Identifiers (#2.34): their clean form, whether they may link records, and the entity IDs they stand for."""

import re
import unicodedata
from collections.abc import Callable
from functools import cache, lru_cache
from hashlib import blake2b
from operator import mul

from catalog.model import Identifier
from catalog.text.folding import key

_DASHES = re.compile("[‐-―−]|(?<=[0-9])ー(?=[0-9Xx])")
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff\ud800-\udfff]")
_LABEL = re.compile(
    r"(?:urn:)?(?:[ep]-?)?(?:isbn(?:-?1[03](?=[: ]))?|issn(?:-l)?|ismn|isni|ncid|lccn)"
    r"[: ]*(?=[0-9]|[a-z]{1,2} ?[0-9])"
    r"|doi[: ]+|info:doi/|https?://(?:dx\.)?doi\.org/"
    r"|https?://(?:www\.)?(?:viaf\.org/viaf|isni\.org(?:/isni)?|orcid\.org|lccn\.loc\.gov|worldcat\.org/oclc)/",
    re.IGNORECASE,
)
_DIGIT_VALUES = bytes.maketrans(b"0123456789X", bytes(range(11)))
_TRAILING = " :;,.=/"
_ALPHANUMERIC = re.compile(r"[^\W_]")
_ISBN_10 = re.compile("[0-9]{9}[0-9X]")
_ISBN_13 = re.compile("97[89][0-9]{10}")
_QUALIFIED = re.compile(r"(.+?)(?: ?[(\[]| [:;] )(.*)")
_NUMBER_FIRST = re.compile(r"([0-9](?:[0-9-]*[0-9])?(?:-?[Xx](?![A-Za-z]))?)(?![0-9A-Za-z-])(.*)")
_SPACED_NUMBER = {
    "isbn": re.compile(r"(97[89](?:[ -]?[0-9]){10}|[0-9](?:[ -]?[0-9]){8}[ -]?[0-9Xx])(?![0-9-])(.*)"),
    "issn": re.compile(r"([0-9]{4}[ -]*[0-9]{3}[0-9Xx])(?![0-9-])(.*)"),
    "isni": re.compile(r"((?:[0-9]{4}[ -]?){3}[0-9]{3}[0-9Xx])(?![0-9-])(.*)"),
}
_SPACED_NUMBER |= {"issn_l": _SPACED_NUMBER["issn"], "orcid": _SPACED_NUMBER["isni"]}
_QUALIFIED_STANDARD_NUMBER = re.compile(r"((?:[0-9][ -]?){7,12}[0-9Xx])[ :;]*[(\[]")
_NCID = "[A-Z]{2}[0-9]{7}[0-9X]"
_NDL_BIB = "[0-9]{9}|[0-9]{12}"
_ENTITY_SCHEMES = {"ncid": "nacsis", "ndl_bib": "ndl", "ndla": "ndla", "viaf": "viaf", "wikidata": "wikidata"}

_new_digest = blake2b(digest_size=8).copy  # quicker than setting one up

_WEB = r"https?://(?:www\.)?"
_ENTITY_PATTERNS = (
    ("ndla", _WEB + r"id\.ndl\.go\.jp/auth/(?:ndlna|ndlsh|ndlgft|entity)/([0-9]+)"),
    ("ndl", _WEB + r"id\.ndl\.go\.jp/bib/([0-9]+)"),
    ("ndl", _WEB + r"(?:iss|ndlsearch)\.ndl\.go\.jp/books/R100000002-I([0-9]+)(?:-00)?"),
    ("ndl", r"\(JTNDL\) ?([0-9]+)"),
    ("nacsis", _WEB + rf"ci\.nii\.ac\.jp/(?:ncid|author)/({_NCID})"),
    ("nacsis", rf"(?:\((?:NII|NCID|JP-ToKJK)\) ?)?({_NCID})"),
    ("crid", _WEB + r"cir\.nii\.ac\.jp/crid/([0-9]+)"),
    ("viaf", _WEB + r"viaf\.org/(?:[a-z]{2}/)?viaf/([0-9]+)"),
    ("isni", _WEB + r"isni\.org/(?:isni/)?([0-9]{15}[0-9X])"),
    ("lc", _WEB + r"id\.loc\.gov/(?:authorities/(?:names|subjects)|rwo/agents)/([a-z]+[0-9]+)"),
    ("wikidata", _WEB + r"wikidata\.org/(?:entity|wiki)/(Q[0-9]+)"),
    ("ndc8", _WEB + r"jla\.or\.jp/data/ndc8#([0-9]+(?:\.[0-9]+)?)"),
    ("ndc9", _WEB + r"(?:id\.ndl\.go\.jp/class/ndc9/|jla\.or\.jp/data/ndc9#)([0-9]+(?:\.[0-9]+)?)"),
    ("ndc10", _WEB + r"id\.ndl\.go\.jp/class/ndc10/([0-9]+(?:\.[0-9]+)?)"),
    ("ndlc", _WEB + r"id\.ndl\.go\.jp/class/ndlc/([A-Z]+[0-9]*)"),
)


def identifier(scheme: str, raw: str, invalid: bool = False) -> Identifier | None:
    """The number cleaned and its qualifier set apart; None if there is nothing in `raw`."""
    if scheme == "isbn" and len(raw) < 20 and _is_isbn(value := raw.rstrip(_TRAILING).replace("-", "")):
        return Identifier(scheme, value, "", invalid)  # as most are, with only hyphens to take out
    text = _unlabelled(raw).rstrip(_TRAILING)
    if not _ALPHANUMERIC.search(text):
        return None
    value, qualifier = _split(scheme, text)
    value = _canonical(scheme, value)
    return Identifier(scheme, value, _clean_qualifier(qualifier), invalid or not _is_valid(scheme, value))


def link_key(number: Identifier) -> str | None:
    """Equal for two identifiers of one thing; None for one that must never link or merge records."""
    scheme, value = number.scheme, number.value
    if number.invalid or scheme not in _LINKING:
        return None
    if scheme == "oclc" or not _is_valid(scheme, value):  # it may not have been through `identifier`
        clean = identifier(scheme, value)
        if clean is None or clean.invalid:
            return None
        value = clean.value
    if scheme == "isbn":
        value = _isbn13(value)
    elif scheme == "doi":
        value = value.lower()
    return f"{_ENTITY_SCHEMES.get(scheme, scheme)}:{value}"


def search_key(text: str) -> str:
    """One key for every spelling of a number, whether indexed or typed."""
    if len(text) != 10 and text.isdigit() and text.isascii():
        return text
    text = _unlabelled(text)
    if ("(" in text or "[" in text) and (found := _QUALIFIED_STANDARD_NUMBER.match(text)):
        text = found[1]
    folded = key(text)
    return _isbn13(folded.upper()) if len(folded) == 10 and _is_isbn(folded.upper()) else folded


def entity_id(raw: str) -> str | None:
    """The entity ID that a known URI, a control number with its source, or an NCID stands for."""
    text = _plain(raw).removeprefix("(uri)").strip("<> ")
    found = _any_entity().fullmatch(text)
    if not found or not found.lastindex:
        return None
    return f"{_ENTITY_PATTERNS[found.lastindex - 1][0]}:{found[found.lastindex]}"


@cache
def _any_entity() -> re.Pattern[str]:
    """Each pattern has one group, so the group that took part tells the scheme."""
    alternatives = "|".join(pattern for _, pattern in _ENTITY_PATTERNS)
    return re.compile(rf"(?:{alternatives})(?:\.(?:rdf|json|ttl|html))?/?(?:[#?].*)?")


def content_id(scheme: str, *parts: str) -> str:
    """An ID for what has no number: the same for the same parts, on any machine."""
    digest = _new_digest()
    for part in parts:
        digest.update(f"{len(part)}:{part}".encode("utf-8", "surrogatepass"))
    return f"{scheme}:{digest.hexdigest()}"


def _plain(text: str) -> str:
    if not text.isascii():
        text = _INVISIBLE.sub("", _DASHES.sub("-", unicodedata.normalize("NFKC", text)))
    return " ".join(text.split())


def _unlabelled(raw: str) -> str:
    text = _plain(raw)
    return text[label.end() :] if (label := _LABEL.match(text)) else text


def _split(scheme: str, text: str) -> tuple[str, str]:
    if scheme in _SPACED_NUMBER:
        found = _SPACED_NUMBER[scheme].match(text) or _NUMBER_FIRST.match(text)
    else:  # brackets are part of a DOI, and may be of a number of an unknown kind
        found = _QUALIFIED.match(text) if scheme in _FORMS and scheme != "doi" else None
    return (found[1].rstrip(_TRAILING), found[2]) if found else (text, "")


def _clean_qualifier(text: str) -> str:
    if not text:
        return ""
    return " ; ".join(part for piece in re.split(r"[()\[\]]", text) if (part := piece.strip(" :;,=/")))


def _canonical(scheme: str, value: str) -> str:
    if scheme in _SPACED_NUMBER and re.fullmatch("[0-9][0-9Xx -]*", value):
        value = value.replace("-", "").replace(" ", "").upper()
        return f"{value[:4]}-{value[4:]}" if scheme.startswith("issn") and len(value) == 8 else value
    if scheme in _ENTITY_SCHEMES and (known := entity_id(value)):
        return known.partition(":")[2] if known.startswith(_ENTITY_SCHEMES[scheme] + ":") else value
    if scheme in ("ncid", "coden"):
        return value.upper()
    if scheme == "jpno":
        return re.sub("^JP ?|-", "", value)
    if scheme == "oclc":
        return re.sub(r"^(?:\(OCoLC\))? ?(?:ocm|ocn|on)?0*(?=[0-9])", "", value)
    if scheme == "lccn":  # the Library of Congress's normalization
        year, hyphen, serial = value.replace(" ", "").partition("/")[0].lower().partition("-")
        return year + serial.zfill(6) if hyphen else year or value
    return value


def _is_valid(scheme: str, value: str) -> bool:
    if scheme in _CHECKS:
        return _CHECKS[scheme](value)
    return scheme not in _FORMS or (_FORMS[scheme].fullmatch(value) is not None and bool(value.strip("0")))


def _sums_to_eleven(value: str) -> bool:
    digits = value[::-1].encode().translate(_DIGIT_VALUES)
    # A run of one digit, such as 0000000000, is a placeholder even where its check digit fits.
    return len(set(value)) > 1 and sum(map(mul, digits, range(1, 11))) % 11 == 0


def _ean_check(twelve: str) -> str:
    digits = twelve.encode().translate(_DIGIT_VALUES)
    return str(-(sum(digits[::2]) + 3 * sum(digits[1::2])) % 10)


@lru_cache(maxsize=4096)  # linking asks again about each number of a batch that has just been read
def _is_isbn(value: str) -> bool:
    if _ISBN_13.fullmatch(value):
        return value[12] == _ean_check(value[:12]) and value[3:12] != "0" * 9
    return _ISBN_10.fullmatch(value) is not None and _sums_to_eleven(value)


def _isbn13(isbn: str) -> str:
    return isbn if len(isbn) == 13 else f"978{isbn[:9]}{_ean_check('978' + isbn[:9])}"


def _is_issn(value: str) -> bool:
    well_formed = re.fullmatch("[0-9]{4}-[0-9]{3}[0-9X]", value) is not None
    return well_formed and _sums_to_eleven(value.replace("-", ""))


def _is_isni(value: str) -> bool:
    """ISO 7064 MOD 11-2."""
    if not re.fullmatch("[0-9]{15}[0-9X]", value):
        return False
    total = sum(int(digit) << (15 - place) for place, digit in enumerate(value[:15]))
    return value[15] == "0123456789X"[(12 - total) % 11]


_CHECKS: dict[str, Callable[[str], bool]] = {
    "isbn": _is_isbn,
    "issn": _is_issn,
    "issn_l": _is_issn,
    "isni": _is_isni,
    "orcid": _is_isni,
}
_FORMS = {
    "ncid": re.compile(_NCID),
    "ndl_bib": re.compile(_NDL_BIB),
    "jpno": re.compile("[0-9]{8}"),
    "lccn": re.compile("[a-z]{0,3}(?:[0-9]{8}|[0-9]{10})"),
    "lc": re.compile("[a-z]{1,3}[0-9]{8,10}"),  # an authority's LCCN
    "ndla": re.compile("[0-9]{8,9}"),
    "wikidata": re.compile("Q[0-9]+"),
    "trc": re.compile("[0-9]{8,}"),
    "tohan": re.compile("[0-9]{8,}"),
    "oclc": re.compile("[0-9]+"),
    "viaf": re.compile("[0-9]+"),
    "doi": re.compile(r"10\.[0-9.]+/\S+"),
    "coden": re.compile("[A-Z0-9]{5,6}"),
}
# Any other number (a publisher's, a set's ISBN, an ISSN-L) may be shared by different things.
_LINKING = (_CHECKS.keys() | _FORMS.keys()) - {"issn_l"}
