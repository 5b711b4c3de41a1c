"""`gnd2rdf site`."""

import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

import click

from gnd2rdf.cli.options.reading import Reading, counted, reading_options, say
from gnd2rdf.cli.options.selecting import selected_in, selection_options
from gnd2rdf.cli.options.storing import open_store, store_option
from gnd2rdf.cli.serve import public_url_of
from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.text.phrases import LANGUAGES

if TYPE_CHECKING:
    from gnd2rdf.store.embedded.reader import Store

_BATCH = 500
_MEANT_FOR = 20_000
_NAMED = 10


@click.command()
@click.argument("inputs", nargs=-1, metavar="[INPUT]...")
@store_option()
@click.option("-o", "--output", required=True, metavar="DIR", help="The folder of the site.")
@click.option(
    "--public-url",
    callback=public_url_of,
    metavar="URL",
    help="Where the folder will be published.  [default: the root of the base URI's host]",
)
@click.option(
    "--lang", type=click.Choice(LANGUAGES), default="en", show_default=True, help="The language of the pages."
)
@selection_options
@reading_options
def site(
    inputs: tuple[str, ...], store: Path | None, output: str, public_url: str, lang: str, reading: Reading
) -> None:
    """Write records as a static site, for any plain web server.

    It has a page, Turtle and JSON-LD for each record, an A-Z index, the tree of broader terms, a search
    and a dump. A later run brings the folder up to date, and leaves your own files in it alone.

    \b
    Examples:
      gnd2rdf site records.xml -o site/
      gnd2rdf site --store gnd --type subject --lang de -o subjects/
    """
    if bool(inputs) == bool(store):
        raise click.UsageError("Give either INPUT or --store DIR.")
    if output in ("", "-"):
        raise click.UsageError("A site is a folder of files; name one with -o DIR.")

    from rich.progress import Progress

    from gnd2rdf.cli.progress import console
    from gnd2rdf.web.static_site.folder import SiteFolder
    from gnd2rdf.web.static_site.writer import SiteOptions, SiteWriter

    folder = SiteFolder(Path(output))
    for path in filter(folder.owns, filter(None, (*inputs, reading.rejects_path))):
        raise Gnd2RdfError(f"{path}: is a file of the site and would be overwritten; work with a copy")
    # A site inside an input folder is not input. Of an input folder inside the site, the user's files are.
    leave_out = folder.owns if any(map(folder.contains, inputs)) else folder.contains
    with ExitStack() as stack:
        if store:
            whole = stack.enter_context(open_store(store))
            config, opened = whole.config(reading.config), stack.enter_context(_selected(whole, reading))
        else:
            config, opened = reading.config, stack.enter_context(_read(inputs, reading, leave_out))
        status = 0 if store else reading.finish()
        writer = SiteWriter(stack.enter_context(opened.reading()), SiteOptions(config, lang, public_url))
        records, layout = len(writer.hits), writer.layout
        if records > _MEANT_FOR and not reading.quiet:
            say(f"a static site is meant for up to {_MEANT_FOR:,} records; its search will load slowly")
        hidden = reading.quiet or not sys.stderr.isatty()
        with Progress(console=console(), transient=True, disable=hidden) as bar:
            task = bar.add_task("pages", total=len(layout.stems))
            # The page of a record that could not be read must not be taken for that of a removed one.
            writer.write(folder, lambda: bar.advance(task), remove_stale=not status)
    if missing := sorted(writer.missing.items()):
        named = ", ".join(f"{target} (from {source})" for target, source in missing[:_NAMED])
        say(
            f"links lead to {counted(len(missing), 'own record')} that the site lacks, and stay text: "
            f"{named}{', …' if len(missing) > _NAMED else ''}; "
            f"{'add --with-linked' if reading.selection else 'add the records'}, or correct the links"
        )
    if layout.displaced:
        say(
            f"{counted(len(layout.displaced), 'IRI')} cannot be the path of a file on this site, such as "
            f"{layout.displaced[0]}; the pages are under record/"
        )
    if status:
        say(f"{output}: since some input could not be read, no earlier page was removed")
    if not reading.quiet:
        if unplaced := sum(iri.startswith("urn:gnd2rdf:") for iri in layout.stems):
            say(f"{counted(unplaced, 'record')} without a web IRI; give --base-uri for lasting addresses")
        files = f"{counted(folder.written, 'file')} written, {folder.removed:,} removed"
        say(f"{output}: a site of {counted(records, 'record')}; {files}")
    sys.exit(status)


def _read(
    inputs: tuple[str, ...], reading: Reading, leave_out: Callable[[Path], bool]
) -> AbstractContextManager["Store"]:
    from gnd2rdf.store.embedded.writer import Writer, temporary_store

    batches = reading.run(inputs, Writer.prepare, accept_rdf=True, leave_out=leave_out)
    return temporary_store(batches, graph=False, on_notice=say, config=reading.config)


@contextmanager
def _selected(store: "Store", reading: Reading) -> Iterator["Store"]:
    """The store, or with a selection a temporary one of those records, so that no page tells of others."""
    from gnd2rdf.store.embedded.writer import Writer, temporary_store

    if not reading.selection:
        yield store
        return
    with selected_in(store, reading.selection, link_labels=True) as read:
        records = iter(read())
        batches = iter(lambda: list(islice(records, _BATCH)), [])
        with temporary_store(map(Writer.prepare, batches), graph=False) as chosen:
            yield chosen
