"""The data set in VoID and DCAT, for the server and for a static site."""

from collections.abc import Collection, Mapping

from starlette.responses import Response

from gnd2rdf.model.description import Description, Pairs
from gnd2rdf.model.record_types import TYPES
from gnd2rdf.model.records import Place
from gnd2rdf.model.terms import GND, PREFIXES, TYPE, iri_of, literal, term
from gnd2rdf.pipeline.config import Config
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.store.nodes import Nodes
from gnd2rdf.text.phrases import LANGUAGES
from gnd2rdf.web.context import RequestContext
from gnd2rdf.web.exchange import RDF_OFFERS, negotiated, rdf
from gnd2rdf.web.labels import labels_in
from gnd2rdf.web.links import CC0

_TITLE, _LICENCE = term("dcterms:title"), term("dcterms:license")


def void(name: str) -> str:
    return f"<http://rdfs.org/ns/void#{name}>"


def dcat(name: str) -> str:
    return f"<http://www.w3.org/ns/dcat#{name}>"


def integer(number: int) -> str:
    return f'"{number}"^^{term("xsd:integer")}'


def described(nodes: Nodes) -> Description:
    iri = iri_of(next(iter(nodes)))
    return Description(iri, nodes, Place(iri, 0))


def live_counts(counts: Mapping[str, int]) -> dict[str, int]:
    """Of a store's counts, those of the live records by type."""
    return {name: counts[name] for name in (*TYPES, "other") if name in counts}


def last_change(store: Store) -> str:
    """When a load or sync last succeeded, in UTC to the second; empty if that is not known."""
    finished = (load.finished for load in store.loads(50) if load.finished and not load.error)
    return next((time[:19] + "Z" for time in finished), "")


def describe_dataset(
    document: str,
    config: Config,
    spaces: Collection[str],
    counts: Mapping[str, int],
    access: Pairs,
    access_nodes: Nodes | None = None,
) -> list[Description]:
    """The description at the address `document`, and the data set at its fragment `#dataset`.

    `access` has the statements that say where the data is to be had, and `access_nodes` their blank nodes.
    """
    live = live_counts(counts)
    nodes = dict(access_nodes or {})
    pairs = [(TYPE, void("Dataset")), (TYPE, dcat("Dataset")), *_publication(config, spaces, nodes), *access]
    pairs += [(void("uriSpace"), literal(space)) for space in spaces]
    pairs += [(void("vocabulary"), f"<{PREFIXES[prefix].rstrip('#')}>") for prefix in ("gndo", "gndx")]
    pairs += [
        (void("triples"), integer(counts.get("triples", 0))),
        (void("entities"), integer(sum(live.values()))),
    ]
    for name in (name for name in live if name in TYPES):
        pairs.append((void("classPartition"), f"_:{name}"))
        nodes[f"_:{name}"] = [(void("class"), f"<{TYPES[name]}>"), (void("entities"), integer(live[name]))]
    dataset = f"<{document}#dataset>"
    about = [(TYPE, void("DatasetDescription")), (term("foaf:primaryTopic"), dataset)]
    return [described({f"<{document}>": about}), described({dataset: pairs, **nodes})]


def _publication(config: Config, spaces: Collection[str], nodes: Nodes) -> Pairs:
    """Title, publisher and licence. Their blank nodes are added to `nodes`."""
    titles = [f"{literal(labels_in(tag)('title'))}@{tag}" for tag in LANGUAGES]
    pairs = [(_TITLE, title) for title in ([literal(config.title)] if config.title else titles)]
    if config.description:
        pairs.append((term("dcterms:description"), literal(config.description)))
    if config.publisher:
        pairs.append((term("dcterms:publisher"), "_:publisher"))
        nodes["_:publisher"] = [(TYPE, term("foaf:Agent")), (term("foaf:name"), literal(config.publisher))]
    only_gnd = list(spaces) == [GND]
    if licence := config.license or (CC0 if only_gnd else ""):
        pairs.append((_LICENCE, f"<{licence}>"))
    # A publisher's licence does not cover the GND's records.
    if GND in spaces and (config.license or not only_gnd):
        pairs.append((void("subset"), "_:gnd"))
        nodes["_:gnd"] = [
            (TYPE, void("Dataset")),
            (_TITLE, literal("Gemeinsame Normdatei (GND)")),
            (void("uriSpace"), literal(GND)),
            (_LICENCE, f"<{CC0}>"),
        ]
    return pairs


def well_known_void(context: RequestContext) -> Response:
    syntax = negotiated(context.request, RDF_OFFERS)
    access = [
        (term("foaf:homepage"), context.iri_term("/")),
        (dcat("landingPage"), context.iri_term("/")),
        (void("uriLookupEndpoint"), context.iri_term("/record?iri=")),
    ]
    if context.store.has_graph():
        access.append((void("sparqlEndpoint"), context.iri_term("/sparql")))
    if changed := last_change(context.store):
        access.append((term("dcterms:modified"), f'"{changed}"^^{term("xsd:dateTime")}'))
    document = iri_of(context.iri_term("/.well-known/void"))
    spaces, counts = context.addresses.spaces, context.store.counts()
    return rdf(context.request, describe_dataset(document, context.config, spaces, counts, access), syntax)
