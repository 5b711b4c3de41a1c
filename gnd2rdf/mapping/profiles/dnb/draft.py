"""A record while it is being rewritten into DNB's shape."""

from dataclasses import dataclass, field

from gnd2rdf.model.description import Pairs
from gnd2rdf.model.terms import PREFIXES

_OURS, _GNDO = (f"<{PREFIXES[prefix]}" for prefix in ("gndx", "gndo"))


def is_ours(name: str) -> bool:
    """Whether a class or property is from gndx:, which DNB does not use."""
    return name.startswith(_OURS)


def in_ontology(pairs: Pairs) -> Pairs:
    """The pairs whose property is from the GND ontology."""
    return [pair for pair in pairs if pair[0].startswith(_GNDO)]


@dataclass
class Draft:
    full: dict[str, Pairs]
    """The record's nodes in the profile `full`."""
    subject: str
    label_stem: str
    record: Pairs = field(default_factory=list)
    blank_nodes: dict[str, Pairs] = field(default_factory=dict)
    qualified: set[tuple[str, str]] = field(default_factory=set)
    """The property and target of each relation that has its gndo:hasRelation."""

    def values(self, predicate: str, node: str | None = None) -> list[str]:
        """What the profile `full` has under a property of the record, or of one of its nodes."""
        return [value for p, value in self.full.get(node or self.subject, []) if p == predicate]

    def new_node(self, pairs: Pairs) -> str:
        label = f"{self.label_stem}{len(self.blank_nodes)}"
        self.blank_nodes[label] = [*dict.fromkeys(pairs)]
        return label
