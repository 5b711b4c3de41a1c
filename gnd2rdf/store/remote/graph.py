"""The records' triples in a SPARQL server: where they stand, how they are read, and the updates for them."""

import re
from collections.abc import Collection, Iterable, Iterator
from itertools import islice, pairwise
from typing import TypeVar

from pyoxigraph import QuerySolutions

from gnd2rdf.model.terms import GND, is_blank, is_iri, label_of, split_literal
from gnd2rdf.readers.rdf.spelling import SKOLEM, Triple
from gnd2rdf.sparql.endpoint import Endpoint, EndpointError, IncompleteAnswer
from gnd2rdf.sparql.parameters import quoted
from gnd2rdf.sparql.queries import Query
from gnd2rdf.store.nodes import Nodes
from gnd2rdf.store.target import StoreError

T = TypeVar("T")

FALLBACK_GRAPH = GND
"""For a server that has no default graph to write to."""
MOST_TRIPLES = 1000
"""In one INSERT. Virtuoso's parser gives up before 5,000."""

_TIMEOUT = 600
_MOST_KEYS = 100
_PROBE = "<urn:gnd2rdf:probe> <urn:gnd2rdf:probe>"
_WHOLE_SECOND = re.compile(r'(?<=T\d\d:\d\d:\d\d)(?="\^\^<[^>]*#dateTime>$)')
_SHORT_YEAR = re.compile(r'(?<=^"-)\d{1,3}(?=[-\d]*"\^\^<[^>]*#(?:gYear|gYearMonth|date)>$)(?!\d)')


def as_mapped(value: str) -> str:
    """Restore a literal's form: servers drop the `.000` of a time, and Virtuoso writes 330 BC as -330."""
    if "^^" not in value:
        return value
    return _SHORT_YEAR.sub(lambda year: year[0].zfill(4), _WHOLE_SECOND.sub(".000", value))


def chunks(items: Iterable[T], size: int) -> Iterator[list[T]]:
    iterator = iter(items)
    while chunk := list(islice(iterator, size)):
        yield chunk


def within(graph: str | None, pattern: str) -> str:
    return f"GRAPH <{graph}> {{ {pattern} }}" if graph else pattern


def _anonymous(variable: str) -> str:
    return f'FILTER (isBlank({variable}) || (isIRI({variable}) && STRSTARTS(STR({variable}), "{SKOLEM}")))'


def _triples_at(depth: int, iris: Collection[str]) -> str:
    """A pattern for ?s ?p ?o, where ?s is `depth` blank nodes away from a record or its /about node."""
    nodes = [*(f"?n{step}" for step in range(depth)), "?s"]
    roots = " ".join(f"<{iri}> <{iri}/about>" for iri in iris)
    steps = (f"{near} ?p{n} {far} . {_anonymous(far)}" for n, (near, far) in enumerate(pairwise(nodes)))
    return f"VALUES {nodes[0]} {{ {roots} }} {' '.join(steps)} ?s ?p ?o"


def depth_of(nodes: Nodes) -> int:
    """The steps from a named subject to the farthest blank node that says something."""
    level = {node for node in nodes if is_iri(node)}
    seen = set(level)
    depth = 0
    while level := {o for node in level for _, o in nodes[node] if o in nodes} - seen:
        seen |= level
        depth += 1
    return depth


