"""A record's IRI and classes, its /about node, and whether it was redirected or deleted."""

import zlib
from itertools import chain

from gnd2rdf.mapping.build import FIELD_PROPERTIES, TRUE, Build, text
from gnd2rdf.model.authority import Authority
from gnd2rdf.model.identifiers import gnd_id
from gnd2rdf.model.name_strings import sort_form
from gnd2rdf.model.terms import GND, PREFIXES, TYPE, segment, term
from gnd2rdf.model.vocab import table

_LC_NAMESPACES = {
    prefix: row["namespace"] for row in table("lc-namespaces") for prefix in row["prefixes"].split()
}
_ENTITY_CLASSES = {
    code: term(row["class"]) for row in table("classes") for code in row["entity codes"].split()
}
_TYPE_CLASSES = {
    row["type"]: [term(name) for name in (row["class"], row["general class"]) if name]
    for row in table("record-types")
}
_ANY_RECORD = term("gndo:AuthorityResource")
_PERSON = _TYPE_CLASSES["person"][0]

_IDENTIFIER = term("gndo:gndIdentifier")
_DESCRIBED_BY = term("wdrs:describedby")
_DEPRECATED = FIELD_PROPERTIES["change"]
_LICENCE = (term("dcterms:license"), "<http://creativecommons.org/publicdomain/zero/1.0/>")
_MODIFIED, _DATE_TIME = FIELD_PROPERTIES["modified"], term("xsd:dateTime")
_CREATED, _DATE = FIELD_PROPERTIES["created"], term("xsd:date")
_LEVEL, _LEVELS = FIELD_PROPERTIES["level"], PREFIXES["level"]
_IDN = term("gndx:idn")
_ENTITY_CODE = term("gndx:entityCode")
_CONTROL_NUMBER = FIELD_PROPERTIES["controlNumber"]
_OUTSIDE_GND = (term("gndx:outsideGnd"), TRUE)


def lc_iri(lccn: str) -> str | None:
    """The IRI for a Library of Congress control number such as `n  79-3362`."""
    number, hyphen, serial = lccn.replace(" ", "").partition("/")[0].partition("-")
    number += serial.rjust(6, "0") if hyphen else ""
    namespace = _LC_NAMESPACES.get(number.rstrip("0123456789"))
    return namespace + number if namespace and number[-1].isdigit() else None


def record_iri(authority: Authority, base_uri: str | None) -> str:
    if number := gnd_id(authority.gnd_id):
        return GND + number
    agency, number = authority.agency, authority.control_number
    if agency == "DLC" and (iri := lc_iri(number)):
        return iri
    if number:
        scope = f"{segment(agency)}:" if agency else ""
        return (base_uri or f"urn:gnd2rdf:{scope}") + segment(number)
    return f"urn:gnd2rdf:draft:{_digest(_what_it_says(authority))}"


def _what_it_says(authority: Authority) -> str:
    """The content of a draft as text, which is the same in every dialect."""
    lines = [f"{authority.record_type} {name.text}" for name in authority.headings]
    lines += sorted(f"{name.text} {name.code}" for name in authority.variant_names)
    lines += sorted(
        f"{link.gnd_id or sort_form(link.label) or link.idn} {link.code}" for link in authority.relations
    )
    lines += sorted(date.text for date in authority.dates)
    return "\n".join(lines)


def _digest(value: str) -> str:
    import hashlib

    return hashlib.sha256(value.encode()).hexdigest()[:20]


def label_stem(authority: Authority, iri: str, profile: str) -> str:
    """The start of a record's blank node labels. It differs between records, versions and profiles."""
    fields = authority.record.fields
    # The leader holds lengths, which depend on the serialisation.
    content = "".join(chain.from_iterable(fields[1:] if fields[0][0] == "LDR" else fields))
    checksum = zlib.crc32(f"{profile}{content}".encode())
    return f"_:g{iri[len(GND) :] if iri.startswith(GND) else _digest(iri)}h{checksum:08x}"


def specific_classes(authority: Authority) -> list[str]:
    """The classes that DNB writes: those of the entity codes, else that of the record's type."""
    classes = [_ENTITY_CLASSES[code] for code in authority.entity_codes if code in _ENTITY_CLASSES]
    if authority.record_type in ("name", "family"):
        classes = [name for name in classes if name != _PERSON]
    return [name for name in classes if name != _ANY_RECORD] or _TYPE_CLASSES.get(
        authority.record_type, [_ANY_RECORD]
    )[:1]


def add_identity(build: Build, iri: str) -> None:
    authority, record, about = build.authority, build.record, build.about
    for name in specific_classes(authority) + _TYPE_CLASSES.get(authority.record_type, []):
        record.append((TYPE, name))
    if authority.gnd_id:
        record.append((_IDENTIFIER, text(authority.gnd_id)))
    record.append((_DESCRIBED_BY, f"<{iri}/about>"))
    if authority.status not in ("live", "split"):
        record.append((_DEPRECATED, TRUE))

    if iri.startswith(GND):
        about.append(_LICENCE)
    if authority.created:
        about.append((_CREATED, f'"{authority.created}"^^{_DATE}'))
    if authority.modified:
        about.append((_MODIFIED, f'"{authority.modified}"^^{_DATE_TIME}'))
    if authority.level:
        about.append((_LEVEL, f"<{_LEVELS}{segment(authority.level)}>"))
    if authority.idn:
        about.append((_IDN, text(authority.idn)))
    if authority.control_number and authority.control_number not in (authority.idn, authority.gnd_id):
        scope = f"({authority.agency})" if authority.agency else ""
        about.append((_CONTROL_NUMBER, text(scope + authority.control_number)))
    for code in authority.entity_codes:
        about.append((_ENTITY_CODE, text(code)))
    if authority.outside_gnd:
        about.append(_OUTSIDE_GND)
