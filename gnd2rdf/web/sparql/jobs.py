"""The messages between the server and its query workers."""

import pickle
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import NamedTuple

from gnd2rdf.text.phrases import Phrases

LENGTH_BYTES = 8
CELLS = "cells"
"""In place of a result format: the rows as `Cell`s, for a page."""


@cache
def refusals(language: str) -> Phrases:
    return Phrases(Path(__file__).with_name("words.tsv"), language)


@dataclass(frozen=True)
class QueryJob:
    text: str
    solutions_format: str | None
    """For SELECT and ASK: a key of `sparql.results.FORMATS`, or None if the client takes none."""
    graph_format: str | None
    rows: int
    values: dict[str, str] = field(default_factory=dict)
    dataset: tuple[list[str], list[str]] | None = None
    """Default graphs and named graphs, if the request names any."""
    language: str = "en"
    """Of errors and warnings."""
    base_iri: str = ""
    """The endpoint's address, which `RequestContext.ask` fills in."""

    def refused(self, status: int, key: str, *values: object) -> "Answer":
        return Answer(status, refusals(self.language).word(key).format(*values))


class Cell(NamedTuple):
    text: str
    is_iri: bool = False
    language: str = ""
    label: str = ""
    """What a blank node is called, such as a link's target that has no IRI."""


class SyntaxFault(NamedTuple):
    line: int
    column: int
    cause: str


@dataclass
class Answer:
    status: int = 200
    error: str = ""
    fault: SyntaxFault | None = None
    format: str = ""
    body: bytes = b""
    columns: list[str] = field(default_factory=list)
    rows: list[list[Cell]] = field(default_factory=list)
    gives_graph: bool = False
    cut_at: int | None = None
    """How many rows or triples it holds, if there were more."""
    warnings: tuple[str, ...] = ()
    cause: str = ""
    """Why the worker failed. This is for the log alone, since it may name files."""


def packed(message: object) -> bytes:
    data = pickle.dumps(message)
    return len(data).to_bytes(LENGTH_BYTES) + data
