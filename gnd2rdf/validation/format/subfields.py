"""The subfields of one field: undefined, repeated, missing, in conflict or badly written."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from gnd2rdf.model.name_strings import without_marks
from gnd2rdf.validation.advice import either
from gnd2rdf.validation.faults import Details, Fault
from gnd2rdf.validation.format.definitions import (
    NAME_GROUPS,
    FieldDefinition,
    SubfieldDefinition,
    Subfields,
    copied_codes,
)
from gnd2rdf.validation.format.forms import broken_forms

# Both pass over an empty subfield, as the dialects do.
_CODES = re.compile("\x1f((?>9.:|.))[^\x1f]").findall
_VALUES = re.compile("\x1f(?>9.:|.)([^\x1f]+)").findall
_MARKS_OF_A_COPY = frozenset("0678")

_Present = dict[int, SubfieldDefinition]
"""The defined subfields of a field, by position."""


class _Flaw(NamedTuple):
    """A fault that follows from the codes alone."""

    rule: str
    positions: list[int]
    """The subfields whose values the finding shows."""
    details: Details


class _Written(NamedTuple):
    """A subfield whose value has a form."""

    position: int
    form: str
    chooser: int | None
    """The position of the subfield that chooses among the form's rows."""


def subfield_faults(field: FieldDefinition, content: str, index: int) -> list[Fault]:
    codes = tuple(_CODES(content))
    flaws, written = _plan(field, codes)
    if not (flaws or written):
        return []
    values = [value.strip() for value in _VALUES(content)]
    faults = [
        Fault(rule, index, without_marks(" | ".join(values[n] for n in positions)), details)
        for rule, positions, details in flaws
    ]
    first: dict[str, str] = {}
    listed = set()
    for position, name, chooser in written:
        code, value = codes[position], values[position]
        details: Details = {"code": f"${code}"}
        broken = broken_forms(name, value, "" if chooser is None else values[chooser])
        if (code, value) not in listed:
            for form, text in broken:
                former = first.setdefault(form.rule, text)
                faults.append(
                    Fault(form.rule, index, text, {**details, "remedy": form.remedy}, former_value=former)
                )
        elif not broken and field.subfields[code].repeatable:
            faults.append(Fault("field-identical.value", index, value, details))
        listed.add((code, value))
    return faults


@lru_cache(maxsize=4096)
def _plan(field: FieldDefinition, codes: tuple[str, ...]) -> tuple[list[_Flaw], list[_Written]]:
    """What is wrong with this sequence of codes, and which values to look at. Few sequences occur."""
    title = codes.index("t") if field.title_subfields and "t" in codes else len(codes)
    if title < len(codes) and "repeat" in field.left_to_default_rules:
        return [], []
    positions = _own_positions(field, codes)
    flaws: list[_Flaw] = []
    present: _Present = {}
    for subfields, run in (
        (field.subfields, [n for n in positions if n < title]),
        (field.title_subfields, [n for n in positions if n >= title]),
    ):
        flaws += _undefined_and_repeated(subfields, codes, run)
        present |= {n: subfields[codes[n]] for n in run if codes[n] in subfields}
    # A subfield under a wrong code is not missing as well.
    if len(present) == len(positions):
        flaws += _missing(field.subfields, present) or _in_conflict(field.subfields, codes, present)
    if field.copies_target and "9" in codes and "a" in codes and _MARKS_OF_A_COPY.isdisjoint(codes):
        flaws += [_Flaw("link-and-text", [codes.index("a")], {})] if field.pica3 != "689" else []
    first = {subfield.name: n for n, subfield in reversed(present.items())}
    written = [_Written(n, s.form, first.get(s.chosen_by)) for n, s in present.items() if s.form]
    return flaws, written


def _own_positions(field: FieldDefinition, codes: tuple[str, ...]) -> list[int]:
    """The positions of the subfields that are no copy of a linked record's data."""
    if not (field.copies_target and "9" in codes):
        return list(range(len(codes)))
    link = codes.index("9")
    own = {code for code, s in field.subfields.items() if s.group not in NAME_GROUPS and s.duty != "kind"}
    copied = copied_codes() - own
    return [n for n, code in enumerate(codes) if n <= link or code not in copied]


def _undefined_and_repeated(subfields: Subfields, codes: tuple[str, ...], run: list[int]) -> Iterator[_Flaw]:
    for code, count in Counter(codes[n] for n in run).items():
        if code not in subfields or (count > 1 and not subfields[code].repeatable):
            positions = [n for n in run if codes[n] == code]
            if code in subfields:
                yield _Flaw("subfield-not-repeatable", positions, {"code": f"${code}"})
            else:
                usual = " ".join(dict.fromkeys(f"${subfield.codes[0]}" for subfield in subfields.values()))
                yield _Flaw("subfield-not-in-format", positions, {"code": f"${code}", "codes": usual})


def _either(subfields: list[SubfieldDefinition]) -> tuple[str, str]:
    return either(list(dict.fromkeys(f"${subfield.codes[0]}" for subfield in subfields)))


def _missing(subfields: Subfields, present: _Present) -> list[_Flaw]:
    """The first duty that no subfield meets."""
    met = {"", *(subfield.duty for subfield in present.values())}
    for duty in (subfield.duty for subfield in subfields.values() if subfield.duty not in met):
        codes = _either([subfield for subfield in subfields.values() if subfield.duty == duty])
        return [_Flaw("subfield-missing", [], {"codes": codes})]
    return []


def _in_conflict(subfields: Subfields, codes: tuple[str, ...], present: _Present) -> list[_Flaw]:
    """The first subfield that lacks one that it needs, or meets one that it excludes."""
    names = {subfield.name for subfield in present.values()}
    for position, subfield in present.items():
        if excluded := [s for s in subfields.values() if s.name in subfield.excludes and s.name in names]:
            details: Details = {"code": f"${codes[position]}", "codes": _either(excluded)}
            return [_Flaw("subfield-conflict", [position], details)]
    for position, subfield in present.items():
        if subfield.needs and names.isdisjoint(subfield.needs):
            needed = [s for s in subfields.values() if s.name in subfield.needs]
            details = {"code": f"${codes[position]}", "codes": _either(needed)}
            return [_Flaw("subfield-missing.beside", [position], details)]
    return []
