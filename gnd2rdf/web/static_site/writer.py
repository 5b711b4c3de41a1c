"""Writing the records of a store as a static site."""

import hashlib
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.model.description import Description, Pairs
from gnd2rdf.model.record_types import TYPES
from gnd2rdf.model.records import Place
from gnd2rdf.model.terms import TYPE, term
from gnd2rdf.pipeline.config import Config
from gnd2rdf.search.hits import Hit, make_hit
from gnd2rdf.sparql.messages import message
from gnd2rdf.store.embedded.name_index import listed_names
from gnd2rdf.store.embedded.resolver import resolve
from gnd2rdf.store.embedded.snapshot import RETIRED, Snapshot
from gnd2rdf.store.nodes import marker
from gnd2rdf.web.addresses import Addresses, PublicUrl
from gnd2rdf.web.links import Linker, Value, link_targets
from gnd2rdf.web.metadata.sitemap import SITEMAP_URLS, sitemap_index, sitemap_of
from gnd2rdf.web.metadata.void import dcat, describe_dataset, live_counts, void
from gnd2rdf.web.pages.hierarchy import broader_terms
from gnd2rdf.web.pages.notices import merge_anchor, notice_on
from gnd2rdf.web.pages.record import document_page, gone_page, record_page
from gnd2rdf.web.rendering import STATIC, fill
from gnd2rdf.web.static_site.folder import SiteFolder
from gnd2rdf.web.static_site.indexes import index_entries, index_pages, tree
from gnd2rdf.web.static_site.layout import DATA_SYNTAXES, ROUTE_FILES, FileContext, Site, SiteLayout, files_at
from gnd2rdf.web.static_site.search_data import retired_entry, search_entry, search_script
from gnd2rdf.writers.files import open_output
from gnd2rdf.writers.syntaxes import SYNTAXES

_ASSETS = ("style.css", "script.js", "search.js", "icon.svg")
_SEARCH_DATA = "static/records.js"
_MEDIA_TYPES = "https://www.iana.org/assignments/media-types/"
_SPDX = "http://spdx.org/rdf/terms#"


@dataclass(frozen=True)
class SiteOptions:
    config: Config
    language: str
    public_url: str


