"""`gnd2rdf site`."""

import sys
from contextlib import ExitStack
from pathlib import Path

import click

from gnd2rdf.cli.options.reading import Reading, reading_options, say
from gnd2rdf.cli.options.selecting import selection_options
from gnd2rdf.cli.options.storing import open_store, store_option
from gnd2rdf.cli.serve import public_url_of
from gnd2rdf.text.phrases import LANGUAGES, counted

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

    from gnd2rdf.cli.progress import step
    from gnd2rdf.store.embedded.writer import Writer
    from gnd2rdf.store.target import unseen
    from gnd2rdf.web.static_site.building import SiteBuild
    from gnd2rdf.web.static_site.writer import SiteOptions

    build = SiteBuild(Path(output), say)
    leave_out = build.no_input(inputs, filter(None, [reading.rejects_path]))
    with ExitStack() as stack:
        if store:
            whole = stack.enter_context(open_store(store))
            config, status = whole.config(reading.config), 0
            opened = stack.enter_context(build.selected(whole, reading.selection))
        else:
            batches = reading.run(inputs, Writer.prepare, accept_rdf=True, leave_out=leave_out)
            opened = stack.enter_context(build.loaded(batches, reading.config))
            config, status = reading.config, reading.finish()
        options, progress = SiteOptions(config, lang, public_url), unseen if reading.quiet else step
        writer = build.write(opened, options, is_whole=not status, progress=progress)
    if not reading.quiet:
        if (records := len(writer.hits)) > _MEANT_FOR:
            say(f"a static site is meant for up to {_MEANT_FOR:,} records; its search will load slowly")
        if unplaced := sum(iri.startswith("urn:gnd2rdf:") for iri in writer.layout.stems):
            say(f"{counted(unplaced, 'record')} without a web IRI; give --base-uri for lasting addresses")
        files = f"{counted(build.folder.written, 'file')} written, {build.folder.removed:,} removed"
        say(f"{output}: a site of {counted(records, 'record')}; {files}")
    sys.exit(status)
