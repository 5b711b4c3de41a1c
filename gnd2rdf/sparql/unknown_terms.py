"""Warnings for misspelt terms, which are valid SPARQL and match nothing."""

from collections.abc import Iterator
from difflib import get_close_matches

from gnd2rdf.model.terms import PREFIXES, iri_of
from gnd2rdf.sparql.tokens import Token
from gnd2rdf.sparql.vocabulary import known_terms

# A term of one of these is often looked for in the other.
_ONTOLOGIES = ("gndo", "gndx")
_MOST_WARNINGS = 10


def unknown_terms(tokens: list[Token]) -> list[str]:
    """A warning for each term that its namespace lacks, with the nearest one that exists."""
    known = known_terms()
    unknown = [
        (prefix, local)
        for iri in dict.fromkeys(_iris(tokens))
        for prefix in known
        if iri.startswith(PREFIXES[prefix])
        and (local := iri.removeprefix(PREFIXES[prefix]))
        and local not in known[prefix]
    ]
    return [_warning(prefix, local[:200]) for prefix, local in unknown[:_MOST_WARNINGS]]


def _iris(tokens: list[Token]) -> Iterator[str]:
    namespaces = dict(PREFIXES)
    for index, token in enumerate(tokens):
        if token.kind == "name":
            prefix, _, local = token.text.partition(":")
            yield namespaces.get(prefix, "") + local.replace("\\", "")
        elif token.kind == "iri" and index > 1 and tokens[index - 2].text == "PREFIX":
            namespaces[tokens[index - 1].text.removesuffix(":")] = iri_of(token.text)
        elif token.kind == "iri":
            yield iri_of(token.text)


def _warning(prefix: str, local: str) -> str:
    # The query's own prefix comes last, and so wins where both have a name.
    prefixes = sorted(_ONTOLOGIES, key=prefix.__eq__) if prefix in _ONTOLOGIES else [prefix]
    same_case = local[0].isupper()
    candidates = {
        name.lower(): f"{other}:{name}"
        for other in prefixes
        for name in sorted(known_terms()[other], key=lambda name: (name[0].isupper() == same_case, name))
    }
    nearest = get_close_matches(local.lower(), candidates, 1, cutoff=0.5)
    hint = f"did you mean {candidates[nearest[0]]}?" if nearest else "check its spelling"
    return f"{prefix}:{local} is not a known term, so that part may match nothing; {hint}"
