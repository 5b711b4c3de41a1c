"""Normalised PICA+: a record a line, 1E after each field, 1F before each subfield."""

import re
from collections.abc import Iterable, Iterator

from gnd2rdf.model.records import SUBFIELD, Field, Notice, Place, Record
from gnd2rdf.readers import fields
from gnd2rdf.readers.batch import Batch, Item, advanced
from gnd2rdf.readers.damage import Unreadable, cut_off, quoted
from gnd2rdf.readers.detection.foreign import SIGN_OF_RECORDS
from gnd2rdf.readers.io.decode import decode

END = b"\n"

_TAG = "[0-9][0-9][0-9][A-Z@](?:/(?!00)[0-9][0-9]|/[1-9][0-9][0-9]|)"
_REGULAR = re.compile(f"(?:{_TAG} {fields.TIDY_SUBFIELDS}\x1e)+[\r\n\x1d]*")


def ends(data: bytes) -> list[int]:
    end = re.compile(
        rb"\n\s*" if b"\n" in data and data.count(b"\x1e\r") <= data.count(b"\n") else rb"[\r\n]\s*"
    )
    return [found.end() for found in end.finditer(data, len(data) - len(data.lstrip()))]


def read(piece: bytes, place: Place, batch: Batch) -> Iterable[Item]:
    text = decode(piece, batch.encoding)
    if found := regular_fields(text):
        return (Record("pica", found, place),)
    return _read_carefully(text, advanced(place, piece[: len(piece) - len(piece.lstrip())]), batch)


def regular_fields(text: str) -> list[Field] | None:
    """The fast path: the fields of a record that needs no repair, else None."""
    if not _REGULAR.fullmatch(text):
        return None
    # In a regular record, a blank stands before a subfield only after a tag.
    parts = text.replace(" \x1f", "\x1e\x1f").split("\x1e")
    tags, contents = parts[:-1:2], parts[1::2]
    if tags.count("003@") > 1:
        return None
    return list(zip(tags, contents if text.isascii() else fields.composed(contents), strict=False))


def _read_carefully(text: str, place: Place, batch: Batch) -> Iterator[Item]:
    text = text.strip("\ufeff\x1d \t\r\n")
    if "\x1e" not in text and SUBFIELD not in text:
        if not text or text.startswith("#"):
            return
        if re.match(_TAG + r"\s*[$ƒ]", text):
            message = "is plain PICA+ among normalised records; give each format its own file"
            raise Unreadable("not a record", f"{quoted(text)} {message}")
        if _is_above_records(place, batch) and not SIGN_OF_RECORDS.search(text.encode(errors="replace")):
            yield Notice(place, f"{quoted(text)} is not a record; left out")
            return
    found = careful_fields(text)
    # Files without a final line end were joined: the tags start anew after the record's number.
    start, numbered = 0, False
    for index, (tag, _) in enumerate(found):
        if (
            numbered
            and tag <= "003@"
            and tag < found[index - 1][0]
            and _has_number(found[index : index + 12])
        ):
            yield Record("pica", found[start:index], place)
            start, numbered = index, False
        numbered = numbered or tag == "003@"
    yield Record("pica", found[start:], place)


def _is_above_records(place: Place, batch: Batch) -> bool:
    if place.number == 1 or batch.number > 1:
        return place.number == 1
    return batch.data.find(b"\x1f", 0, batch.ends[place.number - 1]) < 0


def _has_number(found: list[Field]) -> bool:
    return any(tag == "003@" for tag, _ in found)


def careful_fields(text: str) -> list[Field]:
    *contents, rest = text.split("\x1e")
    if SUBFIELD not in text:
        raise Unreadable("not a record", f"{quoted(text)} is not a PICA+ record; remove it")
    if rest.strip("\x1d \t\r\n"):
        raise cut_off()
    return [field(content) for content in contents if content.strip()]


def field(text: str) -> Field:
    """From a tag and its subfields."""
    tag = text.partition(SUBFIELD)[0].strip().lstrip("\ufeff")
    if SUBFIELD not in text and re.match(r"\d{3}[A-Z@]\S*\s+\S", tag):
        raise Unreadable("no subfields", f"field {quoted(tag)} has no subfield; put a code before its text")
    return fields.pica_field(tag, fields.subfields_in(text))
