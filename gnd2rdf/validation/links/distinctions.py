"""What tells a record from others with its heading, as short texts that can be compared."""

import re
from collections.abc import Callable, Iterator
from zlib import crc32

from gnd2rdf.model.description import Description
from gnd2rdf.model.terms import LABEL, is_blank, is_literal, text_of
from gnd2rdf.validation.links.properties import DISTINCTIONS, NUMBERS
from gnd2rdf.validation.links.targets import targets_of

IDN_MARK = "\t"
"""Stands before an IDN, which may turn out to be the same record as a GND id."""

_NO_CREATOR = "no creator"
_DATE = re.compile(r"(((-?[0-9]+)(?:-[0-9]{2})?)(?:-[0-9]{2})?)").fullmatch
_COUNTING = {name: frozenset().union(*groups) for name, groups in DISTINCTIONS.items()}


def distinctions_of(description: Description, record_type: str) -> tuple[str, str]:
    """Those that a duplicate of the record must have too, and all that it has. Each is one line."""
    if record_type not in DISTINCTIONS:
        return "", ""
    counting, (decisive, _, creator) = _COUNTING[record_type], DISTINCTIONS[record_type]
    every, deciding = set(), set()
    has_creator = not creator
    for predicate, value in next(iter(description.nodes.values())):
        if predicate in counting:
            found = [
                f"{NUMBERS[predicate]} {text}" for text in _texts(description, value, predicate in decisive)
            ]
            every.update(found)
            if predicate in decisive:
                deciding.update(found)
            has_creator = has_creator or predicate in creator
    if not has_creator:
        every.add(_NO_CREATOR)
    return "\n".join(sorted(deciding or every)), "\n".join(sorted(every))


def _texts(description: Description, value: str, is_date: bool) -> Iterator[str]:
    if is_literal(value):
        text = text_of(value)
        # A day stands for its month and year too, so that it agrees with a record that knows only the year.
        date = _DATE(text) if is_date else None
        yield from date.groups() if date else [_short(text)]
    elif targets := targets_of(description, value):
        yield from (IDN_MARK * target.by_idn + target.key.rpartition("#")[2] for target in targets)
    elif is_blank(value):
        yield from (_short(text_of(o)) for p, o in description.nodes.get(value, ()) if p == LABEL)


def _short(text: str) -> str:
    return f"'{crc32(text.encode(errors='surrogatepass')):x}"


def with_keys(distinctions: str, key_of_idn: Callable[[str], str]) -> str:
    """The distinctions with each IDN replaced by its record's key."""
    lines = (line.partition(IDN_MARK) for line in distinctions.split("\n"))
    return "\n".join(sorted({start + (key_of_idn(idn) if idn else "") for start, _, idn in lines}))
