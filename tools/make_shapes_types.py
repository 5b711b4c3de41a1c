"""Shapes for what must suit a record's type: its entity codes, and the ontology's disjoint classes."""

from collections.abc import Iterator

from make_shapes_ontology import PARENTS, TYPES, classes_of, is_a
from make_shapes_text import RuleText, Text, members, strings

from gnd2rdf.model.vocab import table
from gnd2rdf.validation.advice import either

ENTITY_CODES = {row["class"]: row["entity codes"].split() for row in table("classes")}
CODES = "sh:path ( wdrs:describedby gndx:entityCode )"
# DNB's own records add szz to the code of a fictitious or mythical entity.
FICTITIOUS = ("pxg", "pxl", "pxs", "kxz", "gxz")
# The properties whose rdfs:domain is gndo:DifferentiatedPerson.
OF_DIFFERENTIATED = """
    academicDegree characteristicPlace dateOfBirth dateOfBirthAndDeath dateOfDeath fieldOfStudy gender
    memberOfTheFamily placeOfBirth placeOfBirthAsLiteral placeOfDeath placeOfDeathAsLiteral playedInstrument
    pseudonym realIdentity titleOfNobility titleOfNobilityAsLiteral
"""


def types() -> Iterator[str]:
    yield from _entity_codes()
    yield from _undifferentiated()


def _codes(record_type: str) -> list[str]:
    # A family is a person record with the code pif.
    names = ("person", "family") if record_type in ("person", "family") else (record_type,)
    return sorted(code for name in names for c in classes_of(name) for code in ENTITY_CODES[c])


def _unsuited(record_type: str, remedy: Text) -> Text:
    row = TYPES[record_type]
    return (
        f"the entity code does not suit the record's type ({row['en'].lower()}); "
        f"correct the type, or {remedy[0]}",
        f"der Entitätencode passt nicht zur Satzart ({row['de']}); korrigieren Sie sie oder {remedy[1]}",
    )


def _entity_codes() -> Iterator[str]:
    label = "An entity code suits the record's type", "Ein Entitätencode passt zur Satzart"
    rule = RuleText("entity-code-type", "Violation", label, "format ontology", "008 005")
    yield rule.head()
    element = 'meta:element "entityCode"'
    typed = [name for name in TYPES if name != "name"]
    every = sorted({code for name in typed for code in _codes(name)})
    for name in typed:
        own = _codes(name)
        en, de = either(own)
        message = _unsuited(name, (f"{{entityCodes:use {en}}}", f"{{entityCodes:verwenden Sie {de}}}"))
        # The classes follow the entity codes, so it is the heading's property that tells the record's type.
        heading = f"gndo:preferredName{TYPES[name]['suffix']}"
        fictitious = [code for code in own if code in FICTITIOUS]
        wrong = (code for code in every if code not in own and not (fictitious and code == "szz"))
        forbidden = f"sh:not [ sh:in {strings(wrong)} ]"
        yield rule.part(name, message, element, f"sh:targetSubjectsOf {heading}", CODES, forbidden)
        if fictitious:
            yield rule.part(
                f"{name}.szz",
                (
                    f"szz goes only with {either(fictitious)[0]} in such a record; {{entityCodes:use {en}}}",
                    f"szz steht hier nur neben {either(fictitious)[1]}; {{entityCodes:verwenden Sie {de}}}",
                ),
                element,
                "sh:targetClass gndo:SubjectHeading",
                f"sh:or ( [ sh:path {heading} ; sh:maxCount 0 ]\n"
                f'        [ {CODES} ; sh:not [ sh:hasValue "szz" ] ]\n'
                f"        [ {CODES} ; sh:qualifiedValueShape [ sh:in {strings(fictitious)} ] ;\n"
                "          sh:qualifiedMinCount 1 ] )",
            )
    # The shape for persons sees these records too, and reports the codes of the other types.
    yield rule.part(
        "name",
        _unsuited("name", ("delete the code", "löschen Sie den Code")),
        element,
        "sh:targetClass gndo:UndifferentiatedPerson",
        CODES,
        f"sh:not [ sh:in {strings(_codes('person'))} ]",
    )


def _undifferentiated() -> Iterator[str]:
    label = (
        "An undifferentiated name has nothing that identifies one person",
        "Ein nicht individualisierter Name hat keine Angaben zu einer bestimmten Person",
    )
    rule = RuleText("undifferentiated-name", "Violation", label, "ontology", "005 375 548 5XX")
    yield rule.head(yields_to=rule.id)
    target = "sh:targetClass gndo:UndifferentiatedPerson"
    rows = {row["property"]: row for row in table("properties")}
    for name in OF_DIFFERENTIATED.split():
        row = rows[f"gndo:{name}"]
        yield rule.part(
            name,
            (
                f"“{row['en']}” is for one person, but the record is an undifferentiated name; "
                "delete it, or make this a person record",
                f"„{row['de']}“ gilt für eine bestimmte Person, "
                "der Datensatz ist aber nicht individualisiert; "
                "löschen Sie die Angabe oder ändern Sie die Satzart",
            ),
            f"meta:shows gndo:{name} ; meta:each true ; {target}",
            f"sh:path gndo:{name} ; sh:maxCount 0",
        )
    classes = members(name for name in PARENTS if is_a(name, "gndo:DifferentiatedPerson"))
    yield rule.part(
        "classes",
        (
            "the record is both a differentiated person and an undifferentiated name; delete one class",
            "der Datensatz ist zugleich individualisiert und nicht individualisiert; löschen Sie eine Klasse",
        ),
        f'meta:element "recordType" ; {target}',
        # With an entity code, entity-code-type has spoken.
        f"sh:or ( [ sh:path rdf:type ; sh:not [ sh:in {classes} ] ]\n        [ {CODES} ; sh:minCount 1 ] )",
    )
