"""The key under which the editions of a work meet, whatever each title page adds to its title."""

import re

from catalog.model import Entity, Link
from indexer.linking.access_points import match_key
from indexer.linking.rules import rules

_BRACKETED = re.compile(r"[(（\[［〔【]([^(（\[［〔【]{1,40})[)）\]］〕】]")
_POSSESSIVE = re.compile(r"(?:\S{1,20} ){0,3}?(\S{1,30})['’]s (?=\S)")
_OF_A_TEXT = re.compile(r"(?i)^(?:the|an?) .{1,40} (?:text|edition)$")
_OLD_KANA = str.maketrans("ゐゑをぢづ", "いえおじず")
_OLD_KANA_WITHIN = _OLD_KANA | str.maketrans("はひふへほっゃゅょ", "わいうえおつやゆよ")
_has_old_kana = re.compile(f"[{''.join(map(chr, _OLD_KANA_WITHIN))}]").search
_COMPANION_PIECES = re.compile(r"[他外][0-9一二三四五六七八九十]+[篇編]")


def title_key(title: str, creator: str = "") -> str:
    """Without a leading article, the creator's name as its possessor, or a medium in brackets."""
    known = rules()
    text = _BRACKETED.sub(_unless_a_qualifier, title).replace(" & ", " and ")
    if (
        creator
        and "s " in text
        and (owner := _POSSESSIVE.match(text))
        and owner[1].lower() == surname(creator)
    ):
        text = text[owner.end() :]
    if article := known.article.match(text):
        text = text[article.end() :]
    return _modernized(match_key(text) or match_key(title))


def _modernized(key: str) -> str:
    """石の思ひ meets 石の思い. At the head of a word, は to ほ are read as they are written."""
    if not _has_old_kana(key):
        return key
    return key[:1].translate(_OLD_KANA) + key[1:].translate(_OLD_KANA_WITHIN)


def surname(access_point: str) -> str:
    return access_point.partition(",")[0].strip().lower()


def _unless_a_qualifier(bracketed: re.Match[str]) -> str:
    term, known = match_key(bracketed[1]), rules()
    return "" if term in known.media_terms or term in known.version_terms else bracketed[0]


def version_of(entity: Entity) -> str:
    """初稿 or 現代訳, in brackets or as the other title information: another expression of the work."""
    terms: list[str] = _BRACKETED.findall(entity.label)
    if entity.subtitle:
        terms.append(entity.subtitle.value)
    for term in terms:
        if match_key(term) in rules().version_terms:
            return term
    return ""


def subtitle_key(subtitle: str) -> str:
    """Empty where the other title information only names a form or an edition."""
    if not subtitle:
        return ""
    key, known = match_key(subtitle), rules()
    generic = (
        key in known.generic_subtitles
        or key in known.version_terms
        or known.generic_subtitle_word.search(key)
    )
    return (
        "" if generic or _OF_A_TEXT.search(subtitle) or _COMPANION_PIECES.fullmatch(key) else _modernized(key)
    )


def adapter_of(entity: Entity) -> str:
    """Who retold the work, where the record still enters it under the first author. It is a new work."""
    statement = entity.responsibility.lower()
    if found := rules().adaptation_word.search(statement):
        before = statement[: found.start()].rpartition(";")[2].strip()
        after = statement[found.end() :].partition(";")[0].strip()
        credit = after if " " in found[0] else before or after  # a phrase leads the name, a word follows it
    elif "abridg" in statement:  # an abridgement is an expression, though it has the same designator
        return ""
    else:
        adapters = [link.target.label for link in entity.links if "翻案者" in link.designators]
        credit = adapters[0] if adapters else ""
    if not credit:
        return ""
    creator = next((link for link in entity.links if link.element == "44.1.1"), None)
    return match_key(credit) if creator and not is_credited(creator, credit) else ""


def is_credited(agent: Link, statement: str) -> bool:
    return match_key(surname(agent.target.label)) in match_key(statement)
