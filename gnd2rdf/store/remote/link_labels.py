"""Keeping the labels of link targets in step with the names that records give them. See `store.labels`."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

from gnd2rdf.model.description import Pairs
from gnd2rdf.model.terms import LABEL, iri_of, split_literal
from gnd2rdf.store.labels import PREFERRED_NAME, labels_in, least, own_label, preferred_names
from gnd2rdf.store.remote.graph import RemoteGraph
from gnd2rdf.store.remote.sending import Replacement
from gnd2rdf.store.remote.state import StateGraph, name_uses

_IS_NAME = " || ".join(
    [f"?p = {LABEL}", *(f'STRSTARTS(STR(?p), "{name.strip("<>")}")' for name in PREFERRED_NAME)]
)


def relabelling(
    server: RemoteGraph, changes: Counter[tuple[str, str]], written: Mapping[str, bool]
) -> Iterator[Replacement]:
    """What must follow a batch of records.

    `changes` tells how many more records give each target each name, and `written` whether each record of
    the batch has a label of its own.
    """
    by_target: dict[str, Counter[str]] = defaultdict(Counter)
    for (target, name), more in changes.items():
        by_target[iri_of(target)][name] = more
    # Replacing a record also removes the label that others gave it.
    targets = by_target.keys() | {iri for iri, labelled in written.items() if not labelled}
    others = targets - written.keys()
    state = StateGraph(server)
    all_uses, labelled = state.name_uses(targets), state.labelled(others)
    shown: dict[str, Pairs] = defaultdict(list)
    pattern = f"?key ?p ?o FILTER ({_IS_NAME})"
    for subject, p, o in server.look_up("?key ?p ?o", (f"<{iri}>" for iri in others), pattern, server.graph):
        shown[iri_of(subject)].append((p, o))

    for iri in sorted(targets):
        pairs, before = shown[iri], all_uses.get(iri, Counter())
        labels = labels_in(pairs)
        has_own = written.get(iri, bool(labels) and iri in labelled)
        # A bulk load may have brought labels. Nobody knows which records gave them, so the least stays.
        is_bulk = labels and not (before or has_own or preferred_names(pairs))
        uses = Counter([least(labels)] if is_bulk else before)
        uses.update(by_target[iri])
        replacement = name_uses(iri, +uses)
        label = own_label(iri, {f"<{iri}>": pairs}) if preferred_names(pairs) else least(+uses)
        if not has_own and list(map(_said, labels)) != ([_said(label)] if label else []):
            replacement.label_of, replacement.triples = iri, [(f"<{iri}>", LABEL, label)] if label else []
        if replacement.label_of or +uses != before:
            yield replacement


def _said(name: str) -> tuple[str, str]:
    """Text and language, however the server spells them."""
    text, language, _ = split_literal(name)
    return text, language.lower()
