"""The files in zip and tar archives. Nothing is extracted to disk under its own name."""

import copy
import lzma
import struct
import tarfile
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from gnd2rdf.readers import limits
from gnd2rdf.readers.damage import EmptyFile, NotRecords
from gnd2rdf.readers.detection.foreign import SPREADSHEET, TEXT_DOCUMENT
from gnd2rdf.readers.io.sources import chunks_of, is_hidden
from gnd2rdf.readers.io.stream import CHUNK, Stream, StreamFault

_ZIP_ERRORS = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    struct.error,
    EOFError,
    NotImplementedError,
    OSError,
    OverflowError,
    ValueError,
)


def in_zip(stream: Stream, path: Path | None, depth: int) -> Iterator[tuple[str, Stream]]:
    # A zip archive has its directory at the end, so one from a pipe is first copied to a file.
    with path.open("rb") if path else tempfile.TemporaryFile() as file:
        while not path and (data := stream.take(CHUNK)):
            file.write(data)
            if depth and file.tell() > limits.INNER_ZIP_BYTES:
                raise NotRecords("a large zip archive inside another packing; unpack it first", lost=True)
        try:
            archive = zipfile.ZipFile(file)
        except _ZIP_ERRORS:
            raise NotRecords("a zip archive that is cut off or corrupt; fetch it again", lost=True) from None
        _refuse_office_document(archive.namelist())
        entries = [e for e in archive.infolist() if not (e.filename.endswith("/") or is_hidden(e.filename))]
        if not entries:
            raise EmptyFile("an empty zip archive")
        for entry in sorted(entries, key=lambda entry: entry.filename):
            yield _printable(entry.filename), Stream(_zip_chunks(archive, entry))
            if path:
                # Keeps the count of bytes read, and so the progress bar, in step.
                for _ in range(entry.compress_size // CHUNK):
                    if not stream.take(CHUNK):
                        break
        while stream.take(CHUNK):
            pass


def _refuse_office_document(names: list[str]) -> None:
    if "[Content_Types].xml" in names or "xl/workbook.xml" in names:
        raise NotRecords(SPREADSHEET if any(name.startswith("xl/") for name in names) else TEXT_DOCUMENT)
    if "mimetype" in names and "content.xml" in names:
        raise NotRecords(f"an OpenDocument text or {SPREADSHEET}")


def _zip_chunks(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> Iterator[bytes]:
    if entry.flag_bits & 1:
        raise StreamFault("the zip archive is encrypted")
    if entry.compress_type == zipfile.ZIP_BZIP2:
        # zipfile would unpack bzip2 without bound. Taken as stored, the entry is a plain bzip2 file.
        entry = copy.copy(entry)
        entry.compress_type, entry.file_size = zipfile.ZIP_STORED, entry.compress_size
        del entry.CRC
    try:
        with archive.open(entry) as file:
            while data := file.read(4096 if entry.compress_type == zipfile.ZIP_LZMA else 1 << 16):
                yield data
    except _ZIP_ERRORS as cause:
        raise StreamFault(f"the zip archive cannot be unpacked ({cause})") from None


def in_tar(stream: Stream) -> Iterator[tuple[str, Stream]]:
    content = Stream([])
    try:
        with tarfile.open(fileobj=stream, mode="r|") as archive:
            for entry in archive:
                file = archive.extractfile(entry) if entry.isfile() and not is_hidden(entry.name) else None
                if file:
                    content = Stream(_tar_chunks(file))
                    yield _printable(entry.name), content
        # The checksum of a compressed archive follows its end mark.
        stream.take(CHUNK)
        fault = stream.fault
    except (tarfile.TarError, ValueError) as cause:
        fault = str(cause)
    if fault and not content.fault:
        raise NotRecords(f"a tar archive that is cut off or corrupt ({fault}); fetch it again", lost=True)


def _tar_chunks(file: IO[bytes]) -> Iterator[bytes]:
    try:
        yield from chunks_of(file)
    except tarfile.TarError:
        raise StreamFault("the tar archive is cut off") from None


def _printable(name: str) -> str:
    return "".join(character if character.isprintable() else "?" for character in name)
