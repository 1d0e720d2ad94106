"""Both languages are complete, and hold nothing that no page says."""

import re
from string import Formatter
from typing import get_args, get_type_hints

import pytest
from markupsafe import Markup

from catalog.jobs import State
from catalog.model import Action, Publication
from catalog.settings import ROOT
from indexer.progress import Stage
from portal.checking.rules import RULES, SECTIONS
from portal.language import phrases, translate
from portal.navigation.changes import KINDS
from portal.navigation.network import KINDS as NETWORK_KINDS
from portal.query.form import BOXES
from portal.search.evidence import Field
from portal.search.state import TYPES, SortName
from portal.search.table import COLUMNS

# Keys that a template completes with a value, as in t("results.sort_" ~ sort).
ENDINGS = {
    "query.box_": BOXES,
    "browse.index_": ("names", "titles", "series", "subjects"),
    "browse.kind_": ("person", "family", "corporate_body", "work", "manifestation", "subject", "series"),
    "check.rule_": RULES,
    "check.advice_": [name for name, rule in RULES.items() if rule.is_grouped],
    "check.section_": SECTIONS,
    "network.heading_": list(NETWORK_KINDS),
    "network.kind_": [kind for kinds in NETWORK_KINDS.values() for kind in kinds],
    "chain.none_": ("unconnected", "depth_limit", "breadth_limit"),
    "results.type_": TYPES,
    "results.sort_": [sort for sort in get_args(SortName) if sort],
    "record.found_": get_args(Field),
    "record.column_": COLUMNS,
    "staff.kind_": ("load", "rebuild", "delete", "correct", "harvest"),
    "staff.state_": get_args(State),
    "staff.stage_": get_args(Stage),
    "staff.outcome_": ("new", "changed", "unchanged", "superseded", "deleted", "not_held", "withdrawn"),
    "staff.copies_": ("added", "withdrawn", "hidden"),
    "staff.statuses_": ("changed", "unchanged"),
    "staff.action_": get_args(Action),
    "staff.about_": get_args(Action),
    "history.kind_": KINDS,
    "copies.part_": ("library", "location", "call_number", "volume", "barcode", "availability"),
    "details.statement_": get_args(get_type_hints(Publication)["kind"]),
    "reasons.": (
        "isbn",
        "retelling",
        "statement",
        "title_list",
        "run",
        "own_work",
        "own_expression",
        "title",
        "original_title",
        "link",
        "see_also",
        "translation",
        "merger_note",
        "manual",
        "identifier",
        "name_and_birth",
        "name_and_death",
        "name_and_period",
        "name_and_title",
        "variant_and_birth",
        "life_dates",
        "heading",
        "variant",
    ),
    "errors.heading_": ("request", "missing", "not_held", "too_many", "unavailable", "fault"),
    "errors.advice_": ("request", "missing", "not_held", "too_many", "unavailable", "fault"),
}


def keys_in_use() -> set[str]:
    quoted = re.compile(r"""["']([a-z_]+\.[a-z0-9_]*)["']""")
    call = re.compile(r"(?<![\w.])(?:t|translate)\(([^,()]*)")
    keys = set()
    for path in (*(ROOT / "templates").rglob("*.html"), *(ROOT / "portal").rglob("*.py")):
        for first_argument in call.findall(path.read_text("utf-8")):
            for key in quoted.findall(first_argument):
                keys |= {key + ending for ending in ENDINGS.get(key, [""])}
    return keys


def test_every_key_in_use_has_a_phrase():
    assert keys_in_use() - set(phrases()) == set()


def test_every_phrase_is_in_use():
    assert set(phrases()) - keys_in_use() == set()


def test_both_languages_fill_in_the_same_values():
    def values(wording):
        return {name for _, name, _, _ in Formatter().parse(wording) if name}

    for key, phrase in phrases().items():
        assert phrase.ja and phrase.en, key
        assert values(phrase.ja) == values(phrase.en) >= values(phrase.en_one), key


@pytest.mark.parametrize(
    ("language", "count", "wording"), [("ja", 1, "1件"), ("en", 1, "1 result"), ("en", 1200, "1,200 results")]
)
def test_counts_are_worded_for_their_number(language, count, wording):
    assert translate("results.total", language, count=count) == wording


def test_text_beside_markup_is_escaped():
    assert translate("editions.all_of", "en", work=Markup("<i>x</i>")) == "See every edition of <i>x</i>"
    assert (
        translate("results.elsewhere", "en", type="<b>", count=2, other=Markup()) == "2 found under &lt;b&gt;"
    )
