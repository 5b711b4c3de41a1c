"""Small sets of records, each with the faults between them."""

from io import BytesIO
from typing import NamedTuple

import gnd2rdf
from gnd2rdf.validation.rules import rule_book

RULES = rule_book(("links",)).rules.keys() - rule_book(()).rules.keys()
HEADINGS = {"p": "028A", "n": "028A", "b": "029A", "f": "030A", "g": "065A", "s": "041A", "u": "022A"}


def gnd_id(number):
    digits = str(4_000_000 + number)
    return f"{digits}-{'0123456789X'[sum(int(d) * w for w, d in enumerate(reversed(digits), 2)) % 11]}"


def idn(number):
    digits = str(90_000_000 + number)
    return digits + "0123456789X"[-sum(int(d) * w for w, d in enumerate(reversed(digits), 2)) % 11]


def record(number, type_letter, name, *fields):
    """A record in plain PICA+. Number 0 is a draft, without GND id and IDN."""
    ids = [f"003@ $0{idn(number)}", f"007K $agnd$0{gnd_id(number)}"] if number else []
    heading = [f"{HEADINGS[type_letter]} ${'P' if type_letter in 'pn' else 'a'}{name}"] if name else []
    return "\n".join([f"002@ $0T{type_letter}1", *ids, *heading, *fields]) + "\n\n"


def link(tag, number, code=""):
    return f"{tag} $9{idn(number)}$Agnd$0{gnd_id(number)}" + (f"$4{code}" if code else "")


def by_idn(tag, number, code=""):
    return f"{tag} $9{idn(number)}" + (f"$4{code}" if code else "")


def check(text, **options):
    """The findings of the rules across records."""
    source = BytesIO(text.encode()) if isinstance(text, str) else text
    return [f for f in gnd2rdf.validate(source, rules=["links"], **options).findings if f.rule in RULES]


class Case(NamedTuple):
    records: list[str]
    expected: list[tuple[str, int]]
    """Rule, and the place of its record in `records`."""


ORCID = "006Y $Sorcid$00000-0002-1825-0097"
GARDEN = record(1, "s", "Garten", link("041R", 2, "obge"))
GARDEN_BY_IDN = record(1, "s", "Garten", by_idn("041R", 2, "obge"))
PARK = record(3, "s", "Park")


def stub(number, change, *fields):
    return record(number, "s", "", f"008@ $a{change}", *fields)


def anna(number, *fields):
    return record(number, "p", "Anna", *fields)


def faust(number, *fields):
    return record(number, "u", "Faust", *fields)


