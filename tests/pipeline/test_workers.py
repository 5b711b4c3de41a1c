"""Pools, clusters and split dumps give the bytes of a plain run, also when they are disturbed."""

import gzip
import hashlib
import json
import os
import signal
import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path

import psutil
import pyoxigraph
import pytest
import rdflib

from support import COMMAND, run
from support.graphs import marc_records


@pytest.fixture(scope="module")
def records(tmp_path_factory):
    path = tmp_path_factory.mktemp("workers") / "records.xml"
    damaged = b"<record><leader>00000nz  a2200000n  4500</leader>&</record>\n<record>"
    path.write_bytes(marc_records(20_000).replace(b"<record>", damaged, 1))
    return path


@pytest.fixture(scope="module")
def plain(records):
    return run("convert", records, "--jobs", "1", "--to", "ntriples")


def until(condition):
    for _ in range(6000):
        if result := condition():
            return result
        time.sleep(0.02)
    pytest.fail("waited two minutes in vain")


def fed_halfway(records, *arguments):
    """A run that has begun to write and waits for the rest of its input."""
    process = subprocess.Popen(
        [COMMAND, "convert", "-", *map(str, arguments)],
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
    )
    data = records.read_bytes()
    process.stdin.write(data[:-200_000])
    process.stdin.flush()
    return process, data[-200_000:]


def writing(folder):
    return any(path.stat().st_size for path in folder.glob(".*.partial"))


def ended(processes):
    def running(process):
        try:
            return process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    return not any(map(running, processes))


def test_any_number_of_jobs_gives_the_same_bytes_and_messages(records, plain, tmp_path):
    pooled = run("convert", records, "--jobs", "3", "--to", "ntriples")
    assert (pooled.stdout, pooled.err, pooled.returncode) == (plain.stdout, plain.err, 1)
    for jobs in "12":
        run("convert", records, "--jobs", jobs, "-o", tmp_path / f"{jobs}.ttl.gz")
    assert (tmp_path / "1.ttl.gz").read_bytes() == (tmp_path / "2.ttl.gz").read_bytes()


@pytest.mark.parametrize(
    ("victim", "number", "status", "message"),
    [
        ("group", signal.SIGINT, 130, "interrupted"),
        ("parent", signal.SIGTERM, 130, "interrupted"),
        ("worker", signal.SIGKILL, 2, "was killed by signal 9"),
    ],
)
def test_a_disturbed_pool_leaves_no_process_and_no_file(records, tmp_path, victim, number, status, message):
    process, rest = fed_halfway(records, "--jobs", "2", "-o", tmp_path / "out.nt")
    until(lambda: writing(tmp_path))
    children = psutil.Process(process.pid).children()
    workers = [child for child in children if "spawn_main" in " ".join(child.cmdline())]
    assert len(workers) == 2
    for pid in {"group": [-process.pid], "parent": [process.pid], "worker": [w.pid for w in workers]}[victim]:
        os.kill(pid, number)
    errors = process.communicate(rest, timeout=120)[1].decode()
    assert process.returncode == status
    assert message in errors
    assert "Traceback" not in errors
    assert "internal error" not in errors
    assert not list(tmp_path.iterdir())
    until(lambda: ended(children))


def test_workers_end_with_a_killed_parent(records, tmp_path):
    process, _ = fed_halfway(records, "--jobs", "2", "-o", tmp_path / "out.nt")
    until(lambda: writing(tmp_path))
    children = psutil.Process(process.pid).children()
    process.kill()
    process.communicate()
    assert children
    until(lambda: ended(children))
    assert not (tmp_path / "out.nt").exists()


