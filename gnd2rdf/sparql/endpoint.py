"""A client for the SPARQL 1.1 Protocol. Credentials come from the environment and go into no message."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from itertools import islice
from typing import BinaryIO, cast

import httpx
from pyoxigraph import (
    Literal,
    QueryResultsFormat,
    QuerySolutions,
    RdfFormat,
    Triple,
    parse,
    parse_query_results,
)

from gnd2rdf import __version__
from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.sparql.queries import Query, Results
from gnd2rdf.text.controls import visible

USER, PASSWORD, TOKEN = (f"GND2RDF_ENDPOINT_{name}" for name in ("USER", "PASSWORD", "TOKEN"))

# XML first: Virtuoso's JSON follows a draft of the standard.
_SOLUTIONS = "application/sparql-results+xml, application/sparql-results+json;q=0.9"
_GRAPH = "application/n-triples, text/turtle;q=0.9, application/rdf+xml;q=0.8"

_TRAILER = re.compile(rb"\n ?!!!!>>#")
_OVERLAP = 16


class EndpointError(Gnd2RdfError):
    def __init__(self, message: str, http_status: int = 0) -> None:
        super().__init__(message)
        self.http_status = http_status


class IncompleteAnswer(Gnd2RdfError):
    """Raised after the last row that the server did send."""

    status = 1


class _BrokenOff(SyntaxError):
    """The server gave up after its status line, and said why."""


def _up_to_trailer(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Pass a response on, up to the line with which QLever reports an error after status 200."""
    rest = b""
    for chunk in chunks:
        data = rest + chunk
        if found := _TRAILER.search(data):
            yield data[: found.start()]
            words = data[found.end() :] + b"".join(islice(chunks, 4))
            raise _BrokenOff(words.decode(errors="replace").rpartition("The error message was:")[2])
        yield data[:-_OVERLAP]
        rest = data[-_OVERLAP:]
    yield rest


class _Body:
    """A response as a file, without Virtuoso's `nodeID://` in blank node labels, which no parser takes."""

    def __init__(self, chunks: Iterator[bytes], is_xml: bool) -> None:
        chunks = _up_to_trailer(chunks)
        self._chunks = self._mended(chunks) if is_xml else chunks
        self._chunk, self._position = b"", 0

    @staticmethod
    def _mended(chunks: Iterator[bytes]) -> Iterator[bytes]:
        rest = b""
        for chunk in chunks:
            data = (rest + chunk).replace(b"<bnode>nodeID://", b"<bnode>")
            yield data[:-16]
            rest = data[-16:]
        yield rest
        if not rest.rstrip().endswith(b"sparql>"):
            raise SyntaxError("it is cut off")

    def read(self, size: int) -> bytes:
        if self._position >= len(self._chunk):
            self._chunk, self._position = next(filter(None, self._chunks), b""), 0
        data = self._chunk[self._position : self._position + size]
        self._position += size
        return data


