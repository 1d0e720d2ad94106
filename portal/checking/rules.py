"""The rules of the report, in the order shown. Their wording is in portal/translations/check.toml."""

from typing import NamedTuple

from portal.language import phrases, translate


class Rule(NamedTuple):
    name: str
    section: str
    clause: str  # of NCR2018; a finding on a link cites that link's own element

    @property
    def is_grouped(self) -> bool:
        return self.section != "missing"

    def title(self, language: str) -> str:
        return translate("check.rule_" + self.name, language)

    def advice(self, language: str) -> str:
        return translate("check.advice_" + self.name, language) if self.is_grouped else ""

    def wording(self, subject: str, language: str) -> str:
        """The indexer's reasons are codes."""
        if self.name == "inferred" and f"reasons.{subject}" in phrases():
            return translate("reasons." + subject, language)
        return subject


RULES = {
    rule.name: rule
    for rule in (
        Rule("predecessor_cycle", "contradictions", "#43.1, #46.3"),
        Rule("whole_cycle", "contradictions", "#43.1, #43.3, #46.3, #47"),
        Rule("incompatible", "contradictions", "#43, #46"),
        Rule("began_earlier", "contradictions", "#43.1, #46.3"),
        Rule("wrong_kind", "contradictions", "#43, #44, #46"),
        Rule("ambiguous", "links", "#41.4"),
        Rule("unresolved", "links", "#41.4"),
        Rule("no_title", "missing", "#2.1.1"),
        Rule("no_publisher", "missing", "#2.5.3"),
        Rule("no_date", "missing", "#2.5.5"),
        Rule("no_carrier_type", "missing", "#2.16"),
        Rule("no_content_type", "missing", "#5.1"),
        Rule("no_creator", "missing", "#44.1.1"),
        Rule("inferred", "inferences", "#42, #43, #46"),
    )
}
SECTIONS = tuple(dict.fromkeys(rule.section for rule in RULES.values()))
