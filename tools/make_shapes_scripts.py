"""Shapes for the scripts and languages of names."""

from collections import Counter
from collections.abc import Iterator

from make_shapes_text import FIELDS, NAMES, OWN_NAMES, RuleText, from_record, one_of, statements, strings

from gnd2rdf.model.vocab import table

# Unicode blocks, written as Turtle escapes: no class such as \p{Latin} is known to every validator.
GREEK = r"\u0370-\u03FF\u1F00-\u1FFF"
HAN = r"\u2E80-\u2FDF\u3005-\u3007\u3400-\u4DBF\u4E00-\u9FFF\uF900-\uFAFF"
KANA = r"\u3041-\u30FA\u31F0-\u31FF\uFF66-\uFF9F"
HANGUL = r"\u1100-\u11FF\u3131-\u318E\uAC00-\uD7FB"
ALPHABETS = (
    r"\u0400-\u1AAF\u1B00-\u1CFF\u2C00-\u2C5F\u2C80-\u2DFF\u3105-\u312F\uA000-\uA6FF\uA800-\uAB2F\uAB70-\uABFF"
    r"\uFB13-\uFDFF\uFE70-\uFEFC"
)
# Any character above U+FFFF. JavaScript sees two surrogates, and refuses a range between such characters.
ASTRAL = r"[^\t-\uD7FF\uE000-\uFFFD]"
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


def scripts() -> Iterator[str]:
    syllables = HAN + KANA + HANGUL
    letter = f"([{GREEK}{ALPHABETS}]|{ASTRAL})"
    yield statements(
        "is:NonLatinText",
        "a sh:NodeShape",
        'rdfs:comment "Text with a non-Latin word, or without a Latin letter. '
        'A stray letter, as in β-Carotin or a transliteration, makes no word."@en',
        f'sh:pattern "[{syllables}]|[{ALPHABETS}]{{2}}|[{GREEK}]{{3}}|^[^{LATIN}]*{letter}[^{LATIN}]*$"',
    )
    yield statements(
        "is:TextWithNonLatinLetter",
        "a sh:NodeShape",
        f'sh:pattern "[{syllables}{GREEK}{ALPHABETS}]|{ASTRAL}"',
    )
    languages = Counter(row["suppressed script"] for row in table("languages"))
    # Hebrew serves two, Hebrew and Yiddish, and the GND's records give it no $L.
    shared = sorted(script for script, count in languages.items() if count > 2 and script not in ("", "Latn"))
    yield statements(
        "is:SharedScript",
        "a sh:NodeShape",
        'rdfs:comment "The usual script of more than two languages, by IANA\'s subtag registry."@en',
        f"sh:in {strings(shared)}",
    )
    guides = "title-430 person-400"
    label = "$U is an ISO 15924 code", "$U ist ein Code nach ISO 15924"
    yield RuleText("script-code", "Violation", label, guides, "4XX 7XX").whole(
        (
            "{$U value} is no ISO 15924 code; {script:use the code for the script of the text}",
            "{$U value} ist kein Code nach ISO 15924; {script:verwenden Sie den Code der Schrift}",
        ),
        # A name from another vocabulary (7XX) may have that vocabulary's codes.
        from_record(OWN_NAMES, "gndx:script"),
        one_of(row["code"] for row in table("scripts")),
    )
    label = "$U names the script of the text", "$U nennt die Schrift des Textes"
    rare_han = {True: f"|{ASTRAL}", False: ""}
    matches = "".join(
        f"\n        [ sh:property [ sh:path gndx:script ; sh:in {strings(codes.split())} ] ,\n"
        f'            [ sh:path skosxl:literalForm ; sh:pattern "[{letters}]{rare_han[HAN in letters]}" ] ]'
        for codes, letters in BLOCKS.items()
    )
    yield statements(
        "is:ScriptOfText",
        "a sh:NodeShape",
        f"sh:or ({matches} )",
    )
    yield RuleText("script-mismatch", "Warning", label, guides, "4XX 7XX").whole(
        (
            "{$U value} is not the script that the text is in; {script:correct the code}",
            "{$U value} ist nicht die Schrift, in der der Text steht; {script:korrigieren Sie den Code}",
        ),
        "meta:shows gndx:script",
        from_record(NAMES),
        f"sh:or ( [ sh:path gndx:script ; sh:not [ sh:in {strings(['Latn', *' '.join(BLOCKS).split()])} ] ]\n"
        "        is:ScriptOfText\n"
        "        [ sh:path gndx:script ; sh:minCount 2 ]\n"
        "        [ sh:path skosxl:literalForm ; sh:not is:TextWithNonLatinLetter ] )",
    )
    label = "Languages are ISO 639-2/B codes", "Sprachen sind Codes nach ISO 639-2/B"
    rule = RuleText("language-code", "Violation", label, f"{guides} title-130", "377 4XX 7XX")
    yield rule.head()
    codes = [row["code"] for row in table("languages")]
    remedy = (
        "is no ISO 639-2/B code; use one such as ger, fre or eng (not deu, fra or en)",
        "ist kein Code nach ISO 639-2/B; verwenden Sie etwa ger, fre oder eng (nicht deu, fra oder en)",
    )
    paths = {
        "gndx:language": from_record(OWN_NAMES, "gndx:language"),
        "gndx:languageRemark": from_record(FIELDS, "gndx:languageRemark"),
        "gndo:languageCode": from_record(["gndo:languageCode"]),
    }
    for name, (en, de), constraint in (
        ("gndx:language", ("{$L value}", "{$L value}"), one_of(codes)),
        ("gndx:languageRemark", ("the language after ISO639:", "die Sprache nach ISO639:"), one_of(codes)),
        ("gndo:languageCode", ("the language", "die Sprache"), one_of(codes, "language")),
    ):
        yield rule.part(
            name.partition(":")[2],
            (f"{en} {remedy[0]}", f"{de} {remedy[1]}"),
            'meta:element "languageCode"' if name.startswith("gndo:") else "",
            paths[name],
            constraint,
        )
