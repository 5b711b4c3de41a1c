"""Many records in one data graph, each judged alone.

Every node that a record describes gets a name of its own. So a link never reaches another record,
two versions of a record do not merge, and the findings do not depend on where a batch ends.
"""

from collections.abc import Iterable, Iterator
from itertools import repeat

from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import is_blank
from gnd2rdf.validation.findings import Result

_OPEN = "<x0:"

Results = Iterable[tuple[int, Result]]
"""Each with the index of its description in the batch."""


class Aliases:
    def __init__(self) -> None:
        self._nodes: list[tuple[int, str]] = []

    def add(self, index: int, description: Description) -> dict[str, str]:
        """Give each node of a record an alias, and return them by node."""
        nodes: Iterable[str] = description.nodes
        if description.authority is None:
            # RDF may link to a blank node of which it says nothing.
            blanks = (o for pairs in description.nodes.values() for _, o in pairs if is_blank(o))
            nodes = dict.fromkeys([*nodes, *blanks])
        aliases = {node: f"{_OPEN}{number}>" for number, node in enumerate(nodes, len(self._nodes))}
        self._nodes += zip(repeat(index), nodes)
        return aliases

    def _node(self, alias: str) -> tuple[int, str] | None:
        number = alias[len(_OPEN) : -1]
        if alias.startswith(_OPEN) and number.isdecimal() and int(number) < len(self._nodes):
            return self._nodes[int(number)]
        return None

    def restore(self, results: Iterable[Result]) -> Iterator[tuple[int, Result]]:
        """The results under the nodes' real names. A focus node without an alias is only a link's target."""
        for result in results:
            if focus := self._node(result.focus):
                value = self._node(result.value)
                yield focus[0], result._replace(focus=focus[1], value=value[1] if value else result.value)
