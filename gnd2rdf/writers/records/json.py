"""MARC-in-JSON and PICA-JSON: an array with one record a line."""

import json

from gnd2rdf.model.records import Field, Record
from gnd2rdf.readers.fields import subfields_in
from gnd2rdf.writers.records.form import MARC, PICA, RecordFormat, indicators, is_plain, leader_and_fields


def _marc_field(field: Field) -> dict[str, object]:
    tag, content = field
    if is_plain(field):
        return {tag: content}
    first, second = list(indicators(content))
    subfields = [{code: value} for code, value in subfields_in(content)]
    return {tag: {"ind1": first, "ind2": second, "subfields": subfields}}


def _marc_in_json(record: Record) -> str:
    leader, fields = leader_and_fields(record)
    return json.dumps({"leader": leader, "fields": list(map(_marc_field, fields))}, ensure_ascii=False)


def _array(field: Field) -> list[str | None]:
    tag, content = field
    values = [item for subfield in subfields_in(content) for item in subfield]
    if len(tag) > 3:
        return [tag[:4], tag[5:] or None, *values]
    return [tag, None, None, "_", content] if is_plain(field) else [tag, *indicators(content), *values]


def as_arrays(record: Record) -> str:
    """An array for each field, as PICA-JSON has it, and as Catmandu writes MARC too."""
    return json.dumps(list(map(_array, record.fields)), ensure_ascii=False)


MARCJSON = RecordFormat("marcjson", MARC, _marc_in_json, None, "[\n", ",\n", "\n]\n")
PICAJSON = RecordFormat("picajson", PICA, as_arrays, None, "[\n", ",\n", "\n]\n")
