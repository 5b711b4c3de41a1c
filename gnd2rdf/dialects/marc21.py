"""What plain MARC 21 does differently from the GND: punctuation, non-filing counts, $w."""

import re

from gnd2rdf.dialects import marks
from gnd2rdf.model import Parts, values
from gnd2rdf.resources import table, value_codes

_VARIANT_CODES = {row["marc21"]: row["code"] for row in table("name-codes") if row["marc21"]}
_CODED = {"controlSubfield", "relationCode", "link", "identifier", "uri", "vocabulary", "usedBy"}
# These parts are set in brackets by the name string, so their own brackets go.
_BRACKETED = {"fullerForm", "qualifier", "date", "treatyDate", "place", "number", "version"}
# A full stop that closes an initial or an abbreviation belongs to the name.
_ABBREVIATION = re.compile(
    r"(?:(?<![\w'’])[^\W\d][\u0300-\u036f]*|\.\S*[^\W\d]|\.\.|"
    r"\b(?:Inc|Co|Corp|Ltd|Bros|Jr|Sr|Dr|Mrs?|St|Dept|Univ|etc|arr|cent|op|no|ca|posth))\.$"
).search


def unpunctuated(parts: Parts, non_filing: str) -> Parts:
    """The parts without the punctuation that joins them, and with the non-filing count as marks."""
    result = []
    for element, value in parts:
        if element not in _CODED:
            value = value.rstrip(" ,:;")
            if value.endswith(".") and not _ABBREVIATION(value):
                value = value[:-1].rstrip()
            if element == "nameAddition" and value.startswith("(") and value.endswith(")"):
                element = "qualifier"
            if element in _BRACKETED:
                value = _unbracketed(value)
        if value:
            if element == "title" and non_filing in tuple("123456789"):
                value = marks.from_count(value, int(non_filing))
            result.append((element, value))
    return result


def _unbracketed(value: str) -> str:
    """Brackets may span subfields: `$n (2nd : $d 1960 : $c Lausanne)`."""
    if value.startswith("(") and ")" not in value[:-1]:
        value = value[1:]
    if value.count(")") > value.count("("):
        value = value.removesuffix(")")
    return value.strip()


def variant_code(parts: Parts) -> Parts:
    """$w/0 of a 4XX as the GND's $4."""
    controls = values(parts, "controlSubfield")
    return [("relationCode", _VARIANT_CODES[w[0]]) for w in controls if w[0] in _VARIANT_CODES]


def relation_code(parts: Parts) -> Parts:
    """$w/0 of a 5XX as the GND's $4. A see-also reference that says no more is a general relation."""
    if values(parts, "relationCode"):
        return []
    control = "".join(values(parts, "controlSubfield"))
    return [("relationCode", value_codes("tracing").get(control[:1], "rela"))]
