"""The subfields that an institution maps to properties of its own."""

from gnd2rdf.model.authority import WHOLE_FIELD, Authority, Statement
from gnd2rdf.model.options import MappingOptions
from gnd2rdf.model.records import SUBFIELD


def read_local_subfields(authority: Authority, options: MappingOptions) -> None:
    """Add a statement for each field that has such subfields. They no longer count as not mapped."""
    by_tag = options.local_subfields()
    subfields: dict[int, list[int]] = {}
    local = set()
    for index, (tag, _) in enumerate(authority.record.fields):
        if iris := by_tag.get(tag):
            filled = [(n, s) for n, s in enumerate(authority.fields[index][1].split(SUBFIELD)[1:]) if s[1:]]
            subfields[index] = [position for position, _ in filled]
            if parts := [(iris[s[0]], s[1:], position) for position, s in filled if s[0] in iris]:
                authority.statements.append(Statement("local", parts, index))
                local |= {(index, position) for _, _, position in parts}
    if not subfields:
        return
    authority.reported = [
        (index, position)
        for index, reported in authority.reported
        for position in (subfields.get(index, [reported]) if reported == WHOLE_FIELD else [reported])
        if (index, position) not in local
    ]
    for name in (*authority.headings, *authority.variant_names):
        name.placed = [
            p for p in name.placed if p[0] != "undefinedSubfield" or (name.field, p[2]) not in local
        ]
