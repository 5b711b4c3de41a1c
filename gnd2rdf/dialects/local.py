"""The subfields that an institution maps to properties of its own."""

from gnd2rdf.model.authority import Authority, Statement
from gnd2rdf.model.options import MappingOptions
from gnd2rdf.model.records import SUBFIELD


def read_local_subfields(authority: Authority, options: MappingOptions) -> None:
    """Add a statement for each field that has such subfields. They no longer count as not mapped."""
    by_tag = options.local_subfields()
    properties = {i: by_tag[tag] for i, (tag, _) in enumerate(authority.record.fields) if tag in by_tag}
    if not properties:
        return
    unmapped = []
    for index, code in authority.unmapped:
        if index not in properties:
            unmapped.append((index, code))
        else:
            codes = [code] if code else [subfield[0] for subfield in _subfields(authority, index)]
            unmapped += [(index, code) for code in codes if code[0] not in properties[index]]
    authority.unmapped = unmapped
    for index, iris in properties.items():
        if parts := [(iris[s[0]], s[1:]) for s in _subfields(authority, index) if s[0] in iris]:
            authority.statements.append(Statement("local", parts, index))
    for name in (*authority.headings, *authority.variant_names):
        if iris := properties.get(name.field, {}):
            name.parts = [(e, v) for e, v in name.parts if e != "undefinedSubfield" or v[1] not in iris]


def _subfields(authority: Authority, index: int) -> list[str]:
    return [subfield for subfield in authority.fields[index][1].split(SUBFIELD)[1:] if subfield[1:]]
