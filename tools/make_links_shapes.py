"""The rules across records, as SHACL for validators that hold the whole graph."""

from collections import defaultdict
from collections.abc import Iterator

from make_format_shapes import declared
from make_links_duplicates import duplicates
from make_links_sparql import (
    BY_IDN,
    RETIRED,
    TO_RECORD,
    is_live,
    listed,
    of_live_records,
)
from make_shapes_text import members, statements

from gnd2rdf.mapping.identity import DRAFT
from gnd2rdf.model.record_types import TYPES_BY_CLASS
from gnd2rdf.model.terms import GND
from gnd2rdf.validation.format.ranges import KINDS, kinds_in_words, ranges
from gnd2rdf.validation.links import properties as p
from gnd2rdf.validation.shape_graph import compact

_LINK = """
    { $this ?property ?value FILTER STRSTARTS(STR(?property), STR(gndo:)) }
    UNION { $this gndx:relation/gndx:target ?value }"""
_STALE = f"""{_LINK}
    {{ ?value {TO_RECORD} ?first . ?first {RETIRED} ?sign }}
    UNION {{ ?first owl:sameAs ?value ; dnbt:deprecatedUri ?former }}
    FILTER (!BOUND(?former) || (STR(?former) = STR(?value) && NOT EXISTS {{ ?value a ?class }}))"""
_ONWARDS = f"?first (dcterms:isReplacedBy/{TO_RECORD})* ?last"
_IS_SUCCESSOR = f"NOT EXISTS {{ ?last {RETIRED}|{BY_IDN} ?onwards }}"


def _stale() -> Iterator[str]:
    yield of_live_records(
        "link-redirected",
        ("the linked record was redirected; link to its successor",
         "der verknüpfte Satz wurde umgelenkt; verknüpfen Sie seinen Nachfolger"),
        f"""{_STALE}
    FILTER NOT EXISTS {{ ?first gndx:splitInto ?part }}
    {_ONWARDS} FILTER {_IS_SUCCESSOR}""",
    )  # fmt: skip
    yield of_live_records(
        "link-split",
        ("the linked record was split; check which of its parts is meant",
         "der verknüpfte Satz wurde aufgespalten; prüfen Sie, welcher Teil gemeint ist"),
        f"{_STALE}\n    {_ONWARDS} . ?last gndx:splitInto ?part",
    )  # fmt: skip
    yield of_live_records(
        "link-deleted",
        ("the linked record was deleted; link to another record",
         "der verknüpfte Satz wurde gelöscht; verknüpfen Sie einen anderen Satz"),
        f"""{_STALE}
    FILTER NOT EXISTS {{ {_ONWARDS} . ?last gndx:splitInto ?part }}
    FILTER NOT EXISTS {{ {_ONWARDS} FILTER {_IS_SUCCESSOR} }}""",
    )  # fmt: skip
    yield of_live_records(
        "link-absent",
        ("no record has this number; correct the link, or add the record",
         "kein Datensatz hat diese Nummer; korrigieren Sie die Verknüpfung oder ergänzen Sie den Satz"),
        f"""{_LINK}
    FILTER IF(isIRI(?value),
        STRSTARTS(STR(?value), "{GND}") && (EXISTS {{ ?any gndo:gndIdentifier ?id }}
            || STRSTARTS(STR($this), "{DRAFT}")
                && NOT EXISTS {{ $this wdrs:describedby/gndx:outsideGnd ?outside }})
        || STRSTARTS(STR(?value), REPLACE(STR($this), "[^/:]+$", "")),
        EXISTS {{ ?value gndx:idn ?idn }})
    FILTER NOT EXISTS {{ ?value {TO_RECORD}/wdrs:describedby ?about }}
    FILTER NOT EXISTS {{ ?survivor owl:sameAs ?value ; dnbt:deprecatedUri ?former }}""",
        'rdfs:comment "Remove sh:deactivated where the graph holds every record."@en',
        "sh:deactivated true",
    )  # fmt: skip


def _classes(kind: str) -> list[str]:
    return sorted(compact(name) for name, record_type in TYPES_BY_CLASS.items() if KINDS[record_type] == kind)


