"""Which subfields gave which triple. The mapping keeps this record only when it is asked for it."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from gnd2rdf.model.authority import WHOLE_FIELD, Address, Authority
from gnd2rdf.model.description import Description

Triple = tuple[str, str, str]
Pair = tuple[str, str]

Source = tuple[int, Sequence[int]]
"""A field, and the positions of the subfields that together give a triple: first the one with its value."""

_WHOLE = (WHOLE_FIELD,)


class Trace:
    """What became of the subfields of one record."""

    def __init__(self, authority: Authority) -> None:
        self._authority = authority
        self._notes: list[tuple[Iterable[Pair], Source]] = []
        self._added: list[tuple[Iterable[Pair], int]] = []
        self._known = 0
        self.givers: dict[Triple, list[Source]] = {}
        """For each triple, all that gives it. One that no field gives, such as the licence, is absent."""
        self.needed: set[Address] = set()
        """The subfields that bear on the triples of others, as the language of cataloguing does."""
        self.twins: dict[Address, Address] = {}
        """The subfields that were not written because another says the same."""
        self.omitted: dict[Address, str] = {}
        """The subfields that were passed over, with the reason."""
        self.reported: list[Address] = []
        """The subfields and fields that were not understood."""

    def note(self, pairs: Iterable[Pair], field: int, *positions: int) -> None:
        """These subfields gave these pairs, on a node of their field or else on the record or /about."""
        self._notes.append((pairs, (field, positions or _WHOLE)))

    def note_field(self, record: list[Pair], field: int | None) -> None:
        """The record's pairs since the last call are this field's. One without a note has no subfield."""
        if field is not None:
            self._added.append((record[self._known :], field))
        self._known = len(record)

    def stating(self, fact: str) -> list[Address]:
        """The subfields that state an attribute of the authority."""
        return [(field, position) for name, _, field, position in self._authority.facts if name == fact]

    def need(self, fact: str) -> None:
        """A triple depends on this attribute of the authority."""
        self.needed.update(self.stating(fact)[:1])

    def close(self, description: Description) -> None:
        """Find the triples for the notes, once the record is mapped."""
        on_nodes: dict[int, dict[Pair, list[Triple]]] = {}
        on_record: dict[Pair, list[Triple]] = {}
        fields = description.source_fields
        for subject, pairs in description.nodes.items():
            if subject in fields:
                own = on_nodes.setdefault(fields[subject], {})
                for pair in pairs:
                    own.setdefault(pair, []).append((subject, *pair))
            else:
                for pair in pairs:
                    on_record.setdefault(pair, []).append((subject, *pair))
        givers = self.givers
        for noted, source in self._notes:
            own = on_nodes.get(source[0], on_record)
            for pair in noted:
                for triple in own.get(pair) or on_record.get(pair, []):
                    givers.setdefault(triple, []).append(source)
        for added, field in self._added:
            for pair in added:
                for triple in on_record.get(pair, []):
                    givers.setdefault(triple, [(field, _WHOLE)])
        for field, triples_by_pair in on_nodes.items():
            whole: list[Source] = [(field, _WHOLE)]
            for triples in triples_by_pair.values():
                for triple in triples:
                    givers.setdefault(triple, whole)

    @cached_property
    def sources(self) -> dict[Triple, list[Address]]:
        """For each triple, the addresses of the subfields that give it. The first has its value."""
        return {
            triple: [(field, position) for field, positions in givers for position in positions]
            for triple, givers in self.givers.items()
        }
