"""PICA3, the form in which cataloguers type PICA+. Each line is rewritten as its PICA+ field."""

import re

from gnd2rdf.dialects import pica
from gnd2rdf.dialects.common import NoAuthorityError
from gnd2rdf.dialects.pica_names import typed_name, typed_subfields
from gnd2rdf.model.authority import Authority
from gnd2rdf.model.format import field_format
from gnd2rdf.model.options import MappingOptions
from gnd2rdf.model.records import SUBFIELD, Field, Record

_TITLE_TAGS = ("0500", "4000")
_MAILBOX = "901"
_LINK = re.compile(r"!([0-9]+[Xx]?|\.\.\.|…|IDN|PPN)!")
_RELATION_SUBFIELD = re.compile("\x1f[45vXZ]")
_MEDIUM_SUBFIELD = re.compile("\x1f[45vXZnepst]")
_SCRIPT = re.compile(r"((?:\x1f[TUL][^\x1f%]*)+)%%")
# An address may hold a `$`, so only the next address or a remark ends it.
_ADDRESS = re.compile(r"(\$u(?:(?!\$u\w+:|\$[abv]).)*)")


def read(record: Record, options: MappingOptions) -> Authority:
    if any(tag in _TITLE_TAGS for tag, _ in record.fields):
        raise NoAuthorityError("title record")
    return pica.read(record, options, [as_pica(tag, text) for tag, text in record.fields])


def as_pica(tag: str, text: str) -> Field:
    """The PICA+ field for a PICA3 line. Its tag is empty if the line's tag is unknown."""
    field = field_format("pica3", tag)
    if field is None:
        content = SUBFIELD.join(_trimmed(typed_subfields(text)))
        return "", content if content[:1] in ("", SUBFIELD) else f"\x1fa{content}"
    element, kind, form = field.element, field.kind, field.pica3_form or "a"
    pica_tag = field.tag("pica")
    if element in ("source", "definition", "information"):
        text = _ADDRESS.sub(lambda match: "$u" + match[1][2:].replace("$$", "$").replace("$", "$$"), text)
    elif tag == _MAILBOX:
        # The message comes last, and may quote subfields.
        start, code, message = text.partition("$a")
        text = start + code + message.replace("$$", "$").replace("$", "$$")
    content = SUBFIELD.join(_trimmed(typed_subfields(text)))
    if field.has_name:
        return pica_tag, _name(element, kind, content)
    first, mark, rest = content.partition(SUBFIELD)
    if element in ("gndId", "oldNumber") and "/" in first:
        first = "\x1fa{}\x1f0{}".format(*first.split("/", 1))
    elif element == "externalId" and ": " in first:
        first = "\x1fS{}\x1f0{}".format(*first.split(": ", 1))
    elif first:
        first = "".join(
            SUBFIELD + form[0] + value.strip() for value in (first.split(";") if ";" in form else [first])
        )
    return pica_tag, first + mark + rest


def _trimmed(content: str) -> list[str]:
    first, *subfields = content.split(SUBFIELD)
    return [first.strip(), *(subfield[0] + subfield[1:].strip() for subfield in subfields)]


def _name(element: str, kind: str, content: str) -> str:
    head = ""
    if script := _SCRIPT.match(content):
        head, content = script[1].rstrip(), content[script.end() :].lstrip(" ")
    link = None
    if element == "split":
        if link := _LINK.search(content):
            head = "\x1fa" + content[: link.start()].removeprefix("\x1fa").strip()
    elif element not in ("heading", "variant"):
        link = _LINK.match(content)
    if not link:
        return head + typed_name(kind, content, linked=False)
    # What follows the IDN is the target's name for display, up to the field's own subfields.
    own = (_MEDIUM_SUBFIELD if element == "medium" else _RELATION_SUBFIELD).search(content, link.end())
    end = own.start() if own and element != "otherName" else len(content)
    if element == "otherName":
        return f"{head}\x1f9{link[1]}{typed_name(kind, content[link.end() :], linked=False)}"
    display = content[link.end() : end].replace("$", "$$").replace(SUBFIELD, "$")
    return f"{head}\x1f9{link[1]}{display and f'{SUBFIELD}8{display}'}{content[end:]}"
