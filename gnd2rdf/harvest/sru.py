"""Single records over SRU 1.1."""

import re
from collections.abc import Callable
from xml.etree import ElementTree

from gnd2rdf.harvest import HarvestError
from gnd2rdf.harvest.responses import describe
from gnd2rdf.harvest.service import Service
from gnd2rdf.model.description import Description
from gnd2rdf.model.identifiers import has_valid_check_digit
from gnd2rdf.model.records import Damage
from gnd2rdf.pipeline.settings import Settings

_REQUEST = {
    "version": "1.1",
    "operation": "searchRetrieve",
    "recordSchema": "MARC21-xml",
    "maximumRecords": "100",
}
_DIAGNOSTIC = re.compile(rb"<(\w+:)?diagnostic[\s>]")


class NotDelivered(HarvestError):
    """The service works, but does not give this record."""


def fetch(service: Service, gnd_id: str, settings: Settings) -> Description:
    """The record with this id, or else the one that it was merged into."""
    problems: list[str] = []

    def on_damage(damage: Damage) -> None:
        problems.append(damage.message)

    # An id without hyphen is the record's IDN too.
    for index in ("nid",) if "-" in gnd_id else ("nid", "idn"):
        documents = _search(service, f"{index}={gnd_id}", problems.append)
        hits = [(found, doc) for doc in documents for found in describe(doc, gnd_id, on_damage, settings)]
        # An index may hold more than the record's own id, so a hit is not yet the record.
        for found, _ in hits:
            if found.authority and gnd_id in (found.authority.gnd_id, found.authority.idn):
                return found
        former = re.compile(rb"""code=["']z["']\s*>\s*\(DE-588\)%s\s*<""" % re.escape(gnd_id.encode()))
        for found, document in hits:
            if former.search(document):
                return found
    if problems:
        raise NotDelivered(f"{gnd_id}: {'; '.join(dict.fromkeys(problems))}")
    hint = "" if has_valid_check_digit(gnd_id) else "; its check digit is wrong, so look for a typing error"
    raise NotDelivered(f"{gnd_id}: no such record at {service.name}{hint}")


def _search(service: Service, query: str, on_problem: Callable[[str], None]) -> list[bytes]:
    response = service.ask({**_REQUEST, "query": query})
    diagnostics = response.root.findall(".//{*}diagnostic")
    if not diagnostics and response.root.find("{*}numberOfRecords") is None:
        raise HarvestError(f"{service.name}: the answer is not SRU; check the address (--url)")
    documents = []
    for holder in response.root.iterfind("{*}records/{*}record/{*}recordData"):
        document = response.document(holder)
        try:
            # A diagnostic can also stand in place of a record.
            surrogates = _DIAGNOSTIC.search(document) and ElementTree.fromstring(document).findall(
                "{*}diagnostic"
            )
        except ElementTree.ParseError:
            surrogates = None
        diagnostics += surrogates or []
        documents += [] if surrogates else [document]
    for diagnostic in diagnostics:
        parts = (diagnostic.findtext(f"{{*}}{name}", "").strip() for name in ("uri", "message", "details"))
        on_problem(
            f"{service.name} answers with the diagnostic {', '.join(repr(p[:200]) for p in parts if p)}"
        )
    return documents
