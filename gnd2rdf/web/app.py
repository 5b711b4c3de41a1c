"""The routes, and the headers and error pages that all of them share."""

import logging
from collections.abc import Awaitable, Callable
from inspect import iscoroutinefunction
from pathlib import Path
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
from gnd2rdf.web import dataset
from gnd2rdf.web.exchange import negotiate, tagged
from gnd2rdf.web.limits import ADDRESS_BYTES
from gnd2rdf.web.pages import query, record, start
from gnd2rdf.web.reconcile import service, suggest
from gnd2rdf.web.rendering import render
from gnd2rdf.web.site import RequestContext, Site
from gnd2rdf.web.sparql import endpoint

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
    name = context.request.path_params["name"]
    if name not in _STATIC:
        raise HTTPException(404)
    data = (Path(__file__).with_name("static") / name).read_bytes()
    return tagged(context.request, data, _STATIC[name], "Accept-Encoding")


_ROUTES: dict[str, Callable[[RequestContext], Response | Awaitable[Response]]] = {
    "/": start.start,
    "/search": start.results,
    "/query": query.query,
    "/gnd/{id:path}": record.by_id,
    "/record": record.by_iri,
    "/record.{suffix}": record.by_iri,
    "/sparql": endpoint.sparql,
    "/reconcile": service.reconcile,
    "/reconcile/preview": suggest.preview,
    "/reconcile/properties": suggest.proposed_properties,
    "/reconcile/suggest/entity": suggest.entities,
    "/reconcile/suggest/property": suggest.properties,
    "/reconcile/suggest/type": suggest.types,
    "/.well-known/void": dataset.void,
    "/vocab": dataset.vocabulary,
    "/vocab.{suffix}": dataset.vocabulary,
    "/shapes": dataset.shapes,
    "/shapes.{suffix}": dataset.shapes,
    "/robots.txt": start.robots,
    "/static/{name}": _static,
}
_POSTED = ("/sparql", "/reconcile")


def _route(path: str, handler: Callable[[RequestContext], Any]) -> Route:
    async def respond(request: Request) -> Any:
        context = RequestContext(request)
        return await (
            handler(context) if iscoroutinefunction(handler) else context.in_thread(lambda: handler(context))
        )

    return Route(path, respond, methods=["GET", "POST"] if path in _POSTED else ["GET"])


async def _error_response(request: Request, error: Exception) -> Response:
    if isinstance(error, ClientDisconnect):
        return Response(status_code=400)
    if not isinstance(error, HTTPException):
        # The message names the store's folder, which must not be shown to clients.
        logging.getLogger("uvicorn.error").error("%s", error)
        error = HTTPException(500, "the store cannot be read; the server's log says why")
    context = RequestContext(request)
    if error.status_code == 404 and negotiate(request, {"text/plain": "text", "text/html": "html"}) == "html":
        return render(context, "absent.html", 404)
    if error.status_code == 405:
        error.detail = f"{request.method} is not allowed here; this service is read-only"
    return PlainTextResponse(f"{error.detail}\n", error.status_code, error.headers)


def _preflight(request: Request) -> Response:
    headers = {
        "Allow": "GET, HEAD, POST, OPTIONS",
        "Access-Control-Allow-Methods": "GET, HEAD, POST",
        "Access-Control-Allow-Headers": request.headers.get("access-control-request-headers", "*"),
        "Access-Control-Max-Age": "86400",
    }
    return Response(status_code=204, headers=headers)


def application(site: Site) -> ASGIApp:
    routes = [_route(path, handler) for path, handler in _ROUTES.items()]
    handlers = dict.fromkeys((HTTPException, Gnd2RdfError, ClientDisconnect), _error_response)
    inner = Starlette(routes=routes, exception_handlers=handlers)
    inner.state.site = site
    inner.router.redirect_slashes = False
    prefix = unquote(site.prefix)

    def known(path: str) -> bool:
        return any(route.path_regex.match(path) for route in routes)

    def route_path(path: str) -> str:
        """The path without the public prefix. A proxy may have stripped that, and it may itself be /gnd."""
        rest = path.removeprefix(prefix) if path.startswith(f"{prefix}/") else path
        for candidate in (rest, rest.rstrip("/"), path):
            if known(candidate):
                return candidate
        return rest

    async def app(scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        responder: ASGIApp = inner
        if scope["method"] == "OPTIONS":
            responder = _preflight(Request(scope))
        elif len(scope["query_string"]) > ADDRESS_BYTES:
            responder = PlainTextResponse("the address is too long; post the query instead\n", 414)
        elif scope["path"] == prefix and not known(prefix):
            responder = RedirectResponse(f"{site.prefix}/")
        await responder({**scope, "path": route_path(scope["path"])}, receive, with_headers)

    return app
