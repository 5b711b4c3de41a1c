"""The rules across records, and the check digits, as SHACL for validators that hold the whole graph."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from textwrap import dedent, indent

from make_format_shapes import declared
from make_shapes_text import RuleText, Text, members, statements, wrapped

from gnd2rdf.mapping.identity import DRAFT
from gnd2rdf.model.record_types import TYPES_BY_CLASS
from gnd2rdf.model.terms import GND, PREFIXES
from gnd2rdf.model.vocab import table
from gnd2rdf.validation.format.ranges import KINDS, kinds_in_words, ranges
from gnd2rdf.validation.links import properties as p
from gnd2rdf.validation.shape_graph import compact

_TYPES = table("record-types")
_HEADINGS = {row["type"]: f"gndo:preferredName{row['suffix']}" for row in _TYPES}
_RETIRED = "owl:deprecated|dcterms:isReplacedBy|gndx:splitInto"
# From a link by IDN to its record. Where a GND id has no hyphen, it is the record's IDN too.
_BY_IDN = "gndx:idn/(^gndx:idn/^wdrs:describedby|^gndo:gndIdentifier)"
_TO_RECORD = f"({_BY_IDN})?"
_LINK = """
    { $this ?property ?value FILTER STRSTARTS(STR(?property), STR(gndo:)) }
    UNION { $this gndx:relation/gndx:target ?value }"""
_STALE = f"""{_LINK}
    {{ ?value {_TO_RECORD} ?first . ?first {_RETIRED} ?sign }}
    UNION {{ ?first owl:sameAs ?value ; dnbt:deprecatedUri ?former }}
    FILTER (!BOUND(?former) || (STR(?former) = STR(?value) && NOT EXISTS {{ ?value a ?class }}))"""
_ONWARDS = f"?first (dcterms:isReplacedBy/{_TO_RECORD})* ?last"
_IS_SUCCESSOR = f"NOT EXISTS {{ ?last {_RETIRED}|{_BY_IDN} ?onwards }}"


def _names(terms: Iterable[str], between: str) -> str:
    return wrapped(between.join(sorted(map(compact, terms))))


def _live(node: str) -> str:
    return f"FILTER NOT EXISTS {{ {node} {_RETIRED} ?retired }}"


def _same_file(node: str) -> str:
    """Two records are of one authority file if both are the GND's, or both have one namespace."""
    outside = "EXISTS {{ {} wdrs:describedby/gndx:outsideGnd ?outside }}".format
    space = 'REPLACE(STR({}), "[^/:]+$", "")'.format
    return f"""FILTER IF({outside("$this")},
        {space("$this")} = {space(node)}, !{outside(node)})"""


def _constraint(rule: RuleText, part: str, message: Text, targets: str, pattern: str, *more: str) -> str:
    shown = " ?value" if "?value" in pattern else ""
    query = f"SELECT DISTINCT $this{shown} WHERE {{\n{indent(dedent(pattern).strip(), '    ')}\n}}"
    used = dict.fromkeys(name for name in re.findall(r"(?<![\w?])([a-z]+):", query) if name in PREFIXES)
    text = "".join(f"PREFIX {name}: <{PREFIXES[name]}>\n" for name in used) + query
    select = f'sh:sparql [ sh:select """\n{indent(text, " " * 8)}""" ]'
    return rule.part(part, message, f"sh:targetSubjectsOf {targets}", *more, select)


def _of_live_records(
    rule: str, message: Text, pattern: str, *more: str, targets: str = "", part: str = ""
) -> str:
    targets = targets or wrapped(", ".join(dict.fromkeys(_HEADINGS.values())))
    return _constraint(
        declared(rule), part or "graph", message, targets, f"{pattern}\n    {_live('$this')}", *more
    )


