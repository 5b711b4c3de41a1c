"""No change to a valid file gives a traceback, a hang or invalid RDF."""

import gzip
import io
import signal
from contextlib import contextmanager
from xml.parsers import expat

import pyoxigraph
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gnd2rdf.errors import InputError
from gnd2rdf.pipeline import runner
from gnd2rdf.pipeline.counts import RunCounts
from gnd2rdf.pipeline.settings import PROFILES, Settings
from gnd2rdf.writers.conversion import Serialise

from support import ROOT
from support.serialisations import SAMPLES, tarred, zipped

SYNTAXES = {
    "turtle": pyoxigraph.RdfFormat.TURTLE,
    "ntriples": pyoxigraph.RdfFormat.N_TRIPLES,
    "nquads": pyoxigraph.RdfFormat.N_QUADS,
    "jsonld": pyoxigraph.RdfFormat.JSON_LD,
    "rdfxml": pyoxigraph.RdfFormat.RDF_XML,
}
# Whatever ends up in an IRI, a language tag or a typed literal.
LINKED = """\
010 ## $a n  79021164
024 7# $a 0000 0001 2099 9104 $2 isni
034 ## $d E 011 19 44 $e E 011 19 44 $f N 050 58 49 $g N 050 58 49 $2 geonames
043 ## $c XA-DE
083 04 $a 831.6 $9 d:2
100 1# $6 880-01 $a Twain, Mark, $d 1835-1910.
377 #7 $a eng
400 1# $a Твен, Марк $9 U:Cyrl $9 L:rus $5 DE-101
500 1# $a Clemens, Samuel $0 (DE-588)118624822 $4 nawi
548 ## $a 30.11.1835-21.04.1910 $4 datx
670 ## $a Homepage $u https://example.org/twain?a=1#b
700 17 $a Twain $0 https://example.org/n79021164 $2 naf $4 =EQ
880 1# $6 100-01/(N $a Твен
"""
FILES = {
    **{name: text.encode() for name, text in SAMPLES.items()},
    "linked": LINKED.encode(),
    "works": (ROOT / "examples/works.txt").read_bytes(),
    "utf-16": SAMPLES["pica3"].encode("utf-16"),
    "cp1252": SAMPLES["iso2709"].encode("cp1252"),
    "gzip": gzip.compress(SAMPLES["marcxml"].encode(), mtime=0),
    "zip": zipped({"a": SAMPLES["pica"], "b": SAMPLES["mrk"]}),
    "tar": tarred(SAMPLES["pica"].encode()),
}
SIGNS = [
    *"\0\n\r\t\x1b\x1d\x1e\x1f $ƒ@!%#&<>\"'\\[]{},:;/0X\x98\x9c\u0301\u2028\ufeff²٣İ",
    *(
        "<<",
        ">>",
        "%%",
        "$$",
        "$0",
        "$4",
        "$9",
        "$t",
        "$u",
        "&#0;",
        "&#xD800;",
        "\\ud800",
        "<!--",
        "<![CDATA[",
    ),
]
insertions = st.sampled_from(SIGNS).map(str.encode) | st.binary(max_size=3)


@st.composite
def mutations(draw, data):
    chance = draw(st.randoms(use_true_random=True))
    for _ in range(draw(st.integers(1, 4))):
        start, other = chance.randrange(len(data) + 1), chance.randrange(len(data) + 1)
        end = start + chance.choice([0, 0, 1, 1, 2, 9, 80, len(data)])
        copied = data[other : other + chance.choice([3, 30, 300])]
        data = data[:start] + draw(insertions | st.just(copied)) + data[end:]
    return data


@contextmanager
def without_hanging():
    """Counts this process's CPU time, which a loaded machine does not stretch."""

    def give_up(*_):
        pytest.fail("reading does not end")

    before = signal.signal(signal.SIGVTALRM, give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, 30)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)


def assert_valid_or_refused(data, syntax, profile):
    told = []
    run_counts, serialise = RunCounts(on_damage=told.append, on_notice=told.append), Serialise(syntax)
    results = runner.run([io.BytesIO(data)], serialise, Settings(profile=profile), run_counts)
    try:
        with without_hanging():
            rdf = b"".join(serialise.document(result.data for result in results))
    except InputError as refusal:
        told.append(refusal)
    else:
        assert len(list(pyoxigraph.parse(rdf, SYNTAXES[syntax]))) >= run_counts.converted > 0
        if syntax == "rdfxml":
            expat.ParserCreate().Parse(rdf, True)
    assert [message for message in map(str, told) if "internal error" in message] == []
    assert [message for message in map(str, told) if not message.isprintable()] == []


@pytest.mark.parametrize("name", FILES)
@settings(max_examples=80)
@given(st.data(), st.sampled_from(list(SYNTAXES)), st.sampled_from(PROFILES))
def test_a_mutated_file_gives_valid_rdf_or_a_message(name, data, syntax, profile):
    assert_valid_or_refused(data.draw(mutations(FILES[name])), syntax, profile)
