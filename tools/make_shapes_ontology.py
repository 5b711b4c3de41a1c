"""Shapes from the GND ontology: records, domains, value kinds and code lists."""

from collections.abc import Iterator

from make_shapes_text import (
    PERSON_NAMES,
    RuleText,
    from_record,
    members,
    one_of,
    shapes_table,
    statements,
    step,
    strings,
    wrapped,
)

from gnd2rdf.model.vocab import table

TYPES = {row["type"]: row for row in table("record-types")}
PARENTS = {row["class"]: row["parent"] for row in table("classes")}

WIDER_DOMAINS = {f"gndo:{name}": types.split() for name, types in shapes_table("wider-domains")}
OF_MEDIUM = "gndo:numberOfPerformersOfTheSameMedium"
NAME_PARTS = "surname forename prefix personalName counting nameAddition"
LINKS_TO = {f"gndo:{name}": PERSON_NAMES for name in NAME_PARTS.split()} | {
    OF_MEDIUM: ("gndo:mediumOfPerformance",),
    "gndo:descriptionLevel": ("wdrs:describedby",),
}
"""For a property that stands on another node than the record, the links from the record to that node."""


def _values_of(name: str) -> str:
    return from_record(LINKS_TO[name], name) if name in LINKS_TO else from_record([name])


def is_a(name: str, ancestor: str) -> bool:
    return name == ancestor or (bool(name) and is_a(PARENTS[name], ancestor))


def classes_of(record_type: str) -> list[str]:
    """The class of a record type, with its subclasses."""
    top = TYPES[record_type]["general class"] or TYPES[record_type]["class"]
    return [name for name in PARENTS if is_a(name, top)]


def records() -> Iterator[str]:
    classes = ", ".join(name for name in PARENTS if is_a(name, "gndo:AuthorityResource"))
    for rule in "heading-missing", "heading-repeated", "gnd-id-missing":
        yield statements(
            f"rule:{rule}",
            "sh:targetSubjectsOf gndo:gndIdentifier, gndx:preferredNameEntity",
            f"sh:targetClass {wrapped(classes)}",
        )


def _domain(row: dict[str, str]) -> list[str]:
    """The record types that may have the property; none if all may. Type `name` counts as a person."""
    stated = row["domain"].split() + WIDER_DOMAINS.get(row["property"], [])
    types = [name for name in TYPES if name in stated and name != "name"]
    return types if len(types) < len(TYPES) - 1 else []


def domains() -> Iterator[str]:
    label = "A relation or date suits the record's type", "Eine Beziehung oder Angabe passt zur Satzart"
    rule = RuleText("domain", "Warning", label, "ontology", "3XX 5XX")
    # One 548 gives two properties, and is one fault.
    yield rule.head(yields_to="domain")
    yield "# Plain MARC 21 does not know the GND's types, so `true` stands for any class."
    path = f"sh:path ( [ sh:zeroOrOnePath wdrs:describedby ] {step(['rdf:type', 'gndx:outsideGnd'])} )"
    rows = [(row, types) for row in table("properties") if (types := _domain(row))]
    for group in sorted({tuple(types) for _, types in rows}):
        # A record of unknown type is an AuthorityResource, and may have any property.
        classes = ["true", "gndo:AuthorityResource", *(name for t in group for name in classes_of(t))]
        yield statements(
            f"is:OfType.{'.'.join(group)}",
            "a sh:PropertyShape",
            path,
            f"sh:qualifiedValueShape [ sh:in {members(classes)} ] ; sh:qualifiedMinCount 1",
        )
    for row, types in rows:
        name = row["property"]
        # DNB's own RDF repeats a relation on a node beside the record, which is not judged again.
        beside = "gndo:mediumOfPerformance" if name == OF_MEDIUM else "gndo:hasRelation"
        en, de = (", ".join(TYPES[t][language] for t in types) for language in ("en", "de"))
        yield rule.part(
            name.partition(":")[2],
            (
                f"“{row['en']}” is meant for other record types ({en.lower()}); "
                "check the code and the record's type",
                f"„{row['de']}“ ist für andere Satzarten vorgesehen ({de}); prüfen Sie Code und Satzart",
            ),
            f"meta:shows {name} ; meta:each true ; sh:targetSubjectsOf {name}",
            f"sh:or ( is:OfType.{'.'.join(types)} [ sh:path [ sh:inversePath {beside} ] ; sh:minCount 1 ] )",
        )


def value_kinds() -> Iterator[str]:
    label = "A property has a text or a link, as defined", "Eine Property hat Text oder Link, wie definiert"
    rule = RuleText("value-kind", "Violation", label, "ontology", "")
    yield rule.head()
    kinds = {
        "literal": ("sh:Literal", "takes a literal; write text", "verlangt ein Literal; schreiben Sie Text"),
        "link": (
            "sh:BlankNodeOrIRI",
            "takes a link; write an IRI",
            "verlangt einen Link; schreiben Sie eine IRI",
        ),
    }
    coded = {row["property"] for row in table("name-codes") if row["property"].endswith("OfThePerson")}
    for row in table("properties"):
        name, (kind, en, de) = row["property"], kinds[row["value"]]
        constraint = f"sh:nodeKind {kind}"
        if name in coded:
            # Against the ontology, DNB's own RDF gives these names as nodes with their parts.
            parts = "sh:alternativePath ( gndo:surname gndo:personalName gndo:forename )"
            constraint = f"sh:or ( [ {constraint} ] [ sh:property [ sh:path [ {parts} ] ; sh:minCount 1 ] ] )"
        yield rule.part(
            name.partition(":")[2],
            (f"{name} {en}", f"{name} {de}"),
            _values_of(name),
            f"{constraint} ; meta:onlyForRdf true",
        )


