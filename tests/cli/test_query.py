import csv
import gzip
import io
import json
import os
import pty
import signal
import subprocess
from contextlib import suppress

import pytest
from rdflib import Graph
from rdflib.query import Result

from gnd2rdf.cli.query import FORMATS as CHOICES
from gnd2rdf.sparql.results import FORMATS
from gnd2rdf.text.tables import table_lines

from support import COMMAND, CORPUS, ROOT, needs_shared, run
from support.dnb import serving

WORKS = ROOT / "examples" / "works.txt"
TITLES = "SELECT ?work ?title { ?work gndo:titleWithOtherTitleInformation ?title }"
ENDLESS = "SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?n ?o . ?p ?q ?r }"


@needs_shared
def test_real_records():
    assert "Die Rauber : Ein Schauspiel" in run("query", TITLES, CORPUS / "pica" / "dnb-2022.dat.gz").out


@pytest.mark.parametrize("name", ["csv", "tsv", "json", "xml"])
def test_rdflib_reads_the_result_formats(name):
    done = run("query", TITLES, WORKS, "--to", name)
    rows = {tuple(map(str, row)) for row in Result.parse(io.BytesIO(done.stdout), format=name)}
    assert ("https://d-nb.info/gnd/4099339-5", "Die Räuber : Ein Schauspiel") in rows and len(rows) == 2


def test_the_command_offers_every_format():
    assert list(FORMATS) == CHOICES


def test_ask_and_describe():
    assert run("query", "ASK { gnd:4099339-5 a gndo:Work }", WORKS).out == "true\n"
    assert json.loads(run("query", "ASK { ?s a gndo:Person }", WORKS, "--to", "json").out)["boolean"] is False
    graph = Graph().parse(data=run("query", "DESCRIBE gnd:4099339-5", WORKS).out)
    assert {"Die Räuber", "tmzu"} <= set(map(str, graph.objects()))


def test_records_rdf_and_a_store_give_one_answer(tmp_path):
    run("convert", WORKS, "-o", tmp_path / "works.jsonld")
    run("load", WORKS, "--store", tmp_path / "store")
    sources = [WORKS], [WORKS, WORKS], [tmp_path / "works.jsonld"], ["--store", tmp_path / "store"]
    (answer,) = {run("query", "names", *source, "--bind", "record=4099339-5").out for source in sources}
    assert len(answer.splitlines()) == 5


def test_the_vocabulary_is_in_its_own_graph():
    label = "gndx:earlierName rdfs:label ?label"
    text = f"ASK {{ GRAPH <https://w3id.org/gnd2rdf/vocab> {{ {label} }} FILTER NOT EXISTS {{ {label} }} }}"
    assert run("query", text, WORKS).out == "true\n"


def test_a_query_from_a_file_or_a_pipe_into_a_file(tmp_path):
    (tmp_path / "my query.rq").write_text(TITLES, "utf-8-sig")
    run("query", tmp_path / "my query.rq", WORKS, "-o", tmp_path / "out.csv.gz")
    expected = run("query", "-", WORKS, "--to", "csv", stdin=TITLES).stdout
    assert gzip.decompress((tmp_path / "out.csv.gz").read_bytes()) == expected != b""


def test_the_old_prefix_gets_a_warning():
    done = run("query", "ASK { <http://d-nb.info/gnd/4099339-5> ?p ?o }", WORKS)
    assert (done.returncode, done.out) == (0, "false\n") and "write https" in done.err


