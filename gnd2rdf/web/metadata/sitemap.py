"""Sitemaps and robots.txt."""

from collections.abc import Iterable
from xml.sax.saxutils import escape

from starlette.exceptions import HTTPException
from starlette.responses import PlainTextResponse, Response

from gnd2rdf.text.controls import visible
from gnd2rdf.web.context import RequestContext
from gnd2rdf.web.exchange import tagged

SITEMAP_URLS = 50_000
"""The most addresses that the sitemap protocol allows in one file."""


def sitemap_of(pages: Iterable[tuple[str, str]]) -> str:
    """From each page's absolute address and the time of its last change, which may be empty."""
    return _xml("urlset", "url", pages)


def sitemap_index(parts: Iterable[str]) -> str:
    return _xml("sitemapindex", "sitemap", ((url, "") for url in parts))


def _xml(root: str, element: str, entries: Iterable[tuple[str, str]]) -> str:
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<{root} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">',
    ]
    for url, modified in entries:
        date = f"<lastmod>{escape(modified[:10])}</lastmod>" if modified else ""
        lines.append(visible(f"<{element}><loc>{escape(url)}</loc>{date}</{element}>"))
    return "\n".join([*lines, f"</{root}>\n"])


def sitemap(context: RequestContext) -> Response:
    """The live records. A large store has an index of parts, each for a range of record numbers."""
    with context.store.reading() as snapshot:
        parts = max(1, -(-snapshot.last_id() // SITEMAP_URLS))
        part = context.number("part", 0, parts + 1)
        if part > parts:
            raise HTTPException(404, f"the sitemap has {parts} parts")
        if parts > 1 and not part:
            text = sitemap_index(context.url(f"/sitemap.xml?part={n + 1}") for n in range(parts))
        else:
            last = max(part, 1) * SITEMAP_URLS
            records, origin = snapshot.live_records(last - SITEMAP_URLS + 1, last), context.origin
            text = sitemap_of((origin + context.record(iri), modified) for iri, modified in records)
    return tagged(context.request, text, "application/xml", "Accept-Encoding")


def robots(context: RequestContext) -> Response:
    """Let crawlers read records, but keep them off searches and queries, which are costly."""
    paths = ("/search", "/query", "/sparql", "/reconcile")
    lines = ["User-agent: *", *(f"Disallow: {context.path(path)}" for path in paths)]
    return PlainTextResponse("\n".join([*lines, f"Sitemap: {context.url('/sitemap.xml')}\n"]))