class SiteWriter:
    """Reads what the indexes need when it is made, and writes the pages one at a time."""

    def __init__(self, snapshot: Snapshot, options: SiteOptions) -> None:
        self._snapshot, self._config = snapshot, options.config
        self._modified = dict(sorted(snapshot.live_records(0, snapshot.last_id())))
        if not self._modified:
            raise Gnd2RdfError("there is no live record to publish; check the input and the selection")
        self.hits = {iri: self._hit(iri) for iri in self._modified}
        self._broader = {iri: broader_terms(snapshot, self._description(iri)) for iri in self.hits}
        public = PublicUrl(options.public_url)
        addresses = Addresses(snapshot, self._config.base_uri or "", public)
        self._retired = sorted(record.iri for record in snapshot.summaries(RETIRED, -1))
        self._stored = [*self.hits, *self._retired]
        # An id that is known only as another record's former number gets a page that leads on too.
        former = {old for iri in self._stored for old in snapshot.former(iri)}
        self._retired += sorted(former.difference(self._retired))
        self.layout = SiteLayout(addresses, [*self.hits, *self._retired])
        in_tree = {term for iri, parents in self._broader.items() if parents for term in (iri, *parents)}
        self._site = Site(self._config, options.language, self.layout, in_tree)
        self._context = partial(FileContext, self._site)
        self._index_pages = index_pages(
            entry
            for iri, hit in self.hits.items()
            for entry in index_entries(hit, listed_names(iri, self._description(iri).nodes))
        )
        self.missing: dict[str, str] = {}
        """After `write`: the site's own IRIs that have no page, each with a record that links to it."""
        # A sitemap needs absolute addresses.
        origin = public.origin or addresses.own_origin
        self._url = origin and f"{origin}{public.prefix}/"

    def write(self, folder: SiteFolder, advance: Callable[[], None], *, remove_stale: bool) -> None:
        """`advance` is called for each record."""
        assets = {f"static/{name}": (STATIC / name).read_bytes() for name in _ASSETS}
        assets[_SEARCH_DATA] = self._search_data().encode()
        self._site.hashes.update(
            {name: hashlib.sha256(data).hexdigest()[:12] for name, data in assets.items()}
        )
        sitemaps = self._sitemaps() if self._url else {}
        routes = ["/", "/search", "/dump", "/.well-known/void", *(["/tree"] if self._site.in_tree else [])]
        others = [*assets, *sitemaps, *(page.file for page in self._index_pages)]
        names = [*self.layout.files(), *others, *(ROUTE_FILES[route] for route in routes)]
        folder.claim(names, remove_others=remove_stale)
        for iri, stem in self.layout.stems.items():
            self._write_record(folder, iri, files_at(stem))
            advance()
        for stem, iris in self.layout.documents.items():
            files = files_at(stem)
            folder.write(files[""], document_page(self._context(files[""]), self._snapshot, iris))
            _write_data(folder, files, list(map(self._description, iris)))
        for name, content in (assets | sitemaps).items():
            folder.write(name, content)
        self._write_indexes(folder)
        self._write_start(folder)

    def _hit(self, iri: str) -> Hit:
        record = self._snapshot.find(iri)
        assert record
        return make_hit(self._snapshot, record.id)

    def _description(self, iri: str) -> Description:
        """A former id that has no record of its own gets the triples of a redirect."""
        description = self._snapshot.description(iri)
        return description or Description(iri, marker(iri, {}, self._snapshot.current(iri)), Place(iri, 0))

    def _write_record(self, folder: SiteFolder, iri: str, files: dict[str, str]) -> None:
        context, description = self._context(files[""]), self._description(iri)
        if iri in self.hits:
            page = record_page(context, self._snapshot, description)
            for target in map(
                self._snapshot.current, filter(context.would_be_here, link_targets(description))
            ):
                if target not in self.layout.stems and context.would_be_here(target):
                    self.missing.setdefault(target, iri)
        else:
            last = self._snapshot.current(iri)
            leads_on = last != iri and last in self.layout.stems
            onward = f"{context.record(last)}#{merge_anchor(iri)}" if leads_on else ""
            page = gone_page(context, self._snapshot, iri, onward)
        folder.write(files[""], page)
        _write_data(folder, files, [description])

    def _search_data(self) -> str:
        context, snapshot = self._context(ROUTE_FILES["/search"]), self._snapshot
        hits = [entry.hit for page in self._index_pages for entry in page.entries if not entry.is_variant]
        retired = []
        for iri in [*self._retired, *self.hits]:
            found = resolve(snapshot, iri)
            if notice := notice_on(context, snapshot, found):
                retired.append(
                    retired_entry(iri, notice, context.record(found.last) if found.is_live else "")
                )
        return search_script(
            (search_entry(context, hit, self._description(hit.iri)) for hit in hits), retired
        )

    def _write_page(self, folder: SiteFolder, name: str, template: str, /, **values: object) -> None:
        folder.write(name, fill(self._context(name), template, **values))

    def _write_indexes(self, folder: SiteFolder) -> None:
        for page in self._index_pages:
            self._write_page(folder, page.file, "index.html", page=page, pages=self._index_pages)
        notices = {key: message(self._site.language, key, "{}") + "." for key in ("check digit", "unknown")}
        self._write_page(
            folder, ROUTE_FILES["/search"], "search.html", types=[*TYPES, "other"], notices=notices
        )
        if self._site.in_tree:
            terms = self._terms(self._context(ROUTE_FILES["/tree"]))
            branches = list(tree(self._broader, {iri: value.text for iri, value in terms.items()}))
            self._write_page(folder, ROUTE_FILES["/tree"], "tree.html", branches=branches, terms=terms)

    def _terms(self, context: FileContext) -> dict[str, Value]:
        """A link for each term in the tree, also for a broader term that is not in the store."""
        terms: dict[str, Value] = {}
        for iri, parents in self._broader.items():
            iris = [each for each in (iri, *parents) if parents and each not in terms]
            linker = Linker(context, self._snapshot, iris, iri) if iris else None
            terms |= {each: linker.target(each) for each in iris if linker}
        return terms

    def _sitemaps(self) -> dict[str, str | bytes]:
        context = self._context(ROUTE_FILES["/"])
        pages = [
            (self._url + context.record(iri).removesuffix("index.html"), modified)
            for iri, modified in self._modified.items()
        ]
        if len(pages) <= SITEMAP_URLS:
            return {ROUTE_FILES["/sitemap.xml"]: sitemap_of(pages)}
        parts: dict[str, str | bytes] = {
            f"sitemap-{number}.xml": sitemap_of(pages[start : start + SITEMAP_URLS])
            for number, start in enumerate(range(0, len(pages), SITEMAP_URLS), 1)
        }
        return parts | {ROUTE_FILES["/sitemap.xml"]: sitemap_index(self._url + name for name in parts)}

    def _write_start(self, folder: SiteFolder) -> None:
        """The dump, its description, and the start page, which has the dump's figures."""
        counts = Counter(hit.type for hit in self.hits.values())
        dump = folder.place_for(ROUTE_FILES["/dump"])
        with open_output(dump) as file:
            for description in map(self._description, sorted(self._stored)):
                file.write(description.ntriples().encode())
                counts["triples"] += description.size
        with dump.open("rb") as file:
            checksum = hashlib.file_digest(file, "sha256").hexdigest()
        self._site.hashes[ROUTE_FILES["/dump"]] = checksum[:12]
        # The records' own dates, so that the same records give the same site on any day.
        changed = max(self._modified.values())[:10]
        nodes = _distribution(ROUTE_FILES["/dump"], dump.stat().st_size, checksum)
        access: Pairs = [
            (dcat("landingPage"), f"<{ROUTE_FILES['/']}>"),
            (void("dataDump"), f"<{ROUTE_FILES['/dump']}>"),
            (dcat("distribution"), next(iter(nodes))),
            *([(term("dcterms:modified"), f'"{changed}"^^{term("xsd:date")}')] if changed else []),
        ]
        name = ROUTE_FILES["/.well-known/void"]
        dataset = describe_dataset(name, self._config, self.layout.addresses.spaces, counts, access, nodes)
        folder.write(name, "".join(SYNTAXES["turtle"].document(dataset)))
        figures = {"types": live_counts(counts), "triples": counts["triples"], "changed": changed}
        self._write_page(folder, ROUTE_FILES["/"], "start.html", **figures)


