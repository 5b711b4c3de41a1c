"""The names of IRIs, looked up for a table of results."""

from collections.abc import Callable, Collection, Mapping
from contextlib import AbstractContextManager

from pyoxigraph import Literal, QuerySolutions

from gnd2rdf.model.terms import GND, PREFIXES
from gnd2rdf.sparql.queries import Query, Results, prepare

Labels = Callable[[Collection[str]], Mapping[str, str]]
"""Gives the name of each IRI that has one."""

# Classes, properties and codes are no records, and their short form says what they are.
_VOCABULARIES = tuple(namespace for namespace in PREFIXES.values() if namespace != GND)
# An endpoint that was loaded from older files has preferred names and no labels.
_QUERY = """SELECT ?iri ?label {
    VALUES ?iri { %s } { ?iri rdfs:label ?label } UNION { ?iri gndo:preferredName ?label }
}"""


def labels_from(answer: Callable[[Query], AbstractContextManager[Results]]) -> Labels:
    """Look names up with whatever answers queries: a store or an endpoint."""

    def labels(iris: Collection[str]) -> dict[str, str]:
        wanted = " ".join(f"<{iri}>" for iri in iris if not iri.startswith(_VOCABULARIES))
        if not wanted:
            return {}
        with answer(prepare(_QUERY % wanted, check=False)) as rows:
            assert isinstance(rows, QuerySolutions)
            pairs = [(row[0].value, row[1].value) for row in rows if isinstance(row[1], Literal)]
        return dict(sorted(pairs, reverse=True))

    return labels
