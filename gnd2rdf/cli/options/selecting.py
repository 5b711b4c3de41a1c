"""`--type`, `--ids` and `--with-linked`: the options that select records."""

import functools
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import click

from gnd2rdf.cli.options.reading import say
from gnd2rdf.cli.options.sections import selecting_option
from gnd2rdf.model.terms import LABEL, literal
from gnd2rdf.model.vocab import table

if TYPE_CHECKING:
    from gnd2rdf.model.description import Description
    from gnd2rdf.pipeline.selection import Selection
    from gnd2rdf.store.embedded.reader import Store

type_option = selecting_option(
    "--type",
    "types",
    multiple=True,
    type=click.Choice([row["type"] for row in table("record-types")], case_sensitive=False),
    help="Only records of this type; may be repeated.",
)


def selection_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the options, and pass them as `selection`. Put above `reading_options`, it goes into `reading`."""

    @type_option
    @selecting_option("--ids", "ids_file", metavar="FILE", help="Only the records whose ids this file lists.")
    @selecting_option("--with-linked", is_flag=True, help="Also the records that the chosen ones point to.")
    @functools.wraps(command)
    def with_selection(
        *, types: tuple[str, ...], ids_file: str | None, with_linked: bool, **options: Any
    ) -> Any:
        from gnd2rdf.pipeline.selection import Selection

        chosen = bool(types) or ids_file is not None
        if with_linked and not chosen:
            raise click.UsageError("--with-linked needs a choice of records: give --type or --ids.")
        if ids_file == "":
            raise click.UsageError("--ids needs the name of a file.")
        if ids_file == "-" and "-" in options.get("inputs", ()):
            raise click.UsageError("Standard input can hold the ids or the records, not both.")
        selection = Selection(frozenset(types), ids_file, with_linked) if chosen else None
        return command(selection=selection, **options)

    return with_selection


@contextmanager
def selected_in(
    store: "Store",
    selection: "Selection | None",
    on_damage: Callable[[str], None] | None = None,
    *,
    link_labels: bool = False,
) -> Iterator[Callable[[], Iterable["Description"]]]:
    """Give a function that reads the selected records of a store, in the order of their IRIs.

    What cannot be read is named to `on_damage`; without that, it raises a StoreError.
    """
    from gnd2rdf.pipeline.selector import Selector

    source = _StoredRecords(store, on_damage)
    with Selector(selection) if selection else nullcontext() as selector:
        read = selector.choose_stored(source.records, say) if selector else source.records
        yield (lambda: map(source.with_link_labels, read())) if link_labels else read


@dataclass
class _StoredRecords:
    store: "Store"
    on_damage: Callable[[str], None] | None

    def records(self, iris: Iterable[str] | None = None) -> Iterator["Description"]:
        if iris is None:
            yield from self.store.descriptions(self.on_damage)
        for iri in iris or ():
            found = None
            with self._reporting(iri):
                found = self.store.description(iri)
            if found:
                yield found

    def with_link_labels(self, description: "Description") -> "Description":
        from gnd2rdf.pipeline.selection import links_of

        with self._reporting(f"the labels of the links of {description.iri}"):
            for iri, name in sorted(self.store.names(links_of([description]), description.iri).items()):
                description.nodes[f"<{iri}>"] = [(LABEL, literal(name))]
        return description

    @contextmanager
    def _reporting(self, what: str) -> Iterator[None]:
        from gnd2rdf.store.target import StoreError

        try:
            yield
        except StoreError as error:
            if self.on_damage is None:
                raise
            self.on_damage(f"cannot read {what}: {error}")
