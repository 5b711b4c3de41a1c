"""Fetching records by their ids, for `get` and for Python."""

import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from typing import TYPE_CHECKING

from gnd2rdf.api.graphs import rdflib_graph
from gnd2rdf.api.sources import ConfigPath, settings_for
from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.harvest import RETRIES, SRU_URL, TIMEOUT
from gnd2rdf.harvest.service import Service
from gnd2rdf.harvest.sru import NotDelivered, fetch
from gnd2rdf.model.authority import Authority
from gnd2rdf.model.description import Description
from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.pipeline.settings import Settings

if TYPE_CHECKING:
    import rdflib


def get(
    ids: str | Iterable[str],
    *,
    profile: str = "full",
    url: str = SRU_URL,
    retries: int = RETRIES,
    timeout: float = TIMEOUT,
    config: ConfigPath = None,
) -> "rdflib.Graph":
    """Fetch records over SRU. One that cannot be had gives a warning; if none can, that is an error."""
    given = [ids] if isinstance(ids, str) else list(ids)
    for text in (text for text in given if not gnd_id(text)):
        raise Gnd2RdfError(f"{text!r} is no GND id; write 4099339-5 or https://d-nb.info/gnd/4099339-5")
    settings, missing = settings_for(config, profile=profile), list[str]()
    with closing(Service(url, retries=retries, timeout=timeout, on_notice=warnings.warn)) as service:
        found = list(
            fetched(service, dict.fromkeys(map(gnd_id, given)), settings, warnings.warn, missing.append)
        )
    if missing and not found:
        raise NotDelivered("; ".join(missing))
    for message in missing:
        warnings.warn(message, stacklevel=2)
    return rdflib_graph(triple for description in found for triple in description.triples())


def fetched(
    service: Service,
    ids: Iterable[str],
    settings: Settings,
    on_notice: Callable[[str], None],
    on_missing: Callable[[str], None],
) -> Iterator[Description]:
    """Each record once, though several ids may lead to it."""
    seen = set()
    for wanted in ids:
        try:
            description = fetch(service, wanted, settings)
        except NotDelivered as error:
            on_missing(str(error))
            continue
        if description.authority and (remark := _remark(wanted, description.authority)):
            on_notice(f"{wanted}: {remark}")
        if description.iri not in seen:
            seen.add(description.iri)
            yield description


def _remark(wanted: str, authority: Authority) -> str:
    if authority.gnd_id != wanted:
        return f"the record's GND id is {authority.gnd_id or 'missing'}"
    if authority.status == "live":
        return ""
    successors = ", ".join(filter(None, (target.gnd_id or target.idn for target in authority.successors)))
    return f"the record is {authority.status}{f'; see {successors}' if successors else ''}"
