"""Numbers, codes and notes: the fields of vocab/subfields.tsv."""

from collections.abc import Callable

from gnd2rdf.mapping.build import PROPERTY, SAME_AS, VALUE, Build, address, text
from gnd2rdf.mapping.coordinates import add_geometries
from gnd2rdf.model.authority import Statement, values
from gnd2rdf.model.description import Pairs
from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.model.terms import GND, PREFIXES, segment, term
from gnd2rdf.model.vocab import table, value_codes

_OLD_NUMBER = term("gndo:oldAuthorityNumber")
_DEPRECATED_URI = term("dnbt:deprecatedUri")
_EXTERNAL_ID = term("gndx:externalIdentifier")
_HOMEPAGE = term("gndo:homepage")
_SOURCE, _NOTE = term("gndx:source"), term("gndx:note")
_URL, _URL_TEXT = term("gndx:url"), term("gndx:urlText")
_SCHEMES = {row["scheme"]: row["namespace"] for row in table("identifier-schemes")}
_DEWEY = "http://dewey.info/class/"


def _maker(value: str) -> Callable[[str], str | None]:
    """How a subfield's text becomes a term, by the column `value`."""
    if value == "text":
        return text
    if value == "de":
        return lambda words: f"{text(words)}@de"
    if value == "url":
        return address
    namespace, codes = PREFIXES[value], value_codes(value)
    if value == "category":
        # The vocabulary marks a category that has narrower ones with an asterisk, which records leave out.
        listed = {row["code"] for row in table("subject-categories")}
        codes = {code[:-1]: code for code in listed if code.endswith("*") and code[:-1] not in listed}
    if value == "coordinates":
        return lambda code: f"<{namespace}{codes[code[:2]]}>" if code[:2] in codes else None
    return lambda code: f"<{namespace}{codes.get(code) or segment(code)}>"


_PARTS: dict[str, dict[str, tuple[str, str, Callable[[str], str | None]]]] = {}
for _row in table("subfields"):
    if _row["on"]:
        _PARTS.setdefault(_row["element"], {})[_row["part"]] = (
            _row["on"],
            term(_row["property"]),
            _maker(_row["value"]),
        )


def identifier_iri(scheme: str, number: str) -> str | None:
    namespace = _SCHEMES.get(scheme.lower())
    return address(number) or (address(namespace + number.replace(" ", "")) if namespace else None)


def add_statements(build: Build) -> None:
    coordinates = []
    for statement in build.authority.statements:
        _RULES.get(statement.element, _add_parts)(build, statement)
        if statement.element == "coordinates":
            coordinates.append(statement)
    if coordinates:
        add_geometries(build, coordinates)


def _add_parts(build: Build, statement: Statement) -> Pairs:
    """Write the parts that stand on the record or on /about; return those that need a node."""
    rules = _PARTS[statement.element]
    on_node = []
    for part, value in statement.parts:
        if part not in rules:
            continue
        subject, predicate, make = rules[part]
        made = make(value)
        if subject == "node":
            on_node.append((predicate, made) if made else (_URL_TEXT, text(value)))
        elif made:
            (build.record if subject == "record" else build.about).append((predicate, made))
        elif part == "uri":
            build.record.append((_EXTERNAL_ID, text(value)))
    return on_node


def _add_source(build: Build, statement: Statement) -> None:
    pairs = _add_parts(build, statement)
    if any(citation.lower() == "homepage" for citation in values(statement.parts, "citation")):
        build.record += [(_HOMEPAGE, url) for predicate, url in pairs if predicate == _URL]
    build.record.append((_SOURCE, build.node(pairs, statement.field)))


def _add_note(build: Build, statement: Statement) -> None:
    """Add a note's text to the record, and a node with that text where the field has other subfields too."""
    parts = statement.parts
    if statement.element == "information" and not values(parts, "text"):
        # 678 $a names the source of $b, but standing alone it is the information.
        parts = [("text" if part == "citation" else part, value) for part, value in parts]
        statement = Statement(statement.element, parts, statement.field)
    if pairs := _add_parts(build, statement):
        _, predicate, make = _PARTS[statement.element]["text"]
        texts = [(VALUE, made) for made in map(make, values(parts, "text")) if made]
        build.record.append((_NOTE, build.node([(PROPERTY, predicate), *texts, *pairs], statement.field)))


def _add_old_number(build: Build, statement: Statement) -> None:
    """Add a former number. A former GND id also gives the IRI of the record that was merged into this one."""
    for part, number in statement.parts:
        if part == "oldNumber":
            build.record.append((_OLD_NUMBER, text(number)))
            number = (
                gnd_id(number) if number.startswith("(DE-588)") and not build.authority.outside_gnd else ""
            )
        if number and number != build.authority.gnd_id:
            build.record += [(SAME_AS, f"<{GND}{number}>"), (_DEPRECATED_URI, f'"{GND}{number}"')]


def _add_external_id(build: Build, statement: Statement) -> None:
    parts = dict(statement.parts)
    scheme, number, uri = parts.get("scheme", ""), parts.get("number", ""), parts.get("uri", "")
    if scheme == "gnd" and gnd_id(number):
        uri = GND + gnd_id(number)
    if iri := (number and identifier_iri(scheme, number)) or address(uri):
        build.record.append((SAME_AS, iri))
    elif number or uri:
        build.record.append((_EXTERNAL_ID, text(f"({scheme}){number or uri}" if scheme else number or uri)))


def _add_ddc(build: Build, statement: Statement) -> None:
    parts = dict(statement.parts)
    predicate = _PARTS[statement.element]["number"][1]
    if parts.get("determinacy") in ("1", "2", "3", "4"):
        predicate = term(f"gndo:relatedDdcWithDegreeOfDeterminacy{parts['determinacy']}")
    for number in values(statement.parts, "number"):
        # A number from an auxiliary table is `T2--43613` in PICA, and `$z2$a43613` in MARC.
        number = f"{parts['table']}--{number}" if "table" in parts else number.removeprefix("T")
        build.record.append((predicate, f"<{_DEWEY}{segment(number)}/>"))


def _add_category(build: Build, statement: Statement) -> None:
    scheme = dict(statement.parts).get("scheme", "sswd")
    if scheme == "sswd":
        _add_parts(build, statement)
    else:
        codes = values(statement.parts, "code")
        build.record += [(term("gndx:classification"), text(f"({scheme}){code}")) for code in codes]


_RULES: dict[str, Callable[[Build, Statement], object]] = {
    "source": _add_source,
    "oldNumber": _add_old_number,
    "externalId": _add_external_id,
    "subjectCategory": _add_category,
    **dict.fromkeys(("ddc", "outdatedDdc"), _add_ddc),
    **dict.fromkeys(("publication", "definition", "information", "usingInstructions"), _add_note),
}
