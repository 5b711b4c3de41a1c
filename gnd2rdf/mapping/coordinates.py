"""034 as GeoSPARQL."""

import re

from gnd2rdf.mapping.build import Build
from gnd2rdf.model.authority import Statement, by_element
from gnd2rdf.model.terms import TYPE, term
from gnd2rdf.model.vocab import value_codes

# MARC's forms are hdddmmss, hdddmmss.sss, hdddmm.mmmm and hddd.dddddd, with a sign or nothing for the h.
_PACKED = re.compile(r"([0-9]{1,3})|([0-9]{2,3})([0-5][0-9])|([0-9]{2,3})([0-5][0-9])([0-5][0-9])").fullmatch
_COORDINATE = re.compile(
    r"([A-Z+-]?) ?([0-9]+(?:[ °'′:]+[0-9]{1,2}){0,2})([.,][0-9]+)?[°'′\"″]* ?([A-Z]?)"
).fullmatch
_SIDES = {"west": ("EW", 180), "east": ("EW", 180), "north": ("NS", 90), "south": ("NS", 90)}
_ONE_MINUTE = 1 / 60
_MOST_COMPARED = 8


def finest_first(statements: list[Statement]) -> list[Statement]:
    """The 034s. One place is often given twice, and the decimal is finer than degrees and minutes."""
    found = [statement for statement in statements if statement.element == "coordinates"]
    return found and sorted(found, key=lambda s: not re.search("[.,]", by_element(s.placed).get("west", "")))


def add_geometry(build: Build, statement: Statement) -> None:
    """Add the point or box of a 034, unless the record has it already or it is not on Earth."""
    parts = by_element(statement.placed)
    if parts.get("celestialBody", "earth").lower() not in value_codes("earth"):
        return
    if "gix" in build.authority.entity_codes and "celestialBody" not in parts:
        return
    box = _box(build, statement)
    if box is None or "exclusionRing" in parts or parts.get("type", "")[2:] == "1":
        return
    if any(_same(box, other) for other in build.boxes[:_MOST_COMPARED]):
        return
    build.boxes.append(box)
    shape, points = _shape(*box)
    wkt = f'"{shape} {points}"^^{term("geo:wktLiteral")}'
    pairs = [(TYPE, term(f"sf:{shape}")), (term("geo:asWKT"), wkt)]
    if build.trace:
        build.trace.note(pairs, statement.field, *(at for side, _, at in statement.placed if side in _SIDES))
    node = build.node(pairs, statement.field)
    build.record.append((term("geo:hasGeometry"), node))


def _shape(west: float, east: float, north: float, south: float) -> tuple[str, str]:
    def points(*corners: tuple[float, float]) -> str:
        return f"( {', '.join(f'{x:+011.6f} {y:+011.6f}' for x, y in corners)} )"

    def polygon(left: float, right: float) -> str:
        return f"({points((left, south), (right, south), (right, north), (left, north), (left, south))})"

    if (west, north) == (east, south):
        return "Point", points((west, north))
    if west <= east:
        return "Polygon", polygon(west, east)
    # A single polygon would go round the globe the other way.
    return "MultiPolygon", f"({polygon(west, 180)}, {polygon(-180, east)})"


def _same(box: list[float], other: list[float]) -> bool:
    return all(abs(a - b) <= _ONE_MINUTE for a, b in zip(box, other, strict=True))


def _box(build: Build, statement: Statement) -> list[float] | None:
    """West, east, north and south. None where a value is missing or wrong, which is reported."""
    field = statement.field
    typed = build.once(field, statement.placed, *_SIDES)
    read = {side: _degrees(value, *_SIDES[side]) for side, value, _ in typed.values()}
    degrees = {side: value for side, value in read.items() if value is not None}
    wrong = [side for side in read if side not in degrees]
    if not wrong:
        # A point may be given by one longitude and one latitude.
        west, north = degrees.get("west", degrees.get("east")), degrees.get("north", degrees.get("south"))
        if west is None or north is None:
            wrong = list(typed)
        else:
            east, south = degrees.get("east", west), degrees.get("south", north)
            # Only across the date line is the western limit the greater.
            wrong = ["west", "east"] * (west > east and not west > 0 > east) + ["north", "south"] * (
                north < south
            )
            if not wrong:
                return [
                    -180 if west == 180 and east < 0 else west,
                    180 if east == -180 < west else east,
                    north,
                    south,
                ]
    for side in wrong:
        build.report(field, typed[side][2])
    return None


def _degrees(typed: str, hemispheres: str, limit: int) -> float | None:
    match = _COORDINATE(typed.upper())
    if not match:
        return None
    sign = match[1] + match[4]
    numbers = re.findall("[0-9]+", match[2])
    if len(numbers) == 1:
        packed = _PACKED(numbers[0])
        # Six digits of longitude, or four, could be divided in two ways.
        if not packed or (limit == 180 and len(numbers[0]) in (4, 6) and numbers[0][0] in "01"):
            return None
        numbers = [number for number in packed.groups() if number]
    numbers[-1] += (match[3] or "").replace(",", ".")
    units = [float(number) for number in numbers]
    value = sum(unit / 60**position for position, unit in enumerate(units))
    if sign not in ("", "+", "-", *hemispheres) or value > limit or any(unit >= 60 for unit in units[1:]):
        return None
    return -value if sign in ("W", "S", "-") and value else value
