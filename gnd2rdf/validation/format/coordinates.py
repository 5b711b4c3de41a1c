"""Whether the sides of a box in 034 are the right way round."""

import re
from collections.abc import Iterator

from gnd2rdf.model.authority import Authority
from gnd2rdf.validation.faults import Fault

_LATITUDE = re.compile(r"([NS])(?: ([0-9]{3}) ([0-9]{2}) ([0-9]{2})|([0-9]{3}\.[0-9]{6}))").fullmatch


def box_faults(authority: Authority) -> Iterator[Fault]:
    """West may lie east of east, in a box across the date line. North may never lie south of south."""
    for statement in authority.statements:
        if statement.element == "coordinates":
            parts = dict(statement.parts)
            north, south = (_degrees(parts.get(side, "")) for side in ("north", "south"))
            if north is not None and south is not None and north < south:
                yield Fault("coordinates-form.order", statement.field, parts["north"])


def _degrees(latitude: str) -> float | None:
    """None for a value that is not in the GND's form, which has a finding of its own."""
    if not (match := _LATITUDE(latitude)):
        return None
    degrees = float(match[5] or int(match[2]) + int(match[3]) / 60 + int(match[4]) / 3600)
    return -degrees if match[1] == "S" else degrees
