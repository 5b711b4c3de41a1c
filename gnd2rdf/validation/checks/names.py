"""What only the source shows of a name: the order, case and codes of its subfields, and exact repeats."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from gnd2rdf.model.authority import Authority, Name, Parts, values
from gnd2rdf.model.name_strings import without_marks
from gnd2rdf.model.records import SUBFIELD
from gnd2rdf.model.vocab import table
from gnd2rdf.validation.checks import marks
from gnd2rdf.validation.faults import Fault
from gnd2rdf.validation.rules import RuleBook
from gnd2rdf.validation.shape_graph import local_name, term

_PROPERTIES = {row["element"]: term(row["property"]) for row in table("name-parts") if row["property"]}
_SCRIPT_SUBFIELDS = ("fieldLink", "script", "language")
_PROPER_CASE = {"relationCode": str.lower, "language": str.lower, "script": str.title}
_MUSIC = ("mediumOfPerformance", "arrangement", "key")
_INDICATORS = {"400": ("0 ", "1 ", "3 "), "410": ("1 ", "2 "), "411": ("2 ",), "430": (" 0",)}
_DATES, _TITLE = f"{SUBFIELD}d", f"{SUBFIELD}t"
_ONCE_IN_CREATOR = {"marc": "abcd", "aleph": "pPncd"}
# The mapping reads these although the guides do not define them there, so the RDF does not show them.
_NOT_IN_CREATOR = {"marc": "fhklmnopqrsyz", "aleph": "afHlmorsuz"}
_TITLE_TAGS = ("130", "430", "022A", "022@")


def check(authority: Authority, rules: RuleBook) -> list[Fault]:
    found: list[Fault] = []
    fields, dialect = authority.record.fields, authority.record.dialect
    for names, title_field in (authority.headings, "130"), (authority.variant_names, "430"):
        for name in names:
            elements = dict(name.parts)
            if len(elements) < len(name.parts):
                found += _repeats(name, title_field, authority, rules)
            if authority.outside_gnd:
                continue
            tag, content = fields[name.field]
            if marks.may_be_wrong(content):
                found += marks.check(dialect, content, name.field)
            if name.kind == "title":
                found += _title(name, authority)
            if tag in ("100", "400") and (
                name.kind == "title" or dialect == "aleph" or content.count(_DATES) > 1
            ):
                found += _person(name, dialect, content)
            if not elements.keys().isdisjoint(_PROPER_CASE):
                found += _wrong_case(name.parts, name.field)
                # In an 880 the script is part of $6, which has a place of its own.
                if tag != "880":
                    found += _script_subfields(name)
            if "fieldLink" in elements and elements.keys() & _SCRIPT_SUBFIELDS == {"fieldLink"}:
                found += _lone_field_link(name, title_field == "130", elements["fieldLink"])
    if not authority.outside_gnd:
        found += _other_fields(authority)
    return found


def _other_fields(authority: Authority) -> Iterator[Fault]:
    record = authority.record
    for name in authority.other_names:
        # MARC writes the codes of mappings in capitals.
        yield from _wrong_case([part for part in name.parts if part[0] != "relationCode"], name.field)
        if marks.may_be_wrong(content := record.fields[name.field][1]):
            yield from marks.check(record.dialect, content, name.field)
    for links in authority.relations, authority.dates:
        for link in links:
            for element, value in link.parts:
                if element == "relationCode" and value != value.lower():
                    yield Fault("code-case", link.field, value, subfield=element)


def _repeats(name: Name, title_field: str, authority: Authority, rules: RuleBook) -> Iterator[Fault]:
    """Find subfields that are repeated with the same value. The shapes find those with different values."""
    fields = ["name", {"title": title_field, "person": "person"}.get(name.kind, "")]
    for element, count in Counter(element for element, _ in name.parts).items():
        if count == 1:
            continue
        typed = values(name.parts, element)
        if element == "fieldLink":
            yield Fault("field-link-repeated", name.field, " | ".join(typed))
        elif len({_PROPER_CASE.get(element, without_marks)(value) for value in typed}) == 1:
            for shape in (
                s for field in fields for s in rules.once.get((field, _PROPERTIES.get(element, "")), ())
            ):
                if not authority.outside_gnd or rules.shapes[shape].dialect == "marc21":
                    yield Fault(local_name(shape), name.field, without_marks(" | ".join(typed)))


def _person(name: Name, dialect: str, content: str) -> Iterator[Fault]:
    """Check a person's name in MARC or Aleph. Before a title, it reaches RDF as one text."""
    if dialect not in _ONCE_IN_CREATOR:
        return
    subfields = [subfield for subfield in content.partition(_TITLE)[0].split(SUBFIELD)[1:] if subfield]
    is_creator = name.kind == "title"
    for code, count in Counter(subfield[0] for subfield in subfields).items():
        if count > 1 and code in (_ONCE_IN_CREATOR[dialect] if is_creator else "d"):
            typed = " ".join(f"${code} {subfield[1:]}" for subfield in subfields if subfield[0] == code)
            yield Fault("subfield-repeated.source", name.field, without_marks(typed))
    if is_creator:
        yield from _undefined(name, subfields, _NOT_IN_CREATOR[dialect])
    if dialect == "aleph":
        rest = content.partition(_TITLE)[2].split(SUBFIELD)[1:] if is_creator else subfields
        yield from _undefined(name, rest, "a")


def _undefined(name: Name, subfields: list[str], codes: str) -> Iterator[Fault]:
    for subfield in subfields:
        if subfield[1:] and subfield[0] in codes:
            yield Fault(
                "subfield-undefined.source",
                name.field,
                without_marks(subfield[1:]),
                subfield=f"${subfield[0]}",
            )


def _title(name: Name, authority: Authority) -> Iterator[Fault]:
    for (before, _), (element, value) in pairwise(name.parts):
        if before == element == "qualifier":
            yield Fault("qualifiers-consecutive", name.field, without_marks(value))
    yield from marks.misplaced(name)
    dialect, (tag, content) = authority.record.dialect, authority.record.fields[name.field]
    if tag in _TITLE_TAGS:
        subfields = authority.fields[name.field][1].split(SUBFIELD)[1:]
        yield from _undefined(name, subfields, "a" if dialect == "aleph" else "t")
    elif tag == "411":
        for element, value in name.parts:
            if element in _MUSIC:
                yield Fault("music-subfield-in-411", name.field, without_marks(value), subfield=element)
    if dialect == "marc" and content[:2] not in _INDICATORS.get(tag, (content[:2],)):
        yield Fault("indicators", name.field, content[:2].replace(" ", "#"))


def _wrong_case(parts: Parts, field: int) -> Iterator[Fault]:
    for element, value in parts:
        if element in _PROPER_CASE and value != _PROPER_CASE[element](value):
            yield Fault("code-case", field, without_marks(value), subfield=element)


def _script_subfields(name: Name) -> Iterator[Fault]:
    order = [_SCRIPT_SUBFIELDS.index(element) for element, _ in name.parts if element in _SCRIPT_SUBFIELDS]
    if order != sorted(order):
        yield Fault("script-subfield-order", name.field, " ".join(f"${'TUL'[n]}" for n in order))


def _lone_field_link(name: Name, is_heading: bool, value: str) -> Iterator[Fault]:
    """Report a $T without $U or $L where it is forbidden. No shape can, since $T does not reach RDF."""
    if is_heading and name.kind in ("title", "person"):
        yield Fault("subfield-undefined.source", name.field, value, subfield="$T")
    elif name.kind == "title":
        yield Fault("script-subfields-in-work", name.field, value)