@pytest.mark.parametrize(
    ("condition", "remedy"),
    [
        ('STRSTARTS(STR(?s), "http://d-nb.info/gnd/")', "write https"),
        ('lang(?o) = "zh-Hans"', "langMatches"),
        ('LCASE(LANG(?o)) = "zh-hans" || langMatches(LANG(?o), "zh-Hans")', None),
    ],
)
def test_a_filter_that_can_match_nothing_gets_a_warning(condition, remedy):
    done = run("query", "-q", f"ASK {{ ?s ?p ?o FILTER ({condition}) }} # <http://d-nb.info/gnd/>", WORKS)
    assert remedy in done.err if remedy else done.err == ""


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["pseudonym", WORKS], "did you mean pseudonyms?"),
        ([WORKS, "names"], "the query comes first"),
        (["names"], "Say what to query"),
        (["names", WORKS, "--store", "x"], "Say what to query"),
        (["names", WORKS, "--graph", "urn:g"], "--graph needs --endpoint"),
        (["names", WORKS, "--to", "turtle"], "use one of table, csv"),
        (["names", WORKS, "--bind", "record"], "write NAME=VALUE"),
        (["SELECT * { ?s ?p }", "missing.mrc"], "query:1:"),
        (["SELECT * { BIND (<urn:f>(1) AS ?x) }", WORKS], "urn:f"),
    ],
)
def test_refusals(arguments, message):
    done = run("query", *arguments)
    assert (done.returncode, done.out) == (2, "") and message in done.err


def test_a_failure_among_the_results_is_one_line_and_leaves_no_file(tmp_path):
    with serving(lambda *_: (500, {}, "")) as url:
        done = run(
            "query", f"SELECT * {{ SERVICE <{url}> {{ ?s ?p ?o }} }}", WORKS, "-o", tmp_path / "out.csv"
        )
    assert done.returncode == 2 and len(done.err.splitlines()) == 1
    assert list(tmp_path.iterdir()) == []


def test_a_spreadsheet_gets_no_formula():
    done = run("query", 'SELECT ?a ?b { VALUES (?a ?b) { ("=1+1" -330) } }', WORKS, "--to", "spreadsheet")
    assert list(csv.reader(done.stdout.decode("utf-8-sig").splitlines())) == [["a", "b"], ["'=1+1", "-330"]]


@pytest.mark.parametrize("options", [[], ["--to", "csv"], ["--to", "tsv"]])
def test_a_terminal_shows_values_and_obeys_none(options):
    text = r'SELECT ("[bold]a\u001B[2J\u009Bb\u202E" AS ?value) { }'
    ours, theirs = pty.openpty()
    subprocess.run([COMMAND, "query", text, WORKS, *options], stdout=theirs, capture_output=False, check=True)
    os.close(theirs)
    shown = b""
    with os.fdopen(ours, "rb", buffering=0) as terminal, suppress(OSError):
        while data := terminal.read(4096):
            shown += data
    assert rb"[bold]a\x1b[2J\x9bb\u202e" in shown
    assert ("─" in shown.decode()) == (not options)


def test_a_table_wraps_to_its_width_and_aligns_wide_characters():
    rows = iter([["歌德", "Die Leiden des jungen Werthers"], ["Goethe", "Faust"]])
    assert list(table_lines(["name", "title"], rows, 24)) == [
        "name    title",
        "──────  ────────────────",
        "歌德    Die Leiden des",
        "        jungen Werthers",
        "Goethe  Faust",
    ]


@pytest.mark.parametrize("name", ["tsv", "table", "json"])
def test_results_stream_and_a_closed_pipe_ends_quietly(name):
    command = [COMMAND, "query", ENDLESS, WORKS, "--to", name]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert len(process.stdout.read(1000)) == 1000
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_ctrl_c_ends_a_runaway_query(tmp_path):
    def interrupt(*_):
        process.send_signal(signal.SIGINT)
        return 200, {"Content-Type": "text/tab-separated-values"}, "?x\n1\n"

    with serving(interrupt) as url:
        text = f"SELECT (COUNT(*) AS ?count) {{ SERVICE <{url}> {{ ?x ?y ?z }} LATERAL {{ {ENDLESS} }} }}"
        process = subprocess.Popen(
            [COMMAND, "query", text, WORKS, "-o", tmp_path / "out"],
            stderr=subprocess.PIPE,
            # A shell starts background jobs with SIGINT ignored.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        try:
            assert (process.communicate(timeout=120)[1], process.returncode) == (
                b"gnd2rdf: interrupted\n",
                130,
            )
        finally:
            process.kill()
    assert list(tmp_path.iterdir()) == []
