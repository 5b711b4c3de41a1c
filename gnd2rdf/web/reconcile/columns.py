"""The values that data extension gives for each property."""

import re

from gnd2rdf.model.description import Description
from gnd2rdf.model.record_types import TYPES_BY_CLASS
from gnd2rdf.model.terms import TYPE, iri_of, is_literal, literal, term, text_of
from gnd2rdf.search.hits import predicates_of, values_of
from gnd2rdf.search.scope import ancestors, local_name
from gnd2rdf.store.embedded.name_index import listed_names
from gnd2rdf.store.embedded.name_index.external_ids import SCHEMES, external_ids

NAME_PARTS = ("forename", "surname", "prefix", "personalName", "counting", "nameAddition")
COORDINATES = ("latitude", "longitude", "hasGeometry")

_PREFERRED_NAME = {term("gndx:preferredNameEntity"), term("gndo:preferredNameEntityForThePerson")}
_GEOMETRY, _WKT = {term("geo:hasGeometry")}, term("geo:asWKT")
_POSITION = re.compile(r"([-+]?[0-9]{1,3}(?:\.[0-9]+)?) +([-+]?[0-9]{1,3}(?:\.[0-9]+)?)")


def column_values(description: Description, property_id: str) -> list[str]:
    """A record's values as RDF terms, each once. An unknown property has none."""
    name = local_name(property_id)
    if name in ("preferredName", "variantName"):
        names = (one for one in listed_names(description.iri, description.nodes) if one.kind != "other")
        values = [
            literal(one.text) for one in names if (one.kind == "preferred") == (name == "preferredName")
        ]
    elif name == "type":
        values = list(map(literal, _classes(description)))
    elif name in SCHEMES:
        ids = external_ids(description.nodes.get(f"<{description.iri}>", []))
        values = [literal(str(one)) for one in ids if one.scheme == name]
    elif name in NAME_PARTS:
        values = _within(description, _PREFERRED_NAME, term(f"gndo:{name}"))
    elif name in ("hasGeometry", "coordinates"):
        values = _within(description, _GEOMETRY, _WKT)
    elif name in COORDINATES:
        shapes = _within(description, _GEOMETRY, _WKT)
        values = [literal(middle) for shape in shapes[:1] if (middle := _middle(text_of(shape), name))]
    else:
        values = values_of(description, predicates_of(name))
    return list(dict.fromkeys(values))


def _classes(description: Description) -> list[str]:
    """The local names of the record's classes, the narrowest first."""
    names = [local_name(iri_of(one)) for one in values_of(description, {TYPE}) if one in TYPES_BY_CLASS]
    return sorted(names, key=lambda name: -len(ancestors(name)))


def _within(description: Description, links: set[str], predicate: str) -> list[str]:
    """The literals for a predicate on the nodes that the record links to."""
    nodes = [node for link, node in description.nodes.get(f"<{description.iri}>", []) if link in links]
    return [
        o for node in nodes for p, o in description.nodes.get(node, []) if p == predicate and is_literal(o)
    ]


def _middle(wkt: str, axis: str) -> str:
    """The latitude or longitude of a point, or of the middle of an area, in decimal degrees."""
    degrees = [float(position[axis == "latitude"]) for position in _POSITION.findall(wkt)]
    return f"{(min(degrees) + max(degrees)) / 2:.6f}".rstrip("0").rstrip(".") if degrees else ""
