"""Authority to triples. There is one mapping, the profile `full`; the other profiles are derived from it."""

from collections import Counter
from collections.abc import Callable, Container, Sequence
from typing import Any

from gnd2rdf.mapping import coordinates, dates, names, other_names, profiles, relations, statements
from gnd2rdf.mapping.build import Build
from gnd2rdf.mapping.identity import DRAFT, add_identity, digest, label_stem, record_iri
from gnd2rdf.model.authority import Authority
from gnd2rdf.model.description import Description, Pairs
from gnd2rdf.model.options import DEFAULT_OPTIONS, MappingOptions
from gnd2rdf.model.terms import LABEL

VERSION = "2"
"""Raised whenever the same record gives other triples. Stores and dumps record it."""

Triple = tuple[str, str, str]


def describe(authority: Authority, options: MappingOptions = DEFAULT_OPTIONS) -> Description:
    """The triples of a record."""
    description = describe_as(_iri(authority, options), authority, options)
    return description if options.profile == "full" else profiles.reshape(description, options)


def describe_as(
    iri: str, authority: Authority, options: MappingOptions, fields: Container[int] | None = None
) -> Description:
    """The triples of a record in the profile `full` under a given IRI, or only those of some `fields`."""
    build = _start(iri, authority, options)
    for add, items in _steps(authority):
        for item in items if fields is None else (item for item in items if item.field in fields):
            add(build, item)
    return _finish(build)


def triples_by_field(
    authority: Authority, options: MappingOptions = DEFAULT_OPTIONS, iri: str | None = None
) -> dict[int, list[Triple]]:
    """The triples that each field gives in the profile `full`, by the field's index.

    Those on the record's own numbers, type, status and dates of entry are left out: they have no one field.
    """
    build = _start(iri or _iri(authority, options), authority, options)
    subject, about = f"<{build.iri}>", f"<{build.iri}/about>"
    found: dict[int, list[Triple]] = {}
    for add, items in _steps(authority):
        for item in items:
            on_record, on_about = len(build.record), len(build.about)
            add(build, item)
            triples = found.setdefault(item.field, [])
            triples += [(subject, *pair) for pair in build.record[on_record:]]
            triples += [(about, *pair) for pair in build.about[on_about:]]
    for node, field in build.source_fields.items():
        found.setdefault(field, []).extend((node, *pair) for pair in build.nodes[node])
    description = _finish(build)
    for target, link in description.links.items():
        found[link.field] += [(target, *pair) for pair in description.nodes.get(target, ())]
    written = set(description.triples())
    return {field: [t for t in dict.fromkeys(triples) if t in written] for field, triples in found.items()}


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


def _start(iri: str, authority: Authority, options: MappingOptions) -> Build:
    record: Pairs = []
    about: Pairs = []
    nodes = {f"<{iri}>": record, f"<{iri}/about>": about}
    stem = label_stem(authority, iri, options.profile)
    build = Build(authority, options, iri, record, about, nodes, stem, authority.unmapped.copy())
    add_identity(build)
    return build


def _finish(build: Build) -> Description:
    iri, nodes, authority = build.iri, build.nodes, build.authority
    subject, about = f"<{iri}>", f"<{iri}/about>"
    record = dict.fromkeys(build.record)
    for pair in dates.less_exact(build):
        del record[pair]
    nodes[subject] = [*record]
    if build.about:
        nodes[about] = [*dict.fromkeys(build.about)]
    else:
        del nodes[about]
    build.links.pop(subject, None)
    description = Description(
        iri, nodes, authority.record.place, authority, build.source_fields, build.unmapped, build.links
    )
    if build.options.link_labels and build.options.profile == "full":
        for target, name in description.link_names.items():
            nodes.setdefault(target, [(LABEL, name)])
    return description


def _iri(authority: Authority, options: MappingOptions) -> str:
    return record_iri(authority, options.base_uri) or DRAFT + digest(_what_it_says(authority))


def _what_it_says(draft: Authority) -> str:
    """A draft's triples as text, which is the same in every dialect, and its fields that are not mapped."""
    description = describe_as(DRAFT, draft, DEFAULT_OPTIONS)
    lines = Counter(description.statements())
    for index in {index for index, _ in description.unmapped}:
        lines[draft.record.fields[index][0], "", draft.fields[index][1]] += 1
    return "\n".join(sorted(map(" ".join, lines.elements())))
