"""Shapes for names: $4, repeatability, scripts and languages."""

from collections import Counter
from collections.abc import Iterator

from make_shapes_text import Rule, either, members, quoted, shapes_table, statements, strings

from gnd2rdf.resources import table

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
    return f"sh:targetObjectsOf gndo:variantNameEntity{SUFFIXES[record_type]}"


def _code(constraint: str) -> str:
    return f"[ sh:path gndx:relationCode ; {constraint} ]"


def name_codes() -> Iterator[str]:
    shows = "meta:shows gndx:relationCode"
    guides = "title-430 person-400"
    label = "A variant name has one $4 at most", "Ein abweichender Name hat höchstens ein $4"
    yield Rule("name-code-repeated", "Violation", label, guides, "4XX").whole(
        (
            "$4 is not repeatable; keep one code, or repeat the field",
            "$4 ist nicht wiederholbar; behalten Sie einen Code oder wiederholen Sie das Feld",
        ),
        f'{shows} ; meta:once "name"',
        "sh:targetSubjectsOf gndx:relationCode",
        f"sh:or ( {_code('sh:maxCount 1')} is:NoVariant is:VariantOutsideGnd )",
    )
    label = "$4 is from the list for the record's type", "$4 stammt aus der Liste für die Satzart"
    forbidden = Rule("name-code-not-allowed", "Violation", label, f"{guides} format", "4XX")
    label = "$4 is known to be used with the record's type", "$4 ist bei dieser Satzart gebräuchlich"
    unusual = Rule("name-code-unusual", "Warning", label, "format", "410 411 450 451")
    yield from (forbidden.head(), unusual.head())
    for record_type, (en, de) in FOR.items():
        listed = _codes("listed", record_type)
        use = ("delete it", "löschen Sie den Code")
        if listed:
            use = f"use {either(listed)[0]}", f"verwenden Sie {either(listed)[1]}"
        allowed = listed if record_type in COMPLETE_LISTS else KNOWN_CODES
        yield forbidden.part(
            record_type,
            (f"$4 is not allowed for {en}; {use[0]}", f"$4 ist für {de} nicht zulässig; {use[1]}"),
            shows,
            _variants_of(record_type),
            f"sh:or ( {_code(f'sh:in {strings(allowed)}')}\n        is:VariantOutsideGnd )",
        )
        if others := [code for code in allowed if code not in listed]:
            yield unusual.part(
                record_type,
                (
                    f"$4 is not known to be used for {en}; check it, and if in doubt {use[0]}",
                    f"$4 ist für {de} nicht gebräuchlich; prüfen Sie die Angabe und {use[1]}, falls nötig",
                ),
                shows,
                _variants_of(record_type),
                f"sh:or ( {_code(f'sh:not [ sh:in {strings(others)} ]')}\n        is:VariantOutsideGnd )",
            )
    yield from _typing()


