"""A name stands in the RDF several times. These rules leave one difference for one changed name."""

from collections import Counter
from dataclasses import dataclass

from gnd2rdf.model.description import Pairs
from gnd2rdf.model.format import SUBFIELDS
from gnd2rdf.model.terms import LABEL, TYPE, term, text_of
from gnd2rdf.model.vocab import table

LITERAL_FORM, _SORT_FORM = term("skosxl:literalForm"), term("gndx:sortForm")
_PREFERRED_NAME, _VARIANT_NAME = term("gndo:preferredName"), term("gndo:variantName")

_SUFFIXES = {"", *(row["suffix"] for row in table("record-types"))}
HEADINGS = (
    *(term(f"gndo:preferredName{suffix}") for suffix in sorted(_SUFFIXES)),
    term("skos:prefLabel"),
    LABEL,
)
"""The properties that give a record's preferred name in one profile or another, the best first."""
_PREFERRED_NODE = term("gndx:preferredNameEntity")
_NODES = {_PREFERRED_NODE: _PREFERRED_NAME, term("gndo:variantNameEntity"): _VARIANT_NAME}
# For each property, the one that is reported in its place.
_GENERAL = {
    LABEL: _PREFERRED_NAME,
    term("gndo:preferredNameEntityForThePerson"): _PREFERRED_NODE,
    **{
        term(name + suffix): term(name)
        for name in (
            "gndo:preferredName",
            "gndo:variantName",
            "gndo:variantNameEntity",
            "gndo:abbreviatedName",
        )
        for suffix in _SUFFIXES - {""}
    },
}
_TYPED = {term(row["property"] + suffix) for row in table("name-codes") for suffix in _SUFFIXES}
# The parts that make up a name's string, as against its codes and remarks.
_IN_STRING = {
    LITERAL_FORM,
    _SORT_FORM,
    *map(term, ("gndo:surname", "gndo:forename", "gndo:prefix", "gndo:personalName")),
    *(term(row.property) for row in SUBFIELDS if row.joiner),
}
_PLAIN_VARIANT = (TYPE, term("gndx:VariantName"))


@dataclass(frozen=True)
class Difference:
    """A value that was added, removed or replaced. It is an N-Triples term, or a blank node in brackets."""

    predicate: str
    old: str = ""
    new: str = ""
    name_change: tuple[str, str] | None = None
    """For the node of a name in which nothing else differs: the name's old and new string."""


def is_about_preferred_name(predicate: str) -> bool:
    return predicate in HEADINGS or _PREFERRED_NODE in (predicate, _GENERAL.get(predicate))


def name_change(gone: Pairs, come: Pairs) -> tuple[str, str] | None:
    """The old and new string of a name, if the triples that its node lost and gained say no more."""
    forms = dict(gone).get(LITERAL_FORM, ""), dict(come).get(LITERAL_FORM, "")
    if not any(forms) or not all(pair[0] in _IN_STRING or pair == _PLAIN_VARIANT for pair in gone + come):
        return None
    return forms if not all(forms) or _shows_in_string(gone, come) else None


def _shows_in_string(gone: Pairs, come: Pairs) -> bool:
    """False where a corrected name also has other non-sort text, or has its words in other subfields."""
    old, new = (text_of(dict(pairs)[LITERAL_FORM]) for pairs in (gone, come))
    if _not_sorted(old, gone) != _not_sorted(new, come):
        return False
    old_parts, new_parts = (Counter(predicate for predicate, _ in pairs) for pairs in (gone, come))
    dropped = [text_of(value) for predicate, value in gone if predicate in old_parts - new_parts]
    added = [text_of(value) for predicate, value in come if predicate in new_parts - old_parts]
    if dropped and added:
        return False
    return not any(text in new for text in dropped) and not any(text in old for text in added)


def _not_sorted(name: str, pairs: Pairs) -> list[str]:
    """The words of a name that its sort form leaves out."""
    sort_form = dict(pairs).get(_SORT_FORM)
    return sorted(Counter(name.split()) - Counter(text_of(sort_form).split())) if sort_form else []


def without_repeats(differences: list[Difference]) -> list[Difference]:
    """Leave out each difference that another of them implies."""
    stated = {(found.predicate, found.old, found.new) for found in differences}
    removed = {(predicate, old) for predicate, old, _ in stated}
    added = {(predicate, new) for predicate, _, new in stated}

    def is_stated(predicate: str | None, old: str, new: str) -> bool:
        return (not old or (predicate, old) in removed) and (not new or (predicate, new) in added)

    def is_repeat(found: Difference) -> bool:
        if found.name_change and is_stated(_NODES.get(found.predicate), *found.name_change):
            return True
        # Of a name that comes or goes, the type is news. Of one that is corrected, it is not.
        is_corrected = found.old and found.new and (_VARIANT_NAME, found.old, found.new) in stated
        if found.predicate in _TYPED and is_corrected:
            return True
        return is_stated(_GENERAL.get(found.predicate), found.old, found.new)

    return [found for found in differences if not is_repeat(found)]
