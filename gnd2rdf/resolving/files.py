"""The files of a run, and where the copy of each goes."""

import os
import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

from gnd2rdf.errors import Gnd2RdfError, InputError
from gnd2rdf.pipeline.runner import RecordsInMemory, Source
from gnd2rdf.readers.io.sources import check_sources, chunks_of, files_in, name_of, path_of
from gnd2rdf.readers.io.stream import Stream
from gnd2rdf.readers.io.unpack import members

_SAMPLE = 1 << 16
_OF_IDS = re.compile(rb"\(DE-588[abc]?\)|[0-9Xx\0-]")


class File(NamedTuple):
    source: Source
    member: bool = False
    """True if it was found in a folder; the user did not name it."""
    copy: str | None = None
    is_in_folder: bool = False
    """True if the copy goes into a folder, which may have to be made."""


def files_of(sources: list[Source], update: str | None, leave_out: Callable[[Path], bool]) -> list[File]:
    """Each file once. `update` is the copy of a single file, and else a folder that mirrors the inputs."""
    paths = [None if isinstance(source, RecordsInMemory) else path_of(source) for source in sources]
    check_sources(filter(None, paths))
    folder = Path(update) if update and _is_folder(update, paths) else None
    if update is not None and any(isinstance(source, RecordsInMemory) for source in sources):
        raise InputError("pymarc records cannot be copied; give the file that they come from")
    files = []
    for source, path in zip(sources, paths, strict=True):
        if path and path.is_dir():
            # One folder becomes the copy's folder. Among other inputs it keeps its name.
            below = folder and folder / ("" if len(sources) == 1 else path.resolve().name)
            found = [one for one in _files_below(path, folder) if not leave_out(one)]
            if not found:
                raise InputError(f"{name_of(path)}: the folder holds no files; check the path")
            for one in found:
                files.append(
                    File(one, True, str(below / one.relative_to(path)) if below else None, bool(below))
                )
        elif folder and not path:
            raise Gnd2RdfError(f"{update}: a stream has no name in this folder; give --update a file")
        else:
            files.append(
                File(source, False, str(folder / path.name) if folder and path else update, bool(folder))
            )
    return files


def _is_folder(update: str, paths: list[Path | None]) -> bool:
    needs_one = len(paths) > 1 or any(path and path.is_dir() for path in paths)
    if needs_one and (update == "-" or (Path(update).exists() and not Path(update).is_dir())):
        raise Gnd2RdfError(f"{update}: is no folder; the copies of several files need one after --update")
    return needs_one or Path(update).is_dir() or update.endswith(("/", os.sep))


def _files_below(folder: Path, copies: Path | None) -> Iterable[Path]:
    """The copies of an earlier run may lie within the input folder, and are no input."""
    inner = copies.resolve() if copies else None
    if inner is None or folder.resolve().is_relative_to(inner):
        return files_in(folder)
    return (path for path in files_in(folder) if not path.resolve().is_relative_to(inner))


def refuse_other_texts(files: list[File]) -> None:
    """A copy replaces only an earlier copy, so that `--update *.xml` does not destroy the first file."""
    for file in files:
        copy = Path(file.copy or "")
        if not (file.copy and copy.is_file() and copy.stat().st_size) or isinstance(
            file.source, RecordsInMemory
        ):
            continue
        path = path_of(file.source)
        if path and path.is_file():
            own, other = _without_ids(path), _without_ids(copy)
            common = min(len(own), len(other)) if path.stat().st_size > _SAMPLE else None
            if own[:common] == other[:common]:
                continue
        raise Gnd2RdfError(
            f"{file.copy}: is no earlier copy of {name_of(file.source)}, and would be overwritten; "
            "name another file, or give --force (in Python, force=True) to replace it"
        )


def _without_ids(path: Path) -> bytes:
    with path.open("rb") as file:
        _, content = next(members("", Stream(chunks_of(file)), path), ("", None))
        return _OF_IDS.sub(b"", content.peek(_SAMPLE) if isinstance(content, Stream) else b"")
