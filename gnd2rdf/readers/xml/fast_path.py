"""The fast path for MARCXML as programs write it. Whatever it does not know, it leaves to the parser."""

import re
from functools import lru_cache
from itertools import chain, repeat

from gnd2rdf.model.records import Field
from gnd2rdf.readers import fields

_S = "[ \t\n]*+"
_START = re.compile(
    rf"""<((?:[A-Za-z][A-Za-z0-9]*:)?)record(?:[ \t\n]+[A-Za-z][A-Za-z:]*="[ !#-%'-;=?-~]*")*>{_S}"""
    rf"<\1leader>([0-9]{{5}}[a-z]{{2}}[a-z ]{{3}}22[0-9]{{5}}[0-9a-z ]{{3}}4500)</\1leader>{_S}"
    rf"""((?:<\1controlfield tag="00[1-9]">[!-%'-;=?-\\^-~][ -%'-;=?-~]*+</\1controlfield>{_S})*)"""
    r'<\1datafield (tag|ind1)="[^"]*" (tag|ind1|ind2)='
)
_CONTROL = re.compile(r'tag="(...)">([^<]*[^< ])')
_TIDY = re.compile(f"(?:..{fields.TIDY_SUBFIELDS}\x1e)+")
_REFERENCE = re.compile(r"&(?:(amp|lt|gt|quot|apos);|#([0-9]{1,7});|#x([0-9A-Fa-f]{1,6});|)")
_ENTITIES = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}
_ATTRIBUTES = {"tag": "(0[1-9][0-9]|[1-9][0-9][0-9])", "ind1": "([0-9 ])", "ind2": "([0-9 ])"}


@lru_cache(maxsize=16)
def _layout(prefix: str, first: str, second: str) -> tuple[re.Pattern[str], re.Pattern[str], list[int]]:
    """Patterns for the border of two subfields and for a field, and the groups of tag and indicators."""
    order = list(dict.fromkeys([first, second, *_ATTRIBUTES]))
    attributes = " ".join(f'{name}="{_ATTRIBUTES[name]}"' for name in order)
    opening, closing = f'<{prefix}subfield code="(?=.">)', f"</{prefix}subfield>{_S}"
    field = f"<{prefix}datafield {attributes}>{_S}{opening}([^<]*+){closing}</{prefix}datafield>{_S}"
    return re.compile(closing + opening), re.compile(field), [order.index(name) + 1 for name in _ATTRIBUTES]


def regular_fields(text: str) -> list[Field] | None:
    """The fields of a record element that needs no repair, else None."""
    start = _START.match(text)
    if not start or "\x1f" in text or "\x1e" in text:
        return None
    prefix, leader, controls, *order = start.groups()
    border, field, (tag, ind1, ind2) = _layout(prefix, *order)
    # Five parts for each field: what stands before it, three attributes, its subfields.
    parts = field.split(border.sub("\x1f", text[start.end(3) :]))
    if parts.pop() != f"</{prefix}record>" or any(parts[::5]):
        return None
    body = "".join(
        chain.from_iterable(zip(parts[ind1::5], parts[ind2::5], repeat("\x1f"), parts[4::5], repeat("\x1e")))
    )
    size = len(body) - 2 * body.count("\x1f")
    body = body.replace('">', "")
    if len(body) != size or ">" in body:
        return None
    if "&" in body:
        body = _REFERENCE.sub(_character, body)
    if not _TIDY.fullmatch(body):
        return None
    contents = body.split("\x1e")
    return [
        ("LDR", fields.regular_leader(leader)),
        *_CONTROL.findall(controls),
        *zip(parts[tag::5], contents if body.isascii() else fields.composed(contents), strict=False),
    ]


def _character(found: re.Match[str]) -> str:
    """A reference that is not plain text becomes NUL, which sends the record to the parser."""
    if found[1]:
        return _ENTITIES[found[1]]
    code = int(found[2]) if found[2] else int(found[3] or "0", 16)
    return chr(code) if 0x20 <= code <= 0x10FFFF else "\0"
