"""Record to Authority: what the tags and subfields of each dialect mean."""

from collections.abc import Callable
from functools import cache
from importlib import import_module

from gnd2rdf.dialects.common import NoAuthorityError, record_type_of
from gnd2rdf.dialects.local import read_local_subfields
from gnd2rdf.model.authority import Authority
from gnd2rdf.model.options import DEFAULT_OPTIONS, MappingOptions
from gnd2rdf.model.records import Record
from gnd2rdf.model.rows import THIS_TABLE, RowRecord

__all__ = ["NoAuthorityError", "field_label", "interpret", "read_fields"]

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
    authority.record_type = record_type_of(authority)
    if isinstance(record, RowRecord):
        authority.agency_names.append(THIS_TABLE)
    if options.fields:
        read_local_subfields(authority, options)
    for index, position in authority.reported:
        authority.unmapped.append((index, authority.subfield(index, position)[0]))
    return authority


def field_label(authority: Authority, index: int) -> str:
    """A field's tag, as the record's dialect calls it."""
    return authority.record.fields[index][0]
