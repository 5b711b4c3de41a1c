"""Keys: what the index holds of a record besides its names, to pick it out from thousands of namesakes.

A key begins with a sign that no word has. Keys are kept in stores, so they belong to the store format.
"""

import re
from collections.abc import Mapping

from gnd2rdf.model.name_words import index_words
from gnd2rdf.model.terms import LABEL, TYPE, iri_of, is_iri, is_literal, term, text_of
from gnd2rdf.model.vocab import table
from gnd2rdf.store.embedded.name_index.external_ids import SAME_AS, ExternalId, external_ids
from gnd2rdf.store.nodes import Nodes

YEAR, CREATOR, EXTERNAL_ID, CLASS = "=", "@", "$", ":"

CREATORS = {
    term(f"gndo:{role}")
    for role in (
        *("firstAuthor", "firstComposer", "firstArtist"),
        *("author", "composer", "artist", "creator", "director"),
        *("accreditedAuthor", "accreditedComposer", "accreditedArtist"),
    )
}
CREATOR_NAMES = {f"<{iri_of(role)}AsLiteral>" for role in CREATORS}
_LIFE = {term("gndo:dateOfBirth"), term("gndo:dateOfDeath")}
_KEYED = CREATORS | CREATOR_NAMES | _LIFE | {TYPE, SAME_AS}
_GENERAL = {"gndo:AuthorityResource", "gndo:Person", *(row["class"] for row in table("record-types"))}
_NARROWER_CLASSES = {
    term(row["class"]): CLASS + row["class"].removeprefix("gndo:")
    for row in table("classes")
    if row["class"] not in _GENERAL
}
_YEAR = re.compile("[0-9]{3,4}")


def year_key(year: int) -> str:
    """The key of the persons who were born or died in a year, AD or BC."""
    return f"{YEAR}{abs(year)}"


def creator_key(iri: str) -> str:
    """The key of the works that link to this creator. A word of a creator's name has `CREATOR + word`."""
    return CREATOR + re.sub("[^a-z0-9]", "", iri[iri.rfind("/") :].lower())


def id_key(identifier: ExternalId) -> str:
    return f"{EXTERNAL_ID}{identifier.scheme[0]}{identifier.number.lower()}"


def keys_of(iri: str, nodes: Nodes, link_names: Mapping[str, str]) -> list[str]:
    keys: list[str] = []
    for predicate, value in [pair for pair in nodes.get(f"<{iri}>", []) if pair[0] in _KEYED]:
        if predicate == TYPE:
            keys += [_NARROWER_CLASSES[value]] if value in _NARROWER_CLASSES else []
        elif predicate == SAME_AS:
            keys += map(id_key, external_ids([(predicate, value)]))
        elif predicate in _LIFE:
            keys += [year_key(int(year)) for year in _YEAR.findall(text_of(value))[:1]]
        else:
            names = [o for p, o in nodes.get(value, []) if p == LABEL] + [link_names.get(value, value)]
            words = " ".join(index_words(text_of(name))[0] for name in names if is_literal(name))
            keys += [CREATOR + word for word in words.split() if len(word) > 1 or not word.isascii()]
            keys += [creator_key(iri_of(value))] if is_iri(value) else []
    return list(dict.fromkeys(keys))
