"""Records that the caller already holds as pymarc objects."""

from typing import TYPE_CHECKING

from gnd2rdf.errors import DamagedRecordError
from gnd2rdf.model.records import Place, Record
from gnd2rdf.readers import fields
from gnd2rdf.readers.damage import Unreadable
from gnd2rdf.readers.formats import MARC_CONVENTIONS
from gnd2rdf.readers.io.decode import ASSUMED, MARC8, decode
from gnd2rdf.readers.marc import records

if TYPE_CHECKING:
    import pymarc


def from_pymarc(record: "pymarc.Record", place: Place, dialect: str | None = None) -> Record:
    """Raises DamagedRecordError for UNIMARC, and for a tag, code or character that MARC 21 cannot have."""
    try:
        leader = str(record.leader)
        # A record made in code has a leader without a type, which says nothing.
        found = [fields.control_field("LDR", leader)] if leader[5:7].strip() else []
        for field in record.fields:
            if field.is_control_field() or (getattr(field, "data", None) and not field.subfields):
                found.append(fields.control_field(field.tag, _text(field.data)))
            else:
                indicators = (_text(field.indicator1) or " ") + (_text(field.indicator2) or " ")
                subfields = [(_text(code), _text(value)) for code, value in field.subfields]
                found.append(fields.data_field(field.tag, indicators, subfields))
        result = Record("marc", found, place)
        records.finish(result, MARC_CONVENTIONS.get(dialect or ""), has_references=True)
    except Unreadable as error:
        raise DamagedRecordError(f"{place}: {error.message}") from None
    except (AttributeError, TypeError, ValueError) as error:
        raise DamagedRecordError(f"{place}: a field is not built as pymarc builds it ({error})") from None
    return result


def _text(value: object) -> str:
    """pymarc keeps bytes when it reads with `to_unicode=False`."""
    return decode(value, ASSUMED + MARC8) if isinstance(value, bytes) else "" if value is None else str(value)
