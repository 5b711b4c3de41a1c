"""The sheets of XLSX, ODS and XLS files.

Calamine lays out a sheet as one rectangle, and aborts its process if that does not fit in memory. One
stray cell in a far corner is enough, so it runs in a process of its own, with bounded memory.
"""

import json
import os
import re
import sys
from dataclasses import dataclass

from gnd2rdf.errors import InputError

_ZIPPED = re.compile(
    rb"xl/(?:workbook\.|worksheets/)|mimetypeapplication/vnd\.oasis\.opendocument\.spreadsheet"
)
_OLE = b"\xd0\xcf\x11\xe0"


@dataclass
class Sheet:
    name: str
    hidden: bool
    rows: list[list[str]]
    """From the first row and column on, without the empty cells at the end."""
    merged: list[tuple[int, int]]
    """Row and column of each cell that is merged with the one above."""


def is_workbook(data: bytes) -> bool:
    if data.startswith(b"PK\x03\x04"):
        import io
        import zipfile

        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                names = set(archive.namelist())
                if {"mimetype", "content.xml"} <= names:
                    return b".spreadsheet" in archive.open("mimetype").read(100)
                return not names.isdisjoint(("xl/workbook.xml", "xl/workbook.bin"))
        except Exception:
            # Cut off, it has no directory, but the names of its first parts still tell.
            return bool(_ZIPPED.search(data))
    return data.startswith(_OLE) and "WordDocument".encode("utf-16-le") not in data


def sheets_of(data: bytes, file: str) -> list[Sheet]:
    import subprocess

    done = subprocess.run(
        [sys.executable, "-P", "-m", "gnd2rdf.readers.tables.cells"],
        input=data,
        capture_output=True,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
        check=False,
    )
    if done.returncode:
        cause = done.stdout.decode(errors="replace") or (
            "the workbook is too large; delete stray cells far below or beside the table, or save it as CSV"
            if b"memory" in done.stderr.lower()
            else "the workbook cannot be read; save it again, or as CSV"
        )
        raise InputError(f"{file}: {cause}")
    return [Sheet(*sheet) for sheet in json.loads(done.stdout)]