def _typing() -> Iterator[str]:
    label = "Typed property and name node agree", "Typisierte Property und Namensknoten stimmen überein"
    rule = Rule("name-typing", "Violation", label, "ontology", "4XX")
    yield rule.head()
    # DNB's own RDF has name nodes without a text, and typed names without a node.
    no_text = "[ sh:path skosxl:literalForm ; sh:maxCount 0 ]"
    for row in NAME_CODES:
        code, typed, node_class = row["code"], row["property"], row["class"]
        name = node_class.partition(":")[2]
        yield rule.part(
            f"{name}.node",
            (
                f"a name node of class {node_class} needs the code {code}, and its text under {typed}; add them",
                f"ein Namensknoten der Klasse {node_class} braucht den Code {code} und seinen Text unter {typed}; "
                "ergänzen Sie beides",
            ),
            "meta:shows skosxl:literalForm",
            f"sh:targetClass {node_class}",
            f"sh:or ( [ sh:property {_code(f'sh:hasValue {quoted(code)}')} ;\n"
            f"          sh:not [ sh:path ( [ sh:inversePath gndo:variantNameEntity ] {typed} ) ;\n"
            f"              sh:disjoint skosxl:literalForm ] ]\n        {no_text} )",
        )
        yield rule.part(
            f"{name}.property",
            (
                f"{typed} has no name node of class {node_class}; add the node",
                f"{typed} hat keinen Namensknoten der Klasse {node_class}; ergänzen Sie den Knoten",
            ),
            f'meta:shows {typed} ; meta:element "variant"',
            f"sh:targetSubjectsOf {typed}",
            f"sh:or ( [ sh:path ( gndo:variantNameEntity rdf:type ) ; sh:hasValue {node_class} ]\n"
            "        [ sh:path gndx:preferredNameEntity ; sh:maxCount 0 ] )",
        )
    for record_type in FOR:
        yield rule.part(
            record_type,
            (
                "$4 calls for a class on the name node and a typed property on the record; add them",
                "$4 verlangt eine Klasse am Namensknoten und eine typisierte Property am Datensatz; "
                "ergänzen Sie beides",
            ),
            "meta:shows gndx:relationCode",
            _variants_of(record_type),
            f"sh:or ( {_code('sh:not [ sh:in ' + strings(_codes('typed', record_type)) + ' ]')}\n"
            "        [ sh:path rdf:type ; sh:minCount 1 ] )",
        )


# MARC 21 writes these four in one subfield, so no code would fit every dialect.
PERSON_PARTS = {
    "surname": ("the surname", "der Nachname"),
    "forename": ("the forename", "der Vorname"),
    "prefix": ("the prefix", "das Präfix"),
    "personalName": ("the personal name", "der persönliche Name"),
}
OWN_FIELD = "keep one, or repeat the field", "behalten Sie eine Angabe oder wiederholen Sie das Feld"
JOIN = "join the values with comma and blank", "reihen Sie die Angaben mit Komma und Leerzeichen"
KEEP_ONE = "keep one", "behalten Sie eine Angabe"


def _repeatability_rows(rule_set: str) -> list[list[str]]:
    return [[*row, ""][1:4] for row in shapes_table("repeatability") if row[0] == rule_set]


def _once(rule: Rule, field: str, element: str, elsewhere: str, dialect: str = "pica") -> str:
    kinds = ("person" if field == "person" else "title", "all")
    row = next(row for row in table("name-parts") if row["kind"] in kinds and row["element"] == element)
    en, de = PERSON_PARTS.get(element) or (f"${row[dialect][0]}",) * 2
    remedy = OWN_FIELD if field != "130" and element in ("title", *PERSON_PARTS) else KEEP_ONE
    remedy = JOIN if element in ("nameAddition", "counting", "qualifier") else remedy
    message = f"{en} is not repeatable; {remedy[0]}", f"{de} ist nicht wiederholbar; {remedy[1]}"
    if rule.severity == "Warning":
        message = (
            f"{en} is repeated, on which the guides disagree; {remedy[0]} if you can",
            f"{de} ist wiederholt, worin sich die Leitfäden widersprechen; {remedy[1]}, wenn möglich",
        )
    count = f"sh:path {row['property']} ; sh:maxCount 1"
    return rule.part(
        f"{field}.{element}",
        message,
        f"meta:shows {row['property']} ; meta:once {quoted(field)}",
        'meta:kind "person"' if field == "person" else "",
        f"sh:targetSubjectsOf {row['property']}",
        # No format repeats a person's name, and a shape without a condition is much faster.
        count if element in PERSON_PARTS else f"sh:or ( [ {count} ] {elsewhere} )",
    )


