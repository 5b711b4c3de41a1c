"""The statements in which two versions of a record differ, whatever their order and blank node labels."""

from collections import Counter
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import product

from gnd2rdf.comparing.names import LITERAL_FORM, Difference, name_change, without_repeats
from gnd2rdf.model.description import Pairs
from gnd2rdf.model.terms import LABEL, is_blank, is_iri, split_literal, term
from gnd2rdf.readers.rdf.spelling import canonical
from gnd2rdf.store.nodes import Nodes, content_hashes
from gnd2rdf.writers.syntaxes.syntax import by_predicate, prefixed

Value = tuple[str, str]
"""A value as it is shown, and its term."""

_NONE: Value = ("", "")
_SIMILAR = 0.75
_MOST_COMPARISONS = 400
"""With more possible pairs of old and new values, each is compared only with its peer in sort order."""
_MOST_SHOWN = 200
"""How many triples of a blank node are written out."""
# These tell the user which of several blank nodes is meant.
_HEADINGS = {LITERAL_FORM, LABEL, *map(term, ("gndx:target", "rdf:value", "gndx:citation"))}


def differences(old_iri: str, old_nodes: Nodes, new_iri: str, new_nodes: Nodes) -> list[Difference]:
    """Compare two versions of a record and of its /about node."""
    old, new = _Graph(old_iri, old_nodes, new_iri), _Graph(new_iri, new_nodes, new_iri)
    found = [
        difference
        for subject in (f"<{new_iri}>", f"<{new_iri}/about>")
        for difference in _compare(old, new, subject)
    ]
    return without_repeats(found)


def short(value: str) -> str:
    """A term as Turtle writes it."""
    if is_iri(value):
        return prefixed(value) or value
    datatype = split_literal(value)[2] if value.endswith(">") else ""
    return value.removesuffix(f"<{datatype}>") + short(f"<{datatype}>") if datatype else value


class _Graph:
    """One version of a record. Its blank nodes are compared by their content."""

    def __init__(self, iri: str, nodes: Nodes, common_iri: str) -> None:
        own = {f"<{iri}{end}>": f"<{common_iri}{end}>" for end in ("", "/about")}
        self._nodes = {
            own.get(subject, subject): [*dict.fromkeys((p, own.get(o) or canonical(o)) for p, o in pairs)]
            for subject, pairs in nodes.items()
        }
        self._hashes = content_hashes(self._nodes)

    def pairs(self, node: str) -> Pairs:
        return self._nodes.get(node, [])

    def key(self, value: str) -> str:
        return self._hashes.get(value, value)

    def without(self, node: str, other: "_Graph", other_node: str) -> Pairs:
        """The triples of a node that a node of the other version lacks."""
        left = Counter((predicate, other.key(value)) for predicate, value in other.pairs(other_node))
        missing = []
        for predicate, value in self.pairs(node):
            left[predicate, self.key(value)] -= 1
            if left[predicate, self.key(value)] < 0:
                missing.append((predicate, value))
        return missing

    def shown(self, value: str) -> str:
        return self.in_brackets(self.pairs(value)) if is_blank(value) else value

    def changed_part(self, node: str, changed: Pairs) -> str:
        return self.in_brackets([*{*changed, *(pair for pair in self.pairs(node) if pair[0] in _HEADINGS)}])

    def in_brackets(self, pairs: Pairs, budget: Iterator[int] | None = None) -> str:
        budget = budget or iter(range(_MOST_SHOWN, 0, -1))
        parts = []
        for predicate, value in sorted(pairs, key=lambda p: (p[0] not in _HEADINGS, p[0], self.key(p[1]))):
            if not next(budget, 0):
                parts.append("…")
                break
            text = self.in_brackets(self.pairs(value), budget) if is_blank(value) else short(value)
            parts.append(f"{short(predicate)} {text}")
        return f"[{'; '.join(parts)}]"


def _compare(old: _Graph, new: _Graph, subject: str) -> Iterator[Difference]:
    removed = by_predicate(old.without(subject, new, subject))
    added = by_predicate(new.without(subject, old, subject))
    counts = Counter(predicate for predicate, _ in old.pairs(subject) + new.pairs(subject))
    for predicate in sorted({*removed, *added}):
        olds = sorted((old.shown(value), value) for value in removed.get(predicate, ()))
        news = sorted((new.shown(value), value) for value in added.get(predicate, ()))
        for (old_text, before), (new_text, after) in _paired(olds, news, counts[predicate] == 2):
            if not (is_blank(before) or is_blank(after)):
                yield Difference(predicate, old_text, new_text)
                continue
            gone, come = old.without(before, new, after), new.without(after, old, before)
            if is_blank(before) and is_blank(after):
                old_text, new_text = old.changed_part(before, gone), new.changed_part(after, come)
            yield Difference(predicate, old_text, new_text, name_change(gone, come))


def _paired(olds: list[Value], news: list[Value], is_single: bool) -> Iterator[tuple[Value, Value]]:
    """Pair each old value with the new one that it most resembles, or else with none."""
    if is_single and olds and news:
        yield olds[0], news[0]
        return
    positions = range(len(olds)), range(len(news))
    candidates = (
        product(*positions) if len(olds) * len(news) <= _MOST_COMPARISONS else zip(*positions, strict=False)
    )
    partners: dict[int, int] = {}
    taken: set[int] = set()
    for distance, n, m in sorted((-_similarity(olds[n], news[m]), n, m) for n, m in candidates):
        if -distance >= _SIMILAR and n not in partners and m not in taken:
            partners[n] = m
            taken.add(m)
    yield from ((value, news[partners[n]] if n in partners else _NONE) for n, value in enumerate(olds))
    yield from ((_NONE, value) for m, value in enumerate(news) if m not in taken)


def _similarity(old: Value, new: Value) -> float:
    # Two IRIs look alike without having anything in common, and so do the properties within two nodes.
    if is_iri(old[1]) or is_iri(new[1]) or is_blank(old[1]) != is_blank(new[1]):
        return 0
    one, other = (_gist(text) if is_blank(value) else text for text, value in (old, new))
    return SequenceMatcher(None, one[:300], other[:300], autojunk=False).ratio()


def _gist(node: str) -> str:
    """The first value of a node in brackets, which is its heading if it has one."""
    return node.partition(" ")[2].partition("; ")[0].removesuffix("]")
