"""An explanation as rows of CSV, and as two columns of text."""

import csv
import io
from collections.abc import Iterator
from itertools import zip_longest

import click
from rich.cells import cell_len

from gnd2rdf.explain import LEFT_OUT, MAPPED, NOT_MAPPED, REDUNDANT, ExplainedField, explain
from gnd2rdf.mapping.tracing import Triple
from gnd2rdf.model.description import Description
from gnd2rdf.model.name_strings import NON_SORT_END, NON_SORT_START
from gnd2rdf.model.terms import TYPE, is_blank, is_iri
from gnd2rdf.text.controls import visible
from gnd2rdf.text.spreadsheets import spreadsheet_safe
from gnd2rdf.text.tables import wrap
from gnd2rdf.writers.syntaxes.syntax import prefixed

CSV_HEADER = "record,field,subfield,value,fate,detail\r\n"

_COLOURS = {MAPPED: None, REDUNDANT: "cyan", LEFT_OUT: "bright_black", NOT_MAPPED: "red"}
_MARKS = str.maketrans({NON_SORT_START: "<<", NON_SORT_END: ">>"})

_Line = tuple[str, str | None]
"""Text and colour."""


def as_csv(description: Description) -> str:
    """The rows of one record, without the header."""
    explanation = explain(description)
    text = io.StringIO()
    csv.writer(text).writerows(
        [spreadsheet_safe(cell) for cell in (explanation.record, field.column or field.tag, *verdict)]
        for field in explanation.fields
        for verdict in field.subfields
    )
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
    blocks = [(list(_source(field, left_width)), field.triples) for field in explanation.fields]
    if explanation.other_triples:
        blocks.append(([("the record as a whole", _COLOURS[LEFT_OUT])], explanation.other_triples))
    for number, (source, triples) in enumerate(blocks):
        lines.append(rule("┼" if number else "┬"))
        turtle = [(line, None) for line in _turtle(triples, description.iri, right_width)]
        for (left, foreground), (right, _) in zip_longest(source, turtle, fillvalue=("", None)):
            padding = " " * (left_width - cell_len(left))
            lines.append(
                f"{styled(left, foreground)}{padding} {styled('│', 'bright_black')} {right}".rstrip()
            )
    return "\n".join([*lines, rule("┴"), "", ""])


def _source(field: ExplainedField, width: int) -> Iterator[_Line]:
    if field.column:
        yield from ((line, None) for line in _hanging("", f'column "{field.column}"', width))
    head = f"{field.tag} {field.indicators.replace(' ', '#') if field.indicators.strip() else ''}".ljust(7)
    head += "" if head.endswith(" ") else " "
    for position, (code, value, fate, detail) in enumerate(field.subfields, 1):
        for line in _hanging(head + (f"${code} " if code else ""), value.translate(_MARKS), width):
            yield line, _COLOURS[fate]
        head = " " * len(head)
        # Neighbours with the same fate share one remark.
        if fate != MAPPED and [v[2:] for v in field.subfields[position : position + 1]] != [(fate, detail)]:
            remark = f"{fate} with {detail}" if fate == REDUNDANT else f"{fate}: {detail}"
            yield from ((line, _COLOURS[fate]) for line in _hanging(f"{head}↳ ", remark, width))


def _turtle(triples: list[Triple], iri: str, width: int) -> Iterator[str]:
    """Predicates and objects, one a line. The triples of a blank node stand below its first mention."""
    blank: dict[str, list[Triple]] = {}
    for triple in triples:
        if is_blank(triple[0]):
            blank.setdefault(triple[0], []).append(triple)

    def lines(said: list[Triple], indent: str) -> Iterator[str]:
        for subject, predicate, value in said:
            start = "a" if predicate == TYPE else _short(predicate)
            if is_iri(subject) and subject != f"<{iri}>":
                start = f"{'/about' if subject == f'<{iri}/about>' else subject} {start}"
            if value in blank:
                yield from _hanging(indent, f"{start} [", width)
                yield from lines(blank.pop(value), f"{indent}    ")
                yield f"{indent}]"
            else:
                text = f"{start} {'[ the same ]' if is_blank(value) else _short(value)}"
                first, *rest = _hanging(f"{indent}  ", text, width)
                yield from (first[2:], *rest)

    return lines([triple for triple in triples if not is_blank(triple[0])], "")


def _short(value: str) -> str:
    if is_iri(value):
        return prefixed(value) or value
    text, typed, datatype = value.rpartition('"^^') if value.endswith(">") else ("", "", "")
    return f"{text}{typed}{_short(datatype)}" if typed else value


def _hanging(head: str, text: str, width: int) -> list[str]:
    first, *rest = wrap(visible(text), max(8, width - len(head))) or [""]
    return [head + first, *(" " * len(head) + line for line in rest)]
