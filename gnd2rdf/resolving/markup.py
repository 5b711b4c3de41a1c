"""What the XML around an id tells: that a bare number is a GND id, and whose it is.

The text is not parsed, since it must be copied byte for byte, and may be HTML or only a fragment.
"""

import re
from collections.abc import Iterator
from html import unescape
from typing import NamedTuple

from gnd2rdf.resolving.spellings import Mention, gnd_mention

REACH = 8000
"""How far before and after an id its surroundings are looked at."""

_LONGEST_NAME = 200
# TEI's <idno type="gnd">, EAD's <persname source="GND">, EAC-CPF's <entityId localType="GND">, and <gnd>.
_SAYS_GND = re.compile(
    r"""<(?:(?:[\w.-]{1,40}:)?gnd(?:[-_]?(?:id|identifier|nummer|number))?(?=[\s>])|[\w:.-]++[^<>]{0,2000}?"""
    r"""(?:type|source|authority|scheme|vocabulary|repository)\s*=\s*["']\#?(?:gnd|DE-588)(?:[-_]?id)?["'])"""
    r"""[^<>]{0,2000}+>""",
    re.IGNORECASE,
)
_NUMBER = r"\s*([0-9][0-9A-Za-z-]*)\s*"
_IN_ATTRIBUTE = re.compile(
    rf"""\s(?:authfilenumber|identifier|key|ref|value|valueURI)\s*=\s*["']{_NUMBER}["']""", re.I
)
_AS_CONTENT = re.compile(rf"{_NUMBER}<")
_IDENTIFIER_ELEMENT = re.compile(r"(?i)<(?:[\w.-]+:)?(?:idno|gnd\w*|\w*identifier|\w*id)[\s>]").match
_OPENING = re.compile(r"<([\w:.-]+)([^<>]*)>")
_ENTITY = re.compile(r"<(person|org|place|bibl|event|item)(?=[\s>])([^<>]*)(?<!/)>")
_NAME = re.compile(r"(?s)<(persName|orgName|placeName|title|label|name)(?=[\s>])[^<>]*(?<!/)>(.*?)</\1>")
_XML_ID = re.compile(r"""\s(?:xml:)?id\s*=\s*["']([^"']*)""")


class Surroundings(NamedTuple):
    record: str = ""
    field: str = ""
    name: str = ""


def declared_ids(text: str, start: int) -> Iterator[tuple[int, Mention | None]]:
    """Each element that says "GND", with its bare number. None for an identifier that holds another text."""
    for tag in _SAYS_GND.finditer(text, max(0, start - 4096)):
        found = _IN_ATTRIBUTE.search(text, tag.start(), tag.end())
        if not found and not tag[0].endswith("/>") and _IDENTIFIER_ELEMENT(tag[0]):
            found = _AS_CONTENT.match(text, tag.end())
            content = text[tag.end() : tag.end() + REACH].partition("<")[0]
            if (
                not found
                and tag.end() >= start
                and content.strip()
                and not re.search("(?i)gnd[/:]|DE-588", content)
            ):
                yield tag.end(), None
        if found and found.start(1) >= start:
            yield found.start(1), gnd_mention(*found.span(1), found[1])


def surroundings(text: str, mention: Mention) -> Surroundings:
    """The element in which an id stands, with its text as the name, or else the name of the entity around."""
    before = max(0, mention.start - REACH)
    element = _OPENING.match(text, max(0, text.rfind("<", before, mention.start)))
    if not element:
        return Surroundings()
    name = ""
    if mention.start < element.end() and not element[2].endswith("/"):
        end = text.find(f"</{element[1]}>", element.end(), element.end() + REACH)
        content = text[element.end() : end] if end >= 0 else ""
        inner = _NAME.search(content) if _ENTITY.match(element[0]) else None
        name = _plain(inner[2] if inner else content)
    record = _XML_ID.search(element[2])
    if not name:
        opened = reversed(list(_ENTITY.finditer(text, before, element.start())))
        entity = next(
            (one for one in opened if text.find(f"</{one[1]}>", one.end(), mention.start) < 0), None
        )
        if entity:
            record = _XML_ID.search(entity[2])
            # Another link within an entity, such as to a place of birth, is not to that entity.
            if _IDENTIFIER_ELEMENT(element[0]) and _is_child(text[entity.end() : element.start()]):
                close = text.find(f"</{entity[1]}>", mention.end, mention.end + REACH)
                found = _NAME.search(text, entity.end(), max(close, mention.end))
                name = _plain(found[2]) if found else ""
    return Surroundings(record[1] if record else "", element[1], name)


def _is_child(between: str) -> bool:
    """Whether every element that was opened since an entity began is closed again."""
    return len(re.findall(r"<[\w][^<>]*(?<!/)>", between)) == between.count("</")


def _plain(markup: str) -> str:
    name = " ".join(unescape(re.sub(r"<[^<>]*>", " ", markup)).split()).replace(" ,", ",")
    return name if len(name) <= _LONGEST_NAME else ""
