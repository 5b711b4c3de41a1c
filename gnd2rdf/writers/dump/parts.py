"""Records to parts of a fixed size. Workers compress; the parent repacks only a batch that a border cuts."""

import gzip
from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict, dataclass
from itertools import groupby
from pathlib import Path
from typing import Any

from gnd2rdf.pipeline.config import Config
from gnd2rdf.pipeline.counts import RunCounts
from gnd2rdf.writers.conversion import Serialise, Serialised
from gnd2rdf.writers.dump.journal import (
    DESCRIPTION,
    FileDigest,
    Journal,
    Part,
    belongs_to_dump,
    restore_counts,
    saved_counts,
)
from gnd2rdf.writers.dump.void import describe_dump
from gnd2rdf.writers.files import open_raw
from gnd2rdf.writers.syntaxes import SYNTAXES


@dataclass
class _Piece:
    """The records of one batch that belong to one part."""

    part: int
    data: bytes
    triples: list[int]
    counts: dict[str, Any]


def write_parts(
    run: Callable[..., Iterable[Serialised]],
    journal: Journal,
    serialise: Serialise,
    counts: RunCounts,
    on_found: Callable[[list[Any]], None] | None,
    reread: bool,
    config: Config,
) -> None:
    """Write the parts that the journal lacks. With `reread`, the records of the others are read again too."""
    folder, syntax = journal.folder, SYNTAXES[serialise.syntax]
    for leftover in folder.glob(".*.*.partial"):
        if belongs_to_dump(folder, folder / leftover.name[1:].rsplit(".", 2)[0]):
            leftover.unlink()
    if journal.parts and not reread:
        restore_counts(counts, journal.parts[-1].counts)
    batches = run(serialise, skip=counts.steps)
    for number, pieces in groupby(_pieces(batches, journal, serialise, counts, on_found), lambda p: p.part):
        if not journal.parts:
            folder.mkdir(parents=True, exist_ok=True)
            journal.save()
        (folder / DESCRIPTION).unlink(missing_ok=True)
        journal.parts.append(
            _write(folder / f"part-{number + 1:05}{syntax.suffixes[0]}.gz", pieces, serialise)
        )
        journal.save()
    with open_raw(folder / DESCRIPTION) as file:
        file.write(describe_dump(journal, config).encode())


def _pieces(
    batches: Iterable[Serialised],
    journal: Journal,
    serialise: Serialise,
    counts: RunCounts,
    on_found: Callable[[list[Any]], None] | None,
) -> Iterator[_Piece]:
    size, finished = journal.plan["split"], len(journal.parts)
    for batch in batches:
        if on_found:
            on_found(batch.found)
        before, start = saved_counts(counts), 0
        texts: list[bytes] = []
        while start < len(batch.lengths):
            part, offset = divmod(counts.converted + start, size)
            end = min(len(batch.lengths), start + size - offset)
            if part >= finished and end - start == len(batch.lengths):
                yield _Piece(part, batch.data, batch.triples, before)
            elif part >= finished:
                texts = texts or _unpacked(batch, len(SYNTAXES[serialise.syntax].syntax.separator))
                yield _Piece(part, serialise.joined(texts[start:end]), batch.triples[start:end], before)
            start = end


def _unpacked(batch: Serialised, gap: int) -> list[bytes]:
    data, start, texts = gzip.decompress(batch.data), 0, []
    for length in batch.lengths:
        texts.append(data[start : start + length])
        start += length + gap
    return texts


def _write(path: Path, pieces: Iterable[_Piece], serialise: Serialise) -> Part:
    records = triples = 0
    counts: dict[str, Any] = {}

    def counted() -> Iterator[bytes]:
        nonlocal records, triples, counts
        for piece in pieces:
            records, triples, counts = (
                records + len(piece.triples),
                triples + sum(piece.triples),
                piece.counts,
            )
            yield piece.data

    with open_raw(path) as file:
        file.writelines(serialise.document(counted()))
    return Part(**asdict(FileDigest.of(path)), records=records, triples=triples, counts=counts)
