"""Preferred and variant names, each as a string and as a node."""

import re
from collections.abc import Container
from dataclasses import dataclass

from gnd2rdf.mapping.build import RELATION_CODE, REMARK, Build, code_as_written, text
from gnd2rdf.mapping.language_tags import language_tag
from gnd2rdf.mapping.parts import add_parts
from gnd2rdf.mapping.tracing import Source
from gnd2rdf.model.authority import CREATOR_CODES, WHOLE_FIELD, Authority, Name, Relation
from gnd2rdf.model.description import Pairs
from gnd2rdf.model.format import NAME_PARTS
from gnd2rdf.model.name_strings import NAME_ELEMENTS, NON_SORT_END, name_string, sort_form
from gnd2rdf.model.terms import LABEL, TYPE, term
from gnd2rdf.model.vocab import table

PART_PROPERTIES = {part: term(name) for part, name in NAME_PARTS.items()}

_LITERAL_FORM = term("skosxl:literalForm")
_SORT_FORM = term("gndx:sortForm")
_NAME_KIND = term("gndx:nameKind")
_RULE_SET = term("gndx:ruleSet")
_LANGUAGE_REMARK = term("gndx:languageRemark")
_VARIANT_NAME = (TYPE, term("gndx:VariantName"))

_Given = dict[tuple[str, str], Source]
_REPEATED_BY_MARC = ("lifeDates", "creator", "creatorDates")
_WITH_OWN_RULE = ("relationCode", "script", "language", "remark", "identifier", *_REPEATED_BY_MARC)
_AS_WRITTEN = {element: name for element, name in PART_PROPERTIES.items() if element not in _WITH_OWN_RULE}
_ISO_639 = re.compile(r"ISO ?639(?:-2(?:/B)?)?: *(\S*[^\s,;])[,;]? *(.*)").fullmatch
_ONTOLOGY = {row["property"] for row in table("properties")}


@dataclass(slots=True)
class NameProperties:
    """The properties that the names of one record type stand under."""

    kind: str
    preferred: list[str]
    preferred_entity: list[str]
    variant: list[str]
    variant_entity: list[str]
    original_script: str
    typed: dict[str, tuple[list[str], str]]
    """By $4 code: the properties, the most specific last, and the class of the name node."""


def _name_properties(record_type: str, kind: str, suffix: str) -> NameProperties:
    def with_specific(name: str, specific: str = "") -> list[str]:
        specific = (specific or name) + suffix
        return [term(name), term(specific)] if suffix and specific in _ONTOLOGY else [term(name)]

    return NameProperties(
        kind,
        with_specific("gndo:preferredName"),
        with_specific("gndx:preferredNameEntity", "gndo:preferredNameEntity"),
        with_specific("gndo:variantName"),
        with_specific("gndo:variantNameEntity"),
        term("gndo:originalScriptNameOfThePerson" if suffix == "ForThePerson" else "gndx:originalScriptName"),
        {
            row["code"]: (with_specific(row["property"]), term(row["class"]))
            for row in table("name-codes")
            if record_type in row["typed"].split()
        },
    )


BY_RECORD_TYPE = {
    row["type"]: _name_properties(row["type"], row["kind"], row["suffix"]) for row in table("record-types")
}
BY_RECORD_TYPE[""] = _name_properties("", "", "")


def add_heading(build: Build, name: Name) -> None:
    authority, record = build.authority, build.record
    properties = BY_RECORD_TYPE[authority.record_type]
    form, codes, pairs = name_pairs(build, name, "heading")
    if form:
        if build.trace:
            build.trace.note(
                [(p, form) for p in (LABEL, *properties.preferred)], name.field, *in_string(name)
            )
        if not build.has_label:
            build.has_label = True
            record.append((LABEL, form))
        for predicate in properties.preferred:
            record.append((predicate, form))
    for _, position in codes:
        build.report(name.field, position)
    node = build.node(pairs, name.field)
    for predicate in properties.preferred_entity:
        record.append((predicate, node))


def add_variant(build: Build, name: Name) -> None:
    form, codes, pairs = name_pairs(build, name, "variant")
    typed: list[str] = []
    for code, position in codes:
        if known := BY_RECORD_TYPE[build.authority.record_type].typed.get(code):
            typed += known[0]
            pairs.insert(0, (TYPE, known[1]))
        elif local := [f"<{iri}>" for own, iri in build.options.name_codes if own.lower() == code]:
            typed += local
        else:
            build.report(name.field, position)
    put_variant(build, name, form, typed, pairs)


