"""Taking a value that a message suggests removes the finding and causes none."""

import re

import pytest

from support.findings import findings_by_record, rules_of

OPTIONS = "--rules", "format", "--ignore", "gnd-id-missing"
# Type and heading, the entity code, and the tag of a variant name.
TYPES = {
    "person": ("005 Tp1 | 100 Muster, Anna | 678 $bMalerin", "piz", "400 Muster, A."),
    "name": ("005 Tn3 | 100 Muster, Anna", "", "400 Muster, A."),
    "family": ("005 Tp1 | 100 $PMuster$lFamilie | 678 $bAdel", "pif", "400 $PMustermann$lFamilie"),
    "body": ("005 Tb1 | 043 XA-DE | 110 Amt", "kiz", "410 Behörde"),
    "conference": ("005 Tf1 | 111 Tagung", "vie", "411 Kongress"),
    "place": ("005 Tg1 | 043 XA-DE | 151 Weimar", "gik", "451 Wimare"),
    "subject": ("005 Ts1 | 150 Garten", "saz", "450 Gärten"),
    "work": ("005 Tu1 | 130 Faust", "wit", "430 Urfaust"),
}
RELATED = ("500 Beispiel, Otto", "510 Verein", "511 Messe", "530 Egmont", "550 Zucht", "551 Jena")
PERSON, WORK = (f"{TYPES[name][0]} | 011 f | 008 {TYPES[name][1]}" for name in ("person", "work"))
# A list of suggestions follows one of these words.
SUGGESTION = re.compile(
    r"(?:such as|calls for|as in|like|\buse(?: it in)?(?: field)?|\bwrite|with(?: \$4)?) ([^;(]+)"
)


def cases():
    """The rule, the faulty fields, and the same with {} for the suggestion."""
    for name, (start, code, variant) in TYPES.items():
        untyped = f"{start} | 011 f"
        sound = untyped + f" | 008 {code}" * bool(code)
        yield "subset-missing", sound.replace(" | 011 f", ""), sound.replace("011 f", "011 {}")
        if name not in ("name", "work", "family"):
            yield "entity-code-missing", untyped, untyped + " | 008 {}"
        if name not in ("name", "family"):
            yield "entity-code", untyped + " | 008 xyz", untyped + " | 008 {}"
            yield (
                "entity-code-type",
                untyped + f" | 008 {'kiz' if name == 'work' else 'wit'}",
                untyped + " | 008 {}",
            )
        for field in (*RELATED, "548 1900$b1950", "548 $c1900", "548 $d19. Jh."):
            yield "relation-code-missing", f"{sound} | {field}", f"{sound} | {field}$4{{}}"
            yield "relation-code-unknown", f"{sound} | {field}$4xxxx", f"{sound} | {field}$4{{}}"
        if name != "subject":
            yield "name-code-not-allowed", f"{sound} | {variant}$4xxxx", f"{sound} | {variant}$4{{}}"
    lived = f"{PERSON} | 548 1900$4datl"
    for rule, start, faulty, mended in (
        ("relation-code-missing", PERSON, "548 01.02.1900", "548 01.02.1900$4{}"),
        ("relation-code-missing", lived, "548 01.02.1900", "548 01.02.1900$4{}"),
        ("relation-code-missing", WORK, "548 $c01.02.1900", "548 $c01.02.1900$4{}"),
        ("name-code-unusual", TYPES["body"][0] + " | 011 f | 008 kiz", "410 B$4pseu", "410 B$4{}"),
        ("script-code", WORK, "430 $T01$UCyril$Lrus%%Фауст", "430 $T01$U{}$Lrus%%Фауст"),
        ("script-code", WORK, "430 $T01$UJapn%%ファウスト物語", "430 $T01$U{}%%ファウスト物語"),
        ("script-mismatch", WORK, "430 $T01$UHebr%%Φάουστ", "430 $T01$U{}%%Φάουστ"),
        ("language-code", WORK, "377 deu", "377 {}"),
        ("institution-code", WORK, "430 F$5meine Bücherei", "430 F$5{}"),
        ("date-span", WORK, "430 F$f1868 - 1876", "430 F$f{}"),
        ("date-form", PERSON, "548 um 1900$4datl", "548 {}$4datl"),
        ("date-form", lived, "548 1.2.1900$4datx", "548 {}$4datx"),
        ("date-form", WORK, "548 $c1.2.1900$4datj", "548 $c{}$4datj"),
        ("life-years-missing", PERSON, "548 01.02.1900$4datx", "548 01.02.1900$4datx | 548 1900$4{}"),
        ("country-code-count", WORK, "043 XA-DE;XA-AT;XA-CH;XA-FR;XA-IT", "043 {}"),
        ("relation-target", PERSON, "550 Jena$4ortg", "{} Jena$4ortg"),
        ("encoded-twice", WORK, "430 RÃ¤uber", "430 {}"),
        ("code-unknown", WORK, "012 q", "012 {}"),
        ("code-unknown", WORK, "336 $bq", "336 $b{}"),
    ):
        yield rule, f"{start} | {faulty}", f"{start} | {mended}"
    part = WORK.replace("Faust", "Faust$pProlog")
    yield "part-needs-530", part, part + " | 530 Faust$4{}"


CASES = list(cases())


def suggested(message):
    remedy = message.partition("; ")[2] or message
    words = SUGGESTION.findall(
        re.sub(r"use (a code|one|a wider area)|write one of|, and check.*", "", remedy)
    )[0]
    return re.split(", | or ", re.sub(", or choose.*", "", words).strip())


@pytest.fixture(scope="module")
def outcomes():
    """For each case, the rules that the record breaks after each suggestion."""
    found = findings_by_record([faulty for _, faulty, _ in CASES], "pica3", *OPTIONS)
    taken = []
    for number, ((rule, faulty, mended), findings) in enumerate(zip(CASES, found, strict=True)):
        assert rules_of(findings) == [rule], faulty
        taken += [(number, mended.format(value)) for value in suggested(findings[0]["message"])]
    after = findings_by_record([record for _, record in taken], "pica3", *OPTIONS)
    return [(number, record, rules_of(left)) for (number, record), left in zip(taken, after, strict=True)]


@pytest.mark.parametrize("rule", sorted({rule for rule, _, _ in CASES}))
def test_each_suggestion_gives_a_sound_record(rule, outcomes):
    own = [(record, left) for number, record, left in outcomes if CASES[number][0] == rule]
    assert own and [(record, left) for record, left in own if left] == []


def test_a_code_is_to_be_deleted_where_no_other_would_do():
    records = (
        f"{TYPES['name'][0]} | 011 f | 008 kiz",
        f"{PERSON};kiz",
        f"{WORK} | 430 $T01$UXxxx%%Faustus",
    )
    for findings in findings_by_record(records, "pica3", *OPTIONS):
        assert findings and all("delete" in finding["message"] for finding in findings)
