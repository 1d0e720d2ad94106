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
    r"|..郡$|^[^ ,]+[^小春 ,]町$|^[一-鿿]{2}村$|役場|取調掛$|省.{1,8}寮$"
    r"|会社|法人|大[学學]|[学學][校園]|研究|委員|協会|組合|機構|機関|連盟|連合|同盟|会議|新聞|出版|書[房店]|官房|銀行"
    r"|放送|政府|編[集輯]部|工房|事務|内閣|文庫|工場|試験場"
    r"|センター|グループ|プロジェクト|チーム|スタジオ|フォーラム|シンポジウム"
    r"|エンタ[ー]?テ[イー]ン?メント|カンパニー|コーポレーション|ホールディングス|パブリッシング|コミュニケーションズ"
    r"|ピクチャーズ|エージェンシー|アソシエ[イー]|インターナショナル|システムズ|ソリューションズ|ミュージアム|.ジャパン$"
    r"|オーケストラ|アカデミー|インスティ[テチ]ュート|ソサ[イエ]+ティ|.プレス$|.ブックス$|.ワークス$|.ラボ$"
    r"|クラブ|倶楽部|プロダクション|オフィス|ネットワーク|協議|[(（][株有財社][)）]|[㈱㈲]|협회|위원회|대학교"
)
_LATIN_BODY = re.compile(
    r"\b(?:inc|ltd|llc|corp|corporation|company|co(?=\.)|gmbh|universit\w+|college|institut\w*|society|association"
    r"|academy|library|museum|ministry|department|dept|office|bureau|agency|council|committee|commission"
    r"|cent(?:er|re)|foundation|organi[sz]ation|conference|congress|symposi\w+|board|group|press|studios?|project"
    r"|orchestra|ensemble|quartet|trio|choir|united nations|laborator\w+|school|hospital|federation|union"
    r"|entertainment|publish(?:ing|ers)|productions|associates|editorial|staff)\b",
    re.IGNORECASE,
)
# A qualifier that says where a town is: 府中町 (広島県).
_TOWN = re.compile(
    r"[市区町村郡]\s?[(（](?:北海道|東京[都府]|[^()（）]{2,3}[府県縣]|[^()（）]{1,8}郡)[^()（）]*[)）]"
)
_NOBODY = re.compile(
    r"(?:著者|作者)?不[明詳]|なし|unknown|anon(?:ymous)?|various(?: \w+)?|s\. ?n"
    r"|(?:the )?(?:author|editor)s?(?: of .*)?|(?-i:[Aa]n?) [a-z].*|others",
    re.IGNORECASE,
)
_LONGEST_NAME = 80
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
    if _TOWN.search(name):
        return "corporate_body"
    bare = bare_name(name)
    if is_cjk(bare):
        if _JAPANESE_BODY.search(bare if "," in bare else bare.rpartition(" ")[2]):
            return "person" if ", " in bare and len(bare) < 8 else "corporate_body"
        return "corporate_body" if _JAPANESE_BODY.search(name.partition(" ")[0]) else "person"
    return "corporate_body" if _LATIN_BODY.search(bare) else "person"


def is_name(text: str) -> bool:
    """Whether a piece of a statement of responsibility names someone, and is no phrase such as "a lady"."""
    if not 1 < len(text) <= _LONGEST_NAME or _NOBODY.fullmatch(text):
        return False
    if is_cjk(text) or agent_type(text) != "person":
        return True
    words = text.split()
    return len(words) < 7 and not (words[0].islower() or words[-1].islower() or any(map(str.isdigit, text)))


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
