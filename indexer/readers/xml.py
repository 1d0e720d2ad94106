"""Cuts records out of XML and parses them one at a time.

A parser would stop at a file's first fault, so the cutting is done on bytes. A piece has no DTD:
nothing in it can fetch a URL or expand without bound.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from functools import lru_cache
from typing import IO

from lxml import etree

from indexer.readers import limits
from indexer.readers.charsets import is_utf8
from indexer.readers.encodings import head_text, piece_text, utf8_chunks
from indexer.readers.reading import BrokenRecord, EndsInRecord, Piece, UnreadableFile, Warn
from indexer.readers.window import Window

Element = etree._Element
Scope = tuple[tuple[bytes, bytes], ...]  # (xmlns attribute, URI), the innermost of each

_NAME = rb"[A-Za-z_\x80-\xff][\w.:\x80-\xff-]*+"
_TAG = re.compile(rb"<(/?)(" + _NAME + rb""")(?:[^<>"']++|"[^<"]*+"|'[^<']*+'|["'])*+>?""")
_LOCAL_NAME = re.compile(rb"<(?:[^\s:>/]+:)?([^\s>/]+)")
_MARKUP = re.compile(rb"<(?:!--|!\[CDATA\[|!ENTITY|\?xml\s|/?[A-Za-z_\x80-\xff])")
_NEXT_MARKUP = re.compile(rb"<")
_XMLNS = re.compile(rb"""\s(xmlns(?::[\w.-]++)?|xml:base|xml:lang)\s*+=\s*+(?:"([^"]*+)"|'([^'"]*+)')""")
_ENTITY = re.compile(rb"""<!ENTITY\s+([\w.-]+)\s+(?:"([^"<&%']*+)"|'([^"<&%']*+)')""")
_REFERENCE = re.compile(rb"&([\w.-]++);")
_CONTROL = re.compile(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]|&#(?:x[0-9a-fA-F]{1,8}|\d{1,8});")
_CLOSERS = {b"<!--": re.compile(rb"-->"), b"<![CDATA[": re.compile(rb"\]\]>")}
_PARSER = etree.XMLParser(
    resolve_entities=False, no_network=True, load_dtd=False, remove_comments=True, remove_pis=True
)


def elements(stream: IO[bytes], tags: Collection[str], warn: Warn, nested: bool = False) -> Iterator[Piece]:
    """Each outermost wanted element, as UTF-8 bytes that declare the namespaces it inherits.

    Tags are written as in ElementTree: "{uri}name", "name" in no namespace, or "{*}name" in any.
    "{uri}name/*" is every child of that element.
    A wanted element that opens inside one of the same name shows that the first lost its end tag,
    unless the format allows that and says so with `nested`.
    """
    cutter = _Cutter(Window(utf8_chunks(stream, warn)), frozenset(tags), nested)
    for number, (line, raw) in enumerate(cutter.cut(), 1):
        position = f"record {number} (line {line})"
        yield Piece(position, raw if is_utf8(raw) else piece_text(raw, warn, f"{position}: ").encode())


def parse(raw: bytes) -> Element:
    """One piece as a tree. Raises BrokenRecord."""
    if len(raw) > limits.MAX_RECORD_BYTES:
        raise BrokenRecord(limits.too_large())
    try:
        try:
            return etree.fromstring(raw, _PARSER)
        except etree.XMLSyntaxError:
            # Exports from MARC often keep control characters, which XML forbids.
            return etree.fromstring(_CONTROL.sub(_blanked, raw), _PARSER)
    except etree.XMLSyntaxError as error:
        raise BrokenRecord(f"the XML is not well formed: {error.msg} of the record") from None


def local_name(raw: bytes) -> bytes:
    """A piece's name without its prefix, found without parsing it."""
    found = _LOCAL_NAME.match(raw)
    return found[1] if found else b""


def root_names(head: bytes) -> set[str]:
    """The elements that open in a file's head, each as "name" and "{uri}name"; none unless it is XML.

    Those below the root count too, since records come inside envelopes such as OAI-PMH.
    """
    text = head_text(head).lstrip().encode()
    names: set[str] = set()
    if text.startswith(b"<"):
        cutter = _Cutter(Window(iter([text])), frozenset(), False, names)
        with suppress(UnreadableFile):
            list(cutter.cut())
    return names


def _blanked(found: re.Match[bytes]) -> bytes:
    digits = found[0][2:-1]
    code = int(digits[1:], 16) if digits.startswith(b"x") else int(digits or 0)
    return found[0] if code in (9, 10, 13) or 32 <= code < 0xD800 or code > 0xDFFF else b" "


