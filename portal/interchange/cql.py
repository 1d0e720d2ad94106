"""A CQL query as an expression of `portal.query` and an order. What has no equivalent is a Diagnostic."""

import re
from functools import cache
from threading import Lock
from typing import Any, NoReturn

from cql.lexer import CQLLexer, CQLLexerError
from cql.parser import CQLParser12, CQLParserError, CQLSearchClause, CQLSortSpec, CQLTriple

from catalog.engines.interface import Sort
from catalog.text import folding
from portal import limits
from portal.interchange.diagnostics import Diagnostic
from portal.query import fields
from portal.query.expression import AllOf, AnyOf, Expression, Field, Not, Words, joined, leaves, negated
from portal.search.words import searchable_words

CONTEXT_SETS = {
    "cql": "info:srw/cql-context-set/1/cql-v1.2",
    "dc": "info:srw/cql-context-set/1/dc-v1.1",
    "bath": "http://zing.z3950.org/cql/bath/2.0/",
}
# Those with no prefix are the names that the National Diet Library's service uses.
INDEXES: dict[Field, tuple[str, ...]] = {
    "": ("cql.serverChoice", "cql.anywhere", "cql.allIndexes", "cql.keywords", "anywhere"),
    "title": ("dc.title", "bath.keyTitle", "bath.uniformTitle"),
    "author": ("dc.creator", "dc.contributor", "dc.author", "bath.name", "bath.personalName",
               "bath.corporateName", "bath.conferenceName"),
    "subject": ("dc.subject", "bath.topicalSubject"),
    "series": ("bath.seriesTitle", "series"),
    "publisher": ("dc.publisher",),
    "note": ("dc.description", "bath.notes"),
    "isbn": ("bath.isbn", "dc.identifier", "bath.standardIdentifier", "isbn", "jpno"),
    "issn": ("bath.issn", "issn"),
    "ndc": ("ndc",),
    "year": ("dc.date", "from", "until"),
}  # fmt: skip
RELATIONS = ("=", "==", "all", "any", "adj", "<", "<=", ">", ">=", "<>", "within")

EVERYTHING = Not(Words(""))
_FIELDS = {name.lower(): field for field, names in INDEXES.items() for name in names}
_SETS = {uri: name for name, uri in CONTEXT_SETS.items()} | {"info:srw/cql-context-set/1/cql-v1.1": "cql"}
_OLDER_RELATIONS = {"scr": "=", "exact": "=="}
_USUAL_MODIFIERS = ("relevant", "ignorecase", "ignoreaccents", "masked", "word")
_ORDERS: dict[str, tuple[Sort, Sort]] = {
    "dc.title": ("filing", "filing_reversed"),
    "dc.date": ("oldest", "newest"),
    "dc.issued_date": ("oldest", "newest"),
}
_YEAR = re.compile(r"([0-9]{4})(?:-[0-9]{2}){0,2}")
_SPELLED = re.compile(f"[{folding.WORD_LETTERS}0-9]")
_SHORTEST_STEM = 2
_parsing = Lock()  # the parser keeps its state in itself

Node = CQLTriple | CQLSearchClause


def translate(text: str) -> tuple[Expression, Sort]:
    if len(text) > limits.MAX_QUERY_LENGTH:
        raise Diagnostic(12, limits.MAX_QUERY_LENGTH)
    # The lexer knows only ASCII spaces, and takes the quote after an escaped backslash to be escaped.
    text = " ".join(text.split()).replace("\\\\", "＼")
    try:
        with _parsing:
            parsed = _parser().parse(text)
    except (CQLLexerError, CQLParserError) as error:
        raise Diagnostic(10, error.args[0]) from None
    node = parsed.root
    sets = {"": "dc"} | {name: name for name in CONTEXT_SETS} | {"srw": "cql"}
    expression = _expression(node, sets)
    terms = [words for words, _ in leaves(expression)]
    words = sum(len(each.text.split()) for each in terms)
    if len(terms) > limits.MAX_QUERY_TERMS or words > limits.MAX_QUERY_WORDS:
        raise Diagnostic(38, limits.MAX_QUERY_TERMS - 1)
    if _depth(expression) > 2 * limits.MAX_QUERY_NESTING:
        raise Diagnostic(13, "nested too deeply")
    return expression, _order(node.sortSpecs, _assigned(node, sets))


@cache
def _parser() -> CQLParser12:
    def refuse(token: Any) -> NoReturn:
        raise CQLParserError(f"unexpected {token.value}" if token else "unexpected end")

    def refuse_character(token: Any) -> NoReturn:
        raise CQLParserError(f"unmatched {token.value[0]}")

    lexer, parser = CQLLexer(), CQLParser12()
    lexer.build()
    parser.build(lexer)  # type: ignore[arg-type]
    # The library's own handlers would write each client's slip to the error log.
    lexer.lexer.lexerrorf = refuse_character
    parser.parser.errorfunc = refuse
    return parser


def _depth(expression: Expression) -> int:
    if isinstance(expression, Words):
        return 0
    return 1 + max(map(_depth, [expression.part] if isinstance(expression, Not) else expression.parts))


def _assigned(node: Node, sets: dict[str, str]) -> dict[str, str]:
    return sets | {(each.prefix or "").lower(): _SETS.get(each.uri, "") for each in node.prefixes[::-1]}


def _expression(node: Node, sets: dict[str, str]) -> Expression:
    sets = _assigned(node, sets)
    if isinstance(node, CQLSearchClause):
        return _clause(node, sets)
    operator = node.operator.value.lower()
    if operator == "prox":
        raise Diagnostic(39)
    if node.operator.modifiers:
        raise Diagnostic(46, node.operator.modifiers[0].name)
    left, right = _expression(node.left, sets), _expression(node.right, sets)
    return joined(
        AnyOf if operator == "or" else AllOf, [left, negated(right) if operator == "not" else right]
    )


