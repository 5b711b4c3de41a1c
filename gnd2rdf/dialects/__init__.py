"""Record to Authority: what the tags and subfields of each dialect mean."""

from collections.abc import Callable
from functools import cache
from importlib import import_module

from gnd2rdf.dialects.common import NoAuthorityError, record_type_of
from gnd2rdf.dialects.layout import rows_by_tag, tags
from gnd2rdf.dialects.local import read_local_subfields
from gnd2rdf.model.authority import Authority
from gnd2rdf.model.options import DEFAULT_OPTIONS, MappingOptions
from gnd2rdf.model.records import Record
from gnd2rdf.model.rows import THIS_TABLE, RowRecord
from gnd2rdf.model.vocab import table

__all__ = ["NoAuthorityError", "element_of", "field_label", "interpret", "read_fields", "tag_for"]

_Reader = Callable[[Record, MappingOptions], Authority]


@cache
def _reader(dialect: str) -> _Reader:
    module = import_module(f"gnd2rdf.dialects.{'marc' if dialect == 'aleph' else dialect}")
    reader: _Reader = module.read
    return reader


def interpret(record: Record, options: MappingOptions = DEFAULT_OPTIONS) -> Authority:
    """What a record says. Raises NoAuthorityError for a title record, or one that describes nothing."""
    authority = read_fields(record, options)
    if not (authority.headings or authority.gnd_id or authority.status != "live"):
        unknown = (record.fields[index][0] for index, code in authority.unmapped if not code)
        tag = max((tag for tag in unknown if len(tag) == 3 and tag.startswith("1")), default="")
        if tag.startswith("19"):
            raise NoAuthorityError(f"heading under the local tag {tag}")
        if not (authority.record_type or authority.variant_names or authority.relations):
            raise NoAuthorityError(
                f"heading under the unknown tag {tag}" if tag else "record without name or GND id"
            )
    return authority


def read_fields(record: Record, options: MappingOptions = DEFAULT_OPTIONS) -> Authority:
    """As `interpret`, but the fields need not make a whole record."""
    authority = _reader(record.dialect)(record, options)
    if authority.entity_codes:
        authority.entity_codes = [code.lower() for code in authority.entity_codes]
    authority.record_type = record_type_of(authority)
    if isinstance(record, RowRecord):
        authority.agency_names.append(THIS_TABLE)
    if options.fields:
        read_local_subfields(authority, options)
    return authority


def field_label(authority: Authority, index: int) -> str:
    """A field's tag, as the record's dialect calls it."""
    return authority.record.fields[index][0]


def element_of(authority: Authority, index: int) -> str:
    """What a field is, by vocab/fields.tsv; empty if its tag is not read."""
    dialect = "marc21" if authority.outside_gnd else authority.record.dialect
    return rows_by_tag(dialect).get(field_label(authority, index), {}).get("element", "")


def tag_for(dialect: str, element: str, kind: str = "") -> str:
    """The tag that a dialect has for a field of vocab/fields.tsv; empty if it has none."""
    for row in table("fields"):
        if row["element"] == element and kind in ("", row["kind"]):
            return next(iter(tags(row, dialect)), "")
    return ""
