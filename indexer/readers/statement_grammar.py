"""One statement of responsibility, between semicolons, as names and role words.

Japanese puts the role after its names (`A, B 著`); most European languages put it before (`edited by A and B`).
"""

import re
from collections.abc import Iterator
from functools import lru_cache

from catalog.designators import for_role_words, role_terms
from indexer.readers.agent_names import agent_type, is_cjk

Roles = tuple[str, ...]
Credit = tuple[str, Roles]

_AUTHOR = "著者"
_EDGES = " ,.、。/∥:・-&"
_TOKEN = re.compile(r"[^ ,、/∥:()]+")
# Role words that are safe to cut from the end of a name. 作, 文 and 絵 are not: 耕作, 博文, 千絵.
_ATTACHED = re.compile(
    r"(?<=..)(?:(?:ほか|他|等|共|責任)*(?:[著編訳譯撰]|監[修訳]|原[作著]|校[注訂註]|作[曲詞画])|[作文絵画]・|ほか$)"
    r"|(?<=[ァ-ー]{2})[作文絵画述]|(?<=.・)[作文絵画]"
)
_BETWEEN_NAMES = re.compile(r"(?:[,、]| (?:and|&|et|und) )(?![^(]*\))")
_NOT_A_NAME = re.compile(r"(?:jr|sr|ii|iii|inc|ltd|llc|co|ph\. ?d|m\. ?d|the)\b\.?(?:$| ltd)", re.IGNORECASE)
_DATES = re.compile(r"-?\d{3,4}\??(?:-|$)|.*(?:時代|[前中後]期)$")
_SHORT_NAME = re.compile(r"[ぁ-ゖ一-鿿々﨑]+")

_OTHERS = re.compile(r"\.\.\.|…|\bet\.? al\b\.?|\band (?:\w+ )?others\b")
_LANGUAGE = re.compile(r" (?:from(?: the)?|into|aus dem) [A-Z]\w+")
_LOWER_CASE_WORD = r"(?:[a-zß-ÿł][^\sA-Z,:]*|&)(?=[\s,:]|$)"
_LOWER_CASE_RUN = re.compile(rf"(?<![^\s,]){_LOWER_CASE_WORD}(?:,? {_LOWER_CASE_WORD})*:?")
_OPENING = re.compile(r"(\w+\.?)(?=:|s?,|,? [a-z&])")
_OPENING_WORDS = frozenset({"with", "general", "series", "guest"})
_BY = re.compile(r"\b(?:by|par)\b")
_FUNCTION_WORDS = frozenset({"and", "&", "with", "a", "an", "the", "joint"})


@lru_cache(maxsize=65536)
def credits_in(statement: str, roles_expected: bool = False) -> tuple[Credit, ...]:
    """Each name with its roles. Where `roles_expected`, a last word that we do not know is taken as a role."""
    if not is_cjk(statement):
        return tuple(_european(_OTHERS.sub("", statement).strip()))
    name, _, word = statement.partition(" ")
    if " " not in word and name.isalnum() and (roles := role_terms(word)) and not role_terms(name):
        return ((name, roles),)  # nine records in ten
    found = tuple(_japanese(_OTHERS.sub("", statement)))
    if roles_expected and found and not found[-1][1]:
        names, _, word = statement.rpartition(" ")
        if len(names) > 2 and len(word) < 5 and _SHORT_NAME.fullmatch(word) and agent_type(word) == "person":
            return tuple((name, roles or (word,)) for name, roles in _japanese(names))
    return found


def _japanese(text: str) -> Iterator[Credit]:
    leading: Roles | None = None
    position = 0
    for start, end, roles in _japanese_roles(text):
        names = _names(text[position:start], bool(roles))
        if leading is not None or not names:  # 著: 夏目漱石
            yield from ((name, leading or ()) for name in names)
            leading = roles
        else:
            yield from ((name, roles) for name in names)
        position = end
    yield from ((name, leading or ()) for name in _names(text[position:], bool(leading)))


def _japanese_roles(text: str) -> list[tuple[int, int, Roles]]:
    """Where each run of role words starts and ends, with its terms."""
    runs: list[tuple[int, int, Roles]] = []
    tokens = list(_TOKEN.finditer(text))
    after_role = False
    for number, token in enumerate(tokens):
        word, start = token[0].rstrip("."), token.start()
        roles = None if word.isascii() else role_terms(word)
        if roles is not None and len(word) == 1 and not after_role and _is_forename(tokens, number):
            roles = None
        elif roles is None and number and "・" in word and role_terms(word.rpartition("・")[2]):
            roles = tuple(for_role_words(word))  # 踏査・編集
        elif roles is None:
            for attached in _ATTACHED.finditer(word):
                if (roles := role_terms(word[attached.start() :])) is not None:
                    start += attached.start()
                    after_role = False
                    break
        if roles is not None:
            if after_role:
                start, _, earlier = runs.pop()
                roles = tuple(dict.fromkeys(earlier + roles))
            runs.append((start, token.end(), roles))
        after_role = roles is not None
    return runs