def link_ranges() -> Iterator[str]:
    """SHACL Core can say this one."""
    kinds = list(dict.fromkeys(KINDS.values()))
    for kind in kinds:
        unlike = f"sh:not [ sh:in {members(_classes(kind))} ]"
        yield statements(f"is:NoRecordOf{kind.title()}", "a sh:PropertyShape", "sh:path rdf:type", unlike)
    retired = f"sh:path [ sh:alternativePath {members(RETIRED.split('|'))} ]"
    yield statements("is:Retired", "a sh:PropertyShape", retired, "sh:minCount 1")
    by_range = defaultdict(list)
    for name in p.LINKS:
        if name in ranges() and len(ranges()[name]) < len(kinds):
            by_range[ranges()[name]].append(name)
    by_idn = """( gndx:idn [ sh:alternativePath (
            ( [ sh:inversePath gndx:idn ] [ sh:inversePath wdrs:describedby ] )
            [ sh:inversePath gndo:gndIdentifier ] ) ] )"""
    for allowed, names in by_range.items():
        en, de = kinds_in_words(allowed)
        step = f"[ sh:alternativePath ( {listed(names, ' ')} ) ]" if len(names) > 1 else compact(names[0])
        others = ", ".join(f"is:NoRecordOf{kind.title()}" for kind in kinds if kind not in allowed)
        yield declared("link-range").part(
            "-".join(kind for kind in kinds if kind in allowed),
            (f"a linked record is none of: {en}; correct the link or its $4",
             f"ein verknüpfter Satz ist nichts davon: {de}; korrigieren Sie die Verknüpfung oder ihr $4"),
            f"sh:targetSubjectsOf {listed(names, ', ')}",
            f"""sh:or ( is:Retired [ sh:path ( wdrs:describedby gndx:outsideGnd ) ; sh:minCount 1 ]
        [ sh:path ( {step} [ sh:zeroOrOnePath {by_idn} ] ) ;
          sh:or ( is:Retired [ sh:property {others} ] ) ] )""",
        )  # fmt: skip


def _circles() -> Iterator[str]:
    upwards = f"(({listed(p.BROADER, ' | ')})/{TO_RECORD})+"
    yield of_live_records(
        "broader-circle",
        ("the broader terms run in a circle; remove one of the links, or change its $4",
         "die Oberbegriffe bilden einen Kreis; entfernen Sie eine der Verknüpfungen oder ändern Sie ihr $4"),
        f"""
    $this {upwards} $this
    FILTER NOT EXISTS {{
        $this {upwards} ?other .
        ?other {upwards} $this
        FILTER (isIRI(?other) && STR(?other) < STR($this)) }}""",
        targets=listed(p.BROADER, ", "),
    )  # fmt: skip


def _counterparts() -> Iterator[str]:
    for code, counterpart in p.COUNTERPARTS.items():
        there, back = p.PROPERTIES_OF[code], p.PROPERTIES_OF[counterpart]
        links_back = f"?value ({listed(back, ' | ')})"
        yield of_live_records(
            "counterpart-missing",
            (f"the linked record does not link back; add a link with $4 {counterpart} there",
             f"der verknüpfte Satz verweist nicht zurück; ergänzen Sie dort $4 {counterpart}"),
            f"""
    $this ({listed(there, " | ")})/{TO_RECORD} ?value .
    ?value wdrs:describedby ?about
    FILTER (!STRSTARTS(STR($this), "{DRAFT}") && ?value != $this)
    {is_live("?value")}
    FILTER NOT EXISTS {{ {links_back}/{TO_RECORD}/(^owl:sameAs)? $this }}
    FILTER (EXISTS {{ $this wdrs:describedby/gndx:idn ?own }} || NOT EXISTS {{
        {links_back} ?back . ?back gndx:idn ?idn
        FILTER NOT EXISTS {{ ?back {BY_IDN} ?record }} }})""",
            targets=listed(there, ", "),
            part=code,
        )  # fmt: skip


def _to_self() -> Iterator[str]:
    yield of_live_records(
        "link-to-self",
        ("the record links to itself; link to another record, or delete the field",
         "der Satz ist mit sich selbst verknüpft; ändern Sie die Verknüpfung oder löschen Sie das Feld"),
        f"""
    $this ?property ?value . ?value {TO_RECORD} $this
    FILTER (STRSTARTS(STR(?property), STR(gndo:)) && ?property NOT IN ({listed(p.BROADER, ", ")}))""",
    )  # fmt: skip


def across_records() -> Iterator[str]:
    for shapes in _stale, _to_self, _circles, _counterparts, duplicates:
        yield from shapes()
