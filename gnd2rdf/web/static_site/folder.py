"""The folder of a site. A list of the site's files tells them from the user's, which are never touched."""

import os
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path, PurePosixPath

from gnd2rdf.api.overwriting import is_store
from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.writers.files import open_raw

FILE_LIST = ".gnd2rdf-site"
_HEADING = "# The files of this site. `gnd2rdf site` replaces and removes these, and no others."


class SiteFolder:
    """Files are named by their path from the folder, with `/` on every system."""

    def __init__(self, root: Path) -> None:
        if os.path.lexists(root) and not root.is_dir():
            raise Gnd2RdfError(f"{root}: is not a folder; name a new folder, or that of the site")
        self.root = root
        self._listed = self._read_list()
        self.written = self.removed = 0

    def contains(self, path: str | Path) -> bool:
        return Path(os.path.realpath(path)).is_relative_to(os.path.realpath(self.root))

    def owns(self, path: str | Path) -> bool:
        """Whether an earlier run wrote this file."""
        real = Path(os.path.realpath(path))
        return (
            self.contains(real) and real.relative_to(os.path.realpath(self.root)).as_posix() in self._listed
        )

    def claim(self, names: Collection[str], *, remove_others: bool) -> None:
        """Make room for these files, or refuse before anything has changed. Call this before `write`."""
        by_case = {name.casefold(): name for name in self._listed}
        for name in names:
            if name not in self._listed and (foreign := self._in_the_way(name, by_case)):
                raise Gnd2RdfError(
                    f"{foreign}: is not a file of the site, which needs its place; "
                    "move it away, or write the site to another folder"
                )
        stale = self._listed.difference(names)
        if remove_others:
            for name in stale:
                self._remove(name)
        # The list comes first, so that the next run knows the files of one that was killed.
        self.root.mkdir(parents=True, exist_ok=True)
        self._write_list({*names, *(() if remove_others else stale)})

    def write(self, name: str, content: str | bytes) -> None:
        """A file that would not change keeps its time, so that an upload can skip it."""
        data = content.encode() if isinstance(content, str) else content
        with suppress(OSError):
            if (self.root / name).read_bytes() == data:
                return
        with open_raw(self.place_for(name)) as file:
            file.write(data)
        self.written += 1

    def place_for(self, name: str) -> Path:
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.is_symlink():
            path.unlink()
        return path

    def _in_the_way(self, name: str, by_case: dict[str, str]) -> Path | None:
        """The user's file at this name, or a file or store at that of one of its folders."""
        for part in (PurePosixPath(name), *PurePosixPath(name).parents[:-1]):
            path = self.root / part
            if not os.path.lexists(path):
                continue
            if path.is_dir() and str(part) != name:
                return path if is_store(path) else None
            # Where the file system ignores case, it may be the site's under another spelling.
            twin = self.root / by_case.get(str(part).casefold(), FILE_LIST)
            return None if path.is_file() and twin.is_file() and path.samefile(twin) else path
        return None

    def _remove(self, name: str) -> None:
        path = self.root / name
        # A list that was tampered with, or a link to another folder, must not lead out of the site.
        if not path.is_file() or not self.contains(path.parent):
            return
        path.unlink()
        self.removed += 1
        with suppress(OSError):  # the first folder that is not empty
            for folder in PurePosixPath(name).parents[:-1]:
                (self.root / folder).rmdir()

    def _read_list(self) -> set[str]:
        path = self.root / FILE_LIST
        try:
            heading, *names = path.read_text("utf-8", errors="replace").split("\n")
        except FileNotFoundError:
            return set()
        if heading != _HEADING:
            raise Gnd2RdfError(f"{path}: is damaged; write the site to a new folder")
        return set(filter(None, names))

    def _write_list(self, names: Iterable[str]) -> None:
        with open_raw(self.root / FILE_LIST) as file:
            file.write("".join(f"{line}\n" for line in (_HEADING, *sorted(names))).encode())