def _stale() -> Iterator[str]:
    yield _of_live_records(
        "link-redirected",
        ("the linked record was redirected; link to its successor",
         "der verknüpfte Satz wurde umgelenkt; verknüpfen Sie seinen Nachfolger"),
        f"""{_STALE}
    FILTER NOT EXISTS {{ ?first gndx:splitInto ?part }}
    {_ONWARDS} FILTER {_IS_SUCCESSOR}""",
    )  # fmt: skip
    yield _of_live_records(
        "link-split",
        ("the linked record was split; check which of its parts is meant",
         "der verknüpfte Satz wurde aufgespalten; prüfen Sie, welcher Teil gemeint ist"),
        f"{_STALE}\n    {_ONWARDS} . ?last gndx:splitInto ?part",
    )  # fmt: skip
    yield _of_live_records(
        "link-deleted",
        ("the linked record was deleted; link to another record",
         "der verknüpfte Satz wurde gelöscht; verknüpfen Sie einen anderen Satz"),
        f"""{_STALE}
    FILTER NOT EXISTS {{ {_ONWARDS} . ?last gndx:splitInto ?part }}
    FILTER NOT EXISTS {{ {_ONWARDS} FILTER {_IS_SUCCESSOR} }}""",
    )  # fmt: skip
    yield _of_live_records(
        "link-absent",
        ("no record has this number; correct the link, or add the record",
         "kein Datensatz hat diese Nummer; korrigieren Sie die Verknüpfung oder ergänzen Sie den Satz"),
        f"""{_LINK}
    FILTER IF(isIRI(?value),
        STRSTARTS(STR(?value), "{GND}") && (EXISTS {{ ?any gndo:gndIdentifier ?id }}
            || NOT EXISTS {{ $this wdrs:describedby/gndx:outsideGnd ?outside }})
        || STRSTARTS(STR(?value), REPLACE(STR($this), "[^/:]+$", "")),
        EXISTS {{ ?value gndx:idn ?idn }})
    FILTER NOT EXISTS {{ ?value {_TO_RECORD}/wdrs:describedby ?about }}
    FILTER NOT EXISTS {{ ?survivor owl:sameAs ?value ; dnbt:deprecatedUri ?former }}""",
        'rdfs:comment "Remove sh:deactivated where the graph holds every record."@en',
        "sh:deactivated true",
    )  # fmt: skip


def _classes(kind: str) -> list[str]:
    return sorted(compact(name) for name, record_type in TYPES_BY_CLASS.items() if KINDS[record_type] == kind)


def _ranges() -> Iterator[str]:
    """SHACL Core can say this one."""
    kinds = list(dict.fromkeys(KINDS.values()))
    for kind in kinds:
        unlike = f"sh:not [ sh:in {members(_classes(kind))} ]"
        yield statements(f"is:NoRecordOf{kind.title()}", "a sh:PropertyShape", "sh:path rdf:type", unlike)
    retired = f"sh:path [ sh:alternativePath {members(_RETIRED.split('|'))} ]"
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
        step = f"[ sh:alternativePath ( {_names(names, ' ')} ) ]" if len(names) > 1 else compact(names[0])
        others = ", ".join(f"is:NoRecordOf{kind.title()}" for kind in kinds if kind not in allowed)
        yield declared("link-range").part(
            "-".join(kind for kind in kinds if kind in allowed),
            (f"a linked record is none of: {en}; correct the link or its $4",
             f"ein verknüpfter Satz ist nichts davon: {de}; korrigieren Sie die Verknüpfung oder ihr $4"),
            f"sh:targetSubjectsOf {_names(names, ', ')}",
            f"""sh:or ( is:Retired [ sh:path ( wdrs:describedby gndx:outsideGnd ) ; sh:minCount 1 ]
        [ sh:path ( {step} [ sh:zeroOrOnePath {by_idn} ] ) ;
          sh:or ( is:Retired [ sh:property {others} ] ) ] )""",
        )  # fmt: skip


def _circles() -> Iterator[str]:
    upwards = f"(({_names(p.BROADER, ' | ')})/{_TO_RECORD})+"
    yield _of_live_records(
        "broader-circle",
        ("the broader terms run in a circle; remove one of the links, or change its $4",
         "die Oberbegriffe bilden einen Kreis; entfernen Sie eine der Verknüpfungen oder ändern Sie ihr $4"),
        f"""
    $this {upwards} $this
    FILTER NOT EXISTS {{
        $this {upwards} ?other .
        ?other {upwards} $this
        FILTER (isIRI(?other) && STR(?other) < STR($this)) }}""",
        targets=_names(p.BROADER, ", "),
    )  # fmt: skip


