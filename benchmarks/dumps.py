"""The files that benchmarks run on: the first records of any dump, or records made to measure."""

import gzip
import re
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from benchmarks import generator
from gnd2rdf.readers.damage import NotRecords
from gnd2rdf.readers.detection.serialisation import HEAD, detect_format

SUFFIXES = {"marcxml": ".xml", "iso2709": ".mrc", "pica": ".dat"}
_PART = 100_000
_RECORD_ENDS = {"marcxml": rb"</(?:[\w.-]+:)?record>", "iso2709": rb"\x1d", "pica": rb"\x1e\r?\n"}


@dataclass(frozen=True)
class Dump:
    path: Path
    format: str
    records: int


def made(format: str, records: int, folder: Path) -> Dump:
    """Generated records."""
    path = folder / f"{records}{SUFFIXES[format]}"
    generator.write(records, path)
    return Dump(path, format, records)


def first_records(source: Path, most: int, folder: Path) -> Dump:
    """An uncompressed copy of the first records of a plain or gzipped dump."""
    if not source.is_file():
        sys.exit(f"{source}: no such file")
    with source.open("rb") as raw:
        file = gzip.GzipFile(fileobj=raw) if raw.peek(2).startswith(b"\x1f\x8b") else raw
        data = file.read(HEAD)
        format = _format_of(source, data)
        root = re.search(rb"<((?:[\w.-]+:)?collection)\b", data) if format == "marcxml" else None
        path, records = folder / f"first-{most}{SUFFIXES[format]}", 0
        with path.open("wb") as copy:
            while data and records < most:
                ends = [match.end() for match in re.finditer(_RECORD_ENDS[format], data)][: most - records]
                cut, more = max(ends, default=0), file.read(1 << 20)
                records += len(ends)
                copy.write(data[:cut])
                data = data[cut:] + more if more else b""
            copy.write(b"</%s>\n" % root[1] if root else b"")
    return Dump(path, format, records)


def _format_of(source: Path, head: bytes) -> str:
    try:
        format = detect_format(head)
    except NotRecords:
        format = ""
    if format not in SUFFIXES:
        sys.exit(f"{source}: the benchmark takes MARCXML, ISO 2709 or normalised PICA+, plain or gzipped")
    return format


def gzipped_parts(records: int, folder: Path) -> list[Path]:
    """A dump with namesakes, in parts. Those that the folder has already are kept."""
    folder.mkdir(parents=True, exist_ok=True)
    spans = [(first, min(_PART, records - first)) for first in range(0, records, _PART)]
    with ProcessPoolExecutor() as pool:
        return list(pool.map(partial(_part, folder), *zip(*spans, strict=True)))


def _part(folder: Path, first: int, records: int) -> Path:
    path = folder / f"{first:08}-{first + records:08}.mrc.gz"
    if not path.exists():
        unfinished = path.with_name(f"unfinished-{path.name}")
        generator.write(records, unfinished, first=first, namesakes=True)
        unfinished.rename(path)
    return path
