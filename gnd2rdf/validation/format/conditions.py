"""Mandatory fields and conditions between fields, from vocab/format/conditions.tsv."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from gnd2rdf.model.authority import Authority, values
from gnd2rdf.model.format import FIELDS
from gnd2rdf.model.records import SUBFIELD, Field
from gnd2rdf.model.vocab import table
from gnd2rdf.validation.faults import Fault
from gnd2rdf.validation.format.definitions import code_column, definitions
from gnd2rdf.validation.messages import field_tags

RDF_PATHS = {field.pica3: field.rdf_path for field in FIELDS if field.rdf_path}
"""For the fields that RDF shows, the properties that lead from the record to their values."""


@dataclass(frozen=True, slots=True)
class Term:
    """Something that a record has or lacks, such as `043`, `011=s` or `!type=name|work`."""

    name: str
    codes: tuple[str, ...]
    negated: bool

    def holds(self, facts: set[str]) -> bool:
        if self.codes:
            return any(f"{self.name}={code}" in facts for code in self.codes) != self.negated
        return (self.name in facts) != self.negated


@dataclass(frozen=True, slots=True)
class FieldCondition:
    rule: str
    part: str
    field: str
    when: list[Term]
    needs: list[Term]
    excludes: list[Term]
    most: str
    message: tuple[str, str]

    @property
    def shows_in_rdf(self) -> bool:
        terms = (*self.when, *self.needs, *self.excludes)
        return all(term.name == "type" or term.name in RDF_PATHS for term in terms)

    def is_broken(self, facts: set[str]) -> bool:
        if not all(term.holds(facts) for term in self.when):
            return False
        if self.needs:
            return not any(term.holds(facts) for term in self.needs)
        return any(term.holds(facts) for term in self.excludes)


def _terms(cell: str) -> list[Term]:
    terms = []
    for word in cell.split():
        name, _, codes = word.removeprefix("!").partition("=")
        terms.append(Term(name, tuple(filter(None, codes.split("|"))), word.startswith("!")))
    return terms


@cache
def conditions(*, in_rdf: bool) -> list[FieldCondition]:
    """The conditions that SHACL checks, or the others."""
    every = (
        FieldCondition(
            row["rule"],
            row["part"],
            row["field"],
            _terms(row["when"]),
            _terms(row["needs"]),
            _terms(row["excludes"]),
            row["most"],
            (row["en"], row["de"]),
        )
        for row in table("format/conditions")
    )
    return [condition for condition in every if condition.shows_in_rdf == in_rdf]


@cache
def _signs(dialect: str) -> dict[str, list[tuple[str, re.Pattern[str]]]]:
    """By this dialect's tag: the signs that the field can give."""
    pica3_tags = {tag: field.pica3 for tag, field in definitions("pica").items()}
    signs: dict[str, list[tuple[str, re.Pattern[str]]]] = {}
    for row in table("format/signs"):
        if code_column(dialect) in row["dialects"].split():
            tag = pica3_tags[row["tag"]] if dialect == "pica3" else row["tag"]
            pattern = re.compile(row["pattern"].replace(r"\$", SUBFIELD))
            signs.setdefault(tag, []).append((row["sign"], pattern))
    return signs


def condition_faults(authority: Authority, fields: list[Field]) -> Iterator[Fault]:
    """The broken conditions among those that RDF does not show."""
    dialect = authority.record.dialect
    defined, signs = definitions(dialect), _signs(dialect)
    first = {defined[tag].pica3: n for n, (tag, _) in reversed(list(enumerate(fields))) if tag in defined}
    facts = {*first, f"type={authority.record_type}", f"status={authority.status}"}
    for tag, content in fields:
        if tag in signs:
            facts.update(sign for sign, pattern in signs[tag] if pattern.search(content))
    if any(link.gnd_id or link.idn or values(link.parts, "identifier") for link in authority.successors):
        facts.add("successor")
    for condition in conditions(in_rdf=False):
        if condition.is_broken(facts):
            tag = field_tags(dialect).get(condition.field) or condition.field
            yield Fault(f"{condition.rule}.{condition.part}", first.get(condition.field), tag=tag)
