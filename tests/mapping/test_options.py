"""What an institution sets for its own records, and the names of link targets."""

import io
import pickle

import pytest

import gnd2rdf
from gnd2rdf import dialects, mapping
from gnd2rdf.model.options import MappingOptions
from gnd2rdf.model.terms import LABEL, term

OWN = "https://archive.example/vocab#"
BY = "https://creativecommons.org/licenses/by/4.0/"
OPTIONS = MappingOptions(
    title="Persons",
    publisher="Town archive",
    license=BY,
    name_codes=(("xgeb", f"{OWN}birthName"),),
    fields=(("950 $a", f"{OWN}fonds"), ("400 $7", f"{OWN}shelf")),
)


def described(fields, options=OPTIONS, dialect="marc"):
    (authority,) = gnd2rdf.read(io.BytesIO(fields.replace(" | ", "\n").encode() + b"\n"), dialect=dialect)
    return mapping.describe(dialects.interpret(authority.record, options), options)


def pairs(description):
    return {(predicate, value) for _, predicate, value in description.triples()}


def test_the_options_can_be_sent_to_a_worker_and_used_as_a_key():
    assert {pickle.loads(pickle.dumps(OPTIONS)): 1} == {OPTIONS: 1}


@pytest.mark.parametrize(
    ("number", "licence"),
    [
        ("001 p1", f"<{BY}>"),
        ("035 ## $a (DE-588)1-2", "<http://creativecommons.org/publicdomain/zero/1.0/>"),
        ("010 ## $a n 79021164", None),
    ],
)
def test_the_publisher_stands_on_its_own_records_alone(number, licence):
    description = described(f"{number} | 100 1# $a Muster, Anna")
    about = dict(description.nodes[f"<{description.iri}/about>"])
    assert about.get(term("dcterms:license")) == licence
    stated = about.get(term("dcterms:publisher")), about.get(term("gndx:datasetTitle"))
    assert stated == (('"Town archive"', '"Persons"') if number == "001 p1" else (None, None))


@pytest.mark.parametrize("dialect", ["marc-gnd", "marc-plain", "pica3"])
def test_local_codes_and_subfields(dialect):
    fields = "100 1# $a Muster | 400 1# $a Feder $4 XGEB $7 A 3 | 950 ## $a Nachlass $b 7"
    if dialect == "pica3":
        fields = "100 Muster | 400 Feder$4XGEB$7A 3 | 950 Nachlass$b7"
    description = described(fields, dialect=dialect)
    local = {(f"<{OWN}birthName>", '"Feder"'), (f"<{OWN}shelf>", '"A 3"'), (f"<{OWN}fonds>", '"Nachlass"')}
    assert local <= pairs(description)
    assert term("gndx:undefinedSubfield") not in dict(pairs(description))
    assert description.unmapped == [(2, "b")]
    without = described(fields, MappingOptions(), dialect)
    assert (term("gndx:undefinedSubfield"), '"$7 A 3"') in pairs(without)
    assert sorted(without.unmapped) == [(1, "4"), (1, "7"), (2, "")]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"license": "CC BY"}, 'license: "CC BY" is no IRI'),
        ({"name_codes": (("nafr", OWN),)}, '"nafr" is a code of the GND'),
        ({"name_codes": (("xgeb", "birth name"),)}, "name-codes: xgeb"),
        ({"fields": (("950", OWN),)}, '"950" names no subfield'),
        ({"fields": (("950 $a", "https://a.example/<x>"),)}, "is no IRI"),
    ],
)
def test_a_bad_option_is_named(options, message):
    with pytest.raises(gnd2rdf.Gnd2RdfError, match=message.replace("$", r"\$")):
        MappingOptions(**options)


def test_one_label_for_the_record_and_on_request_for_each_target():
    fields = (
        "035 ## $a (DE-588)1-2 | 150 ## $g Motiv $a | 150 ## $a Drama"
        " | 550 ## $0 (DE-588)1-2 $a Selbst $4 vbal"
        " | 500 1# $0 (DE-588)2-4 $a Schiller, Friedrich $t Räuber $4 rela"
        " | 530 #0 $0 (DE-588)2-4 $a Räuber! $4 them"
    )
    plain, labelled = (described(fields, MappingOptions(link_labels=on)) for on in (False, True))
    assert plain.link_names == labelled.link_names == {"<https://d-nb.info/gnd/2-4>": '"Räuber"'}
    assert [value for _, name, value in plain.triples() if name == LABEL] == ['"<Motiv>"']
    assert set(labelled.triples()) - set(plain.triples()) == {
        ("<https://d-nb.info/gnd/2-4>", LABEL, '"Räuber"')
    }