def _gnd_repeatability() -> tuple[Rule, Rule]:
    guides = "title-130 person-400 title-430"
    label = "A non-repeatable subfield occurs once", "Ein nicht wiederholbares Unterfeld steht nur einmal"
    disputed = "$h, $l, $r and $s occur once in a variant title", "$h, $l, $r und $s stehen nur einmal"
    return (
        Rule("subfield-repeated", "Violation", label, guides, "130 400 430"),
        Rule("subfield-repeat-disputed", "Warning", disputed, "person-400 title-430", "430"),
    )


def repeatability() -> Iterator[str]:
    rules = _gnd_repeatability()
    yield from (rule.head() for rule in rules)
    for field, *lists in _repeatability_rows("gnd"):
        elsewhere = f"is:NoGnd{field}" if field.isdigit() else "is:Exempt"
        for rule, elements in zip(rules, lists, strict=True):
            yield from (_once(rule, field, element, elsewhere) for element in elements.split())


def nl_repeatability() -> Iterator[str]:
    for field, *lists in _repeatability_rows("gnd"):
        if field == "430":
            yield "".join(
                f"rule:{rule.id}.430.{element} sh:deactivated true .\n"
                for rule, elements in zip(_gnd_repeatability(), lists, strict=True)
                for element in elements.split()
            )
    label = "A subfield marked NR occurs once in 430", "Ein Unterfeld mit NR steht in 430 nur einmal"
    rule = Rule("nl-subfield-repeated", "Violation", label, "nl-430", "430", 'meta:dialect "marc21"')
    yield rule.head()
    for field, elements, _ in _repeatability_rows("nl"):
        yield from (
            _once(rule, field, element, "[ sh:not is:Any430 ]", "marc21") for element in elements.split()
        )


# Unicode blocks, written as Turtle escapes: no class such as \p{Latin} is known to every validator.
GREEK = r"\u0370-\u03FF\u1F00-\u1FFF"
HAN = r"\u2E80-\u2FDF\u3005-\u3007\u3400-\u4DBF\u4E00-\u9FFF\uF900-\uFAFF\U00020000-\U0003FFFD"
KANA = r"\u3041-\u30FA\u31F0-\u31FF\uFF66-\uFF9F"
HANGUL = r"\u1100-\u11FF\u3131-\u318E\uAC00-\uD7FB"
ALPHABETS = (
    r"\u0400-\u1AAF\u1B00-\u1CFF\u2C00-\u2C5F\u2C80-\u2DFF\u3105-\u312F\uA000-\uA6FF\uA800-\uAB2F\uAB70-\uABFF"
    r"\uFB13-\uFDFF\uFE70-\uFEFC\U00010000-\U0001077F\U00010800-\U0001BCFF\U0001E100-\U0001E95F"
)
LATIN = r"A-Za-z\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u024F\u1E00-\u1EFF"
BLOCKS = {
    "Arab": r"\u0600-\u06FF\u0750-\u077F\uFB50-\uFDFF\uFE70-\uFEFC",
    "Armn": r"\u0530-\u058F",
    "Cyrl": r"\u0400-\u052F\uA640-\uA69F",
    "Deva": r"\u0900-\u097F",
    "Geor": r"\u10A0-\u10FF\u1C90-\u1CBF",
    "Grek": GREEK,
    "Hani Hans Hant": HAN,
    "Hebr": r"\u0590-\u05FF\uFB1D-\uFB4F",
    "Jpan": HAN + KANA,
    "Kore Hang": HAN + HANGUL,
    "Thai": r"\u0E00-\u0E7F",
}
# A name from another vocabulary (7XX) may have that vocabulary's codes.
OWN_NAMES = "sh:targetObjectsOf gndx:preferredNameEntity, gndo:variantNameEntity"