def _counterparts() -> Iterator[str]:
    for code, counterpart in p.COUNTERPARTS.items():
        there, back = p.PROPERTIES_OF[code], p.PROPERTIES_OF[counterpart]
        links_back = f"?value ({_names(back, ' | ')})"
        yield _of_live_records(
            "counterpart-missing",
            (f"the linked record does not link back; add a link with $4 {counterpart} there",
             f"der verknüpfte Satz verweist nicht zurück; ergänzen Sie dort $4 {counterpart}"),
            f"""
    $this ({_names(there, " | ")})/{_TO_RECORD} ?value .
    ?value wdrs:describedby ?about
    FILTER (!STRSTARTS(STR($this), "{DRAFT}"))
    {_live("?value")}
    FILTER NOT EXISTS {{ {links_back}/{_TO_RECORD}/(^owl:sameAs)? $this }}
    FILTER (EXISTS {{ $this wdrs:describedby/gndx:idn ?own }} || NOT EXISTS {{
        {links_back} ?back . ?back gndx:idn ?idn
        FILTER NOT EXISTS {{ ?back {_BY_IDN} ?record }} }})""",
            targets=_names(there, ", "),
            part=code,
        )  # fmt: skip


def _number(iri: str) -> str:
    return f'LCASE(REPLACE(REPLACE(STR({iri}), "{p.IDENTIFIER_PATTERN}", "$2 $4"), "-", ""))'


def _share_identifier() -> str:
    return f"""$this owl:sameAs ?id . ?other owl:sameAs ?its
        FILTER (REGEX(STR(?id), "{p.IDENTIFIER_PATTERN}")
            && {_number("?id")}
            = {_number("?its")})"""


def _has_all(record: str, other: str, distinctions: p.Distinctions) -> str:
    """The expression that `other` has every distinction of `record`."""
    decisive, others, creator = distinctions
    counts = "true"
    if decisive:
        counts = f"""?p IN ({_names(decisive, ", ")})
            || NOT EXISTS {{ {record} {_names(decisive, " | ")} ?date }}"""
    agrees = (
        f'?p IN ({_names(decisive, ", ")}) && STRSTARTS(STR(?w), CONCAT(STR(?v), "-"))'
        if decisive
        else "false"
    )
    text = f"""NOT EXISTS {{ {record} ?p ?v
        FILTER (?p IN ({_names(decisive | others | creator, ", ")}))
        FILTER ({counts})
        FILTER NOT EXISTS {{ {other} ?p ?w FILTER (sameTerm(?v, ?w) || {agrees}
            || EXISTS {{ ?v {_TO_RECORD} ?same . ?w {_TO_RECORD} ?same }}
            || EXISTS {{ ?v gndx:idn ?idn . ?w gndx:idn ?idn }}
            || EXISTS {{ ?v gndx:idn ?idn FILTER (STR(?w) = CONCAT("{GND}", ?idn)) }}
            || EXISTS {{ ?w gndx:idn ?idn FILTER (STR(?v) = CONCAT("{GND}", ?idn)) }}
            || isBlank(?v) && isBlank(?w)
                && NOT EXISTS {{ ?v gndx:idn ?idn }} && NOT EXISTS {{ ?w gndx:idn ?idn }}
                && EXISTS {{ ?v rdfs:label ?label . ?w rdfs:label ?label }}) }} }}"""
    if creator:
        has = f"EXISTS {{{{ {{}} {_names(creator, ' | ')} ?creator }}}}".format
        text += f"\n        && ({has(record)} || NOT {has(other)})"
    return f"({text})"


