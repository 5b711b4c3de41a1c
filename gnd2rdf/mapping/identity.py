"""A record's IRI and classes, its /about node, and whether it was redirected or deleted."""

import zlib
from functools import lru_cache

from gnd2rdf.mapping.build import FIELD_PROPERTIES, TRUE, Build, text
from gnd2rdf.mapping.language_tags import language_tag
from gnd2rdf.mapping.tracing import Trace
from gnd2rdf.model.authority import WHOLE_FIELD, Authority
from gnd2rdf.model.description import Pairs
from gnd2rdf.model.identifiers import gnd_id, lc_iri
from gnd2rdf.model.terms import GND, LABEL, TYPE, segment, term
from gnd2rdf.model.vocab import table, value_codes

DRAFT = "urn:gnd2rdf:draft:"

_ENTITY_CLASSES = {
    code: term(row["class"]) for row in table("classes") for code in row["entity codes"].split()
}
_TYPE_CLASSES = {
    row["type"]: [term(name) for name in (row["class"], row["general class"]) if name]
    for row in table("record-types")
}
_ANY_RECORD = term("gndo:AuthorityResource")
_REFERENCE_RECORD = term("gndx:ReferenceRecord")
_PERSON = _TYPE_CLASSES["person"][0]

_IDENTIFIER = term("gndo:gndIdentifier")
_DESCRIBED_BY = term("wdrs:describedby")
_DEPRECATED = FIELD_PROPERTIES["change"]
_LICENCE, _CC0 = term("dcterms:license"), "<http://creativecommons.org/publicdomain/zero/1.0/>"
_MODIFIED, _DATE_TIME = FIELD_PROPERTIES["modified"], term("xsd:dateTime")
_CREATED, _DATE = FIELD_PROPERTIES["created"], term("xsd:date")
_LEVEL = FIELD_PROPERTIES["level"]
_LEVELS = {code: (_LEVEL, term(f"level:{code}")) for code in value_codes("level")}
_IDN = term("gndx:idn")
_ENTITY_CODE = term("gndx:entityCode")
_CONTROL_NUMBER = FIELD_PROPERTIES["controlNumber"]
_LANGUAGE = term("dcterms:language")
_OUTSIDE_GND = (term("gndx:outsideGnd"), TRUE)
_FACT_PROPERTIES = {
    "gnd_id": _IDENTIFIER,
    "created": _CREATED,
    "modified": _MODIFIED,
    "level": _LEVEL,
    "idn": _IDN,
    "language": _LANGUAGE,
}
_KINDS = {row["type"]: row["kind"] for row in table("record-types")}


def record_iri(authority: Authority, base_uri: str | None) -> str | None:
    """None for a draft, which has no number."""
    if number := gnd_id(authority.gnd_id):
        return GND + number
    if authority.lccn:
        return lc_iri(authority.lccn)
    if authority.control_number:
        return iri_for_number(authority.agency, authority.control_number, base_uri)
    return None


def iri_for_number(agency: str, number: str, base_uri: str | None) -> str:
    """The IRI of the record with this control number, if it has no GND id."""
    if agency == "DLC" and (iri := lc_iri(number)):
        return iri
    scope = f"{segment(agency)}:" if agency else ""
    return (base_uri or f"urn:gnd2rdf:{scope}") + segment(number)


def digest(value: str) -> str:
    import hashlib

    return hashlib.sha256(value.encode()).hexdigest()[:20]


def label_stem(authority: Authority, iri: str, profile: str) -> str:
    """The start of a record's blank node labels. It differs between records, versions and profiles."""
    fields = authority.record.fields
    # The leader holds lengths, which depend on the serialisation.
    texts: list[str] = []
    for field in fields[1:] if fields and fields[0][0] == "LDR" else fields:
        texts += field
    checksum = zlib.crc32("".join(texts).encode(), zlib.crc32(profile.encode()))
    number = iri.removeprefix(GND)
    return f"_:g{digest(iri) if number == iri else number}h{checksum.to_bytes(4).hex()}"


@lru_cache(maxsize=1024)
def _classes(record_type: str, is_reference: bool, *entity_codes: str) -> Pairs:
    """Those of the entity codes, then those of the record's type."""
    classes = [_ENTITY_CLASSES[code] for code in entity_codes if code in _ENTITY_CLASSES]
    if record_type in ("name", "family"):
        classes = [name for name in classes if name != _PERSON]
    classes = [name for name in classes if name != _ANY_RECORD] + _TYPE_CLASSES.get(record_type, [])
    classes = [*dict.fromkeys(classes or [_ANY_RECORD])] + [_REFERENCE_RECORD] * is_reference
    return [(TYPE, name) for name in classes]


def add_identity(build: Build) -> None:
    authority, record = build.authority, build.record
    is_reference = authority.reference
    if is_reference and authority.outside_gnd:
        record.append((TYPE, _REFERENCE_RECORD))
    else:
        record += _classes(authority.record_type, is_reference, *authority.entity_codes)
    if authority.gnd_id:
        record.append((_IDENTIFIER, text(authority.gnd_id)))
    record.append((_DESCRIBED_BY, f"<{build.iri}/about>"))
    if authority.status not in ("live", "split"):
        record.append((_DEPRECATED, TRUE))
    if build.iri.startswith(GND):
        build.about.append((_LICENCE, _CC0))
    elif not (authority.lccn or authority.agency == "DLC"):
        _add_publisher(build)
    _add_about(build)


