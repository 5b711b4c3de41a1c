"""Warnings for terms that are valid RDF, but make a shape select or demand nothing."""

from collections.abc import Iterator
from difflib import get_close_matches

from gnd2rdf.model.terms import PREFIXES as DATA_PREFIXES
from gnd2rdf.model.terms import iri_of, is_iri, text_of, with_https
from gnd2rdf.validation.shape_graph import PREFIXES, ShapeGraph, compact

_OLD_ADDRESS = "<http://d-nb.info/"
_WITH_CLASSES = tuple(f"<{DATA_PREFIXES[prefix]}" for prefix in ("gndo", "gndx", "sf"))


def mistakes(graph: ShapeGraph) -> Iterator[str]:
    from rdflib import SH

    from gnd2rdf.sparql.pitfalls import unknown_terms
    from gnd2rdf.sparql.tokens import tokenize

    terms = [
        node for node in dict.fromkeys(node for triple in graph.triples for node in triple) if is_iri(node)
    ]
    if old := next((node for node in terms if node.startswith(_OLD_ADDRESS)), None):
        yield (
            f"{old} has DNB's old address, so that part matches nothing; "
            f"write <{with_https(iri_of(old))}>, and https in every address of d-nb.info"
        )
    shacl = {name.lower(): name for name in sorted(iri.removeprefix(PREFIXES["sh"]) for iri in dir(SH))}
    for iri in (iri_of(node) for node in terms if node.startswith(f"<{PREFIXES['sh']}")):
        if (name := iri.removeprefix(PREFIXES["sh"])) and iri not in SH:
            nearest = get_close_matches(name.lower(), shacl, 1)
            hint = f"did you mean sh:{shacl[nearest[0]]}?" if nearest else "check its spelling"
            yield f"sh:{name} is not a term of SHACL, so it has no effect; {hint}"
    for text in " ".join(terms), *map(text_of, graph.objects("sh:select") + graph.objects("sh:ask")):
        yield from unknown_terms(tokenize(text))
    for name in dict.fromkeys(graph.objects("sh:targetClass")):
        if not name.startswith((*_WITH_CLASSES, _OLD_ADDRESS)):
            yield (
                f"no record is given the class {compact(name)}, so it selects only in RDF that states it; "
                "use a class of gndo:, such as gndo:AuthorityResource for all records"
            )
