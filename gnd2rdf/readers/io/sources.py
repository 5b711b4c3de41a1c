"""From what the user names (files, folders, standard input, open files) to streams of bytes."""

import os
import stat
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import IO, BinaryIO

from gnd2rdf.errors import InputError
from gnd2rdf.readers.io.stream import CHUNK

Source = str | os.PathLike[str] | BinaryIO
Progress = Callable[[int], None]


def check_sources(sources: Iterable[Source]) -> None:
    """Raise InputError for a path that cannot be read. It is not opened, since it may be a named pipe."""
    for source in sources:
        if path := path_of(source):
            _check(name_of(source), path)


def _check(name: str, path: Path) -> None:
    if name.startswith(("http://", "https://")):
        raise InputError(f"{name}: this is an address, not a file; download it first")
    if not name or not path.exists():
        raise InputError(f"{name}: no such file or folder; check the path")
    if not os.access(path, os.R_OK):
        raise InputError(f"{name}: permission denied; make it readable")


def path_of(source: Source) -> Path | None:
    return Path(source) if isinstance(source, str | os.PathLike) and source != "-" else None


def name_of(source: Source) -> str:
    if source == "-":
        return "<stdin>"
    name = os.fspath(source) if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    # A file name need not be UTF-8, but it ends up in reports that are.
    return os.fsencode(name).decode(errors="replace") if isinstance(name, str) else "<stream>"


def open_file(source: Source) -> BinaryIO | None:
    """The file behind a source that is not a path."""
    if isinstance(source, str | os.PathLike):
        return sys.stdin.buffer if source == "-" else None
    return source


def is_hidden(name: str) -> bool:
    """Whether this is a file that file managers or version control leave in folders and archives."""
    parts = [part for part in name.split("/") if part not in (".", "..")]
    return any(part.startswith(".") or part in ("__MACOSX", "Thumbs.db", "desktop.ini") for part in parts)


def files_in(folder: Path, above: tuple[Path, ...] = ()) -> Iterator[Path]:
    """The files below a folder, sorted. A link back to an enclosing folder is not followed."""
    real = folder.resolve()
    if real in above:
        return
    for path in sorted(folder.iterdir()):
        if is_hidden(path.name):
            continue
        if path.is_dir():
            yield from files_in(path, (*above, real))
        elif path.is_file() or not path.exists():
            yield path


def chunks_of(file: IO[bytes], progress: Progress | None = None) -> Iterator[bytes]:
    while data := file.read(CHUNK):
        if progress:
            progress(len(data))
        yield data.encode(errors="surrogateescape") if isinstance(data, str) else data


def total_size(sources: Iterable[Source]) -> int | None:
    """The bytes that `progress` will be told of, or None if a source has no size, as a pipe has none."""
    total = 0
    for source in sources:
        path = path_of(source)
        if path is None:
            return None
        try:
            states = [file.stat() for file in (files_in(path) if path.is_dir() else [path])]
        except OSError:
            return None
        if not all(stat.S_ISREG(state.st_mode) for state in states):
            return None
        total += sum(state.st_size for state in states)
    return total
