"""Which of a record's links make nodes."""

from catalog.documents import Reference, ResolvedLink
from portal.navigation.graph import _without_inferred_titles


def test_an_unresolved_title_gives_way_to_the_entity_inferred_for_it():
    def link(designator, name, label, basis="unresolved"):
        return ResolvedLink("43.2", designator, Reference(name, None, label), basis)

    kept = [
        link("翻訳の対象", "expression:1", "Emma (英語)", "inferred"),
        link("翻訳の対象", None, "Persuasion"),
        link("改訂の対象", None, "Emma"),
    ]
    assert _without_inferred_titles([link("翻訳の対象", None, "EMMA"), *kept]) == kept
