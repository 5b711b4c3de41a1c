"""What became of each subfield of a record, found out by mapping the record again without it."""

from dataclasses import dataclass

from gnd2rdf import mapping
from gnd2rdf.explain.fates import FateFinder, SubfieldFate
from gnd2rdf.explain.trials import Trials
from gnd2rdf.mapping import Triple
from gnd2rdf.model.description import Description
from gnd2rdf.model.options import MappingOptions
from gnd2rdf.model.terms import TYPE


@dataclass(slots=True)
class ExplainedField:
    tag: str
    indicators: str
    subfields: list[SubfieldFate]
    """A control field, and a field without subfields, has one with an empty code."""
    triples: list[Triple]


@dataclass(slots=True)
class Explanation:
    record: str
    """The GND id, else the control number, else the IRI."""
    read_as: str
    fields: list[ExplainedField]
    other_triples: list[Triple]
    """Those that come from no one field."""


def explain(description: Description, options: MappingOptions) -> Explanation:
    """Explain a record that was mapped to the profile `full` with these options."""
    authority = description.authority
    assert authority is not None
    by_field = mapping.triples_by_field(authority, options, description.iri)
    traced = {triple for triples in by_field.values() for triple in triples}
    others = [triple for triple in description.triples() if triple not in traced]
    trials = Trials(authority, options, by_field)
    judge = FateFinder(trials, description.unmapped, options)
    typing = [
        *filter(trials.gives_type, range(len(authority.fields))),
        *(h.field for h in authority.headings),
    ]
    fields = []
    for index, verdicts in enumerate(judge.verdicts()):
        tag = authority.record.fields[index][0]
        # The record's numbers and dates of entry are shown with the first field that they depend on.
        lost = judge.lost.pop(index, set())
        own = [t for t in others if (index in typing[:1] if t[1] == TYPE else t[1:] in lost)]
        others = [triple for triple in others if triple not in own]
        fields.append(ExplainedField(tag, trials.indicators(index), verdicts, own + by_field.get(index, [])))
    record = authority.gnd_id or authority.control_number or description.iri
    return Explanation(record, authority.read_as, fields, others)
