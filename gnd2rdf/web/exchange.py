"""HTTP helpers for all routes: content negotiation, size-limited request bodies and ETags."""

import re
from collections.abc import Iterable, Mapping, Sequence
from hashlib import blake2b
from urllib.parse import parse_qsl

from starlette.datastructures import QueryParams
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response

from gnd2rdf.model.description import Description
from gnd2rdf.web.limits import REQUEST_BYTES
from gnd2rdf.writers.syntaxes import SYNTAXES

FORM = "application/x-www-form-urlencoded"
JSON = "application/json"
HTML_OFFERS = {"text/html": "html", "application/xhtml+xml": "html"}
RDF_TITLES = {"turtle": "Turtle", "jsonld": "JSON-LD", "ntriples": "N-Triples", "rdfxml": "RDF/XML"}
RDF_OFFERS = {SYNTAXES[name].media_type: name for name in RDF_TITLES} | {
    "application/x-turtle": "turtle",
    JSON: "jsonld",
    "application/xml": "rdfxml",
    "text/n3": "turtle",
    "text/plain": "ntriples",
}
"""The syntax for each media type, those that we prefer first."""
SUFFIXES = {suffix: name for name in RDF_TITLES for suffix in SYNTAXES[name].suffixes}

_QUALITY = re.compile(r";\s*q\s*=\s*([01]?\.\d+|[01])")


def _weighted(header: str) -> dict[str, float]:
    weights: dict[str, float] = {}
    for item in header.lower().split(","):
        if name := item.partition(";")[0].strip():
            quality = _QUALITY.search(item)
            weights.setdefault(name, float(quality[1]) if quality else 1)
    return weights


def negotiate(request: Request, offers: Mapping[str, str]) -> str | None:
    """What `offers` has for the best media type. Among equals, a type that is named beats a wildcard."""
    weights = _weighted(",".join(request.headers.getlist("accept"))) or {"*/*": 1}

    def rank(media_type: str) -> tuple[float, int]:
        ranges = media_type, media_type.partition("/")[0] + "/*", "*/*"
        return next(((weights[name], -step) for step, name in enumerate(ranges) if name in weights), (0, 0))

    # A format that is refused by its own name is not sent under another.
    own_types = {name: media_type for media_type, name in reversed(list(offers.items()))}
    possible = [kind for kind, name in offers.items() if rank(kind)[0] and weights.get(own_types[name]) != 0]
    return offers[max(possible, key=rank)] if possible else None


def negotiated(request: Request, offers: Mapping[str, str]) -> str:
    """Like `negotiate`, but answers 406 if no offer is acceptable."""
    if name := negotiate(request, offers):
        return name
    message = f"none of the accepted formats is on offer; accept one of {', '.join(offers)}"
    raise HTTPException(406, message, {"Vary": "Accept"})


def preferred_language(request: Request, languages: Sequence[str]) -> str:
    weights = _weighted(request.headers.get("accept-language", ""))
    wanted = (tag.partition("-")[0] for tag in sorted(weights, key=lambda tag: -weights[tag]) if weights[tag])
    return next((language for language in wanted if language in languages), languages[0])


def content_type(request: Request) -> str:
    return request.headers.get("content-type", "").partition(";")[0].strip().lower()


async def body_text(request: Request) -> str:
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > REQUEST_BYTES:
            raise HTTPException(413, f"the request is larger than {REQUEST_BYTES:,} bytes; send less at once")
    return _decoded(body)


async def parameters_of(request: Request) -> QueryParams:
    """The parameters in the query string, and those of a posted form."""
    pairs = _pairs(_decoded(request.scope["query_string"]))
    if request.method == "POST" and content_type(request) == FORM:
        pairs += _pairs(await body_text(request))
    return QueryParams(pairs)


def _decoded(data: bytes | bytearray) -> str:
    try:
        return data.decode()
    except UnicodeError:
        raise HTTPException(400, "the request is not valid UTF-8; send it in that encoding") from None


def _pairs(text: str) -> list[tuple[str, str]]:
    try:
        return parse_qsl(text, keep_blank_values=True, errors="strict", max_num_fields=1000)
    except ValueError:
        raise HTTPException(400, "the parameters are not URL-encoded UTF-8, or there are too many") from None


def tagged(request: Request, body: str | bytes, media_type: str, vary: str, status: int = 200) -> Response:
    """A response with an ETag, or 304. The tag is a hash of the body, so it stays valid after a restart."""
    data = body.encode() if isinstance(body, str) else body
    headers = {"Vary": vary, "Cache-Control": "no-cache"}
    if status == 200:
        headers["ETag"] = tag = f'"{blake2b(data, digest_size=12).hexdigest()}"'
        cached = {
            item.strip().removeprefix("W/") for item in request.headers.get("if-none-match", "").split(",")
        }
        if cached & {tag, "*"}:
            return Response(status_code=304, headers=headers)
    return Response(data, status, headers, media_type)


def rdf(request: Request, descriptions: Iterable[Description], syntax: str, status: int = 200) -> Response:
    document = "".join(SYNTAXES[syntax].document(descriptions))
    return tagged(request, document, SYNTAXES[syntax].media_type, "Accept", status)
