"""The state of the server, and the context of one request."""

import asyncio
from collections.abc import Callable, Collection
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cached_property
from typing import ClassVar, NamedTuple, TypeVar
from urllib.parse import unquote, urlencode

import pyoxigraph
from starlette.exceptions import HTTPException
from starlette.requests import Request

from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.model.terms import iri_of
from gnd2rdf.pipeline.config import Config
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.store.embedded.snapshot import Commit
from gnd2rdf.text.phrases import LANGUAGES
from gnd2rdf.web.addresses import Addresses, PublicUrl, gnd_path
from gnd2rdf.web.exchange import JSON, RDF_TITLES, preferred_language
from gnd2rdf.web.limits import Limits
from gnd2rdf.web.pages.context import PageContext
from gnd2rdf.web.sparql.jobs import Answer, QueryJob
from gnd2rdf.web.sparql.pool import Pool
from gnd2rdf.writers.syntaxes import SYNTAXES

T = TypeVar("T")


class Publication(NamedTuple):
    """What a store and the configuration say of the data set as a whole, as of one commit."""

    commit: Commit
    config: Config
    addresses: Addresses


class WebService:
    """What all requests share: the store, the public address, threads and query workers."""

    def __init__(self, store: Store, limits: Limits, config: Config, public_url: str = "") -> None:
        self.store, self.limits, self._config = store, limits, config
        self.public = PublicUrl(public_url)
        self.pool = Pool(store, limits)
        # More threads would only contend for the GIL. Batches have their own, so that no page waits for one.
        self.page_threads = ThreadPoolExecutor(3)
        self.batch_threads = ThreadPoolExecutor(2)
        self.routes: Collection[str] = ()
        """The paths that are not those of records. The application sets them."""
        self._publication: Publication | None = None

    def is_route(self, path: str) -> bool:
        return (path.rstrip("/") or "/") in self.routes

    def publication(self) -> Publication:
        """That of the newest commit."""
        with self.store.reading() as snapshot:
            known = self._publication
            if known is None or known.commit != snapshot.commit:
                config = self.store.config(self._config)
                addresses = Addresses(snapshot, config.base_uri or "", self.public)
                self._publication = known = Publication(snapshot.commit, config, addresses)
            return known

    def close(self) -> None:
        """Let running requests end: Windows cannot remove a temporary store while they read it."""
        for threads in (self.page_threads, self.batch_threads):
            threads.shutdown(cancel_futures=True)


class RequestContext(PageContext):
    """One request: its parameters and language, and the means to build links for its answer."""

    is_static = False
    most_incoming = 100
    formats: ClassVar = {
        title: (SYNTAXES[name].suffixes[0], SYNTAXES[name].media_type) for name, title in RDF_TITLES.items()
    } | {"JSON": (".jsonl", JSON)}

    def __init__(self, request: Request) -> None:
        self.request = request
        self.service: WebService = request.app.state.service
        self.store = self.service.store
        self.route: str = request.scope["path"]
        """The path without the public prefix."""
        self.raw_path: str = request.scope["raw_path"].decode()
        """The same with its percent-escapes, as the client sent it."""
        self.parameters = request.query_params
        chosen = self.parameters.get("lang")
        # A chosen language travels in the links, so no cookie is needed.
        self.chosen_language = chosen if chosen in LANGUAGES else None
        super().__init__(self.chosen_language or preferred_language(request, LANGUAGES))

    @cached_property
    def _publication(self) -> Publication:
        return self.service.publication()

    @property
    def config(self) -> Config:
        return self._publication.config

    @property
    def addresses(self) -> Addresses:
        return self._publication.addresses

    @property
    def origin(self) -> str:
        return self.service.public.origin or f"{self.request.url.scheme}://{self.request.url.netloc}"

    def path(self, path: str, /, **parameters: object) -> str:
        """A link on this site; empty parameters are left out."""
        query = urlencode({name: value for name, value in parameters.items() if value})
        return self.service.public.prefix + path + (f"?{query}" if query else "")

    def url(self, path: str) -> str:
        """An absolute address."""
        return self.origin + self.service.public.prefix + path

    def iri_term(self, path: str) -> str:
        """An absolute address as an RDF term."""
        try:
            return str(pyoxigraph.NamedNode(self.url(path)))
        except ValueError:
            raise HTTPException(400, "the Host header names no host") from None

    def record(self, iri: str, suffix: str = "") -> str:
        link = self.path if suffix not in ("", ".html") else self.page
        if path := gnd_path(iri) or self._own_path(iri, suffix):
            return link(path + suffix)
        return link(f"/record{suffix}", iri=iri)

    def _own_path(self, iri: str, suffix: str) -> str | None:
        """The path of the IRI, unless a request for it would get something else."""
        path = None if "#" in iri else self.addresses.path_of(iri)
        if path is None or self.service.is_route(unquote(path)) or self.service.is_route(path + suffix):
            return None
        if path.startswith("/gnd/") and self.has_gnd_records and gnd_id(path.removeprefix("/gnd/")):
            return None
        return None if suffix and self.holds(iri + suffix) else path

    def holds(self, iri: str) -> bool:
        """Whether the store has a record with this very IRI, or one that it was merged into."""
        with self.store.reading() as snapshot:
            return bool(snapshot.held_among([iri]))

    def in_language(self, language: str) -> str:
        """A link to this page in another language."""
        parameters = dict(self.parameters) | {"lang": language}
        return self.path("/" + self.raw_path.replace("\\", "%5C").lstrip("/"), **parameters)

    def number(self, name: str, least: int, most: int) -> int:
        """A whole number from the address, brought into its range; the least if there is none."""
        text = self.parameters.get(name, "")
        return min(max(int(text[:12]), least), most) if text.isascii() and text.isdigit() else least

    async def in_thread(self, work: Callable[[], T], *, batch: bool = False) -> T:
        threads = self.service.batch_threads if batch else self.service.page_threads
        return await asyncio.get_running_loop().run_in_executor(threads, work)

    async def ask(self, job: QueryJob) -> Answer:
        """Run a query, but only as long as the client waits. The request's body must have been read."""
        job = replace(job, base_iri=iri_of(self.iri_term("/sparql")))
        answering = asyncio.create_task(self.service.pool.run(job))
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
