"""One build of a site, from inputs or from a store, for the command and for Python."""

import os
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

from gnd2rdf.api.exporting import StoredRecords
from gnd2rdf.api.overwriting import is_store
from gnd2rdf.api.reading import QuietReading, SelectingOptions, paths_in
from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.pipeline.config import Config
from gnd2rdf.pipeline.selection import Selection
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.store.embedded.writer import Writer, temporary_store
from gnd2rdf.store.target import Progress, unseen
from gnd2rdf.text.phrases import LANGUAGES, counted
from gnd2rdf.web import check_public_url
from gnd2rdf.web.static_site.folder import SiteFolder
from gnd2rdf.web.static_site.writer import SiteOptions, SiteWriter

if TYPE_CHECKING:
    from gnd2rdf.api.sources import Source

_BATCH = 500
_NAMED = 10


def site(
    source: "Source",
    folder: str | os.PathLike[str],
    *,
    public_url: str = "",
    lang: str = "en",
    **options: Unpack[SelectingOptions],
) -> int:
    """Write a source or a store as a static site, or bring that up to date. Returns the number of records."""
    if lang not in LANGUAGES:
        raise Gnd2RdfError(f'there are no pages in "{lang}"; use {" or ".join(LANGUAGES)}')
    check_public_url(public_url)
    reading, build = QuietReading(options), SiteBuild(Path(folder), warnings.warn)
    if isinstance(source, str | os.PathLike) and is_store(source):
        with Store(Path(source), warnings.warn) as whole:
            config = whole.config(reading.config)
            with build.selected(whole, reading.settings.selection) as store:
                return len(build.write(store, SiteOptions(config, lang, public_url)).hits)
    leave_out = build.no_input(paths_in(source))
    batches = reading.run(source, Writer.prepare, accept_rdf=True, leave_out=leave_out)
    with build.loaded(batches, reading.config) as store:
        chosen = SiteOptions(reading.config, lang, public_url)
        return len(build.write(store, chosen, is_whole=not reading.counts.damaged).hits)


class SiteBuild:
    def __init__(self, path: Path, on_notice: Callable[[str], None]) -> None:
        self.folder, self._on_notice = SiteFolder(path), on_notice

    def no_input(self, inputs: Iterable[str], others: Iterable[str] = ()) -> Callable[[Path], bool]:
        """A test for the files in an input folder that are the site's. Raises if one of these is."""
        inputs = list(inputs)
        for path in filter(self.folder.owns, [*inputs, *others]):
            raise Gnd2RdfError(f"{path}: is a file of the site and would be overwritten; work with a copy")
        # A site in an input folder is not input. Of an input folder in the site, the user's files are.
        return self.folder.owns if any(map(self.folder.contains, inputs)) else self.folder.contains

    def loaded(self, batches: Iterable[Any], config: Config | None = None) -> AbstractContextManager[Store]:
        return temporary_store(batches, graph=False, on_notice=self._on_notice, config=config)

    @contextmanager
    def selected(self, store: Store, selection: Selection | None) -> Iterator[Store]:
        """The store, or a temporary one of the selected records, so that no page tells of others."""
        if not selection:
            yield store
            return
        with StoredRecords(store, self._on_notice).selected(selection, link_labels=True) as read:
            records = iter(read())
            batches = iter(lambda: list(islice(records, _BATCH)), [])
            with self.loaded(map(Writer.prepare, batches)) as chosen:
                yield chosen

    def write(
        self, store: Store, options: SiteOptions, *, is_whole: bool = True, progress: Progress = unseen
    ) -> SiteWriter:
        """Unless the input `is_whole`, no page is removed: its record may be one that could not be read."""
        with store.reading() as snapshot:
            writer = SiteWriter(snapshot, options)
            with progress("pages", len(writer.layout.stems)) as advance:
                writer.write(self.folder, lambda: advance(1), remove_stale=is_whole)
        if missing := sorted(writer.missing.items()):
            named = ", ".join(f"{target} (from {source})" for target, source in missing[:_NAMED])
            self._on_notice(
                f"links lead to {counted(len(missing), 'own record')} that the site lacks, and stay text: "
                f"{named}{', …' if missing[_NAMED:] else ''}; add the records (under a selection, "
                "with --with-linked), or correct the links"
            )
        if displaced := writer.layout.displaced:
            self._on_notice(
                f"{counted(len(displaced), 'IRI')} cannot be the path of a file on this site, such as "
                f"{displaced[0]}; the pages are under record/"
            )
        if not is_whole:
            self._on_notice(
                f"{self.folder.root}: since some input could not be read, no earlier page was removed"
            )
        return writer
