"""The data for the search in the browser. static/search.js reads it, and folds a query by its table."""

import json
import re
from collections.abc import Iterable
from itertools import chain
from urllib.parse import unquote

from gnd2rdf.model.description import Description
from gnd2rdf.model.name_words import ARTICLES, index_words, words
from gnd2rdf.model.terms import term, text_of
from gnd2rdf.search.hits import Hit, values_of
from gnd2rdf.store.embedded.name_index import listed_names
from gnd2rdf.store.embedded.name_index.external_ids import external_ids
from gnd2rdf.store.nodes import DESCRIBED_BY, IDN, first
from gnd2rdf.web.pages.context import PageContext
from gnd2rdf.web.pages.notices import Notice

# What a query may hold although no name does: Latin, Greek, Cyrillic, Hebrew and Arabic, and punctuation.
_TYPED = range(0x20, 0x700), range(0x1E00, 0x2070)
_OLD_NUMBER = term("gndo:oldAuthorityNumber")
_OLD_FILES = "(DE-588a)", "(DE-588b)", "(DE-588c)"


def search_entry(context: PageContext, hit: Hit, description: Description) -> list[object]:
    """Link, name, type, details, id, the words of creators and dates, all ids, and the names."""
    labels = context.labels
    pairs = description.nodes.get(f"<{hit.iri}>", [])
    idn = first(description.nodes.get(f"<{first(pairs, DESCRIBED_BY)}>", []), IDN)
    old_numbers = map(text_of, values_of(description, {_OLD_NUMBER}))
    ids = [_number_in(hit.iri), idn, *(number for number in old_numbers if number.startswith(_OLD_FILES))]
    ids += [found.number for found in external_ids(pairs)]
    names = [
        ["" if text == hit.name else text, labels.kind(kind), index_words(text)[0]]
        for text, kind, _ in listed_names(hit.iri, description.nodes)
    ]
    return [
        context.record(hit.iri),
        hit.name or hit.iri,
        hit.type,
        labels.details(hit),
        f"GND {hit.id}" if hit.id else hit.iri,
        index_words(" ".join([*hit.creators, hit.dates]))[0],
        list(dict.fromkeys(filter(None, ids))),
        sorted(names, key=lambda name: bool(name[0])),
    ]


def retired_entry(iri: str, notice: Notice, successor: str) -> list[object]:
    """The id, what became of it as texts with their links, and the link to the record that it finds."""
    return [_number_in(iri), [[piece.text, piece.href] for piece in notice], successor]


def _number_in(iri: str) -> str:
    return unquote(re.split("[/#:=]", iri.rstrip("/"))[-1])


def search_script(entries: Iterable[list[object]], retired: list[list[object]]) -> str:
    """A script and not JSON, since a browser does not let a page that is opened from disk fetch a file."""
    records = ",\n".join(map(_json, entries))
    characters = {*records, *records.upper(), *map(chr, chain(*_TYPED))}
    folding = {character: folded for character in sorted(characters) if (folded := _folded(character))}
    return (
        f'const siteData = {{"articles":{_json(sorted(ARTICLES))},\n'
        f'"retired":{_json(retired)},\n'
        f'"folding":{_json(folding)},\n"records":[\n{records}\n]}};\n'
    )


def _folded(character: str) -> list[str]:
    """What the name index makes of a character: one spelling or two. Empty if it stays as it is."""
    found = words(f"0{character}0")
    spellings = [" ".join(word[which] for word in found)[1:-1] for which in (0, -1)]
    return [] if spellings == [character] * 2 else list(dict.fromkeys(spellings))


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))
