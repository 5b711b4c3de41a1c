"""7XX: a name in its original script, or a mapping to another vocabulary."""

from gnd2rdf.mapping.addresses import address, iri_for_address, iri_for_link
from gnd2rdf.mapping.build import IDENTIFIER, PROPERTY, RELATION_CODE, TARGET, Build, text
from gnd2rdf.mapping.names import BY_RECORD_TYPE, name_pairs, put_variant
from gnd2rdf.model.authority import Name, values
from gnd2rdf.model.description import Pairs
from gnd2rdf.model.terms import TYPE, iri_of, term, text_of, with_https
from gnd2rdf.model.vocab import table

MAPPINGS: dict[str, list[str]] = {}
"""The properties of a mapping, by its $4: a code in small letters, or the address of a property."""
for _row in table("mapping-codes"):
    _properties = [term(_row["property"]), term(_row["skos"])]
    MAPPINGS |= {code: _properties for code in (_row["pica"], _row["marc"].lower()) if code}
    MAPPINGS |= {iri_of(_properties[0]): _properties, iri_of(_properties[1]): _properties[1:]}

_OTHER_NAME = term("gndx:otherNameEntity")
_ORIGINAL_SCRIPT_NAME = (TYPE, term("gndx:OriginalScriptName"))
_CLOSE_MATCH = term("skos:closeMatch")
_URL = term("gndx:url")
_OWN_PARTS = ("identifier", "uri", "scheme", "original")


def add_other_name(build: Build, name: Name) -> None:
    """Add a 7XX: as a variant name if it is in original script, as DNB does, else as a mapping."""
    properties = BY_RECORD_TYPE[build.authority.record_type]
    form, codes, pairs = name_pairs(build, name, "otherName", _OWN_PARTS)
    elements = dict(name.parts)
    targets = _targets(build, name, pairs)
    stated = list(dict.fromkeys(predicate for code in codes for predicate in _stated(build, name, code)))
    for target in targets:
        build.record += [(predicate, target) for predicate in stated or [_CLOSE_MATCH]]
        build.links.setdefault(target, name)
        pairs.append((TARGET, target))
    # PICA and MARC spell a mapping's code differently, so only its property is written.
    pairs = [(p, o) for p, o in pairs if p != RELATION_CODE or with_https(text_of(o)) not in MAPPINGS]
    if not targets:
        pairs += [(PROPERTY, predicate) for predicate in stated]
    if form and ("script" in elements or "original" in elements) and "vocabulary" not in elements:
        put_variant(build, name, form, [properties.original_script], [_ORIGINAL_SCRIPT_NAME, *pairs])
    elif pairs:
        build.record.append((_OTHER_NAME, build.node(pairs, name.field)))


def _stated(build: Build, name: Name, code: str) -> list[str]:
    """The properties that a $4 names. The address of another vocabulary's property is taken as it is."""
    if predicates := MAPPINGS.get(with_https(code)):
        return predicates
    if "d-nb.info/" not in code and (predicate := address(code)):
        return [predicate]
    build.report(name.field, "relationCode", code)
    return []


def _targets(build: Build, name: Name, pairs: Pairs) -> list[str]:
    """The IRIs of the term: those of its numbers, else its addresses. The rest is added to `pairs`."""
    scheme = "".join(values(name.parts, "vocabulary")[:1] or values(name.parts, "scheme"))
    by_number: dict[str, None] = {}
    by_address, unknown = [], []
    for element, value in name.parts:
        if element not in ("uri", "identifier"):
            continue
        # In the GND, this is the number of a concordance record and not of the term.
        if value.startswith("(DE-101)") and not build.authority.outside_gnd:
            continue
        if iri := iri_for_address(value):
            by_address.append(iri)
            continue
        pairs.append((IDENTIFIER, text(value)))
        if iri := iri_for_link(build, value, scheme):
            by_number[iri] = None
        else:
            unknown.append((element, value))
    if by_number:
        pairs += [(_URL, iri) for iri in by_address if iri not in by_number]
    elif not by_address:
        for part in unknown:
            build.report(name.field, *part)
    return list(dict.fromkeys(by_number or by_address))
