"""Where in a text a GND id stands, and how its successor is written in its place."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from gnd2rdf.model.identifiers import has_gnd_form, has_valid_check_digit, id_of, parse_id
from gnd2rdf.model.terms import GND
from gnd2rdf.store.embedded.resolver import Resolution

_NUMBER = r"[0-9][0-9A-Z]*(?:-[0-9X][0-9A-Z]*)?"
_SLASH = r"(?:\\?/|%2F)"
# After an address or `(DE-588)`, even a malformed number is meant as an id. The label `gnd` must begin a
# word, a segment of an encoded address, or a subfield.
_MARKED = re.compile(
    rf"""(?=[dg(])(?:
      d-nb\.info\\?/gnd\\?/ (?P<address>(?:[0-9A-Z]|%20)+(?:-[0-9X][0-9A-Z]*)?(?:%20)*)
    | \(DE-588\)\ ? (?P<certain>{_NUMBER})
    | (?P<old>\(DE-588[abc]\)\ ?{_NUMBER})
    | (?:(?<![a-z0-9])|(?<=%2F)|(?<=[\x1f$].)) gnd (?:[-_\ ]?(?:identifier|id|nr\.?|nummer|number))?
        (?: (?:{_SLASH} | ["']?\ ?[:=]\ ?["']?) (?P<labelled>{_NUMBER}) | \ (?P<after_the_word>{_NUMBER}) )
    )""",
    re.IGNORECASE | re.VERBOSE | re.ASCII,
)
_BARE = re.compile(r"""(?<![^\s,;|"'(\[])[0-9]+(?:-[0-9Xx]|[Xx])?(?![^\s,;|"')\]])""")
_BETWEEN_IDS = re.compile(r"""[\s,;|"']*""").fullmatch
_PREFIXES = re.compile(r"(?<!\S)(?=\S*[/):])\S+")
_FILLED = re.compile(r"""(?s)[^\s"](?:.*[^\s"])?""")


class Mention(NamedTuple):
    start: int
    end: int
    """The span that a successor replaces."""
    id: str
    """As the resolver is asked for it."""


def gnd_mention(start: int, end: int, number: str) -> Mention:
    """A number that is known to be a GND id, and so is not looked up as an IDN."""
    return Mention(start, end, f"(DE-588){number.upper() if number[-1] == 'x' else number}")


def marked_ids(text: str, start: int = 0) -> Iterator[Mention]:
    """The ids that their address, prefix or label makes unmistakable."""
    for found in _MARKED.finditer(text, start):
        form = str(found.lastgroup)
        number, span = found[form], found.span(form)
        if form == "old":
            yield Mention(*span, parse_id(number).value)
        elif form in ("address", "certain") or _is_id(number.upper(), is_labelled=form == "labelled"):
            yield gnd_mention(*span, number)


def _is_id(number: str, is_labelled: bool) -> bool:
    """`GND: 2012` and `GND 3-4` are no ids, but `gnd/11854023` is a mistyped one."""
    if is_labelled and len(number) >= 7:
        return True
    return has_gnd_form(number) and has_valid_check_digit(number) and (is_labelled or len(number) >= 6)


def listed_ids(cell: str) -> list[Mention]:
    """The ids in a text that is meant to hold ids, so that a bare number is one. It may have a remark."""
    marked = list(marked_ids(cell))
    taken = {one.end for one in marked}
    bare = [Mention(*one.span(), one[0].upper()) for one in _BARE.finditer(cell) if one.end() not in taken]
    rest = replaced(cell, ((one, "") for one in sorted(marked + bare)))
    if any(map(str.isalpha, _PREFIXES.sub("", rest))):
        # Numbers in a remark are no ids.
        bare = [one for one in bare[:1] if _BETWEEN_IDS(cell[: one.start])]
    if marked or any(has_gnd_form(one.id) for one in bare):
        return sorted(marked + [one for one in bare if has_gnd_form(one.id) or len(one.id) >= 7])
    whole = _FILLED.search(cell)
    return [Mention(*whole.span(), whole[0])] if whole and any(map(str.isalnum, cell)) else []


def successor(mention: Mention, found: Resolution) -> str:
    """What to write in place of a merged id. Empty for any other, and if the successor has no such id."""
    if found.status != "merged" or not found.current_id:
        return ""
    kind, value = parse_id(mention.id)
    if kind == "iri":
        return found.last
    if kind == "idn":
        return found.current_idn and re.sub(re.escape(value), found.current_idn, mention.id, flags=re.I)
    if not found.last.startswith(GND):
        # An institution's own id stands for the end of its record's IRI.
        base = found.iri.removesuffix(value) if found.iri.endswith(value) else ""
        return found.last.removeprefix(base) if kind == "bare" else ""
    return f"(DE-588){id_of(found.last)}" if kind == "old" else id_of(found.last)


def replaced(text: str, replacements: Iterable[tuple[Mention, str]]) -> str:
    """The mentions must be in the order of the text."""
    parts, done = [], 0
    for mention, new in replacements:
        parts += [text[done : mention.start], new]
        done = mention.end
    return "".join([*parts, text[done:]])
