"""Numbers, codes and notes: the fields of vocab/format/subfields.tsv."""

import re
from collections.abc import Callable

from gnd2rdf.mapping.addresses import address, iri_for_address, iri_for_link, iri_in_scheme, is_known_scheme
from gnd2rdf.mapping.build import PROPERTY, SAME_AS, VALUE, Build, text
from gnd2rdf.mapping.parts import EXTERNAL_ID, ROWS, add_parts
from gnd2rdf.model.authority import WHOLE_FIELD, Placed, Statement, values
from gnd2rdf.model.description import Pairs
from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.model.terms import GND, iri_of, segment, term

_OLD_NUMBER = term("gndo:oldAuthorityNumber")
_DEPRECATED_URI = term("dnbt:deprecatedUri")
_HOMEPAGE = term("gndo:homepage")
_SOURCE, _NOTE = term("gndx:source"), term("gndx:note")
_ABSENT = ("", "", WHOLE_FIELD)
_OWN_ADDRESS = "The record's own address"
_DEWEY = "http://dewey.info/class/"
# A class, or a number from a table; either may be a span.
_DDC_NUMBER = re.compile(r"(?:\d{3}(?:\.\d+)?|\d[ABC]?--\d+)(?:[-:][\d.:-]+)?", re.ASCII).fullmatch


def add_statement(build: Build, statement: Statement) -> None:
    known = len(build.record)
    if rule := _RULES.get(statement.element):
        pairs = rule(build, statement)
    else:
        pairs = add_parts(build, statement.element, statement.placed, statement.field)
    if pairs:
        if pairs[0][0] != PROPERTY and (added := build.record[known:]):
            # A remark needs to say what it is about.
            predicate = added[0][0]
            pairs = [(PROPERTY, predicate), *((VALUE, o) for p, o in added if p == predicate), *pairs]
        build.record.append((_NOTE, build.node(pairs, statement.field)))


# Each rule returns what is left for a node under gndx:note.


def _other_parts(build: Build, statement: Statement, *done: str) -> Pairs:
    return add_parts(build, statement.element, statement.placed, statement.field, done)


def _add_source(build: Build, statement: Statement) -> Pairs:
    pairs = add_parts(build, "source", statement.placed, statement.field)
    if len(pairs) > 1 and "homepage" in map(str.lower, values(statement.placed, "citation")):
        for part, typed, position in statement.placed:
            if part == "url" and (url := address(typed)):
                build.add((_HOMEPAGE, url), statement.field, position)
    build.record.append((_SOURCE, build.node(pairs, statement.field)))
    return []


def _add_note(build: Build, statement: Statement) -> Pairs:
    """Add a note's text to the record, and a node with that text where the field has other subfields too."""
    in_text = ("text",) if statement.element != "information" else _in_information(build, statement)
    texts, words = [], []
    for part in statement.placed:
        if part[0] in in_text:
            texts.append(part)
            words.append(part[1])
    pairs = _other_parts(build, statement, *in_text) if len(texts) < len(statement.placed) else []
    rule = ROWS[statement.element]["text"]
    if words and (note := rule.make(build, " ".join(words))):
        return _add_joined(build, statement, (rule.predicate, note), texts, pairs)
    return pairs and [(PROPERTY, rule.predicate), *pairs]


def _add_joined(
    build: Build, statement: Statement, pair: tuple[str, str], parts: Placed, rest: Pairs
) -> Pairs:
    """Add a value made of several parts. Return the `rest` for a node, which then repeats the value."""
    build.record.append(pair)
    if build.trace:
        build.trace.note([pair, (VALUE, pair[1])], statement.field, *(at for _, _, at in parts))
    return rest and [(PROPERTY, pair[0]), (VALUE, pair[1]), *rest]


def _in_information(build: Build, statement: Statement) -> tuple[str, ...]:
    """In the GND, 678 $a names the source of $b. Elsewhere, and standing alone, it is part of the text."""
    has_source = not build.authority.outside_gnd and values(statement.placed, "text")
    return ("text",) if has_source else ("text", "citation")


def _add_old_number(build: Build, statement: Statement) -> Pairs:
    """Add a former number. One of the record's own file also gives the IRI of the record that had it."""
    field, others = statement.field, []
    for part, number, position in statement.placed:
        if part == "oldNumber":
            build.add((_OLD_NUMBER, text(number)), field, position)
            former = _former_iri(build, number)
        elif part == "formerId":
            former = GND + number
        else:
            others.append((part, number, position))
            continue
        if former and former != build.iri:
            build.add((SAME_AS, f"<{former}>"), field, position)
            build.add((_DEPRECATED_URI, f'"{former}"'), field, position)
        elif build.trace:
            build.trace.omitted[field, position] = _OWN_ADDRESS
    return add_parts(build, statement.element, others, field) if others else []


