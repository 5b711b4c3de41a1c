"""The A–Z index and the tree of broader terms."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby
from string import ascii_lowercase
from typing import NamedTuple

from gnd2rdf.search.hits import Hit
from gnd2rdf.store.embedded.name_index.names import ListedName
from gnd2rdf.web.filing import filing_form

_PAGE_SIZE = 500
_OTHER_LETTERS = "other"
# Browsers flatten elements that are nested a few hundred deep.
_DEEPEST = 60


class IndexEntry(NamedTuple):
    form: str
    """The name's `filing_form`."""
    name: str
    language: str
    hit: Hit

    @property
    def is_variant(self) -> bool:
        return self.name != self.hit.name

    @property
    def letter(self) -> str:
        return self.form[0] if self.form.startswith(tuple(ascii_lowercase)) else _OTHER_LETTERS


@dataclass(frozen=True)
class IndexPage:
    file: str
    letter: str
    entries: list[IndexEntry]


def index_entries(hit: Hit, names: Iterable[ListedName]) -> list[IndexEntry]:
    """The preferred name, and each variant that is filed at another place."""
    entries: dict[str, IndexEntry] = {}
    variants = ((name.text, name.language) for name in names if name.kind != "other")
    for name, language in ((hit.name, ""), *variants):
        form = filing_form(name, hit.type)
        entries.setdefault(form, IndexEntry(form, name, language, hit))
    return list(entries.values())


def index_pages(entries: Iterable[IndexEntry]) -> list[IndexPage]:
    """A page for each initial, or several for a common one. The first is the index's own address."""
    filed = sorted(entries, key=lambda e: (e.letter == _OTHER_LETTERS, e.form, e.is_variant, e.hit.iri))
    pages: list[IndexPage] = []
    for letter, group in groupby(filed, lambda entry: entry.letter):
        of_letter = list(group)
        for number, start in enumerate(range(0, len(of_letter), _PAGE_SIZE), 1):
            name = "index" if not pages else letter if number == 1 else f"{letter}-{number}"
            pages.append(IndexPage(f"a-z/{name}.html", letter, of_letter[start : start + _PAGE_SIZE]))
    return pages


class Branch(NamedTuple):
    """A line of the tree. The lines come in reading order, so a template needs no recursion."""

    iri: str
    narrower: int
    """How many narrower terms follow below it."""
    closes: int
    """How many terms above it have it as their last line."""
    is_repeated: bool
    """Its narrower terms are listed at another place."""
    is_anchor: bool
    """Links to the term lead to this one of its lines."""


def tree(broader: Mapping[str, list[str]], names: Mapping[str, str]) -> Iterator[Branch]:
    """The terms under their broader terms. A term with several has its own narrower terms only once."""

    def in_order(iris: Iterable[str]) -> list[str]:
        return sorted(iris, key=lambda iri: (filing_form(names.get(iri, iri)), iri))

    narrower: dict[str, list[str]] = {}
    for iri in in_order(broader):
        for parent in broader[iri]:
            narrower.setdefault(parent, []).append(iri)
    tops = in_order(iri for iri in narrower if not broader.get(iri))
    opened: set[str] = set()
    listed: set[str] = set()

    def below(iri: str, depth: int, closes: int) -> Iterator[Branch]:
        children = narrower.get(iri, [])
        if not children or iri in opened or depth == _DEEPEST:
            if children and iri not in opened:
                tops.append(iri)
            yield Branch(iri, 0, closes, bool(children), not children and iri not in listed)
            listed.add(iri)
            return
        opened.add(iri)
        yield Branch(iri, len(children), 0, False, True)
        for child in children:
            yield from below(child, depth + 1, closes + 1 if child == children[-1] else 0)

    # Terms in a circle have no top term, so the first of them that is left stands at the top.
    for starts in (tops, in_order(narrower)):
        for iri in starts:
            if iri not in opened:
                yield from below(iri, 0, 0)
