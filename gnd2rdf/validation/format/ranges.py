"""The record types that each relation may point to."""

from functools import cache

from gnd2rdf.model.terms import term
from gnd2rdf.model.vocab import table

KINDS = {row["type"]: row["kind"] for row in table("record-types")}
"""The kind of name of each record type. A family has the tags, and so the ranges, of a person."""

# The first type of a kind is the usual one.
_LABELS = {row["kind"]: (row["en"].lower(), row["de"]) for row in reversed(table("record-types"))}


@cache
def ranges() -> dict[str, frozenset[str]]:
    """The kinds of name that each property may point to. One that is not here may point to any."""
    wider = {f"gndo:{row['property']}": row["also"].split() for row in table("format/ranges")}
    by_kind = {row["property"] for row in table("relation-codes") if row["target"]}
    found = {}
    for row in table("properties"):
        name = row["property"]
        kinds = {KINDS[each] for each in row["range"].split() + wider.get(name, []) if each in KINDS}
        # A state or a conference acts as a corporate body, unless it has a property of its own.
        if "body" in kinds and name not in by_kind:
            kinds |= {"place", "conference"}
        if kinds:
            found[term(name)] = frozenset(kinds)
    return found


def fits(predicate: str, kind: str) -> bool:
    allowed = ranges().get(predicate)
    return allowed is None or kind in allowed


def kinds_in_words(kinds: frozenset[str] | set[str]) -> tuple[str, str]:
    """The kinds as a list, in English and German."""
    labels = [_LABELS[kind] for kind in dict.fromkeys(KINDS.values()) if kind in kinds]
    return ", ".join(en for en, _ in labels), ", ".join(de for _, de in labels)
