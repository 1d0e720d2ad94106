"""Turtle and N-Triples, parsed a statement at a time so that a fault spoils no other."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import IO

from pyoxigraph import Quad, RdfFormat, parse

from indexer.readers import limits
from indexer.readers.encodings import text_lines
from indexer.readers.reading import UnreadableFile, Warn
from indexer.readers.skos.graph import Fault, Statements

_OPENING = re.compile(
    r"(?:\s++|#.*+)*+(?:@?(?i:prefix)\s++[\w.-]*+:\s*+<|@?(?i:base)\s*+<"
    r"|(?:<[a-zA-Z][\w+.-]*+:[^<>\n\"]*+>|_:\S++)\s*+(?:<[a-z]++://[^<>\s]*+>|a\s++<))"
)
_DIRECTIVE = re.compile(r"\s*+(?:@?prefix\s++([^\s:]*+):|@?base)\s*+<([^<>\n]*+)>[ \t]*+\.?", re.IGNORECASE)
_TOKEN = re.compile(r"""("{3}|'{3})|"(?:[^"\\]++|\\.)*+"|'(?:[^'\\]++|\\.)*+'|<[^<>]*+>|\\.|(#.*)""")
_LONG_END = {
    mark * 3: re.compile(rf"(?s:[^\\{mark}]++|\\.|{mark}(?!{mark * 2}))*+{mark * 3}") for mark in "\"'"
}
_PREFIX_USED = re.compile(r"(?<![\w.-])([\w.-]*+):")
_PLACE = re.compile(r"^Parser error (?:at|between) line [^:]*: ")
_SUBJECT_FIRST = re.compile(r"(?:<[^<>]*+>|[\w.-]*+:\S*+)\s++(?:a\s|(?:<[^<>]*+>|[\w.-]*+:\S++)\s++[^\s;,.])")
_MOST_LINES_DROPPED = 5
_LONGEST_STRING = 1000  # lines; a string that goes on longer has lost its closing quotes


def recognizes(text: str) -> bool:
    return _OPENING.match(text) is not None


def statements(stream: IO[bytes], base: str, warn: Warn) -> Iterator[Statements | Fault]:
    context = _Context(base)
    for line, lines in _cut(text_lines(stream, warn)):
        while found := _DIRECTIVE.match(lines[0]):
            context.declare(found[1], found[2])
            lines[0] = lines[0][found.end() :]
        yield from context.read(line, lines)


def _cut(source: Iterator[str]) -> Iterator[tuple[int, list[str]]]:
    """Runs of lines that end with a full stop outside any string, and the number of each run's first."""
    lines: list[str] = []
    quotes = ""
    size = number = quoted = 0
    for number, line in enumerate(source, 1):
        if not lines and line.lstrip()[:1] in ("", "#"):
            continue
        lines.append(line)
        size += len(line)
        if size > limits.MAX_RECORD_BYTES:
            raise UnreadableFile(f"line {number - len(lines) + 1}: {limits.too_large()}")
        if quotes or "#" in line or '"""' in line or "'''" in line:
            line, quotes = _without_comment(line, quotes)
            quoted = quoted + 1 if quotes else 0
            if quoted > _LONGEST_STRING:
                quotes, quoted = "", 0
        if not quotes and (line.rstrip().endswith(".") or (len(lines) == 1 and _DIRECTIVE.match(line))):
            yield number - len(lines) + 1, lines
            lines, size = [], 0
    if lines:
        yield number - len(lines) + 1, lines


def _without_comment(line: str, quotes: str) -> tuple[str, str]:
    """Also the quotes of a long string that is still open at the line's end."""
    at = 0
    while found := _LONG_END[quotes].match(line, at) if quotes else _TOKEN.search(line, at):
        at = found.end()
        if not quotes and found[2]:
            return line[: found.start()], ""
        quotes = "" if quotes else found[1] or ""
    return line, quotes


class _Context:
    """The base and the prefixes in force."""

    def __init__(self, base: str) -> None:
        self.base = base
        self.prefixes: dict[str, str] = {}

    def declare(self, prefix: str | None, uri: str) -> None:
        quads, _ = self._parse([f"<{uri}> <urn:p> 1 ."])  # resolves it against the base
        resolved = str(quads[0].subject)[1:-1] if quads else uri
        if prefix is None:
            self.base = resolved if quads else self.base
        else:
            self.prefixes[prefix] = f"@prefix {prefix}: <{resolved}> . "

    def read(self, line: int, lines: list[str]) -> Iterator[Statements | Fault]:
        quads, error = self._parse(lines)
        if error is None:
            yield Statements(line, quads)
            return
        # A lost full stop or quote runs statements together.
        starts = [0, *(at for at in range(1, len(lines)) if _SUBJECT_FIRST.match(lines[at]))]
        for start, end in zip(starts, [*starts[1:], len(lines)], strict=True):
            yield from self._salvage(line + start, lines[start:end])

    def _salvage(self, line: int, lines: list[str]) -> Iterator[Statements | Fault]:
        """Drops faulty lines until the rest parses; failing that, keeps what comes before the first."""
        before, error = self._parse(lines)
        if error is None:
            yield Statements(line, before)
            return
        cause = "the Turtle has a syntax error: " + _PLACE.sub("", error.msg)
        place = min(error.lineno or 1, len(lines)) - 1
        closed, unclosed = self._parse([*lines, "."])
        if unclosed is None:
            yield Statements(line, closed)
            yield Fault(
                line + len(lines) - 1, "the statement has no full stop, so it may be cut short", lines[-1]
            )
            return
        kept = lines.copy()
        for _ in range(_MOST_LINES_DROPPED):
            at = min(error.lineno or 1, len(lines)) - 1
            if not at:  # without its subject, the rest would say something else
                break
            kept[at] = "\n" if at < len(lines) - 1 else ".\n"
            quads, again = self._parse(kept)
            if len(quads) > len(before):
                before = quads
            if again is None:
                break
            error = again
        yield Statements(line, before)
        yield Fault(line + place, cause, "".join(lines))

    def _parse(self, lines: list[str]) -> tuple[list[Quad], SyntaxError | None]:
        text = "".join(lines)
        header = "".join([self.prefixes.get(name, "") for name in set(_PREFIX_USED.findall(text))])
        quads: list[Quad] = []
        try:
            parser = parse(f"@base <{self.base}> . {header}{text}", RdfFormat.TURTLE, lenient=True)
            quads.extend(parser)
        except SyntaxError as error:
            return quads, error
        if "@prefix" in text or "PREFIX" in text:  # declared after a statement on the same line
            self.prefixes |= {name: f"@prefix {name}: <{uri}> . " for name, uri in parser.prefixes.items()}
        return quads, None
