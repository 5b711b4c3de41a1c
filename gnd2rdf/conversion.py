"""Records to an RDF file. Workers serialise and compress; the parent only appends."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from gnd2rdf import mapping
from gnd2rdf.output import Target, open_raw
from gnd2rdf.triples import Description
from gnd2rdf.writers import SYNTAXES


@dataclass(frozen=True)
class Serialise:
    """The work on one batch: its bytes, and what `inspect` has found in it."""

    syntax: str
    compress: Callable[[bytes], bytes] | None = None
    inspect: Callable[[list[Description]], list[Any]] | None = None
    inspects_own_profile: bool = True
    """False where the batch is in a profile that lacks what `inspect` must see."""
    base_uri: str | None = None

    def __call__(self, batch: list[Description]) -> tuple[bytes, list[Any]]:
        texts, found = self.texts(batch)
        return self.joined(texts), found

    def texts(self, batch: list[Description]) -> tuple[list[bytes], list[Any]]:
        # Encoded record by record, since one wide character would widen the text of the whole batch.
        record = SYNTAXES[self.syntax].syntax.record
        texts = [record(description).encode() for description in batch]
        if self.inspect and not self.inspects_own_profile:
            batch = [mapping.describe(d.authority, "full", self.base_uri) for d in batch if d.authority]
        return texts, self.inspect(batch) if self.inspect else []

    def joined(self, texts: list[bytes]) -> bytes:
        return self._packed(SYNTAXES[self.syntax].syntax.separator.encode().join(texts))

    def document(self, batches: Iterable[bytes]) -> Iterator[bytes]:
        """The batches between header and footer. Nothing comes before the first record is known."""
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
    results: Iterable[tuple[bytes, list[Any]]],
    target: Target,
    serialise: Serialise,
    on_found: Callable[[list[Any]], None] | None = None,
) -> None:
    def batches() -> Iterator[bytes]:
        for data, found in results:
            if on_found:
                on_found(found)
            yield data

    with open_raw(target) as file:
        file.writelines(serialise.document(batches()))
