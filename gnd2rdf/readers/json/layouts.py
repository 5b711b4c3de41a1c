"""The layouts of a record in JSON: fields as arrays, MARC-in-JSON, and fields as named objects."""

from collections.abc import Mapping

from gnd2rdf.model.records import Field, Place, Record
from gnd2rdf.readers import fields
from gnd2rdf.readers.damage import UNKNOWN_LAYOUT, Unreadable, quoted

_WITHOUT_CONTENT = {"tag", "name", "ind1", "ind2", "subfields"}


def record_of(value: object, place: Place) -> Record:
    found = []
    if isinstance(value, dict):
        if value.get("leader"):
            found.append(fields.control_field("LDR", _text(value["leader"])))
        value = value.get("fields")
    if not isinstance(value, list) or not value:
        raise Unreadable(UNKNOWN_LAYOUT, 'the record has no list of fields; add "fields"')
    found += map(_field, value)
    kinds = {fields.is_pica_tag(tag) for tag, _ in found}
    if len(kinds) > 1:
        raise Unreadable("invalid tag", "the record has both MARC and PICA+ tags; correct them")
    return Record("pica" if kinds.pop() else "marc", found, place)


def _field(field: object) -> Field:
    match field:
        case [str(tag), occurrence, *rest] if fields.is_pica_tag(tag):
            # An odd last item is an annotation. Older Catmandu starts with an empty subfield "_".
            pairs = [pair for pair in _pairs(rest) if pair != ("_", "")]
            return fields.pica_field(fields.with_occurrence(tag, _text(occurrence or "")), pairs)
        case [str(tag), _, _, "_" | None, str(text)] | [str(tag), str(text)]:
            return fields.control_field(tag, text)
        case [str(tag), ind1, ind2, *rest] if len(rest) % 2 == 0:
            pairs = [pair for pair in _pairs(rest) if pair != ("_", "")]
            return fields.data_field(tag, _indicators(ind1, ind2), pairs)
        case dict({"name": str(tag)} | {"tag": str(tag)}):
            return _with_content(tag, field)
        case dict() if len(field) == 1:
            [(tag, content)] = field.items()
            return _with_content(tag, content if isinstance(content, dict) else {"value": content})
    raise _unknown(field, "field")


def _with_content(tag: str, content: Mapping[object, object]) -> Field:
    subfields = content.get("subfields")
    if subfields is None and content.keys() & {"ind1", "ind2"} and content.keys() <= _WITHOUT_CONTENT:
        subfields = []
    if subfields is None and not fields.is_pica_tag(tag):
        if content.keys().isdisjoint(("value", "data")) and not content.keys() <= _WITHOUT_CONTENT:
            raise _unknown(content, "field")
        return fields.control_field(tag, _text(content.get("value", content.get("data"))))
    if not isinstance(subfields, list):
        raise _unknown(subfields, "list of subfields")
    pairs = [pair for subfield in subfields for pair in _subfield(subfield)]
    if fields.is_pica_tag(tag):
        return fields.pica_field(fields.with_occurrence(tag, _text(content.get("occurrence") or "")), pairs)
    return fields.data_field(tag, _indicators(content.get("ind1"), content.get("ind2")), pairs)


def _subfield(subfield: object) -> list[tuple[str, str]]:
    match subfield:
        case {"name": code, "value": value} | {"tag": code, "value": value} | {"code": code, "value": value}:
            return [(_text(code), _text(value))]
        case dict():
            return [(code, _text(value)) for code, value in subfield.items()]
    raise _unknown(subfield, "subfield")


def _pairs(items: list[object]) -> list[tuple[str, str]]:
    if len(items) % 2 and len(_text(items[-1])) != 1:
        raise _unknown(items[-1], "pair of code and value")
    return list(zip(map(_text, items[::2]), map(_text, items[1::2]), strict=False))


def _indicators(*values: object) -> str:
    return "".join(_text(value) or " " for value in values)


def _text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, str) or type(value) is int:
        return str(value)
    raise _unknown(value, "value")


def _unknown(value: object, what: str) -> Unreadable:
    found = {list: "an array", dict: "an object", type(None): "null"}.get(type(value)) or quoted(value)
    return Unreadable(UNKNOWN_LAYOUT, f"{found} is not a {what} of MARC 21 or PICA+ in JSON; correct it")
