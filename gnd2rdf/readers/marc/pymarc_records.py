"""Records that the caller already holds as pymarc objects."""

from typing import TYPE_CHECKING

from gnd2rdf.errors import DamagedRecordError
from gnd2rdf.model.records import Place, Record
from gnd2rdf.readers import fields
from gnd2rdf.readers.damage import Unreadable
from gnd2rdf.readers.io.decode import ASSUMED, MARC8, decode

if TYPE_CHECKING:
    import pymarc


def from_pymarc(record: "pymarc.Record", place: Place) -> Record:
    """Raises DamagedRecordError if the record has a tag, a code or a character that MARC 21 cannot."""
    try:
        leader = str(record.leader)
        # A record made in code has a leader without a type, which says nothing.
        found = [fields.control_field("LDR", leader)] if leader[5:7].strip() else []
        for field in record.fields:
            if field.is_control_field():
                found.append(fields.control_field(field.tag, _text(field.data)))
            else:
                indicators = (field.indicator1 or " ") + (field.indicator2 or " ")
                subfields = [(_text(code), _text(value)) for code, value in field.subfields]
                found.append(fields.data_field(field.tag, indicators, subfields))
    except Unreadable as error:
        raise DamagedRecordError(f"{place}: {error.message}") from None
    return Record("marc", found, place)


def _text(value: object) -> str:
    """pymarc keeps bytes when it reads with `to_unicode=False`."""
    return decode(value, ASSUMED + MARC8) if isinstance(value, bytes) else "" if value is None else str(value)
