"""Adding the GND record of each name to a table."""

import codecs
import csv
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import BinaryIO

from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.readers.tables import Table
from gnd2rdf.search.ids import fate, resolved
from gnd2rdf.search.matching import ID_PROPERTIES, Match, match
from gnd2rdf.search.matching.facts import NAME_PARTS, values_in
from gnd2rdf.search.scope import scope_of
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.text.spreadsheets import spreadsheet_safe

COLUMNS = ("gnd_id", "preferred_name", "score", "sure", "details", "uri")
"""Of the best match. Those of further candidates follow, and then `reason`."""
_OF_A_CANDIDATE = ("id", "name", "score")


@dataclass(frozen=True)
class Task:
    """What to match a table by. A column is given by its heading or its number."""

    column: str
    types: Collection[str] = ()
    type_column: str | None = None
    properties: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """The columns of each property."""
    min_score: float = 50
    candidates: int = 1

    @property
    def columns(self) -> list[str]:
        others = [name for names in self.properties.values() for name in names]
        return [self.column, *filter(None, [self.type_column]), *others]


def enriched(table: Table, store: Store, task: Task, counts: Counter[str]) -> Iterator[list[str]]:
    """All rows of the table, with the best match beside each name.

    `counts` receives how many names were `sure`, `unsure` and `not found`.
    """
    positions = {name: table.column(name) for name in task.columns}
    naming = [
        name for key, names in task.properties.items() if key in ID_PROPERTIES + NAME_PARTS for name in names
    ]
    others = [f"candidate{rank}_{name}" for rank in range(2, task.candidates + 1) for name in _OF_A_CANDIDATE]

    @lru_cache(maxsize=10_000)
    def answer(*values: str) -> tuple[str, list[str]]:
        cells = dict(zip(positions, values, strict=True))
        if not any(cells[name].strip() for name in (task.column, *naming)):
            return "", [""] * (len(COLUMNS) + len(others) + 1)
        found, reason = _matched(store, task, cells)
        padding = [""] * (len(COLUMNS) + len(others) - len(found))
        outcome = "not found" if not found else "sure" if found[COLUMNS.index("sure")] == "yes" else "unsure"
        return outcome, [*found, *padding, reason]

    yield from table.title
    header = table.header if table.has_header else [str(at + 1) for at in range(len(table.header))]
    yield header + _unused([*COLUMNS, *others, "reason"], set(header))
    for short_row in table.rows:
        row = short_row + [""] * (len(header) - len(short_row))
        outcome, added = answer(*(row[position] for position in positions.values()))
        counts[outcome] += 1
        yield row + added


def _matched(store: Store, task: Task, cells: Mapping[str, str]) -> tuple[list[str], str]:
    """The cells for the best match and the further candidates, and the reason."""
    name = cells[task.column].strip()
    given = {key: [cells[column] for column in columns] for key, columns in task.properties.items()}
    types = values_in(cells[task.type_column]) if task.type_column else []
    try:
        scope_of(types)
    except Gnd2RdfError:
        matches = match(store, name, task.types, given, task.candidates, task.min_score)
        reason = f'unknown type "{", ".join(types)}"'
        return _cells([Match(one.hit, one.score, False) for one in matches]), reason
    if matches := match(store, name, types or task.types, given, task.candidates, task.min_score):
        return _cells(matches), matches[0].reason
    return _of_absent_record(store, name, given)


def _cells(matches: list[Match]) -> list[str]:
    cells = []
    for rank, one in enumerate(matches):
        # A whole number, since the decimal separator depends on the spreadsheet's language.
        hit, score = one.hit, str(int(one.score))
        if rank == 0:
            cells += [hit.id, hit.name, score, "yes" if one.sure else "no", hit.details, hit.iri]
        else:
            cells += [hit.id or hit.iri, " · ".join(filter(None, (hit.name, hit.details))), score]
    return cells


def _of_absent_record(store: Store, name: str, given: Mapping[str, list[str]]) -> tuple[list[str], str]:
    """For a row without a match: what became of its id. A successor is named even if the store lacks it."""
    ids = [id for key in ("gndIdentifier", "sameAs") for cell in given.get(key, ()) for id in values_in(cell)]
    with store.reading() as snapshot:
        found = next(filter(None, (resolved(snapshot, text) for text in (name, *ids))), None)
    if found is None:
        return [], "not found"
    if found.is_live and found.status != "split":
        return [], "; ".join(filter(None, (fate(found), "the record with this id does not fit")))
    if found.status == "merged" and found.current_id:
        # Beside a name, the id is not enough: there is no record to compare the name with.
        sure = "yes" if name in ("", found.id) else "no"
        return [found.current_id, found.current_name, "100", sure, "", found.last], fate(found)
    return [], fate(found)


def _unused(columns: list[str], header: set[str]) -> list[str]:
    """The headings of the added columns, numbered if the table has them already from an earlier run."""
    names, number = columns, 1
    while not header.isdisjoint(names[:-1]):
        number += 1
        names = [f"{name}_{number}" for name in columns]
    # A table's own column `reason` is no sign of an earlier run.
    while names[-1] in header:
        number += 1
        names = [*names[:-1], f"{columns[-1]}_{number}"]
    return names


def write_table(table: Table, rows: Iterable[list[str]], out: BinaryIO) -> None:
    """Write rows in UTF-8 with the table's delimiter, and a byte order mark unless it was plain UTF-8."""
    if codecs.lookup(table.encoding).name != "utf-8":
        out.write(codecs.BOM_UTF8)
    writer = csv.writer(codecs.getwriter("utf-8")(out), delimiter=table.delimiter)
    writer.writerows([spreadsheet_safe(cell) for cell in row] for row in rows)
