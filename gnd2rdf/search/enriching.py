"""Adding the GND record of each name to a table."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache

from gnd2rdf.search.matching import ID_PROPERTIES, match
from gnd2rdf.search.tables import Table
from gnd2rdf.store.embedded.reader import Store

COLUMNS = ("gnd_id", "preferred_name", "score", "sure", "details", "uri")


def enriched(
    table: Table,
    store: Store,
    column: str,
    types: Collection[str],
    properties: Mapping[str, str],
    min_score: float,
    counts: Counter[str],
) -> Iterator[list[str]]:
    """All rows of the table, with the best match beside each name. `properties` names a column for each.

    `counts` receives how many names were `sure`, `unsure` and `not found`.
    """
    name_at = table.column(column)
    positions = {key: table.column(name) for key, name in properties.items()}
    ids_at = [position for key, position in positions.items() if key in ID_PROPERTIES]

    @lru_cache(maxsize=10_000)
    def cells(name: str, *values: str) -> tuple[str, list[str]]:
        given = {key: [value] for key, value in zip(positions, values, strict=True)}
        for best in match(store, name, types, given, limit=1, min_score=min_score):
            hit, sure = best.hit, "yes" if best.sure else "no"
            # A whole number, since the decimal separator depends on the spreadsheet's language.
            found = [hit.id, hit.name, str(int(best.score)), sure, hit.details, hit.iri]
            return "sure" if best.sure else "unsure", found
        return "not found", [""] * len(COLUMNS)

    yield from table.title
    yield table.header + _unused(set(table.header))
    for short_row in table.rows:
        row = short_row + [""] * (len(table.header) - len(short_row))
        added = [""] * len(COLUMNS)
        if (name := row[name_at].strip()) or any(row[position].strip() for position in ids_at):
            outcome, added = cells(name, *(row[position] for position in positions.values()))
            counts[outcome] += 1
        yield row + added


def _unused(header: set[str]) -> list[str]:
    """The headings of the added columns, numbered if the table has them already from an earlier run."""
    names, number = list(COLUMNS), 1
    while not header.isdisjoint(names):
        number += 1
        names = [f"{name}_{number}" for name in COLUMNS]
    return names
