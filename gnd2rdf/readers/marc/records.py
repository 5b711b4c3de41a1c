"""What is done to each MARC record once it is parsed, whatever its serialisation."""

import re

from gnd2rdf.model.records import SUBFIELD, Record
from gnd2rdf.readers.damage import UNIMARC_100, unimarc
from gnd2rdf.readers.fields import tidy

_SUBFIELD_A = r"(?:..\x1f| ?\$)?a? ?"
_PROCESSING_DATA = re.compile(_SUBFIELD_A + UNIMARC_100)
_DATE_OF_ENTRY = re.compile(_SUBFIELD_A + "(?:19|20)[0-9]{6}")
_HEADINGS = frozenset(("200", "210", "215", "216", "220", "230", "235", "240", "245", "250", "260", "280"))
_ONLY_IN_UNIMARC = frozenset(("101", "102", "106", "120", "152", "801"))
_MARC21_HEADINGS = frozenset(("100", "110", "111", "130", "148", "150", "151", "155", "245"))
_TELLING = _HEADINGS | _ONLY_IN_UNIMARC | _MARC21_HEADINGS
_REFERENCE = re.compile("&#x([0-9A-Fa-f]{2,6});")


def finish(record: Record, convention: str | None, has_references: bool) -> None:
    """Decode character references and note the user's `convention`. Raises Unreadable for UNIMARC."""
    if _is_unimarc({tag: content for tag, content in record.fields if tag in _TELLING}):
        raise unimarc()
    if record.dialect == "marc":
        record.convention = convention
        if has_references:
            record.fields = [(tag, _decoded(content)) for tag, content in record.fields]


def _is_unimarc(fields: dict[str, str]) -> bool:
    """The fields decide, since the leaders of UNIMARC records are often blank or copied from MARC 21."""
    general = fields.get("100", "")
    if general and _PROCESSING_DATA.match(general):
        return True
    if _HEADINGS.isdisjoint(fields):
        return False
    if _DATE_OF_ENTRY.match(general):
        return True
    # UNIMARC's 150 is a code of one letter.
    has_heading = any(len(fields.get(tag, "")) > 5 for tag in _MARC21_HEADINGS)
    return not has_heading and ("200" in fields or not _ONLY_IN_UNIMARC.isdisjoint(fields))


def _decoded(content: str) -> str:
    """MARC-8 writes a character that it lacks as `&#x0142;`, and conversions to UTF-8 leave that as it is."""
    if "&#x" not in content or SUBFIELD not in content:
        return content
    indicators, *subfields = content.split(SUBFIELD)
    return SUBFIELD.join([indicators, *(s[:1] + tidy(_REFERENCE.sub(_character, s[1:])) for s in subfields)])


def _character(reference: re.Match[str]) -> str:
    code = int(reference[1], 16)
    is_text = 0x20 <= code <= 0x10FFFF and not 0xD800 <= code <= 0xDFFF and code not in (0xFFFE, 0xFFFF)
    # Two or three digits for an ASCII character are HTML that a note quotes, not MARC-8.
    return chr(code) if is_text and (code > 0x7F or len(reference[1]) >= 4) else reference[0]
