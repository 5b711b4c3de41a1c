"""The rules of shapes/in-code.ttl, and subfields repeated with the same value, which RDF cannot show."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise, takewhile

from gnd2rdf.model.authority import Authority, Name, Parts, values
from gnd2rdf.model.description import Description
from gnd2rdf.model.identifiers import gnd_id, has_valid_check_digit
from gnd2rdf.model.name_strings import NON_SORT_END, NON_SORT_START, without_marks
from gnd2rdf.model.records import SUBFIELD
from gnd2rdf.model.terms import is_literal, text_of
from gnd2rdf.model.vocab import table
from gnd2rdf.validation.faults import Fault
from gnd2rdf.validation.rules import RuleBook
from gnd2rdf.validation.shape_graph import local_name, term

_IDENTIFIER = term("gndo:gndIdentifier")
_PROPERTIES = {row["element"]: term(row["property"]) for row in table("name-parts") if row["property"]}
_SCRIPT_SUBFIELDS = ("fieldLink", "script", "language")
_PROPER_CASE = {"relationCode": str.lower, "language": str.lower, "script": str.title}
_IN_TITLE = {
    row["element"] for row in table("name-parts") if row["kind"] in ("title", "all") and row["joiner"]
}
_MUSIC = ("mediumOfPerformance", "arrangement", "key")
_INDICATORS = {"400": ("0 ", "1 ", "3 "), "410": ("1 ", "2 "), "411": ("2 ",), "430": (" 0",)}
_DATES = f"{SUBFIELD}d"
_ONCE_IN_CREATOR = {"marc": "abcd", "aleph": "pPncd"}
_NL_SUBFIELDS = set("adfghiklmnoprstvwxyz568")


def _fault(rule: str, field: int | None, value: str = "") -> Fault:
    return Fault(rule, field, without_marks(value))


def faults(description: Description, rules: RuleBook) -> list[Fault]:
    authority = description.authority
    if authority is None:
        numbers = [text_of(o) for _, p, o in description.triples() if p == _IDENTIFIER and is_literal(o)]
        return [_fault("gnd-id-check-digit", None, number) for number in numbers if not _is_gnd_id(number)]
    found: list[Fault] = []
    if authority.gnd_id and not _is_gnd_id(authority.gnd_id):
        found.append(_fault("gnd-id-check-digit", None, authority.gnd_id))
    for names, title_field in (authority.headings, "130"), (authority.variant_names, "430"):
        for name in names:
            elements = dict(name.parts)
            if len(elements) < len(name.parts):
                found += _repeats(name, title_field, authority, rules)
            if authority.outside_gnd:
                continue
            if name.kind == "title":
                found += _title(name, authority)
            tag, content = authority.record.fields[name.field]
            if tag in ("100", "400") and (once := _ONCE_IN_CREATOR.get(authority.record.dialect)):
                if name.kind == "title":
                    found += _repeats_before_title(content, once, name.field)
                elif content.count(_DATES) > 1:
                    found += _repeats_before_title(content, "d", name.field)
            if not elements.keys().isdisjoint(_PROPER_CASE):
                found += _wrong_case(name.parts, name.field)
                # In an 880 the script is part of $6, which has a place of its own.
                if tag != "880":
                    found += _script_subfields(name)
    if "nl-indicators" in rules.rules and authority.record.dialect == "marc":
        found += _swiss_table(authority)
    if authority.outside_gnd:
        return found
    for name in authority.other_names:
        # MARC writes the codes of mappings in capitals.
        found += _wrong_case([part for part in name.parts if part[0] != "relationCode"], name.field)
    for links in authority.relations, authority.dates:
        for link in links:
            for element, value in link.parts:
                if element == "relationCode" and value != value.lower():
                    found.append(_fault("code-case", link.field, value))
    if "script-subfields-in-work" in rules.rules:
        found += _lone_field_links(authority)
    return found


def _is_gnd_id(number: str) -> bool:
    return gnd_id(number) == number and has_valid_check_digit(number)


def _repeats(name: Name, title_field: str, authority: Authority, rules: RuleBook) -> Iterator[Fault]:
    """Find subfields that are repeated with the same value. The shapes find those with different values."""
    fields = ["name", {"title": title_field, "person": "person"}.get(name.kind, "")]
    for element, count in Counter(element for element, _ in name.parts).items():
        if count == 1:
            continue
        typed = values(name.parts, element)
        if element == "fieldLink":
            yield _fault("field-link-repeated", name.field, " | ".join(typed))
        elif len({_PROPER_CASE.get(element, without_marks)(value) for value in typed}) == 1:
            for shape in (
                s for field in fields for s in rules.once.get((field, _PROPERTIES.get(element, "")), ())
            ):
                if not authority.outside_gnd or rules.shapes[shape].dialect == "marc21":
                    yield Fault(local_name(shape), name.field, without_marks(" | ".join(typed)))


def _repeats_before_title(content: str, once: str, field: int) -> Iterator[Fault]:
    subfields = list(takewhile(lambda subfield: subfield[:1] != "t", content.split(SUBFIELD)[1:]))
    for code, count in Counter(subfield[0] for subfield in subfields if subfield).items():
        if count > 1 and code in once:
            typed = " ".join(f"${code} {subfield[1:]}" for subfield in subfields if subfield[:1] == code)
            yield _fault("subfield-repeated.source", field, typed)


def _title(name: Name, authority: Authority) -> Iterator[Fault]:
    for (before, _), (element, value) in pairwise(name.parts):
        if before == element == "qualifier":
            yield _fault("qualifiers-consecutive", name.field, value)
    for element, value in name.parts:
        if NON_SORT_END not in value or element not in _IN_TITLE:
            continue
        if element == "part":
            yield _fault("non-sort-mark-in-part", name.field, value)
        elif element != "title" or value.count(NON_SORT_END) > 1 or _starts_later(value):
            yield _fault("non-sort-mark", name.field, value)
    tag, content = authority.record.fields[name.field]
    if tag == "411":
        yield from (_fault("music-subfield-in-411", name.field, v) for key, v in name.parts if key in _MUSIC)
    if authority.record.dialect == "marc" and content[:2] not in _INDICATORS.get(tag, (content[:2],)):
        yield _fault("indicators", name.field, content[:2].replace(" ", "#"))


def _starts_later(title: str) -> bool:
    """Whether a word stands before the non-sort mark. A quotation mark or bracket may."""
    return any(map(str.isalnum, title[: max(title.find(NON_SORT_START), 0)]))


def _wrong_case(parts: Parts, field: int) -> Iterator[Fault]:
    for element, value in parts:
        if element in _PROPER_CASE and value != _PROPER_CASE[element](value):
            yield _fault("code-case", field, value)


def _script_subfields(name: Name) -> Iterator[Fault]:
    order = [_SCRIPT_SUBFIELDS.index(element) for element, _ in name.parts if element in _SCRIPT_SUBFIELDS]
    if order != sorted(order):
        yield _fault("script-subfield-order", name.field, " ".join(f"${'TUL'[n]}" for n in order))


def _lone_field_links(authority: Authority) -> Iterator[Fault]:
    """Find a $T without $U or $L. The shape cannot, since $T does not reach RDF."""
    for name in authority.variant_names:
        elements = dict(name.parts)
        if name.kind == "title" and elements.keys() & _SCRIPT_SUBFIELDS == {"fieldLink"}:
            yield _fault("script-subfields-in-work", name.field, elements["fieldLink"])


def _swiss_table(authority: Authority) -> Iterator[Fault]:
    for index, (tag, content) in enumerate(authority.record.fields):
        if tag != "430":
            continue
        indicators, *subfields = content.split(SUBFIELD)
        if indicators[:1] != " " or not indicators[1:].isdecimal():
            yield _fault("nl-indicators", index, indicators.replace(" ", "#"))
        codes = [subfield[0] for subfield in subfields if subfield]
        yield from (_fault("nl-subfield-undefined", index, f"${c}") for c in codes if c not in _NL_SUBFIELDS)
        if codes.count("6") > 1:
            yield _fault("nl-subfield-repeated.linkage", index)
