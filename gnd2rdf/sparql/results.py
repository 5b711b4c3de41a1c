"""Query results, written as they arrive."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import BinaryIO, cast

from pyoxigraph import (
    Literal,
    NamedNode,
    QueryBoolean,
    QueryResultsFormat,
    QuerySolutions,
    RdfFormat,
    serialize,
)

from gnd2rdf.model.terms import PREFIXES
from gnd2rdf.sparql.labels import Labels
from gnd2rdf.sparql.queries import Query, QueryError, Results
from gnd2rdf.text.controls import xml_safe
from gnd2rdf.text.spreadsheets import spreadsheet_safe


@dataclass(frozen=True)
class ResultFormat:
    media_type: str
    suffixes: tuple[str, ...] = ()
    solutions: QueryResultsFormat | None = None
    """How it holds the answer to SELECT and ASK, if pyoxigraph writes it."""
    graph: RdfFormat | None = None
    """How it holds the answer to CONSTRUCT and DESCRIBE, if pyoxigraph writes it."""

    def fits(self, query: Query) -> bool:
        if self.solutions is None and self.graph is None:
            return True
        return (self.graph if query.gives_graph else self.solutions) is not None


FORMATS = {
    "table": ResultFormat("text/plain", (".txt",)),
    "csv": ResultFormat("text/csv", (".csv",), QueryResultsFormat.CSV),
    "tsv": ResultFormat("text/tab-separated-values", (".tsv",), QueryResultsFormat.TSV),
    "json": ResultFormat("application/sparql-results+json", (".json", ".srj"), QueryResultsFormat.JSON),
    "xml": ResultFormat("application/sparql-results+xml", (".xml", ".srx"), QueryResultsFormat.XML),
    "spreadsheet": ResultFormat("text/csv"),
    "turtle": ResultFormat("text/turtle", (".ttl",), graph=RdfFormat.TURTLE),
    "ntriples": ResultFormat("application/n-triples", (".nt",), graph=RdfFormat.N_TRIPLES),
    "jsonld": ResultFormat("application/ld+json", (".jsonld",), graph=RdfFormat.JSON_LD),
    "rdfxml": ResultFormat("application/rdf+xml", (".rdf",), graph=RdfFormat.RDF_XML),
}

_ROWS_PER_LOOKUP = 200
_LOCAL_NAME = re.compile(r"\w([\w.-]*\w)?")


def check_format(query: Query, name: str) -> None:
    if not FORMATS[name].fits(query):
        fitting = ", ".join(other for other, candidate in FORMATS.items() if candidate.fits(query))
        raise QueryError(f"the answer to {query.form} cannot be written as {name}; use one of {fitting}")


def write_results(
    results: Results, name: str, file: BinaryIO, width: int | None = None, labels: Labels | None = None
) -> None:
    """Write in a format that `check_format` has passed.

    A table wraps its cells to fit `width`, and shows the name that `labels` finds beside each IRI.
    """
    if name in ("xml", "rdfxml"):
        file = cast(BinaryIO, _XmlSafe(file))
    if name == "table":
        _write_table(results, file, width, labels)
    elif name == "spreadsheet":
        _write_spreadsheet(results, file)
    elif not isinstance(results, QuerySolutions | QueryBoolean):
        serialize(results, file, FORMATS[name].graph, prefixes=PREFIXES if name != "jsonld" else None)
    else:
        results.serialize(file, FORMATS[name].solutions)
    if name in ("json", "xml", "jsonld", "rdfxml") or (
        isinstance(results, QueryBoolean) and name in ("csv", "tsv")
    ):
        file.write(b"\n")


def tabulate(results: Results) -> tuple[list[str], Iterator[list[object]]]:
    """Any answer as column names and rows of pyoxigraph terms; an unbound cell is None."""
    if isinstance(results, QueryBoolean):
        return ["answer"], iter([[Literal(bool(results))]])
    if not isinstance(results, QuerySolutions):
        return ["subject", "predicate", "object"], ([t.subject, t.predicate, t.object] for t in results)
    variables = results.variables
    return [variable.value for variable in variables], ([row[v] for v in variables] for row in results)


def shorten(iri: str) -> str:
    """`gndo:Work` for an IRI under a predeclared prefix, else the IRI."""
    for prefix, namespace in PREFIXES.items():
        if iri.startswith(namespace) and _LOCAL_NAME.fullmatch(iri, len(namespace)):
            return f"{prefix}:{iri[len(namespace) :]}"
    return iri


def _text(cell: object) -> str:
    return cell.value if isinstance(cell, Literal | NamedNode) else "" if cell is None else str(cell)


def _write_table(results: Results, file: BinaryIO, width: int | None, labels: Labels | None) -> None:
    from gnd2rdf.text.tables import table_lines

    if isinstance(results, QueryBoolean):
        file.write(b"true\n" if results else b"false\n")
        return
    columns, rows = tabulate(results)
    for line in table_lines(columns, _labelled(rows, labels), width):
        file.write(f"{line}\n".encode())


def _labelled(rows: Iterator[list[object]], labels: Labels | None) -> Iterator[list[str]]:
    """The cells of a table. An IRI gets its name, unless the row shows that name anyway."""
    while some := list(islice(rows, _ROWS_PER_LOOKUP)):
        iris = {cell.value for row in some for cell in row if isinstance(cell, NamedNode)}
        found = labels(iris) if labels and iris else {}
        for row in some:
            texts = [_text(cell) for cell in row]
            yield [
                _beside(text, found.get(text), texts) if isinstance(cell, NamedNode) else text
                for cell, text in zip(row, texts, strict=True)
            ]


def _beside(iri: str, label: str | None, shown: list[str]) -> str:
    return f"{shorten(iri)} ({label})" if label and label not in shown else shorten(iri)


class _XmlSafe:
    """A file that escapes what XML cannot hold. pyoxigraph writes control characters as they are."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._decoder = codecs.getincrementaldecoder("utf-8")()
        self.flush = file.flush

    def write(self, data: bytes) -> int:
        self._file.write(xml_safe(self._decoder.decode(data)).encode())
        return len(data)


def _write_spreadsheet(results: Results, file: BinaryIO) -> None:
    """CSV with a byte order mark, and an apostrophe before each value that would count as a formula."""

    def write(cells: list[str]) -> None:
        line = io.StringIO()
        csv.writer(line).writerow(map(spreadsheet_safe, cells))
        file.write(line.getvalue().encode())

    columns, rows = tabulate(results)
    file.write("\ufeff".encode())
    write(columns)
    for row in rows:
        write([_text(cell) for cell in row])
