"""Whether a load will fit on the disk, guessed from the size of its input."""

import shutil
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from gnd2rdf.readers.io.sources import files_in
from gnd2rdf.store.embedded.writer import Writer

# Bytes a record: in DNB's dumps, by how a file begins, and in a store at the peak of its first load.
_COMPRESSED = (b"\x1f\x8b", b"PK\x03\x04", b"BZh", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd")
_IN_ARCHIVE, _IN_XML_OR_RDF, _IN_RECORDS = 200, 4000, 1300
_IN_TABLES, _IN_GRAPH = 1600, 9000
# RDF is first sorted in a temporary file, which on most machines is on the same disk.
_RDF_SUFFIXES, _IN_SORTING = {".rdf", ".ttl", ".nt", ".nq", ".trig", ".jsonld"}, 2800


def _records_in(file: Path) -> int:
    with file.open("rb") as stream:
        head = stream.read(64).lstrip(b"\xef\xbb\xbf \r\n")
    is_wordy = head.startswith((b"<", b"@", b"{", b"["))
    each = _IN_ARCHIVE if head.startswith(_COMPRESSED) else _IN_XML_OR_RDF if is_wordy else _IN_RECORDS
    return file.stat().st_size // each


def shortage(writer: Writer, inputs: Iterable[str]) -> str:
    """A warning if the disk will probably not do. The input is taken to include what the store holds."""
    arriving = sorting = 0
    for path in map(Path, inputs):
        with suppress(OSError):  # the load itself says what is wrong with a file
            for file in filter(Path.is_file, files_in(path) if path.is_dir() else [path]):
                arriving += (records := _records_in(file))
                sorting += 0 if _RDF_SUFFIXES.isdisjoint(file.suffixes) else records * _IN_SORTING
    held = writer.number_of_records()
    new = max(arriving - held, 0)
    tables, graph = new * _IN_TABLES + sorting, (new if writer.has_graph() else new + held) * _IN_GRAPH
    needed, free = tables + graph * writer.wants_graph(), shutil.disk_usage(writer.path).free
    if needed <= free:
        return ""
    remedy = "free some space, or put the store on another disk"
    if new and tables <= free:
        remedy = f"with --no-sparql, about {_size(tables)} would do"
    return (
        f"{writer.path}: this will probably need about {_size(needed)}, and {_size(free)} are free; {remedy}"
    )


def _size(size: int) -> str:
    return f"{size / 1e9:,.1f} GB" if size >= 1e9 else f"{size / 1e6:,.0f} MB"
