"""Whether a MARC 21 record follows the GND's rules or is plain MARC 21."""

import re

from gnd2rdf.dialects.common import DNB
from gnd2rdf.dialects.marc.numbers import DNB_NUMBER, GND_AGENCY, GND_NUMBER
from gnd2rdf.model.records import Record
from gnd2rdf.model.vocab import table

_GND_ID = f"\x1fa{GND_NUMBER}"
_CODES = "|".join(
    sorted({row["code"] for name in ("name-codes", "relation-codes", "date-codes") for row in table(name)})
)
_GND_CODE = rf"\x1f4(?:(?i:{_CODES})(?![^\x1f\n])|https?://d-nb\.info/standards/)"
_NAME = r"\n[1457](?:00|1[01]|30|5[01]).*"

# Each sign counts once. It is looked for in the record as text, with a line break before each field.
# A link to the GND is no sign, since other authority files have those too.
_SIGNS_OF_GND = (
    (5, r"\n0(?:75|42).*\x1f[2a]gnd"),  # the GND's record type or level
    (3, r"\n079.*\x1f(?:ag|b[pnbfgsu])(?![^\x1f\n])"),  # the same in the older layout
    (2, r"\x1f9[A-Za-z4]:"),  # a subfield packed into $9
    (1, _GND_CODE),
    (1, rf"{_GND_CODE}(?s:.*)\n.*{_GND_CODE}"),  # such codes in several fields
    (1, r"\n548.*\x1f"),
    (1, r"\n0(?:43.*\x1fcX[A-Z]\b|65.*\x1f2sswd)"),  # the GND's country codes and subject categories
    (1, r"\n0(?:08.{6}n\|\|[ab]z[zn]nn|40.*\x1ffrswk)"),
    (1, r"\x98|<<"),  # non-sort marks
    (1, r"\n[14](?:1[01]|30|5[01]).*\x1fg"),  # a qualifier in a subfield of its own
)
_SIGNS_OF_PLAIN_MARC = (
    (2, r"\n003|\n001\("),  # another agency's record
    (2, r"\n010"),
    (2, r"\n040.*\x1fb(?!ger)"),  # catalogued in another language
    (2, r"\n040.*?\x1fa(?!(?:DE|AT|CH|LI|LU|IT)-|\d)"),  # by an agency that is no partner of the GND
    (1, r"\n008.{6}(?!n\|\|[ab]z).{5}"),
    (2, rf"{_NAME}(?:,\x1f[cdq]|[a-z0-9]{{4}}\.\x1f[btpkl])"),  # punctuation between subfields
    (2, rf"{_NAME}\x1fw(?!r(?![^\x1f\n]))"),  # a coded $w
    (2, r"\n[145]30.[1-9]"),  # a count of non-filing characters
    (2, rf"{_NAME}\x1f[yq]|\n[145](?:47|55|62|8.)|\n[14]48"),  # parts and headings that the GND lacks
    (1, rf"{_NAME}\x1f[vk]"),
    (1, r"\n(?:046|05[03]|368|37[02348]|64.)"),
)


def follows_gnd(record: Record, needs_gnd_id: bool) -> bool:
    """The user's word decides, then a GND id, then the weight of the signs. A tie is plain MARC 21."""
    if record.convention:
        return record.convention == "gnd"
    for tag, content in record.fields:
        if tag == "035":
            if _GND_ID in content:
                return True
        elif (tag == "003" and content in (DNB, GND_AGENCY)) or (
            tag == "001" and content.startswith((GND_NUMBER, DNB_NUMBER))
        ):
            return True
    # The notes are long, and show nothing.
    text = "".join([f"\n{tag}" if tag[0] == "6" else f"\n{tag}{content}" for tag, content in record.fields])
    if needs_gnd_id and not re.search(r"\n024.*(?:d-nb\.info/gnd/|\x1f2gnd)", text):
        return False
    weight = _weigh(_SIGNS_OF_GND, text)
    return weight > 0 and weight > _weigh(_SIGNS_OF_PLAIN_MARC, text)


def _weigh(signs: tuple[tuple[int, str], ...], text: str) -> int:
    return sum([weight for weight, pattern in signs if re.search(pattern, text)])
