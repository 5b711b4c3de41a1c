"""Numbers, codes and notes: the fields of vocab/subfields.tsv."""

import re
from collections.abc import Callable

from gnd2rdf.mapping.addresses import iri_for_address, iri_for_link, iri_in_scheme, is_known_scheme
from gnd2rdf.mapping.build import PROPERTY, SAME_AS, VALUE, Build, text
from gnd2rdf.mapping.parts import EXTERNAL_ID, ROWS, add_parts
from gnd2rdf.model.authority import Statement, values
from gnd2rdf.model.description import Pairs
from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.model.terms import GND, segment, term

_OLD_NUMBER = term("gndo:oldAuthorityNumber")
_DEPRECATED_URI = term("dnbt:deprecatedUri")
_HOMEPAGE = term("gndo:homepage")
_SOURCE, _NOTE = term("gndx:source"), term("gndx:note")
_URL = term("gndx:url")
_DEWEY = "http://dewey.info/class/"
# A class, or a number from a table; either may be a span.
_DDC_NUMBER = re.compile(r"(?:\d{3}(?:\.\d+)?|\d[ABC]?--\d+)(?:[-:][\d.:-]+)?", re.ASCII).fullmatch


def add_statement(build: Build, statement: Statement) -> None:
    rule = _RULES.get(statement.element)
    pairs = (
        rule(build, statement)
        if rule
        else add_parts(build, statement.element, statement.parts, statement.field)
    )
    if pairs:
        build.record.append((_NOTE, build.node(pairs, statement.field)))


# Each rule returns what is left for a node under gndx:note.


def _other_parts(build: Build, statement: Statement, *done: str) -> Pairs:
    return add_parts(build, statement.element, statement.parts, statement.field, done)


def _add_source(build: Build, statement: Statement) -> Pairs:
    pairs = _other_parts(build, statement)
    if any(citation.lower() == "homepage" for citation in values(statement.parts, "citation")):
        build.record += [(_HOMEPAGE, url) for predicate, url in pairs if predicate == _URL]
    build.record.append((_SOURCE, build.node(pairs, statement.field)))
    return []


def _add_note(build: Build, statement: Statement) -> Pairs:
    """Add a note's text to the record, and a node with that text where the field has other subfields too."""
    in_text = ("text",) if statement.element != "information" else _in_information(build, statement)
    texts = [value for part, value in statement.parts if part in in_text]
    pairs = _other_parts(build, statement, *in_text) if len(texts) < len(statement.parts) else []
    _, predicate, _, make = ROWS[statement.element]["text"]
    words = " ".join(texts)
    if words and (note := make(build, words)):
        build.record.append((predicate, note))
        return pairs and [(PROPERTY, predicate), (VALUE, note), *pairs]
    return pairs and [(PROPERTY, predicate), *pairs]


def _in_information(build: Build, statement: Statement) -> tuple[str, ...]:
    """In the GND, 678 $a names the source of $b. Elsewhere, and standing alone, it is part of the text."""
    has_source = not build.authority.outside_gnd and "text" in dict(statement.parts)
    return ("text",) if has_source else ("text", "citation")


def _add_old_number(build: Build, statement: Statement) -> Pairs:
    """Add a former number. A former GND id also gives the IRI of the record that was merged into this one."""
    others = []
    for part, number in statement.parts:
        if part == "oldNumber":
            build.record.append((_OLD_NUMBER, text(number)))
            in_gnd = number.startswith("(DE-588)") and not build.authority.outside_gnd
            number = gnd_id(number) if in_gnd else ""
        elif part != "formerId":
            others.append((part, number))
            continue
        if number and number != build.authority.gnd_id:
            build.record += [(SAME_AS, f"<{GND}{number}>"), (_DEPRECATED_URI, f'"{GND}{number}"')]
    return others and add_parts(build, statement.element, others, statement.field)


def _add_external_id(build: Build, statement: Statement) -> Pairs:
    """Add a 024: as owl:sameAs where its IRI is known, else as text."""
    field = statement.field
    scheme = build.once(field, [part for part in statement.parts if part[0] == "scheme"]).get("scheme", "")
    numbers = [part for part in statement.parts if part[0] in ("number", "uri")]
    if scheme and not numbers:
        build.report(field, "scheme", scheme)
    for part, value in numbers:
        if iri := iri_for_address(value) or iri_in_scheme(scheme, value) or iri_for_link(build, value):
            if iri != f"<{build.iri}>":
                build.record.append((SAME_AS, iri))
        else:
            build.record.append((EXTERNAL_ID, text(f"({scheme}){value}" if scheme else value)))
            if part == "uri" or is_known_scheme(scheme):
                build.report(field, part, value)
    return _other_parts(build, statement, "scheme", "number", "uri")


def _add_ddc(build: Build, statement: Statement) -> Pairs:
    field = statement.field
    numbers = values(statement.parts, "number")
    wanted = ("table", "determinacy") if statement.element == "ddc" else ("table",)
    parts = build.once(field, [part for part in statement.parts if part[0] in wanted])
    predicate = ROWS[statement.element]["number"][1]
    for part, value in parts.items():
        if not numbers or (part == "determinacy" and value not in ("1", "2", "3", "4")):
            build.report(field, part, value)
        elif part == "determinacy":
            predicate = term(f"gndo:relatedDdcWithDegreeOfDeterminacy{value}")
    for typed in numbers:
        # A number from an auxiliary table is `T2--43613` in PICA, and `$z2$a43613` in MARC.
        # A slash or prime shows where a number may be shortened.
        number = f"{parts['table']}--{typed}" if "table" in parts else typed.removeprefix("T")
        if _DDC_NUMBER(whole := number.replace("/", "").replace("'", "")):
            build.record.append((predicate, f"<{_DEWEY}{segment(whole)}/>"))
        else:
            build.record.append((predicate, build.unknown_code(field, "number", number)))
    return _other_parts(build, statement, "number", "table", "determinacy")


def _add_category(build: Build, statement: Statement) -> Pairs:
    """Add a subject category: as one of the GND's, or as text behind its scheme."""
    schemes = build.once(statement.field, [part for part in statement.parts if part[0] == "scheme"])
    scheme = schemes.get("scheme", "" if build.authority.outside_gnd else "sswd")
    codes = values(statement.parts, "code")
    if schemes and not codes:
        build.report(statement.field, "scheme", scheme)
    if scheme == "sswd":
        return _other_parts(build, statement, "scheme")
    for code in codes:
        build.record.append((term("gndx:classification"), text(f"({scheme}){code}" if scheme else code)))
    return _other_parts(build, statement, "scheme", "code")


def _add_lc_class(build: Build, statement: Statement) -> Pairs:
    """Add a 050, whose $b is an item number, or a 053, whose $b ends a span."""
    between = "-" if build.authority.fields[statement.field][0] == "053" else " "
    if number := between.join([value for part, value in statement.parts if part in ("number", "item")]):
        build.record.append((ROWS[statement.element]["number"][1], text(number)))
    pairs = _other_parts(build, statement, "number", "item")
    return pairs and [(PROPERTY, ROWS[statement.element]["number"][1]), (VALUE, text(number or "-")), *pairs]


def _add_local(build: Build, statement: Statement) -> Pairs:
    """Add the subfields that the options map. Their parts are named by the IRI of their property."""
    build.record += [(f"<{iri}>", text(value)) for iri, value in statement.parts]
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
