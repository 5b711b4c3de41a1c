"""The profiles `dnb` and `skos`. They are derived from a record's triples in the profile `full` and from
nothing else, so a record gives the same from a file and from a store.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from gnd2rdf.model.description import Description
from gnd2rdf.model.options import MappingOptions

Follow = Callable[[str], tuple[str, bool]]
"""Gives the IRI at the end of an IRI's merges, and whether the record there is deleted."""


def reshape(description: Description, options: MappingOptions) -> Description:
    """One record in the profile that the options name."""
    if options.profile == "dnb":
        from gnd2rdf.mapping.profiles.dnb import as_at_dnb

        return replace(description, nodes=as_at_dnb(description))
    if options.profile == "skos":
        from gnd2rdf.mapping.profiles.skos import as_concept

        return replace(description, nodes=as_concept(description, options))
    return description


def with_shared_nodes(descriptions: Iterable[Description], options: MappingOptions) -> Iterable[Description]:
    """Add what reshaped records share, once: the first concept of each scheme also describes the scheme."""
    if options.profile != "skos":
        return descriptions
    from gnd2rdf.mapping.profiles.skos import with_schemes

    return with_schemes(descriptions, options)


def reshape_all(
    read: Callable[[], Iterable[Description]], options: MappingOptions, follow: Follow | None = None
) -> Iterator[Description]:
    """A set of records that `read` can deliver twice. As SKOS, they get their whole hierarchy."""
    if options.profile == "skos":
        from gnd2rdf.mapping.profiles.skos import with_current_links
        from gnd2rdf.mapping.profiles.thesaurus import with_hierarchy

        def concepts() -> Iterator[Description]:
            for description in read():
                concept = reshape(description, options)
                yield with_current_links(concept, follow) if follow else concept

        yield from with_shared_nodes(with_hierarchy(concepts), options)
    else:
        yield from (reshape(description, options) for description in read())
