"""Records to parts of a fixed size. Workers compress; the parent repacks only a batch that a border cuts."""

import gzip
from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict, dataclass
from itertools import groupby
from pathlib import Path
from typing import Any

from gnd2rdf.account import Account
from gnd2rdf.conversion import Serialise, Serialised
from gnd2rdf.dump.journal import DESCRIPTION, File, Journal, Part, restore_account, saved_account
from gnd2rdf.dump.void import describe_dump
from gnd2rdf.output import open_raw
from gnd2rdf.writers import SYNTAXES


@dataclass
class _Piece:
    """The records of one batch that belong to one part."""

    part: int
    data: bytes
    triples: list[int]
    account: dict[str, Any]


def write_parts(
    run: Callable[..., Iterable[Serialised]],
    journal: Journal,
    serialise: Serialise,
    account: Account,
    on_found: Callable[[list[Any]], None] | None,
    reread: bool,
) -> None:
    """Write the parts that the journal lacks. With `reread`, the records of the others are read again too."""
    folder, syntax = journal.folder, SYNTAXES[serialise.syntax]
    for leftover in folder.glob(".*.partial"):
        leftover.unlink()
    if journal.parts and not reread:
        restore_account(account, journal.parts[-1].account)
    batches = run(serialise, skip=account.steps)
    for number, pieces in groupby(_pieces(batches, journal, serialise, account, on_found), lambda p: p.part):
        if not journal.parts:
            folder.mkdir(parents=True, exist_ok=True)
            journal.save()
        (folder / DESCRIPTION).unlink(missing_ok=True)
        journal.parts.append(
            _write(folder / f"part-{number + 1:05}{syntax.suffixes[0]}.gz", pieces, serialise)
        )
        journal.save()
    with open_raw(folder / DESCRIPTION) as file:
        file.write(describe_dump(journal).encode())


def _pieces(
    batches: Iterable[Serialised],
    journal: Journal,
    serialise: Serialise,
    account: Account,
    on_found: Callable[[list[Any]], None] | None,
) -> Iterator[_Piece]:
    size, finished = journal.plan["split"], len(journal.parts)
    for batch in batches:
        if on_found:
            on_found(batch.found)
        before, start = saved_account(account), 0
        texts: list[bytes] = []
        while start < len(batch.lengths):
            part, offset = divmod(account.converted + start, size)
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
    account: dict[str, Any] = {}

    def counted() -> Iterator[bytes]:
        nonlocal records, triples, account
        for piece in pieces:
            records, triples, account = (
                records + len(piece.triples),
                triples + sum(piece.triples),
                piece.account,
            )
            yield piece.data

    with open_raw(path) as file:
        file.writelines(serialise.document(counted()))
    return Part(**asdict(File.of(path)), records=records, triples=triples, account=account)
