"""The fields and subfields that are left out on purpose, from vocab/left-out.tsv."""

import re
from functools import cache, lru_cache

from gnd2rdf.model.vocab import table

_Entry = tuple[str, tuple[str, ...], str]


@cache
def _entries(column: str) -> list[_Entry]:
    entries = []
    for row in table("left-out"):
        for item in filter(None, row[column].split(", ")):
            tag, *codes = item.split(" $")
            entries.append((tag if column == "pica" else tag.replace("X", "."), tuple(codes), row["reason"]))
    return entries


def _fits(pattern: str, tag: str) -> bool:
    if pattern == "local":
        # MARC reserves tags with a letter for local use.
        return tag != "LDR" and re.search("[A-Za-z]", tag) is not None
    return len(pattern) == len(tag) and all(p in (".", t) for p, t in zip(pattern, tag, strict=True))


@lru_cache(maxsize=4096)
def _for_tag(dialect: str, tag: str) -> list[_Entry]:
    column = dialect if dialect.startswith("pica") else "marc"
    return [entry for entry in _entries(column) if _fits(entry[0], tag)]


def subfields_left_out(dialect: str, tag: str) -> set[str]:
    return {code for _, codes, _ in _for_tag(dialect, tag) for code in codes}


def reason_left_out(dialect: str, tag: str, subfield: str | None = None) -> str | None:
    """Why a whole field, or a subfield given as code and value, is left out; None if not on purpose."""
    for _, starts, reason in _for_tag(dialect, tag):
        if (not starts) if subfield is None else subfield.startswith(starts):
            return reason
    return None