class RemoteGraph:
    def __init__(self, url: str, update_url: str | None, graph: str | None) -> None:
        self._reader = Endpoint(url, _TIMEOUT)
        self._writer = Endpoint(update_url, _TIMEOUT) if update_url else self._reader
        self.name = self._reader.name
        self.graph = graph
        if not graph and not self._takes(f"DELETE DATA {{ {_PROBE} 1 }}"):
            self.graph = FALLBACK_GRAPH
        self.state_graph = f"urn:gnd2rdf:state:{self.graph or 'default'}"
        """The graph for what gnd2rdf keeps beside the records."""
        removal = f"DELETE WHERE {{ {within(self.state_graph, f'{_PROBE} ?o')} }}"
        self.update(removal)
        self.skolemises = not self._takes(
            f"INSERT DATA {{ {within(self.state_graph, f'{_PROBE} _:b')} }} ; {removal}"
        )

    def _takes(self, update: str) -> bool:
        try:
            self.update(update)
        except EndpointError as error:
            if error.http_status not in (400, 422, 500, 501):
                raise
            return False
        return True

    def takes_updates(self) -> bool:
        """Whether the server answers the smallest of updates, and so is not in trouble of its own."""
        try:
            self.update(f"DELETE WHERE {{ {within(self.state_graph, f'{_PROBE} ?o')} }}")
        except EndpointError:
            return False
        return True

    def close(self) -> None:
        self._reader.close()
        self._writer.close()

    def update(self, *operations: str) -> None:
        self._writer.update(" ;\n".join(operations))

    def select(self, query: str) -> list[list[str]]:
        """Rows of N-Triples terms; an unbound cell is empty."""
        try:
            with self._reader.query(Query(query, "SELECT")) as results:
                if not isinstance(results, QuerySolutions):
                    raise StoreError(f"{self.name} does not answer SELECT with a table; check the address")
                return [["" if cell is None else str(cell) for cell in row] for row in results]
        except IncompleteAnswer as error:
            raise StoreError(str(error)) from None

    def look_up(
        self, variables: str, keys: Iterable[str], pattern: str, graph: str | None
    ) -> list[list[str]]:
        """The rows for a pattern in which ?key is each of these terms."""
        rows = []
        for chunk in chunks(sorted(keys), _MOST_KEYS):
            where = within(graph, f"VALUES ?key {{ {' '.join(chunk)} }} {pattern}")
            rows += self.select(f"SELECT DISTINCT {variables} WHERE {{ {where} }}")
        return rows

    def triples(self, iris: Collection[str]) -> Iterator[Triple]:
        """These records with their /about nodes and blank nodes."""
        for chunk in chunks(sorted(iris), 5):
            # Blank node labels hold within one answer only, so ask again for all if it was not deep enough.
            depth, known = 2, -1
            while True:
                levels = " UNION ".join(f"{{ {_triples_at(n, chunk)} }}" for n in range(depth + 1))
                rows = self.select(f"SELECT DISTINCT ?s ?p ?o WHERE {{ {within(self.graph, levels)} }}")
                subjects = {s for s, _, _ in rows}
                blanks = {o for _, _, o in rows if o.startswith(("_:", f"<{SKOLEM}"))}
                if blanks <= subjects or len(rows) == known:
                    break
                depth, known = depth + 2, len(rows)
            yield from ((s, p, as_mapped(o)) for s, p, o in rows)

    def removals(self, iris: Collection[str], depth: int) -> list[str]:
        """Updates that remove records, the farthest nodes first, so that none is cut off and left behind."""
        return [
            f"DELETE {{ {within(self.graph, '?s ?p ?o')} }} "
            f"WHERE {{ {within(self.graph, _triples_at(n, iris))} }}"
            for n in range(depth, -1, -1)
        ]

    def clearing(self, subjects: Iterable[str], predicate: str, graph: str | None) -> str:
        """An update that removes the triples of these subjects with a predicate, which may be `?p`."""
        triple = f"?s {predicate} ?o"
        found = within(graph, f"VALUES ?s {{ {' '.join(subjects)} }} {triple}")
        return f"DELETE {{ {within(graph, triple)} }} WHERE {{ {found} }}"

    def insertions(self, triples: Iterable[Triple], graph: str | None) -> list[str]:
        lines = [f"{self._spelt(s)} {p} {self._spelt(o)} ." for s, p, o in triples]
        # A blank node's label holds within one operation only.
        size = MOST_TRIPLES if self.skolemises else max(1, len(lines))
        return ["INSERT DATA { " + within(graph, "\n".join(chunk)) + " }" for chunk in chunks(lines, size)]

    def _spelt(self, node: str) -> str:
        if is_blank(node) and self.skolemises:
            return f"<{SKOLEM}{label_of(node)}>"
        if "\\\\" in node:
            return quoted(split_literal(node)[0]) + node.rpartition('"')[2]
        return node
