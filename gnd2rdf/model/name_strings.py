"""The parts of a name as one string, punctuated as in DNB's RDF."""

import re
from collections.abc import Iterable

from gnd2rdf.model.format import FIELDS, name_subfields

NON_SORT_START, NON_SORT_END = "\x98", "\x9c"

_BRACKETS = {"()": (" (", ", ", ")"), "(:)": (" (", " : ", ")"), "<>": (" <", ", ", ">")}
_NON_SORTING = re.compile(f"{NON_SORT_START}[^{NON_SORT_START}{NON_SORT_END}]*{NON_SORT_END}")

_Joiner = tuple[str, str | None, str]
"""What opens a part, what stands between parts in one pair of brackets, and what closes them."""


def _joiners(kind: str) -> dict[str, _Joiner]:
    return {
        subfield.part: _BRACKETS.get(subfield.joiner) or (subfield.joiner.strip('"'), None, "")
        for subfield in reversed(name_subfields(kind))
        if subfield.joiner
    }


_JOINERS = {field.kind: _joiners(field.kind) for field in FIELDS if field.element == "heading"}
_JOINERS["family"] = _JOINERS["person"]

NAME_ELEMENTS = {
    kind: frozenset({*joiners, "surname", "personalName", "forename", "prefix", "comma", "creator"})
    for kind, joiners in _JOINERS.items()
}
"""For each kind of name, the elements that go into its string."""


def name_string(
    kind: str, parts: Iterable[tuple[str, str] | tuple[str, str, int]], with_creator: bool = False
) -> str:
    """Join the parts of a name, keeping the non-sort marks. A work's creator is left out unless asked for."""
    joiners = _JOINERS[kind]
    surname = forename = prefix = rest = ""
    comma = ","
    last: _Joiner | None = None
    for part in parts:
        element = part[0]
        # PICA gives the parts of a personal name in any order.
        if element == "surname" or element == "personalName":
            surname = f"{surname} {part[1]}" if surname else part[1]
        elif element == "forename":
            forename = f"{forename} {part[1]}" if forename else part[1]
        elif element in joiners:
            opener, between, closer = joiner = joiners[element]
            if between and joiner is last:
                rest = f"{rest[:-1]}{between}{part[1]}{closer}"
            elif rest or between or kind in ("person", "family"):
                # The stop of an abbreviation serves as the joining stop too.
                if opener == ". " and (rest or forename).endswith("."):
                    opener = " "
                rest += f"{opener}{part[1]}{closer}"
            else:
                rest = part[1]
            last = joiner
        elif element == "prefix":
            prefix += f" {part[1]}"
        elif element == "creator" and with_creator:
            surname = f"{part[1]}: "
        elif element == "comma":
            comma = part[1]
    if surname:
        return f"{surname}{comma} {forename}{prefix}{rest}" if forename else f"{surname}{prefix}{rest}"
    if kind in ("person", "family"):
        return f"{forename}{prefix}{rest}".lstrip(",/ ")
    return rest.lstrip()


def without_marks(text: str) -> str:
    return text.replace(NON_SORT_START, "").replace(NON_SORT_END, "")


def sort_form(text: str) -> str:
    """The name without the words that are marked as not sorting."""
    return " ".join(without_marks(_NON_SORTING.sub("", text)).split())
