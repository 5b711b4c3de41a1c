"""The RDF syntaxes. Each has a module of its name, imported when it is first used."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from importlib import import_module
from pathlib import PurePath
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gnd2rdf.model.description import Description
    from gnd2rdf.writers.syntaxes.syntax import Syntax


@dataclass(frozen=True)
class Format:
    name: str
    media_type: str
    suffixes: tuple[str, ...]

    @property
    def syntax(self) -> "Syntax":
        syntax: Syntax = import_module(f"gnd2rdf.writers.syntaxes.{self.name}").SYNTAX
        return syntax

    def document(self, descriptions: Iterable["Description"]) -> Iterator[str]:
        """A whole document, in pieces."""
        from gnd2rdf.writers.syntaxes.syntax import document

        return document(self.syntax, descriptions)


SYNTAXES = {
    entry.name: entry
    for entry in (
        Format("turtle", "text/turtle", (".ttl", ".turtle")),
        Format("ntriples", "application/n-triples", (".nt", ".ntriples")),
        Format("nquads", "application/n-quads", (".nq", ".nquads")),
        Format("jsonld", "application/ld+json", (".jsonld", ".json")),
        Format("rdfxml", "application/rdf+xml", (".rdf", ".xml")),
    )
}


def syntax_for(name: str | None, default: str = "turtle") -> str:
    """The syntax that a file name such as `werk.nt.gz` asks for."""
    suffixes = PurePath((name or "").lower()).suffixes[-2:]
    return next((key for s in reversed(suffixes) for key, f in SYNTAXES.items() if s in f.suffixes), default)
