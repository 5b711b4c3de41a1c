"""Data extension: columns of values for records that have been reconciled."""

from starlette.exceptions import HTTPException

from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import term, text_of
from gnd2rdf.search.hits import values_of
from gnd2rdf.search.index import iri_for
from gnd2rdf.store.embedded.name_index import names_of
from gnd2rdf.store.embedded.name_index.keys import CREATORS
from gnd2rdf.store.embedded.snapshot import Snapshot
from gnd2rdf.web.labels import is_code
from gnd2rdf.web.limits import LARGEST_BATCH
from gnd2rdf.web.links import linker_for
from gnd2rdf.web.reconcile.entities import Json, entity_id, property_entry, property_id
from gnd2rdf.web.site import RequestContext

_MOST_PROPERTIES = 250
_PREDICATES = {"creator": CREATORS, "sameAs": {term("owl:sameAs")}}


def extended(context: RequestContext, asked: Json) -> Json:
    ids, properties = asked.get("ids"), asked.get("properties")
    if not (
        isinstance(ids, list)
        and isinstance(properties, list)
        and all(isinstance(identifier, str) for identifier in ids)
        and all(isinstance(entry, dict) and isinstance(entry.get("id"), str) for entry in properties)
    ):
        raise HTTPException(
            400, 'write `extend` as in {"ids":["118540238"],"properties":[{"id":"dateOfBirth"}]}'
        )
    if len(ids) > LARGEST_BATCH or len(properties) > _MOST_PROPERTIES:
        raise HTTPException(413, f"ask for at most {LARGEST_BATCH:,} ids and {_MOST_PROPERTIES} properties")
    names = {entry["id"]: property_id(entry["id"]) for entry in properties}
    with context.store.reading() as snapshot:
        rows = {identifier: _row(context, snapshot, identifier, names) for identifier in ids}
    meta = [property_entry(context.labels, name) | {"id": key} for key, name in names.items()]
    return {"meta": meta, "rows": rows}


def _row(context: RequestContext, snapshot: Snapshot, identifier: str, names: dict[str, str]) -> Json:
    """The cells for one id. A merged id gets the values of the record that it leads to."""
    description = snapshot.description(snapshot.resolve(iri_for(identifier)).iri)
    if description is None:
        return {key: [] for key in names}
    linker = linker_for(context, snapshot, description)

    def cell(value: str) -> Json:
        shown = linker.value(value)
        if shown.record:
            return {"id": entity_id(shown.record), "name": shown.text}
        return {"str": shown.text if is_code(value) else text_of(value)}

    def cells(name: str) -> list[Json]:
        if name in ("preferredName", "variantName"):
            return [{"str": text} for text in _names(description, preferred=name == "preferredName")]
        predicates = _PREDICATES.get(name) or {term(f"gndo:{name}"), term(f"gndo:{name}AsLiteral")}
        return list(map(cell, dict.fromkeys(values_of(description, predicates))))

    return {key: cells(name) for key, name in names.items()}


def _names(description: Description, *, preferred: bool) -> list[str]:
    """The preferred or the variant names of a record, in any profile."""
    names = names_of(description.iri, description.nodes).rows
    return [text for _, text, kind, *_ in names if (kind == "preferred") == preferred and kind != "other"]