def scripts() -> Iterator[str]:
    syllables = HAN + KANA + HANGUL
    letter = f"[{GREEK}{ALPHABETS}]"
    yield statements(
        "is:NonLatinText",
        "a sh:NodeShape",
        'rdfs:comment "Text with a non-Latin word, or without a Latin letter. A stray letter, as in β-Carotin '
        'or a transliteration, makes no word."@en',
        f'sh:pattern "[{syllables}]|[{ALPHABETS}]{{2}}|[{GREEK}]{{3}}|^[^{LATIN}]*{letter}[^{LATIN}]*$"',
    )
    yield statements(
        "is:TextWithNonLatinLetter", "a sh:NodeShape", f'sh:pattern "[{syllables}{GREEK}{ALPHABETS}]"'
    )
    languages = Counter(row["suppressed script"] for row in table("languages"))
    # Hebrew serves two, Hebrew and Yiddish, and the GND's records give it no $L.
    yield statements(
        "is:SharedScript",
        "a sh:NodeShape",
        'rdfs:comment "The usual script of more than two languages, by the IANA language subtag registry."@en',
        f"sh:in {strings(sorted(s for s, count in languages.items() if count > 2 and s not in ('', 'Latn')))}",
    )
    guides = "title-430 person-400"
    label = "$U is an ISO 15924 code", "$U ist ein Code nach ISO 15924"
    yield Rule("script-code", "Violation", label, guides, "4XX 7XX").whole(
        (
            "$U is no ISO 15924 code; use one such as Cyrl, Grek, Arab, Hebr, Hans or Jpan",
            "$U ist kein Code nach ISO 15924; verwenden Sie etwa Cyrl, Grek, Arab, Hebr, Hans oder Jpan",
        ),
        OWN_NAMES,
        "sh:path gndx:script",
        f"sh:in {strings(row['code'] for row in table('scripts'))}",
    )
    label = "$U names the script of the text", "$U nennt die Schrift des Textes"
    matches = "".join(
        f"\n        [ sh:property [ sh:path gndx:script ; sh:in {strings(codes.split())} ] ,\n"
        f'            [ sh:path skosxl:literalForm ; sh:pattern "[{letters}]" ] ]'
        for codes, letters in BLOCKS.items()
    )
    yield Rule("script-mismatch", "Warning", label, guides, "4XX 7XX").whole(
        (
            "$U is not the script that the text is in; correct the code",
            "$U ist nicht die Schrift, in der der Text steht; korrigieren Sie den Code",
        ),
        "meta:shows gndx:script",
        "sh:targetSubjectsOf gndx:script",
        f"sh:or ({matches}\n"
        f"        [ sh:path gndx:script ; sh:not [ sh:in {strings(['Latn', *' '.join(BLOCKS).split()])} ] ]\n"
        "        [ sh:path gndx:script ; sh:minCount 2 ]\n"
        "        [ sh:path skosxl:literalForm ; sh:not is:TextWithNonLatinLetter ] )",
    )
    label = "Languages are ISO 639-2/B codes", "Sprachen sind Codes nach ISO 639-2/B"
    rule = Rule("language-code", "Violation", label, f"{guides} title-130", "377 4XX 7XX")
    yield rule.head()
    codes = [row["code"] for row in table("languages")]
    remedy = (
        "is no ISO 639-2/B code; use one such as ger, fre or eng (not deu, fra or en)",
        "ist kein Code nach ISO 639-2/B; verwenden Sie etwa ger, fre oder eng (nicht deu, fra oder en)",
    )
    for name, (en, de), values in (
        ("gndx:language", ("$L", "$L"), strings(codes)),
        ("gndx:languageRemark", ("the language after ISO639:", "die Sprache nach ISO639:"), strings(codes)),
        ("gndo:languageCode", ("the language", "die Sprache"), members(f"language:{code}" for code in codes)),
    ):
        yield rule.part(
            name.partition(":")[2],
            (f"{en} {remedy[0]}", f"{de} {remedy[1]}"),
            'meta:element "languageCode"' if name.startswith("gndo:") else "",
            OWN_NAMES if name == "gndx:language" else f"sh:targetSubjectsOf {name}",
            f"sh:path {name}",
            f"sh:in {values}",
        )