def _index(name: object, sets: dict[str, str]) -> str:
    prefix, _, base = str(name).lower().rpartition(".")
    if not prefix and base in _FIELDS:
        return base
    if not sets.get(prefix):
        raise Diagnostic(15, prefix)
    return f"{sets[prefix]}.{base}"


def _clause(clause: CQLSearchClause, sets: dict[str, str]) -> Expression:
    index = _index(clause.index, sets) if clause.index else "cql.serverchoice"
    if index == "cql.allrecords":
        return EVERYTHING
    if index not in _FIELDS:
        raise Diagnostic(16, clause.index)
    field, relation = _FIELDS[index], _relation(clause)
    if not clause.term.strip():
        raise Diagnostic(27)
    if field == "year":
        return _years(index, relation, clause.term)
    if relation in ("<", "<=", ">", ">=", "within"):
        raise Diagnostic(22, f"{index} {relation}")
    text = _unmasked(clause.term, field, exact=relation in ("==", "<>"))
    if field in ("isbn", "issn", "ndc"):
        values = text.split() if relation in ("any", "all") else [text]
        if not all(fields.takes(field, value) for value in values):
            raise Diagnostic(36, clause.term)
        parts = [Words(re.sub("(?i)^urn:is[bs]n:", "", value), field) for value in values]
    elif relation == "any" or (relation != "adj" and "*" in _bare(clause.term)):
        parts = [_word(word, field) for word in searchable_words(clause.term) or [clause.term]]
    elif any(_word(word, field).truncated for word in searchable_words(clause.term)):
        raise Diagnostic(49, clause.term)
    else:
        parts = [Words(text, field, phrase=relation == "adj", whole=relation in ("==", "<>"))]
    found = joined(AnyOf if relation == "any" else AllOf, parts)
    return negated(found) if relation == "<>" else found


def _relation(clause: CQLSearchClause) -> str:
    if clause.relation is None:
        return "="
    name = str(clause.relation.comparitor).lower().removeprefix("cql.")
    name = _OLDER_RELATIONS.get(name, name)
    if name not in RELATIONS:
        raise Diagnostic(19, name)
    for modifier in clause.relation.modifiers or ():
        if str(modifier.name).lower().removeprefix("cql.") not in _USUAL_MODIFIERS:
            raise Diagnostic(20, modifier.name)
    return name


def _word(term: str, field: Field) -> Words:
    """Japanese is found inside longer words in any case. A Latin word may lose only its end."""
    text, bare = _unmasked(term, field, exact=False), _bare(term)
    units = folding.units(text)
    if units and bare.startswith("*") and _SPELLED.match(units[0]):
        raise Diagnostic(49, term)
    if not (units and bare.endswith("*") and _SPELLED.match(units[-1])):
        return Words(text, field)
    if len(units) > 1:
        raise Diagnostic(49, term)
    if len(units[0]) < _SHORTEST_STEM:
        raise Diagnostic(29, _SHORTEST_STEM)
    return Words(text, field, truncated=True)


def _bare(term: str) -> str:
    """With whatever is escaped made harmless."""
    return re.sub(r"\\.", "_", term)


def _unmasked(term: str, field: Field, exact: bool) -> str:
    """Without escapes and without the asterisks at the ends of words. Other masking is refused."""
    bare = _bare(term)
    if "^" in bare:
        raise Diagnostic(31, term)
    if "?" in bare or ("*" in bare and (field in ("isbn", "issn") or (exact and field != "ndc"))):
        raise Diagnostic(28, term)
    if re.search(r"[^\s*]\*+[^\s*]", bare) or (field == "ndc" and bare.startswith("*")):
        raise Diagnostic(49, term)
    text = re.sub(r"\\(.)|\*", lambda found: found[1] or "", term).strip()
    if not text:
        raise Diagnostic(49, term)
    return text


def _years(index: str, relation: str, term: str) -> Expression:
    found = [_YEAR.fullmatch(each) for each in term.split()]
    years = [int(each[1]) for each in found if each]
    wanted = {"within": 2, "any": len(found), "all": len(found)}.get(relation, 1)
    if not len(years) == len(found) == wanted:
        raise Diagnostic(36, term)
    if index != "dc.date":
        if relation != "=":
            raise Diagnostic(22, f"{index} {relation}")
        relation = ">=" if index == "from" else "<="
    year = years[0]
    ranges = {"<": f"-{year - 1}", "<=": f"-{year}", ">": f"{year + 1}-", ">=": f"{year}-"}
    ranges["within"] = f"{year}-{years[-1]}"
    spans = [ranges[relation]] if relation in ranges else list(map(str, years))
    if not all(fields.takes("year", span) for span in spans):
        raise Diagnostic(36, term)
    matched = joined(AnyOf if relation == "any" else AllOf, [Words(span, "year") for span in spans])
    return negated(matched) if relation == "<>" else matched


def _order(keys: list[CQLSortSpec], sets: dict[str, str]) -> Sort:
    if not keys:
        return "relevance"
    if len(keys) > 1:
        raise Diagnostic(84, 1)
    orders = _ORDERS.get(_index(keys[0].index, sets))
    if not orders:
        raise Diagnostic(88, keys[0].index)
    modifiers = {str(each.name).lower().removeprefix("sort.") for each in keys[0].modifiers or ()}
    if others := modifiers - {"ascending", "descending", "ignorecase", "ignoreaccents"}:
        raise Diagnostic(90, min(others))
    return orders["descending" in modifiers]
