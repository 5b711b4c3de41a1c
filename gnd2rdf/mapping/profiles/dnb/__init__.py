"""The profile `dnb`: what DNB's own RDF has today, in its shape.

docs/reference/profiles.md says what was compared.
"""

import zlib

from gnd2rdf.mapping.profiles.dnb import dates, names, relations
from gnd2rdf.mapping.profiles.dnb.draft import Draft, is_ours
from gnd2rdf.model.description import Description, Pairs
from gnd2rdf.model.terms import LABEL, PREFIXES, TYPE, iri_of, is_blank, term, text_of
from gnd2rdf.model.vocab import table

_GENDER, _NOT_KNOWN = term("gndo:gender"), term("gender:notKnown")
_PERSON = term("gndo:DifferentiatedPerson")
_ENTITY_CODE = term("gndx:entityCode")
_SAME_AS = term("owl:sameAs")
_GENERAL_NAMES = (term("gndo:preferredName"), term("gndo:variantName"))
_ENTITY_CLASSES = {
    code: term(row["class"]) for row in table("classes") for code in row["entity codes"].split()
}
_EQUIVALENT = (term("skos:closeMatch"), term("skos:exactMatch"))
_LC_NAMES, _LC_AGENTS = "http://id.loc.gov/authorities/names/", "http://id.loc.gov/rwo/agents/"
_AGRELON = f"<{PREFIXES['agrelon']}"
_NOT_AT_DNB = {
    TYPE,
    LABEL,
    *map(term, ("dcterms:created", "dcterms:language", "gndo:typeOfCoordinates")),
    *(term(row["property"]) for row in table("properties") if row["parent"] == "gndo:coordinates"),
    *(term(row["property"]) for row in table("mapping-codes")),
}
_FIRST = (term("gndo:gndIdentifier"), term("wdrs:describedby"))
_NOT_COPIED = _NOT_AT_DNB | names.PROPERTIES | relations.PROPERTIES


def as_at_dnb(description: Description) -> dict[str, Pairs]:
    """The nodes of a record in DNB's shape. A record that came as DNB's RDF has that shape already."""
    subject, about = f"<{description.iri}>", f"<{description.iri}/about>"
    full = description.nodes.get(subject, [])
    if not any(is_ours(p) or p in _GENERAL_NAMES for _, p, _ in description.triples()) and _is_named(full):
        return description.nodes
    draft = Draft(description.nodes, subject, _label_stem(description))
    codes = [text_of(value) for p, value in description.nodes.get(about, []) if p == _ENTITY_CODE]
    draft.record += [(TYPE, name) for name in _classes(draft.values(TYPE), codes)]
    draft.record += [pair for pair in full if pair[0] in _FIRST]
    names.add_names(draft)
    relations.add_relations(draft)
    for predicate, value in full:
        if not (predicate in _NOT_COPIED or is_ours(predicate) or predicate.startswith(_AGRELON)):
            _add_statement(draft, predicate, value)
    if _PERSON in draft.values(TYPE) and not draft.values(_GENDER):
        draft.record.append((_GENDER, _NOT_KNOWN))

    nodes = {subject: [*dict.fromkeys(draft.record)]}
    if kept := [(p, o) for p, o in description.nodes.get(about, []) if not (p in _NOT_AT_DNB or is_ours(p))]:
        nodes[about] = kept
    return nodes | draft.blank_nodes


def _is_named(pairs: Pairs) -> bool:
    return any(predicate in names.PREFERRED for predicate, _ in pairs)


def _label_stem(description: Description) -> str:
    """The start of the labels of new blank nodes, which no other record or version has."""
    existing = next(filter(is_blank, description.nodes), None)
    return f"{existing}d" if existing else f"_:d{zlib.crc32(description.ntriples().encode()):08x}d"


def _classes(classes: list[str], entity_codes: list[str]) -> list[str]:
    """DNB writes the classes of the entity codes, or else that of the record's type, which stands first."""
    coded = {_ENTITY_CLASSES.get(code) for code in entity_codes}
    classes = [name for name in classes if not is_ours(name)]
    return [name for name in classes if name in coded] or classes[:1]


def _add_statement(draft: Draft, predicate: str, value: str) -> None:
    if predicate in _EQUIVALENT and iri_of(value).startswith(_LC_NAMES):
        draft.record.append((_SAME_AS, f"<{_LC_AGENTS}{iri_of(value).removeprefix(_LC_NAMES)}>"))
    elif predicate in dates.REWRITES:
        draft.record.append((predicate, dates.REWRITES[predicate](value)))
    elif not is_blank(value) or relations.keep_target(draft, value):
        draft.record.append((predicate, value))
        relations.add_plain_relationship(draft, predicate, value)
