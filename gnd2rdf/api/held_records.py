"""What would be lost with a file that an output is about to replace."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice, pairwise
from pathlib import Path

from gnd2rdf import dialects, readers
from gnd2rdf.errors import InputError
from gnd2rdf.model.records import Damage, Record
from gnd2rdf.model.terms import term
from gnd2rdf.readers.batch import reader_of
from gnd2rdf.readers.io import sources, unpack
from gnd2rdf.readers.io.stream import Stream

RECORDS, DAMAGED_RECORDS = "authority or title records", "damaged records"
RDF, TABLE, DOCUMENT = "authority records as RDF", "a table of records", "a workbook or document"

_DOCUMENT_SIGNATURES = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF"
_REPORT_HEADERS = b"record,field,", b"record,change,", b"file,position,", b"id,type,name,matched,"
"""These are known at once. Any other table is read whole, to see if it holds records."""
_NAME_PROPERTIES = tuple(term(name).removesuffix(">") for name in ("gndo:preferredName", "skos:prefLabel"))
_TRIPLES_READ = 10_000
_LARGEST_REJECTS = 16 << 20


def held_in(path: Path) -> str:
    """One of the kinds above, or the empty string for anything else, such as a report."""
    found = ""
    with suppress(InputError, OSError):
        with path.open("rb") as file:
            if file.read(4).startswith(_DOCUMENT_SIGNATURES):
                return DOCUMENT
            file.seek(0)
            _, stream = next(unpack.members("", Stream(sources.chunks_of(file)), path), ("", None))
            if isinstance(stream, Stream) and stream.peek(32).startswith(_REPORT_HEADERS):
                return ""
        for part in readers.batches([path]):
            if isinstance(part, readers.RdfInput):
                return RDF if _names_a_record(part) else ""
            if isinstance(part, list):
                return TABLE
            for item in readers.parse(part) if isinstance(part, readers.Batch) else ():
                if isinstance(item, Record) and _is_sound(item):
                    return RECORDS
                if isinstance(item, Damage):
                    found = DAMAGED_RECORDS
    return found


def are_rejects_of(path: Path, inputs: Iterable[Path]) -> bool:
    """Whether the inputs have every record of this file, byte for byte, and only its encoding is in doubt.

    A record in Latin-1 is damaged within a file in UTF-8, but looks sound once it stands alone.
    """
    with suppress(InputError, OSError):
        if path.stat().st_size > _LARGEST_REJECTS or _is_utf8(path):
            return False
        missing = set(_pieces([path]))
        for piece in _pieces(inputs):
            missing.discard(piece)
            if not missing:
                return True
    return False


def _is_sound(record: Record) -> bool:
    try:
        dialects.interpret(record)
    except dialects.NoAuthorityError as reason:
        # Any numbered lines can be read as fields, but they describe nothing.
        return not str(reason).startswith(("record without", "heading under the unknown"))
    return True


def _names_a_record(rdf: readers.RdfInput) -> bool:
    from gnd2rdf.readers.rdf import triples_in

    triples = islice(triples_in(rdf.stream, rdf.syntax, rdf.file), _TRIPLES_READ)
    return any(predicate.startswith(_NAME_PROPERTIES) for _, predicate, _ in triples)


def _is_utf8(path: Path) -> bool:
    batches = (part for part in readers.batches([path]) if isinstance(part, readers.Batch))
    try:
        for batch in batches:
            batch.data.decode()
    except UnicodeError:
        return False
    return True


def _pieces(paths: Iterable[Path]) -> Iterator[bytes]:
    """The bytes of each record, without the separators around it."""
    for batch in readers.batches(paths):
        if isinstance(batch, readers.Batch):
            separators = b"\r\n " + reader_of(batch.format).END
            pieces = (batch.data[start:end].strip(separators) for start, end in pairwise([0, *batch.ends]))
            yield from filter(None, pieces)
