"""The same field or value twice."""

from gnd2rdf.model.name_strings import without_marks
from gnd2rdf.repairs.faulty import Faulty, Patch, Subfield

_OF_A_WHOLE_FIELD = ("field-identical", "field-repeated", "heading-repeated")


def keep_one(faulty: Faulty) -> Patch | None:
    index, rule = faulty.finding.index, faulty.finding.rule
    if index is None:
        return None
    if rule in _OF_A_WHOLE_FIELD and (twin := _later_twin(faulty, index)) is not None:
        return Patch(twin, None)
    # Only the value that the finding shows, since other subfields may repeat by right: $n1$pTeil$n1.
    shown = faulty.finding.value.casefold()
    values = set(shown.split(" | "))
    kept: dict[object, Subfield] = {}
    for position, subfield in enumerate(faulty.subfields()):
        value = without_marks(subfield.value).casefold()
        is_shown = value in values or f"${subfield.code} {value} ${subfield.code} {value}" in shown
        kept.setdefault(subfield if is_shown else position, subfield)
    return faulty.patch(list(kept.values()))


def _later_twin(faulty: Faulty, index: int) -> int | None:
    """The later one of this field and an equal one. Links are equal whatever they display in $8."""
    record = faulty.authority.record
    tag = record.fields[index][0]

    def said(number: int) -> object:
        content = faulty.authority.fields[number][1]
        shows_target = faulty.dialect == "pica" and "\x1f9" in content
        return [one for one in faulty.subfields(number) if one.code != "8"] if shows_target else content

    own = said(index)
    twins = (
        n for n, (other, _) in enumerate(record.fields) if other == tag and n != index and said(n) == own
    )
    return next((max(index, twin) for twin in twins), None)
