"""Names as DNB writes them. Only a person's names have nodes."""

from gnd2rdf.mapping.profiles.dnb.draft import Draft, in_ontology, is_ours
from gnd2rdf.model.description import Pairs
from gnd2rdf.model.terms import TYPE, term, text_of
from gnd2rdf.model.vocab import table

_SUFFIXES = {row["suffix"] for row in table("record-types")}
_ONTOLOGY = {term(row["property"]) for row in table("properties")}
PREFERRED = {term(f"gndo:preferredName{suffix}") for suffix in _SUFFIXES}
_VARIANT = {term(f"gndo:variantName{suffix}") for suffix in _SUFFIXES}
_PERSON_VARIANT, _PLACE_VARIANT = (
    term(f"gndo:variantNameForThe{name}") for name in ("Person", "PlaceOrGeographicName")
)
_ANY_PREFERRED, _ANY_VARIANT = term("gndo:preferredName"), term("gndo:variantName")
_VARIANT_NODE = term("gndo:variantNameEntity")
_PERSON_PREFERRED_NODE = term("gndo:preferredNameEntityForThePerson")
_PERSON_VARIANT_NODE = term("gndo:variantNameEntityForThePerson")
_ORIGINAL_SCRIPT = term("gndo:originalScriptNameOfThePerson")
_ORIGINAL_SCRIPT_CLASS = term("gndx:OriginalScriptName")
_LITERAL_FORM, _CODE = term("skosxl:literalForm"), term("gndx:relationCode")

# For a person's coded name: the class of its node in `full`, and the property that the node stands under.
_CODED = {
    term(row["class"]): term(row["property"])
    for row in table("name-codes")
    if "person" in row["typed"].split()
}
# DNB's RDF spells this class otherwise than its ontology.
_RESPELT = {term("gndo:FullerFormOfNameOfThePerson"): term("gndo:FullerFormOfThePerson")}
# Abbreviations and full titles stand under these properties alone.
_IN_PLACE_OF_VARIANT = {
    "abku": _ONTOLOGY & {term(f"gndo:abbreviatedName{suffix}") for suffix in _SUFFIXES},
    "tmzu": {term("gndo:titleWithOtherTitleInformation")},
}
_GREEK_TAGS = ("el", "und-grek")

PROPERTIES = {
    *(_ANY_PREFERRED, _ANY_VARIANT, _VARIANT_NODE, _PERSON_PREFERRED_NODE, _ORIGINAL_SCRIPT),
    *(PREFERRED | _VARIANT | _IN_PLACE_OF_VARIANT["abku"] | _IN_PLACE_OF_VARIANT["tmzu"]),
    *_CODED.values(),
    *(term(f"gndo:variantNameEntity{suffix}") for suffix in _SUFFIXES),
    term("gndo:abbreviatedName"),
}
"""The properties of `full` that `add_names` stands in for."""


def add_names(draft: Draft) -> None:
    full = draft.full[draft.subject]
    stated = set(full)
    # A record of unknown type has only the general properties.
    preferred = next((p for p, _ in full if p in PREFERRED), _ANY_PREFERRED)
    variant = next((p for p, _ in full if p in _VARIANT), _ANY_VARIANT)
    draft.record += [(preferred, _tagged(form)) for form in draft.values(preferred)]
    for node in draft.values(_PERSON_PREFERRED_NODE):
        _add_node(draft, _PERSON_PREFERRED_NODE, in_ontology(draft.full[node]))
    for node in draft.values(_VARIANT_NODE):
        for form in draft.values(_LITERAL_FORM, node):
            codes = [text_of(code) for code in draft.values(_CODE, node)]
            typed = [p for code in codes for p in _IN_PLACE_OF_VARIANT.get(code, ()) if (p, form) in stated]
            if variant == _PERSON_VARIANT:
                _add_personal_name(draft, node, form)
            elif not (variant == _PLACE_VARIANT and "spio" in codes):
                draft.record += [(predicate, _tagged(form)) for predicate in typed or [variant]]


def _add_personal_name(draft: Draft, node: str, form: str) -> None:
    classes, parts = draft.values(TYPE, node), in_ontology(draft.full[node])
    if _ORIGINAL_SCRIPT_CLASS in classes:
        draft.record.append((_ORIGINAL_SCRIPT, _tagged(form)))
        return
    draft.record.append((_PERSON_VARIANT, _tagged(form)))
    _add_node(draft, _PERSON_VARIANT_NODE, parts)
    for name in classes:
        if name in _CODED and not is_ours(name):
            _add_node(draft, _CODED[name], [(TYPE, _RESPELT.get(name, name)), *parts])


def _add_node(draft: Draft, predicate: str, pairs: Pairs) -> None:
    if pairs:
        draft.record.append((predicate, draft.new_node(pairs)))


def _tagged(form: str) -> str:
    """DNB tags Greek as `gr`, although the registered tag is `el`."""
    quoted, _, tag = form.rpartition('"@')
    return f'{quoted}"@gr' if quoted and tag.lower() in _GREEK_TAGS else form
