"""The requests of OAI-PMH 2.0.

Sickle and oaipmh-scythe retry requests, but neither checks that a list is complete, and both give up where
`windows.py` narrows the list down.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from gnd2rdf.harvest import HarvestError
from gnd2rdf.harvest.responses import Response
from gnd2rdf.harvest.service import Service, Unavailable

BEGINNING = datetime(1900, 1, 1, tzinfo=UTC)
"""Before every datestamp."""
SECOND, DAY = timedelta(seconds=1), timedelta(days=1)

_FORMAT = {"metadataPrefix": "MARC21-xml"}
_BEFORE_OAI = datetime(1990, 1, 1, tzinfo=UTC)


class OaiError(HarvestError):
    def __init__(self, service: str, code: str, text: str) -> None:
        super().__init__(
            f"{service}: OAI-PMH error {code!r}{f': {text!r}' if text else ''}; check --url and --set"
        )
        self.code = code


class TokenExpired(HarvestError):
    """The repository no longer knows the list that it was giving."""


class IncompleteList(HarvestError):
    """A list ended before all its records had come."""


@dataclass(frozen=True)
class OaiRecord:
    identifier: str
    datestamp: datetime
    deleted: bool
    document: bytes
    """Empty if the header came alone."""

    @property
    def idn(self) -> str:
        return self.identifier.replace(":", "/").rpartition("/")[2]


class Window(NamedTuple):
    """A span of datestamps, with both its ends."""

    start: datetime
    end: datetime | None
    """None leaves it to the repository's clock."""


def stamp(time: datetime) -> str:
    return time.astimezone(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


class Repository:
    def __init__(self, service: Service, set_spec: str, granularity: timedelta = SECOND) -> None:
        self.service = service
        self.granularity = granularity
        """SECOND until a datestamp or `Identify` shows that the repository knows only days."""
        self.clock = BEGINNING
        """The repository's time when the latest list began."""
        self._selection = _FORMAT | ({"set": set_spec} if set_spec else {})
        self._identified = False

    def record(self, identifier: str) -> list[OaiRecord]:
        return self._records(self._ask({"verb": "GetRecord", "identifier": identifier, **_FORMAT}))

    def identify(self) -> None:
        """Ask for the granularity, once. A repository that does not say keeps the one that was assumed."""
        if self._identified:
            return
        self._identified = True
        try:
            said = self._ask({"verb": "Identify"}).root.findtext("{*}Identify/{*}granularity", "").strip()
        except HarvestError:
            return
        if said:
            self.granularity = SECOND if "T" in said else DAY

    def is_working(self) -> bool:
        """Whether the repository answers a request for a list that has no records."""
        try:
            self._first_page(Window(_BEFORE_OAI, _BEFORE_OAI))
        except HarvestError as error:
            return isinstance(error, OaiError)
        return True

    def pages(self, window: Window) -> Iterator[list[OaiRecord]]:
        """The pages of one list. Raises IncompleteList after the last, if records are missing."""
        response = self._first_page(window)
        seen, previous = set(), None
        received, announced = 0, 0
        while True:
            records = self._records(response)
            received += len(records)
            element = response.root.find("{*}ListRecords/{*}resumptionToken")
            token = "" if element is None else (element.text or "").strip()
            # The size is an estimate that each page may revise.
            if element is not None and (size := element.get("completeListSize", "").strip()).isdecimal():
                announced = int(size[:18])
            yield records
            if not token:
                break
            # Some repositories keep one token for a whole list, so only the same page again is a loop.
            page = hash((token, *(record.identifier for record in records)))
            if page in seen and (records or previous == page):
                raise HarvestError(f"{self.service.name}: the list runs in a circle; try again later")
            seen.add(previous := page)
            response = self._ask({"verb": "ListRecords", "resumptionToken": token})
        if received < announced:
            raise IncompleteList(f"the list ended after {received:,} of its {announced:,} records")
        if seen and element is None and not announced:
            raise IncompleteList(f"the list ended after {received:,} records without its closing token")

    def _first_page(self, window: Window) -> Response:
        asked_in = self.granularity
        width = 10 if asked_in == DAY else None
        request = {"verb": "ListRecords", **self._selection}
        request |= {"from": stamp(window.start)[:width]} if window.start > BEGINNING else {}
        request |= {"until": stamp(window.end)[:width]} if window.end else {}
        try:
            response = self._ask(request)
        except OaiError as error:
            if error.code == "badArgument":
                self.identify()
            if self.granularity == asked_in:
                raise
            return self._first_page(window)
        self.clock = self._time(response.root.findtext("{*}responseDate", ""))
        return response

    def _ask(self, request: dict[str, str]) -> Response:
        response = self.service.ask(request)
        errors = response.root.findall("{*}error")
        for error in errors:
            code = error.get("code", "")
            if "resumptionToken" in request and code in ("badResumptionToken", "noRecordsMatch"):
                raise TokenExpired("the resumption token expired")
            if code != "noRecordsMatch" or request["verb"] != "ListRecords":
                raise OaiError(self.service.name, code, (error.text or "").strip()[:200])
        if not errors and response.root.find(f"{{*}}{request['verb']}") is None:
            raise Unavailable(self.service.name, "the answer is not OAI-PMH", "check the address (--url)")
        return response

    def _records(self, response: Response) -> list[OaiRecord]:
        records = []
        for record in response.root.iterfind("*/{*}record"):
            datestamp = record.findtext("{*}header/{*}datestamp", "")
            identifier = "%20".join(record.findtext("{*}header/{*}identifier", "").split())
            deleted = record.find("{*}header[@status='deleted']") is not None
            document = response.document(record.find("{*}metadata"))
            records.append(OaiRecord(identifier, self._time(datestamp), deleted, document))
            if "T" not in datestamp:
                self.granularity = DAY
        return records

    def _time(self, text: str) -> datetime:
        text = text.strip()
        try:
            time = datetime.fromisoformat(text if "T" in text else f"{text}T23:59:59")
        except ValueError:
            raise HarvestError(f"{self.service.name}: {text[:40]!r} is not an OAI-PMH time") from None
        return time.replace(tzinfo=time.tzinfo or UTC, microsecond=0)
