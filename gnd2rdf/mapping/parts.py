"""The subfields that a row of vocab/format/subfields.tsv maps, and the value vocabularies."""

import re
from collections.abc import Callable, Container
from dataclasses import dataclass
from functools import lru_cache

from gnd2rdf.mapping.addresses import address, iri_for_address, iri_for_link
from gnd2rdf.mapping.build import IDENTIFIER, Build, text
from gnd2rdf.mapping.language_tags import language_tag
from gnd2rdf.model.authority import Placed
from gnd2rdf.model.description import Pairs
from gnd2rdf.model.format import FIELDS, FieldFormat, SubfieldFormat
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
    if build.note_suffix is None:
        tag = language_tag(authority.language or authority.implied_language, "")
        build.note_suffix = tag and f"@{tag}"
        if build.trace and authority.language != authority.implied_language:
            build.trace.need("language")
    return text(words) + build.note_suffix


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
_MOST_KNOWN = 2000


@dataclass(slots=True)
class Rule:
    """What to do with a subfield, prepared once from its row."""

    on: str
    predicate: str
    kind: str
    make: _Maker
    known: dict[str, tuple[str, str]]
    """The pair for each code that was met so far, where a code alone decides it."""
    keeps_known: bool


def _rule(field: FieldFormat, row: SubfieldFormat) -> Rule:
    kind = row.value or "text"
    is_code = kind in ("category", "gender", "language") or (kind == "text" and row.on == "about")
    return Rule(row.on, term(row.property or field.property), kind, _MAKERS[kind], {}, is_code)


def _rules() -> dict[str, dict[str, Rule]]:
    rules: dict[str, dict[str, Rule]] = {}
    for field in FIELDS:
        by_part = rules.setdefault(field.element, {})
        for row in field.rows() if field.element else ():
            if row.on not in ("", "rule") and row.part not in by_part:
                by_part[row.part] = _rule(field, row)
    return rules


ROWS = _rules()
"""By element and part."""


def add_parts(build: Build, element: str, parts: Placed, field: int, done: Container[str] = ()) -> Pairs:
    """Write the parts that stand on the record or on /about, and return those for the field's node.

    The caller sees to the parts in `done`. Any other without a row is reported.
    """
    rules = ROWS[element]
    on_node: Pairs = []
    for part, value, position in parts:
        if part in done:
            continue
        if part not in rules:
            build.report(field, position)
            continue
        rule = rules[part]
        if rule.keeps_known and value in rule.known:
            pair = rule.known[value]
        elif made := text(value) if rule.kind == "text" else rule.make(build, value):
            pair = rule.predicate, made
            if rule.keeps_known and len(rule.known) < _MOST_KNOWN:
                rule.known[value] = pair
        elif made is None:
            pair = _as_text(build, rule, value, field, position)
        else:
            continue
        (on_node if rule.on == "node" else build.record if rule.on == "record" else build.about).append(pair)
        if build.trace:
            build.trace.note([pair], field, position)
    return on_node


def _as_text(build: Build, rule: Rule, value: str, field: int, position: int) -> tuple[str, str]:
    """The pair for a value that is not understood."""
    if rule.kind == "url":
        return _URL_TEXT, text(value)
    if rule.kind == "link":
        build.report(field, position)
        return IDENTIFIER if rule.on == "node" else EXTERNAL_ID, text(value)
    return rule.predicate, build.unknown_code(field, position, value)
