"""The layout of the picture of a record's neighbours: two arcs around a dot, with the names outside."""

import math
from dataclasses import dataclass
from unicodedata import combining, east_asian_width

from gnd2rdf.web.links import Value
from gnd2rdf.web.pages.facts import FactRow

WIDTH = 360
_MOST = 10
_ROW_HEIGHT = 52
_LINE_HEIGHT = 13
_RADIUS = 50
_LETTERS = 19
"""The most letters in one line of a name."""


@dataclass(frozen=True, slots=True)
class Spoke:
    """One neighbour. Its coordinates count from the centre."""

    value: Value
    relation: str
    incoming: bool
    x: float
    y: float

    @property
    def lines(self) -> list[str]:
        return _wrapped(self.value.text, _LETTERS, 2)

    @property
    def caption(self) -> str:
        return "".join(_wrapped(self.relation.partition(" (")[0], _LETTERS + 6, 1))

    @property
    def top(self) -> float:
        """The baseline of the caption, which stands above the name."""
        return self.y + 3 - len(self.lines) * _LINE_HEIGHT / 2

    @property
    def arrow(self) -> str:
        """An SVG path that stops short of both dots."""
        length = math.hypot(self.x, self.y)
        ends = [f"{self.x * share:.1f} {self.y * share:.1f}" for share in (13 / length, 1 - 8 / length)]
        return "M{} L{}".format(*(reversed(ends) if self.incoming else ends))


@dataclass(frozen=True, slots=True)
class Picture:
    spokes: list[Spoke]
    height: int


def picture(outgoing: list[FactRow], incoming: list[FactRow]) -> Picture | None:
    """Lay out some neighbours, taken from each relation in turn. Records in the store come first."""
    columns = [
        [(value, row.label, inward) for value in sorted(row.values, key=lambda v: v.leaves) if value.href]
        for rows, inward in ((outgoing, False), (incoming, True))
        for row in rows
    ]
    turns = [(turn + 3 * entry[0].leaves, entry) for column in columns for turn, entry in enumerate(column)]
    distinct: dict[str, tuple[Value, str, bool]] = {}
    for _, entry in sorted(turns, key=lambda pair: pair[0]):
        distinct.setdefault(entry[0].href, entry)
    chosen = sorted(list(distinct.values())[:_MOST], key=lambda entry: (entry[2], entry[1]))
    if not chosen:
        return None
    rows = (len(chosen) + 1) // 2
    spokes = []
    for side, entries in ((1, chosen[:rows]), (-1, chosen[rows:])):
        for number, entry in enumerate(entries):
            y = (number - (len(entries) - 1) / 2) * _ROW_HEIGHT
            x = side * _RADIUS * math.sqrt(1 - (y / (3 * _ROW_HEIGHT)) ** 2)
            spokes.append(Spoke(*entry, round(x, 1), y))
    return Picture(spokes, rows * _ROW_HEIGHT)


def _wrapped(text: str, width: int, most: int) -> list[str]:
    """Wrap a name. Unlike `textwrap`, this counts a Han character twice and an accent not at all."""
    lines: list[str] = []
    rest = text.strip()
    while rest and len(lines) < most:
        used = end = 0
        while end < len(rest) and used + (step := _width(rest[end])) <= width:
            used, end = used + step, end + 1
        if end < len(rest) and len(lines) + 1 == most:
            return [*lines, rest[: end - 1].rstrip() + "…"]
        if end < len(rest):
            # A word that must be cut leaves more than a letter or two for the next line.
            cut = max(1, min(end, len(rest.partition(" ")[0]) - 4))
            end = max(rest.rfind(" ", 0, end + 1), rest.rfind("-", 0, end)) + 1 or cut
        lines.append(rest[:end].rstrip())
        rest = rest[end:].lstrip()
    return lines


def _width(character: str) -> int:
    return 0 if combining(character) else 2 if east_asian_width(character) in "WF" else 1