def put_variant(build: Build, name: Name, form: str, typed: list[str], pairs: Pairs) -> None:
    """Add a variant name under the general properties and those in `typed`, and its node with `pairs`."""
    record = build.record
    properties = BY_RECORD_TYPE[build.authority.record_type]
    if form:
        for predicate in properties.variant + typed if typed else properties.variant:
            record.append((predicate, form))
        if build.trace:
            build.trace.note([(p, form) for p in properties.variant + typed], name.field, *in_string(name))
    pairs.insert(0, _VARIANT_NAME)
    node = build.node(pairs, name.field)
    for predicate in properties.variant_entity:
        record.append((predicate, node))


def name_pairs(
    build: Build, name: Name, field: str, done: Container[str] = ()
) -> tuple[str, list[tuple[str, int]], Pairs]:
    """The name as a literal (empty if the field has no text), its $4 codes with their positions,
    and the pairs of its node.

    `field` is the element of vocab/format/fields.tsv. The caller sees to the parts in `done`.
    """
    authority, trace = build.authority, build.trace
    pairs: Pairs = []
    codes = []
    known = 0
    language = remarked_language = script = ""
    for element, value, position in name.placed:
        if element in _AS_WRITTEN:
            # Most parts are one word, which needs no escape.
            pairs.append((_AS_WRITTEN[element], f'"{value}"' if value.isalpha() else text(value)))
        elif element in _REPEATED_BY_MARC:
            if not (twin := _given_elsewhere(build, name, (element, value))):
                pairs.append((PART_PROPERTIES[element], text(value)))
            elif trace:
                trace.twins[name.field, position] = twin[0], (*twin[1], WHOLE_FIELD)[0]
                # A heading's life dates stand in for no others where a 548 has them.
                if element != "lifeDates" or (element, value) not in build.given[0]:
                    trace.needed.update((twin[0], at) for at in twin[1])
        elif element == "relationCode":
            codes.append((code := code_as_written(value), position))
            pairs.append((RELATION_CODE, text(code)))
        elif element == "remark":
            if value.startswith("R:") and (rule_set := value[2:].lstrip()):
                pairs.append((_RULE_SET, text(rule_set)))
            elif value.startswith("ISO") and (match := _ISO_639(value)):
                remarked_language = remarked_language or match[1].lower()
                pairs.append((_LANGUAGE_REMARK, text(match[1])))
                if match[2]:
                    pairs.append((REMARK, text(match[2])))
            else:
                pairs.append((REMARK, text(value)))
        elif element == "script":
            script = script or value.title()
            pairs.append((PART_PROPERTIES[element], text(value.title())))
        elif element == "language":
            language = language or value.lower()
            pairs.append((PART_PROPERTIES[element], text(value.lower())))
        elif element != "fieldLink" and element not in NAME_ELEMENTS[name.kind]:
            pairs += add_parts(build, field, [(element, value, position)], name.field, done)
        if trace:
            trace.note(pairs[known:], name.field, position)
            known = len(pairs)
    if name.kind != BY_RECORD_TYPE[authority.record_type].kind:
        pairs.append((_NAME_KIND, f'"{name.kind}"'))
    string = name_string(name.kind, name.placed)
    if not string:
        return "", codes, pairs
    form = text(string)
    if (language or script or remarked_language) and (
        tag := language_tag(language or remarked_language, script)
    ):
        form += f"@{tag}"
    whole = [(_LITERAL_FORM, form)]
    if NON_SORT_END in string and (sorting := sort_form(string)):
        whole.append((_SORT_FORM, text(sorting)))
    if trace:
        trace.note(whole, name.field, *in_string(name))
    return form, codes, whole + pairs


def in_string(name: Name | Relation, with_creator: bool = False) -> list[int]:
    """The positions of the subfields that make up a name's string."""
    elements = NAME_ELEMENTS[name.kind]
    return [at for key, _, at in name.placed if key in elements and (with_creator or key != "creator")]


def _given_elsewhere(build: Build, name: Name, part: tuple[str, str]) -> Source | None:
    """The other subfields that have these life dates or this creator. MARC repeats them in every name."""
    authority = build.authority
    if part[0] == "lifeDates" and authority.outside_gnd:
        return None
    if not build.given:
        build.given = _given(authority)
    return build.given[not (authority.headings and name is authority.headings[0])].get(part)


def _given(authority: Authority) -> tuple[_Given, _Given]:
    """What the heading need not repeat, and what the other names need not."""
    for_heading: _Given = {}
    for date in reversed(authority.dates):
        for_heading["lifeDates", date.text] = date.field, date.positions
    for_others = for_heading.copy()
    for link in authority.relations if authority.record_type != "person" else ():
        if link.code in CREATOR_CODES:
            for_heading["creator", link.label] = link.field, in_string(link, with_creator=True)
            for element, value, position in link.placed:
                if element == "lifeDates":
                    for_heading["creatorDates", value] = link.field, (position,)
    for heading in authority.headings[:1]:
        for element, value, position in heading.placed:
            if element in _REPEATED_BY_MARC:
                for_others[element, value] = heading.field, (position,)
    return for_heading, for_others
