"""The compiled engine finds exactly what pySHACL finds, wherever the batches end."""

import gzip
import io
import random
import subprocess
import sys
from itertools import islice

import pytest
from rdflib import URIRef

import gnd2rdf
from gnd2rdf.pipeline import runner
from gnd2rdf.pipeline.settings import Settings
from gnd2rdf.validation import Validator
from gnd2rdf.validation.engines.fast import FastEngine

from support import CORPUS, ROOT, needs_shared, run
from support.findings import findings, rules_of, typed
from support.graphs import graph, iri, marc_records

pytestmark = pytest.mark.skipif(not FastEngine.available(), reason="needs the compiled engine")

TEXTS = [
    "Faust",
    "Die @Welt",
    "A @b @c",
    "Фауст",
    "Φάουστ",
    "علي",
    "渡邊",
    "Ṭāhā",
    "β-Zahl",
    'a"b\\c',
    "M,N",
    "1 - 2",
]
VALUES = {
    "4": ["abku", "nafr", "pseu", "tmzu", "spio", "aut1", "obpa", "ortg", "datl", "datj", "NASP", "xxxx"],
    "U": ["Cyrl", "Grek", "Arab", "Jpan", "Latn", "cyrl", "Cyril"],
    "L": ["rus", "ger", "deu"],
    "5": ["DE-101", "DLC", "meine Bücherei"],
    "v": ["R:ÖB-Alternative", "ISO639: eng", "ISO639: en", "Umsetzung GND aus RAK-M 2003"],
    "b": ["1700", "v20", "1900"],
}  # fmt: skip
KINDS = ["00", "10", "11", "30", "30", "30", "50", "51"]


def generated(seed, count):
    """Records that break rules in any combination."""
    chance = random.Random(seed)

    def field(tag, codes):
        chosen = chance.choices(codes, k=chance.randrange(4))
        start = chance.choice(["1800", "v50"] if tag == "548" else TEXTS)
        return f"{tag} {start}" + "".join(f"${c}{chance.choice(VALUES.get(c, TEXTS))}" for c in chosen)

    def record(number):
        kind = chance.choice(KINDS)
        fields = [f"797 {number}", field(f"1{kind}", "fghlmnoprsxv4")]
        fields += chance.sample(
            ["005 Tu1", "005 Tp1", "008 wim", "008 wis", "377 xx", "043 XQ", "130 B"], k=1
        )
        fields += [field(f"4{chance.choice([kind, kind, *KINDS])}", "444ULU5vZfghlopsxP") for _ in range(2)]
        return " | ".join([*fields, field(f"5{chance.choice(KINDS)}", "44v"), field("548", "b44")])

    return typed(*map(record, range(count)))


def assert_engines_agree(*arguments, stdin=""):
    fast = findings(*arguments, stdin=stdin)
    assert fast == findings(*arguments, "--engine", "pyshacl", stdin=stdin)
    return fast


@pytest.mark.parametrize("rules", ["gnd", "gnd-older", "nl"])
def test_on_generated_records(rules):
    found = assert_engines_agree("-", "--dialect", "pica3", "--rules", rules, stdin=generated(rules, 80))
    assert len(set(rules_of(found))) >= 30


@pytest.mark.parametrize("profile", ["full", "dnb"])
def test_on_the_rdf_of_generated_records(profile):
    rdf = run("convert", "-", "--dialect", "pica3", "--profile", profile, stdin=generated(profile, 40)).out
    assert "domain" in rules_of(assert_engines_agree("-", stdin=rdf))


@needs_shared
def test_on_the_corpus():
    """pySHACL gets every real record that has a finding and a sample of the rest; all would take minutes."""
    folders = ("marcxml", "marcjson", "iso2709", "pica", "pica3", "dnb-rdf")
    sources = [*(CORPUS / folder for folder in folders), *CORPUS.glob("other/lc-*")]
    records = runner.descriptions(sources, Settings(accept_rdf=True))
    fast, reference = Validator(), Validator(engine="pyshacl")
    sample = []
    while batch := list(islice(records, 500)):
        flagged = {(finding.file, finding.number) for finding in fast(batch)}
        sample += [
            record
            for n, record in enumerate(batch)
            if n % 50 == 0 or not record.authority or (record.place.file, record.place.number) in flagged
        ]
    found = fast(sample)
    assert len(sample) > 300 and len({finding.rule for finding in found}) > 8
    assert found == reference(sample)


def test_batch_borders_do_not_change_the_findings():
    # The last ten records have the ids of the first ten.
    records = generated("borders", 60).split("\n\n")
    numbered = (f"035 gnd/{n % 50}-1\n{text.strip()}" for n, text in enumerate(records))
    source = io.BytesIO("\n\n".join(numbered).encode())
    records = list(runner.descriptions([source], Settings(dialect="pica3")))
    check = Validator()
    whole = check(records)
    assert len(whole) > 300
    for size in 1, 7:
        assert [f for start in range(0, 60, size) for f in check(records[start : start + size])] == whole


def test_workers_give_the_same_report(tmp_path):
    path = tmp_path / "many.xml.gz"
    path.write_bytes(gzip.compress(marc_records(9000)))
    one, two = (run("validate", path, "--to", "csv", "--jobs", jobs) for jobs in (1, 2))
    assert one.out.count("script-missing") == 9000
    assert one.out == two.out


def test_pyshacl_steps_in_where_the_compiled_engine_is_missing():
    drafts = ROOT / "examples/drafts.txt"
    program = "import sys; sys.modules['shacl'] = None; from gnd2rdf.cli import main; main()"
    done = subprocess.run([sys.executable, "-c", program, "validate", drafts], capture_output=True)
    assert (done.returncode, done.stdout) == (1, run("validate", drafts).stdout)
    assert b"is not installed; pySHACL" in done.stderr


def test_a_graph_with_terms_that_are_no_valid_rdf_is_still_checked():
    found = graph("035 gnd/4099339-5 | 130 Faust | 430 F$4pseu")
    found.add((iri("gnd:4099339-5"), iri("gndo:firstAuthor"), URIRef("no iri")))
    with pytest.warns(UserWarning, match="pySHACL checks in its place"):
        assert [finding.rule for finding in gnd2rdf.validate(found).findings] == ["name-code-not-allowed"]
