"""Preferred and variant names, each as a string and as a node, and the mappings of 7XX."""

import re
from dataclasses import dataclass

from gnd2rdf.mapping.build import REMARK, Build, address, text
from gnd2rdf.mapping.language_tags import language_tag
from gnd2rdf.mapping.statements import identifier_iri
from gnd2rdf.model.authority import CREATOR_CODES, Authority, Name, values
from gnd2rdf.model.description import Pairs
from gnd2rdf.model.name_strings import NON_SORT_END, name_string, sort_form
from gnd2rdf.model.terms import LABEL, TYPE, term, text_of
from gnd2rdf.model.vocab import table

LITERAL_FORM = term("skosxl:literalForm")
RELATION_CODE = term("gndx:relationCode")
_SORT_FORM = term("gndx:sortForm")
_NAME_KIND = term("gndx:nameKind")
_RULE_SET = term("gndx:ruleSet")
_LANGUAGE_REMARK = term("gndx:languageRemark")
_OTHER_NAME = term("gndx:otherNameEntity")
_VARIANT_NAME = (TYPE, term("gndx:VariantName"))
_ORIGINAL_SCRIPT_NAME = (TYPE, term("gndx:OriginalScriptName"))

_PROPERTIES = {row["element"]: term(row["property"]) for row in table("name-parts") if row["property"]}
_WITH_OWN_RULE = ("relationCode", "script", "language", "remark", "creator", "identifier")
_AS_WRITTEN = {element: name for element, name in _PROPERTIES.items() if element not in _WITH_OWN_RULE}
_ISO_639 = re.compile(r"ISO ?639(?:-2(?:/B)?)?: *(\S*[^\s,;])[,;]? *(.*)").fullmatch
_MAPPINGS = {
    code: (term(row["property"]), term(row["skos"]))
    for row in table("mapping-codes")
    for code in (row["pica"], row["marc"].lower())
    if code
}
_CLOSE_MATCH = term("skos:closeMatch")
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


def add_names(build: Build) -> None:
    authority, record = build.authority, build.record
    properties = BY_RECORD_TYPE[authority.record_type]
    for name in authority.headings:
        form, _, pairs = _name(name, properties.kind, authority)
        if form:
            if name is authority.headings[0]:
                record.append((LABEL, form))
            for predicate in properties.preferred:
                record.append((predicate, form))
        node = build.node(pairs, name.field)
        for predicate in properties.preferred_entity:
            record.append((predicate, node))
    for name in authority.variant_names:
        form, codes, pairs = _name(name, properties.kind, authority)
        typed: list[str] = []
        for code in codes:
            if code in properties.typed:
                predicates, node_class = properties.typed[code]
                typed += predicates
                pairs.insert(0, (TYPE, node_class))
        _add_variant(record, properties, form, typed, build.node([_VARIANT_NAME, *pairs], name.field))
    for name in authority.other_names:
        _add_other_name(build, properties, name)


def _add_variant(record: Pairs, properties: NameProperties, form: str, typed: list[str], node: str) -> None:
    if form:
        for predicate in properties.variant + typed:
            record.append((predicate, form))
    for predicate in properties.variant_entity:
        record.append((predicate, node))


def _add_other_name(build: Build, properties: NameProperties, name: Name) -> None:
    """Add a 7XX: as a variant name if it is in original script, as DNB does, else as a mapping."""
    form, codes, pairs = _name(name, properties.kind, build.authority)
    elements = dict(name.parts)
    targets = []
    for value in values(name.parts, "uri") + values(name.parts, "identifier"):
        if target := address(value.removeprefix("(uri)").strip()):
            targets.append(target)
        elif not value.startswith("(DE-101)"):
            pairs.append((_PROPERTIES["identifier"], text(value)))
    if not targets and "identifier" in elements:
        number = elements["identifier"].rpartition(")")[2]
        targets += filter(None, [identifier_iri(elements.get("vocabulary", ""), number)])
    predicates = [p for code in codes for p in _MAPPINGS.get(code, ())] or [_CLOSE_MATCH]
    for target in targets:
        build.record += [(predicate, target) for predicate in predicates]
        pairs.append((term("gndx:target"), target))
    # PICA and MARC spell a mapping's code differently, so only its property is written.
    pairs = [pair for pair in pairs if pair[0] != RELATION_CODE or text_of(pair[1]) not in _MAPPINGS]
    if form and ("script" in elements or "original" in elements) and "vocabulary" not in elements:
        node = build.node([_VARIANT_NAME, _ORIGINAL_SCRIPT_NAME, *pairs], name.field)
        _add_variant(build.record, properties, form, [properties.original_script], node)
    elif pairs:
        build.record.append((_OTHER_NAME, build.node(pairs, name.field)))


def _name(name: Name, own_kind: str, authority: Authority) -> tuple[str, list[str], Pairs]:
    """The name as a literal (empty if the field has no text), its $4 codes, and the pairs of its node."""
    pairs: Pairs = []
    codes = []
    language = remarked_language = script = ""
    for element, value in name.parts:
        if predicate := _AS_WRITTEN.get(element):
            pairs.append((predicate, text(value)))
        elif element == "relationCode":
            codes.append(value.lower())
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
            pairs.append((_PROPERTIES[element], text(value.title())))
        elif element == "language":
            language = language or value.lower()
            pairs.append((_PROPERTIES[element], text(value.lower())))
        elif element == "creator" and not _is_known_creator(name, value, authority):
            pairs.append((_PROPERTIES[element], text(value)))
    if name.kind != own_kind:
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
    pairs.insert(0, (LITERAL_FORM, form))
    return form, codes, pairs


def _is_known_creator(name: Name, creator: str, authority: Authority) -> bool:
    """Whether the heading or a 5XX gives this creator too. MARC repeats it in every name of a work."""
    heading = authority.preferred_name
    if heading is not name:
        return heading is not None and ("creator", creator) in heading.parts
    return any(relation.code in CREATOR_CODES for relation in authority.relations)
