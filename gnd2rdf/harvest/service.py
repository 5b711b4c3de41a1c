"""Requests to a web service that fails now and then."""

import time
from collections.abc import Callable, Mapping
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from xml.etree.ElementTree import ParseError

import httpx

from gnd2rdf import __version__
from gnd2rdf.harvest import RETRIES, TIMEOUT, HarvestError
from gnd2rdf.harvest.responses import Response

_TRANSIENT = {408, 429}
_FIRST_PAUSE = 0.5
_LONGEST_PAUSE = 60
_LONGEST_RETRY_AFTER = 900


class TooManyHits(HarvestError):
    """HTTP 413, which DNB sends for more than 100,000 hits."""


class Unavailable(HarvestError):
    """A request keeps failing. The service may be down, or may only be unable to give this one answer."""

    def __init__(
        self, service: str, cause: str, remedy: str = "check the address, or try again later"
    ) -> None:
        super().__init__(f"{service}: {cause}; {remedy}")
        self.cause = cause


class Service:
    def __init__(
        self,
        url: str,
        *,
        retries: int = RETRIES,
        timeout: float = TIMEOUT,
        on_notice: Callable[[str], None] = lambda _: None,
    ) -> None:
        try:
            self._url = httpx.URL(url)
            if self._url.scheme not in ("http", "https") or not self._url.host:
                raise httpx.InvalidURL(url)
        except httpx.InvalidURL:
            raise HarvestError(
                "the service's address must be a URL that begins with http:// or https://"
            ) from None
        self.name = str(self._url.copy_with(userinfo=b"", query=None, fragment=None))
        """The address without password or access token, for messages and the store's log."""
        self.notice = on_notice
        self.patient = True
        """While false, a request is repeated only once and without a notice, since it is expected to fail."""
        self._retries = retries
        self._client = httpx.Client(
            timeout=timeout, follow_redirects=True, headers={"User-Agent": f"gnd2rdf/{__version__}"}
        )

    def close(self) -> None:
        self._client.close()

    def ask(self, parameters: Mapping[str, str]) -> Response:
        """Time-outs, broken connections, answers that are cut off and transient errors are tried again."""
        attempt = 0
        while True:
            pause = min(_FIRST_PAUSE * 2 ** min(attempt, 20), _LONGEST_PAUSE)
            try:
                answer = self._client.get(self._url.copy_merge_params(parameters))
                cause = f"HTTP {answer.status_code} {answer.reason_phrase}".strip()
                if answer.is_success:
                    return Response.parse(answer.content)
                if answer.status_code == 413:
                    raise TooManyHits(f"{self.name}: {cause}")
                if answer.status_code not in _TRANSIENT and not answer.is_server_error:
                    raise HarvestError(f"{self.name}: {cause}; check the address (--url)")
                pause = _retry_after(answer.headers.get("Retry-After", ""), pause)
            except httpx.TimeoutException:
                cause = "no answer in time"
            except httpx.RequestError as error:
                cause = f"the connection failed ({error})"
            except ParseError as error:
                cause = f"the answer is not well-formed XML ({error})"
            if pause > _LONGEST_RETRY_AFTER:
                raise HarvestError(
                    f"{self.name}: {cause}, for the next {pause / 60:.0f} minutes; try again then"
                )
            attempt += 1
            if attempt > (self._retries if self.patient else min(self._retries, 1)):
                tries = f", {attempt} times in a row" if attempt > 1 else ""
                raise Unavailable(self.name, cause + tries)
            if self.patient:
                self.notice(f"{self.name}: {cause}; trying again in {pause:g} s")
            time.sleep(pause)


def _retry_after(header: str, default: float) -> float:
    if header.isdecimal():
        return float(header)
    try:
        return max(0, round((parsedate_to_datetime(header) - datetime.now(UTC)).total_seconds()) + 1)
    except (ValueError, TypeError):
        return default
