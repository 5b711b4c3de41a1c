"""A table for the terminal that begins before its last row is known."""

from collections.abc import Iterator
from itertools import chain, islice, zip_longest

from rich.cells import cell_len, chop_cells

from gnd2rdf.text.controls import visible

_SAMPLE = 500
_GAP = "  "
_NARROWEST = 8


def table_lines(columns: list[str], rows: Iterator[list[str]], width: int | None) -> Iterator[str]:
    """The first rows set the widths of the columns. With no `width`, no cell is wrapped."""
    rows = ([visible(cell) for cell in row] for row in rows)
    sample = list(islice(rows, _SAMPLE))
    widths = [max(map(cell_len, column)) for column in zip(columns, *sample, strict=True)]
    if width:
        room = width - len(_GAP) * (len(widths) - 1)
        widths = [min(size, room) for size in widths]
        while sum(widths) > room and max(widths, default=0) > _NARROWEST:
            widths[widths.index(max(widths))] -= 1
        widths = [max(size, 2) for size in widths]
    for row in chain([columns, ["─" * size for size in widths]], sample, rows):
        cells = [wrap(cell, size) if width else [cell] for cell, size in zip(row, widths, strict=True)]
        for line in zip_longest(*cells, fillvalue=""):
            padded = (part + " " * (size - cell_len(part)) for part, size in zip(line, widths, strict=True))
            yield _GAP.join(padded).rstrip()


def wrap(text: str, width: int) -> list[str]:
    """Break a text into lines of at most `width` terminal cells, at blanks where possible."""
    if cell_len(text) <= width:
        return [text]
    lines: list[str] = []
    for word in text.split(" "):
        if lines and cell_len(f"{lines[-1]} {word}") <= width:
            lines[-1] += f" {word}"
        else:
            lines += chop_cells(word, width)
    return lines
