"""Bytes to triples, with pyoxigraph. Nothing is fetched, and every error names its line."""

import io
import re
from collections.abc import Iterator
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import IO, BinaryIO, cast
from xml.parsers import expat

import pyoxigraph
from pyoxigraph import NamedNode, RdfFormat

from gnd2rdf.errors import InputError
from gnd2rdf.readers import limits
from gnd2rdf.readers.rdf import lobid
from gnd2rdf.readers.rdf.guard import LONG_VALUE, Guard, LimitExceeded
from gnd2rdf.readers.rdf.spelling import Triple
from gnd2rdf.text.controls import spelt_out

_FORMATS = {
    "turtle": RdfFormat.TURTLE,
    "ntriples": RdfFormat.N_TRIPLES,
    "nquads": RdfFormat.N_QUADS,
    "trig": RdfFormat.TRIG,
    "jsonld": RdfFormat.JSON_LD,
    "streaming-jsonld": RdfFormat.STREAMING_JSON_LD,
    "rdfxml": RdfFormat.RDF_XML,
}
_POSITION = re.compile(r"^Parser error (?:at|between) line [^:]*: ")


class _NotStreamable(Exception):
    """This JSON-LD has its keys in an order that the streaming parser cannot read."""


class _Feed:
    """The file that pyoxigraph reads. It gives single lines where the parser does not count them itself."""

    def __init__(self, blocks: Iterator[bytes], syntax: str) -> None:
        self.line = 0
        self._blocks = blocks
        self._by_line = syntax in ("rdfxml", "streaming-jsonld")
        self._line_ended = True
        self._block = io.BytesIO()

    def read(self, size: int) -> bytes:
        data = self._take(size)
        if not data:
            self._block = io.BytesIO(next(self._blocks, b""))
            data = self._take(size)
        if data:
            self.line += self._line_ended
            self._line_ended = data[-1] == 10
        return data

    def _take(self, size: int) -> bytes:
        return self._block.readline(size) if self._by_line else self._block.read(size)


def triples_in(
    stream: BinaryIO, syntax: str, file: str, undefined: set[str] | None = None
) -> Iterator[Triple]:
    """The triples of all graphs of a document, within the limits. Raises InputError.

    Relative IRIs are resolved against the file's address. The first few keys of JSON-LD that no context
    defines are added to `undefined`.
    """
    if syntax == "lobid":
        yield from lobid.triples(stream, file, set() if undefined is None else undefined)
        return
    if syntax != "jsonld":
        yield from _parse(stream, syntax, file)
        return
    # JSON-LD is read in flat memory only if @context and @type come first, which shows only on the way.
    # So the triples are held back in a file, and the input is copied in case it must be read again.
    with SpooledTemporaryFile(limits.MB) as copy, SpooledTemporaryFile(limits.MB) as parsed:
        replayable = _Replayable(stream, copy)
        try:
            triples = _parse(cast(BinaryIO, replayable), "streaming-jsonld", file)
            parsed.writelines(f"{s} {p} {o}\n".encode() for s, p, o in triples)
        except _NotStreamable:
            copy.seek(0)
            yield from _parse(cast(BinaryIO, replayable), "jsonld", file, undefined)
        else:
            parsed.seek(0)
            for line in parsed:
                subject, predicate, value = line[:-1].decode().split(" ", 2)
                yield subject, predicate, value


class _Replayable:
    """Reads from `copy` up to its end, and then from the stream, adding to the copy."""

    def __init__(self, stream: BinaryIO, copy: IO[bytes]) -> None:
        self._stream, self._copy = stream, copy

    def read(self, size: int) -> bytes:
        if data := self._copy.read(size):
            return data
        data = self._stream.read(size)
        self._copy.write(data)
        return data


def _parse(stream: BinaryIO, syntax: str, file: str, undefined: set[str] | None = None) -> Iterator[Triple]:
    guard = Guard(stream, syntax)
    feed = _Feed(guard.blocks(), syntax)
    # A strict JSON-LD parser drops triples with an invalid IRI in silence. They are caught below.
    lenient = syntax.endswith("jsonld")
    base = Path(file).absolute().as_uri()
    try:
        for quad in pyoxigraph.parse(cast(BinaryIO, feed), _FORMATS[syntax], base_iri=base, lenient=lenient):
            guard.pending = 0
            if lenient and ":" not in quad.predicate.value:
                # A key that no context defines says nothing, unless the context is still to come.
                if syntax == "streaming-jsonld":
                    raise _NotStreamable
                if undefined is not None and len(undefined) < 5:
                    undefined.add(quad.predicate.value)
                continue
            if lenient:
                _check_iris(quad)
            subject, predicate, value = str(quad.triple).split(" ", 2)
            if value.startswith("<<"):
                raise SyntaxError("triple terms (RDF 1.2) are not supported")
            yield subject, predicate, value
    except LimitExceeded as error:
        if syntax == "streaming-jsonld" and guard.pending > limits.RECORD_BYTES:
            raise _NotStreamable from None
        raise _invalid(file, error.line, syntax, str(error)) from None
    except expat.ExpatError as error:
        raise _invalid(file, error.lineno, syntax, expat.ErrorString(error.code) or "") from None
    except (SyntaxError, MemoryError) as error:
        cause = _POSITION.sub("", getattr(error, "msg", str(error)))
        if syntax == "streaming-jsonld" and re.search("must be the (first|last)|streaming", cause):
            raise _NotStreamable from None
        if "buffer maximal size" in cause:
            cause = LONG_VALUE
        if "LoadDocumentCallback" in cause:
            cause = "its @context is an address, and nothing is fetched; put the context into the file"
        line = getattr(error, "lineno", None) or (
            feed.line if syntax in ("rdfxml", "streaming-jsonld") else 0
        )
        raise _invalid(file, line, syntax, cause) from None


def _check_iris(quad: pyoxigraph.Quad) -> None:
    value = quad.object
    for node in quad.subject, quad.predicate, getattr(value, "datatype", value):
        if isinstance(node, NamedNode):
            try:
                NamedNode(node.value)
            except ValueError as error:
                raise SyntaxError(f"{node.value!r} is not an IRI: {error}") from None
        elif isinstance(node, pyoxigraph.BlankNode) and re.search(r"\s", node.value):
            raise SyntaxError(f"{node.value!r} is not a blank node's label")
    if isinstance(value, pyoxigraph.Literal) and value.language:
        try:
            pyoxigraph.Literal("", language=value.language)
        except ValueError:
            raise SyntaxError(f"{value.language!r} is not a language tag") from None


def _invalid(file: str, line: int, syntax: str, cause: str) -> InputError:
    name = _FORMATS[syntax.removeprefix("streaming-")].name
    cause = spelt_out(cause[:300])
    return InputError(f"{file}{f':{line}' if line else ''}: cannot be read as {name}: {cause}")
