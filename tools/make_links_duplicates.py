"""The rules on likely duplicates, as SPARQL constraints."""

from collections.abc import Iterator

from make_links_sparql import (
    HEADINGS,
    TO_RECORD,
    TYPES,
    is_live,
    listed,
    of_live_records,
    same_file,
)

from gnd2rdf.model.terms import GND
from gnd2rdf.validation.links import properties as p
from gnd2rdf.validation.shape_graph import compact


def _number(iri: str) -> str:
    return f'LCASE(REPLACE(REPLACE(STR({iri}), "{p.IDENTIFIER_PATTERN}", "$2 $4"), "-", ""))'


def _share_identifier() -> str:
    return f"""$this owl:sameAs ?id . ?other owl:sameAs ?its
        FILTER (REGEX(STR(?id), "{p.IDENTIFIER_PATTERN}")
            && {_number("?id")}
            = {_number("?its")})"""


def _has_all(record: str, other: str, distinctions: p.Distinctions) -> str:
    """The expression that `other` has every distinction of `record`."""
    decisive, others, creator = distinctions
    counts = "true"
    if decisive:
        counts = f"""?p IN ({listed(decisive, ", ")})
            || NOT EXISTS {{ {record} {listed(decisive, " | ")} ?date }}"""
    agrees = (
        f'?p IN ({listed(decisive, ", ")}) && STRSTARTS(STR(?w), CONCAT(STR(?v), "-"))'
        if decisive
        else "false"
    )
    text = f"""NOT EXISTS {{ {record} ?p ?v
        FILTER (?p IN ({listed(decisive | others | creator, ", ")}))
        FILTER ({counts})
        FILTER NOT EXISTS {{ {other} ?p ?w FILTER (sameTerm(?v, ?w) || {agrees}
            || EXISTS {{ ?v {TO_RECORD} ?same . ?w {TO_RECORD} ?same }}
            || EXISTS {{ ?v gndx:idn ?idn . ?w gndx:idn ?idn }}
            || EXISTS {{ ?v gndx:idn ?idn FILTER (STR(?w) = CONCAT("{GND}", ?idn)) }}
            || EXISTS {{ ?w gndx:idn ?idn FILTER (STR(?v) = CONCAT("{GND}", ?idn)) }}
            || isBlank(?v) && isBlank(?w)
                && NOT EXISTS {{ ?v gndx:idn ?idn }} && NOT EXISTS {{ ?w gndx:idn ?idn }}
                && EXISTS {{ ?v rdfs:label ?label . ?w rdfs:label ?label }}) }} }}"""
    if creator:
        has = f"EXISTS {{{{ {{}} {listed(creator, ' | ')} ?creator }}}}".format
        text += f"\n        && ({has(record)} || NOT {has(other)})"
    return f"({text})"


def duplicates() -> Iterator[str]:
    earlier = "STR(?other) < STR($this)"
    for row in TYPES:
        heading, alike = HEADINGS[row["type"]], earlier
        if distinctions := p.DISTINCTIONS.get(row["type"]):
            alike = f"""{_has_all("$this", "?other", distinctions)}
        && ({earlier} || !{_has_all("?other", "$this", distinctions)})"""
        own_type = f"$this a {row['class']} . ?other a {row['class']} .\n    " if row["general class"] else ""
        yield of_live_records(
            "duplicate-heading",
            ("nothing tells this record from another with its heading; merge or distinguish them",
             "nichts unterscheidet diesen Satz von einem gleich angesetzten; führen Sie beide zusammen"),
            f"""
    {own_type}$this {heading} ?value . ?other {heading} ?name
    FILTER (?other != $this && LCASE(STR(?name)) = LCASE(STR(?value)))
    {is_live("?other")}
    {same_file("?other")}
    FILTER NOT EXISTS {{ {_share_identifier()} }}
    FILTER ({alike})""",
            targets=heading,
            part=row["type"],
        )  # fmt: skip
    reciprocal = f"({listed(p.RECIPROCAL, ' | ')})/{TO_RECORD}"
    yield of_live_records(
        "duplicate-identifier",
        ("another record has this identifier too; merge the records, or correct the identifier",
         "ein anderer Satz hat diese Nummer ebenfalls; führen Sie beide zusammen oder korrigieren Sie sie"),
        f"""
    {_share_identifier()}
    FILTER ({earlier})
    {is_live("?other")}
    {same_file("?other")}
    FILTER NOT EXISTS {{ $this {reciprocal} ?other }}
    FILTER NOT EXISTS {{ ?other {reciprocal} $this }}""",
        targets="owl:sameAs",
    )  # fmt: skip
    heading = HEADINGS["subject"]
    yield of_live_records(
        "variant-is-heading",
        ("this is another subject's heading; merge the records, or give the term a qualifier",
         "das ist die bevorzugte Benennung eines anderen Sachbegriffs; geben Sie der Benennung einen Zusatz"),
        f"""
    $this {compact(p.SUBJECT_VARIANT)} ?value ; {heading} ?own . ?other {heading} ?name
    FILTER (LCASE(STR(?name)) = LCASE(STR(?value)) && LCASE(STR(?own)) != LCASE(STR(?value)))
    {is_live("?other")}
    {same_file("?other")}""",
        targets=compact(p.SUBJECT_VARIANT),
    )  # fmt: skip
