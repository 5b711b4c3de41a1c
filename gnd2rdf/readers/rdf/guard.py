"""Checks RDF against the limits before pyoxigraph sees it, which has none and aborts the process."""

import re
from codecs import BOM_UTF8
from collections.abc import Iterator
from typing import BinaryIO
from xml.parsers import expat

from gnd2rdf.readers import limits
from gnd2rdf.readers.rdf.contexts import ContextCheck

LONG_VALUE = (
    f"a statement is longer than the limit of {limits.RECORD_BYTES // limits.MB} MB; shorten or remove it"
)

_BLOCK = 1 << 16
_SLACK = 2 * limits.MB
"""What may have been read ahead of the parser."""
_USUAL_IRI = 256
_OPENING = {b"[", b"(", b"{", b"<<"}
_CLOSING = {b"]", b")", b"}", b">>"}
# Each match skips text in which brackets do not count. Its group is a bracket, or else the unfinished rest.
_JSON_TOKEN = re.compile(rb'(?s)(?:[^"\[\]{}]++|"(?:[^"\\]++|\\.)*+")*+([\[\]{}]|.*)')
_STRING = rb'"""(?:[^"\\]++|\\.|"(?=[^"]|"[^"]))*+"""|"(?:[^"\\]++|\\.)++"|""(?=[^"])'
_TURTLE_TOKEN = re.compile(
    rb"(?s)(?:[^\"'<>#\\\[\](){}]++|<[^<>]*+>|%s|%s|#[^\r\n]*+[\r\n]|\\.|>(?=[^>]))*+(<<|>>|[\[\](){}]|.*)"
    % (_STRING, _STRING.replace(b'"', b"'"))
)
# pyoxigraph takes this for a declaration even within a comment, and expands it whether it is used or not.
_ENTITY = re.compile(rb"<!ENTITY[\s%]*([^\s<]+)([^<]*)")
_REFERENCE = re.compile(rb"&([^&;\s]+);")


class LimitExceeded(Exception):
    def __init__(self, message: str, line: int) -> None:
        super().__init__(message)
        self.line = line


class Guard:
    """Reads a document in blocks. Its user sets `pending` to 0 whenever a triple comes out."""

    def __init__(self, stream: BinaryIO, syntax: str) -> None:
        self.pending = 0
        """The bytes read since the last triple, which the parser may all be holding."""
        self._stream, self._syntax = stream, syntax
        self._most_pending = limits.JSON_LD_BYTES if syntax == "jsonld" else limits.RECORD_BYTES
        self._line = 1
        self._depth = 0

    def blocks(self) -> Iterator[bytes]:
        """Raises LimitExceeded, SyntaxError, or ExpatError for XML that is not well-formed."""
        first = self._stream.read(_BLOCK).removeprefix(BOM_UTF8)
        if self._syntax == "rdfxml":
            return self._xml_blocks(first)
        if self._syntax.endswith("jsonld"):
            return self._json_blocks(first)
        return self._text_blocks(first, _TURTLE_TOKEN)

    def _json_blocks(self, first: bytes) -> Iterator[bytes]:
        contexts = ContextCheck()
        for data in contexts.passed(self._text_blocks(first, _JSON_TOKEN)):
            # The parser holds keys and values in their expanded form.
            if contexts.longest > _USUAL_IRI:
                self._count(b"", contexts.longest * (data.count(b",") + data.count(b":")))
            yield data

    def _text_blocks(self, block: bytes, token: re.Pattern[bytes]) -> Iterator[bytes]:
        rest = b""
        while block:
            data, rest_lines, rest = rest + block, rest.count(b"\n"), b""
            # In the syntaxes with a statement on each line, only a triple term can nest.
            is_flat = self._syntax in ("ntriples", "nquads") and b"<<" not in data
            if is_flat:
                rest = data[max(data.rfind(b"\n"), data.rfind(b"\r")) + 1 :]
            for found in () if is_flat else token.finditer(data):
                if found[1] in _OPENING:
                    self._depth += 1
                    if self._depth > limits.RDF_DEPTH:
                        raise _too_deep(self._line - rest_lines + data.count(b"\n", 0, found.end()))
                elif found[1] in _CLOSING:
                    self._depth -= 1
                elif found[1]:
                    rest = found[1]
            if len(rest) > limits.RECORD_BYTES:
                raise LimitExceeded(LONG_VALUE, self._line)
            # A value that JSON-LD has to hold takes some dozen bytes, however short it is.
            self._count(
                block, 32 * (block.count(b",") + block.count(b":")) if self._syntax == "jsonld" else 0
            )
            yield block
            # A long value doubles the block, so that looking for its end takes linear time.
            block = self._stream.read(max(_BLOCK, min(len(rest), limits.RECORD_BYTES + 1 - len(rest))))

    def _xml_blocks(self, block: bytes) -> Iterator[bytes]:
        """Expat also finds a document that is cut off, which pyoxigraph takes."""
        parser = expat.ParserCreate()
        prolog: list[bytes] | None = []
        root_at, longest_entity = -1, 0

        def start(_name: str, _attributes: object) -> None:
            nonlocal root_at
            if root_at < 0:
                root_at = parser.CurrentByteIndex
            self._depth += 1
            if self._depth > limits.RDF_DEPTH:
                raise _too_deep(parser.CurrentLineNumber)

        def end(_name: str) -> None:
            self._depth -= 1

        parser.StartElementHandler, parser.EndElementHandler = start, end
        while True:
            parser.Parse(block, not block)
            if not block:
                return
            self._count(block, longest_entity * block.count(b"&"))
            if prolog is None:
                yield block
            else:
                prolog.append(block)
                if root_at >= 0:
                    data, prolog = b"".join(prolog), None
                    longest_entity = _longest_entity(data[:root_at])
                    self._count(b"", longest_entity * data.count(b"&"))
                    yield data
            block = self._stream.read(max(_BLOCK, min(self.pending, limits.MB)))

    def _count(self, block: bytes, growth: int) -> None:
        self.pending += len(block) + growth
        if self.pending > self._most_pending + _SLACK:
            if self._syntax == "jsonld":
                raise LimitExceeded(
                    "it is too large to be held in memory, as its order of keys requires; "
                    "put @context, @type and @id first in each object, or turn it into N-Triples",
                    self._line,
                )
            raise LimitExceeded(LONG_VALUE, self._line)
        self._line += block.count(b"\n")


def _longest_entity(prolog: bytes) -> int:
    """The length of the longest entity that a DTD declares, once expanded."""
    sizes: dict[bytes, int] = {}
    for found in _ENTITY.finditer(prolog):
        value = found[2].strip()
        size = len(value) + sum(sizes.get(name, 0) for name in _REFERENCE.findall(value))
        if size > limits.ENTITY_BYTES:
            raise LimitExceeded(
                f"an XML entity expands to more than the limit of {limits.ENTITY_BYTES:,} bytes; "
                "remove it, and write out its text where it is needed",
                prolog.count(b"\n", 0, found.start()) + 1,
            )
        sizes[found[1]] = max(size, sizes.get(found[1], 0))
    return max(sizes.values(), default=0)


def _too_deep(line: int) -> LimitExceeded:
    return LimitExceeded(
        f"it is nested deeper than the limit of {limits.RDF_DEPTH} levels; write it flat, as N-Triples does",
        line,
    )
