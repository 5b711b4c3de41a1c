"""The data for the search in the browser. static/search.js reads it, and folds a query by its table."""

import json
import re
from collections.abc import Iterable
from itertools import chain

from gnd2rdf.model.description import Description
from gnd2rdf.model.name_words import ARTICLES, index_words, words
from gnd2rdf.search.hits import Hit
from gnd2rdf.store.embedded.name_index import listed_names
from gnd2rdf.store.embedded.name_index.external_ids import external_ids
from gnd2rdf.web.pages.context import PageContext

# What a query may hold although no name does: Latin, Greek, Cyrillic, Hebrew and Arabic, and punctuation.
_TYPED = range(0x20, 0x700), range(0x1E00, 0x2070)


def search_entry(context: PageContext, hit: Hit, description: Description) -> list[object]:
    """Link, name, type, details, id, the words of creators and dates, other ids, and the names."""
    labels = context.labels
    ids = [re.split("[/#:=]", hit.iri.rstrip("/"))[-1]]
    ids += [found.number for found in external_ids(description.nodes.get(f"<{hit.iri}>", []))]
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
        ids,
        sorted(names, key=lambda name: bool(name[0])),
    ]


def search_script(entries: Iterable[list[object]]) -> str:
    """A script and not JSON, since a browser does not let a page that is opened from disk fetch a file."""
    records = ",\n".join(map(_json, entries))
    characters = {*records, *records.upper(), *map(chr, chain(*_TYPED))}
    folding = {character: folded for character in sorted(characters) if (folded := _folded(character))}
    return (
        f'const siteData = {{"articles":{_json(sorted(ARTICLES))},\n'
        f'"folding":{_json(folding)},\n"records":[\n{records}\n]}};\n'
    )


def _folded(character: str) -> list[str]:
    """What the name index makes of a character: one spelling or two. Empty if it stays as it is."""
    found = words(f"0{character}0")
    spellings = [" ".join(word[which] for word in found)[1:-1] for which in (0, -1)]
    return [] if spellings == [character] * 2 else list(dict.fromkeys(spellings))


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))
