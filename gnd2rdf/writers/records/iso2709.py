"""MARC 21 in ISO 2709, as UTF-8. Lengths and offsets count bytes."""

from gnd2rdf.model.records import SUBFIELD, Record
from gnd2rdf.writers.records.form import MARC, RecordFormat, Unwritable, is_plain, leader_and_fields

_LONGEST_FIELD = 9_999
_LONGEST_RECORD = 99_999


def _text(record: Record) -> str:
    leader, fields = leader_and_fields(record)
    directory, contents, offset = [], [], 0
    for tag, content in fields:
        if SUBFIELD not in content and not is_plain((tag, content)):
            content = content.ljust(2)
        size = len(content.encode()) + 1
        if size > _LONGEST_FIELD:
            raise _too_long(f"field {tag}", size, _LONGEST_FIELD)
        directory.append(f"{tag}{size:04}{offset:05}")
        contents.append(content)
        offset += size
    base = 24 + 12 * len(directory) + 1
    length = base + offset + 1
    if length > _LONGEST_RECORD:
        raise _too_long("the record", length, _LONGEST_RECORD)
    head = f"{length:05}{leader[5:9]}a22{base:05}{leader[17:20]}4500{''.join(directory)}"
    return "\x1e".join([head, *contents, "\x1d"])


def _too_long(what: str, size: int, limit: int) -> Unwritable:
    return Unwritable(
        f"{what} has {size:,} bytes, and ISO 2709 allows {limit:,}; write MARCXML (--to marcxml)"
    )


ISO_2709 = RecordFormat("iso2709", MARC, _text)