def _duplicates() -> Iterator[str]:
    earlier = "STR(?other) < STR($this)"
    for row in _TYPES:
        heading, alike = _HEADINGS[row["type"]], earlier
        if distinctions := p.DISTINCTIONS.get(row["type"]):
            alike = f"""{_has_all("$this", "?other", distinctions)}
        && ({earlier} || !{_has_all("?other", "$this", distinctions)})"""
        own_type = f"$this a {row['class']} . ?other a {row['class']} .\n    " if row["general class"] else ""
        yield _of_live_records(
            "duplicate-heading",
            ("nothing tells this record from another with its heading; merge or distinguish them",
             "nichts unterscheidet diesen Satz von einem gleich angesetzten; führen Sie beide zusammen"),
            f"""
    {own_type}$this {heading} ?value . ?other {heading} ?name
    FILTER (?other != $this && LCASE(STR(?name)) = LCASE(STR(?value)))
    {_live("?other")}
    {_same_file("?other")}
    FILTER NOT EXISTS {{ {_share_identifier()} }}
    FILTER ({alike})""",
            targets=heading,
            part=row["type"],
        )  # fmt: skip
    reciprocal = f"({_names(p.RECIPROCAL, ' | ')})/{_TO_RECORD}"
    yield _of_live_records(
        "duplicate-identifier",
        ("another record has this identifier too; merge the records, or correct the identifier",
         "ein anderer Satz hat diese Nummer ebenfalls; führen Sie beide zusammen oder korrigieren Sie sie"),
        f"""
    {_share_identifier()}
    FILTER ({earlier})
    {_live("?other")}
    {_same_file("?other")}
    FILTER NOT EXISTS {{ $this {reciprocal} ?other }}
    FILTER NOT EXISTS {{ ?other {reciprocal} $this }}""",
        targets="owl:sameAs",
    )  # fmt: skip
    heading = _HEADINGS["subject"]
    yield _of_live_records(
        "variant-is-heading",
        ("this is another subject's heading; merge the records, or give the term a qualifier",
         "das ist die bevorzugte Benennung eines anderen Sachbegriffs; geben Sie der Benennung einen Zusatz"),
        f"""
    $this {compact(p.SUBJECT_VARIANT)} ?value ; {heading} ?own . ?other {heading} ?name
    FILTER (LCASE(STR(?name)) = LCASE(STR(?value)) && LCASE(STR(?own)) != LCASE(STR(?value)))
    {_live("?other")}
    {_same_file("?other")}""",
        targets=compact(p.SUBJECT_VARIANT),
    )  # fmt: skip


def across_records() -> Iterator[str]:
    for shapes in _stale, _ranges, _circles, _counterparts, _duplicates:
        yield from shapes()


def _weighted_sum(weights: Iterable[int]) -> str:
    terms = (f"xsd:integer(SUBSTR(?digits,{n},1))*{weight}" for n, weight in enumerate(weights, 1))
    return wrapped(" + ".join(terms))


def _check_character(number: str) -> str:
    """The character for a sum modulo 11."""
    return f'SUBSTR("0123456789X", xsd:integer({number} - 11 * FLOOR({number} / 11)) + 1, 1)'


def gnd_check_digit() -> Iterator[str]:
    rule = RuleText("gnd-id-check-digit", "Violation", ("", ""), "", "")
    yield _constraint(
        rule,
        "graph",
        ("the GND id is malformed or its check digit is wrong; look for a typing error",
         "die GND-Nummer ist falsch gebildet oder hat eine falsche Prüfziffer; suchen Sie den Tippfehler"),
        "gndo:gndIdentifier",
        f"""
    $this gndo:gndIdentifier ?value
    BIND (STR(?value) AS ?id)
    BIND (CONCAT("00000000000", REPLACE(?id, "-?.$", "")) AS ?padded)
    BIND (SUBSTR(?padded, STRLEN(?padded) - 10) AS ?digits)
    BIND ({_weighted_sum(range(12, 1, -1))} AS ?sum)
    BIND (IF(CONTAINS(?id, "-"), ?sum, 10 * ?sum) AS ?total)
    FILTER IF(REGEX(?id, "^[0-9]{{1,11}}-?[0-9X]$"),
        !STRENDS(?id, {_check_character("?total")}), true)""",
    )  # fmt: skip


def identifier_check_digits() -> Iterator[str]:
    yield _constraint(
        declared("identifier-check-digit"),
        "graph",
        ("the check digit of the ISNI or ORCID is wrong; look for a typing error",
         "die Prüfziffer der ISNI oder ORCID ist falsch; prüfen Sie die Nummer auf Tippfehler"),
        "owl:sameAs",
        f"""
    $this owl:sameAs ?value
    FILTER REGEX(STR(?value), "^https?://(www[.])?(isni|orcid)[.]org/")
    BIND (UCASE(REPLACE(STR(?value), "^.*/|-", "")) AS ?digits)
    FILTER REGEX(?digits, "^[0-9]{{15}}[0-9X]$")
    BIND (1 + 10 * ({_weighted_sum(2**n % 11 for n in range(15, 0, -1))}) AS ?total)
    FILTER (!STRENDS(?digits, {_check_character("?total")}))
    FILTER NOT EXISTS {{ $this wdrs:describedby/gndx:outsideGnd ?outside }}""",
    )  # fmt: skip