class Endpoint:
    def __init__(self, url: str, timeout: float | None = None) -> None:
        try:
            self._url = httpx.URL(url)
            if self._url.scheme not in ("http", "https") or not self._url.host:
                raise httpx.InvalidURL(url)
        except httpx.InvalidURL:
            raise EndpointError("the endpoint must be a URL that begins with http:// or https://") from None
        if self._url.userinfo:
            raise EndpointError(
                f"other users can see a password in the endpoint's URL; set {USER} and {PASSWORD}"
            )
        self.name = str(self._url.copy_with(query=None, fragment=None))
        headers = {"User-Agent": f"gnd2rdf/{__version__}"}
        if token := os.environ.get(TOKEN, "").strip():
            if not (token.isascii() and token.isprintable()):
                raise EndpointError(f"{TOKEN} holds characters that no token has")
            headers["Authorization"] = f"Bearer {token}"
        self._client = httpx.Client(headers=headers, timeout=httpx.Timeout(timeout, connect=30))

    def close(self) -> None:
        self._client.close()

    def update(self, text: str) -> None:
        with self._post({"update": text}, "*/*") as response:
            try:
                b"".join(_up_to_trailer(response.iter_bytes()))
            except _BrokenOff as error:
                raise EndpointError(
                    f"{self.name} broke off the update: {self._safe(str(error))}", 500
                ) from None

    @contextmanager
    def query(self, query: Query, dataset: Mapping[str, Sequence[str]] | None = None) -> Iterator[Results]:
        """The results stream while the context is open. `dataset` holds the protocol's graph parameters."""
        form = {"query": query.text, **(dataset or {})}
        with self._post(form, _GRAPH if query.gives_graph else _SOLUTIONS) as response:
            try:
                yield self._results(query, response)
            except _BrokenOff as error:
                raise EndpointError(f"{self.name} broke off its answer: {self._safe(str(error))}") from None
            except SyntaxError as error:
                raise EndpointError(
                    f"{self.name}: the answer cannot be read: {self._safe(str(error))}"
                ) from None
            if limit := response.headers.get("X-SPARQL-MaxRows"):
                raise IncompleteAnswer(
                    f"{self.name} stopped at its limit of {self._safe(limit)} rows, and may have more; "
                    "ask for less, or raise the limit (ResultSetMaxRows in Virtuoso)"
                )
            if "X-SQL-State" in response.headers:
                message = self._safe(response.headers.get("X-SQL-Message", ""))
                raise IncompleteAnswer(f"{self.name} sent only part of the answer: {message}")

    def _results(self, query: Query, response: httpx.Response) -> Results:
        media_type = response.headers.get("Content-Type", "").partition(";")[0].strip()
        syntax = (RdfFormat if query.gives_graph else QueryResultsFormat).from_media_type(media_type)
        if syntax is None:
            raise EndpointError(
                f"{self.name} answers with {media_type!r}, not with results; check the address"
            )
        body = cast(BinaryIO, _Body(response.iter_bytes(), syntax == QueryResultsFormat.XML))
        if isinstance(syntax, RdfFormat):
            triples: Iterator[Triple] = (quad.triple for quad in parse(body, syntax, base_iri=self.name))
            return triples
        results = parse_query_results(body, syntax)
        if query.form == "ASK" and isinstance(results, QuerySolutions):
            # Older Virtuosos answer ASK with a table.
            holds = any(isinstance(row[0], Literal) and row[0].value in ("1", "true") for row in results)
            return parse_query_results(
                f'{{"head":{{}},"boolean":{str(holds).lower()}}}', QueryResultsFormat.JSON
            )
        return results

    @contextmanager
    def _post(self, form: Mapping[str, str | Sequence[str]], accept: str) -> Iterator[httpx.Response]:
        request = self._client.build_request("POST", self._url, data=form, headers={"Accept": accept})
        try:
            response = self._client.send(request, stream=True)
            if response.status_code == 401 and self._client.auth is None and os.environ.get(USER):
                # The password goes out only once the server has said how it wants it.
                digest = "digest" in response.headers.get("WWW-Authenticate", "").lower()
                scheme = httpx.DigestAuth if digest else httpx.BasicAuth
                self._client.auth = scheme(os.environ[USER], os.environ.get(PASSWORD, ""))
                response.close()
                response = self._client.send(request, stream=True)
            with closing(response):
                if not response.is_success:
                    raise self._refusal(response)
                yield response
        except httpx.RequestError as error:
            cause = self._safe(str(error)) or type(error).__name__
            raise EndpointError(
                f"{self.name}: {cause}; check the address, and that the server runs"
            ) from None

    def _refusal(self, response: httpx.Response) -> EndpointError:
        status = response.status_code
        detail = next(response.iter_text(), "").strip().partition("\n\n")[0]
        if "html" in response.headers.get("Content-Type", "") or not detail:
            detail = response.reason_phrase
        if status in (401, 403):
            given = os.environ.get(USER) or os.environ.get(TOKEN)
            detail = f"access denied; {'check' if given else 'set'} {USER} and {PASSWORD}, or {TOKEN}"
        elif response.is_redirect:
            detail = f"it has moved; give {self._safe(response.headers.get('Location', ''))} as the address"
        else:
            detail = self._safe(detail)
            if "Virtuoso" in detail and "permission" in detail.lower():
                detail += f"; use /sparql-auth, with {USER} and {PASSWORD}"
        return EndpointError(f"{self.name}: HTTP {status}: {detail}", status)

    @staticmethod
    def _safe(text: str) -> str:
        """A server's words as one short line. It may have echoed a secret."""
        for name in PASSWORD, TOKEN:
            if secret := os.environ.get(name, "").strip():
                text = text.replace(secret, "***")
        return visible(" ".join(text[:400].split()))
