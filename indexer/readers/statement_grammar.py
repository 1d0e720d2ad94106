"""One statement of responsibility, between semicolons, as names and role words.

Japanese puts the role after its names (`A, B 著`); English puts it before (`edited by A and B`).
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby

from catalog.designators import for_role_words, role_terms, vocabulary
from indexer.readers.agent_names import agent_type, bare_name, is_cjk

Roles = tuple[str, ...]
Credit = tuple[str, Roles]

_AUTHOR = "著者"
_EDGES = " ,.、。/∥:・-&"
_TOKEN = re.compile(r"[^ ,、/∥:()]+")
# Role words that are safe to cut from the end of a name. 作, 文 and 絵 are not: 耕作, 博文, 千絵.
_ATTACHED = re.compile(
    r"(?<=..)(?:(?:ほか|他|等|共|責任)*(?:[著編訳譯撰]|監[修訳]|原[作著]|校[注訂註]|作[曲詞画]"
    r"|口[演述訳]|講[演述義]|[速筆]記|評[釈註注]|校閲|解説|翻[訳譯])|[作文絵画]・|ほか$)"
    r"|(?<=[ァ-ー]{2})[作文絵画述]|(?<=.・)[作文絵画]"
)
_LONGEST_ATTACHED = 12
# No forename ends so, and a word that does is a role even if the vocabulary lacks it.
_ENDS_AS_ROLE = re.compile("[一-鿿]*[著編訳譯撰述註注閲校評纂輯釈解説演録講訂]")
_INITIALS = re.compile(r"(?:[A-Z]\.[ ・]?)+")
_PARTICLE = re.compile(r"^(?:(?:van|von|de|der|den|du|da|di|la|le) )+", re.IGNORECASE)
_ROLE_FIRST = re.compile(r"(?:[^・]{1,3}・){1,3}(?=[ぁ-ゖ一-鿿]{3})")
_COMMA = re.compile(r"[,、](?![^(]{0,80}\))")
_AND = re.compile(r"( (?:and|&|et|und) )(?![^(]{0,80}\))")
_NOT_A_NAME = re.compile(r"(?:jr|sr|ii|iii|inc|ltd|llc|co|ph\. ?d|m\. ?d|the)\b\.?(?:$| ltd)", re.IGNORECASE)
_DATES = re.compile(r"-?\d{3,4}\??(?:-|$)|.*(?:時代|[前中後]期)$")
_SHORT_NAME = re.compile(r"[ぁ-ゖ一-鿿々﨑]+")

_OTHERS = re.compile(r"\.\.\.|…|\bet\.? al\b\.?|\band (?:\w+ )?others\b")
_LANGUAGE = re.compile(r"(?: from(?: the)?| into|\baus dem) \w+(?= (?:by|and|with|into|[uü]bersetzt)\b|,)")
_LOWER_CASE_WORD = r"(?:[a-zß-ÿł][^\sA-Z,:]*|&)(?=[\s,:]|$)"
_LOWER_CASE_RUN = re.compile(rf"(?<![^\s,]){_LOWER_CASE_WORD}(?:,? {_LOWER_CASE_WORD})*:?")
_CAPITALIZED_ROLE = re.compile(r"\b[A-Z]\w+\.?(?=:| (?:by|from|and|with|&) |$)|^[A-Z]\w+\.?(?=,| [a-z])")
_OPENING = re.compile(r"(?:By|With|General|Series|Guest) (?=[a-z]|Editor)|By ")
_BY = re.compile(r"\b(?:by|par)\b")
_FUNCTION_WORDS = frozenset({"and", "&", "with", "a", "an", "the", "joint"})


@lru_cache(maxsize=16384)
def credits_in(statement: str, roles_expected: bool = False) -> tuple[Credit, ...]:
    """Each name with its roles. Where `roles_expected`, an unknown last word may be taken as a role."""
    if not is_cjk(statement):
        return tuple(_european(_OTHERS.sub("", statement).strip()))
    found = tuple(_japanese(_OTHERS.sub("", statement)))
    if found and not found[-1][1]:
        names, _, word = statement.rpartition(" ")
        like_a_role = _ENDS_AS_ROLE.fullmatch(word) or (
            roles_expected and vocabulary().role_piece.search(word)
        )
        if len(names) > 2 and len(word) < 5 and like_a_role and agent_type(word) == "person":
            return tuple((name, roles or (word,)) for name, roles in _japanese(names))
    return found


def _japanese(text: str) -> Iterator[Credit]:
    leading: Roles | None = None
    position = 0
    if (first := _ROLE_FIRST.match(text)) and role_terms(first[0]):  # 文・中川李枝子
        text = f"{first[0][:-1]}:{text[first.end() :]}"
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
            for attached in _ATTACHED.finditer(word, max(0, len(word) - _LONGEST_ATTACHED)):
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
    """In `植木 等 著` and `幸田 文`, one character after a short surname is no role."""
    if not 0 < number < len(tokens) - 1:
        return number > 0 and tokens[number][0][0] in "文修" and len(tokens[number - 1][0]) < 3
    surname, word, following = tokens[number - 1 : number + 2]
    spaced = word.string[word.end() : following.start()] == " "
    return spaced and len(surname[0]) < 3 and word[0] not in "著編訳他" and bool(role_terms(following[0]))


def _european(text: str) -> Iterator[Credit]:
    text = _LANGUAGE.sub("", text)
    text = _CAPITALIZED_ROLE.sub(_lower_if_role, text)
    if _OPENING.match(text):
        text = text[0].lower() + text[1:]
    leading: Roles = ()
    position = 0
    for run in _LOWER_CASE_RUN.finditer(text):
        phrase, end = run[0], run.end()
        if by := _BY.search(phrase):
            phrase, end = phrase[: by.start()], run.start() + by.end()
        roles = _phrase_roles(phrase, bool(by))
        start = run.start()
        if not roles and not by:
            continue
        if start and not phrase.strip():
            roles = ()  # "Design by": only a statement that opens with "by" credits an author
        ends = not text[end:].strip(_EDGES) or text[end] == ","
        # `A, editor` and `Samura Hachirō hen` look back; `by A. With six maps` credits nobody with the maps.
        last = phrase.split()[-1] if phrase.strip() else ""
        trailing = bool(not by and start > position and ends and not leading and role_terms(last))
        if trailing and not text[:start].rstrip().endswith(",") and not role_terms(phrase):
            start += phrase.rfind(" ") + 1  # a romanized name runs on in lower case up to its role
        before = _names(text[position:start], bool(leading))
        yield from ((name, roles if trailing else leading) for name in before)
        leading, position = () if trailing else roles, end
    yield from ((name, leading) for name in _names(text[position:], bool(leading)))


def _lower_if_role(word: re.Match[str]) -> str:
    """`Edited by` and `Translator:` are roles. `Herbert Read` and `Story, Joseph` are names."""
    after = word.string[word.end() :]
    opens = not word.start() and (_BY.search(after) or word[0].startswith(("Editor", "Translator")))
    closes = not after and word.string[: word.start()].endswith(", ") and len(word[0]) > 5
    if opens or closes or after.startswith((":", " by ")) or (word[0].endswith("ed") and _BY.search(after)):
        return word[0].lower() if role_terms(word[0]) else word[0]
    return word[0]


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
    if "、" in text and "," in text and "(" not in text:  # the one parts names, the other is within them
        return [name for part in text.split("、") for name in _names(part, credited)]
    parts = _AND.split(text)
    lists = [_comma_list(part) for part in parts[::2]]
    if all(len(names) == 2 and _is_inverted(names[0], names[1], credited) for names in lists) and "," in text:
        return [", ".join(names) for names in lists]
    lists = [_rejoined(names, bool(is_cjk(text))) if len(names) > 2 else names for names in lists]
    found = lists[0]
    for conjunction, names in zip(parts[1::2], lists[1:], strict=True):
        if found and names and " " not in names[0] and agent_type(found[-1]) == "corporate_body":
            found[-1] += conjunction + names.pop(0)  # Ministry of Health and Welfare
        found += names
    return found


def _rejoined(names: list[str], in_japanese: bool) -> list[str]:
    """Inverted Western names in a longer list: `Mill, J. S., 中村正直`."""
    found: list[str] = []
    for is_latin, group in groupby(names, lambda name: not is_cjk(bare_name(name))):
        run = list(group)
        pairs = list(zip(run[::2], run[1::2], strict=False))
        inverted = is_latin and not len(run) % 2 and all(_is_inverted(*pair, True) for pair in pairs)
        # A row of single words may be so many surnames.
        if inverted and ((in_japanese and len(run) == 2) or any(" " in b or "." in b for _, b in pairs)):
            run = [", ".join(pair) for pair in pairs]
        found += run
    return found


def _comma_list(text: str) -> list[str]:
    names: list[str] = []
    for piece in _COMMA.split(text):
        name = _trimmed(piece)
        if not name or name.startswith("with "):
            continue
        if names and _DATES.match(name):
            if len(names) > 1 and " " not in names[-2]:
                names[-2:] = [", ".join(names[-2:])]
            names[-1] += f", {piece.strip(' .')}"
        elif names and _NOT_A_NAME.match(name):
            names[-1] += f", {piece.strip()}"
        else:
            names.append(name)
    return names


def _trimmed(piece: str) -> str:
    name = piece.lstrip(_EDGES + ")").rstrip(_EDGES + "(").removeprefix("and ").removeprefix("the ")
    if name[-1:].isupper() and name[-2:-1] in (" ", ".", "") and f"{name}." in piece:
        return f"{name}."  # an initial
    return name if any(map(str.isalnum, name)) else ""


def _is_inverted(first: str, second: str, credited: bool) -> bool:
    first = _PARTICLE.sub("", first)
    if " " in first or "," in second or "corporate_body" in (agent_type(first), agent_type(second)):
        return False
    if _INITIALS.fullmatch(second):
        return "." not in first
    if "(" in second and not is_cjk(first):  # Mill, John Stuart (弥児)
        second = bare_name(second)
    if len(first) == len(second) == 1:
        return False
    if not is_cjk(first + second):
        return "." not in first and len(first) > 1
    if _SHORT_NAME.fullmatch(first + second):
        return len(first + second) < (5 if credited else 6) and len(first) < 4
    return not credited and "・" not in first and not _SHORT_NAME.match(first)
