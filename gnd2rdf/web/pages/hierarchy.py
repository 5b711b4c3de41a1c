"""A record's way up through its broader terms."""

from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import PREFIXES, iri_of, is_iri, term
from gnd2rdf.search.hits import values_of
from gnd2rdf.store.embedded.snapshot import Snapshot
from gnd2rdf.web.links import Linker, Value
from gnd2rdf.web.pages.context import PageContext

BROADER = (f"<{PREFIXES['gndo']}broaderTerm", term("skos:broader"))
"""What the properties that lead to a broader term begin with."""

_MOST_TRAILS = 4
_MOST_STEPS = 30


def broader_terms(snapshot: Snapshot, description: Description) -> list[str]:
    """The IRIs of the broader terms; for one that was merged, that of the surviving record."""
    pairs = description.nodes.get(f"<{description.iri}>", [])
    values = values_of(description, {predicate for predicate, _ in pairs if predicate.startswith(BROADER)})
    iris = (snapshot.current(iri_of(value)) for value in values if is_iri(value))
    return [iri for iri in dict.fromkeys(iris) if iri != description.iri]


def trails(context: PageContext, snapshot: Snapshot, description: Description) -> list[list[Value]]:
    """Some paths of broader terms, each from its top term down. Each direct broader term gets one first."""

    def above(record: Description, seen: set[str]) -> list[tuple[str, Value]]:
        iris = [iri for iri in broader_terms(snapshot, record) if iri not in seen][:_MOST_TRAILS]
        linker = Linker(context, snapshot, iris, record.iri) if iris else None
        return [(iri, linker.target(iri)) for iri in iris if linker]

    waiting = [[step] for step in above(description, {description.iri})]
    found: list[list[Value]] = []
    while waiting and len(found) < _MOST_TRAILS:
        trail = waiting.pop(0)
        while record := snapshot.description(trail[0][0]):
            steps = above(record, {description.iri, *(iri for iri, _ in trail)})
            if steps and len(trail) == _MOST_STEPS:
                trail = [("", Value("…")), *trail]
            elif steps:
                waiting += [[step, *trail] for step in steps[1:]]
                trail = [steps[0], *trail]
            else:
                break
        found.append([value for _, value in trail])
    return found
