"""Selecting and writing the records of a store, for the commands and for Python."""

import os
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from gnd2rdf.api.overwriting import refuse_overwriting
from gnd2rdf.api.sources import ConfigPath, settings_for
from gnd2rdf.errors import DamagedRecordWarning, Gnd2RdfError
from gnd2rdf.mapping.profiles import reshape_all
from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import LABEL, literal
from gnd2rdf.pipeline.selection import Ids, Selection, Types, links_of, selection_of
from gnd2rdf.pipeline.selector import Selector
from gnd2rdf.pipeline.settings import Settings
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.store.target import StoreError
from gnd2rdf.writers.conversion import write_descriptions
from gnd2rdf.writers.files import OutputPath
from gnd2rdf.writers.syntaxes import SYNONYMS, SYNTAXES, check_profile, syntax_for

Say = Callable[[str], None]


def export(
    store: str | os.PathLike[str],
    target: str | os.PathLike[str],
    *,
    to: str | None = None,
    profile: str = "full",
    link_labels: bool = False,
    type: Types = None,
    ids: Ids = None,
    with_linked: bool = False,
    force: bool = False,
    config: ConfigPath = None,
) -> None:
    """Write the records of a store to a file, whose name sets format and compression unless `to` is given.

    What cannot be read of a damaged store gives a DamagedRecordWarning.
    """
    if to not in (None, SYNONYMS, *SYNTAXES):
        raise Gnd2RdfError(f'there is no format "{to}" for export; use {", ".join([*SYNTAXES, SYNONYMS])}')
    selection = selection_of(type, ids, with_linked)
    settings = settings_for(config, profile=profile, link_labels=link_labels, selection=selection)
    named = [settings.config.path, selection.ids_file if selection else None]
    refuse_overwriting(filter(None, named), [target], [store], reads_rdf=False, force=force)
    with Store(Path(store), warnings.warn) as opened:
        records = StoredRecords(
            opened, warnings.warn, lambda text: warnings.warn(text, DamagedRecordWarning, 2)
        )
        records.write(target, to or syntax_for(os.fspath(target)), settings)


@dataclass
class StoredRecords:
    store: Store
    on_notice: Say
    on_damage: Say | None = None
    """Told of what cannot be read, maybe more than once. Without it, that raises a StoreError."""

    def write(self, target: OutputPath, syntax: str, settings: Settings) -> str:
        """Write the selected records. Returns what there is to say of synonyms that were left out."""
        check_profile(syntax, settings.profile)
        with self.selected(settings.selection, link_labels=settings.link_labels or syntax == "jsonl") as read:
            if syntax == SYNONYMS:
                from gnd2rdf.writers.synonyms import names_of, write_synonyms

                return str(write_synonyms(map(names_of, read()), target))
            write_descriptions(self.in_profile(read, settings), target, syntax)
        return ""

    def in_profile(
        self, read: Callable[[], Iterable[Description]], settings: Settings
    ) -> Iterable[Description]:
        return reshape_all(read, settings.mapping, lru_cache(maxsize=1 << 16)(self._follow))

    @contextmanager
    def selected(
        self, selection: Selection | None, *, link_labels: bool = False
    ) -> Iterator[Callable[[], Iterable[Description]]]:
        """Give a function that reads the selected records, in the order of their IRIs."""
        with Selector(selection) if selection else nullcontext() as selector:
            read: Callable[[], Iterable[Description]] = self._records
            if selector:
                read = selector.choose_stored(self._records, lambda notice: self.on_notice(str(notice)))
            yield (lambda: map(self._with_link_labels, read())) if link_labels else read

    def _records(self, iris: Iterable[str] | None = None) -> Iterator[Description]:
        if iris is None:
            yield from self.store.descriptions(self.on_damage)
        for iri in iris or ():
            found = None
            with self._reporting(f"read {iri}"):
                found = self.store.description(iri)
            if found:
                yield found

    def _with_link_labels(self, description: Description) -> Description:
        with self._reporting(f"read the labels of the links of {description.iri}"):
            for iri, name in sorted(self.store.names(links_of([description]), description.iri).items()):
                description.nodes[f"<{iri}>"] = [(LABEL, literal(name))]
        return description

    def _follow(self, iri: str) -> tuple[str, bool]:
        """Where a link leads after any merges, and whether that record is deleted."""
        with self._reporting(f"follow the links to {iri}"), self.store.reading() as snapshot:
            last = snapshot.current(iri)
            return last, snapshot.resolve(last).status == "deleted"
        return iri, False

    @contextmanager
    def _reporting(self, what: str) -> Iterator[None]:
        try:
            yield
        except StoreError as error:
            if self.on_damage is None:
                raise
            self.on_damage(f"cannot {what}: {error}")
