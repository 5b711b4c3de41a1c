"""Data extension: columns of values for records that have been reconciled."""

from typing import NamedTuple

from starlette.exceptions import HTTPException

from gnd2rdf.model.identifiers import id_of
from gnd2rdf.model.terms import text_of
from gnd2rdf.store.embedded.snapshot import Snapshot
from gnd2rdf.web.context import RequestContext
from gnd2rdf.web.labels import Labels, is_code
from gnd2rdf.web.limits import LARGEST_BATCH
from gnd2rdf.web.links import linker_for
from gnd2rdf.web.reconcile.columns import column_values
from gnd2rdf.web.reconcile.entities import Json, entity_iri, phrases, property_entry

_MOST_PROPERTIES = 250
_CONTENTS = ("literal", "id")


class _Column(NamedTuple):
    id: str
    limit: int | None
    as_id: bool


def property_settings(labels: Labels) -> list[Json]:
    """The settings of a column, for the manifest. They are those of lobid-gnd."""
    words = phrases(labels.language)
    choices = [{"value": value, "name": words.word(f"content.{value}")} for value in _CONTENTS]
    settings: list[Json] = [
        {"name": "limit", "type": "number", "default": 0},
        {"name": "content", "type": "select", "default": _CONTENTS[0], "choices": choices},
    ]
    return [
        one | {"label": words.word(one["name"]), "help_text": words.word(f"{one['name']}.help")}
        for one in settings
    ]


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
    columns = {entry["id"]: _column(entry) for entry in properties}.values()
    iris = {identifier: entity_iri(context, identifier) for identifier in ids}
    with context.store.reading() as snapshot:
        rows = {identifier: _row(context, snapshot, iri, list(columns)) for identifier, iri in iris.items()}
    return {"meta": [property_entry(context.labels, column.id) for column in columns], "rows": rows}


def _column(entry: Json) -> _Column:
    settings = entry.get("settings") or {}
    if isinstance(settings, dict):
        # OpenRefine sends what stands in its form: a number as text, or nothing at all.
        limit, content = str(settings.get("limit") or 0).strip().removesuffix(".0"), settings.get("content")
        if limit.isascii() and limit.isdigit() and (not content or content in _CONTENTS):
            return _Column(entry["id"], int(limit[:9]) or None, content == "id")
    raise HTTPException(
        400,
        f'property {entry["id"]!r}: write its settings as in {{"limit":2,"content":"id"}}; '
        "`limit` is 0 or more, and `content` is id or literal",
    )


def _row(context: RequestContext, snapshot: Snapshot, iri: str, columns: list[_Column]) -> Json:
    """The cells for one record. A link to a merged record gives its successor."""
    description = snapshot.description(iri)
    if description is None:
        return {column.id: [] for column in columns}
    linker = linker_for(context, snapshot, description)

    def cell(value: str, as_id: bool) -> Json:
        shown = linker.value(value)
        if shown.record:
            identifier = id_of(shown.record)
            return {"str": identifier} if as_id else {"id": identifier, "name": shown.text}
        return {"str": shown.text if is_code(value) and not as_id else text_of(value)}

    def cells(column: _Column) -> list[Json]:
        found = (cell(value, column.as_id) for value in column_values(description, column.id))
        return list({tuple(one.items()): one for one in found}.values())[: column.limit]

    return {column.id: cells(column) for column in columns}
