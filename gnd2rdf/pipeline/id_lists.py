"""The ids in the file after `--ids`: a list with one or several on a line, or a column of a table."""

import re
import sys
from collections.abc import Callable, Iterator
from itertools import chain, takewhile
from pathlib import Path

from gnd2rdf.errors import InputError
from gnd2rdf.model.identifiers import has_gnd_form, parse_id
from gnd2rdf.model.records import Notice, Place
from gnd2rdf.readers.io.sources import name_of

_LONGEST_ID = 2000
_SIGNS = str.maketrans(dict.fromkeys(",;|\"'", " "))
_GND_HEADINGS = ("gnd_id", "gnd-id", "gnd id", "gndid", "gnd", "gndidentifier")
_OTHER_HEADINGS = ("id", "ids", "idn", "ppn", "record", "iri", "uri")


def listed_ids(name: str, on_notice: Callable[[Notice], None]) -> Iterator[str]:
    """Of a table with a header, its column of ids. Else the first cell of a line, or all if all are ids."""
    file, rows = name_of(name), _rows(name)
    first = next(rows, None)
    column = _column_of(first[1]) if first else None
    # Under any other header, too, a further column of ids says something else about the record.
    has_header = bool(first and len(first[1]) > 1 and not re.search("[0-9]", "".join(first[1])))
    found, passed_over = False, list[tuple[int, str]]()
    for line, cells in rows if first is None or column is not None else chain([first], rows):
        if column is not None or has_header:
            ids = cells[column or 0 :][:1]
        else:
            ids, others = _ids_in(cells)
            passed_over = passed_over or [(line, one) for one in others if _is_gnd_id(one)]
        for one in filter(None, ids):
            if len(one) > _LONGEST_ID or "\0" in one:
                raise InputError(f"{file}:{line}: this is no id; give a text file with one id a line")
            found = True
            yield one
    if not found:
        raise InputError(f"{file}: holds no id; write one on each line")
    for line, one in passed_over[:1]:
        message = f"only the first column is read, so {one} is not taken; give each id a line of its own"
        on_notice(Notice(Place(file, line, line), message))


def _rows(name: str) -> Iterator[tuple[int, list[str]]]:
    """The rows that have a filled cell, without the comments that `#` opens."""
    from gnd2rdf.readers.tables import rows_of

    try:
        data = sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes()
    except OSError as error:
        raise InputError(f"{name}: cannot be read: {error.strerror}; check the path after --ids") from None
    for line, cells in rows_of(data, name_of(name)):
        kept = []
        for cell in takewhile(lambda cell: not cell.startswith("#"), cells):
            text, comment, _ = cell.partition(" #")
            kept.append(text.strip().strip("\"'<>"))
            if comment:
                break
        if any(kept):
            yield line, kept


def _column_of(header: list[str]) -> int | None:
    headings = [cell.lower() for cell in header]
    if headings[0] in _OTHER_HEADINGS:
        return 0
    return next((index for index, heading in enumerate(headings) if heading in _GND_HEADINGS), None)


def _ids_in(cells: list[str]) -> tuple[list[str], list[str]]:
    """The ids that a line lists, and its other cells."""
    # A GND id has no blank or comma, so it ends at one, whichever sign parts the cells of this file.
    words = re.sub(r"(?<=\(DE-588\)) ", "", " ".join(cells)).translate(_SIGNS).split()
    if words and _is_gnd_id(words[0]) and cells[0]:
        return (words, []) if all(map(_is_gnd_id, words)) else (words[:1], words[1:])
    filled = list(filter(None, cells))
    # An institution's own ids are alike but for their digits, as `p1, p20` are.
    shapes = {re.sub("[0-9]+", "0", cell) for cell in filled}
    return (filled, []) if len(shapes) == 1 else (cells[:1], cells[1:])


def _is_gnd_id(text: str) -> bool:
    return has_gnd_form(parse_id(text).value.upper())
