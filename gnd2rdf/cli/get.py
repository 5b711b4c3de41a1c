"""`gnd2rdf get`."""

import sys
from contextlib import closing
from itertools import chain

import click

from gnd2rdf.cli.options.config import current_config
from gnd2rdf.cli.options.fetching import service_options, warn
from gnd2rdf.cli.options.writing import profile_option, writing_options
from gnd2rdf.harvest import SRU_URL
from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.pipeline.settings import Settings
from gnd2rdf.writers.syntaxes import SYNTAXES


def _gnd_ids(_context: click.Context, _argument: click.Parameter, given: tuple[str, ...]) -> list[str]:
    for text in given:
        if not gnd_id(text):
            raise click.BadParameter(
                f"{text!r} is no GND id; write 4099339-5 or https://d-nb.info/gnd/4099339-5"
            )
    return list(dict.fromkeys(map(gnd_id, given)))


@click.command()
@click.argument("ids", nargs=-1, required=True, callback=_gnd_ids, metavar="ID...")
@writing_options
@profile_option
@service_options(SRU_URL, "SRU")
def get(
    ids: list[str],
    output: str | None,
    syntax: str,
    profile: str,
    url: str,
    retries: int,
    timeout: float,
) -> None:
    """Fetch records by GND id or URI over SRU, and write them as RDF.

    The status is 1 if some of the records could not be had, and 2 if none could.

    \b
    Examples:
      gnd2rdf get 118540238
      gnd2rdf get 4099339-5 https://d-nb.info/gnd/118607626 -o raeuber.jsonld
    """
    from gnd2rdf.api.fetching import fetched
    from gnd2rdf.harvest.service import Service
    from gnd2rdf.writers.conversion import write_descriptions

    SYNTAXES[syntax].check_profile(profile)
    settings = Settings(profile=profile, config=current_config())
    missing = []

    def on_missing(message: str) -> None:
        missing.append(message)
        warn(message)

    with closing(Service(url, retries=retries, timeout=timeout, on_notice=warn)) as service:
        found = fetched(service, ids, settings, warn, on_missing)
        first = next(found, None)
        if first is None:
            sys.exit(2)
        write_descriptions(chain([first], found), output, syntax)
    sys.exit(1 if missing else 0)
