"""The GND ids in a field of MARC 21 or PICA, and the field with their successors."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from gnd2rdf.model.records import SUBFIELD
from gnd2rdf.resolving import headings
from gnd2rdf.resolving.spellings import Mention, gnd_mention, marked_ids, replaced, successor
from gnd2rdf.store.embedded.resolver import Resolution

IDN_PREFIX = "(DE-101)"

_IDN = "([0-9]{8,9}[0-9X])"
_MARC_IDN = re.compile(rf"\x1f[01]\(DE-101\){_IDN}")
_PICA_IDN = re.compile(rf"\x1f9{_IDN}(?=\x1f|\Z)|!{_IDN}!")
# Alma repeats the IDN in addresses of DNB's portal and of VIAF, and as `GND-…`.
_IDN_IN_MARC = re.compile(r"(?:\(DE-101\)|idn=|idn%3D|DNB\||DNB%7C|GND-|d-nb\.info/)" + _IDN)
_PICA_ID = re.compile(r"\x1f[AS2a]gnd\x1f0([^\x1f]+)")
_MARC_LINK = re.compile(r"\x1f(?:[01]|9\(DE-588)").search
_MARC_SOURCE = re.compile(r"\x1f2gnd(?:-[a-z]+)?(?:\x1f|\Z)").search
_MARC_BARE_ID = re.compile(r"\x1f[01]([0-9][0-9A-Za-z-]*)(?=\x1f|\Z)")
_MARC_024_ID = re.compile(r"\x1f[a01]([0-9][0-9A-Za-z-]*)(?=\x1f|\Z)")


class Link(NamedTuple):
    """One id in a field, in all its spellings there."""

    id: str
    mentions: list[Mention]
    name: str
    idn: str = ""
    """The IDN that the field gives beside the id. Whether it is that record's, only the store may know."""


def may_have_link(content: str) -> bool:
    """Most fields have none of these, and are not looked at further."""
    return "(DE-" in content or "gnd" in content or "GND" in content


def links_in(dialect: str, tag: str, content: str, idns_are_dnbs: bool) -> list[Link]:
    """`idns_are_dnbs` says that a bare PICA link is an IDN, and not the number of another catalogue."""
    is_marc = dialect in ("marc", "aleph")
    mentions = list(marked_ids(content))
    if not is_marc:
        bare = _PICA_ID.finditer(content)
    elif not mentions and _MARC_SOURCE(content):
        bare = (_MARC_024_ID if tag == "024" else _MARC_BARE_ID).finditer(content)
    else:
        bare = iter(())
    mentions += [gnd_mention(*found.span(1), found[1]) for found in bare]
    if tag in ("024", "035"):
        # $z holds a number that is known to be no longer valid.
        mentions = [one for one in mentions if content[content.rfind(SUBFIELD, 0, one.start) + 1] != "z"]
    by_id: dict[str, list[Mention]] = {}
    for mention in sorted(mentions):
        by_id.setdefault(mention.id, []).append(mention)
    idn = (_MARC_IDN if is_marc else _PICA_IDN).search(content)
    number = idn[idn.lastindex or 0] if idn else ""
    if idn and not by_id and (is_marc or idns_are_dnbs or "\x1f7T" in content):
        by_id[IDN_PREFIX + number] = [Mention(*idn.span(idn.lastindex or 0), IDN_PREFIX + number)]
    if is_marc:
        # An id within a note has no heading beside it.
        is_named = dialect == "marc" and len(by_id) == 1 and _MARC_LINK(content)
        name = headings.in_marc(tag, content) if is_named else ""
        return [Link(one, found, name, number) for one, found in by_id.items()]
    return [
        Link(one, found, headings.in_pica(tag, content, found[0]), number) for one, found in by_id.items()
    ]


def relinked(
    dialect: str, content: str, links: list[Link], answers: Mapping[str, Resolution]
) -> tuple[str, set[str]]:
    """The content with each merged id replaced, and those ids. `answers` must cover the IDNs too."""
    is_marc = dialect in ("marc", "aleph")
    new_ids = {link.id: new for link in links if (new := successor(link.mentions[0], answers[link.id]))}
    changes: list[tuple[Mention, str]] = []
    for link in links:
        if link.id in new_ids:
            new = new_ids[link.id].removeprefix(IDN_PREFIX)
            changes += [(mention, new) for mention in link.mentions]
            if link.id.startswith(IDN_PREFIX):
                continue
            changes += _idn_changes(content, is_marc, link, link is links[-1], answers)
            # The bare number in a subfield of its own, as in 024 $a beside the address.
            number = re.escape(link.id.removeprefix("(DE-588)"))
            bare = re.finditer(rf"\x1f{'.' if is_marc else '[a0]'}({number})(?=\x1f|\Z)", content)
            changes += [(Mention(*found.span(1), ""), new) for found in bare]
    by_start = {mention.start: (mention, new) for mention, new in reversed(changes)}
    return replaced(content, sorted(by_start.values())), set(new_ids)


def idns_in(dialect: str, content: str) -> list[re.Match[str]]:
    return list((_IDN_IN_MARC if dialect in ("marc", "aleph") else _PICA_IDN).finditer(content))


def _idn_changes(
    content: str, is_marc: bool, link: Link, is_last: bool, answers: Mapping[str, Resolution]
) -> list[tuple[Mention, str]]:
    """Replace the old record's IDN by the successor's, or drop its subfield if that is not known."""
    found, changes = answers[link.id], []
    # In PICA, the $9 of a link to a title ($Y) is the title's, and a union catalogue's is its own number.
    is_of_link = is_last and (is_marc or ("\x1fAgnd" in content and "\x1fY" not in content))
    for idn in idns_in("marc" if is_marc else "pica", content):
        group = idn.lastindex or 0
        owner = answers[IDN_PREFIX + idn[group]]
        is_old = owner.last == found.last if owner.iri else is_of_link or link.id.endswith(f"){idn[group]}")
        if not is_old or (owner.iri == found.last):
            continue
        if found.current_idn:
            changes.append((Mention(*idn.span(group), ""), found.current_idn))
        elif (start := content.rfind(SUBFIELD, 0, idn.start(group))) >= 0:
            end = content.find(SUBFIELD, idn.end())
            changes.append((Mention(start, len(content) if end < 0 else end, ""), ""))
    return changes
