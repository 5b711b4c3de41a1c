"""Text tables: their encoding, their delimiter, and their cells.

Python's `csv` drops the quotes of `"Egmont" by Goethe`, and cannot tell where in the text a cell stands.
"""

import codecs
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from gnd2rdf.errors import InputError

ASSUMED_ENCODING = "cp1252"
DELIMITERS = ",;\t|"
SAMPLE_ROWS = 1000

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_SEPARATOR_LINE = re.compile(r'(?i)"?sep=(.)"?[,;\t]*(?:\r\n|\r|\n)')
_BEACON = re.compile(r"(?im)^#(?:FORMAT:?\s+BEACON|(?:PREFIX|TARGET):?\s+https?:)")
_LINE = re.compile(r"([^\r\n]*)(?:\r{0,2}\n|\r|\Z)")
_LINE_END = re.compile(r"\r{0,2}\n|\r")


class Row(NamedTuple):
    line: int
    cells: list[str]
    start: int = 0
    """The offset of the row in the text."""


@dataclass
class Text:
    file: str
    text: str
    encoding: str

    def __post_init__(self) -> None:
        stated = _SEPARATOR_LINE.match(self.text)
        self.is_beacon = self.text.startswith("#") and bool(_BEACON.search(self.text[:4096]))
        self.delimiters = stated[1] if stated else "|" if self.is_beacon else DELIMITERS
        self._start = stated.end() if stated else 0

    def rows(self, delimiter: str) -> Iterator[Row]:
        """Raises InputError at a quote that is never closed, since it would swallow the rows after it."""
        text, at, line = self.text, self._start, 2 if self._start else 1
        while at < len(text) and (found := _LINE.match(text, at)):
            if self.is_beacon:
                yield Row(line, [found[1]] if found[1].startswith("#") else found[1].split("|"), at)
            elif '"' not in found[1]:
                yield Row(line, [cell.lstrip(" ") for cell in found[1].split(delimiter)], at)
            else:
                cells = list(self._cells(at, delimiter, line))
                yield Row(line, [value for value, _ in cells], at)
                end = cells[-1][1][1]
                line += len(_LINE_END.findall(text, at, end))
                found = _LINE.match(text, end) or found
            at, line = found.end(), line + 1

    def sample(self, delimiter: str) -> list[list[str]]:
        """The first rows, as far as this delimiter can read them."""
        rows = []
        try:
            for row in islice(self.rows(delimiter), SAMPLE_ROWS):
                rows.append(row.cells)
        except InputError:
            pass
        return rows

    def spans(self, row: Row, delimiter: str) -> list[tuple[int, int]]:
        """Where each cell of a row starts and ends in the text, quotes included."""
        return [span for _, span in self._cells(row.start, delimiter, row.line)]

    def _cells(self, at: int, delimiter: str, line: int) -> Iterator[tuple[str, tuple[int, int]]]:
        rest = f"[^{re.escape(delimiter)}\r\n]*"
        quoted = "(?!)" if self.is_beacon else '"(?:[^"]|"")*+"'
        pattern = re.compile(f" *({quoted})?({rest})")
        while cell := pattern.match(self.text, at):
            quote, after = cell[1] or "", cell[2]
            if quote and not after.strip():
                yield quote[1:-1].replace('""', '"'), cell.span()
            elif _LINE_END.search(quote) or (not quote and after.startswith('"') and not self.is_beacon):
                raise InputError(f"{self.file}:{line}: a quote is opened and not closed; close or double it")
            else:
                yield quote + after, cell.span()
            if not self.text.startswith(delimiter, cell.end()):
                return
            at = cell.end() + 1

    def likely_delimiter(self, *, ragged: bool = False) -> str:
        """The delimiter of a table without a header: the one that gives most rows the same width.

        A list of names has one column, though each has a comma. If `ragged`, any delimiter in any row counts.
        """
        samples = {delimiter: self.sample(delimiter) for delimiter in self.delimiters}
        fitting = {}
        for delimiter, rows in samples.items():
            rows = [row for row in rows if any(row)]
            widths = Counter(len(row) for row in rows if len(row) > 1)
            fitting[delimiter] = max(widths.values(), default=0)
            is_punctuation = delimiter in ",;" and not re.search(f"{delimiter}[^ ]", self.text[:100_000])
            if not ragged and (is_punctuation or 2 * widths.total() < len(rows)):
                fitting[delimiter] = -widths.total()
        best = max(fitting.values())
        among = [delimiter for delimiter, count in fitting.items() if count == best]
        # Of those that split as many rows, the one that is rarest in text.
        return min(among, key="\t;|,".find) if best > 0 else among[0]


def decoded(data: bytes, file: str, encoding: str | None, option: str) -> Text:
    """`option` is the one with which the user can name the encoding."""
    encoding = next((name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), encoding)
    if not encoding and b"\0" in data[:200]:
        encoding = "utf-16-le" if data[1:200:2].count(0) > data[0:200:2].count(0) else "utf-16-be"
    try:
        try:
            return Text(file, data.decode(encoding or "utf-8"), encoding or "utf-8")
        except UnicodeDecodeError:
            # A file that has UTF-8 in it is damaged UTF-8, and no code page would read it right.
            if encoding or _is_mostly_utf8(data):
                raise
            return Text(file, data.decode(ASSUMED_ENCODING), ASSUMED_ENCODING)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{file}:{line}: not valid as {encoding or 'UTF-8'}; save the table as CSV UTF-8"
            + (f", or give {option}" if option else "")
        ) from None
    except (LookupError, ValueError):
        raise InputError(
            f'unknown encoding "{encoding}"; use a name such as utf-8, cp1252 or mac-roman'
        ) from None


def _is_mostly_utf8(data: bytes) -> bool:
    text = data.decode(errors="replace")
    return len(text) - len(text.encode("ascii", "ignore")) > 2 * text.count("\ufffd")
