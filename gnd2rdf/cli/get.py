"""`gnd2rdf get`."""

import sys
from collections.abc import Iterator
from contextlib import closing
from itertools import chain
from typing import TYPE_CHECKING

import click

from gnd2rdf.cli.options.config import current_config
from gnd2rdf.cli.options.fetching import service_options, warn
from gnd2rdf.cli.options.writing import profile_option, write_descriptions, writing_options
from gnd2rdf.harvest import SRU_URL
from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.pipeline.settings import Settings
from gnd2rdf.writers.syntaxes import SYNTAXES

if TYPE_CHECKING:
    from gnd2rdf.model.authority import Authority
    from gnd2rdf.model.description import Description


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
    from gnd2rdf.harvest.service import Service
    from gnd2rdf.harvest.sru import NotDelivered, fetch

    SYNTAXES[syntax].check_profile(profile)
    settings = Settings(profile=profile, config=current_config())
    missing = []

    def descriptions(service: Service) -> Iterator["Description"]:
        written = set()
        for wanted in ids:
            try:
                description = fetch(service, wanted, settings)
            except NotDelivered as error:
                missing.append(wanted)
                warn(error)
                continue
            if description.authority and (remark := _remark(wanted, description.authority)):
                warn(f"{wanted}: {remark}")
            if description.iri not in written:
                written.add(description.iri)
                yield description

    with closing(Service(url, retries=retries, timeout=timeout, on_notice=warn)) as service:
        found = descriptions(service)
        first = next(found, None)
        if first is None:
            sys.exit(2)
        write_descriptions(chain([first], found), output, syntax)
    sys.exit(1 if missing else 0)


def _remark(wanted: str, authority: "Authority") -> str:
    if authority.gnd_id != wanted:
        return f"the record's GND id is {authority.gnd_id or 'missing'}"
    if authority.status == "live":
        return ""
    successors = ", ".join(filter(None, (target.gnd_id or target.idn for target in authority.successors)))
    return f"the record is {authority.status}{f'; see {successors}' if successors else ''}"
