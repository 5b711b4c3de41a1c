"""From a part of a field back to the code of its subfield, to report a value that was not understood."""

from functools import cache, lru_cache

from gnd2rdf.model.records import SUBFIELD
from gnd2rdf.model.vocab import table


def code_in(subfield: str) -> str:
    """The code that a subfield starts with. For the GND's $9 with a prefix, it is such as `9v:`."""
    return subfield[:3] if subfield[:1] == "9" and subfield[2:3] == ":" else subfield[:1]


def code_of(content: str, part: str, value: str) -> str:
    """The code of the subfield in `content` that gave a part; empty if none can be found.

    A dialect may have rewritten the value, and several subfields may have the same one, so both count.
    """
    by_value, present = _subfields(content)
    holding = by_value.get(value.casefold(), [])
    usual = _codes().get(part, set())
    likely = [code for code in holding if code in usual] or holding or [c for c in present if c in usual]
    return likely[0] if likely else ""


@lru_cache(maxsize=1)
def _subfields(content: str) -> tuple[dict[str, list[str]], list[str]]:
    by_value: dict[str, list[str]] = {}
    present: dict[str, None] = {}
    for subfield in filter(None, content.split(SUBFIELD)[1:]):
        code = code_in(subfield)
        codes = by_value.setdefault(subfield[len(code) :].strip().casefold(), [])
        codes += [] if code in codes else [code]
        present[code] = None
    return by_value, list(present)


@cache
def _codes() -> dict[str, set[str]]:
    """The codes that each part has in any field and dialect."""
    codes: dict[str, set[str]] = {}
    for name, column in (("subfields", "part"), ("name-parts", "element")):
        for row in table(name):
            dialects = (row.get(dialect, "") for dialect in ("pica", "marc", "marc21", "aleph"))
            codes.setdefault(row[column], set()).update(" ".join(dialects).split())
    return codes
