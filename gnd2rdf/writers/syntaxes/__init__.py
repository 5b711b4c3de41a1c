"""The RDF syntaxes and plain JSON. Each has a module of its name, imported when it is first used."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING

from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.writers.suffixes import format_for

if TYPE_CHECKING:
    from gnd2rdf.model.description import Description
    from gnd2rdf.writers.syntaxes.syntax import Syntax


@dataclass(frozen=True)
class OutputFormat:
    """The name, media type and file suffixes of a syntax."""

    name: str
    media_type: str
    suffixes: tuple[str, ...]
    is_rdf: bool = True

    @property
    def syntax(self) -> "Syntax":
        syntax: Syntax = import_module(f"gnd2rdf.writers.syntaxes.{self.name}").SYNTAX
        return syntax

    def check_profile(self, profile: str) -> None:
        check_profile(self.name, profile)

    def document(self, descriptions: Iterable["Description"]) -> Iterator[str]:
        """A whole document, in pieces."""
        from gnd2rdf.writers.syntaxes.syntax import document

        return document(self.syntax, descriptions)


SYNTAXES = {
    entry.name: entry
    for entry in (
        OutputFormat("turtle", "text/turtle", (".ttl", ".turtle", ".n3", ".trig")),
        OutputFormat("ntriples", "application/n-triples", (".nt", ".ntriples")),
        OutputFormat("nquads", "application/n-quads", (".nq", ".nquads")),
        OutputFormat("jsonld", "application/ld+json", (".jsonld", ".json")),
        OutputFormat("rdfxml", "application/rdf+xml", (".rdf", ".xml")),
        OutputFormat("jsonl", "application/x-ndjson", (".jsonl", ".ndjson"), is_rdf=False),
    )
}
SYNONYMS = "synonyms"
"""A format that cannot be written record by record; see `writers.synonyms`."""


def check_profile(format: str, profile: str) -> None:
    if profile != "full" and not (format in SYNTAXES and SYNTAXES[format].is_rdf):
        raise Gnd2RdfError(f"{format} is no RDF and has no profiles; leave out the profile {profile}")


def syntax_for(name: str | None, default: str = "turtle") -> str:
    """The syntax that a file name such as `werk.nt.gz` asks for."""
    return format_for(name, {key: entry.suffixes for key, entry in SYNTAXES.items()}, default)