# By prefix: the field of vocab/format/fields.tsv, the property, and the list's name in English and German.
VOCABULARIES = {
    "area": ("geographicAreaCode", "geographicAreaCode", "country codes", "Ländercodes"),
    "category": ("subjectCategory", "gndSubjectCategory", "subject categories", "Sachgruppen"),
    "gender": ("gender", "gender", "gender codes", "Codes für das Geschlecht"),
    "level": ("recordType", "descriptionLevel", "cataloguing levels", "Katalogisierungslevel"),
    "coordinates": ("coordinates", "typeOfCoordinates", "types of coordinates", "Koordinatentypen"),
}
FROM_THE_LIST = "use a code from the GND's list", "verwenden Sie einen Code aus der Liste der GND"
OWN_TABLES = {"area": "area-codes", "category": "subject-categories"}


def _codes(prefix: str) -> list[str]:
    if prefix not in OWN_TABLES:
        return [row["value"] for row in table("value-codes") if row["list"] == prefix]
    # A * marks a category that has narrower ones; records leave it out.
    codes = (row["code"] for row in table(OWN_TABLES[prefix]))
    return list(dict.fromkeys(form for code in codes for form in (code, code.rstrip("*"))))


def _foreign_code(name: str) -> str:
    """The shape of a code from another list, which plain MARC 21 may have: a node with a label."""
    about = "" if name == "descriptionLevel" else "wdrs:describedby "
    outside = f"( [ sh:inversePath gndo:{name} ] {about}gndx:outsideGnd )"
    return f"[ sh:property [ sh:path rdfs:label ; sh:minCount 1 ] , [ sh:path {outside} ; sh:minCount 1 ] ]"


def code_lists() -> Iterator[str]:
    label = "A code is from its value vocabulary", "Ein Code stammt aus seinem Wertevokabular"
    rule = RuleText("vocabulary-code", "Warning", label, "ontology", "005 034 043 065 375")
    yield rule.head()
    for prefix, (element, name, en, de) in VOCABULARIES.items():
        yield rule.part(
            prefix,
            (
                f"this is none of the GND's {en}; choose one from the list",
                f"der Wert steht nicht in der Liste der {de}; wählen Sie einen Wert aus der Liste",
            ),
            f'meta:element "{element}"',
            _values_of(f"gndo:{name}"),
            f"sh:or ( [ {one_of(_codes(prefix), prefix)} ]\n        {_foreign_code(name)} )",
        )
    label = "An entity code is known", "Ein Entitätencode ist bekannt"
    yield RuleText("entity-code", "Warning", label, "ontology", "008").whole(
        (
            "this is no entity code of the GND; {entityCodes:use one that suits the record's type}",
            "das ist kein Entitätencode der GND; {entityCodes:verwenden Sie einen, der zur Satzart passt}",
        ),
        'meta:element "entityCode"',
        from_record(["wdrs:describedby"], "gndx:entityCode"),
        f"sh:in {strings(sorted(code for row in table('classes') for code in row['entity codes'].split()))}",
    )
    yield from _relation_codes()


def _relation_codes() -> Iterator[str]:
    label = "A relation or date has a $4", "Eine Beziehung oder Zeitangabe hat ein $4"
    missing = RuleText("relation-code-missing", "Violation", label, "format ontology", "5XX 548")
    label = "The $4 of a relation or date is known", "Das $4 einer Beziehung oder Zeitangabe ist bekannt"
    unknown = RuleText("relation-code-unknown", "Violation", label, "format ontology", "5XX 548")
    yield from (missing.head(), unknown.head())
    # Only a known code gives a relation its gndx:property; 260, 380 and 382 have one without a code.
    mapped = "[ sh:path gndx:property ; sh:minCount 1 ]"
    has_code, no_code = (
        f"[ sh:path gndx:relationCode ; sh:{count} ]" for count in ("minCount 1", "maxCount 0")
    )
    date_codes = (
        f"[ sh:path gndx:relationCode ; sh:in {strings(row['code'] for row in table('date-codes'))} ]"
    )
    for name, link, shown, coded, known in (
        (
            "relation",
            "gndx:relation",
            "gndx:target",
            f"{has_code} {mapped}",
            f"{no_code} {mapped}",
        ),
        ("date", "gndx:dateStatement", "rdf:value", has_code, date_codes),
    ):
        outside = (
            f"[ sh:path ( [ sh:inversePath {link} ] wdrs:describedby gndx:outsideGnd ) ; sh:minCount 1 ]"
        )
        en, de = (f"{{{name}Codes:{words}}}" for words in FROM_THE_LIST)
        yield missing.part(
            name,
            (f"the field has no {{$4}}; {en}", f"das Feld hat kein {{$4}}; {de}"),
            f"meta:shows {shown}",
            from_record([link]),
            f"sh:or ( {coded}\n        {outside} )",
        )
        yield unknown.part(
            name,
            (
                f"{{$4 value}} is no code for this field; {en}",
                f"{{$4 value}} ist kein Code für dieses Feld; {de}",
            ),
            "meta:shows gndx:relationCode ; meta:each true",
            from_record([link]),
            f"sh:or ( {known}\n        {outside} )",
        )