CASES = {
    "a link to a live record": Case([GARDEN, record(2, "s", "Anlage")], []),
    "a link to an absent record": Case([GARDEN], []),
    "a redirect": Case([GARDEN, stub(2, "zu", link("039I", 3)), PARK], [("link-redirected", 0)]),
    "a redirect, by IDN": Case(
        [GARDEN_BY_IDN, stub(2, "zu", by_idn("039I", 3)), PARK], [("link-redirected", 0)]
    ),
    "a redirect to an absent record": Case(
        [GARDEN, stub(2, "zu", link("039I", 3))], [("link-redirected", 0)]
    ),
    "a former id": Case(
        [GARDEN, record(3, "s", "Park", f"007N $agnd$0{gnd_id(2)}")], [("link-redirected", 0)]
    ),
    "a redirect to a deleted record": Case(
        [GARDEN, stub(2, "zu", link("039I", 3)), stub(3, "zd")], [("link-deleted", 0)]
    ),
    "redirects in a circle": Case(
        [GARDEN, stub(2, "zu", link("039I", 3)), stub(3, "zu", link("039I", 2))], [("link-deleted", 0)]
    ),
    "a deletion": Case([GARDEN_BY_IDN, stub(2, "zd")], [("link-deleted", 0)]),
    "a deleted record's own link": Case(
        [record(1, "s", "Alt", "008@ $ad", link("041R", 2, "obge")), stub(2, "zd")], []
    ),
    "a link with an unknown code": Case(
        [record(1, "s", "Alt", link("041R", 2, "xxxx")), stub(2, "zd")], [("link-deleted", 0)]
    ),
    "a split": Case(
        [GARDEN, record(2, "s", "Anlage", "008@ $as", f"039G $as$9{idn(3)}"), PARK], [("link-split", 0)]
    ),
    "born in a subject": Case([anna(1, link("065R", 3, "ortg")), PARK], [("link-range", 0)]),
    "born in a subject, by IDN": Case([anna(1, by_idn("065R", 3, "ortg")), PARK], [("link-range", 0)]),
    "a state as author": Case([faust(1, link("065R", 2, "aut1")), record(2, "g", "Sachsen")], []),
    "a circle of two": Case(
        [GARDEN, record(2, "s", "Anlage", link("041R", 1, "obge"))], [("broader-circle", 0)]
    ),
    "a circle of three, by IDN, with a tail": Case(
        [
            record(4, "s", "Beet", link("041R", 1, "obpa")),
            record(3, "s", "Park", by_idn("041R", 1, "obal")),
            GARDEN_BY_IDN,
            record(2, "s", "Anlage", link("041R", 3, "obin")),
        ],
        [("broader-circle", 2)],
    ),
    "its own broader term": Case([record(1, "b", "Amt", link("029R", 1, "adue"))], [("broader-circle", 0)]),
    "a link to itself": Case([record(1, "s", "Park", link("041R", 1, "vbal"))], [("link-to-self", 0)]),
    "its own successor, by IDN": Case(
        [record(1, "b", "Amt", by_idn("029R", 1, "nach"))], [("link-to-self", 0)]
    ),
    "two ways up": Case(
        [
            record(1, "s", "Garten", link("041R", 2, "obge"), link("041R", 3, "obge")),
            record(2, "s", "Anlage", link("041R", 3, "obge")),
            PARK,
        ],
        [],
    ),
    "a successor that links back": Case(
        [
            record(1, "b", "Amt", link("029R", 2, "nach")),
            record(2, "b", "Agentur", by_idn("029R", 1, "vorg")),
        ],
        [],
    ),
    "a successor that does not": Case(
        [record(1, "b", "Amt", link("029R", 2, "nach")), record(2, "b", "Agentur", link("029R", 1, "rela"))],
        [("counterpart-missing", 0)],
    ),
    "a draft with a successor": Case(
        [record(0, "b", "Amt", link("029R", 2, "nach")), record(2, "b", "Rat")], []
    ),
    "a pseudonym that does not": Case(
        [anna(1), record(2, "p", "Berta", by_idn("028R", 1, "nawi"))], [("counterpart-missing", 1)]
    ),
    "two subjects, whatever else they say": Case(
        [GARDEN, record(4, "s", "GARTEN")], [("duplicate-heading", 1)]
    ),
    "a subject and a place": Case([PARK, record(4, "g", "Park")], []),
    "a draft of a record": Case([record(0, "s", "Park"), PARK], [("duplicate-heading", 0)]),
    "a person and an undifferentiated name": Case([anna(1), record(2, "n", "Anna")], []),
    "namesakes of other years": Case([anna(1, "060R $a1900$4datl"), anna(2, "060R $a1901$4datl")], []),
    "namesakes of other days": Case(
        [anna(1, "060R $a01.02.1900$4datx"), anna(2, "060R $a02.02.1900$4datx")], []
    ),
    "namesakes of one year": Case(
        [
            anna(1, "060R $a1900$4datl", link("041R", 7, "berc")),
            anna(2, "060R $a01.02.1900$b01.02.1980$4datx"),
        ],
        [("duplicate-heading", 0)],
    ),
    "namesakes of other professions": Case(
        [anna(1, link("041R", 7, "berc")), anna(2, link("041R", 8, "berc"))], []
    ),
    "namesakes of one profession": Case(
        [anna(1, link("041R", 7, "berc")), anna(2, by_idn("041R", 7, "berc")), record(7, "s", "Gärtnerin")],
        [("duplicate-heading", 1)],
    ),
    "one title by two authors, and by none": Case(
        [faust(1, link("028R", 7, "aut1")), faust(2, link("028R", 8, "aut1")), faust(3)], []
    ),
    "one title by one author": Case(
        [faust(1, "028R $PAnna$4aut1"), faust(2, "028R $PAnna$4aut1", "060R $c1808$4datj")],
        [("duplicate-heading", 0)],
    ),
    "bodies in two towns": Case(
        [record(1, "b", "Amt", "065R $aUlm$4orta"), record(2, "b", "Amt", "065R $aHof$4orta")], []
    ),
    "one ORCID": Case([anna(1, ORCID), record(2, "p", "Berta", ORCID)], [("duplicate-identifier", 1)]),
    "one ORCID and one name": Case([anna(1, ORCID), anna(2, ORCID)], [("duplicate-identifier", 1)]),
    "one ISNI, typed in two ways": Case(
        [anna(1, "006Y $Sisni$00000 0003 8109 184X"), record(2, "b", "Amt", "006Y $Sisni$0000000038109184X")],
        [("duplicate-identifier", 1)],
    ),
    "one Wikidata id for a pseudonym and its bearer": Case(
        [
            anna(1, "006Y $Swikidata$0Q1", link("028R", 2, "pseu")),
            record(2, "p", "Berta", "006Y $Swikidata$0Q1", link("028R", 1, "nawi")),
        ],
        [],
    ),
    "a variant that is a heading": Case(
        [record(1, "s", "Garten", "041@ $aPark"), PARK], [("variant-is-heading", 0)]
    ),
    "a variant with a qualifier": Case([record(1, "s", "Garten", "041@ $aPark$gGarten"), PARK], []),
}
