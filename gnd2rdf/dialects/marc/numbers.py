"""The MARC fields that say whose record this is: 001, 003, 010, 024 and 035."""

import re

from gnd2rdf.dialects.common import DNB, state, take
from gnd2rdf.dialects.layout import FieldLayout, split
from gnd2rdf.model.authority import WHOLE_FIELD, Authority, Statement, values
from gnd2rdf.model.identifiers import gnd_id, lc_iri
from gnd2rdf.model.records import SUBFIELD
from gnd2rdf.model.terms import GND, OLD_DNB

GND_AGENCY = "DE-588"
GND_NUMBER, DNB_NUMBER = f"({GND_AGENCY})", f"({DNB})"

_FACT_BY_AGENCY = {f"({GND_AGENCY}": "gnd_id", f"({DNB}": "idn"}
_LC = "DLC"
_BY_LC = re.compile(f"\x1f[ac]{_LC}(?:\x1f|$)").search
_CATALOGUER = re.compile("\x1fa([^\x1f]+)").search
_SYSTEM_NUMBER = re.compile(r"a\(([^()]+)\) ?(.+)").fullmatch


def read_control_number(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    agency, number = "", content
    if content[:1] == "(" and ")" in content[:-1]:
        agency, _, number = content[1:].partition(")")
    if agency and not authority.control_number:
        authority.agency = agency
        authority.facts.append(("agency", agency, index, WHOLE_FIELD))
    state(authority, "control_number", number.strip(), index)


def read_agency(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    state(authority, "agency", content.strip(), index)


def read_system_numbers(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    """Read a 035. The GND id and DNB's number are kept; old numbers go to the mapping."""
    others = []
    for part in split(authority, index, content, field.codes):
        if part[0] != "number":
            others.append(part)
            continue
        agency, closed, number = part[1].partition(")")
        if agency in _FACT_BY_AGENCY and closed:
            state(authority, _FACT_BY_AGENCY[agency], number.strip().upper(), index, part[2])
    if others:
        authority.statements.append(Statement(field.element, others, index))


def settle_numbers(authority: Authority) -> None:
    """Draw the conclusions from 001, 003 and 035 once all three are read."""
    agency, number = authority.agency, authority.control_number
    if agency == DNB:
        authority.idn = authority.idn or number.upper()
    elif agency == GND_AGENCY:
        authority.gnd_id = authority.gnd_id or number.upper()
    elif not authority.gnd_id:
        for index, (tag, content) in enumerate(authority.fields):
            if tag == "035":
                for position, subfield in enumerate(content.split(SUBFIELD)[1:]):
                    if (match := _SYSTEM_NUMBER(subfield)) and match[2] == number:
                        authority.agency_names.append(match[1])
                        authority.facts.append(("agency_names", match[1], index, position))
            elif tag == "040" and not agency and (cataloguer := _CATALOGUER(content)):
                authority.agency_names.append(cataloguer[1])


def read_lccn(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    """Read a 010. Other national libraries put numbers of their own here, some of them in LC's form."""
    for _, number, position in take(authority, field, index, content, "number"):
        iri = lc_iri(number)
        if not iri or authority.lccn or authority.gnd_id or not _is_lc_record(authority):
            authority.statements.append(Statement("externalId", [("number", number, position)], index))
            continue
        state(authority, "lccn", number, index, position)
        if not authority.control_number:
            authority.agency, authority.control_number = _LC, number
        elif not authority.agency and lc_iri(authority.control_number) == iri:
            authority.agency = _LC


def _is_lc_record(authority: Authority) -> bool:
    """Whether the record is LC's, or a copy of one, or names no other agency."""
    if authority.agency in (_LC, "OCoLC"):
        return True
    sources = [content for tag, content in authority.fields if tag == "040"]
    return any(map(_BY_LC, sources)) or not (authority.agency or any(map(_CATALOGUER, sources)))


def read_external_id(authority: Authority, field: FieldLayout, index: int, content: str) -> None:
    """Read a 024. In a GND record it holds the record's own URI; in another agency's, that is a link."""
    parts = split(authority, index, content, field.codes)
    lacks_id = not (authority.gnd_id or authority.outside_gnd) and authority.agency in ("", DNB)
    if lacks_id and ("d-nb.info/gnd/" in content or "gnd" in values(parts, "scheme")):
        for _, value, position in [part for part in parts if gnd_id(part[1])][:1]:
            state(authority, "gnd_id", gnd_id(value), index, position)
        authority.joined += [(index, part[2], WHOLE_FIELD) for part in parts if part[:2] == ("scheme", "gnd")]
    own = authority.gnd_id
    if own and {value for _, value, _ in parts} <= {own, GND + own, f"{OLD_DNB}gnd/{own}", "gnd", "uri"}:
        authority.facts += [("uri", own, index, part[2]) for part in parts if part[0] != "scheme"]
    else:
        authority.statements.append(Statement(field.element, parts, index))