def _write_data(folder: SiteFolder, files: dict[str, str], descriptions: list[Description]) -> None:
    for suffix, syntax in DATA_SYNTAXES.items():
        folder.write(files[suffix], "".join(SYNTAXES[syntax].document(descriptions)))


def _distribution(name: str, size: int, sha256: str) -> dict[str, Pairs]:
    """The dump in DCAT. Its address is relative, as all of the site's are."""
    return {
        "_:dump": [
            (TYPE, dcat("Distribution")),
            (dcat("downloadURL"), f"<{name}>"),
            (dcat("mediaType"), f"<{_MEDIA_TYPES}{SYNTAXES['ntriples'].media_type}>"),
            (dcat("compressFormat"), f"<{_MEDIA_TYPES}application/gzip>"),
            (dcat("byteSize"), f'"{size}"^^{term("xsd:nonNegativeInteger")}'),
            (f"<{_SPDX}checksum>", "_:checksum"),
        ],
        "_:checksum": [
            (TYPE, f"<{_SPDX}Checksum>"),
            (f"<{_SPDX}algorithm>", f"<{_SPDX}checksumAlgorithm_sha256>"),
            (f"<{_SPDX}checksumValue>", f'"{sha256}"^^{term("xsd:hexBinary")}'),
        ],
    }