@pytest.fixture
def cluster(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dask")
    dask = str(Path(sys.executable).with_name("dask"))
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with ExitStack() as stack:

        def start(*arguments):
            process = subprocess.Popen([dask, *arguments, *local], stderr=subprocess.DEVNULL, cwd=folder)
            stack.enter_context(process)
            stack.callback(process.kill)
            return process

        start("scheduler", "--port", "0", "--scheduler-file", "scheduler.json")
        file = folder / "scheduler.json"
        address = json.loads(until(lambda: file.exists() and file.read_text()))["address"]
        workers = [start("worker", address, "--nthreads", "1", "--no-nanny") for _ in range(2)]
        from distributed import Client

        with Client(address) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, workers


def test_a_cluster_gives_the_same_bytes_also_when_a_worker_dies(records, plain, cluster, tmp_path):
    address, workers = cluster
    (few := tmp_path / "few.xml").write_bytes(marc_records(900))
    local = run("validate", few, "--to", "csv", "--jobs", "1")
    assert local.out.count("\n") > 900
    assert run("validate", few, "--to", "csv", "--scheduler", address).out == local.out
    (tmp_path / "ids").write_text("1500000070")
    chosen = run("convert", few, "--ids", tmp_path / "ids", "--with-linked", "--scheduler", address)
    assert chosen.out.count("gndo:gndIdentifier") == 1

    process, rest = fed_halfway(records, "--scheduler", address, "-o", tmp_path / "out.nt")
    until(lambda: writing(tmp_path))
    workers[0].kill()
    assert b"Traceback" not in process.communicate(rest, timeout=240)[1]
    assert (tmp_path / "out.nt").read_bytes() == plain.stdout


def test_a_scheduler_address_that_is_none_gets_one_line(records):
    done = run("convert", records, "--scheduler", "nonsense://127.0.0.1")
    assert (done.returncode, done.err.count("\n")) == (2, 1)
    assert "no Dask scheduler answers" in done.err


def contents(folder):
    return {path.name: path.read_bytes() for path in sorted(folder.iterdir())}


def test_a_dump_has_parts_of_n_records_and_describes_them(records, plain, tmp_path):
    assert run("convert", records, "-o", tmp_path, "--split", "7000").returncode == 1
    parts = sorted(tmp_path.glob("part-*.nt.gz"))
    texts = [gzip.decompress(part.read_bytes()) for part in parts]
    assert [text.count(b"#gndIdentifier") for text in texts] == [7000, 7000, 6000]
    assert b"".join(texts) == plain.stdout
    rows = (void := rdflib.Graph().parse(tmp_path / "void.ttl")).query(
        """SELECT ?url ?triples ?sum { ?set dcat:distribution [ dcat:downloadURL ?url ;
            void:triples ?triples ;
           spdx:checksum/spdx:checksumValue ?sum ] ; void:entities 20000 ; gndx:mappingVersion ?version ;
           dcterms:source/dcterms:title "records.xml" } ORDER BY ?url""",
        initNs=dict(void.namespaces()),
    )
    assert [tuple(map(str, row)) for row in rows] == [
        (part.as_uri(), str(text.count(b"\n")), hashlib.sha256(part.read_bytes()).hexdigest())
        for part, text in zip(parts, texts, strict=True)
    ]


def test_each_part_is_a_whole_document(tmp_path):
    run("convert", "-", "-o", tmp_path, "--split", "2", "--to", "jsonld", stdin=marc_records(5))
    documents = [gzip.decompress(part.read_bytes()) for part in sorted(tmp_path.glob("part-*"))]
    sizes = [len(list(pyoxigraph.parse(text, pyoxigraph.RdfFormat.JSON_LD))) for text in documents]
    assert sizes == [2 * sizes[2], 2 * sizes[2], sizes[2]]


def test_an_interrupted_dump_goes_on_from_its_finished_parts(records, tmp_path):
    whole, resumed = tmp_path / "whole", tmp_path / "resumed"
    arguments = ["convert", records, "--split", "1000", "--jobs", "1", "-o"]
    first = run(*arguments, whole)
    with subprocess.Popen([COMMAND, *arguments, resumed], stderr=subprocess.DEVNULL) as process:
        until((resumed / "part-00004.nt.gz").exists)
        process.kill()
    (resumed / "part-00003.nt.gz").write_bytes(b"damaged since")
    kept = (resumed / "part-00002.nt.gz").stat().st_ino
    again = run(*arguments, resumed)
    assert "going on after part-00002.nt.gz" in again.err
    assert (again.returncode, again.err.splitlines()[-1]) == (1, first.err.splitlines()[-1])
    assert (resumed / "part-00002.nt.gz").stat().st_ino == kept
    assert contents(resumed) == contents(whole)
    run(*arguments, resumed)
    assert contents(resumed) == contents(whole)


def test_another_dump_is_left_untouched(tmp_path):
    (path := tmp_path / "few.xml").write_bytes(marc_records(3))
    run("convert", path, "-o", tmp_path / "dump", "--split", "2")
    before = contents(tmp_path / "dump")
    path.write_bytes(marc_records(4))
    done = run("convert", path, "-o", tmp_path / "dump", "--split", "2")
    assert done.returncode == 2
    assert "holds a dump of other input" in done.err
    assert contents(tmp_path / "dump") == before


def test_a_dump_that_the_first_release_began_is_refused_for_that_reason(tmp_path):
    (path := tmp_path / "few.xml").write_bytes(marc_records(3))
    arguments = ["convert", path, "-o", tmp_path / "dump", "--split", "2"]
    run(*arguments)
    journal = json.loads((tmp_path / "dump/dump.json").read_text())
    journal["plan"]["mapping"] = "1"
    for part in journal["parts"]:
        part["account"] = part.pop("counts")
    (tmp_path / "dump/dump.json").write_text(json.dumps(journal))
    done = run(*arguments)
    assert done.returncode == 2
    assert "a dump by another version of gnd2rdf" in done.err
