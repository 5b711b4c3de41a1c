"""Which file holds which record, and the links between the files."""

import re
import sys
import unicodedata
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from hashlib import blake2b
from typing import ClassVar
from urllib.parse import quote, unquote, urlencode

from gnd2rdf.pipeline.config import Config
from gnd2rdf.web.addresses import Addresses, anchor_of, gnd_path
from gnd2rdf.web.exchange import RDF_TITLES
from gnd2rdf.web.pages.context import PageContext
from gnd2rdf.writers.syntaxes import SYNTAXES

DATA_SYNTAXES = {SYNTAXES[name].suffixes[0]: name for name in ("turtle", "jsonld")}
"""The files beside each page, by suffix."""
ROUTE_FILES = {
    "/": "index.html",
    "/search": "search.html",
    "/a-z": "a-z/index.html",
    "/tree": "tree.html",
    "/dump": "dump.nt.gz",
    "/.well-known/void": "void.ttl",
    "/sitemap.xml": "sitemap.xml",
}
"""The files that stand for the routes in the templates."""

_PAGE = "/index.html"
_OWN_FOLDERS = re.compile(r"a-z|static|record|sitemap-\d+\.xml", re.IGNORECASE).fullmatch
_FORBIDDEN = r"^$|^\.|[\x00-\x1f\x7f\\\ufffd]"
_FORBIDDEN_ON_WINDOWS = r'|[<>:"|?*]|[. ]$|^(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)'
_NO_FILE_NAME = re.compile(
    _FORBIDDEN + _FORBIDDEN_ON_WINDOWS * (sys.platform == "win32"), re.IGNORECASE
).search
_LONGEST_PATH = 180


def files_at(stem: str) -> dict[str, str]:
    """The page and the data files of a record, by suffix; the page has none.

    The page is the index of a folder, which any web server sends for the address without a suffix.
    """
    return {"": stem + _PAGE} | {suffix: stem + suffix for suffix in DATA_SYNTAXES}


class SiteLayout:
    """Gives each record the path of its IRI where a file can have it, and else one under `record/`."""

    def __init__(self, addresses: Addresses, iris: Iterable[str]) -> None:
        self.addresses = addresses
        self.stems: dict[str, str] = {}
        """Each record's path without a suffix, by IRI."""
        self.documents: dict[str, list[str]] = {}
        """The paths that several records share, since their IRIs differ only after the `#`."""
        self.displaced: list[str] = []
        """The site's own IRIs that lead to no file."""
        self._taken = {_spelling(name): name for name in ROUTE_FILES.values()}

        by_path: dict[str | None, list[str]] = {}
        for iri in iris:
            by_path.setdefault(gnd_path(iri) or addresses.path_of(iri), []).append(iri)
        for path, sharing in by_path.items():
            stem = unquote(path or "").removeprefix("/").removesuffix("/")
            is_free = self._take(stem)
            if is_free and len(sharing) == 1:
                self.stems[sharing[0]] = stem
                continue
            self.stems |= {
                iri: f"record/{blake2b(iri.encode(), digest_size=8).hexdigest()}" for iri in sharing
            }
            if is_free:
                self.documents[stem] = sharing
            elif addresses.own_space:
                self.displaced += [iri for iri in sharing if iri.startswith(addresses.own_space)]

    def files(self) -> list[str]:
        return [name for stem in (*self.stems.values(), *self.documents) for name in files_at(stem).values()]

    def _take(self, stem: str) -> bool:
        """Reserve the files and folders of a path, unless one of them is impossible or taken."""
        parts = stem.split("/")
        if len(stem.encode()) > _LONGEST_PATH or _OWN_FOLDERS(parts[0]) or any(map(_NO_FILE_NAME, parts)):
            return False
        folders = ["/".join(parts[:end]) + "/" for end in range(1, len(parts) + 1)]
        files = list(files_at(stem).values())
        if any(_spelling(name) in self._taken for name in files) or any(
            self._taken.get(_spelling(name), name) != name for name in folders
        ):
            return False
        self._taken |= {_spelling(name): name for name in folders + files}
        return True


def _spelling(name: str) -> str:
    """Equal for names that Windows or macOS takes for the same."""
    return unicodedata.normalize("NFC", name).casefold().removesuffix("/")


@dataclass(frozen=True)
class Site:
    """What all pages of a site share."""

    config: Config
    language: str
    layout: SiteLayout
    in_tree: Collection[str]
    hashes: dict[str, str] = field(default_factory=dict)
    """Of scripts, styles and data, by file. A browser that has an older one sees a new address."""


class FileContext(PageContext):
    """The page in one file. All its links are relative, so the site works under any path."""

    is_static = True
    most_incoming = 1000
    formats: ClassVar = {
        RDF_TITLES[name]: (suffix, SYNTAXES[name].media_type) for suffix, name in DATA_SYNTAXES.items()
    }

    def __init__(self, site: Site, name: str) -> None:
        super().__init__(site.language)
        self._site, self._layout = site, site.layout
        self._root = "../" * name.count("/")

    @property
    def config(self) -> Config:
        return self._site.config

    @property
    def addresses(self) -> Addresses:
        return self._layout.addresses

    def path(self, path: str, /, **parameters: object) -> str:
        file = ROUTE_FILES.get(path, path[1:])
        parameters["v"] = self._site.hashes.get(file)
        query = urlencode({name: value for name, value in parameters.items() if value})
        return self._root + quote(file) + (f"?{query}" if query else "")

    def record(self, iri: str, suffix: str = "") -> str:
        return self._root + quote(files_at(self._layout.stems[iri])[suffix])

    def tree(self, iri: str) -> str:
        """A link to the tree, and to this term if the tree has it. Empty if there is no tree."""
        anchor = f"#{anchor_of(iri)}" if iri in self._site.in_tree else ""
        return self.path("/tree") + anchor if self._site.in_tree else ""
