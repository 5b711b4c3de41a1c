"""The tables of vocab/format/, held against the other tables, the generated files and real records."""

import subprocess
import sys
from collections import Counter
from io import BytesIO

import pytest

import gnd2rdf
from gnd2rdf.model.format import FIELDS, SUBFIELDS, in_groups
from gnd2rdf.model.terms import term
from gnd2rdf.model.vocab import table
from gnd2rdf.validation.format.definitions import field_name
from gnd2rdf.validation.links.properties import PROPERTIES
from gnd2rdf.validation.rules import rule_book

from support import ROOT, SHARED, needs_shared
from support.findings import ENGINES

RULES = rule_book(("format",)).rules.keys() - rule_book(()).rules.keys()


def broken(source, **options):
    return [f for f in gnd2rdf.validate(source, rules=["format"], **options).findings if f.rule in RULES]


def test_generated_files_are_current():
    done = subprocess.run(
        [sys.executable, ROOT / "tools/make_format.py", "--check"], capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (0, "")


def test_the_tables_name_only_what_exists():
    assert {row for field in FIELDS for row in field.rows()} == set(SUBFIELDS)
    for field in FIELDS:
        rows = in_groups(field.groups)
        named = {part for row in rows for part in (*row.needs, *row.excludes, row.chosen_by)}
        assert named - {""} <= {row.part for row in rows}
    assert {row.form for row in SUBFIELDS} - {""} <= {row["form"] for row in table("format/forms")}
    properties = {term(row["property"]) for row in table("properties")}
    assert {term(f"gndo:{row['property']}") for row in table("format/ranges")} <= properties
    assert {name for name in PROPERTIES if "elementset/gnd#" in name} <= properties


def test_fields_have_names_in_both_languages():
    assert (field_name("pica", "042B", "en"), field_name("marc", "043", "de")) == (
        "country code",
        "Ländercode",
    )
    assert not field_name("pica3", "431", "en")


@pytest.mark.parametrize("engine", ENGINES)
def test_the_shapes_find_in_rdf_what_is_found_in_the_record(engine, tmp_path):
    sound = "005 Tg1\n008 gik\n011 f\n043 XA-DE\n"
    faults = [
        "012 q", "083 4973", "548 um 1850$4datb", "670 Homepage$uwww.example.org",
        "034 dgx$dE011.329029$fN091.000000", "024 isni: 0000 0001 2099 9105",
    ]  # fmt: skip
    right = [
        "012 v", "083 T2--4973$d2", "548 $d1850$4datb", "670 Homepage$uhttps://example.org",
        "034 dgx$dE011.329029$fN051.000000", "024 isni: 0000 0001 2099 9104",
    ]  # fmt: skip
    text = "".join(f"{sound}151 Ort {n}\n{field}\n\n" for n, field in enumerate(faults + right))
    text += "005 Tg1\n151 Ohne Codes\n"
    gnd2rdf.convert(BytesIO(text.encode()), tmp_path / "records.nt")
    in_records = sorted((f.heading, f.rule, f.field) for f in broken(BytesIO(text.encode()), engine=engine))
    assert len(in_records) == len(faults) + 3
    assert (
        sorted((f.heading, f.rule, f.field) for f in broken(tmp_path / "records.nt", engine=engine))
        == in_records
    )


def test_an_institutions_own_subfields_are_not_undefined(tmp_path):
    draft = b"005 Tu1\n011 f\n130 Faust\n670 Lexikon$qRegal 3\n688 Magazin\n"
    assert [finding.field for finding in broken(BytesIO(draft))] == ["670", "688"]
    config = tmp_path / "gnd2rdf.toml"
    config.write_text(
        '[fields]\n"670 $q" = "https://example.org/shelf"\n"688 $a" = "https://example.org/room"\n'
    )
    assert not broken(BytesIO(draft), config=config)


@needs_shared
@pytest.mark.parametrize(
    "name",
    [
        "corpus/iso2709/ada-2025.mrc",
        "corpus/iso2709/minna-2024.mrc",
        "corpus/pica/ada.dat",
        "corpus/pica/ognd-116473207.json",
        "corpus/marcxml/person-116473207.xml",
        "corpus/marcxml/works-2017.xml",
        "corpus/marcxml/redirects-2016.xml",
        "corpus/other/lc-titles.mrc",
        "corpus/dnb-rdf",
    ],
)
def test_sound_real_records_break_no_rule(name):
    assert not broken(SHARED / name)


@needs_shared
@pytest.mark.filterwarnings("ignore")
def test_dnbs_current_records_only_repeat_some_fields():
    """Six fields of this export stand twice, byte for byte."""
    assert Counter(f.rule for f in broken(SHARED / "corpus/iso2709/dnb-2025.mrc.gz")) == {
        "field-identical": 6
    }


@needs_shared
def test_pica3_and_pica_plus_of_the_same_records_give_the_same():
    typed, stored = (
        Counter((f.record, f.rule) for f in broken(SHARED / "corpus" / folder / "examples-winibw.txt"))
        for folder in ("pica3", "pica")
    )
    assert typed == stored
    assert 0 < typed.total() < 20
