"""An explanation as rows of CSV, and as two columns of text."""

import csv
import io
import re
from collections.abc import Callable
from functools import cache, lru_cache
from itertools import chain, repeat

import click
from rich.cells import cell_len

from gnd2rdf.explaining import COLUMNS, LEFT_OUT, MAPPED, NOT_MAPPED, REDUNDANT, ExplainedField, explain
from gnd2rdf.mapping.tracing import Triple
from gnd2rdf.model.description import Description
from gnd2rdf.model.name_strings import NON_SORT_END, NON_SORT_START
from gnd2rdf.model.terms import GND, TYPE
from gnd2rdf.text.controls import visible
from gnd2rdf.text.spreadsheets import spreadsheet_safe
from gnd2rdf.text.tables import wrap
from gnd2rdf.writers.syntaxes.syntax import prefixed

CSV_HEADER = ",".join(COLUMNS) + "\r\n"

_IN_GND = f"<{GND}"
_IS_LATIN = re.compile("[ -~\xa1-\xac\xae-\u02ff↳]*").fullmatch
"""Such a text takes as many cells as it has letters."""
_COLOURS = {MAPPED: None, REDUNDANT: "cyan", LEFT_OUT: "bright_black", NOT_MAPPED: "red"}

_Line = tuple[str, str | None]
"""Text and colour."""


def as_csv(description: Description) -> str:
    """The rows of one record, without the header."""
    explanation = explain(description)
    text = io.StringIO()
    record, write = spreadsheet_safe(explanation.record), csv.writer(text).writerow
    for field in explanation.fields:
        name = spreadsheet_safe(field.column or field.tag)
        for code, value, fate, detail in field.subfields:
            code = code if code.isalnum() else spreadsheet_safe(code)
            write((record, name, code, spreadsheet_safe(value), fate, detail and spreadsheet_safe(detail)))
    return text.getvalue()


def as_text(description: Description, width: int, colour: bool) -> str:
    """Each field on the left, and its triples on the right."""
    explanation = explain(description)
    left_width = max(24, (width - 3) * 9 // 20)
    right_width = max(24, width - 3 - left_width)

    def styled(text: str, foreground: str | None = None, bold: bool | None = None) -> str:
        return click.style(text, fg=foreground, bold=bold) if colour and (foreground or bold) else text

    def rule(joint: str) -> str:
        return styled(f"{'─' * left_width}─{joint}─{'─' * right_width}", "bright_black")

    lines = [
        styled(visible(f"<{description.iri}>"), bold=True),
        visible(f"{description.place}, read as {explanation.read_as}"),
    ]
    blocks = [(_source(field, left_width), field.triples) for field in explanation.fields]
    if explanation.other_triples:
        blocks.append(([("the record as a whole", _COLOURS[LEFT_OUT])], explanation.other_triples))
    bar, between = styled("│", "bright_black"), rule("┼")
    blank = f"{' ' * left_width} {bar}"
    for number, (source, triples) in enumerate(blocks):
        lines.append(between if number else rule("┬"))
        turtle = _turtle(triples, description.iri, right_width) if triples else []
        for (left, foreground), right in zip(source, chain(turtle, repeat("")), strict=False):
            padding = " " * (left_width - _width(left))
            left = styled(left, foreground) if colour else left
            lines.append(f"{left}{padding} {bar} {right}" if right else f"{left}{padding} {bar}")
        for right in turtle[len(source) :]:
            lines.append(f"{blank} {right}")
    return "\n".join([*lines, rule("┴"), "", ""])


def _source(field: ExplainedField, width: int) -> list[_Line]:
    lines: list[_Line] = []
    if field.column:
        lines += [(line, None) for line in _hanging("", f'column "{field.column}"', width)]
    indicators = field.indicators.replace(" ", "#") if field.indicators.strip() else ""
    head = visible(f"{field.tag} {indicators}".rstrip()).ljust(6) + " "
    indent, subfields = " " * len(head), field.subfields
    for position, (code, value, fate, detail) in enumerate(subfields, 1):
        if not value.isascii():
            value = value.replace(NON_SORT_START, "<<").replace(NON_SORT_END, ">>")
        colour = _COLOURS[fate]
        for line in _hanging(f"{head}${code} " if code else head, value, width):
            lines.append((line, colour))
        head = indent
        # Neighbours with the same fate share one remark.
        if fate != MAPPED and (position == len(subfields) or subfields[position][2:] != (fate, detail)):
            lines += _remark(indent, fate, detail, width)
    return lines


@lru_cache(maxsize=256)
def _remark(indent: str, fate: str, detail: str, width: int) -> list[_Line]:
    remark = f"{fate} with {detail}" if fate == REDUNDANT else f"{fate}: {detail}"
    return [(line, _COLOURS[fate]) for line in _hanging(f"{indent}↳ ", remark, width)]


def _turtle(triples: list[Triple], iri: str, width: int) -> list[str]:
    """Predicates and objects, one a line. The triples of a blank node stand below its first mention."""
    named = []
    blank: dict[str, list[Triple]] = {}
    for triple in triples:
        if triple[0][0] == "_":
            blank.setdefault(triple[0], []).append(triple)
        else:
            named.append(triple)
    lines: list[str] = []
    record, about = f"<{iri}>", f"<{iri}/about>"

    def add(said: list[Triple], indent: str) -> None:
        for subject, predicate, value in said:
            start = _predicate(predicate)
            if not indent and subject != record:
                start = f"{'/about' if subject == about else subject} {start}"
            if value in blank:
                lines.extend(_hanging(indent, f"{start} [", width))
                add(blank.pop(value), f"{indent}    ")
                lines.append(f"{indent}]")
            else:
                shown = _short(value) if value[-1] == ">" else "[ the same ]" if value[0] == "_" else value
                line = f"{indent}{start} {shown}"
                if len(line) + 2 <= width and line.isascii() and line.isprintable():
                    lines.append(line)
                else:
                    first, *rest = _hanging(f"{indent}  ", f"{start} {shown}", width)
                    lines.extend((first[2:], *rest))

    add(named, "")
    return lines


@lru_cache(maxsize=1024)
def _predicate(predicate: str) -> str:
    return "a" if predicate == TYPE else _short(predicate)


def _short(value: str) -> str:
    """Abbreviate an IRI, or the datatype of a literal."""
    if value.startswith(_IN_GND):
        return value
    text, typed, iri = value.rpartition('"^^')
    return f"{text}{typed}{prefixed(iri) or iri}"


def _width(text: str) -> int:
    return len(text) if text.isascii() or _IS_LATIN(text) else cell_len(text)


def _hanging(head: str, text: str, width: int) -> list[str]:
    """The text in lines of this width: the first after `head`, the others indented as far."""
    room = width - len(head)
    if not text.isprintable():
        text = visible(text)
    if not (text.isascii() or _IS_LATIN(text)):
        return _indented(head, wrap(text, max(8, room)) or [""])
    if len(text) <= room:
        return [head + text]
    return _indented(head, _lines_of(max(8, room))(text))


def _indented(head: str, lines: list[str]) -> list[str]:
    indent = " " * len(head)
    return [head + lines[0], *[indent + line for line in lines[1:]]]


@cache
def _lines_of(width: int) -> Callable[[str], list[str]]:
    """Breaks a text whose letters take one cell each: at blanks, and within a word that is too long."""
    return re.compile(f" ?(.{{1,{width}}}(?= |$)|.{{{width}}})").findall
