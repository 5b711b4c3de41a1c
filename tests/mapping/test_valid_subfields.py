"""Whatever the format allows is mapped, or left out with a reason."""
# ruff: noqa: E501

import pytest

from gnd2rdf import dialects, mapping
from gnd2rdf.explaining import explain
from gnd2rdf.model.format import FIELDS
from gnd2rdf.model.records import Place, Record, is_control_field

from support.graphs import graph, holds, unmapped

DIALECTS = ("pica", "marc", "aleph")


def test_every_field_and_subfield_has_a_property_a_rule_or_a_reason():
    for field in FIELDS:
        assert field.element or field.left_out or field.is_local, field
        for row in field.rows() if field.element else ():
            assert row.on or row.left_out, row


@pytest.mark.parametrize("dialect", DIALECTS)
def test_every_allowed_subfield_is_read(dialect):
    """Only a value that must come from a list, or have a form, may be reported."""
    start, heading = ("", ("041A", "\x1faName")) if dialect == "pica" else ("  ", ("150", "  \x1faName"))
    tried = 0
    for field in FIELDS:
        for tag in field.allowed_tags(dialect) if field.element not in ("", "recordType") else ():
            allowed = field.allowed(dialect)
            content = [code for code, row in allowed.items() if row.duty == "content"][:1]
            # Labels are generated from $4, so they need one beside them.
            beside = "".join(f"\x1f{code}Text" for code in [*content, *({"4"} & allowed.keys())])
            for code, row in allowed.items() if dialect == "pica" or not is_control_field(tag) else ():
                fields = [heading, (tag, f"{start}{beside}\x1f{code}Wort")]
                record = Record(dialect, fields, Place("", 1), convention="gnd")
                *_, (_, _, fate, detail) = (
                    explain(mapping.describe(dialects.interpret(record))).fields[1].subfields
                )
                is_coded = row.on == "rule" or row.value not in ("", "note") or row.form
                is_coded = (
                    is_coded or row.part in ("relationCode", "identifier") or row.group in ("035", "039")
                )
                is_reported = detail.startswith(("Not understood", "The field is not understood"))
                assert fate != "not mapped" or (is_reported and (is_coded or "The field" in detail)), (
                    tag,
                    code,
                )
                tried += 1
    assert tried > 400


FAMILY, WORK = "001 1 | 100 3# $a Muster (Family)", "001 1 | 130 #0 $a Lieder"


@pytest.mark.parametrize(
    ("dialect", "typed", "pattern"),
    [
        ("pica3", "100 Muster, Anna | 375 f$vlaut Nachruf",
         "?r gndo:gender ?g ; gndx:note [ gndx:property gndo:gender ; rdf:value ?g ; dcterms:description 'laut Nachruf' ]"),
        ("pica3", "100 Muster, Anna | 670 Nachruf$5DE-101", "?r gndx:source [ gndx:usedBy 'DE-101' ]"),
        ("pica3", "130 Lieder | 550 Lied$4obin$Y1", "?r gndx:relation [ gndx:musicRelevance '1' ]"),
        ("pica3", "130 Lieder | 337 audio$bs | 338 $bsd", "?r gndx:mediaType 'audio', 's' ; gndx:carrierType 'sd'"),
        ("pica3", "005 Tp1 | 100 Muster, Anna | 372 Gartenbau", "?r gndo:fieldOfActivity [ rdfs:label 'Gartenbau' ]"),
        ("pica3", "100 Muster, Anna | 700 Muster, Ann$SDLC$2naf", "?r gndx:otherNameEntity [ gndx:agency 'DLC' ]"),
        ("pica3", "100 Muster, Anna | 700 Muster, Ann$SDLC$0123$2naf", "?n gndx:identifier '(DLC)123'"),
        ("marc-gnd", "150 ## $a Film | 750 #7 $a Films $0 FRBNF1 $2 ram", "?n gndx:identifier 'FRBNF1'"),
        ("marc-gnd", "130 #0 $a Lieder | 380 ## $0 (DE-576)2 $a Lied | 382 ## $0 (DE-627)1 $a Sopran",
         "?r gndo:formOfWorkAndExpression [ gndx:identifier '(DE-576)2' ] . ?m gndx:identifier '(DE-627)1'"),
        ("aleph", "150 $s Film | 039 $a (DE-588c)4017102-4 | 903 $e DE-101",
         "?r gndo:oldAuthorityNumber '(DE-588c)4017102-4' . ?about dcterms:creator isil:DE-101"),
        ("marc-plain", f"{FAMILY} | 376 ## $a Dynasty $b Muster, Anna $c Baron $2 local",
         "?r gndo:broaderTermInstantial [ rdfs:label 'Dynasty' ] ; gndo:titleOfNobilityAsLiteral 'Baron' ;"
         " gndo:familialRelationship [ rdfs:label 'Muster, Anna' ]"),
        ("marc-plain", "001 1 | 100 1# $a Muster, A. | 378 ## $q Anna", "?r gndx:fullerFormOfName 'Anna'"),
        ("marc-plain", f"{WORK} | 386 ## $m Nationality $a Peruvians $a Women $2 lcdgt",
         "?r gndx:creatorCharacteristic 'Peruvians', 'Women' ; gndx:note [ dcterms:description 'Nationality' ]"),
        ("marc-plain", f"{WORK} | 003 XX-1 | 035 ## $z (XX-1)0 $z (YY)7",
         "?r owl:sameAs <urn:gnd2rdf:XX-1:0> FILTER NOT EXISTS { ?r owl:sameAs ?o FILTER(STRENDS(STR(?o), '7')) }"),
    ],
)  # fmt: skip
def test_what_they_become(dialect, typed, pattern):
    holds(graph(typed, dialect), pattern)
    assert unmapped(typed, dialect) == {}


def test_a_number_of_no_isil_or_vocabulary_is_still_counted():
    assert unmapped("150 ## $a Film | 550 ## $0 17 $a Kunst $4 obal | 750 #4 $a Films $0 17", "marc-gnd") == {
        "550 $0": 1,
        "750 $0": 1,
    }
