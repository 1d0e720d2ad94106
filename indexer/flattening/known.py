"""The agents, subjects and series that links name, and what documents take from each, worked out once."""

from collections.abc import Iterable

from msgspec import Struct

from catalog.documents import Reference
from catalog.text.folding import key
from catalog.text.tokens import tokens_of_fields, tokens_of_reading_fields
from indexer.flattening.wording import name_keys, name_spellings, readings, spellings
from indexer.linking.results import Identity


class Making(Struct, gc=False):
    """What a document takes from an agent that made it."""

    name_keys: list[str]
    other_names: list[str]


class Known(Struct, gc=False, eq=False):
    identity: Identity
    reference: Reference
    # What a document is found by for naming it, once `add_tokens` has seen it.
    tokens: str | None = None
    reading_tokens: str = ""
    _making: Making | None = None

    def making(self) -> Making:
        if self._making is None:
            names, label = self.identity.names, self.identity.label
            others = [
                name.value for name in names if name.value != label and key(name.value) not in key(label)
            ]
            self._making = Making(name_keys(names), others)
        return self._making


def add_tokens(named: Iterable[Known]) -> None:
    new = [*{known for known in named if known.tokens is None}]
    identities = [known.identity for known in new]
    written = [(name_spellings if each.type == "person" else spellings)(each.names) for each in identities]
    heard = [readings(each.names) for each in identities]
    for known, tokens, reading_tokens in zip(
        new, tokens_of_fields(written), tokens_of_reading_fields(heard), strict=True
    ):
        known.tokens, known.reading_tokens = tokens, reading_tokens
