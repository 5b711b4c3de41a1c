"""No output may replace an input or another output, or land in a store."""

import os
import stat
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from gnd2rdf.errors import Gnd2RdfError, InputError
from gnd2rdf.readers.io.sources import Source, files_in, name_of, path_of
from gnd2rdf.writers.files import descriptor_of

_Path = str | os.PathLike[str]
_Identity = tuple[int, int] | str
"""Device and number of a file, or the full name of one that does not exist yet."""


def is_store(path: _Path) -> bool:
    from gnd2rdf.store.embedded.folder import MARK

    return os.path.isdir(path) and os.path.isfile(Path(path, MARK))  # noqa: PTH112, PTH113


def refuse_stores(inputs: Iterable[Source], remedy: str = "give it as --store {}") -> None:
    for path in filter(None, map(path_of, inputs)):
        if is_store(path):
            raise InputError(f"{path}: is a store, not a folder of records; {remedy.format(path)}")


def refuse_overwriting(
    inputs: Iterable[Source],
    outputs: Iterable[_Path],
    stores: Iterable[_Path] = (),
    *,
    reads_rdf: bool = True,
) -> None:
    """Raise if an output is an input, another output, or inside a store. `-` is standard input or output.

    `stores` are those that may not exist yet. Unless the work `reads_rdf`, RDF in a folder is no input.
    """
    written: dict[_Identity, _Path] = {}
    for output in outputs:
        descriptor = descriptor_of(output)
        if descriptor is None:
            _refuse_inside_store(output, stores)
        if (identity := _identity(output if descriptor is None else descriptor)) is None:
            continue
        # Two streams into one file add to each other.
        if identity in written and None in (descriptor, descriptor_of(written[identity])):
            name = output if descriptor is None else written[identity]
            raise Gnd2RdfError(f"{name}: two outputs would be written to this file; give each its own")
        written[identity] = output
    if all(isinstance(identity, str) for identity in written):
        return
    for source in inputs:
        for name, identity, folder in _files_of(source):
            if identity not in written or isinstance(identity, str):
                continue
            if not folder:
                raise Gnd2RdfError(f"{name}: is an input and would be overwritten; write to another file")
            # An empty file loses nothing, and is what a shell makes for `>`.
            if Path(name).stat().st_size and (reads_rdf or not _is_rdf(name)):
                raise Gnd2RdfError(
                    f"{name}: is read with the folder {folder} and would be overwritten; "
                    "write outside that folder, or delete the file first"
                )


def own_files(files: Iterable[_Path], stores: Iterable[_Path]) -> Callable[[Path], bool]:
    """A test for these files and those in these stores, which a run must not read with an input folder."""
    identities = {_identity(descriptor_of(file) or file) for file in files} - {None}
    folders = [os.path.realpath(store) for store in stores]

    def is_own(path: Path) -> bool:
        inside = any(Path(os.path.realpath(path)).is_relative_to(folder) for folder in folders)
        return inside or _identity(path) in identities

    return is_own


def store_around(path: Path) -> Path | None:
    """The store that a file lies in."""
    return next(filter(is_store, path.parents), None)


def _refuse_inside_store(output: _Path, stores: Iterable[_Path]) -> None:
    path = Path(os.path.realpath(output))
    named = [Path(os.path.realpath(store)) for store in stores]
    for folder in (path, *path.parents):
        if folder in named or is_store(folder):
            raise Gnd2RdfError(f"{output}: lies in the store {folder}, and could damage it; write elsewhere")


def _identity(file: _Path | int) -> _Identity | None:
    """None for what holds no data that could be lost, such as a pipe or a device."""
    try:
        status = os.stat(file)  # noqa: PTH116
    except (OSError, ValueError):
        return None if isinstance(file, int) else os.path.normcase(os.path.realpath(file))
    if not stat.S_ISREG(status.st_mode):
        return None
    # Some network drives do not number their files.
    if not status.st_ino and not isinstance(file, int):
        return (0, hash(os.path.normcase(os.path.realpath(file))))
    return (status.st_dev, status.st_ino)


def _files_of(source: Source) -> Iterator[tuple[str, _Identity | None, Path | None]]:
    """The name and identity of each file that a source stands for, and the folder that it is read with."""
    path = path_of(source)
    if path is None:
        with suppress(OSError, ValueError, AttributeError):
            descriptor = 0 if isinstance(source, str | os.PathLike) else source.fileno()
            yield name_of(source), _identity(descriptor), None
    elif not os.path.isdir(path):  # noqa: PTH112
        yield str(path), _identity(path), None
    elif not is_store(path):
        yield from ((str(file), _identity(file), path) for file in files_in(path))


def _is_rdf(name: str) -> bool:
    from gnd2rdf import readers

    try:
        return all(isinstance(part, readers.RdfInput) for part in readers.batches([name]))
    except InputError:
        return False
