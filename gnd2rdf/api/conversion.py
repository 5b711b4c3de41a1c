"""Reading and converting, for the Python API.

A source is a path, a binary file, a pymarc record, or several of one kind. `config` is the path of a
configuration, by default the `gnd2rdf.toml` in the working folder; other keywords win over it. `type`, `ids`
and `with_linked` select records as the command's options do; `ids` are ids, or the `Path` of a file of them.
"""

import os
from collections.abc import Iterator
from contextlib import closing
from itertools import chain
from typing import TYPE_CHECKING

from gnd2rdf.api.graphs import rdflib_graph
from gnd2rdf.api.overwriting import own_files, refuse_overwriting
from gnd2rdf.api.sources import ConfigPath, as_sources, counts_that_warn, settings_for
from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.model.authority import Authority
from gnd2rdf.pipeline import runner
from gnd2rdf.pipeline.counts import Counts
from gnd2rdf.pipeline.selection import Ids, Types, selection_of
from gnd2rdf.readers.formats import MODULES
from gnd2rdf.writers.compression import compressor
from gnd2rdf.writers.conversion import Serialise, write_file
from gnd2rdf.writers.syntaxes import SYNONYMS, SYNTAXES, check_profile, syntax_for

if TYPE_CHECKING:
    import rdflib

    from gnd2rdf.api.sources import Source


def read(
    source: "Source",
    *,
    format: str | None = None,
    dialect: str | None = None,
    encoding: str | None = None,
    strict: bool = False,
    type: Types = None,
    ids: Ids = None,
    with_linked: bool = False,
    config: ConfigPath = None,
) -> Iterator[Authority]:
    """The authority records of paths, binary files or pymarc records, one at a time.

    A damaged record gives a DamagedRecordWarning, or with `strict` a DamagedRecordError.
    """
    selection = selection_of(type, ids, with_linked)
    settings = settings_for(
        config, format=format, dialect=dialect, encoding=encoding, strict=strict, selection=selection
    )
    for description in runner.descriptions(as_sources(source, dialect), settings, counts_that_warn()):
        if description.authority:
            yield description.authority


def to_graph(
    source: "Source",
    *,
    profile: str = "full",
    base_uri: str | None = None,
    format: str | None = None,
    dialect: str | None = None,
    encoding: str | None = None,
    strict: bool = False,
    link_labels: bool = False,
    type: Types = None,
    ids: Ids = None,
    with_linked: bool = False,
    config: ConfigPath = None,
) -> "rdflib.Graph":
    """Records or RDF as an rdflib graph with the prefixes bound. For large files use `convert`."""
    settings = settings_for(
        config,
        format=format,
        dialect=dialect,
        encoding=encoding,
        strict=strict,
        base_uri=base_uri,
        profile=profile,
        link_labels=link_labels,
        accept_rdf=True,
        selection=selection_of(type, ids, with_linked),
    )
    descriptions = runner.descriptions(as_sources(source, dialect), settings, counts_that_warn())
    return rdflib_graph(triple for description in descriptions for triple in description.triples())


def convert(
    source: "Source",
    target: str | os.PathLike[str],
    *,
    to: str | None = None,
    profile: str = "full",
    base_uri: str | None = None,
    format: str | None = None,
    dialect: str | None = None,
    encoding: str | None = None,
    strict: bool = False,
    jobs: int = 1,
    link_labels: bool = False,
    type: Types = None,
    ids: Ids = None,
    with_linked: bool = False,
    force: bool = False,
    config: ConfigPath = None,
) -> Counts:
    """Stream the records into an RDF file, whose name sets format and compression unless `to` is given.

    `to` may also be `synonyms` or a record format, such as marcxml or pica3.
    `force` lets a file of records be replaced.
    """
    known = [*SYNTAXES, SYNONYMS, *MODULES]
    if to is not None and to not in known:
        raise Gnd2RdfError(f'there is no RDF format or record format "{to}"; use {", ".join(known)}')
    if to is not None and to not in SYNTAXES:
        check_profile(to, profile)
        if link_labels:
            raise Gnd2RdfError(f"link_labels does not go with {to}; leave it out")
    settings = settings_for(
        config,
        format=format,
        dialect=dialect,
        encoding=encoding,
        strict=strict,
        base_uri=base_uri,
        profile=profile,
        link_labels=link_labels,
        jobs=jobs,
        selection=selection_of(type, ids, with_linked),
    )
    sources = as_sources(source, dialect)
    files = [one for one in sources if not isinstance(one, runner.RecordsInMemory)]
    named = [settings.config.path, settings.selection.ids_file if settings.selection else None]
    refuse_overwriting([*files, *filter(None, named)], [target], reads_rdf=False, force=force)
    running, counts, own = counts_that_warn(), Counts(), own_files([target, *filter(None, named)], [])
    if to in MODULES:
        from gnd2rdf.writers.records.output import Rewrite, write_records

        with closing(runner.run(sources, Rewrite(to), settings, running, 0, own)) as batches:
            write_records((written for written, _ in batches), target)
    elif to == SYNONYMS:
        from gnd2rdf.writers.synonyms import names_of, write_synonyms

        with closing(runner.run(sources, runner.Each(names_of), settings, running, 0, own)) as names:
            write_synonyms(chain.from_iterable(names), target)
    else:
        serialise = Serialise(to or syntax_for(os.fspath(target)), compressor(target))
        SYNTAXES[serialise.syntax].check_profile(profile)
        with closing(runner.run(sources, serialise, settings, running, 0, own)) as results:
            write_file(results, target, serialise)
    counts.add(running)
    return counts
