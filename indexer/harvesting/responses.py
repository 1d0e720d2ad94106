"""What an OAI-PMH response says, apart from the metadata in it."""

from collections.abc import Iterator
from io import BytesIO
from typing import NamedTuple

from indexer.harvesting.client import HarvestError
from indexer.readers import xml
from indexer.readers.reading import BrokenRecord, Piece, UnreadableFile, Warn

_FACTS = ("responseDate", "resumptionToken", "baseURL", "earliestDatestamp", "granularity")
_TAGS = ["{*}" + name for name in (*_FACTS, "error", "record", "metadataFormat")]


class Response(NamedTuple):
    records: list[Piece]
    facts: dict[str, str]
    errors: dict[str, str]  # the server's words, by code
    formats: dict[str, str]  # namespaces, by prefix
    share: float  # of the list that came before this page, if the server tells

    def complaint(self) -> str:
        words = "; ".join(f"{code} {text}".strip() for code, text in self.errors.items())
        return "".join(filter(str.isprintable, words[:500]))


def read_response(body: bytes, warn: Warn = lambda cause: None) -> Response:
    """Records are only cut out, so that a broken one is later set aside alone."""
    response = Response([], {}, {}, {}, 0)
    try:
        for element in _envelope(body, response.records, warn):
            name, text = str(element.tag).rpartition("}")[2], (element.text or "").strip()
            if name == "error":
                response.errors[element.get("code") or "error"] = text
            elif name == "metadataFormat":
                prefix = (element.findtext("{*}metadataPrefix") or "").strip()
                response.formats[prefix] = (element.findtext("{*}metadataNamespace") or "").strip()
            else:
                response.facts[name] = text
                cursor, size = element.get("cursor") or "", element.get("completeListSize") or ""
                if cursor.isdecimal() and size.isdecimal() and float(size):
                    response = response._replace(share=min(1.0, float(cursor) / float(size)))
    except (BrokenRecord, UnreadableFile) as error:
        raise HarvestError(f"The repository's response cannot be read: {error}.") from None
    return response


def _envelope(body: bytes, records: list[Piece], warn: Warn) -> Iterator[xml.Element]:
    for piece in xml.elements(BytesIO(body), _TAGS, warn, nested=True):
        if xml.local_name(piece.raw) != b"record":
            yield xml.parse(piece.raw)
        elif b"resumptionToken" in piece.raw and piece.raw.rstrip().endswith(b"OAI-PMH>"):
            raise UnreadableFile(f"{piece.position} has no end tag")
        else:
            records.append(piece)
