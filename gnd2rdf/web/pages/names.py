"""The variant names of a record, grouped by kind."""

from dataclasses import dataclass, field

from gnd2rdf.model.description import Description, Pairs
from gnd2rdf.model.terms import is_iri, is_literal, term, text_of
from gnd2rdf.model.vocab import table
from gnd2rdf.store.embedded.name_index.names import ORIGINAL_SCRIPT, ListedName
from gnd2rdf.store.embedded.snapshot import Summary
from gnd2rdf.store.nodes import first
from gnd2rdf.web.filing import filing_form
from gnd2rdf.web.labels import codes_in_tag
from gnd2rdf.web.links import Linker, Value
from gnd2rdf.web.pages.facts import local_name_properties, notes_of

_FORM, _CODE, _PERIOD = map(term, ("skosxl:literalForm", "gndx:relationCode", "gndx:validity"))
_LANGUAGE, _LANGUAGE_REMARK, _SCRIPT = map(term, ("gndx:language", "gndx:languageRemark", "gndx:script"))
_KINDS_OF_NODES = {term("gndo:variantNameEntity"): "variant", term("gndx:otherNameEntity"): "other"}
_TARGET = term("gndx:target")
_REMARKS = {
    term(name)
    for name in (
        *("dcterms:description", "gndx:usedBy", "gndx:ruleSet", "gndx:vocabulary", "gndx:creatorName"),
        *("gndx:lifeDates", "gndx:relationshipInformation"),
    )
}
_ORDER = [*dict.fromkeys(row["code"] for row in table("name-codes")), "original", "variant", "other"]
COLUMNS = ("language", "script", "remark", "period")


@dataclass(slots=True)
class NameRow:
    value: Value
    language: str
    script: str
    remark: list[Value] = field(default_factory=list)
    period: str = ""


@dataclass(slots=True)
class NameGroup:
    kind: str
    label: str
    annotated: list[NameRow] = field(default_factory=list)
    bare: list[Value] = field(default_factory=list)
    """Names of which nothing more is said; they need no table."""

    def uses(self, column: str) -> bool:
        return any(getattr(name, column) for name in self.annotated)


def name_groups(
    description: Description, names: list[ListedName], record: Summary, linker: Linker
) -> list[NameGroup]:
    """Group the names of the name nodes by kind. Names without a node, as in DNB's RDF, come from `names`."""
    found: list[tuple[str, NameRow]] = []
    statements = description.nodes.get(f"<{description.iri}>", [])
    local_properties = local_name_properties(statements, description.nodes)
    local_labels: dict[str, str] = {}
    for predicate, node in statements:
        if predicate in _KINDS_OF_NODES:
            pairs = description.nodes.get(node, [])
            plain = "original" if ORIGINAL_SCRIPT in pairs else _KINDS_OF_NODES[predicate]
            kinds = [text_of(code) for p, code in pairs if p == _CODE and plain == "variant"] or [plain]
            forms = [linker.value(form) for p, form in pairs if p == _FORM and is_literal(form)]
            for local in (local_properties[form] for _, form in pairs if form in local_properties):
                local_labels |= {kind: linker.labels.term(local) for kind in kinds if kind not in _ORDER}
            found += [(kind, _name(form, pairs, linker)) for form in forms for kind in kinds]
    seen = {name.value.text for _, name in found} | {record.name}
    for text, kind, language in names:
        if text not in seen:
            found.append((kind, _name(Value(text, language), [], linker)))

    found.sort(key=lambda entry: filing_form(entry[1].value.text, record.type))
    groups: dict[str, NameGroup] = {}
    for kind, name in sorted(found, key=lambda entry: _ORDER.index(entry[0]) if entry[0] in _ORDER else -1):
        group = groups.setdefault(kind, NameGroup(kind, local_labels.get(kind) or linker.labels.kind(kind)))
        if any(getattr(name, column) for column in COLUMNS):
            group.annotated.append(name)
        else:
            group.bare.append(name.value)
    return list(groups.values())


def used_columns(groups: list[NameGroup]) -> list[str]:
    return [column for column in COLUMNS if any(group.uses(column) for group in groups)]


def _name(form: Value, pairs: Pairs, linker: Linker) -> NameRow:
    for target in (linker.value(value) for p, value in pairs if p == _TARGET and is_iri(value)):
        form.href, form.leaves, form.dead = target.href, target.leaves, target.dead
    language, script = ("", "") if pairs else codes_in_tag(form.language)
    return NameRow(
        form,
        linker.labels.language_name(first(pairs, _LANGUAGE) or first(pairs, _LANGUAGE_REMARK) or language),
        linker.labels.script_name(first(pairs, _SCRIPT) or script),
        notes_of([pair for pair in pairs if pair[0] in _REMARKS], linker),
        "; ".join(text_of(value) for predicate, value in pairs if predicate == _PERIOD),
    )
