"""No output may replace an input, another output, a file of a store, or a file of records."""

import os
import stat
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from gnd2rdf.errors import Gnd2RdfError, InputError
from gnd2rdf.readers.io.sources import Source, files_in, name_of, path_of
from gnd2rdf.writers.files import descriptor_of

_Path = str | os.PathLike[str]
_Identity = tuple[int, int] | str
"""Device and number of a file, or the full name of one that does not exist yet."""
_OF_A_STORE = ("gnd2rdf-store.", "records.sqlite", "writer.lock", "readers.lock", "graph-", "work-")
"""How the names in a store's folder begin."""


@dataclass(frozen=True)
class Output:
    """A file to write, and what an earlier run of the same command may have left in it."""

    path: _Path
    rdf: bool = False
    table: bool = False
    """A table that can be read as records, as one with matched names can."""
    rejects: bool = False


def is_store(path: _Path) -> bool:
    from gnd2rdf.store.embedded.folder import MARK

    return os.path.isdir(path) and os.path.isfile(Path(path, MARK))  # noqa: PTH112, PTH113


def refuse_stores(inputs: Iterable[Source], remedy: str = "give it as --store {}") -> None:
    for path in filter(None, map(path_of, inputs)):
        if is_store(path):
            raise InputError(f"{path}: is a store, not a folder of records; {remedy.format(path)}")


def refuse_overwriting(
    inputs: Iterable[Source],
    outputs: Iterable[_Path | Output],
    stores: Iterable[_Path] = (),
    *,
    reads_rdf: bool = True,
    force: bool = False,
) -> None:
    """Raise if an output is an input, another output, a store's file, or unless `force` a file of records.

    `-` is standard input or output. `stores` are those that may not exist yet. Unless the work
    `reads_rdf`, RDF is no input, and an output that is given as a mere path may replace it.
    """
    written: dict[_Identity, Output] = {}
    for output in (one if isinstance(one, Output) else Output(one, rdf=not reads_rdf) for one in outputs):
        descriptor = descriptor_of(output.path)
        if descriptor is None:
            _refuse_file_of_store(output.path, stores)
        if (identity := _identity(output.path if descriptor is None else descriptor)) is None:
            continue
        # Two streams into one file add to each other.
        if identity in written and None in (descriptor, descriptor_of(written[identity].path)):
            name = output.path if descriptor is None else written[identity].path
            raise Gnd2RdfError(f"{name}: two outputs would be written to this file; give each its own")
        written[identity] = output
    existing = {identity: output for identity, output in written.items() if not isinstance(identity, str)}
    if not existing:
        return
    other_inputs = []
    for name, identity, folder in (file for source in inputs for file in _files_of(source)):
        if identity not in existing:
            other_inputs.append(Path(name))
        elif not folder:
            raise Gnd2RdfError(f"{name}: is an input and would be overwritten; write to another file")
        elif _is_read_with_folder(Path(name), existing[identity], reads_rdf):
            raise Gnd2RdfError(
                f"{name}: is read with the folder {folder} and would be overwritten; "
                "write outside that folder, or delete the file first"
            )
    for output in () if force else existing.values():
        if descriptor_of(output.path) is None and (lost := _lost_with(output, other_inputs)):
            raise Gnd2RdfError(
                f"{output.path}: holds {lost} and would be overwritten; "
                "name another file, or give --force (in Python, force=True) to replace it"
            )


def _is_read_with_folder(path: Path, output: Output, reads_rdf: bool) -> bool:
    from gnd2rdf.api import held_records as held

    if output.rejects:
        # Earlier rejects are no input. Any other records are refused later, as they are outside a folder.
        return False
    return held.held_in(path) in (held.RECORDS, held.DAMAGED_RECORDS, *([held.RDF] if reads_rdf else []))


def _lost_with(output: Output, inputs: list[Path]) -> str:
    """What the file holds that an earlier run would not have written there."""
    from gnd2rdf.api import held_records as held

    path = Path(output.path)
    found = held.held_in(path)
    replaceable = {held.DAMAGED_RECORDS: True, held.RDF: output.rdf, held.TABLE: output.table}
    if not found or replaceable.get(found):
        return ""
    return "" if output.rejects and held.are_rejects_of(path, filter(Path.is_file, inputs)) else found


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


def _refuse_file_of_store(output: _Path, stores: Iterable[_Path]) -> None:
    path = Path(os.path.realpath(output))
    named = [Path(os.path.realpath(store)) for store in stores]
    for folder in (path, *path.parents):
        is_in_store = folder in named or is_store(folder)
        if is_in_store and (folder == path or path.relative_to(folder).parts[0].startswith(_OF_A_STORE)):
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
