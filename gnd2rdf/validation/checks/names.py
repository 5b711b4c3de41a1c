"""What only the source shows of a name: the order, case and codes of its subfields, and exact repeats."""

import re
from collections import Counter
from collections.abc import Container, Iterator
from itertools import pairwise, takewhile

from gnd2rdf.model.authority import Authority, Name, Placed
from gnd2rdf.model.format import NAME_PARTS, in_groups
from gnd2rdf.model.name_strings import without_marks
from gnd2rdf.model.records import SUBFIELD
from gnd2rdf.validation.checks import marks
from gnd2rdf.validation.faults import Fault
from gnd2rdf.validation.rules import RuleBook
from gnd2rdf.validation.shape_graph import local_name, term

_PROPERTIES = {part: term(name) for part, name in NAME_PARTS.items()}
_SCRIPT_SUBFIELDS = ("fieldLink", "script", "language")
_PROPER_CASE = {"relationCode": str.lower, "language": str.lower, "script": str.title}
_MUSIC = ("mediumOfPerformance", "arrangement", "key")
_INDICATORS = {"400": ("0 ", "1 ", "3 "), "410": ("1 ", "2 "), "411": ("2 ",), "430": (" 0",)}
_DATES = f"{SUBFIELD}d"
_GENERATED = re.compile(f"{SUBFIELD}[eiw]").search
_ONCE_IN_CREATOR = {
    dialect: {
        code for s in in_groups(["person"]) if not s.repeats("pica") for code in s.allowed_codes(dialect)
    }
    for dialect in ("marc", "aleph")
}
# The mapping reads these before a title although no creator has them, so the RDF does not show them.
_NOT_IN_CREATOR = {
    dialect: {
        code for s in in_groups(["title", "subdivision"]) if s.part != "title" for code in s.codes(dialect)
    }
    - {code for s in in_groups(["person", "conference", "subdivision"]) for code in s.allowed_codes(dialect)}
    for dialect in ("marc", "aleph")
}
_TITLE_TAGS = ("130", "430", "022A", "022@")


def check(authority: Authority, rules: RuleBook) -> list[Fault]:
    found: list[Fault] = []
    fields, dialect = authority.record.fields, authority.record.dialect
    for names, title_field in (authority.headings, "130"), (authority.variant_names, "430"):
        for name in names:
            elements = {part[0]: part for part in name.placed}
            if len(elements) < len(name.placed):
                found += _repeats(name, title_field, authority, rules)
            if authority.outside_gnd:
                continue
            tag, content = fields[name.field]
            if marks.may_be_wrong(content):
                found += marks.check(dialect, content, name.field)
            if name.kind == "title":
                found += _title(name, authority)
            if dialect in _NOT_IN_CREATOR and (
                name.kind == "title" or (name.kind == "person" and _is_odd(content, dialect))
            ):
                found += _marc_subfields(name, dialect, tag, content)
            if not elements.keys().isdisjoint(_PROPER_CASE):
                found += _wrong_case(name.placed, name.field)
                # In an 880 the script is part of $6, which has a place of its own.
                if tag != "880":
                    found += _script_subfields(name)
            if "fieldLink" in elements and elements.keys() & _SCRIPT_SUBFIELDS == {"fieldLink"}:
                found += _lone_field_link(name, title_field == "130", *elements["fieldLink"][1:])
    if not authority.outside_gnd:
        found += _other_fields(authority)
    return found


def _other_fields(authority: Authority) -> Iterator[Fault]:
    record = authority.record
    for name in authority.other_names:
        # MARC writes the codes of mappings in capitals.
        yield from _wrong_case([part for part in name.placed if part[0] != "relationCode"], name.field)
        if marks.may_be_wrong(content := record.fields[name.field][1]):
            yield from marks.check(record.dialect, content, name.field)
    for links in authority.relations, authority.dates:
        for link in links:
            for element, value, position in link.placed:
                if element == "relationCode" and value != value.lower():
                    yield Fault("code-case", link.field, value, subfield=element, position=position)


def _repeats(name: Name, title_field: str, authority: Authority, rules: RuleBook) -> Iterator[Fault]:
    """Find subfields that are repeated with the same value. The shapes find those with different values."""
    fields = ["name", {"title": title_field, "person": "person"}.get(name.kind, "")]
    for element, count in Counter(element for element, _, _ in name.placed).items():
        if count == 1:
            continue
        typed = [value for key, value, _ in name.placed if key == element]
        last = max(position for key, _, position in name.placed if key == element)
        if element == "fieldLink":
            yield Fault("field-link-repeated", name.field, " | ".join(typed), position=last)
        elif len({_PROPER_CASE.get(element, without_marks)(value) for value in typed}) == 1:
            for shape in (
                s for field in fields for s in rules.once.get((field, _PROPERTIES.get(element, "")), ())
            ):
                if not authority.outside_gnd or rules.shapes[shape].dialect == "marc21":
                    yield Fault(
                        local_name(shape), name.field, without_marks(" | ".join(typed)), position=last
                    )