def _add_publisher(build: Build) -> None:
    options = build.options
    if options.license:
        build.about.append((_LICENCE, f"<{options.license}>"))
    for name, value in (("dcterms:publisher", options.publisher), ("gndx:datasetTitle", options.title)):
        if value:
            build.about.append((term(name), text(value)))


def _add_about(build: Build) -> None:
    authority, about = build.authority, build.about
    if authority.created:
        about.append((_CREATED, f'"{authority.created}"^^{_DATE}'))
    if authority.modified:
        about.append((_MODIFIED, f'"{authority.modified}"^^{_DATE_TIME}'))
    if authority.level in _LEVELS:
        about.append(_LEVELS[authority.level])
    elif authority.level:
        about.append((_LEVEL, build.node([(LABEL, text(authority.level))], authority.level_field)))
    if authority.idn:
        about.append((_IDN, text(authority.idn)))
    agency, number = authority.agency, authority.control_number
    is_idn = agency in ("DE-101", "") and number.upper() == authority.idn
    if number and not is_idn and not (agency in ("DE-588", "") and number.upper() == authority.gnd_id):
        about.append((_CONTROL_NUMBER, text(f"({agency}){number}" if agency else number)))
    for code in authority.entity_codes:
        about.append((_ENTITY_CODE, text(code)))
    if authority.outside_gnd:
        about.append(_OUTSIDE_GND)
    if (
        authority.language
        and authority.language != authority.implied_language
        and language_tag(authority.language, "")
    ):
        about.append((_LANGUAGE, term(f"language:{authority.language}")))


def trace_identity(build: Build, trace: Trace) -> None:
    """Trace the triples of `add_identity` to the subfields that state numbers, type and dates."""
    authority = build.authority
    written: dict[str, Pairs] = {}
    for pair in build.record + build.about:
        written.setdefault(pair[0], []).append(pair)
    for fact, value, field, position in authority.facts:
        if fact in _FACT_PROPERTIES:
            trace.note(written.get(_FACT_PROPERTIES[fact], ()), field, position)
        elif fact == "entity_codes":
            trace.note([(_ENTITY_CODE, text(value)), (TYPE, _ENTITY_CLASSES.get(value, ""))], field, position)
        elif fact == "reference":
            trace.note([(TYPE, _REFERENCE_RECORD)], field, position)
    # The fields with a redirect's target come last, and show the status by themselves.
    for address in reversed(trace.stating("status")):
        trace.note(written.get(_DEPRECATED, ()), *address)
        if authority.status.startswith("split"):
            trace.needed.add(address)
    _trace_type(authority, trace)
    _trace_control_number(build, trace, written)
    for address in trace.stating("uri"):
        trace.note(written[_IDENTIFIER], *address)


def _trace_type(authority: Authority, trace: Trace) -> None:
    """The kind of the heading shows the type too, unless that is an undifferentiated name."""
    classes = [(TYPE, name) for name in _TYPE_CLASSES.get(authority.record_type, ())]
    stating = trace.stating("record_type")
    names = (authority.headings or authority.variant_names)[:1]
    if names and names[0].kind == _KINDS.get(authority.record_type) and authority.record_type != "name":
        trace.twins |= dict.fromkeys(stating, (names[0].field, WHOLE_FIELD))
    else:
        trace.need("record_type")
    for field, position in stating or [(name.field, WHOLE_FIELD) for name in names]:
        trace.note(classes, field, WHOLE_FIELD if (field, position) in trace.twins else position)


def _trace_control_number(build: Build, trace: Trace, written: dict[str, Pairs]) -> None:
    """A control number is written as it is, or as the IDN or GND id. Its agency says which."""
    authority = build.authority
    numbers, agencies = trace.stating("control_number"), trace.stating("agency")
    is_gnd_id = (
        authority.agency == "DE-588" or authority.control_number.upper() == authority.gnd_id != authority.idn
    )
    pairs = written.get(_CONTROL_NUMBER) or written.get(_IDENTIFIER if is_gnd_id else _IDN, [])
    for address in numbers:
        trace.note(pairs, *address)
    trace.twins |= dict.fromkeys(agencies[1:], agencies[0]) if agencies else {}
    gives_iri = not (build.iri.startswith(GND) or authority.lccn)
    trace.need("control_number" if gives_iri else "lccn")
    if not numbers:
        trace.omitted |= dict.fromkeys(agencies, "Agency of a control number that the record lacks")
    elif gives_iri or _CONTROL_NUMBER in written or not trace.stating("gnd_id" if is_gnd_id else "idn"):
        trace.need("agency")
    elif agencies[:1] != numbers[:1]:
        trace.twins |= dict.fromkeys(agencies[:1], numbers[0])
