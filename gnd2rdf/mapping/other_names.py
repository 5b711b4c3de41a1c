"""7XX: a name in its original script, or a mapping to another vocabulary."""

from gnd2rdf.mapping.addresses import address, iri_for_address, iri_for_link, is_catalogue_number
from gnd2rdf.mapping.build import IDENTIFIER, PROPERTY, RELATION_CODE, TARGET, Build, text
from gnd2rdf.mapping.names import BY_RECORD_TYPE, name_pairs, put_variant
from gnd2rdf.mapping.tracing import Trace
from gnd2rdf.model.authority import Name, by_element, values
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
    elements = by_element(name.placed)
    targets = _targets(build, name, pairs) if "identifier" in elements or "uri" in elements else {}
    by_code = []
    stated: dict[str, None] = {}
    for code, position in codes:
        by_code.append((predicates := _stated(build, name, code, position), position))
        stated |= dict.fromkeys(predicates)
    for target in targets:
        for predicate in stated or [_CLOSE_MATCH]:
            build.record.append((predicate, target))
        build.links.setdefault(target, name)
        pairs.append((TARGET, target))
    if build.trace:
        _trace_mappings(build.trace, name, targets, by_code)
    if codes:
        # PICA and MARC spell a mapping's code differently, so only its property is written.
        pairs = [(p, o) for p, o in pairs if p != RELATION_CODE or with_https(text_of(o)) not in MAPPINGS]
    if stated and not targets:
        pairs += [(PROPERTY, predicate) for predicate in stated]
    if form and ("script" in elements or "original" in elements) and "vocabulary" not in elements:
        put_variant(build, name, form, [properties.original_script], [_ORIGINAL_SCRIPT_NAME, *pairs])
    elif pairs:
        build.record.append((_OTHER_NAME, build.node(pairs, name.field)))


def _stated(build: Build, name: Name, code: str, position: int) -> list[str]:
    """The properties that a $4 names. The address of another vocabulary's property is taken as it is."""
    if predicates := MAPPINGS.get(with_https(code)):
        return predicates
    if "d-nb.info/" not in code and (predicate := address(code)):
        return [predicate]
    build.report(name.field, position)
    return []


def _targets(build: Build, name: Name, pairs: Pairs) -> dict[str, list[int]]:
    """The IRIs of the term with the positions that give them: those of its numbers, else its addresses.

    The other numbers and addresses are added to `pairs`.
    """
    vocabulary = values(name.placed, "vocabulary")[:1]
    scheme = "".join(vocabulary or values(name.placed, "scheme"))
    targets: dict[str, list[int]] = {}
    by_address, unknown, added = [], [], []
    for element, value, position in name.placed:
        if element not in ("uri", "identifier"):
            continue
        # In the GND, this is the number of a concordance record and not of the term.
        if value.startswith("(DE-101)") and not build.authority.outside_gnd:
            continue
        if iri := iri_for_address(value):
            by_address.append((iri, position))
            continue
        added.append(((IDENTIFIER, text(value)), position))
        if iri := iri_for_link(build, value, scheme):
            targets.setdefault(iri, []).append(position)
        elif not (element == "identifier" and (vocabulary or is_catalogue_number(value))):
            unknown.append(position)
    has_number = bool(targets)
    for iri, position in by_address:
        if has_number and iri not in targets:
            added.append(((_URL, iri), position))
        else:
            targets.setdefault(iri, []).append(position)
    for position in () if targets else unknown:
        build.report(name.field, position)
    for pair, position in added:
        pairs.append(pair)
        if build.trace:
            build.trace.note([pair], name.field, position)
    return targets


def _trace_mappings(
    trace: Trace, name: Name, targets: dict[str, list[int]], by_code: list[tuple[list[str], int]]
) -> None:
    for predicates, code_position in by_code:
        trace.note([(PROPERTY, predicate) for predicate in predicates], name.field, code_position)
    for target, positions in targets.items():
        for position in positions:
            trace.note([(TARGET, target)], name.field, position)
            for predicates, code_position in by_code or [([_CLOSE_MATCH], position)]:
                trace.note(
                    [(predicate, target) for predicate in predicates], name.field, position, code_position
                )
