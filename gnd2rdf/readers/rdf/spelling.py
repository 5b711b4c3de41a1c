"""One spelling for each RDF term, whoever wrote it: the spelling that the mapping gives."""

from functools import lru_cache

from gnd2rdf.model.terms import OLD_DNB, PREFIXES, iri_of, literal, split_literal, with_https
from gnd2rdf.readers.fields import nfc

Triple = tuple[str, str, str]

SKOLEM = "https://w3id.org/.well-known/genid/gnd2rdf/"
"""Blank nodes stand under this address in a server that refuses them."""

LINK_NAME = "<urn:gnd2rdf:link-name>"
"""Not a statement of the input, but what a link calls its target. It counts if the target is no record."""

# DNB's older RDF has terms that the ontology has since corrected.
_CORRECTED = {
    PREFIXES["gndo"] + old: PREFIXES["gndo"] + new
    for old, new in {
        "broderTermGeneral": "broaderTermGeneral",
        "contributinFamily": "contributingFamily",
        "relatedSubjecHeading": "relatedSubjectHeading",
        "StartingOrFinalPointOfADistance": "startingOrFinalPointOfADistance",
        "Fictive_term": "FictiveTerm",
        "MeansOfTransportWithIndividual_name": "MeansOfTransportWithIndividualName",
    }.items()
}
_OLD_GENDER = "https://d-nb.info/standards/vocab/gnd/Gender#"
_RESPELT = (f"<{OLD_DNB}", f"<{_OLD_GENDER}", f"<{SKOLEM}")
_STRING = f"{PREFIXES['xsd']}string"


def canonical(term: str) -> str:
    if term[0] != '"':
        if not term.startswith(_RESPELT):
            return term
        iri = iri_of(term)
        if iri.startswith(SKOLEM):
            return f"_:{iri.removeprefix(SKOLEM)}"
        iri = with_https(iri).replace(_OLD_GENDER, PREFIXES["gender"])
        return f"<{_CORRECTED.get(iri, iri)}>"
    if term[-1] == '"' and term.isascii() and "\\" not in term and term.isprintable():
        return term
    text, language, datatype = split_literal(term)
    quoted = literal(nfc(text))
    if language:
        return f"{quoted}@{_usual_case(language)}"
    return f"{quoted}^^{canonical(f'<{datatype}>')}" if datatype and datatype != _STRING else quoted


@lru_cache(maxsize=1024)
def _usual_case(tag: str) -> str:
    """`sr-Cyrl-RS`, as BCP 47 recommends. Parsers lower-case the tag."""
    subtags = tag.lower().split("-")
    for index, subtag in enumerate(subtags[1:], 1):
        if len(subtags[index - 1]) <= 1:
            break
        if len(subtag) == 2:
            subtags[index] = subtag.upper()
        elif len(subtag) == 4:
            subtags[index] = subtag.capitalize()
    return "-".join(subtags)
