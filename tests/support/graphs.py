"""Typed records in, graphs out; and expected triples as Turtle."""

import io
import os

import rdflib
from rdflib.compare import isomorphic

import gnd2rdf
from gnd2rdf.model.terms import PREFIXES

TURTLE_PREFIXES = "".join(f"@prefix {prefix}: <{iri}> .\n" for prefix, iri in PREFIXES.items())
SPARQL_PREFIXES = "".join(f"PREFIX {prefix}: <{iri}>\n" for prefix, iri in PREFIXES.items())


def iri(name):
    prefix, _, local = name.partition(":")
    return rdflib.URIRef(PREFIXES[prefix] + local)


def _typed(text):
    """`|` separates the lines of a record, so that a short one fits a table of cases."""
    lines = "\n".join(line.strip() for line in text.strip().replace(" | ", "\n").split("\n"))
    return io.BytesIO(lines.encode() + b"\n")


def graph(text, dialect="pica3", **options):
    return gnd2rdf.to_graph(_typed(text), dialect=dialect, strict=True, **options)


def texts(found, predicate):
    return sorted(str(value) for value in found.objects(None, iri(predicate)))


def holds(found, pattern):
    """Assert a SPARQL pattern, and show the graph if it fails."""
    assert found.query(f"{SPARQL_PREFIXES}ASK {{ {pattern} }}").askAnswer, found.serialize()


def assert_same(found, expected):
    if isinstance(expected, str):
        expected = rdflib.Graph().parse(data=TURTLE_PREFIXES + expected, format="turtle")
    assert isomorphic(found, expected), f"{found.serialize()}\n--- expected ---\n{expected.serialize()}"


def marc_records(count, first=150_000_000):
    """MARCXML for runs that need many batches."""
    record = (
        "<record><leader>00000nz  a2200000n  4500</leader>"
        '<datafield tag="035" ind1=" " ind2=" "><subfield code="a">(DE-588){0}0</subfield></datafield>'
        '<datafield tag="130" ind1=" " ind2="0"><subfield code="a">Sonate Nr. {0}</subfield></datafield>'
        '<datafield tag="430" ind1=" " ind2="0"><subfield code="a">Соната {0}</subfield>'
        '<subfield code="4">nafr</subfield></datafield></record>\n'
    )
    body = "".join(record.format(number) for number in range(first, first + count))
    return f'<collection xmlns="http://www.loc.gov/MARC21/slim">\n{body}</collection>\n'.encode()


def unmapped(text, dialect="pica3"):
    """The fields and subfields that `--stats` counts as not mapped."""
    return gnd2rdf.convert(_typed(text), os.devnull, dialect=dialect, strict=True).unmapped
