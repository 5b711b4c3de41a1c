"""The check digits of GND id, ISNI and ORCID, as SPARQL constraints."""

from collections.abc import Iterable, Iterator

from make_format_shapes import declared
from make_links_sparql import (
    constraint,
)
from make_shapes_text import RuleText, wrapped


def _weighted_sum(weights: Iterable[int]) -> str:
    terms = (f"xsd:integer(SUBSTR(?digits,{n},1))*{weight}" for n, weight in enumerate(weights, 1))
    return wrapped(" + ".join(terms))


def _check_character(number: str) -> str:
    """The character for a sum modulo 11."""
    return f'SUBSTR("0123456789X", xsd:integer({number} - 11 * FLOOR({number} / 11)) + 1, 1)'


def gnd_check_digit() -> Iterator[str]:
    rule = RuleText("gnd-id-check-digit", "Violation", ("", ""), "", "")
    yield constraint(
        rule,
        "graph",
        ("the GND id is malformed or its check digit is wrong; look for a typing error",
         "die GND-Nummer ist falsch gebildet oder hat eine falsche Prüfziffer; suchen Sie den Tippfehler"),
        "gndo:gndIdentifier",
        f"""
    $this gndo:gndIdentifier ?value
    BIND (STR(?value) AS ?id)
    BIND (CONCAT("00000000000", REPLACE(?id, "-?.$", "")) AS ?padded)
    BIND (SUBSTR(?padded, STRLEN(?padded) - 10) AS ?digits)
    BIND ({_weighted_sum(range(12, 1, -1))} AS ?sum)
    BIND (IF(CONTAINS(?id, "-"), ?sum, 10 * ?sum) AS ?total)
    FILTER IF(REGEX(?id, "^[0-9]{{1,11}}-?[0-9X]$"),
        !STRENDS(?id, {_check_character("?total")}), true)""",
    )  # fmt: skip


def identifier_check_digits() -> Iterator[str]:
    yield constraint(
        declared("identifier-check-digit"),
        "graph",
        ("the check digit of the ISNI or ORCID is wrong; look for a typing error",
         "die Prüfziffer der ISNI oder ORCID ist falsch; prüfen Sie die Nummer auf Tippfehler"),
        "owl:sameAs",
        f"""
    $this owl:sameAs ?value
    FILTER REGEX(STR(?value), "^https?://(www[.])?(isni|orcid)[.]org/")
    BIND (UCASE(REPLACE(STR(?value), "^.*/|-", "")) AS ?digits)
    FILTER REGEX(?digits, "^[0-9]{{15}}[0-9X]$")
    BIND (1 + 10 * ({_weighted_sum(2**n % 11 for n in range(15, 0, -1))}) AS ?total)
    FILTER (!STRENDS(?digits, {_check_character("?total")}))
    FILTER NOT EXISTS {{ $this wdrs:describedby/gndx:outsideGnd ?outside }}""",
    )  # fmt: skip
