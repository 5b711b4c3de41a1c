"""The routes, and the headers and error pages that all of them share."""

import logging
from collections.abc import Awaitable, Callable
from inspect import iscoroutinefunction
from typing import Any
from urllib.parse import unquote

from starlette.applications import Starlette
from starlette.datastructures import MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import PlainTextResponse, RedirectResponse, Response
from starlette.routing import Route
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.text.controls import visible
from gnd2rdf.web import records
from gnd2rdf.web.context import RequestContext, WebService
from gnd2rdf.web.exchange import SUFFIXES, negotiate, tagged
from gnd2rdf.web.limits import ADDRESS_BYTES
from gnd2rdf.web.metadata import sitemap, vocabulary, void
from gnd2rdf.web.pages import query, start
from gnd2rdf.web.reconcile import suggest
from gnd2rdf.web.reconcile.service import reconcile
from gnd2rdf.web.rendering import STATIC, render
from gnd2rdf.web.sparql import endpoint
from gnd2rdf.web.sparql.jobs import refusals

_CHUNK_BYTES = 256 << 10
_STATIC = {"style.css": "text/css", "script.js": "text/javascript", "icon.svg": "image/svg+xml"}
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    # All is public and read-only, so any site's scripts may read it.
    "Access-Control-Allow-Origin": "*",
    "Access-Control-Expose-Headers": f"ETag, Link, {endpoint.CUT_HEADER}, {endpoint.WARNING_HEADER}",
}


def _static(context: RequestContext) -> Response:
    name = context.route.removeprefix("/static/")
    return tagged(context.request, (STATIC / name).read_bytes(), _STATIC[name], "Accept-Encoding")


_ROUTES: dict[str, Callable[[RequestContext], Response | Awaitable[Response]]] = {
    "/": start.start,
    "/search": start.results,
    "/query": query.query,
    **{f"/record{suffix}": records.by_parameter for suffix in ("", *records.RECORD_SUFFIXES)},
    "/sparql": endpoint.sparql,
    "/reconcile": reconcile,
    "/reconcile/preview": suggest.preview,
    "/reconcile/properties": suggest.proposed_properties,
    "/reconcile/suggest/entity": suggest.entities,
    "/reconcile/suggest/property": suggest.properties,
    "/reconcile/suggest/type": suggest.types,
    "/.well-known/void": void.well_known_void,
    **{f"/vocab{suffix}": vocabulary.vocabulary for suffix in ("", *SUFFIXES)},
    **{f"/shapes{suffix}": vocabulary.shapes for suffix in ("", *SUFFIXES)},
    "/robots.txt": sitemap.robots,
    "/sitemap.xml": sitemap.sitemap,
    **{f"/static/{name}": _static for name in _STATIC},
}
_POSTED = ("/sparql", "/reconcile")
# A record whose IRI has one of these paths is sent in their place to a client that asks for data.
_SHARED_WITH_RECORDS = ("/", "/search", "/query", "/record", "/vocab", "/shapes")


def _route(path: str, handler: Callable[[RequestContext], Any]) -> Route:
    async def answer(context: RequestContext) -> Any:
        if path in _SHARED_WITH_RECORDS and (
            record := await context.in_thread(lambda: records.in_place_of_page(context))
        ):
            return record
        if iscoroutinefunction(handler):
            return await handler(context)
        return await context.in_thread(lambda: handler(context), batch=handler is sitemap.sitemap)

    async def respond(request: Request) -> Any:
        context = RequestContext(request)
        try:
            return await answer(context)
        except HTTPException as error:
            offers = {"text/plain": "text", "text/html": "html"}
            if error.status_code != 404 or negotiate(request, offers) != "html":
                raise
        return await context.in_thread(lambda: render(context, "absent.html", 404))

    return Route(path, respond, methods=["GET", "POST"] if path in _POSTED else ["GET"])


async def _error_response(request: Request, error: Exception) -> Response:
    if isinstance(error, ClientDisconnect):
        return Response(status_code=400)
    if not isinstance(error, HTTPException):
        # The store is being replaced, or is damaged. The message names its folder, which no client may see.
        logging.getLogger("uvicorn.error").error("%s", visible(str(error)))
        error = HTTPException(503, refusals("en").word("unreadable"), {"Retry-After": "5"})
    if error.status_code == 405:
        error.detail = f"{request.method} is not allowed here; this service is read-only"
    return PlainTextResponse(visible(f"{error.detail}\n", keep="\t\n"), error.status_code, error.headers)


def _preflight(request: Request) -> Response:
    headers = {
        "Allow": "GET, HEAD, POST, OPTIONS",
        "Access-Control-Allow-Methods": "GET, HEAD, POST",
        "Access-Control-Allow-Headers": request.headers.get("access-control-request-headers", "*"),
        "Access-Control-Max-Age": "86400",
    }
    return Response(status_code=204, headers=headers)


def _without_prefix(scope: Scope, service: WebService) -> Scope:
    """Take the public prefix off the path. A proxy may have done that, and the prefix may itself be /gnd."""
    path, raw_path = scope["path"], scope["raw_path"]
    prefix = unquote(service.public.prefix)
    if prefix and path.startswith(f"{prefix}/"):
        rest = path.removeprefix(prefix)
        is_ours = path.startswith("/gnd/") or service.is_route(path)
        if not is_ours or rest.startswith("/gnd/") or service.is_route(rest):
            path, raw_path = rest, b"/" + raw_path.split(b"/", prefix.count("/") + 1)[-1]
    if service.is_route(path):
        path = path.rstrip("/") or "/"
    return {**scope, "path": path, "raw_path": raw_path}


def application(service: WebService) -> ASGIApp:
    routes = [_route(path, handler) for path, handler in _ROUTES.items()]
    routes.append(_route("/{path:path}", records.by_path))
    handlers = dict.fromkeys((HTTPException, Gnd2RdfError, OSError, ClientDisconnect), _error_response)
    inner = Starlette(routes=routes, exception_handlers=handlers)
    inner.state.service = service
    inner.router.redirect_slashes = False
    service.routes = _ROUTES.keys()
    prefix = service.public.prefix

    async def app(scope: Scope, receive: Receive, send: Send) -> None:
        async def send_finished(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            # In pieces, so that the connection can tell a slow reader from one that has stopped.
            body, start = message.get("body", b""), 0
            while len(body) - start > _CHUNK_BYTES:
                await send({**message, "body": body[start : start + _CHUNK_BYTES], "more_body": True})
                start += _CHUNK_BYTES
            await send({**message, "body": body[start:]} if start else message)

        responder: ASGIApp = inner
        if scope["method"] == "OPTIONS":
            responder = _preflight(Request(scope))
        elif len(scope["query_string"]) + len(scope["raw_path"]) > ADDRESS_BYTES:
            responder = PlainTextResponse("the address is too long; post the query instead\n", 414)
        elif scope["path"] == unquote(prefix) and not service.is_route(scope["path"]):
            responder = RedirectResponse(f"{prefix}/")
        await responder(_without_prefix(scope, service), receive, send_finished)

    return app