def _is_odd(content: str, dialect: str) -> bool:
    """Whether a person's name is worth `_marc_subfields`. Most are not."""
    return dialect == "aleph" or content.count(_DATES) > 1 or bool(_GENERATED(content))


def _marc_subfields(name: Name, dialect: str, tag: str, content: str) -> Iterator[Fault]:
    """Find the faults in MARC and Aleph that the RDF hides, above all before a title."""
    subfields = _subfields(content)
    is_person, has_creator = tag.endswith("00"), name.kind == "title" and not tag.endswith("30")
    first = list(takewhile(lambda subfield: subfield[0] != "t", subfields))
    if is_person:
        for code, count in Counter(subfield[0] for subfield in first).items():
            if count > 1 and code in (_ONCE_IN_CREATOR[dialect] if has_creator else "d"):
                typed = " ".join(f"${code} {value}" for other, value, _ in first if other == code)
                last = max(position for other, _, position in first if other == code)
                yield Fault("subfield-repeated.source", name.field, without_marks(typed), position=last)
    if has_creator:
        of_person = "nq" if is_person and dialect == "marc" else ""
        yield from _undefined(name, first, {*_NOT_IN_CREATOR[dialect], *of_person})
    if dialect == "aleph":
        yield from _undefined(
            name, subfields if is_person or not has_creator else subfields[len(first) :], "a"
        )
    elif tag.endswith("30"):
        yield from _undefined(name, subfields, "t")
    # DNB generates these from $4. In a conference's name, $e is the subunit.
    if not any((code + value).startswith(("4", "94:")) for code, value, _ in subfields):
        yield from _undefined(name, subfields, "iw" if tag.endswith("11") else "eiw")


def _subfields(content: str) -> Placed:
    """Code, value and position of each subfield."""
    return [(text[0], text[1:], at) for at, text in enumerate(content.split(SUBFIELD)[1:]) if text]


def _undefined(name: Name, subfields: Placed, codes: Container[str]) -> Iterator[Fault]:
    for code, value, position in subfields:
        if value and code in codes:
            rule = "subfield-undefined.source"
            yield Fault(rule, name.field, without_marks(value), subfield=f"${code}", position=position)


def _title(name: Name, authority: Authority) -> Iterator[Fault]:
    for (before, _, _), (element, value, position) in pairwise(name.placed):
        if before == element == "qualifier":
            yield Fault("qualifiers-consecutive", name.field, without_marks(value), position=position)
    yield from marks.misplaced(name)
    dialect, (tag, content) = authority.record.dialect, authority.record.fields[name.field]
    if dialect.startswith("pica") and tag in _TITLE_TAGS:
        yield from _undefined(name, _subfields(authority.fields[name.field][1]), "t")
    elif tag == "411":
        for element, value, position in name.placed:
            if element in _MUSIC:
                yield Fault(
                    "music-subfield-in-411",
                    name.field,
                    without_marks(value),
                    subfield=element,
                    position=position,
                )
    if dialect == "marc" and content[:2] not in _INDICATORS.get(tag, (content[:2],)):
        yield Fault("indicators", name.field, content[:2].replace(" ", "#"))


def _wrong_case(parts: Placed, field: int) -> Iterator[Fault]:
    for element, value, position in parts:
        if element in _PROPER_CASE and value != _PROPER_CASE[element](value):
            yield Fault("code-case", field, without_marks(value), subfield=element, position=position)


def _script_subfields(name: Name) -> Iterator[Fault]:
    order = [
        _SCRIPT_SUBFIELDS.index(element) for element, _, _ in name.placed if element in _SCRIPT_SUBFIELDS
    ]
    if order != sorted(order):
        yield Fault("script-subfield-order", name.field, " ".join(f"${'TUL'[n]}" for n in order))


def _lone_field_link(name: Name, is_heading: bool, value: str, position: int) -> Iterator[Fault]:
    """Report a $T without $U or $L where it is forbidden. No shape can, since $T does not reach RDF."""
    if is_heading and name.kind in ("title", "person"):
        yield Fault("subfield-undefined.source", name.field, value, subfield="$T", position=position)
    elif name.kind == "title":
        yield Fault("script-subfields-in-work", name.field, value, position=position)
