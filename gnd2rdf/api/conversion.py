"""Reading and converting, for the Python API."""

import os
import warnings
from collections.abc import Iterable, Iterator
from contextlib import closing
from typing import TYPE_CHECKING, BinaryIO, cast

from gnd2rdf import readers
from gnd2rdf.errors import DamagedRecordWarning, Gnd2RdfError
from gnd2rdf.model.authority import Authority
from gnd2rdf.model.records import Place
from gnd2rdf.model.terms import PREFIXES, iri_of, is_iri, is_literal, label_of, split_literal
from gnd2rdf.pipeline import runner
from gnd2rdf.pipeline.counts import Counts, RunCounts
from gnd2rdf.pipeline.settings import Settings
from gnd2rdf.writers.conversion import Serialise, write_file
from gnd2rdf.writers.files import compressor
from gnd2rdf.writers.syntaxes import SYNTAXES, syntax_for

if TYPE_CHECKING:
    import pymarc
    import rdflib

    Source = str | os.PathLike[str] | BinaryIO | pymarc.Record | Iterable[pymarc.Record]


def read(
    source: "Source",
    *,
    format: str | None = None,
    dialect: str | None = None,
    encoding: str | None = None,
    strict: bool = False,
) -> Iterator[Authority]:
    """The authority records of a path, a binary file or pymarc records, one at a time.

    A damaged record gives a DamagedRecordWarning, or with `strict` a DamagedRecordError.
    """
    settings = Settings(format, dialect, encoding, strict=strict)
    for description in runner.descriptions([as_source(source)], settings, counts_that_warn()):
        if description.authority:
            yield description.authority


def to_graph(
    source: "Source",
    *,
    profile: str = "full",
    base_uri: str | None = None,
    format: str | None = None,
    dialect: str | None = None,
    encoding: str | None = None,
    strict: bool = False,
) -> "rdflib.Graph":
    """The records as an rdflib graph with the prefixes bound. For large files use `convert`."""
    from rdflib import BNode, Graph, Literal, URIRef

    def node(value: str) -> URIRef | BNode | Literal:
        if not is_literal(value):
            return URIRef(iri_of(value)) if is_iri(value) else BNode(label_of(value))
        text, language, datatype = split_literal(value)
        return Literal(text, lang=language or None, datatype=datatype or None)

    graph = Graph(bind_namespaces="core")
    for prefix, namespace in PREFIXES.items():
        graph.bind(prefix, namespace)
    settings = Settings(format, dialect, encoding, base_uri, profile, strict)
    for description in runner.descriptions([as_source(source)], settings, counts_that_warn()):
        graph.addN((node(s), node(p), node(o), graph) for s, p, o in description.triples())
    return graph


def convert(
    source: "Source",
    target: str | os.PathLike[str],
    *,
    to: str | None = None,
    profile: str = "full",
    base_uri: str | None = None,
    format: str | None = None,
    dialect: str | None = None,
    encoding: str | None = None,
    strict: bool = False,
    jobs: int = 1,
) -> Counts:
    """Stream the records into an RDF file, whose name sets format and compression unless `to` is given."""
    if to is not None and to not in SYNTAXES:
        raise Gnd2RdfError(f'there is no RDF format "{to}"; use {", ".join(SYNTAXES)}')
    if isinstance(source, str | os.PathLike) and os.path.realpath(source) == os.path.realpath(target):
        raise Gnd2RdfError(f"{source}: is the input and would be overwritten; write to another file")
    settings = Settings(format, dialect, encoding, base_uri, profile, strict, jobs)
    serialise = Serialise(to or syntax_for(os.fspath(target)), compressor(target))
    run_counts, counts = counts_that_warn(), Counts()
    with closing(runner.run([as_source(source)], serialise, settings, run_counts)) as results:
        write_file(results, target, serialise)
    counts.add(run_counts)
    return counts


def as_source(source: "Source") -> runner.Source:
    if isinstance(source, str | os.PathLike) or hasattr(source, "read"):
        return cast("readers.Source", source)
    # A pymarc record is iterable too, over its fields.
    records = cast("Iterable[pymarc.Record]", [source] if hasattr(source, "leader") else source)
    return runner.RecordsInMemory(
        readers.from_pymarc(record, Place("pymarc", n)) for n, record in enumerate(records, 1)
    )


def counts_that_warn() -> RunCounts:
    """Counts that issue a warning for each damaged record and notice, since a library does not print."""
    return RunCounts(
        on_damage=lambda damage: warnings.warn(str(damage), DamagedRecordWarning, stacklevel=2),
        on_notice=lambda notice: warnings.warn(str(notice), UserWarning, stacklevel=2),
    )
