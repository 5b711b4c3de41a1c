"""The guides' own examples break no rule, but for those that show what to correct."""

import re

import pytest

from support import SHARED, needs_shared
from support.findings import ENGINES, findings_by_record

pytestmark = [needs_shared, pytest.mark.parametrize("engine", ENGINES)]

# The guides were recognised from scans.
MISREAD = {
    r"%\$?": "$",
    r"\$v[rR]:|\$V[vR]?R:": "$vR:",
    r"\$Vv": "$v",
    r"\$I": "$l",
    r"\$s([vm])": r"$\1",
    r"\$viISO": "$vISO",
    r"\$21974": "$Z1974",
    r"dat1": "datl",
    r"dat\]j|\bdat$": "datj",
    r"aut 1|autl": "aut1",
    r"Cyril": "Cyrl",
}
FIELD = re.compile(r"(?:(Migration|Korrektur):)?\s*([0-9]{3} .*)")


def examples(guide):
    """The records in a guide, each with the label that it stands under."""
    text = (SHARED / "guides" / guide).read_text(encoding="utf-8")
    text = re.sub(r"(?<!:\t)<b>(?=[0-9]{3} )", "\n", text)
    text = re.sub(r"(?m)</?b>|[*\\]|^- ", "", text)
    records, headed = [], True
    for match in filter(None, map(FIELD.fullmatch, text.splitlines())):
        label, field = match[1], match[2].strip()
        if "Ind. " in field or field.startswith(("430 Siehe", "430 wiederholt", "551 beziehen", "667 ")):
            continue
        for wrong, right in MISREAD.items():
            field = re.sub(wrong, right, field)
        second_heading = field.startswith("130 Sinfonien") and "$r" in field
        if headed and field[0] in "01" and not second_heading:
            records.append((label, []))
            headed = False
        headed |= field[0] == "1"
        records[-1][1].append(field)
    return [(label, " | ".join(fields)) for label, fields in records]


def violations(records, dialect, *options):
    found = findings_by_record([record for _, record in records], dialect, *options)
    rules = ({f["rule"] for f in findings if f["severity"] == "violation"} for findings in found)
    return [(*record, broken) for record, broken in zip(records, rules, strict=True) if broken]


@pytest.mark.parametrize(
    ("guide", "rules"), [("dnb-430-2026.txt", "gnd"), ("dnb-430-older.txt", "gnd-older")]
)
def test_the_guides_for_430(guide, rules, engine):
    records = examples(guide)
    assert len(records) >= 25
    broken = violations(records, "pica3", "--rules", rules, "--engine", engine)
    assert [(record[:13], rules) for _, record, rules in broken] == [("130 Sinfonien", {"heading-repeated"})]


@pytest.mark.parametrize(
    ("guide", "least", "expected"),
    [
        ("aleph-130.txt", 20, [("Migration", "Türkenbeute")]),
        ("aleph-400.txt", 13, [("Migration", "Wilde"), ("Korrektur", "Wilde"), ("Migration", "Otello"),
                               ("Migration", "Fettmilch")]),
    ],
)  # fmt: skip
def test_the_aleph_guides(guide, least, expected, engine):
    records = examples(guide)
    assert len(records) >= least
    broken = violations(records, "aleph", "--engine", engine)
    assert [(label, re.search(r"1.0 \$. (\w+)", record)[1]) for label, record, _ in broken] == expected
    assert all("subdivision-legacy" in rules for *_, rules in broken)


@pytest.mark.parametrize("rules", ["gnd", "nl"])
def test_the_swiss_guide(rules, engine):
    records = [
        (label, record.replace("$t |", "$t X |")) for label, record in examples("swiss-nl-marc21-430.txt")
    ]
    assert len(records) == 6
    assert violations(records, "marc", "--rules", rules, "--engine", engine) == []
