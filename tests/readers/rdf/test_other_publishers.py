"""DNB's older RDF and the JSON of lobid-gnd give the records that DNB's RDF of today gives."""

import io
import json

import pytest

from gnd2rdf.errors import InputError
from gnd2rdf.readers import limits, rdf
from gnd2rdf.readers.rdf import lobid

from support import SHARED, needs_shared, run

GND = "https://d-nb.info/gnd/"
DOWNLOADS = SHARED / "user-files/downloads"
TODAY = f"""@prefix gndo: <https://d-nb.info/standards/elementset/gnd#> . @prefix gnd: <{GND}> .
    @prefix xsd: <http://www.w3.org/2001/XMLSchema#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
"""
OLDER = TODAY.replace("https:", "http:")
ANNA = 'gnd:1500000019 a gndo:DifferentiatedPerson ; gndo:gndIdentifier "1500000019" ; '
ANNA += 'gndo:preferredNameForThePerson "Muster, Anna" '
LOBID = {
    "variantName": ["Feder, Alma"],
    "type": ["AuthorityResource", "Person", "DifferentiatedPerson"],
    "@context": "https://lobid.org/gnd/context.jsonld",
    "id": GND + "1500000019",
    "gndIdentifier": "1500000019",
    "preferredName": "Muster, Anna",
    "preferredNameEntityForThePerson": {"forename": ["Anna"], "surname": ["Muster"]},
    "dateOfBirth": ["1901-02-03"],
    "dateOfDeath": ["1980"],
    "biographicalOrHistoricalInformation": ["Imkerin"],
    "gender": [{"id": "https://d-nb.info/standards/vocab/gnd/gender#female", "label": "Weiblich"}],
    "hasSpouse": [{"id": GND + "1500000027", "label": "Muster, Otto"}],
    "homepage": [{"id": "www.example.org", "label": "www.example.org"}],
    "describedBy": {"id": GND + "1500000019/about", "dateModified": "2020-01-02T03:04:05.000"},
    "sameAs": [
        {"id": "http://viaf.org/viaf/1", "collection": {"id": "urn:viaf", "abbr": "VIAF"}},
        {"id": "https://en.wikipedia.org/wiki/Anna"},
        {"id": GND + "1500000019/about"},
    ],
}
OTTO = {"id": GND + "1500000027", "type": ["Person"], "gndIdentifier": "1500000027", "preferredName": "Otto"}


def read(text, syntax="turtle"):
    data = text if isinstance(text, bytes) else text.encode()
    return list(rdf.descriptions(io.BytesIO(data), syntax, "in"))


def said(records):
    return [sorted(record.statements()) for record in records]


def test_older_rdf_has_named_link_targets_and_former_addresses():
    older = f"""{OLDER}{ANNA}; gndo:relatedSubjecHeading gnd:4053309-8 ;
        gndo:gender <http://d-nb.info/standards/vocab/gnd/Gender#female> .
        gnd:4053309-8 gndo:preferredNameForTheSubjectHeading "Schriftsteller" ."""
    today = f"""{TODAY}{ANNA}; gndo:relatedSubjectHeading gnd:4053309-8 ;
        gndo:gender <https://d-nb.info/standards/vocab/gnd/gender#female> .
        gnd:4053309-8 rdfs:label "Schriftsteller" ."""
    assert said(read(older)) == said(read(today))
    assert len(read(older)) == 1


def test_a_name_that_nothing_links_to_stays_a_record():
    (draft,) = read(f'{TODAY} gnd:1-9 gndo:preferredNameForTheWork "Entwurf" .')
    assert "preferredNameForTheWork" in draft.ntriples()


def test_the_names_that_many_links_give_a_record_count_once(monkeypatch):
    monkeypatch.setattr(limits, "RDF_RECORD_BYTES", 5000)
    link = '<urn:{}> <urn:p> gnd:1500000019 . gnd:1500000019 gndo:preferredNameForThePerson "Muster, Anna" .'
    records = read(f"{TODAY}{ANNA}. " + "".join(map(link.format, range(200))))
    assert (len(records), records[0].size) == (201, 3)


