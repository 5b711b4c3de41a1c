"""The records that link to a record."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from pyoxigraph import DefaultGraph, NamedNode, Store

from gnd2rdf.model.name_words import index_words
from gnd2rdf.model.terms import PREFIXES, iri_of, term
from gnd2rdf.model.vocab import table
from gnd2rdf.store.embedded.snapshot import Snapshot
from gnd2rdf.web.graphs import Graph
from gnd2rdf.web.links import Linker
from gnd2rdf.web.pages.context import PageContext
from gnd2rdf.web.pages.facts import FactRow
from gnd2rdf.web.pages.hierarchy import BROADER

# A kinship repeats a family relation, and a redirect leads back to this very page.
_REPEATS = (f"<{PREFIXES['agrelon']}", term("owl:sameAs"), term("dcterms:isReplacedBy"))
_LINKS = [term(row["property"]) for row in table("properties") if row["value"] == "link"] + [
    term(name) for name in ("skos:broader", "skos:related", "gndx:splitInto")
]


class Incoming(NamedTuple):
    narrower: list[FactRow]
    others: list[FactRow]


def incoming(context: PageContext, snapshot: Snapshot, graph: Graph, iri: str) -> Incoming:
    shown = context.most_incoming
    try:
        sources = _sources(graph.triples, NamedNode(iri), shown)
    except ValueError:
        sources = {}
    linker = Linker(context, snapshot, {source for iris in sources.values() for source in iris})
    found = Incoming([], [])
    for predicate, iris in sorted(sources.items()):
        values = [linker.value(f"<{source}>") for source in iris[:shown]]
        values.sort(key=lambda value: (index_words(value.text)[0], value.record))
        row = FactRow(context.labels.term(predicate), values, cut=len(iris) > shown)
        (found.narrower if predicate.startswith(BROADER) else found.others).append(row)
    return found


def _sources(graph: Store, target: NamedNode, shown: int) -> dict[str, list[str]]:
    """The IRIs that link to `target`, by property. Of each, one more than `shown` is enough."""

    def links(predicate: NamedNode | None, most: int) -> Iterator[tuple[str, object]]:
        quads = graph.quads_for_pattern(None, predicate, target, DefaultGraph())
        return ((str(quad.predicate), quad.subject) for quad in islice(quads, most))

    found = list(links(None, 2 * shown))
    if len(found) == 2 * shown:
        # A place has countless links of one property, which must not crowd out its few narrower terms.
        predicates = {*_LINKS, *(predicate for predicate, source in found if isinstance(source, NamedNode))}
        found = [link for name in predicates for link in links(NamedNode(iri_of(name)), shown + 1)]
    sources: dict[str, list[str]] = {}
    for predicate, source in found:
        if isinstance(source, NamedNode) and source != target and not predicate.startswith(_REPEATS):
            sources.setdefault(predicate, []).append(source.value)
    return sources
