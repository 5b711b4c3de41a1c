"""Sending updates in requests that the server takes: bounded in bytes, and split if they are refused."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from urllib.parse import quote_plus

from gnd2rdf.model.terms import LABEL, is_blank
from gnd2rdf.readers.rdf.spelling import Triple
from gnd2rdf.sparql.endpoint import EndpointError
from gnd2rdf.store.remote.graph import MOST_TRIPLES, RemoteGraph, within

MOST_BYTES = 150_000
"""In the body of one request. Some releases of Fuseki take no more than 200,000."""

_FEWEST_BYTES = 2_000
_MOST_RECORDS = 50
# A server that finds a body too large may also just hang up, which has no status.
_REFUSALS = (0, 400, 413, 414, 422, 431, 500, 502)


@dataclass
class Replacement:
    """Removes what it is about to insert, so that running it twice does no harm."""

    entry: str
    """The subject in the state graph whose triples are replaced by `state`."""
    state: list[Triple]
    triples: list[Triple] = field(default_factory=list)
    """For the records' graph, in place of the `record`, or of the labels of `label_of`."""
    record: str = ""
    depth: int = 0
    """Of the record's blank nodes."""
    label_of: str = ""


class Refused(Exception):
    """The server works, but does not take this request."""


class Sender:
    def __init__(self, server: RemoteGraph) -> None:
        self.server = server
        self.limit = MOST_BYTES
        """Lowered when the server has refused a request and taken its parts."""

    def send(self, *operations: str) -> None:
        """Send one request. Raises Refused if it is too large, or the server says no to it alone."""
        if (size := _size(operations)) > self.limit:
            raise Refused(
                f"one of its updates has {size:,} bytes, more than the {self.limit:,} that are sent"
            )
        self.send_any_size(*operations)

    def send_any_size(self, *operations: str) -> None:
        try:
            self.server.update(*operations)
        except EndpointError as error:
            if error.http_status not in _REFUSALS or not self.server.takes_updates():
                raise
            raise Refused(str(error).removeprefix(f"{self.server.name}: ")) from None

    def replace(self, replacements: list[Replacement]) -> dict[str, str]:
        """Run them in order. Returns the server's words for each record or label that it would not take."""
        refused: dict[str, str] = {}
        for group in _groups(replacements):
            refused |= self._replace(group)
        return refused

    def _replace(self, group: list[Replacement]) -> dict[str, str]:
        """One request where possible, so that a server with transactions never shows half a record."""
        server = self.server
        operations = [
            *self._removals(group),
            *server.insertions((triple for one in group for triple in one.triples), server.graph),
            server.clearing([one.entry for one in group], "?p", server.state_graph),
            *server.insertions((triple for one in group for triple in one.state), server.state_graph),
        ]
        try:
            self.send(*operations)
            return {}
        except Refused:
            half = len(group) // 2
        refused = (
            self._replace(group[:half]) | self._replace(group[half:]) if half else self._in_parts(group[0])
        )
        if not refused:
            self.limit = max(_FEWEST_BYTES, min(self.limit, _size(operations) - 1))
        return refused

    def _removals(self, group: list[Replacement]) -> list[str]:
        server = self.server
        records = [one.record for one in group if one.record]
        operations = server.removals(records, max(one.depth for one in group)) if records else []
        if targets := [f"<{one.label_of}>" for one in group if one.label_of]:
            operations.append(server.clearing(targets, LABEL, server.graph))
        return operations

    def _in_parts(self, one: Replacement) -> dict[str, str]:
        """Try the parts in a graph of their own first, so that a refusal leaves the old record in place."""
        server = self.server
        trial = f"{server.state_graph}:trial:{server.graph or ''}"
        clear_trial = f"DELETE WHERE {{ {within(trial, '?s ?p ?o')} }}"
        try:
            parts, state_parts = self.insert(one.triples, trial), self.insert(one.state, trial)
        except Refused as refusal:
            server.update(clear_trial)
            return {one.record or one.label_of or one.entry: str(refusal)}
        for operation in (
            clear_trial,
            *self._removals([one]),
            *(insertion for part in parts for insertion in server.insertions(part, server.graph)),
            server.clearing([one.entry], "?p", server.state_graph),
            *(insertion for part in state_parts for insertion in server.insertions(part, server.state_graph)),
        ):
            server.update(operation)
        return {}

    def insert(self, triples: list[Triple], graph: str | None) -> list[list[Triple]]:
        """Insert triples in as many requests as it takes, and return those of each."""
        blocks = [[triple] for triple in triples] if self.server.skolemises else _connected(triples)
        return self._insert(blocks, graph) if blocks else []

    def _insert(self, blocks: list[list[Triple]], graph: str | None) -> list[list[Triple]]:
        triples = [triple for block in blocks for triple in block]
        if len(blocks) == 1:
            self.send_any_size(*self.server.insertions(triples, graph))
            return [triples]
        if len(triples) <= MOST_TRIPLES:
            try:
                self.send(*self.server.insertions(triples, graph))
                return [triples]
            except Refused:
                pass
        half = len(blocks) // 2
        return self._insert(blocks[:half], graph) + self._insert(blocks[half:], graph)


def _size(operations: tuple[str, ...] | list[str]) -> int:
    return len("update=") + len(quote_plus(" ;\n".join(operations)))


def _groups(replacements: list[Replacement]) -> Iterator[list[Replacement]]:
    group: list[Replacement] = []
    size = 0
    for one in replacements:
        if group and (size + len(one.triples) > MOST_TRIPLES or len(group) == _MOST_RECORDS):
            yield group
            group, size = [], 0
        group.append(one)
        size += len(one.triples)
    if group:
        yield group


def _connected(triples: list[Triple]) -> list[list[Triple]]:
    """Group the triples that share blank nodes, since a label holds within one operation only."""
    parents: dict[str, str] = {}

    def root(node: str) -> str:
        while (parent := parents.setdefault(node, node)) != node:
            parents[node] = parents[parent]
            node = parents[node]
        return node

    for subject, _, value in triples:
        if is_blank(subject) and is_blank(value):
            parents[root(value)] = root(subject)
    blocks: dict[object, list[Triple]] = defaultdict(list)
    for number, triple in enumerate(triples):
        blank = next(filter(is_blank, triple), None)
        blocks[root(blank) if blank else number].append(triple)
    return list(blocks.values())
