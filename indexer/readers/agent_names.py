"""Names of agents: what kind of agent a name suggests, and whether two forms are one name."""

import re
from functools import lru_cache

from catalog.model import EntityType
from catalog.text.folding import key, units

_QUALIFIER = re.compile(r"\s?[(（][^()（）]*[)）]")
_DATES = re.compile(r"[,，]\s*(?:(?:[a-z]+\.? ?)?[-?]?\d.*|[^,，]*(?:時代|[初前中後末]期|世紀|年間).*)$")
_FAMILY = re.compile(r"[(（]\s*(?:家|氏|family)\b|\bfamily\.?$|一族$", re.IGNORECASE)
# 村, 町, 堂 and 房 end too many pen names (藤村, 小町, 綺堂, 公房) to count alone.
_JAPANESE_BODY = re.compile(
    r"..(?:[会會社省庁廳局課館所院団團校室県縣市区區府都隊党寺係班座店科署]|(?<!式)部)$|^北海道$|[県縣府郡].{1,8}[町村郡]$"
    r"|会社|法人|大[学學]|[学學][校園]|研究|委員|協会|組合|機構|機関|連盟|連合|同盟|会議|新聞|出版|書[房店]|官房|銀行"
    r"|放送|政府|編[集輯]部|工房|事務|内閣|文庫|工場|試験場"
    r"|センター|グループ|プロジェクト|チーム|スタジオ|フォーラム|シンポジウム"
    r"|クラブ|倶楽部|プロダクション|オフィス|ネットワーク|協議|[(（][株有財社][)）]|[㈱㈲]|협회|위원회|대학교"
)
_LATIN_BODY = re.compile(
    r"\b(?:inc|ltd|llc|corp|corporation|company|co(?=\.)|gmbh|universit\w+|college|institut\w*|society|association"
    r"|academy|library|museum|ministry|department|dept|office|bureau|agency|council|committee|commission"
    r"|cent(?:er|re)|foundation|organi[sz]ation|conference|congress|symposi\w+|board|group|press|studios?|project"
    r"|orchestra|ensemble|quartet|trio|choir|united nations|laborator\w+|school|hospital|federation|union)\b",
    re.IGNORECASE,
)
_KANJI = re.compile(r"[\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff]")
_KANA = re.compile(r"[ぁ-ヿｦ-ﾟ]")
_CJK = re.compile(r"[\u3040-\u9fff\uac00-\ud7af\uf900-\ufaffｦ-ﾟ\U00020000-\U0003ffff]")

is_cjk = _CJK.search
has_kanji = _KANJI.search


@lru_cache(maxsize=16384)
def agent_type(name: str) -> EntityType:
    """A guess from the name alone, for sources that do not say. A person, unless something says otherwise."""
    if _FAMILY.search(name):
        return "family"
    bare = bare_name(name)
    if is_cjk(bare):
        if _JAPANESE_BODY.search(bare if "," in bare else bare.rpartition(" ")[2]):
            return "person" if ", " in bare and len(bare) < 8 else "corporate_body"
        return "corporate_body" if _JAPANESE_BODY.search(name.partition(" ")[0]) else "person"
    return "corporate_body" if _LATIN_BODY.search(bare) else "person"


@lru_cache(maxsize=16384)
def bare_name(access_point: str) -> str:
    """An access point without its dates and qualifiers."""
    return _DATES.sub("", _QUALIFIER.sub("", access_point)).strip(" .,")


@lru_cache(maxsize=16384)
def name_key(name: str) -> str:
    return key(bare_name(name))


def stated_key(access_point: str) -> str:
    """Surname and forename, folded, as they would stand in a folded statement of responsibility."""
    return key("".join(access_point.split("(")[0].split(",")[:2]))


def is_form_of(access_point: str, name: str) -> bool:
    """Whether a transcribed name that is not spelt like the access point still names its agent."""
    heading = bare_name(access_point)
    surname, comma, forenames = heading.partition(",")
    if not comma:
        # A body is often credited through one of its departments, or with its legal form.
        whole = name_key(access_point)
        return len(whole) > 2 and whole in name_key(name) and agent_type(name) == "corporate_body"
    if is_cjk(heading):
        return key(forenames + surname) == name_key(name)
    words, family = units(bare_name(name)), units(surname)
    if not family or not set(family) <= set(words):
        return False
    given, stated = units(forenames), [word for word in words if word not in family]
    return not given or not stated or any(_abbreviates(word, given[0]) for word in stated)


def _abbreviates(a: str, b: str) -> bool:
    return a.startswith(b) or b.startswith(a)


def could_transcribe(access_point: str, name: str) -> bool:
    """Whether a name might be the access point in another script or spelling. Position must confirm it."""
    heading = bare_name(access_point)
    if "," not in heading and agent_type(heading) == "corporate_body":
        return agent_type(name) == "corporate_body"
    if "," in heading and agent_type(name) != "person":
        return False
    if not is_cjk(heading):
        return bool(_KANA.search(name)) and not _KANJI.search(name)
    if not _KANJI.search(name) or not _KANJI.search(heading):
        return True
    ours, theirs = name_key(access_point), name_key(name)
    return len(ours) == len(theirs) > 2 and sum(a != b for a, b in zip(ours, theirs, strict=True)) == 1
