"""`gnd2rdf sync`."""

import sys
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta

import click

from gnd2rdf.cli.options.config import current_config
from gnd2rdf.cli.options.fetching import service_options, warn
from gnd2rdf.cli.options.storing import Location, location_options
from gnd2rdf.harvest import DEFAULT_SET, OAI_URL, OVERLAP_HOURS
from gnd2rdf.pipeline.settings import Settings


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
    from gnd2rdf.cli.progress import console
    from gnd2rdf.store.updates import summary

    with console().status("harvesting") as status:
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
@click.option(
    "--overlap",
    type=click.FloatRange(0, 24 * 366),
    default=OVERLAP_HOURS,
    show_default=True,
    metavar="HOURS",
    help="Start this long before the checkpoint, for records that appear late.",
)
@click.option("--forget-missing", is_flag=True, help="Stop asking for what earlier runs could not get.")
@click.option("--validate", is_flag=True, help="Check the added and changed records against the rules.")
@click.option("-q", "--quiet", is_flag=True, help="Print only what went wrong.")
def sync(
    location: Location,
    url: str,
    retries: int,
    timeout: float,
    set_spec: str,
    since: datetime | None,
    overlap: float,
    forget_missing: bool,
    validate: bool,
    quiet: bool,
) -> None:
    """Bring a store up to date over OAI-PMH, from where the last sync stopped.

    A first sync begins a day before the newest record of the store. After a failure, run it again.
    The status is 1 if some changes could not be had; each later run asks for them again.

    \b
    Examples:
      gnd2rdf sync --store gnd
      gnd2rdf sync --store works --set authorities:werk --since 2026-03-01 --validate
    """
    from gnd2rdf.harvest.sync import Sync
    from gnd2rdf.store.updates import summary

    job = Sync(url, set_spec, since, retries, timeout, timedelta(hours=overlap), forget_missing)
    job.settings = Settings(config=current_config())
    job.on_notice = job.on_damage = warn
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
    if not quiet or not job.complete:
        click.echo(f"Stored: {summary(job.counts)}.", err=True)
    if not job.complete:
        warn("each later sync asks again for what is missing, until it comes or you give --forget-missing")
    sys.exit(max(checks.finish() if checks else 0, 0 if job.complete else 1))