def _former_iri(build: Build, number: str) -> str | None:
    """The IRI that a former number had, if it is one of the file that the record belongs to."""
    authority = build.authority
    if number[:8] == "(DE-588)":
        return GND + old if not authority.outside_gnd and (old := gnd_id(number)) else None
    if authority.gnd_id or not number.startswith(f"({authority.agency})"):
        return None
    return (iri := iri_for_link(build, number)) and iri_of(iri)


def _add_external_id(build: Build, statement: Statement) -> Pairs:
    """Add a 024: as owl:sameAs where its IRI is known, else as text."""
    field = statement.field
    _, scheme, scheme_position = build.once(field, statement.placed, "scheme").get("scheme", _ABSENT)
    numbers = [part for part in statement.placed if part[0] in ("number", "uri")]
    if scheme and not numbers:
        build.report(field, scheme_position)
    for part, value, position in numbers:
        by_address = iri_for_address(value)
        iri = by_address or iri_in_scheme(scheme, value) or iri_for_link(build, value)
        positions = (position,) if by_address else (position, scheme_position)
        if not iri:
            build.add((EXTERNAL_ID, text(f"({scheme}){value}" if scheme else value)), field, *positions)
            if part == "uri" or is_known_scheme(scheme):
                build.report(field, position)
        elif iri != f"<{build.iri}>":
            build.add((SAME_AS, iri), field, *positions)
        elif build.trace:
            build.trace.omitted[field, position] = _OWN_ADDRESS
            build.trace.needed.update((field, at) for at in positions[1:])
    return _other_parts(build, statement, "scheme", "number", "uri")


def _add_ddc(build: Build, statement: Statement) -> Pairs:
    field = statement.field
    numbers = [part for part in statement.placed if part[0] == "number"]
    # An outdated number has one property, whatever its determinacy.
    parts = build.once(field, statement.placed, "table", "determinacy" if statement.element == "ddc" else "")
    predicate = ROWS[statement.element]["number"].predicate
    for part, value, position in parts.values():
        if not numbers or (part == "determinacy" and value not in ("1", "2", "3", "4")):
            build.report(field, position)
        elif part == "determinacy":
            predicate = term(f"gndo:relatedDdcWithDegreeOfDeterminacy{value}")
    for _, typed, position in numbers:
        # A number from an auxiliary table is `T2--43613` in PICA, and `$z2$a43613` in MARC.
        # A slash or prime shows where a number may be shortened.
        number = f"{parts['table'][1]}--{typed}" if "table" in parts else typed.removeprefix("T")
        if _DDC_NUMBER(whole := number.replace("/", "").replace("'", "")):
            value = f"<{_DEWEY}{segment(whole)}/>"
        else:
            value = build.unknown_code(field, position, number)
        build.add((predicate, value), field, position, *(at for _, _, at in parts.values()))
    return _other_parts(build, statement, "number", "table", "determinacy")


def _add_category(build: Build, statement: Statement) -> Pairs:
    """Add a subject category: as one of the GND's, or as text behind its scheme."""
    field = statement.field
    _, stated, scheme_position = build.once(field, statement.placed, "scheme").get("scheme", _ABSENT)
    scheme = stated or ("" if build.authority.outside_gnd else "sswd")
    codes = [part for part in statement.placed if part[0] == "code"]
    if stated and not codes:
        build.report(field, scheme_position)
    if scheme == "sswd":
        if build.trace:
            build.trace.needed.add((field, scheme_position))
        return _other_parts(build, statement, "scheme")
    for _, code, position in codes:
        value = text(f"({scheme}){code}" if scheme else code)
        build.add((term("gndx:classification"), value), field, position, scheme_position)
    return _other_parts(build, statement, "scheme", "code")


def _add_lc_class(build: Build, statement: Statement) -> Pairs:
    """Add a 050, whose $b is an item number, or a 053, whose $b ends a span."""
    between = "-" if build.authority.fields[statement.field][0] == "053" else " "
    predicate = ROWS[statement.element]["number"].predicate
    parts = [part for part in statement.placed if part[0] in ("number", "item")]
    pairs = _other_parts(build, statement, "number", "item")
    if not parts:
        return pairs and [(PROPERTY, predicate), (VALUE, text("-")), *pairs]
    number = between.join([value for _, value, _ in parts])
    return _add_joined(build, statement, (predicate, text(number)), parts, pairs)


def _add_local(build: Build, statement: Statement) -> Pairs:
    """Add the subfields that the options map. Their parts are named by the IRI of their property."""
    for iri, value, position in statement.placed:
        build.add((f"<{iri}>", text(value)), statement.field, position)
    return []


_RULES: dict[str, Callable[[Build, Statement], Pairs]] = {
    **{element: _add_note for element, rows in ROWS.items() if "text" in rows},
    "source": _add_source,
    "externalId": _add_external_id,
    "subjectCategory": _add_category,
    "lcClassification": _add_lc_class,
    "coordinates": lambda build, statement: _other_parts(build, statement, "exclusionRing"),
    "local": _add_local,
    **dict.fromkeys(("oldNumber", "gndId"), _add_old_number),
    **dict.fromkeys(("ddc", "outdatedDdc"), _add_ddc),
}
