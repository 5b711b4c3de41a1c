"""Checksums of a saved graph's files.

RocksDB has its own, but finds a bad block only on reading it. Oxigraph then reports that error without end,
and a query that counts, groups or sorts collects these reports until memory runs out.
"""

import json
import os
import zlib
from pathlib import Path
from typing import NamedTuple

from gnd2rdf.store.embedded import folder
from gnd2rdf.store.embedded.tables import damaged

_ALWAYS_READ = 32 << 20
"""The bytes up to which all of a graph is read on opening it."""


class _File(NamedTuple):
    size: int
    changed: int
    crc: int


def _crc(file: Path) -> int:
    crc = 0
    with file.open("rb", buffering=0) as stream:
        while block := stream.read(1 << 20):
            crc = zlib.crc32(block, crc)
    return crc


def _listed(graph: Path) -> dict[str, _File]:
    return {
        name: _File(*facts) for name, facts in json.loads((graph / folder.CHECKSUMS).read_bytes()).items()
    }


def write_checksums(graph: Path, previous: Path | None) -> None:
    """List a new generation's files. Table files that it shares with the previous one are not read again."""
    known = _listed(previous) if previous else {}
    files = {}
    for file in graph.iterdir():
        status = file.stat()
        old = known.get(file.name) if file.suffix == ".sst" else None
        crc = old.crc if old and old.size == status.st_size else _crc(file)
        files[file.name] = _File(status.st_size, status.st_mtime_ns, crc)
    with (graph / folder.CHECKSUMS).open("wb") as output:
        output.write(json.dumps(files).encode())
        output.flush()
        os.fsync(output.fileno())


def verify(graph: Path, *, whole: bool) -> None:
    """Raise a StoreError if a file is damaged. Of a large graph, only files that were touched are read."""
    name = folder.CHECKSUMS
    try:
        files = _listed(graph)
        whole = whole or sum(file.size for file in files.values()) <= _ALWAYS_READ
        # In a copy, every file has a new time.
        copied = (graph / "CURRENT").stat().st_mtime_ns != files["CURRENT"].changed
        for name, listed in files.items():
            status = (graph / name).stat()
            read = whole or (status.st_mtime_ns != listed.changed and not copied)
            if status.st_size != listed.size or (read and _crc(graph / name) != listed.crc):
                raise damaged(graph.parent, "the graph", f"{graph.name}/{name} is not as it was written")
    except PermissionError:
        raise
    except (OSError, ValueError, TypeError, KeyError, AttributeError):
        raise damaged(graph.parent, "the graph", f"{graph.name}/{name} cannot be read") from None
