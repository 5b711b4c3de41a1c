"""ListRecords and GetRecord of OAI-PMH 2.0.

Sickle and oaipmh-scythe retry requests, but give up on HTTP 413 and on an expired token. Both need a new
time window, which is nearly all that this module does.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from gnd2rdf.harvest import HarvestError
from gnd2rdf.harvest.responses import Response
from gnd2rdf.harvest.service import Service, TooManyHits

BEGINNING = datetime(1900, 1, 1, tzinfo=UTC)
"""Before every datestamp."""

_FORMAT = {"metadataPrefix": "MARC21-xml"}
_SECOND = timedelta(seconds=1)


class OaiError(HarvestError):
    def __init__(self, service: str, code: str, text: str) -> None:
        super().__init__(
            f"{service}: OAI-PMH error {code!r}{f': {text!r}' if text else ''}; check --url and --set"
        )
        self.code = code


@dataclass
class OaiRecord:
    identifier: str
    datestamp: datetime
    deleted: bool
    document: bytes
    """Empty if the header came alone."""

    @property
    def idn(self) -> str:
        return self.identifier.replace(":", "/").rpartition("/")[2]


@dataclass
class OaiPage:
    items: list[OaiRecord]
    complete_until: datetime | None = None
    """Set on the last page of a time window: every change up to then has been delivered."""


def stamp(time: datetime) -> str:
    return time.astimezone(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


class Repository:
    def __init__(self, service: Service, set_spec: str) -> None:
        self._service = service
        self._selection = _FORMAT | ({"set": set_spec} if set_spec else {})

    def record(self, identifier: str) -> list[OaiRecord]:
        return self._items(self._ask({"verb": "GetRecord", "identifier": identifier, **_FORMAT}))

    def changes(self, since: datetime) -> Iterator[OaiPage]:
        """Everything from `since` on, in windows that follow each other. A record may come twice."""
        # The last window is open, so that the repository's clock says where it ends, not ours.
        windows: list[tuple[datetime, datetime | None]] = [(since, None)]
        expired = None
        while windows:
            start, end = window = windows.pop()
            try:
                yield from self._list(start, end)
                continue
            except TooManyHits:
                cause = "too many hits (HTTP 413)"
            except OaiError as error:
                if error.code != "badResumptionToken":
                    raise
                cause = "the resumption token expired"
                if expired != window:
                    expired = window
                    self._service.notice(f"{cause}; listing again from {stamp(start)}")
                    windows.append(window)
                    continue
            # Halve the window, both after HTTP 413 and after a token has expired twice.
            span = (end or datetime.now(UTC)) - start
            if span < _SECOND:
                raise HarvestError(
                    f"{self._service.name}: {cause}, even for the one second {stamp(start)}; "
                    "harvest a smaller --set, or load a newer dump and give its date as --since"
                )
            middle = start + span // 2 // _SECOND * _SECOND
            windows += [(middle + _SECOND, end), (start, middle)]

    def _list(self, start: datetime, end: datetime | None) -> Iterator[OaiPage]:
        request = {"verb": "ListRecords", **self._selection}
        request |= {"from": stamp(start)} if start > BEGINNING else {}
        request |= {"until": stamp(end)} if end else {}
        response = self._ask(request, empty_is_fine=True)
        answered = self._time(response.root.findtext("{*}responseDate", ""))
        seen, previous = set(), None
        while True:
            items = self._items(response)
            token = response.root.findtext("{*}ListRecords/{*}resumptionToken", "").strip()
            if not token:
                yield OaiPage(items, min(end or answered, answered))
                return
            # Some repositories keep one token for a whole list, so only the same page again is a loop.
            page = hash((token, *(item.identifier for item in items)))
            if page in seen and (items or previous == page):
                raise HarvestError(f"{self._service.name}: the list runs in a circle; try again later")
            seen.add(previous := page)
            yield OaiPage(items)
            response = self._ask({"verb": "ListRecords", "resumptionToken": token})

    def _ask(self, request: dict[str, str], empty_is_fine: bool = False) -> Response:
        response = self._service.ask(request)
        errors = response.root.findall("{*}error")
        for error in errors:
            code = error.get("code", "")
            if code == "noRecordsMatch" and "resumptionToken" in request:
                code = "badResumptionToken"
            if not (code == "noRecordsMatch" and empty_is_fine):
                raise OaiError(self._service.name, code, (error.text or "").strip()[:200])
        if not errors and response.root.find(f"{{*}}{request['verb']}") is None:
            raise HarvestError(f"{self._service.name}: the answer is not OAI-PMH; check the address (--url)")
        return response

    def _items(self, response: Response) -> list[OaiRecord]:
        return [
            OaiRecord(
                "%20".join(record.findtext("{*}header/{*}identifier", "").split()),
                self._time(record.findtext("{*}header/{*}datestamp", "")),
                record.find("{*}header[@status='deleted']") is not None,
                response.document(record.find("{*}metadata")),
            )
            for record in response.root.iterfind("*/{*}record")
        ]

    def _time(self, text: str) -> datetime:
        text = text.strip()
        try:
            time = datetime.fromisoformat(text if "T" in text else f"{text}T23:59:59")
        except ValueError:
            raise HarvestError(f"{self._service.name}: {text[:40]!r} is not an OAI-PMH time") from None
        return time.replace(tzinfo=time.tzinfo or UTC, microsecond=0)
