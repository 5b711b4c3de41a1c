"""The check digit of a record's GND id."""

from gnd2rdf.model.description import Description
from gnd2rdf.model.identifiers import gnd_id, has_valid_check_digit
from gnd2rdf.model.terms import is_literal, term, text_of
from gnd2rdf.validation.faults import Fault

_IDENTIFIER = term("gndo:gndIdentifier")


def check(description: Description) -> list[Fault]:
    if description.authority:
        numbers = [description.authority.gnd_id] if description.authority.gnd_id else []
    else:
        numbers = [text_of(o) for _, p, o in description.triples() if p == _IDENTIFIER and is_literal(o)]
    wrong = (number for number in numbers if gnd_id(number) != number or not has_valid_check_digit(number))
    return [Fault("gnd-id-check-digit", None, number) for number in wrong]
