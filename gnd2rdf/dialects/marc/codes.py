"""A $4 that is the address of a property, as current MARC has it beside the code or in its place."""

import re
from functools import cache

from gnd2rdf.model.terms import iri_of, term, with_https
from gnd2rdf.model.vocab import table, value_codes

_ADDRESS = re.compile("\x1f4(http[^\x1f]*)")


def with_codes_for_addresses(content: str, element: str) -> str:
    """Drop the addresses where the field has a code too. Else replace each known one with its code."""
    addresses = content.count("\x1f4http")
    if not addresses:
        return content
    if content.count("\x1f4") > addresses or "\x1f94:" in content:
        # The address is generated from the code, and PICA lacks it. Every layout leaves out $8.
        return content.replace("\x1f4http", "\x1f8")
    codes = _codes(element)
    return _ADDRESS.sub(lambda match: "\x1f4" + codes.get(with_https(match[1]), match[1]), content)


@cache
def _codes(element: str) -> dict[str, str]:
    """The code for each property and class that a $4 may name."""
    codes: dict[str, str] = {}
    if element == "variant":
        suffixes = ["", *(row["suffix"] for row in table("record-types"))]
        for row in table("name-codes"):
            codes |= {row[column] + end: row["code"] for column in ("property", "class") for end in suffixes}
    elif element == "date":
        codes = {row["property"]: row["code"] for row in reversed(table("date-codes"))}
    elif element == "relation":
        # Of two codes for one property, the later is the more general: beru, not berc.
        codes = {row["property"]: row["code"] for row in table("relation-codes")} | value_codes("relation")
    return {iri_of(term(name)): code for name, code in codes.items()}
