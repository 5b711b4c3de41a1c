"""Runs of the real dialect and mapping on a record with some of its subfields changed or removed."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from gnd2rdf import dialects, mapping
from gnd2rdf.mapping import Triple
from gnd2rdf.mapping.identity import DRAFT, record_iri
from gnd2rdf.model.authority import CREATOR_CODES, Authority
from gnd2rdf.model.options import MappingOptions
from gnd2rdf.model.records import SUBFIELD, Record, is_control_field
from gnd2rdf.model.subfield_codes import code_in
from gnd2rdf.model.terms import is_blank

Edits = Mapping[int, list[str] | None]
"""By the index of a field, the subfields that it has in a trial. None removes the field."""

# The fields of vocab/fields.tsv that can change what another field gives.
_GOVERNING = {
    *("change", "deletion", "redirect", "split", "changeNote", "recordType", "olderRecordType", "entityCode"),
    *("controlNumber", "agency", "lccn", "gndId", "uri", "cataloguingSource"),
    *("heading", "date", "codedDates"),
}
# Of these, one field can take the place of another.
_COMPETING = {"created", "modified", "level", "coordinates"}
_LAST_DIGIT = re.compile(r"[0-9](?=[^0-9]*$)")


class Context(NamedTuple):
    """The fields of a trial, by index."""

    read: tuple[int, ...]
    mapped: frozenset[int]
    """Those whose triples can differ. To save time, the others are only read."""


class TrialResult(NamedTuple):
    statements: list[Triple]
    """The triples, sorted, with the blank nodes spelt out."""
    unmapped: list[tuple[int, str]]
    values: set[tuple[str, str]]
    """Each predicate with its IRI or literal, on whatever node."""


class Trials:
    """A trial maps one field with the few that bear on it, so a record takes time in step with its size."""

    def __init__(
        self, authority: Authority, options: MappingOptions, triples: dict[int, list[Triple]]
    ) -> None:
        self.authority = authority
        self.dialect = "pica" if authority.record.dialect == "pica3" else authority.record.dialect
        self.fields = authority.fields
        indexes = range(len(self.fields))
        self._everything = Context(tuple(indexes), frozenset(indexes))
        self._options = replace(options, fields=())
        self._elements = [dialects.element_of(authority, index) for index in indexes]
        self._governing = set(filter(self._governs, indexes))
        self._governing |= {link.field for link in authority.relations if link.code in CREATOR_CODES}
        if not authority.headings:
            self._governing |= {name.field for name in authority.variant_names[:1]}
        self._competing = {index for index in indexes if self._elements[index] in _COMPETING}
        self._links = {link.field for link in (*authority.relations, *authority.successors)}
        first_giver: dict[Triple, int] = {}
        self._earlier_givers = {
            index: {first_giver.setdefault(t, index) for t in triples[index] if not is_blank(t[0])}
            for index in sorted(triples)
        }
        self.unchanged = lru_cache(maxsize=8)(
            lambda context, cut_links: self.run(context, {}, cut_links=cut_links)
        )

    def _governs(self, index: int) -> bool:
        element, (tag, content) = self._elements[index], self.fields[index]
        if element == "gndId":
            return self.dialect == "pica" or f"{SUBFIELD}a" in content
        return element in _GOVERNING or tag == "008" or (element == "externalId" and "gnd" in content)

    def bears_on_others(self, index: int, edits: Edits) -> bool:
        """Whether an edit to one field changes the triples of the whole record."""
        if index not in self._governing:
            return False
        return self.run(self._everything, edits).statements != self._whole.statements

    @cached_property
    def _whole(self) -> TrialResult:
        return self.run(self._everything, {})

    def gives_record_facts(self, index: int) -> bool:
        """Whether a field can give the record's own numbers, type, status or dates of entry."""
        return index in self._governing or index in self._competing

    def gives_type(self, index: int) -> bool:
        return self._elements[index] in ("recordType", "olderRecordType")

    def is_known(self, index: int) -> bool:
        return bool(self._elements[index])

    def is_link(self, index: int) -> bool:
        return index in self._links

    def context(self, index: int) -> Context:
        """A field with those that bear on it. Of several fields that give one triple, the first counts."""
        fields = {index, *self._earlier_givers.get(index, ())}
        if self.gives_record_facts(index):
            fields |= self._governing | self._competing
        return Context(tuple(sorted(fields | self._governing)), frozenset(fields))

    def is_control_field(self, index: int) -> bool:
        return self.dialect != "pica" and is_control_field(self.fields[index][0])

    def indicators(self, index: int) -> str:
        return "" if self.is_control_field(index) else self.fields[index][1].partition(SUBFIELD)[0]

    def subfields(self, index: int) -> list[str]:
        """Each subfield as its code and value. A control field is one subfield with a blank for its code."""
        content = self.fields[index][1]
        return [f" {content}"] if self.is_control_field(index) else content.split(SUBFIELD)[1:]

    def run(
        self, context: Context, edits: Edits, cut_links: bool = False, retag: bool = False
    ) -> TrialResult:
        """Map the fields of a context.

        `cut_links` maps them as if no link led to an IRI, `retag` as if the heading were of another kind.
        """
        kept = [index for index in context.read if edits.get(index, True) is not None]
        fields = [
            self._edited(index, edits[index] or []) if index in edits else self.fields[index]
            for index in kept
        ]
        if retag and (heading := self.authority.preferred_name) and heading.field in kept:
            tag = dialects.tag_for(self.dialect, "heading", "subject" if heading.kind == "place" else "place")
            fields[kept.index(heading.field)] = tag, self.fields[heading.field][1]
        convention = "plain" if self.authority.outside_gnd else "gnd"
        record = Record(self.dialect, fields, self.authority.record.place, convention=convention)
        try:
            authority = dialects.read_fields(record, self._options)
        except dialects.NoAuthorityError:
            return TrialResult([], [], set())
        if cut_links:
            for link in (*authority.relations, *authority.successors):
                link.gnd_id = ""
                link.parts = [
                    (key, f"? {value}" if key == "identifier" else value) for key, value in link.parts
                ]
        iri = record_iri(authority, self._options.base_uri) or DRAFT
        mapped = {position for position, index in enumerate(kept) if index in context.mapped}
        description = mapping.describe_as(iri, authority, self._options, mapped)
        return TrialResult(
            sorted(description.statements()),
            [(kept[position], code) for position, code in description.unmapped],
            {pair for pairs in description.nodes.values() for pair in pairs if not is_blank(pair[1])},
        )

    def _edited(self, index: int, subfields: list[str]) -> tuple[str, str]:
        tag = self.fields[index][0]
        if self.is_control_field(index):
            return tag, subfields[0][1:]
        return tag, SUBFIELD.join([self.indicators(index), *subfields])

    def without(self, index: int, *positions: int) -> Edits:
        """The edit that removes some subfields of a field."""
        left = [subfield for n, subfield in enumerate(self.subfields(index)) if n not in positions]
        return {index: left or None}

    def changed(self, index: int, position: int, *removed: int) -> Edits:
        """The edit that gives a subfield another value, and removes some others."""
        subfields = self.subfields(index)
        code = code_in(subfields[position])
        value = subfields[position][len(code) :]
        value, digits = _LAST_DIGIT.subn(lambda match: str((int(match[0]) + 1) % 10), value)
        subfields[position] = code + value + ("" if digits else "x")
        return {index: [subfield for n, subfield in enumerate(subfields) if n not in removed]}
