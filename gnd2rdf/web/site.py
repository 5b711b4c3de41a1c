"""The state of the server, and the context of one request."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar
from urllib.parse import quote, urlencode, urlsplit

from starlette.requests import Request

from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.model.terms import GND
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.text.phrases import LANGUAGES
from gnd2rdf.web.exchange import preferred_language
from gnd2rdf.web.graphs import Graphs
from gnd2rdf.web.labels import labels_in
from gnd2rdf.web.limits import Limits
from gnd2rdf.web.sparql.jobs import Answer, Job
from gnd2rdf.web.sparql.pool import Pool

T = TypeVar("T")


class Site:
    """What all requests share: the store, the public address, threads and query workers."""

    def __init__(self, store: Store, limits: Limits, public_url: str = "") -> None:
        self.store, self.limits = store, limits
        self.graphs = Graphs(store)
        self.pool = Pool(self.graphs, limits)
        public = urlsplit(public_url)
        self.origin = f"{public.scheme}://{public.netloc}" if public.netloc else ""
        self.prefix = quote(public.path.rstrip("/"), safe="/%")
        # More threads would only contend for the GIL. Batches have their own, so that no page waits for one.
        self.page_threads = ThreadPoolExecutor(3)
        self.batch_threads = ThreadPoolExecutor(2)


class RequestContext:
    """One request: its parameters and language, and the means to build links for its answer."""

    def __init__(self, request: Request) -> None:
        self.request = request
        self.site: Site = request.app.state.site
        self.store = self.site.store
        self.parameters = request.query_params
        chosen = self.parameters.get("lang")
        # A chosen language travels in the links, so no cookie is needed.
        self.chosen_language = chosen if chosen in LANGUAGES else None
        self.language = self.chosen_language or preferred_language(request, LANGUAGES)
        self.labels = labels_in(self.language)

    def path(self, path: str, /, **parameters: object) -> str:
        """A link on this site; empty parameters are left out."""
        query = urlencode({name: value for name, value in parameters.items() if value})
        return self.site.prefix + path + (f"?{query}" if query else "")

    def page(self, path: str, /, **parameters: object) -> str:
        """A link to an HTML page, which keeps the chosen language."""
        return self.path(path, **{"lang": self.chosen_language} | parameters)

    def url(self, path: str) -> str:
        """An absolute address."""
        origin = self.site.origin or f"{self.request.url.scheme}://{self.request.url.netloc}"
        return origin + self.site.prefix + path

    def record(self, iri: str, suffix: str = "") -> str:
        """A link to a record, in the format that the suffix names."""
        link = self.path if suffix not in ("", ".html") else self.page
        if (identifier := gnd_id(iri)) and iri == GND + identifier:
            return link(f"/gnd/{identifier}{suffix}")
        return link(f"/record{suffix}", iri=iri)

    def in_language(self, language: str) -> str:
        """A link to this page in another language."""
        parameters = dict(self.parameters) | {"lang": language}
        return self.path(quote("/" + self.request.scope["path"].lstrip("/")), **parameters)

    def number(self, name: str, least: int, most: int) -> int:
        """A whole number from the address, brought into its range; the least if there is none."""
        text = self.parameters.get(name, "")
        return min(max(int(text[:12]), least), most) if text.isascii() and text.isdigit() else least

    async def in_thread(self, work: Callable[[], T], *, batch: bool = False) -> T:
        threads = self.site.batch_threads if batch else self.site.page_threads
        return await asyncio.get_running_loop().run_in_executor(threads, work)

    async def ask(self, job: Job) -> Answer:
        """Run a query, but only as long as the client waits. The request's body must have been read."""
        answering = asyncio.create_task(self.site.pool.run(job))
        leaving = asyncio.create_task(self._until_gone())
        try:
            await asyncio.wait([answering, leaving], return_when=asyncio.FIRST_COMPLETED)
            return answering.result() if answering.done() else Answer(503, "the client has gone")
        finally:
            answering.cancel()
            leaving.cancel()

    async def _until_gone(self) -> None:
        while (await self.request.receive())["type"] != "http.disconnect":
            pass
