"""The properties that the rules across records look at, from the tables in vocab/."""

from typing import NamedTuple

from gnd2rdf.model.terms import term
from gnd2rdf.model.vocab import table
from gnd2rdf.validation.format.ranges import ranges

REPLACED_BY, SPLIT_INTO = term("dcterms:isReplacedBy"), term("gndx:splitInto")
TARGET = term("gndx:target")
"""Stands for a link that has no property of its own, such as one with an unknown $4."""

_CODES = table("relation-codes")
_LITERAL = {term(row["property"]) for row in table("properties") if row["value"] == "literal"}
RELATIONS = sorted({term(row["property"]) for row in _CODES} - _LITERAL)
"""The properties of 5XX."""

LINKS = sorted({*RELATIONS, *ranges()} - _LITERAL)
"""The properties that link to another record."""

BROADER = sorted({term(row["property"]) for row in _CODES if row["skos"] == "skos:broader"})

COUNTERPARTS = {row["code"]: row["counterpart"] for row in table("format/counterparts")}
PROPERTIES_OF = {
    code: [term(row["property"]) for row in _CODES if row["code"] == code] for code in COUNTERPARTS
}
RECIPROCAL = [name for names in PROPERTIES_OF.values() for name in names]
"""The properties whose target links back."""

SUBJECT_VARIANT = term("gndo:variantNameForTheSubjectHeading")
IDENTIFIER_PATTERN = r"^https?://(www[.])?(orcid|isni|wikidata)[.]org/(.*/)?([^/]+)/?$"
"""Group 2 is the scheme and group 4 the number, however the IRI is spelt."""


class Distinctions(NamedTuple):
    """The properties that tell records of one type and heading apart; see vocab/format/distinctions.tsv."""

    decisive: frozenset[str] = frozenset()
    others: frozenset[str] = frozenset()
    creator: frozenset[str] = frozenset()


def _terms(cell: str) -> frozenset[str]:
    named = (RELATIONS if name == "relations" else [term(f"gndo:{name}")] for name in cell.split())
    return frozenset().union(*named)


DISTINCTIONS = {
    record_type: Distinctions(*(_terms(row[column]) for column in Distinctions._fields))
    for row in table("format/distinctions")
    for record_type in row["types"].split()
}

PROPERTIES = sorted(
    {*LINKS, REPLACED_BY, SPLIT_INTO, TARGET}.union(*(group for d in DISTINCTIONS.values() for group in d))
)
NUMBERS = {name: number for number, name in enumerate(PROPERTIES)}
"""On disk, a property is its place in `PROPERTIES`."""


def numbers_in_sql(properties: list[str]) -> str:
    return f"({', '.join(str(NUMBERS[name]) for name in properties)})"
