"""Shapes for the subfields that may not be repeated."""

from collections.abc import Iterator

from make_shapes_text import OUTSIDE_GND, OWN_NAMES, PERSON_NAMES, RuleText, from_record, quoted

from gnd2rdf.model.format import SubfieldFormat, in_groups, name_subfields

# MARC 21 writes these four in one subfield, so no code would fit every dialect.
PERSON_PARTS = {
    "surname": ("the surname", "der Nachname"),
    "forename": ("the forename", "der Vorname"),
    "prefix": ("the prefix", "das Präfix"),
    "personalName": ("the personal name", "der persönliche Name"),
}
LINKS = {
    "130": OWN_NAMES[:1],
    "430": OWN_NAMES[1:],
    "person": (*OWN_NAMES, *PERSON_NAMES[-2:]),
    "name": (*OWN_NAMES, "gndx:relation", "gndx:dateStatement"),
}
OWN_FIELD = "keep one, or repeat the field", "behalten Sie eine Angabe oder wiederholen Sie das Feld"
JOIN = "join the values with comma and blank", "reihen Sie die Angaben mit Komma und Leerzeichen"
KEEP_ONE = "keep one", "behalten Sie eine Angabe"


def _not_repeatable(*groups: str) -> list[SubfieldFormat]:
    return [row for row in in_groups(groups) if row.property and row.code("pica") and not row.repeats("pica")]


_IN_TITLE = _not_repeatable("title")
_DISPUTED = [row for row in _IN_TITLE if "disputed" in row.in_430]
# By field: the subfields that may not be repeated, and those on which the guides disagree.
# `person` is 100 and 400, and `name` is any name.
_ONCE = {
    "130": (_IN_TITLE, []),
    "430": ([row for row in _IN_TITLE if row not in _DISPUTED], _DISPUTED),
    "person": (_not_repeatable("person"), []),
    "name": (_not_repeatable("script", "validity"), []),
}


def _once(rule: RuleText, field: str, row: SubfieldFormat, elsewhere: str, dialect: str = "pica") -> str:
    element = row.part
    en, de = PERSON_PARTS.get(element) or (f"{{${row.code(dialect)} value}}",) * 2
    remedy = OWN_FIELD if field != "130" and element in ("title", *PERSON_PARTS) else KEEP_ONE
    remedy = JOIN if element in ("nameAddition", "counting", "qualifier") else remedy
    message = f"{en} is not repeatable; {remedy[0]}", f"{de} ist nicht wiederholbar; {remedy[1]}"
    if rule.severity == "Warning":
        message = (
            f"{en} is repeated, on which the guides disagree; {remedy[0]} if you can",
            f"{de} ist wiederholt, worin sich die Leitfäden widersprechen; {remedy[1]}, wenn möglich",
        )
    count = f"sh:path {row.property} ; sh:maxCount 1"
    return rule.part(
        f"{field}.{element}",
        message,
        f"meta:shows {row.property} ; meta:once {quoted(field)}",
        'meta:kind "person"' if field == "person" else "",
        from_record(PERSON_NAMES if element in PERSON_PARTS else LINKS[field]),
        # No format repeats a person's name, and a shape without a condition is much faster.
        f"sh:or ( [ {count} ] {'' if element in PERSON_PARTS else elsewhere} )",
    )


def _gnd_repeatability() -> tuple[RuleText, RuleText]:
    guides = "title-130 person-400 title-430"
    label = "A non-repeatable subfield occurs once", "Ein nicht wiederholbares Unterfeld steht nur einmal"
    disputed = "$h, $l, $r and $s occur once in a variant title", "$h, $l, $r und $s stehen nur einmal"
    return (
        RuleText("subfield-repeated", "Violation", label, guides, "130 400 430"),
        RuleText("subfield-repeat-disputed", "Warning", disputed, "person-400 title-430", "430"),
    )


def gnd() -> Iterator[str]:
    rules = _gnd_repeatability()
    yield from (rule.head() for rule in rules)
    for field, lists in _ONCE.items():
        elsewhere = f"is:NoGnd{field}" if field.isdigit() else OUTSIDE_GND
        for rule, rows in zip(rules, lists, strict=True):
            yield from (_once(rule, field, row, elsewhere) for row in rows)


def nl() -> Iterator[str]:
    yield "".join(
        f"rule:{rule.id}.430.{row.part} sh:deactivated true .\n"
        for rule, rows in zip(_gnd_repeatability(), _ONCE["430"], strict=True)
        for row in rows
    )
    label = "A subfield marked NR occurs once in 430", "Ein Unterfeld mit NR steht in 430 nur einmal"
    rule = RuleText("nl-subfield-repeated", "Violation", label, "nl-430", "430", 'meta:dialect "marc21"')
    yield rule.head()
    for row in name_subfields("title"):
        if "nl" in row.in_430:
            yield _once(rule, "430", row, "[ sh:not is:Any430 ]", "marc21")