class _Cutter:
    def __init__(self, window: Window, tags: frozenset[str], nested: bool, seen: set[str] | None = None):
        self.window = window
        self.tags = tags
        self.nested = nested
        self.flat_until = 0  # how far into the file an end tag was once sought in vain
        self.seen = seen
        self.open: list[tuple[bytes, Scope]] = []
        self.entities: dict[bytes, bytes] = {}
        self.unclosed: set[bytes] = set()  # openers whose closer was once sought in vain

    def cut(self) -> Iterator[tuple[int, bytes]]:
        """Walks the envelope tag by tag, and leaps over each wanted element."""
        window = self.window
        at = 0
        whole = True
        while found := window.skip_to(_MARKUP, at):
            start, at, opener = found.start(), found.end(), bytes(found[0])
            if opener in _CLOSERS:
                at = self._past(opener, at)
                continue
            window.search(_NEXT_MARKUP, at, start)  # brings in the rest of the tag
            if opener == b"<!ENTITY":
                self._define(start)
            elif not (tag := _TAG.match(window.data, start)):  # a declaration: a new document
                self.open.clear()
            elif tag[1]:
                self._close(bytes(tag[2]))
            else:
                name, text = bytes(tag[2]), self._expanded(bytes(tag[0]))
                clark, scope, inherited = _resolve(name, text, self.open[-1][1] if self.open else ())
                at = tag.end()
                if self._wanted(clark) or self._in_wanted_parent(clark):
                    if not text.endswith(b"/>"):
                        at, whole = self._end(name, scope, start, at)
                    rest = self._expanded(bytes(window.data[start + 1 + len(name) : at]))
                    yield window.line(start), b"<" + name + inherited + rest
                else:
                    self._enter(name, clark, scope, text)
        if not whole:
            raise EndsInRecord("the file ends within a record, so it may have been cut short")
        if self.open:
            root = self.open[0][0].decode(errors="replace")[:80]
            raise UnreadableFile(f"the file ends before </{root}>, so it may have been cut short")

    def _wanted(self, clark: str) -> bool:
        return clark in self.tags or "{*}" + clark.rpartition("}")[2] in self.tags

    def _in_wanted_parent(self, clark: str) -> bool:
        if not self.open or clark + "/*" in self.tags:
            return False
        name, scope = self.open[-1]
        return _resolved(name[:200], (), scope)[0] + "/*" in self.tags

    def _enter(self, name: bytes, clark: str, scope: Scope, text: bytes) -> None:
        if self.seen is not None:
            self.seen.update((clark, clark.rpartition("}")[2]))
        if not text.endswith(b"/>"):
            self.open.append((name, scope))
        if len(self.open) > limits.MAX_XML_DEPTH:
            raise UnreadableFile(f"elements nest more than {limits.MAX_XML_DEPTH} deep (MAX_XML_DEPTH)")

    def _close(self, name: bytes) -> None:
        for depth in range(len(self.open) - 1, -1, -1):
            if self.open[depth][0] == name:
                del self.open[depth:]
                return

    def _end(self, name: bytes, scope: Scope, start: int, at: int) -> tuple[int, bool]:
        """Where the element ends, and whether the file goes on that far."""
        window, boundary = self.window, _boundary(name)
        depth, first_inner = 1, 0
        nested = self.nested and window.forgotten + start >= self.flat_until
        while found := window.search(boundary, at, start):
            at = found.end()
            if (opener := bytes(found[0])) in _CLOSERS:
                at = self._past(opener, at)
            elif opener.startswith(b"</"):
                depth -= 1
                if not depth:
                    return at, True
            else:
                window.search(_NEXT_MARKUP, at, start)
                tag = _TAG.match(window.data, found.start())
                text = bytes(tag[0]) if tag else b""
                if not tag or (not nested and self._wanted(_resolve(name, text, scope)[0])):
                    return found.start(), True
                depth += not text.endswith(b"/>")
                first_inner = first_inner or found.start()
        if first_inner:
            # Otherwise every further fault in this stretch would search all of it again.
            self.flat_until = window.forgotten + len(window.data)
            return first_inner, True
        return len(window.data), False

    def _past(self, opener: bytes, at: int) -> int:
        """The end of a comment or CDATA section. One that never ends is taken for text."""
        if opener not in self.unclosed:
            if found := self.window.search(_CLOSERS[opener], at, at):
                return found.end()
            self.unclosed.add(opener)
        return at

    def _define(self, start: int) -> None:
        """Keeps an entity that is short plain text, as RDF uses for namespaces. Others stay undefined."""
        if found := _ENTITY.match(self.window.data, start):
            value = bytes(found[2] or found[3] or b"")
            if len(found[0]) <= limits.MAX_ENTITY_BYTES and len(self.entities) < 1000:
                self.entities[bytes(found[1])] = value

    def _expanded(self, raw: bytes) -> bytes:
        if not self.entities or raw.count(b"&") * limits.MAX_ENTITY_BYTES > limits.MAX_RECORD_BYTES:
            return raw
        return _REFERENCE.sub(lambda found: self.entities.get(found[1], found[0]), raw)


@lru_cache(maxsize=64)
def _boundary(name: bytes) -> re.Pattern[bytes]:
    escaped = re.escape(name[:200])
    return re.compile(rb"<(?:/%b\s{0,40}>|%b[\s/>]|!--|!\[CDATA\[|\?xml\s)" % (escaped, escaped))


def _resolve(name: bytes, tag: bytes, outer: Scope) -> tuple[str, Scope, bytes]:
    """A start tag's full name, the namespaces in force inside it, and the declarations it lacks."""
    own = {key: double or single for key, double, single in _XMLNS.findall(tag)} if b"xml" in tag else {}
    return _resolved(name[:200], tuple(own.items()), outer)


@lru_cache(maxsize=256)
def _resolved(name: bytes, own: Scope, outer: Scope) -> tuple[str, Scope, bytes]:
    scope = dict(outer) | dict(own)
    if sum(len(key) + len(uri) for key, uri in scope.items()) > limits.MAX_NAMESPACE_BYTES:
        raise UnreadableFile(
            f"namespace declarations pass {limits.MAX_NAMESPACE_BYTES} bytes (MAX_NAMESPACE_BYTES)"
        )
    prefix, _, local = name.rpartition(b":")
    uri = scope.get(b"xmlns:" + prefix if prefix else b"xmlns")
    clark = b"{%b}%b" % (uri, local) if uri else local
    declared = dict(own)
    inherited = b"".join(b' %b="%b"' % pair for pair in outer if pair[0] not in declared)
    return clark.decode(errors="replace"), tuple(scope.items()), inherited
