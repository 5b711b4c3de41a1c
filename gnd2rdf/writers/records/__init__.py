"""Records to bytes, in each format that is read. `output` writes the records of a whole run."""

import re
from collections import Counter

from gnd2rdf import readers
from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.model.records import Record
from gnd2rdf.readers import fields
from gnd2rdf.writers.records import iso2709, json, lines, pica3, xml
from gnd2rdf.writers.records.form import Losses, RecordFormat, Unwritable, is_plain

__all__ = ["FORMATS", "Unwritable", "check_family", "record_text"]

FORMATS = {
    format.name: format
    for format in (
        xml.MARCXML,
        iso2709.ISO_2709,
        lines.MRK,
        lines.LINES,
        lines.ALEPHSEQ,
        json.MARCJSON,
        lines.PICA_NORMALISED,
        lines.PICA_PLAIN,
        pica3.PICA3,
        lines.PICA_BINARY,
        lines.PICA_IMPORT,
        xml.PICAXML,
        xml.PPXML,
        json.PICAJSON,
    )
}

_FAMILIES = {"marc": "MARC 21", "aleph": "in Aleph's GND format", "pica": "PICA+", "pica3": "PICA3"}
# A field that every format can hold: usual tag, indicators and codes, and no sign that opens a subfield.
_USUAL = re.compile(
    r"(?:00\d|LDR)[^\x1f]*|\d{3}(?:[\d ]{2}|[A-Z@][/\d]*)(?:\x1f[0-9A-Za-z][^\x1f${]*)+", re.ASCII
)


def check_family(record: Record, name: str) -> None:
    if record.dialect not in FORMATS[name].dialects:
        *others, last = (format.name for format in FORMATS.values() if record.dialect in format.dialects)
        raise Gnd2RdfError(
            f"{record.place}: the record is {_FAMILIES[record.dialect]}, which cannot be written as {name}; "
            f"use --to {', '.join(others)} or {last}"
        )


def record_text(record: Record, name: str, losses: Losses | None = None) -> str:
    """One record, without the format's header. Raises Unwritable, or Gnd2RdfError for another family."""
    check_family(record, name)
    format, losses = FORMATS[name], Counter() if losses is None else losses
    if record.dialect == "pica" and name == "pica3":
        record = pica3.typed_record(record, losses)
    elif record.dialect == "pica3" and name != "pica3":
        record = pica3.stored_record(record, losses)
    if record.system_number and name != "alephseq" and ("001", record.system_number) not in record.fields:
        losses["Aleph's system number"] += 1
    if not record.fields:
        raise Unwritable(f"{name} has none of the record's fields; check that it is a GND record")
    text = format.text(record)
    if not format.delimited and not all(_USUAL.fullmatch(tag + content) for tag, content in record.fields):
        _check_read_back(record, text, format)
    return text


def _check_read_back(record: Record, text: str, format: RecordFormat) -> None:
    data = text.encode()
    batch = readers.Batch("", format.name, data, [len(data)], 1, 1, "utf-8", record.dialect, False)
    items = list(readers.parse(batch))
    read = {field for item in items if isinstance(item, Record) for field in item.fields}
    known = {(tag, *fields.subfields_in(content)) for tag, content in read}
    for tag, content in record.fields:
        subfields = [(code, fields.tidy(value)) for code, value in fields.subfields_in(content)]
        is_unusual = not _USUAL.fullmatch(tag + content) and not is_plain((tag, content))
        if is_unusual and (tag, *subfields) not in known:
            remedy = {"marc": "marcxml", "pica": "pica"}.get(record.dialect, "its own format")
            raise Unwritable(
                f"field {tag} has a tag, an indicator, a code or a sign that {format.name} cannot hold; "
                f"write {remedy}"
            )
