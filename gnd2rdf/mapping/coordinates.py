"""034 as GeoSPARQL."""

import re

from gnd2rdf.mapping.build import Build
from gnd2rdf.model.authority import Statement
from gnd2rdf.model.terms import TYPE, term

_DECIMAL = re.compile(r"([EWNS+-]?) ?([0-9]{1,3}[.,][0-9]+)").fullmatch
_SEXAGESIMAL = re.compile(r"([EWNS+-]) ?([0-9]{2,3}) ?([0-5][0-9]) ?([0-5][0-9](?:\.[0-9]+)?)").fullmatch
_SIDES = (("west", 180), ("east", 180), ("north", 90), ("south", 90))
_ONE_MINUTE = 1 / 60


def add_geometries(build: Build, statements: list[Statement]) -> None:
    """Add a point or polygon for each 034.

    One place is often given twice, in degrees and minutes and as a decimal. The decimal is finer, and wins.
    """
    written: list[list[float]] = []
    for statement in sorted(statements, key=lambda s: not _DECIMAL(dict(s.parts).get("west", ""))):
        box = _box(dict(statement.parts))
        if box is None or any(_same(box, other) for other in written[:8]):
            continue
        written.append(box)
        west, east, north, south = (f"{degrees:+011.6f}" for degrees in box)
        if (west, north) == (east, south):
            shape, points = "Point", f"( {west} {north} )"
        else:
            ring = f"{west} {south}, {east} {south}, {east} {north}, {west} {north}, {west} {south}"
            shape, points = "Polygon", f"(( {ring} ))"
        pairs = [
            (TYPE, term(f"sf:{shape}")),
            (term("geo:asWKT"), f'"{shape} {points}"^^{term("geo:wktLiteral")}'),
        ]
        build.record.append((term("geo:hasGeometry"), build.node(pairs, statement.field)))


def _same(box: list[float], other: list[float]) -> bool:
    return all(abs(a - b) <= _ONE_MINUTE for a, b in zip(box, other, strict=True))


def _box(parts: dict[str, str]) -> list[float] | None:
    """West, east, north and south. None for an excluded ring, or where a value is not understood."""
    if parts.get("type", "")[2:] == "1":
        return None
    parts = {"east": parts.get("west", ""), "south": parts.get("north", ""), **parts}
    box = []
    for side, limit in _SIDES:
        value = parts.get(side, "")
        if match := _DECIMAL(value):
            degrees = float(match[2].replace(",", "."))
        elif match := _SEXAGESIMAL(value):
            degrees = int(match[2]) + int(match[3]) / 60 + float(match[4]) / 3600
        else:
            return None
        if degrees > limit:
            return None
        box.append(-degrees if match[1] in ("W", "S", "-") else degrees)
    return box
