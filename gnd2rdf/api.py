"""The functions of the Python API."""

import os
import warnings
from collections.abc import Iterable, Iterator
from contextlib import closing
from typing import TYPE_CHECKING, BinaryIO, cast

from gnd2rdf import pipeline, readers
from gnd2rdf.account import Account, Counts
from gnd2rdf.conversion import Serialise, write_file
from gnd2rdf.errors import DamagedRecordWarning, Gnd2RdfError
from gnd2rdf.model import Authority
from gnd2rdf.output import compressor
from gnd2rdf.records import Place
from gnd2rdf.settings import Settings
from gnd2rdf.triples import PREFIXES, split_literal
from gnd2rdf.writers import SYNTAXES, syntax_for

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
    for description in pipeline.descriptions([as_source(source)], settings, warning_account()):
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
        if value[0] != '"':
            return URIRef(value[1:-1]) if value[0] == "<" else BNode(value[2:])
        text, language, datatype = split_literal(value)
        return Literal(text, lang=language or None, datatype=datatype or None)

    graph = Graph(bind_namespaces="core")
    for prefix, namespace in PREFIXES.items():
        graph.bind(prefix, namespace)
    settings = Settings(format, dialect, encoding, base_uri, profile, strict)
    for description in pipeline.descriptions([as_source(source)], settings, warning_account()):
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
    account, counts = warning_account(), Counts()
    with closing(pipeline.run([as_source(source)], serialise, settings, account)) as results:
        write_file(results, target, serialise)
    counts.add(account)
    return counts


def as_source(source: "Source") -> pipeline.Source:
    if isinstance(source, str | os.PathLike) or hasattr(source, "read"):
        return cast("readers.Source", source)
    # A pymarc record is iterable too, over its fields.
    records = cast("Iterable[pymarc.Record]", [source] if hasattr(source, "leader") else source)
    return pipeline.Held(
        readers.from_pymarc(record, Place("pymarc", n)) for n, record in enumerate(records, 1)
    )


def warning_account() -> Account:
    """A library does not print, and must not lose records silently either."""
    return Account(
        on_damage=lambda damage: warnings.warn(str(damage), DamagedRecordWarning, stacklevel=2),
        on_notice=lambda notice: warnings.warn(str(notice), UserWarning, stacklevel=2),
    )