def _is_forename(tokens: list[re.Match[str]], number: int) -> bool:
    """In `幸田 文 著` and `植木 等 著`, one character between a surname and a role is no role."""
    if not 0 < number < len(tokens) - 1:
        return False
    surname, word, following = tokens[number - 1 : number + 2]
    spaced = word.string[word.end() : following.start()] == " "
    return spaced and len(surname[0]) < 3 and word[0] not in "著編訳他" and bool(role_terms(following[0]))


def _european(text: str) -> Iterator[Credit]:
    text = _LANGUAGE.sub("", text)
    if text.startswith("By ") or (
        (opening := _OPENING.match(text))
        and (opening[1].lower() in _OPENING_WORDS or (role_terms(opening[1]) and _leads(text)))
    ):
        text = text[0].lower() + text[1:]
    leading: Roles = ()
    position = 0
    for run in _LOWER_CASE_RUN.finditer(text):
        phrase, end = run[0], run.end()
        if by := _BY.search(phrase):
            phrase, end = phrase[: by.start()], run.start() + by.end()
        roles = _phrase_roles(phrase, bool(by))
        if not roles:
            continue
        start = run.start()
        # `A, editor, B, translator`: a role after a comma looks back, unless it says "by".
        trailing = (
            not by and start > position and (not text[end:].strip(_EDGES) or text[end : end + 1] == ",")
        )
        if trailing and not text[:start].rstrip().endswith(",") and not role_terms(phrase):
            start += phrase.rfind(" ") + 1  # a romanized name runs on in lower case up to its role
        before = _names(text[position:start], bool(leading))
        if trailing and text[:start].rstrip().endswith(",") and not role_terms(phrase.split()[-1]):
            trailing = False
        yield from ((name, roles if trailing else leading) for name in before)
        leading, position = () if trailing else roles, end
    yield from ((name, leading) for name in _names(text[position:], bool(leading)))


def _leads(text: str) -> bool:
    """Whether a capitalized role word opens a phrase. `Story, Joseph` and `Art van Damme` are names."""
    return bool(_BY.search(text)) or ":" in text or text.startswith(("Editor", "Translator"))


def _phrase_roles(phrase: str, by: bool) -> Roles:
    words = [word for word in phrase.replace(",", " ").strip(": ").split() if word not in _FUNCTION_WORDS]
    if not words:
        return (_AUTHOR,) if by else ()
    if whole := role_terms(" ".join(words)):
        return whole
    found = [role_terms(word) for word in words]
    roles = tuple(dict.fromkeys(term for terms in found if terms for term in terms))
    if not all(found):
        if not (by or found[0] or found[-1]):
            return ()
        if by:  # "supplementary material written by" credits no author
            roles = tuple(term for term in roles if term != _AUTHOR)
    return roles or ((" ".join(words),) if by else ())


def _names(text: str, credited: bool) -> list[str]:
    """The names in a list. The commas of `夏目, 漱石, 1867-1916` and `Alcott, Louisa May` part nothing."""
    names: list[str] = []
    for piece in _BETWEEN_NAMES.split(text):
        name = _trimmed(piece)
        if not name:
            continue
        if names and _DATES.match(name):
            if len(names) > 1 and " " not in names[-2]:
                names[-2:] = [", ".join(names[-2:])]
            names[-1] += f", {piece.strip(' .')}"
        elif names and _NOT_A_NAME.match(name):
            names[-1] += f", {piece.strip()}"
        else:
            names.append(name)
    if len(names) == 2 and "," in text and _is_inverted(names[0], names[1], credited):
        return [", ".join(names)]
    return names


def _trimmed(piece: str) -> str:
    name = piece.lstrip(_EDGES + ")").rstrip(_EDGES + "(").removeprefix("and ").removeprefix("the ")
    if name[-1:].isupper() and name[-2:-1] in (" ", ".", "") and f"{name}." in piece:
        return f"{name}."  # an initial
    return name if any(map(str.isalnum, name)) else ""


def _is_inverted(first: str, second: str, credited: bool) -> bool:
    if " " in first or "," in second or "corporate_body" in (agent_type(first), agent_type(second)):
        return False
    if not is_cjk(first + second):
        return "." not in first
    if _SHORT_NAME.fullmatch(first + second):
        return len(first) < 3 or (len(first) == 3 and len(second) < 3 and not credited)
    return not credited and "・" not in first and not _SHORT_NAME.match(first)
