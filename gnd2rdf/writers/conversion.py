"""Records to an RDF file. Workers serialise and compress; the parent only appends."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from gnd2rdf import mapping
from gnd2rdf.model.description import Description
from gnd2rdf.model.options import MappingOptions
from gnd2rdf.pipeline.runner import Streaming
from gnd2rdf.writers.files import OutputPath, open_output, open_raw
from gnd2rdf.writers.syntaxes import SYNTAXES


@dataclass
class Serialised:
    """One batch as RDF."""

    data: bytes
    lengths: list[int]
    """Of each record's text, before compression."""
    triples: list[int]
    found: list[Any]
    """What `inspect` has returned."""


@dataclass(frozen=True)
class Serialise(Streaming[Serialised]):
    """The work of `convert`: serialise and compress a batch, and let `inspect` check it."""

    syntax: str
    compress: Callable[[bytes], bytes] | None = None
    inspect: Callable[[list[Description]], list[Any]] | None = None
    inspect_as: MappingOptions | None = None
    """If given, each record is mapped again for `inspect`, which needs the profile `full`."""

    def __call__(self, batch: Iterable[Description]) -> Serialised:
        encoded = SYNTAXES[self.syntax].syntax.encoded
        texts, triples, kept = [], [], []
        for description in batch:
            # Encoded record by record, since one wide character would widen the text of the whole batch.
            texts.append(encoded(description))
            triples.append(description.size)
            if self.inspect and self.inspect_as and description.authority:
                kept.append(mapping.describe(description.authority, self.inspect_as))
            elif self.inspect:
                kept.append(description)
        found = self.inspect(kept) if self.inspect else []
        return Serialised(self.joined(texts), list(map(len, texts)), triples, found)

    def joined(self, texts: list[bytes]) -> bytes:
        return self._packed(SYNTAXES[self.syntax].syntax.separator.encode().join(texts))

    def document(self, batches: Iterable[bytes]) -> Iterator[bytes]:
        """The batches between header and footer. The header waits for the first batch, which may fail."""
        syntax = SYNTAXES[self.syntax].syntax
        opening, separator = self._packed(syntax.header.encode()), self._packed(syntax.separator.encode())
        for data in batches:
            yield opening
            yield data
            opening = separator
        yield self._packed(syntax.footer.encode())

    def _packed(self, data: bytes) -> bytes:
        return self.compress(data) if self.compress and data else data


def write_file(
    results: Iterable[Serialised],
    target: OutputPath,
    serialise: Serialise,
    on_found: Callable[[list[Any]], None] | None = None,
) -> None:
    def batches() -> Iterator[bytes]:
        for result in results:
            if on_found:
                on_found(result.found)
            yield result.data

    with open_raw(target) as file:
        file.writelines(serialise.document(batches()))


def write_descriptions(descriptions: Iterable[Description], target: OutputPath, syntax: str) -> None:
    """For records that come one by one, from a store or a service."""
    with open_output(target) as file:
        for text in SYNTAXES[syntax].document(descriptions):
            file.write(text.encode())
