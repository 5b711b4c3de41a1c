"""Authority to triples. There is one mapping, the profile `full`; the other profiles are derived from it."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

from gnd2rdf.mapping import coordinates, dates, names, other_names, profiles, relations, statements
from gnd2rdf.mapping.build import Build
from gnd2rdf.mapping.identity import DRAFT, add_identity, digest, label_stem, record_iri, trace_identity
from gnd2rdf.mapping.tracing import Trace
from gnd2rdf.model.authority import Authority
from gnd2rdf.model.description import Description, Pairs
from gnd2rdf.model.options import DEFAULT_OPTIONS, MappingOptions
from gnd2rdf.model.terms import LABEL

VERSION = "3"
"""Raised whenever the same record gives other triples. Stores and dumps record it."""


def describe(authority: Authority, options: MappingOptions = DEFAULT_OPTIONS) -> Description:
    """The triples of a record."""
    description = describe_as(_iri(authority, options), authority, options)
    return description if options.profile == "full" else profiles.reshape(description, options)


def describe_as(
    iri: str, authority: Authority, options: MappingOptions, trace: Trace | None = None
) -> Description:
    """The triples of a record in the profile `full` under a given IRI. A `trace` gets their sources."""
    record: Pairs = []
    about: Pairs = []
    nodes = {f"<{iri}>": record, f"<{iri}/about>": about}
    build = Build(
        authority, options, iri, record, about, nodes, label_stem(authority, iri, options.profile), trace
    )
    add_identity(build)
    if trace:
        trace_identity(build, trace)
        trace.note_field(record, None)
    for add, items in _steps(authority):
        for item in items:
            add(build, item)
            if trace:
                trace.note_field(record, item.field)
    description = _finish(build)
    if trace:
        trace.reported = authority.reported + build.reported
        trace.twins |= {(field, at): (field, first) for field, at, first in authority.repeats + build.repeats}
        trace.close(description)
    return description


def trace(description: Description) -> Trace:
    """Map a record again, to learn which subfields gave which triple of the profile `full`."""
    assert description.authority is not None
    found, options = Trace(description.authority), description.options
    options = options if options.profile == "full" else replace(options, profile="full")
    describe_as(description.iri, description.authority, options, found)
    return found


def _steps(authority: Authority) -> list[tuple[Callable[[Build, Any], None], Sequence[Any]]]:
    """The whole mapping: each function with the names, relations or statements that it is called for."""
    return [
        (names.add_heading, authority.headings),
        (names.add_variant, authority.variant_names),
        (other_names.add_other_name, authority.other_names),
        (relations.add_relation, authority.relations),
        (relations.add_successor, authority.successors),
        (dates.add_date, authority.dates),
        (statements.add_statement, authority.statements),
        (coordinates.add_geometry, coordinates.finest_first(authority.statements)),
    ]


def _finish(build: Build) -> Description:
    iri, nodes, authority = build.iri, build.nodes, build.authority
    subject, about = islice(nodes, 2)
    record = _distinct(build.record)
    if dropped := dates.less_exact(build):
        record = [pair for pair in record if pair not in dropped]
    nodes[subject] = record
    if build.about:
        nodes[about] = _distinct(build.about)
    else:
        del nodes[about]
    build.links.pop(subject, None)
    unmapped = authority.unmapped.copy()
    for field, position in build.reported:
        unmapped.append((field, authority.subfield(field, position)[0]))
    description = Description(
        iri,
        nodes,
        authority.record.place,
        authority,
        build.source_fields,
        unmapped,
        build.links,
        build.options,
    )
    if build.options.link_labels and build.options.profile == "full":
        for target, name in description.link_names.items():
            nodes.setdefault(target, [(LABEL, name)])
    return description


def _distinct(pairs: Pairs) -> Pairs:
    return pairs if len(set(pairs)) == len(pairs) else [*dict.fromkeys(pairs)]


def _iri(authority: Authority, options: MappingOptions) -> str:
    return record_iri(authority, options.base_uri) or DRAFT + digest(_what_it_says(authority))


def _what_it_says(draft: Authority) -> str:
    """A draft's triples as text, which is the same in every dialect, and its fields that are not mapped."""
    description = describe_as(DRAFT, draft, DEFAULT_OPTIONS)
    lines = Counter(description.statements())
    for index in {index for index, _ in description.unmapped}:
        lines[draft.record.fields[index][0], "", draft.fields[index][1]] += 1
    return "\n".join(sorted(map(" ".join, lines.elements())))
