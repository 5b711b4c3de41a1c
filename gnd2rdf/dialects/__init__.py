"""Record to Authority: what the tags and subfields of each dialect mean."""

from collections.abc import Callable
from functools import cache
from importlib import import_module

from gnd2rdf.dialects.common import NoAuthorityError
from gnd2rdf.dialects.layout import Unmapped, tags
from gnd2rdf.model.authority import Authority
from gnd2rdf.model.options import DEFAULT_OPTIONS, MappingOptions
from gnd2rdf.model.records import Record
from gnd2rdf.model.vocab import table

__all__ = ["NoAuthorityError", "field_label", "interpret", "read", "tag_for"]

# Without a record type, as in a draft, the kind of name decides; the first type of a kind is the usual one.
_TYPE_BY_KIND = {row["kind"]: row["type"] for row in reversed(table("record-types"))}


@cache
def _reader(dialect: str) -> Callable[[Record, Unmapped], Authority]:
    module = import_module(f"gnd2rdf.dialects.{'marc' if dialect == 'aleph' else dialect}")
    reader: Callable[[Record, Unmapped], Authority] = module.read
    return reader


def interpret(record: Record, options: MappingOptions = DEFAULT_OPTIONS) -> Authority:
    unmapped: Unmapped = []
    authority = read(record, unmapped)
    authority.unmapped = unmapped
    return authority


def read(record: Record, unmapped: Unmapped) -> Authority:
    """Interpret a record. The fields and subfields that are not understood are added to `unmapped`.

    Raises NoAuthorityError for a title record or the like.
    """
    authority = _reader(record.dialect)(record, unmapped)
    if not authority.record_type:
        if names := authority.headings or authority.variant_names:
            authority.record_type = _TYPE_BY_KIND[names[0].kind]
        elif not (authority.gnd_id or authority.relations or authority.status != "live"):
            raise NoAuthorityError("record without name or GND id")
    if authority.entity_codes:
        authority.entity_codes = [code.lower() for code in authority.entity_codes]
        if authority.record_type == "person" and "pif" in authority.entity_codes:
            authority.record_type = "family"
    return authority


def field_label(authority: Authority, index: int) -> str:
    """A field's tag, as the record's dialect calls it."""
    return authority.record.fields[index][0]


def tag_for(dialect: str, element: str, kind: str = "") -> str:
    """The tag that a dialect has for a field of vocab/fields.tsv; empty if it has none."""
    for row in table("fields"):
        if row["element"] == element and kind in ("", row["kind"]):
            return next(iter(tags(row, dialect)), "")
    return ""
