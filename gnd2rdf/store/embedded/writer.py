"""Writing to the embedded store."""

import sqlite3
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from gnd2rdf.pipeline.config import Config
from gnd2rdf.store.deletions import Deletion
from gnd2rdf.store.embedded import folder, run_log
from gnd2rdf.store.embedded.migration import migrate
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.store.embedded.tables import explained, format_of, state
from gnd2rdf.store.embedded.writing.commits import Batches, Commits
from gnd2rdf.store.embedded.writing.preparing import Preparing
from gnd2rdf.store.target import Load, Progress, Target, ignore, unseen
from gnd2rdf.store.updates import Changes, plan_deletions
from gnd2rdf.store.versions import Version


class Writer(Target):
    """The only writer of a store, from its creation until `close`. It migrates a store of an older format.

    `graph` adds or drops the graph with the next commit; without it, the store's earlier choice holds.
    """

    prepare = Preparing()

    def __init__(
        self,
        path: Path,
        on_notice: Callable[[str], None] = ignore,
        *,
        keep_empty: bool = False,
        graph: bool | None = None,
        config: Config | None = None,
        progress: Progress = unseen,
    ) -> None:
        self.path = path
        with explained(path), ExitStack() as cleanup:
            self._is_kept = keep_empty or (path / folder.MARK).exists()
            made_folder = not path.exists()
            lock = cleanup.enter_context(closing(folder.claim(path)))
            cleanup.callback(self._remove_if_unused, lock, made_folder)
            self._db = cleanup.enter_context(folder.writing_connection(path))
            if 0 < format_of(self._db) < folder.FORMAT:
                migrate(path, on_notice, progress, sparql=graph is not False)
            self._commits = Commits(path, self._db, progress)
            self._commits.sparql, self._commits.dataset = graph, _dataset(config or Config())
            self.recognise = self._commits.catalogue.origins.recognise
            cleanup.callback(self._commits.close)
            cleanup.callback(self._keep_if_used)
            self._cleanup = cleanup.pop_all()

    def apply(self, versions: Sequence[Version]) -> Changes:
        with self._commits.generation():
            return self._commits.write(versions)

    def delete(self, deletions: Sequence[Deletion]) -> Changes:
        with self._commits.generation() as catalogue:
            catalogue.write(planned := plan_deletions(deletions, catalogue), {})
        self._is_kept = True
        return planned.changes

    def load(self, batches: Batches, counts: Counter[str], on_notice: Callable[[str], None] = ignore) -> None:
        self._commits.load(batches, counts, on_notice)

    def number_of_records(self) -> int:
        with explained(self.path):
            return self._commits.catalogue.last_id()

    def has_graph(self) -> bool:
        with explained(self.path):
            return bool(state(self._db, "graph"))

    def wants_graph(self) -> bool:
        """Whether the store is to have a graph after the next load."""
        with explained(self.path):
            return not state(self._db, "no_sparql") if self._commits.sparql is None else self._commits.sparql

    def newest(self) -> str:
        with explained(self.path):
            return str(self._db.execute("SELECT coalesce(max(modified), '') FROM records").fetchone()[0])

    def checkpoint(self, key: str) -> str | None:
        with explained(self.path):
            row = self._db.execute("SELECT value FROM checkpoints WHERE key = ?", (key,)).fetchone()
        return str(row[0]) if row else None

    def set_checkpoint(self, key: str, value: str) -> None:
        with explained(self.path):
            self._db.execute("INSERT OR REPLACE INTO checkpoints VALUES (?, ?)", (key, value))
        self._is_kept = True

    def log(self, load: Load) -> None:
        with self._commits.transaction():
            run_log.write(self._db, load)

    def dismiss_unfinished(self) -> None:
        """End the warning about runs that did not finish."""
        with explained(self.path):
            run_log.dismiss(self._db)

    def close(self) -> None:
        with explained(self.path):
            self._cleanup.close()

    def _keep_if_used(self) -> None:
        was_kept, self._is_kept = self._is_kept, True  # also if the file cannot be read
        self._is_kept = was_kept or bool(state(self._db, "generation"))

    def _remove_if_unused(self, lock: sqlite3.Connection, made_folder: bool) -> None:
        """A mistyped input or address leaves no empty store behind."""
        if not self._is_kept:
            folder.remove_empty_store(self.path, lock, with_folder=made_folder)


def _dataset(config: Config) -> dict[str, str | None]:
    """A configuration file replaces what a store says of itself. A load without one leaves it."""
    said = {key: getattr(config, key) for key in ("title", "description", "publisher", "license")}
    return (said if any(said.values()) else {}) | ({"base_uri": config.base_uri} if config.base_uri else {})


@contextmanager
def temporary_store(
    batches: Batches,
    *,
    graph: bool = True,
    on_notice: Callable[[str], None] = ignore,
    config: Config | None = None,
) -> Iterator[Store]:
    """A store of what `Writer.prepare` made, removed afterwards. Without `graph` it answers no SPARQL."""
    with tempfile.TemporaryDirectory(prefix="gnd2rdf-", ignore_cleanup_errors=True) as path:
        with closing(Writer(Path(path), graph=graph, config=config)) as writer:
            writer.load(batches, Counter(), on_notice)
        with Store(Path(path)) as store:
            yield store
