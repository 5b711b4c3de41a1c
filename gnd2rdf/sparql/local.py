"""Queries in Oxigraph: over records in memory, or over an embedded store."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from pyoxigraph import RdfFormat, Store, parse

from gnd2rdf.model.description import Description
from gnd2rdf.sparql.queries import Query, QueryError, Results
from gnd2rdf.sparql.vocabulary import add_vocabulary


def ntriples_of(descriptions: list[Description]) -> bytes:
    """A batch as N-Triples, which is what a worker sends back for `in_memory`."""
    return "".join([description.ntriples() for description in descriptions]).encode()


def in_memory(batches: Iterable[bytes]) -> Store:
    store = Store()
    for batch in batches:
        # Unlike `load`, this keeps blank node labels, so a record that comes twice has its nodes once.
        store.extend(parse(batch, RdfFormat.N_TRIPLES, lenient=True))
    add_vocabulary(store)
    return store


@contextmanager
def answer(store: Store, query: Query) -> Iterator[Results]:
    """Run a query. It is a context, since evaluation goes on, and can fail, while the results are read."""
    try:
        yield store.query(query.text)
    except RuntimeError as error:
        raise QueryError("the query failed: " + re.sub(r"\s+", " ", str(error))) from None
