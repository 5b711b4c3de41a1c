"""Records, types and properties as the Reconciliation Service API has them, and its replies."""

import json
import re
from functools import cache
from pathlib import Path
from typing import Any

from starlette.exceptions import HTTPException
from starlette.responses import Response

from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.model.identifiers import id_of
from gnd2rdf.model.record_types import TYPES
from gnd2rdf.model.terms import PREFIXES, term
from gnd2rdf.model.vocab import table
from gnd2rdf.search.hits import Hit, predicates_of
from gnd2rdf.search.matching import PROPERTIES
from gnd2rdf.search.scope import ANY_TYPE, CLASSES, local_name, scope_of
from gnd2rdf.store.embedded.name_index import TYPE_NUMBERS, Scope
from gnd2rdf.store.embedded.resolver import resolve_all
from gnd2rdf.text.phrases import Phrases
from gnd2rdf.web.context import RequestContext
from gnd2rdf.web.labels import Labels
from gnd2rdf.web.reconcile.columns import COORDINATES, NAME_PARTS

Json = dict[str, Any]

TYPE_IDS = {name: iri.removeprefix(PREFIXES["gndo"]) for name, iri in TYPES.items()}
"""The ids are the ontology's local names, as at lobid-gnd, so that projects can move between the two."""
_DOMAINS = {
    row["property"].removeprefix("gndo:"): tuple(row["domain"].split())
    for row in table("properties")
    if not re.search("AsLiteral|NameEntity|NameForThe|hasRelation", row["property"])
    and row["domain"] != "name-node"
}
_DOMAINS |= dict.fromkeys(NAME_PARTS, ("person", "name", "family")) | dict.fromkeys(COORDINATES, ("place",))
_DOMAINS["orcid"] = ("person",)
_PROPERTY_IDS = ["preferredName", "variantName", "type", *NAME_PARTS, *COORDINATES, *_DOMAINS, "sameAs"]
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


@cache
def phrases(language: str) -> Phrases:
    return Phrases(Path(__file__).with_name("words.tsv"), language)


def scope_for(type_ids: list[str]) -> Scope:
    try:
        return scope_of(type_ids)
    except Gnd2RdfError:
        known = ", ".join([ANY_TYPE, "Person", *TYPE_IDS.values()])
        wrong = next(one for one in type_ids if local_name(one) not in CLASSES + TYPE_NUMBERS)
        raise HTTPException(400, f"there is no type {wrong!r}; use one of {known}") from None


def property_ids(context: RequestContext) -> list[str]:
    """The properties that are proposed and suggested: the most useful first, then the institution's own."""
    own = context.config.fields.values()
    return list(dict.fromkeys([*PROPERTIES, *own, *_PROPERTY_IDS]))


def property_id(context: RequestContext, identifier: str) -> str:
    name = local_name(identifier)
    if name in property_ids(context) or any(row["property"] == f"gndo:{name}" for row in table("properties")):
        return name
    known = ", ".join(PROPERTIES)
    raise HTTPException(
        400, f"there is no property {identifier!r}; use one of the GND ontology, such as {known}"
    )


def suits(property_: str, scope: Scope) -> bool:
    domain = _DOMAINS.get(property_)
    return not domain or not (scope.types | scope.narrowed_types).isdisjoint(domain)


def type_entry(labels: Labels, type_id: str) -> Json:
    return {"id": type_id, "name": labels.term(term(f"gndo:{type_id}"))}


def property_entry(labels: Labels, property_id: str) -> Json:
    name = local_name(property_id)
    own = phrases(labels.language).words.get(name) or (labels.words.get(name) if name in PROPERTIES else "")
    return {"id": property_id, "name": own or labels.term(min(predicates_of(name), key=len)) or property_id}


def types_of(labels: Labels, hit: Hit) -> list[Json]:
    return [type_entry(labels, TYPE_IDS.get(hit.type, ANY_TYPE))]


def entity_iri(context: RequestContext, identifier: str) -> str:
    """The IRI that an entity's id leads to today. An own record may be given without its namespace."""
    in_main_space = context.addresses.main_space + identifier.strip()
    with context.store.reading() as snapshot:
        found = resolve_all(snapshot, [identifier, in_main_space]).values()
    return next((one.last for one in found if one.type), "")


def entity(labels: Labels, hit: Hit) -> Json:
    matched = f"{labels.kind(hit.kind)}: {hit.matched}" if hit.matched != hit.name else ""
    description = " · ".join(filter(None, (labels.type(hit.type), labels.details(hit), matched)))
    return {"id": id_of(hit.iri), "name": hit.name or id_of(hit.iri), "description": description}
