"""Shapes for $4 in variant names."""

from collections.abc import Iterator

from make_shapes_text import RuleText, from_record, members, quoted, statements, strings

from gnd2rdf.model.vocab import table
from gnd2rdf.validation.advice import either

NAME_CODES = table("name-codes")
KNOWN_CODES = list(dict.fromkeys(row["code"] for row in NAME_CODES))
SUFFIXES = {row["type"]: row["suffix"] for row in table("record-types")}
# An undifferentiated name has a person's properties, so it needs no shapes of its own.
FOR = {
    "work": ("a work", "ein Werk"),
    "person": ("a person", "eine Person"),
    "family": ("a family", "eine Familie"),
    "body": ("a corporate body", "eine Körperschaft"),
    "conference": ("a conference", "eine Konferenz"),
    "place": ("a place", "ein Geografikum"),
    "subject": ("a subject heading", "einen Sachbegriff"),
}
COMPLETE_LISTS = ("work", "person", "family")


def _codes(column: str, record_type: str) -> list[str]:
    return [row["code"] for row in NAME_CODES if record_type in row[column].split()]


def _variants_of(record_type: str) -> str:
    if record_type == "family":
        return "sh:path gndo:variantNameEntity ; sh:targetClass gndo:Family"
    return from_record([f"gndo:variantNameEntity{SUFFIXES[record_type]}"])


def _code(constraint: str) -> str:
    return f"[ sh:path gndx:relationCode ; {constraint} ]"


def name_codes() -> Iterator[str]:
    shows = "meta:shows gndx:relationCode"
    guides = "title-430 person-400"
    label = "A variant name has one $4 at most", "Ein abweichender Name hat höchstens ein $4"
    yield RuleText("name-code-repeated", "Violation", label, guides, "4XX").whole(
        (
            "{$4 value} is not repeatable; keep one code, or repeat the field",
            "{$4 value} ist nicht wiederholbar; behalten Sie einen Code oder wiederholen Sie das Feld",
        ),
        f'{shows} ; meta:once "name"',
        from_record(["gndo:variantNameEntity"]),
        f"sh:or ( {_code('sh:maxCount 1')} is:VariantOutsideGnd )",
    )
    label = "$4 is from the list for the record's type", "$4 stammt aus der Liste für die Satzart"
    forbidden = RuleText("name-code-not-allowed", "Violation", label, f"{guides} format", "4XX")
    label = "$4 is known to be used with the record's type", "$4 ist bei dieser Satzart gebräuchlich"
    unusual = RuleText("name-code-unusual", "Warning", label, "format", "410 411 450 451")
    yield from (forbidden.head(), unusual.head())
    for record_type, (en, de) in FOR.items():
        listed = _codes("listed", record_type)
        use = ("delete it", "löschen Sie den Code")
        if listed:
            use = f"use {either(listed)[0]}", f"verwenden Sie {either(listed)[1]}"
        allowed = listed if record_type in COMPLETE_LISTS else KNOWN_CODES
        yield forbidden.part(
            record_type,
            (
                f"{{$4 value}} is not allowed for {en}; {use[0]}",
                f"{{$4 value}} ist für {de} nicht zulässig; {use[1]}",
            ),
            f"{shows} ; meta:each true",
            _variants_of(record_type),
            f"sh:or ( {_code(f'sh:or ( [ sh:in {strings(allowed)} ] is:LocalNameCode )')}\n"
            "        is:VariantOutsideGnd )",
        )
        if others := [code for code in allowed if code not in listed]:
            yield unusual.part(
                record_type,
                (
                    f"{{$4 value}} is not known to be used for {en}; check it, and if in doubt {use[0]}",
                    f"{{$4 value}} ist für {de} nicht gebräuchlich; "
                    f"prüfen Sie die Angabe und {use[1]}, falls nötig",
                ),
                f"{shows} ; meta:each true",
                _variants_of(record_type),
                f"sh:or ( {_code(f'sh:not [ sh:in {strings(others)} ]')}\n        is:VariantOutsideGnd )",
            )
    yield from _typing()


def _typing() -> Iterator[str]:
    label = "Typed property and name node agree", "Typisierte Property und Namensknoten stimmen überein"
    rule = RuleText("name-typing", "Violation", label, "ontology", "4XX")
    # The mapping keeps to this rule, and it takes time that grows with the square of a record's names.
    only_rdf = "meta:onlyForRdf true"
    yield rule.head()
    classes = members(row["class"] for row in NAME_CODES)
    yield statements("is:CodedClass", "a sh:NodeShape", f"sh:in {classes}")
    # DNB's own RDF has name nodes without a text, and typed names without a node.
    no_text = "[ sh:path skosxl:literalForm ; sh:maxCount 0 ]"
    for row in NAME_CODES:
        code, typed, node_class = row["code"], row["property"], row["class"]
        name = node_class.partition(":")[2]
        yield rule.part(
            f"{name}.node",
            (
                f"a name node of class {node_class} needs the code {code}, "
                f"and its text under {typed}; add them",
                f"ein Namensknoten der Klasse {node_class} braucht den Code {code} "
                f"und seinen Text unter {typed}; ergänzen Sie beides",
            ),
            f"meta:shows skosxl:literalForm ; {only_rdf}",
            from_record(["gndo:variantNameEntity"]),
            f"sh:or ( [ sh:not [ sh:class {node_class} ] ]\n"
            f"        [ sh:property {_code(f'sh:hasValue {quoted(code)}')} ;\n"
            f"          sh:not [ sh:path ( [ sh:inversePath gndo:variantNameEntity ] {typed} ) ;\n"
            f"              sh:disjoint skosxl:literalForm ] ]\n        {no_text} )",
        )
        yield rule.part(
            f"{name}.property",
            (
                f"{typed} has no name node of class {node_class}; add the node",
                f"{typed} hat keinen Namensknoten der Klasse {node_class}; ergänzen Sie den Knoten",
            ),
            f'meta:shows {typed} ; meta:element "variant" ; {only_rdf}',
            f"sh:targetSubjectsOf {typed}",
            f"sh:or ( [ sh:path ( gndo:variantNameEntity rdf:type ) ; sh:hasValue {node_class} ]\n"
            "        [ sh:path gndx:preferredNameEntity ; sh:maxCount 0 ] )",
        )
    for record_type in FOR:
        yield rule.part(
            record_type,
            (
                "{$4 value} calls for a class on the name node and a typed property on the record; add them",
                "{$4 value} verlangt eine Klasse am Namensknoten und eine typisierte Property am Datensatz; "
                "ergänzen Sie beides",
            ),
            f"meta:shows gndx:relationCode ; {only_rdf}",
            _variants_of(record_type),
            f"sh:or ( {_code('sh:not [ sh:in ' + strings(_codes('typed', record_type)) + ' ]')}\n"
            "        [ sh:path rdf:type ; sh:qualifiedValueShape is:CodedClass ; sh:qualifiedMinCount 1 ] )",
        )
