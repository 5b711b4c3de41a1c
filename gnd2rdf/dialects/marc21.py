"""What plain MARC 21 does differently from the GND: punctuation, non-filing counts, $w, RDA attributes."""

import re

from gnd2rdf.dialects import marks
from gnd2rdf.dialects.layout import FieldLayout, Unmapped, split
from gnd2rdf.model.authority import Authority, DateStatement, Parts, Relation, values
from gnd2rdf.model.vocab import table, value_codes

_VARIANT_CODES = {row["marc21"]: row["code"] for row in table("name-codes") if row["marc21"]}
_CODED = {"controlSubfield", "relationCode", "link", "identifier", "uri", "vocabulary", "usedBy"}
# These parts are set in brackets by the name string, so their own brackets go.
_BRACKETED = {"fullerForm", "qualifier", "date", "treatyDate", "place", "number", "version"}
# A full stop that closes an initial or an abbreviation belongs to the name.
_ABBREVIATION = re.compile(
    r"(?:(?<![\w'’])[^\W\d][\u0300-\u036f]*|\.\S*[^\W\d]|\.\.|"
    r"\b(?:Inc|Co|Corp|Ltd|Bros|Jr|Sr|Dr|Mrs?|St|Dept|Univ|etc|arr|cent|op|no|ca|posth))\.$"
).search
# In a place such as "Clayton, Del.", a short last word with a full stop is a state or province.
_STATE = re.compile(r", [A-Z][a-z]{1,4}\.$").search
_EDTF = re.compile(r"(-?)(\d{4})(?:-?(\d\d)(?:-?(\d\d))?)?").fullmatch
_PERIODS = (
    ("birth", "death", "datl"),
    ("established", "terminated", "datb"),
    ("start", "end", "datw"),
    ("created", "completed", "dats"),
)


def unpunctuated(parts: Parts, non_filing: str) -> Parts:
    """The parts without the punctuation that joins them, and with the non-filing count as marks."""
    result = []
    for element, value in parts:
        if element not in _CODED:
            value = value.rstrip(" ,:;")
            if value.endswith(".") and not (
                _ABBREVIATION(value) or (element == "mainName" and _STATE(value))
            ):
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
    """Strip a part's brackets, which may span subfields: `$n (2nd : $d 1960 : $c Lausanne)`."""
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


def read_attribute(
    authority: Authority, field: FieldLayout, index: int, content: str, unmapped: Unmapped
) -> None:
    tag = authority.record.fields[index][0]
    rows = {
        code: row
        for row in table("marc21-attributes")
        if row["tag"] == tag
        for code in row["subfield"].split()
    }
    parts = split(content, field.codes | {code: code for code in (*rows, "s", "t")}, index, unmapped)
    start, end = ("".join(values(parts, code)) for code in "st")
    period = [("validity", f"{start}-{end}")] if start or end else []
    for code, value in parts:
        if row := rows.get(code):
            name = [("mainName", value), ("relationCode", row["code"]), *period]
            authority.relations.append(Relation(row["kind"], name, index))


def read_coded_dates(
    authority: Authority, field: FieldLayout, index: int, content: str, unmapped: Unmapped
) -> None:
    parts = dict(split(content, field.codes, index, unmapped))
    for first, last, code in _PERIODS:
        if first in parts or last in parts:
            start, end = (_as_in_548(parts.get(part, "")) for part in (first, last))
            text = start if code == "dats" and not end else f"{start}-{end}"
            authority.dates.append(DateStatement(text, [("relationCode", code)], index))


def _as_in_548(date: str) -> str:
    match = _EDTF(date)
    if not match:
        return date
    # EDTF has a year zero, which is 1 BC.
    number = int(match[1] + match[2])
    year = str(number) if number > 0 else f"v{1 - number}"
    return f"{match[4] or 'XX'}.{match[3]}.{year}" if match[3] else year