def test_an_outdated_name_in_another_file_is_no_second_name(tmp_path):
    (tmp_path / "a.ttl").write_text(f"{OLDER}{ANNA}.")
    (tmp_path / "b.ttl").write_text(
        f"""{OLDER} gnd:4099339-5 a gndo:Work ; gndo:gndIdentifier "4099339-5" ;
        gndo:preferredNameForTheWork "Hafenzeitung" ; gndo:firstAuthor gnd:1500000019 .
        gnd:1500000019 gndo:preferredNameForThePerson "Muster, A." ."""
    )
    done = run("validate", tmp_path)
    assert "2 records checked: no findings" in done.out + done.err


def test_a_record_of_lobid_is_that_of_dnb():
    dnb = f"""{TODAY}{ANNA}; gndo:variantNameForThePerson "Feder, Alma" ;
        gndo:preferredNameEntityForThePerson [ gndo:forename "Anna" ; gndo:surname "Muster" ] ;
        gndo:dateOfBirth "1901-02-03"^^xsd:date ; gndo:dateOfDeath "1980"^^xsd:gYear ;
        gndo:biographicalOrHistoricalInformation "Imkerin"@de ; gndo:homepage "www.example.org" ;
        gndo:gender <https://d-nb.info/standards/vocab/gnd/gender#female> ;
        <https://d-nb.info/standards/elementset/agrelon#hasSpouse> gnd:1500000027 ;
        <http://www.w3.org/2002/07/owl#sameAs> <http://viaf.org/viaf/1> ;
        <http://xmlns.com/foaf/0.1/page> <https://en.wikipedia.org/wiki/Anna> ;
        <http://www.w3.org/2007/05/powder-s#describedby> <{GND}1500000019/about> .
        <{GND}1500000019/about> <http://purl.org/dc/terms/modified> "2020-01-02T03:04:05.000"^^xsd:dateTime .
        gnd:1500000027 rdfs:label "Muster, Otto" ."""
    assert said(read(json.dumps(LOBID), "lobid")) == said(read(dnb))


@pytest.mark.parametrize("block", [5, 1 << 18])
def test_every_layout_of_lobid_gives_the_same_records(monkeypatch, block):
    monkeypatch.setattr(lobid, "_BLOCK", block)
    both = [LOBID, OTTO | {"variantName": ["Öttchen"]}]
    layouts = [
        "".join(json.dumps(record, ensure_ascii=False) + "\r\n" for record in both),
        "\ufeff" + json.dumps(both, indent=2),
        json.dumps({"id": "urn:search", "member": both, "totalItems": 2, "aggregation": {}}),
    ]
    first, *others = (said(read(text, "lobid")) for text in layouts)
    assert others == [first, first]
    assert [len(statements) for statements in first] == [15, 4]  # Otto has his own name, and no label


@pytest.mark.parametrize(
    ("second_line", "cause"),
    [
        (b'{"id": "urn:a", "preferredName": "Mus', "breaks off"),
        (b'{"id": "urn:a" "preferredName": "Muster"}\n', "expecting ','"),
        (b'{"preferredName": "Muster"}', "no address"),
        (b'{"id": "urn:a", "preferredName": [["Muster"]]}', "where a text belongs"),
        (b'{"id": "urn:a", "preferredName": "\\ud800"}', "surrogate"),
        (b'{"id": "urn:a", "preferredName": "M\xfcster"}', "not UTF-8"),
        (b'{"id": "urn:a", "place": ' + b'{"place": ' * 99 + b"1" + b"}" * 100, "nested deeper"),
        (b'{"totalItems": 0, "member": []}', "no hits"),
    ],
    ids=range(8),
)
def test_damage_in_json_of_lobid_is_named_with_its_line(second_line, cause):
    with pytest.raises(InputError, match=f"^in:2: .*{cause}"):
        read(json.dumps(OTTO).encode() + b"\n" + second_line, "lobid")


def test_the_command_knows_lobid_and_names_an_unknown_key():
    done = run("search", "Feder, Alma", "-", stdin=json.dumps(LOBID | {"shelfMark": "A 1"}))
    assert "Muster, Anna" in done.out and '"shelfMark"' in done.err


@needs_shared
def test_real_downloads_are_read_whole_and_without_false_findings():
    done = run("validate", DOWNLOADS)
    assert "102 records checked: no findings" in done.out + done.err
    assert "left out" not in done.err
