"""`gnd2rdf sync`."""

import sys
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime

import click

from gnd2rdf.cli.options.fetching import service_options, warn
from gnd2rdf.cli.options.storing import Location, location_options
from gnd2rdf.harvest import DEFAULT_SET, OAI_URL


def _time(_context: click.Context, _option: click.Parameter, text: str | None) -> datetime | None:
    try:
        return None if text is None else datetime.fromisoformat(text)
    except ValueError:
        raise click.BadParameter("write 2026-03-01 or 2026-03-01T09:00:00Z") from None


@contextmanager
def _progress(quiet: bool) -> Iterator[Callable[[Counter[str]], None]]:
    if quiet or not sys.stderr.isatty():
        yield lambda _: None
        return
    from rich.console import Console

    from gnd2rdf.store.updates import summary

    with Console(stderr=True).status("harvesting") as status:
        yield lambda counts: status.update(summary(counts))


@click.command()
@location_options
@service_options(OAI_URL, "OAI-PMH")
@click.option(
    "--set",
    "set_spec",
    default=DEFAULT_SET,
    show_default=True,
    metavar="SET",
    help="The OAI set, such as authorities:werk.",
)
@click.option(
    "--since", callback=_time, metavar="DATE", help="Start here, not at the checkpoint. UTC by default."
)
@click.option("--validate", is_flag=True, help="Check the added and changed records against the rules.")
@click.option("-q", "--quiet", is_flag=True, help="Print only what went wrong.")
def sync(
    location: Location,
    url: str,
    retries: int,
    timeout: float,
    set_spec: str,
    since: datetime | None,
    validate: bool,
    quiet: bool,
) -> None:
    """Bring a store up to date over OAI-PMH, from where the last sync stopped.

    A first sync begins a day before the newest record of the store. After a failure, run it again.

    \b
    Examples:
      gnd2rdf sync --store gnd
      gnd2rdf sync --store works --set authorities:werk --since 2026-03-01 --validate
    """
    from gnd2rdf.harvest.sync import Sync
    from gnd2rdf.store.updates import summary

    job = Sync(url, set_spec, since, retries, timeout, on_notice=warn, on_damage=warn)
    checks = None
    if validate:
        from gnd2rdf.cli.validate import Checks

        checks = found = Checks()
        job.on_changed = lambda descriptions: found.add(found.validator(descriptions))
    with location.open_target() as target:
        try:
            with _progress(quiet) as job.on_progress:
                job.run(target)
        except BaseException:
            # The next run will not see these records as changed, so this is the only report on them.
            if job.counts:
                warn(f"before it stopped: {summary(job.counts)}")
                if checks:
                    checks.finish()
            raise
    if not quiet or job.counts["damaged"]:
        click.echo(f"Stored: {summary(job.counts)}.", err=True)
    if job.counts["damaged"]:
        warn("each later sync asks for the damaged records again")
    sys.exit(max(checks.finish() if checks else 0, 1 if job.counts["damaged"] else 0))
