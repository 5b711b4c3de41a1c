"""Finds the subfield that makes another one redundant."""

from collections.abc import Iterator

from gnd2rdf.explain.trials import Edits, Trials
from gnd2rdf.model.name_strings import without_marks

_MOST_TRIED = 40
_ALIKE = 4

_Place = tuple[int, int]
"""The index of a field, and a position in it."""


def find_twin(trials: Trials, index: int, position: int, whole_field: bool, only_alike: bool) -> str:
    """Tag, code and value of a subfield that says the same as this one; empty if there is none.

    The proof is that this one starts to count once its twin is changed or gone. With `whole_field`, the
    twin is in another field. With `only_alike`, its value must resemble this one's.
    """
    context = trials.context(index)
    tags = trials.authority.record.fields
    gone: Edits = {index: None} if whole_field else trials.without(index, position)
    if (heading := trials.authority.preferred_name) and trials.gives_type(index) and not only_alike:
        retagged = [trials.run(context, edits, retag=True).statements for edits in ({}, gone)]
        if retagged[0] != retagged[1]:
            return f"{tags[heading.field][0]}, whose kind of name shows the type"
    for twins in _candidates(trials, (index, position), whole_field, only_alike):
        other, at = twins[0]
        if other == index:
            pairs = [(trials.changed(index, at), trials.changed(index, at, position))]
        else:
            changed = {field: trials.changed(field, place)[field] for field, place in twins}
            removed = dict.fromkeys(changed)
            pairs = [(changed, {**changed, **gone}), (removed, {**removed, **gone})]
        if any(trials.run(context, one) != trials.run(context, both) for one, both in pairs):
            return _named(trials, other, at)
    # A repeat needs no trial. One could not show it where a third field says the same too.
    subfield = trials.subfields(index)[position]
    repeats = (other for other in context.read if other != index and tags[other][0] == tags[index][0])
    if not only_alike and any(subfield in trials.subfields(other) for other in repeats):
        return _named(trials, index, position)
    return ""


def _named(trials: Trials, index: int, position: int) -> str:
    subfield = trials.subfields(index)[position]
    code = "" if trials.is_control_field(index) else f"${subfield[0]} "
    return f"{trials.authority.record.fields[index][0]} {code}{without_marks(subfield[1:])}"


def _candidates(trials: Trials, place: _Place, whole_field: bool, only_alike: bool) -> Iterator[list[_Place]]:
    """Possible twins, the likeliest first. Those with the very same value are tried together."""
    index, position = place
    value = trials.subfields(index)[position][1:].casefold()
    others = {
        (other, at): subfield[1:].casefold()
        for other in trials.context(index).read
        if not (whole_field and other == index)
        for at, subfield in enumerate(trials.subfields(other))
        if (other, at) != place and subfield[1:]
    }
    if same := [twin for twin, text in others.items() if text == value and twin[0] != index]:
        yield same
    # Numbers and addresses for one thing differ at their start.
    alike = [twin for twin, text in others.items() if text.endswith(value[-_ALIKE:])]
    rest = [] if only_alike else [twin for twin in others if twin not in alike]
    for twins in (alike, rest):
        twins.sort(key=lambda twin: twin[0] != index)
    yield from ([twin] for twin in (alike + rest)[:_MOST_TRIED])
