"""Authority to triples. There is one mapping, the profile `full`; the other profiles are derived from it."""

from importlib import import_module

from gnd2rdf.mapping.build import Build
from gnd2rdf.mapping.dates import add_dates
from gnd2rdf.mapping.identity import add_identity, label_stem, record_iri
from gnd2rdf.mapping.names import add_names
from gnd2rdf.mapping.relations import add_relations
from gnd2rdf.mapping.statements import add_statements
from gnd2rdf.model.authority import Authority
from gnd2rdf.model.description import Description, Pairs
from gnd2rdf.model.options import DEFAULT_OPTIONS, MappingOptions
from gnd2rdf.model.terms import LABEL

VERSION = "2"
"""Raised whenever the same record gives other triples. Stores and dumps record it."""


def describe(
    authority: Authority, options: MappingOptions | str = DEFAULT_OPTIONS, base_uri: str | None = None
) -> Description:
    """The triples of a record."""
    if isinstance(options, str):
        options = MappingOptions(options, base_uri)
    profile = options.profile
    iri = record_iri(authority, options.base_uri)
    subject, about = f"<{iri}>", f"<{iri}/about>"
    nodes: dict[str, Pairs] = {subject: [], about: []}
    build = Build(authority, nodes[subject], nodes[about], nodes, label_stem(authority, iri, profile))
    add_identity(build, iri)
    add_names(build)
    add_relations(build)
    if authority.dates:
        add_dates(build)
    add_statements(build)
    if profile != "full":
        import_module(f"gnd2rdf.mapping.profiles.{profile}").reshape(build)
    nodes[subject] = [*dict.fromkeys(build.record)]
    if build.about:
        nodes[about] = [*dict.fromkeys(build.about)]
    else:
        del nodes[about]
    build.links.pop(subject, None)
    description = Description(
        iri, nodes, authority.record.place, authority, build.source_fields, authority.unmapped, build.links
    )
    if options.link_labels and profile == "full":
        for target, name in description.link_names.items():
            nodes.setdefault(target, [(LABEL, name)])
    return description
