"""Records to an RDF file. Workers serialise and compress; the parent only appends."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from gnd2rdf.output import Target, compressor, open_raw
from gnd2rdf.triples import Description
from gnd2rdf.writers import SYNTAXES

Inspect = Callable[[list[Description]], list[Any]]


@dataclass(frozen=True)
class Serialise:
    """The work on one batch: its bytes, and what `inspect` has found in it."""

    syntax: str
    compress: Callable[[bytes], bytes] | None = None
    inspect: Inspect | None = None

    def __call__(self, batch: list[Description]) -> tuple[bytes, list[Any]]:
        syntax = SYNTAXES[self.syntax].syntax
        # Encoded record by record, since one wide character would widen the text of the whole batch.
        data = syntax.separator.encode().join([syntax.record(description).encode() for description in batch])
        return self.packed(data), self.inspect(batch) if self.inspect else []

    def packed(self, data: bytes) -> bytes:
        return self.compress(data) if self.compress and data else data


def write_file(
    run: Callable[[Serialise], Iterable[tuple[bytes, list[Any]]]],
    target: Target,
    syntax_name: str,
    inspect: Inspect | None = None,
    on_found: Callable[[list[Any]], None] | None = None,
) -> None:
    """Write what `run` gives for each batch. Nothing is written before the first record is known."""
    work = Serialise(syntax_name, compressor(target), inspect)
    syntax = SYNTAXES[syntax_name].syntax
    opening, separator = work.packed(syntax.header.encode()), work.packed(syntax.separator.encode())
    with open_raw(target) as file:
        for data, found in run(work):
            file.write(opening)
            file.write(data)
            opening = separator
            if on_found:
                on_found(found)
        file.write(work.packed(syntax.footer.encode()))
