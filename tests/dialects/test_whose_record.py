"""Whether MARC 21 follows the GND, and which of its numbers name the record."""

import io

import pytest

import gnd2rdf
from gnd2rdf import dialects
from gnd2rdf.model.options import MappingOptions

from support import run
from support.graphs import graph, holds, iri, texts

LC = "http://id.loc.gov/authorities/names/n79021164"


def authority(fields, dialect="marc"):
    (found,) = gnd2rdf.read(io.BytesIO(fields.replace(" | ", "\n").encode() + b"\n"), dialect=dialect)
    return found


@pytest.mark.parametrize(
    ("fields", "in_gnd"),
    [
        ("003 XX-1 | 010 ## $a n 79021164 | 035 ## $a (DE-588)1-2 | 100 1# $a Muster, Anna, $d 1900-", True),
        ("003 XX-1 | 075 ## $b p $2 gndgen | 100 1# $a Muster, Anna", True),
        ("130 #0 $a Faust | 430 #0 $a Urfaust $4 nafr", True),
        ("130 #0 $a Faust | 430 #0 $a Urfaust $9 v:Entwurf", True),
        ("130 #0 $a <<Die>> Räuber $g Film", True),
        ("043 ## $c XA-DE | 110 2# $a Stadtbibliothek", True),
        ("100 1# $a Muster, Anna | 548 ## $a 1900-1950", True),
        ("130 #0 $a Faust", False),
        ("010 ## $a n 79021164 | 040 ## $a DLC | 100 1# $a Muster, Anna | 548 ## $a 1900-1999", False),
        ("040 ## $a Sz $b ger | 130 #0 $a Bibel | 430 #0 $a AT $4 abku", False),
        ("130 #0 $a Bibel | 430 #0 $a Bible $v Atlases | 430 #0 $a AT $4 abku", False),
        ("130 #4 $a The Bible | 430 #0 $a AT $4 abku", False),
        ("079 ## $a ocm00012345 | 150 ## $a Gardens", False),
        ("100 1# $a Muster, Anna | 500 1# $a Muster, Peter $4 relative $0 (DE-588)1-2", False),
        ("024 7# $a http://d-nb.info/gnd/1-2 $2 uri | 100 1# $a Muster, Anna", False),
    ],
)
def test_the_evidence_is_weighed_and_the_user_overrules_it(fields, in_gnd):
    assert authority(fields).read_as == ("GND MARC 21" if in_gnd else "plain MARC 21")
    assert authority(fields, "marc-gnd").read_as == "GND MARC 21"
    assert authority(fields, "marc-plain").read_as == "plain MARC 21"


@pytest.mark.parametrize(("number", "plain"), [("001 1", True), ("035 ## $a (DE-588)1-2", False)])
def test_plain_marc_can_be_preferred_for_records_without_a_gnd_id(number, plain):
    record = authority(f"{number} | 130 #0 $a Faust | 430 #0 $a Urfaust $4 nafr $9 v:Entwurf").record
    assert not dialects.interpret(record).outside_gnd
    assert dialects.interpret(record, MappingOptions(prefer_plain_marc=True)).outside_gnd == plain


@pytest.mark.parametrize(
    ("fields", "subject", "control_number"),
    [
        ("001 n79021164 | 003 DLC", LC, "(DLC)n79021164"),
        ("001 oca123 | 003 OCoLC", LC, "(OCoLC)oca123"),
        ("001 77 | 040 ## $a Uk $c DLC", LC, "77"),
        ("001 v1 | 003 NUKAT | 040 ## $a WA U", "urn:gnd2rdf:NUKAT:v1", "(NUKAT)v1"),
        ("001 v1 | 040 ## $a WA N", "urn:gnd2rdf:v1", "v1"),
        ("001 1-2 | 003 XX-1 | 035 ## $a (DE-588)1-2", "https://d-nb.info/gnd/1-2", "(XX-1)1-2"),
    ],
)
def test_a_010_names_only_lcs_records_and_the_001_stays(fields, subject, control_number):
    found = graph(f"{fields} | 010 ## $a n  79021164 | 100 1# $a Twain, Mark", "marc")
    assert [str(record) for record in found.subjects(iri("rdfs:label"))] == [subject]
    assert texts(found, "gndx:controlNumber") == [control_number]
    assert texts(found, "gndx:externalIdentifier") == ([] if subject == LC else ["n  79021164"])


def test_a_gnd_uri_in_another_agencys_024_is_a_link():
    fields = "001 p1 | 003 XX-1 | 024 7# $a 1-2 $2 gnd | 075 ## $b p $2 gndgen | 100 1# $a Muster, Anna"
    holds(graph(fields, "marc"), "<urn:gnd2rdf:XX-1:p1> owl:sameAs gnd:1-2")


@pytest.mark.parametrize(
    ("mark", "deleted"), [("DEL ## $a Y", True), ("STA ## $a DELETED", True), ("DEL ## $a N", False)]
)
def test_alephs_marks_of_deletion(mark, deleted):
    assert authority(f"001 1 | 100 1# $a Muster, Anna | {mark}").status == ("deleted" if deleted else "live")


def test_a_heading_under_a_local_tag_is_named():
    done = run(
        "convert", "-", stdin="LDR 00000nz  a2200000n  4500\n001 1\n190 ## $a Garten\n490 ## $a Park\n"
    )
    assert done.returncode == 2
    assert "heading under the local tag 190" in done.err
    assert "damaged" not in done.err
