"""Bytes to triples, with pyoxigraph. Nothing is fetched, and every error names its line."""

import io
import re
import shutil
from codecs import BOM_UTF8
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import BinaryIO, cast
from xml.parsers import expat

import pyoxigraph
from pyoxigraph import NamedNode, RdfFormat

from gnd2rdf.errors import InputError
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
_BLOCK = 1 << 16
_POSITION = re.compile(r"^Parser error (?:at|between) line [^:]*: ")


class NotStreamable(Exception):
    """This JSON-LD has its keys in an order that the streaming parser cannot read."""


class _Feed:
    """The input without its byte order mark, by lines where the parser does not count them itself."""

    def __init__(self, stream: BinaryIO, syntax: str) -> None:
        self.line = 0
        self._stream = stream
        self._by_line = syntax in ("rdfxml", "streaming-jsonld")
        self._line_ended = True
        # pyoxigraph takes XML that is cut off, and expands entities without a limit. Expat does neither.
        self._xml = expat.ParserCreate() if syntax == "rdfxml" else None
        self._block: io.BytesIO | None = None

    def read(self, size: int) -> bytes:
        data = self._take(size)
        if not data:
            block = self._stream.read(_BLOCK)
            if self._xml:
                self._xml.Parse(block, not block)
            if not block:
                self._xml = None
            self._block = io.BytesIO(block if self._block else block.removeprefix(BOM_UTF8))
            data = self._take(size)
        if data:
            self.line += self._line_ended
            self._line_ended = data[-1] == 10
        return data

    def _take(self, size: int) -> bytes:
        if self._block is None:
            return b""
        return self._block.readline(size) if self._by_line else self._block.read(size)


def parse(stream: BinaryIO, syntax: str, file: str) -> Iterator[Triple]:
    """The triples of all graphs of a document. Relative IRIs are resolved against the file's address."""
    feed = _Feed(stream, syntax)
    # A strict JSON-LD parser drops triples with an invalid IRI in silence. They are caught below.
    lenient = syntax.endswith("jsonld")
    base = Path(file).absolute().as_uri()
    try:
        for quad in pyoxigraph.parse(cast(BinaryIO, feed), _FORMATS[syntax], base_iri=base, lenient=lenient):
            if lenient and ":" not in quad.predicate.value:
                # A key that no context defines says nothing, unless the context is still to come.
                if syntax == "streaming-jsonld":
                    raise NotStreamable
                continue
            if lenient:
                _check_iris(quad)
            subject, predicate, value = str(quad.triple).split(" ", 2)
            if value.startswith("<<"):
                raise SyntaxError("triple terms (RDF 1.2) are not supported")
            yield subject, predicate, value
    except expat.ExpatError as error:
        raise _invalid(file, error.lineno, syntax, expat.ErrorString(error.code) or "") from None
    except (SyntaxError, MemoryError) as error:
        cause = _POSITION.sub("", getattr(error, "msg", str(error)))
        if syntax == "streaming-jsonld" and re.search("must be the (first|last)|streaming", cause):
            raise NotStreamable from None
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
    if isinstance(value, pyoxigraph.Literal) and value.language:
        try:
            pyoxigraph.Literal("", language=value.language)
        except ValueError:
            raise SyntaxError(f"{value.language!r} is not a language tag") from None


def _invalid(file: str, line: int, syntax: str, cause: str) -> InputError:
    name = _FORMATS[syntax.removeprefix("streaming-")].name
    cause = spelt_out(cause[:300])
    return InputError(f"{file}{f':{line}' if line else ''}: cannot be read as {name}: {cause}")


@contextmanager
def replayable(stream: BinaryIO) -> Iterator[BinaryIO]:
    """A copy that can be read twice, even of a pipe."""
    with SpooledTemporaryFile(1 << 20) as copy:
        shutil.copyfileobj(stream, copy)
        copy.seek(0)
        yield cast(BinaryIO, copy)
