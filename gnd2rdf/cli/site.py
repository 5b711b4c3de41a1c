"""`gnd2rdf site`."""

import sys
from contextlib import ExitStack, closing
from itertools import islice
from pathlib import Path

import click

from gnd2rdf.cli.options.reading import Reading, counted, reading_options, say
from gnd2rdf.cli.options.selecting import selected_in, selection_options
from gnd2rdf.cli.options.storing import open_store, store_option
from gnd2rdf.cli.serve import public_url_of
from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.text.phrases import LANGUAGES

_BATCH = 500
_MEANT_FOR = 20_000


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
    from gnd2rdf.store.embedded.writer import Writer, temporary_store
    from gnd2rdf.web.graphs import Graphs
    from gnd2rdf.web.static_site.folder import SiteFolder
    from gnd2rdf.web.static_site.writer import SiteOptions, SiteWriter

    folder, status = SiteFolder(Path(output)), 0
    for path in filter(folder.owns, filter(None, (*inputs, reading.rejects_path))):
        raise Gnd2RdfError(f"{path}: is a file of the site and would be overwritten; work with a copy")
    # A site inside an input folder is not input. Of an input folder inside the site, the user's files are.
    leave_out = folder.owns if any(map(folder.contains, inputs)) else folder.contains
    with ExitStack() as stack:
        if store is None:
            prepared = reading.run(inputs, Writer.prepare, accept_rdf=True, leave_out=leave_out)
            opened = stack.enter_context(temporary_store(prepared))
            status = reading.finish()
        else:
            opened = stack.enter_context(open_store(store))
            if reading.selection:
                # A store of the chosen records alone, so that no page tells of another.
                chosen = iter(stack.enter_context(selected_in(opened, reading.selection, link_labels=True))())
                batches = iter(lambda: list(islice(chosen, _BATCH)), [])
                opened = stack.enter_context(temporary_store(map(Writer.prepare, batches)))
        snapshot, graph = stack.enter_context(stack.enter_context(closing(Graphs(opened))).reading())
        writer = SiteWriter(snapshot, graph, SiteOptions(reading.config, lang, public_url))
        if len(writer.hits) > _MEANT_FOR and not reading.quiet:
            say(f"a static site is meant for up to {_MEANT_FOR:,} records; its search will load slowly")
        with Progress(
            console=console(), transient=True, disable=reading.quiet or not sys.stderr.isatty()
        ) as bar:
            task = bar.add_task("pages", total=len(writer.layout.stems))
            # The page of a record that could not be read must not be taken for that of a removed one.
            writer.write(folder, lambda: bar.advance(task), remove_stale=not status)
        records, displaced = len(writer.hits), writer.layout.displaced
        del writer, graph  # Windows cannot remove a temporary store while its graph is open
    if displaced:
        say(
            f"{counted(len(displaced), 'IRI')} cannot be the path of a file on this site, such as "
            f"{displaced[0]}; the pages are under record/"
        )
    if status:
        say(f"{output}: since some input could not be read, no earlier page was removed")
    if not reading.quiet:
        files = f"{counted(folder.written, 'file')} written, {folder.removed:,} removed"
        say(f"{output}: a site of {counted(records, 'record')}; {files}")
    sys.exit(status)
