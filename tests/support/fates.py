"""Holds `explain` to the truth. It edits subfields and maps the record again, without any trace."""

import re
from collections import Counter
from dataclasses import replace

from gnd2rdf import dialects, mapping
from gnd2rdf.explaining import UNEXPLAINED, explain
from gnd2rdf.mapping.identity import DRAFT, record_iri
from gnd2rdf.model.options import DEFAULT_OPTIONS
from gnd2rdf.pipeline.counts import Counts


def _graph(record):
    """Without blank node labels or a draft's hash, which change with every byte of the source."""
    try:
        authority = dialects.interpret(record)
    except dialects.NoAuthorityError:
        return None
    return sorted(
        mapping.describe_as(record_iri(authority, None) or DRAFT, authority, DEFAULT_OPTIONS).statements()
    )


def _edited(record, edits):
    """`edits` has a new value, or None to remove it, for (field index, position) of some subfields."""
    fields = []
    for index, (tag, content) in enumerate(record.fields):
        if record.dialect != "pica" and (tag < "010" or tag == "LDR"):
            content = edits.get((index, 0), content)
        elif "\x1f" in content:
            head, *subfields = content.split("\x1f")
            values = [edits.get((index, n), subfield[1:]) for n, subfield in enumerate(subfields)]
            kept = [s[:1] + value for s, value in zip(subfields, values, strict=True) if value is not None]
            content = "\x1f".join([head, *kept]) if kept else None
        if content is not None:
            fields.append((tag, content))
    return replace(record, fields=fields)


def untruths(record, worth_trying=lambda shape: True):
    """What `explain` says of a record that is not so. A mapped subfield is tried if its shape is worth it."""
    authority = dialects.interpret(record)
    description = mapping.describe(authority)
    explanation = explain(description)
    shown = [t for field in explanation.fields for t in field.triples] + explanation.other_triples
    if set(shown) != set(description.triples()):
        yield "the triples shown are not those of the record"

    counts = Counts(
        not_mapped=Counter((record.dialect, record.fields[i][0], c) for i, c in description.unmapped)
    )
    counted = Counter(re.sub(r"\$9.:", "$9", key) for key in Counter(counts.unmapped).elements())
    if record.dialect == "pica3":
        record = replace(record, dialect="pica", fields=authority.fields)
    # Removing a field must not turn the record into one of another kind.
    record = replace(record, convention="plain" if authority.outside_gnd else "gnd")
    graph = _graph(record)
    needless = {}
    not_mapped = Counter()
    for index, field in enumerate(explanation.fields):
        for position, (code, value, fate, detail) in enumerate(field.subfields):
            where = f"{explanation.record}: {field.tag} ${code}{value} is {fate} ({detail})"
            if fate == "mapped":
                shape = (field.tag, code, *sorted({other.fate for other in field.subfields}))
                others = (None, f"{value}q", f"{value[:-1]}{'1' if value[-1] != '1' else '2'}")
                if worth_trying(shape) and all(
                    _graph(_edited(record, {(index, position): v})) == graph for v in others
                ):
                    yield where
            elif not detail or detail == UNEXPLAINED:
                yield where
            elif fate == "not mapped":
                key = f"{field.tag} ${code}"
                not_mapped[key] += key in counted
                if key not in counted and field.tag not in counted:
                    yield where
            elif detail != "Empty":
                needless[index, position] = None
                if (
                    worth_trying((field.tag, code, fate))
                    and _graph(_edited(record, {(index, position): None})) != graph
                ):
                    yield where
    if unshown := {key for key in counted if "$" in key and not not_mapped[key]}:
        yield f"{explanation.record}: {unshown} is counted, but not shown"
    # All at once: two subfields cannot excuse each other.
    if _graph(_edited(record, needless)) != graph:
        yield f"{explanation.record}: something that is redundant or left out is needed"
