"""Records, types and properties as the Reconciliation Service API has them, and its replies."""

import json
import re
from typing import Any

from starlette.exceptions import HTTPException
from starlette.responses import Response

from gnd2rdf.model.record_types import TYPES, TYPES_BY_CLASS
from gnd2rdf.model.terms import GND, PREFIXES, term
from gnd2rdf.model.vocab import table
from gnd2rdf.search.hits import Hit
from gnd2rdf.search.matching import PROPERTIES
from gnd2rdf.web.labels import Labels
from gnd2rdf.web.site import RequestContext

Json = dict[str, Any]

ANY_TYPE = "AuthorityResource"
TYPE_IDS = {name: iri.removeprefix(PREFIXES["gndo"]) for name, iri in TYPES.items()}
"""The ids are the ontology's local names, as at lobid-gnd, so that projects can move between the two."""
_DOMAINS = {
    row["property"].removeprefix("gndo:"): row["domain"].split()
    for row in table("properties")
    if not re.search("AsLiteral|NameEntity|NameForThe|hasRelation", row["property"])
    and row["domain"] != "name-node"
}
PROPERTY_IDS = list(dict.fromkeys([*PROPERTIES, "preferredName", "variantName", *_DOMAINS, "sameAs"]))
"""The properties that are proposed and suggested, the most useful first."""
_CALLBACK = re.compile(r"[A-Za-z_$][\w$.]{0,99}", re.ASCII).fullmatch


def reply(context: RequestContext, content: Json) -> Response:
    """JSON, or JSONP for the older clients that ask for it."""
    text = json.dumps(content, ensure_ascii=False, separators=(",", ":"))
    headers = {"Vary": "Accept-Language"}
    if (callback := context.parameters.get("callback")) is None:
        return Response(text, headers=headers, media_type="application/json; charset=utf-8")
    if not _CALLBACK(callback):
        raise HTTPException(400, "`callback` is not the name of a function")
    return Response(f"/**/{callback}({text})", headers=headers, media_type="text/javascript")


def _local(identifier: str) -> str:
    return identifier.removeprefix(PREFIXES["gndo"]).removeprefix("gndo:")


def record_types(type_id: str) -> list[str]:
    """The record types that a class id such as Person or MusicalWork covers. Empty means all types."""
    name = _local(type_id)
    if name in ("", ANY_TYPE):
        return []
    if name == "Person":
        return ["person", "name"]
    if found := name if name in TYPES else TYPES_BY_CLASS.get(term(f"gndo:{name}")):
        return [found]
    known = ", ".join([ANY_TYPE, "Person", *TYPE_IDS.values()])
    raise HTTPException(400, f"there is no type {type_id!r}; use one of {known}")


def property_id(identifier: str) -> str:
    name = _local(identifier)
    if name in PROPERTY_IDS or any(row["property"] == f"gndo:{name}" for row in table("properties")):
        return name
    known = ", ".join(PROPERTIES)
    raise HTTPException(
        400, f"there is no property {identifier!r}; use one of the GND ontology, such as {known}"
    )


def suits(property_: str, types: list[str]) -> bool:
    domain = _DOMAINS.get(property_)
    return not types or not domain or not set(domain).isdisjoint(types)


def type_entry(labels: Labels, type_id: str) -> Json:
    return {"id": type_id, "name": labels.term(term(f"gndo:{type_id}"))}


def property_entry(labels: Labels, name: str) -> Json:
    own = labels.words.get(name) if name in PROPERTIES else ""
    return {
        "id": name,
        "name": own or labels.term(term("owl:sameAs" if name == "sameAs" else f"gndo:{name}")),
    }


def types_of(labels: Labels, hit: Hit) -> list[Json]:
    return [type_entry(labels, TYPE_IDS.get(hit.type, ANY_TYPE))]


def entity_id(iri: str) -> str:
    """The GND id, or the IRI of a record without one."""
    return iri.removeprefix(GND)


def entity(labels: Labels, hit: Hit) -> Json:
    matched = f"{labels.kind(hit.kind)}: {hit.matched}" if hit.matched != hit.name else ""
    description = " · ".join(filter(None, (labels.type(hit.type), hit.details, matched)))
    return {"id": entity_id(hit.iri), "name": hit.name or entity_id(hit.iri), "description": description}
