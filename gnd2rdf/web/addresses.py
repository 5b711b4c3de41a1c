"""The address spaces of a store, and the way from a record's IRI to its path on a site and back."""

import re
from collections.abc import Iterator
from hashlib import blake2b
from itertools import islice
from string import punctuation
from urllib.parse import quote, unquote, urlsplit

from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.model.terms import GND, segment
from gnd2rdf.model.vocab import table
from gnd2rdf.store.embedded.snapshot import Snapshot

_AFTER_ALL = "\U0010ffff"
_MOST_SPACES = 100
_MOST_SEGMENTS = 8
_COUNTED = 1000
"""Address spaces are ranked by their records, up to this number."""

# What the IRIs of one source share at least: scheme and host, or the namespace of a URN.
_ORIGIN = re.compile(r"[^:]*://[^/?#]*[/?#]?|(?:[^:]*:){0,2}")
_BORDER = re.compile("[/#:=]")
_ESCAPES_BEYOND_ASCII = re.compile("(?:%[89A-Fa-f][0-9A-Fa-f])+")
# A browser would shorten such a path, or take its first segment for a host.
_UNSTABLE_PATH = re.compile(r"^//|\\|/(?:\.|%2[Ee]){1,2}(?:/|$)").search


def _origin(iri: str) -> str:
    match = _ORIGIN.match(iri)
    return match[0].rstrip("/?#") if match else ""


_LC_ORIGINS = {_origin(row["namespace"]) for row in table("lc-namespaces")}


class PublicUrl:
    """Where a site is seen from outside. `origin` is empty if only the path is known."""

    def __init__(self, url: str) -> None:
        parts = urlsplit(url)
        self.origin = f"{parts.scheme}://{parts.netloc}" if parts.netloc else ""
        self.prefix = as_uri(parts.path.rstrip("/"))


def as_uri(iri: str) -> str:
    """Percent-encode what is not ASCII, as a client does before it asks for an IRI."""
    return quote(iri, safe=punctuation)


def gnd_path(iri: str) -> str | None:
    """`/gnd/ID` for the IRI of a GND record."""
    identifier = gnd_id(iri)
    return f"/gnd/{identifier}" if identifier and iri == GND + identifier else None


def anchor_of(iri: str) -> str:
    """A name for a record within a page, which needs no escaping in an address."""
    return gnd_id(iri) or blake2b(iri.encode(), digest_size=8).hexdigest()


def records_in(snapshot: Snapshot, document: str, limit: int) -> list[str]:
    """The IRIs that add a fragment to the address of this document."""
    return [iri for iri, _ in snapshot.iris_between(f"{document}#", f"{document}#{_AFTER_ALL}", limit)]


class Addresses:
    """Where the records of one commit are."""

    def __init__(self, snapshot: Snapshot, base_uri: str, public: PublicUrl) -> None:
        self._prefix = public.prefix
        sizes = dict(_spaces(snapshot, base_uri))
        self.spaces = sorted(sizes, key=lambda space: (space != base_uri, -sizes[space], space == GND))
        """What the IRIs begin with, one for each host: the base URI first, then the largest."""
        self.main_space = self.spaces[0] if self.spaces else base_uri or GND
        self._web_spaces = [s for s in self.spaces if s != GND and s.startswith(("http://", "https://"))]
        self._web_spaces.sort(key=lambda space: (space != base_uri, _origin(space) != public.origin))
        self.own_space = next((s for s in self._web_spaces if _origin(s) not in _LC_ORIGINS), "")
        """The site's own address space, if it has one. Those of DNB and the Library of Congress are not."""
        self.own_origin = _origin(self.own_space)

    def path_of(self, iri: str) -> str | None:
        """The path of one of the site's own IRIs, from the site's root and without a fragment."""
        if not self.own_origin or not iri.startswith(f"{self.own_origin}/"):
            return None
        path = as_uri(iri.removeprefix(self.own_origin).partition("#")[0])
        if "?" in path or _UNSTABLE_PATH(path):
            return None
        if f"{path}/".startswith(f"{self._prefix}/"):
            path = path.removeprefix(self._prefix) or "/"
        return None if _UNSTABLE_PATH(path) else path

    def iris_at(self, host: str, target: str) -> Iterator[str]:
        """The IRIs that a request may mean, the likeliest first. `target` counts from the site's root.

        Clients and proxies differ in what they percent-encode, so several spellings are tried.
        """
        origins = map(_origin, self._web_spaces)
        for origin in sorted(origins, key=lambda origin: origin.partition("://")[2] != host):
            for path in dict.fromkeys((self._prefix + target, target)):
                iri = origin + path
                yield iri
                yield _ESCAPES_BEYOND_ASCII.sub(lambda escapes: unquote(escapes[0]), iri)
                yield (plain := unquote(iri))
                # As the mapping makes an IRI, from a base and a number that may hold a slash.
                for border in islice(_BORDER.finditer(plain, len(origin)), _MOST_SEGMENTS):
                    yield plain[: border.end()] + segment(plain[border.end() :])


def _spaces(snapshot: Snapshot, base_uri: str) -> Iterator[tuple[str, int]]:
    """Each host's address space, with its number of records. This skips through the index of IRIs."""
    start = ""
    for _ in range(_MOST_SPACES):
        if not (found := snapshot.iris_between(start, _AFTER_ALL, 1)):
            return
        first = found[0][0]
        match = _ORIGIN.match(first)
        origin = match[0] if match and match[0] else first
        start = origin + _AFTER_ALL
        # The longest beginning of the first IRI, cut at a separator, that the host's other IRIs share.
        cuts = [first[: border.end()] for border in _BORDER.finditer(first, len(origin))]
        shared = [cut for cut in cuts if not snapshot.iris_between(cut + _AFTER_ALL, start, 1)]
        space = next((cut for cut in reversed(shared) if cut != first), origin)
        for known in filter(None, (GND, base_uri)):
            if first.startswith(known) and not snapshot.iris_between(known + _AFTER_ALL, start, 1):
                space = known
        yield space, len(snapshot.iris_between(origin, start, _COUNTED))
