"""The A–Z index and the tree of broader terms."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby
from string import ascii_lowercase
from typing import NamedTuple

from gnd2rdf.model.name_words import query_words, words
from gnd2rdf.search.hits import Hit

_PAGE_SIZE = 500
_OTHER_LETTERS = "other"
# Browsers flatten elements that are nested a few hundred deep.
_DEEPEST = 60


def filing_form(name: str, record_type: str = "") -> str:
    """The name as it is sorted: without case and accents, and a title without its article."""
    return " ".join(word[0] for word in (query_words if record_type == "work" else words)(name))


@dataclass(frozen=True)
class IndexPage:
    file: str
    letter: str
    hits: list[Hit]


def index_pages(hits: Iterable[Hit]) -> list[IndexPage]:
    """A page for each initial, or several for a common one. The first is the index's own address."""

    def filed(hit: Hit) -> tuple[bool, str, str]:
        form = filing_form(hit.name, hit.type)
        return not form.startswith(tuple(ascii_lowercase)), form, hit.iri

    entries = sorted(((filed(hit), hit) for hit in hits), key=lambda entry: entry[0])
    pages: list[IndexPage] = []
    for letter, group in groupby(entries, lambda entry: _OTHER_LETTERS if entry[0][0] else entry[0][1][0]):
        of_letter = [hit for _, hit in group]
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

    def below(iri: str, depth: int, closes: int) -> Iterator[Branch]:
        children = narrower.get(iri, [])
        if not children or iri in opened or depth == _DEEPEST:
            if children and iri not in opened:
                tops.append(iri)
            yield Branch(iri, 0, closes, bool(children))
            return
        opened.add(iri)
        yield Branch(iri, len(children), 0, False)
        for child in children:
            yield from below(child, depth + 1, closes + 1 if child == children[-1] else 0)

    # Terms in a circle have no top term, so the first of them that is left stands at the top.
    for starts in (tops, in_order(narrower)):
        for iri in starts:
            if iri not in opened:
                yield from below(iri, 0, 0)
