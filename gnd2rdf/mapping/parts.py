"""The subfields that a row of vocab/format/subfields.tsv maps, and the value vocabularies."""

import re
from collections.abc import Callable, Container
from functools import lru_cache

from gnd2rdf.mapping.addresses import address, iri_for_address, iri_for_link
from gnd2rdf.mapping.build import IDENTIFIER, Build, text
from gnd2rdf.mapping.language_tags import language_tag
from gnd2rdf.model.authority import Placed
from gnd2rdf.model.description import Pairs
from gnd2rdf.model.format import FIELDS
from gnd2rdf.model.terms import PREFIXES, segment, term
from gnd2rdf.model.vocab import table, value_codes

EXTERNAL_ID = term("gndx:externalIdentifier")
_URL_TEXT = term("gndx:urlText")

_Maker = Callable[[Build, str], str | None]
"""The term for a value. None: it is not understood. Empty: there is nothing to write."""

_ISIL = re.compile(r"(?:[A-Z]{2}|[A-Z]{3,4}(?=-))-[A-Za-z0-9/:-]{1,13}").fullmatch
_COORDINATE_TYPE = re.compile("[adx][gcx][01x]?").fullmatch
_AREAS = {row["code"] for row in table("area-codes")}
_COUNTRIES = {code[3:]: code for code in _AREAS if len(code) == 5}


def _note(build: Build, words: str) -> str:
    """A text in the language of cataloguing."""
    authority = build.authority
    tag = language_tag(authority.language or authority.implied_language, "")
    if build.trace and authority.language != authority.implied_language:
        build.trace.need("language")
    return f"{text(words)}@{tag}" if tag else text(words)


def _agency(build: Build, code: str) -> str:
    """The ZDB has addresses for the GND's partners and for German ISILs. Any other agency is text."""
    return ((build.authority.gnd_id or code.startswith("DE-")) and _isil(code)) or text(code)


@lru_cache(maxsize=4096)
def _isil(code: str) -> str | None:
    return f"<{PREFIXES['isil']}{segment(code)}>" if _ISIL(code) else None


def _area(build: Build, code: str) -> str | None:
    # Outside the GND, a country is coded by ISO 3166 alone.
    if code not in _AREAS and build.authority.outside_gnd:
        code = _COUNTRIES.get(code.upper(), "")
    return f"<{PREFIXES['area']}{code}>" if code in _AREAS else None


def _coordinate_type(build: Build, code: str) -> str | None:
    if not _COORDINATE_TYPE(code):
        return None
    name = value_codes("coordinates").get(code[:2])
    return term(f"coordinates:{name}") if name else ""


def _from_list(prefix: str) -> _Maker:
    codes = dict(value_codes(prefix))
    if prefix == "language":
        codes = {row["code"]: row["code"] for row in table("languages")}
    elif prefix == "category":
        listed = {row["code"]: row["code"] for row in table("subject-categories")}
        # The vocabulary marks a category that has narrower ones with an asterisk, which records leave out.
        codes = {code[:-1]: code for code in listed if code.endswith("*")} | listed
    terms = {code: f"<{PREFIXES[prefix]}{name}>" for code, name in codes.items()}
    if prefix == "gender":
        return lambda build, code: terms.get(code.lower())
    return lambda build, code: terms.get(code)


_MAKERS: dict[str, _Maker] = {
    "text": lambda build, value: text(value),
    "note": _note,
    "url": lambda build, value: address(value),
    "link": lambda build, value: iri_for_link(build, value) or iri_for_address(value),
    "isil": _agency,
    "area": _area,
    "coordinates": _coordinate_type,
    **{prefix: _from_list(prefix) for prefix in ("category", "gender", "language")},
}
_NO_ROWS: dict[str, tuple[str, str, str, _Maker]] = {}
ROWS: dict[str, dict[str, tuple[str, str, str, _Maker]]] = {}
"""By element and part: what the triple stands on, its property, the kind of value, and what makes it."""
for _field in FIELDS:
    for _row in _field.rows() if _field.element else ():
        if _row.on not in ("", "rule"):
            _value = _row.value or "text"
            _rule = (_row.on, term(_row.property or _field.property), _value, _MAKERS[_value])
            ROWS.setdefault(_field.element, {}).setdefault(_row.part, _rule)


def add_parts(build: Build, element: str, parts: Placed, field: int, done: Container[str] = ()) -> Pairs:
    """Write the parts that stand on the record or on /about, and return those for the field's node.

    The caller sees to the parts in `done`. Any other without a row is reported.
    """
    rows = ROWS.get(element, _NO_ROWS)
    on_node: Pairs = []
    for part, value, position in parts:
        if part in done:
            continue
        row = rows.get(part)
        if row is None:
            build.report(field, position)
            continue
        on, predicate, kind, make = row
        made = text(value) if kind == "text" else make(build, value)
        if made is None:
            if kind == "url":
                predicate, made = _URL_TEXT, text(value)
            elif kind == "link":
                build.report(field, position)
                predicate, made = IDENTIFIER if on == "node" else EXTERNAL_ID, text(value)
            else:
                made = build.unknown_code(field, position, value)
        if made:
            pairs = build.record if on == "record" else on_node if on == "node" else build.about
            pairs.append((predicate, made))
            if build.trace:
                build.trace.note(pairs[-1:], field, position)
    return on_node
