"""Preferred and variant names, each as a string and as a node."""

import re
from collections.abc import Container
from dataclasses import dataclass

from gnd2rdf.mapping.build import RELATION_CODE, REMARK, Build, code_as_written, text
from gnd2rdf.mapping.language_tags import language_tag
from gnd2rdf.mapping.parts import add_parts
from gnd2rdf.model.authority import CREATOR_CODES, WHOLE_FIELD, Address, Name, Relation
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
_WHOLE_NAME = (_LITERAL_FORM, _SORT_FORM)
_VARIANT_NAME = (TYPE, term("gndx:VariantName"))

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
        for predicate in properties.variant + typed:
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
    language = remarked_language = script = ""
    for element, value, position in name.placed:
        known = len(pairs) if trace else 0
        if predicate := _AS_WRITTEN.get(element):
            pairs.append((predicate, text(value)))
        elif element in _REPEATED_BY_MARC:
            if not (twin := _given_elsewhere(build, name, (element, value))):
                pairs.append((PART_PROPERTIES[element], text(value)))
            elif trace:
                trace.twins[name.field, position] = twin[0]
                # A heading's life dates stand in for no others where a 548 has them.
                if element != "lifeDates" or (element, value) not in build.given[0]:
                    trace.needed.update(twin)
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
    if NON_SORT_END in string and (sorting := sort_form(string)):
        pairs.insert(0, (_SORT_FORM, text(sorting)))
    pairs.insert(0, (_LITERAL_FORM, form))
    if trace:
        trace.note([pair for pair in pairs[:2] if pair[0] in _WHOLE_NAME], name.field, *in_string(name))
    return form, codes, pairs


def in_string(name: Name | Relation, with_creator: bool = False) -> list[int]:
    """The positions of the subfields that make up a name's string."""
    elements = NAME_ELEMENTS[name.kind]
    return [at for key, _, at in name.placed if key in elements and (with_creator or key != "creator")]


def _given_elsewhere(build: Build, name: Name, part: tuple[str, str]) -> list[Address] | None:
    """The other subfields that have these life dates or this creator. MARC repeats them in every name."""
    authority = build.authority
    heading = authority.preferred_name
    if part[0] == "lifeDates" and authority.outside_gnd:
        return None
    if not build.given:
        dates = {
            ("lifeDates", date.text): [(date.field, at) for at in date.positions or [WHOLE_FIELD]]
            for date in reversed(authority.dates)
        }
        of_creators = {}
        for link in authority.relations if authority.record_type != "person" else ():
            if link.code in CREATOR_CODES:
                of_creators["creator", link.label] = [(link.field, at) for at in in_string(link, True)]
                for element, value, at in link.placed:
                    if element == "lifeDates":
                        of_creators["creatorDates", value] = [(link.field, at)]
        in_heading = {(e, value): [(heading.field, at)] for e, value, at in heading.placed} if heading else {}
        build.given = dates | of_creators, dates | in_heading
    for_heading, for_others = build.given
    return (for_heading if name is heading else for_others).get(part)
