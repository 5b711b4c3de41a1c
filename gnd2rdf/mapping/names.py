"""Preferred and variant names, each as a string and as a node."""

import re
from collections.abc import Container
from dataclasses import dataclass

from gnd2rdf.mapping.build import RELATION_CODE, REMARK, Build, code_as_written, text
from gnd2rdf.mapping.language_tags import language_tag
from gnd2rdf.mapping.parts import add_parts
from gnd2rdf.model.authority import CREATOR_CODES, Name, values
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
        if not build.has_label:
            build.has_label = True
            record.append((LABEL, form))
        for predicate in properties.preferred:
            record.append((predicate, form))
    for code in codes:
        build.report(name.field, "relationCode", code)
    node = build.node(pairs, name.field)
    for predicate in properties.preferred_entity:
        record.append((predicate, node))


def add_variant(build: Build, name: Name) -> None:
    form, codes, pairs = name_pairs(build, name, "variant")
    typed: list[str] = []
    for code in codes:
        if known := BY_RECORD_TYPE[build.authority.record_type].typed.get(code):
            typed += known[0]
            pairs.insert(0, (TYPE, known[1]))
        elif local := [f"<{iri}>" for own, iri in build.options.name_codes if own.lower() == code]:
            typed += local
        else:
            build.report(name.field, "relationCode", code)
    put_variant(build, name, form, typed, pairs)


def put_variant(build: Build, name: Name, form: str, typed: list[str], pairs: Pairs) -> None:
    """Add a variant name under the general properties and those in `typed`, and its node with `pairs`."""
    record = build.record
    properties = BY_RECORD_TYPE[build.authority.record_type]
    if form:
        for predicate in properties.variant + typed:
            record.append((predicate, form))
    pairs.insert(0, _VARIANT_NAME)
    node = build.node(pairs, name.field)
    for predicate in properties.variant_entity:
        record.append((predicate, node))


def name_pairs(
    build: Build, name: Name, field: str, done: Container[str] = ()
) -> tuple[str, list[str], Pairs]:
    """The name as a literal (empty if the field has no text), its $4 codes, and the pairs of its node.

    `field` is the element of vocab/fields.tsv. The caller sees to the parts in `done`.
    """
    authority = build.authority
    pairs: Pairs = []
    codes = []
    language = remarked_language = script = ""
    for element, value in name.parts:
        if predicate := _AS_WRITTEN.get(element):
            pairs.append((predicate, text(value)))
        elif element in _REPEATED_BY_MARC:
            if not _is_given_elsewhere(build, name, (element, value)):
                pairs.append((PART_PROPERTIES[element], text(value)))
        elif element == "relationCode":
            codes.append(code_as_written(value))
            pairs.append((RELATION_CODE, text(codes[-1])))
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
            pairs += add_parts(build, field, [(element, value)], name.field, done)
    if name.kind != BY_RECORD_TYPE[authority.record_type].kind:
        pairs.append((_NAME_KIND, f'"{name.kind}"'))
    string = name_string(name.kind, name.parts)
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
    return form, codes, pairs


def _is_given_elsewhere(build: Build, name: Name, part: tuple[str, str]) -> bool:
    """Whether another field has these life dates or this creator. MARC repeats them in every name."""
    authority = build.authority
    heading = authority.preferred_name
    if part[0] == "lifeDates" and authority.outside_gnd:
        return False
    if build.given is None:
        dates = {("lifeDates", date.text) for date in authority.dates}
        of_creators = set()
        for link in authority.relations if authority.record_type != "person" else ():
            if link.code in CREATOR_CODES:
                of_creators.add(("creator", link.label))
                of_creators |= {("creatorDates", value) for value in values(link.parts, "lifeDates")}
        build.given = dates | of_creators, dates | set(heading.parts if heading else ())
    for_heading, for_others = build.given
    return part in (for_heading if name is heading else for_others)
