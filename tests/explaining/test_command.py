import contextlib
import csv
import io
import json
import os
import re
import subprocess

import pytest

from support import COMMAND, ROOT, run

RECORDS = """LDR 00000nz  a2200000nc 4500
035 ## $a (DE-588)118540238
100 1# $a Muster, Anna $d 1900-1950
400 1# $a =Feder $4 xyzw $Q Frage
548 ## $a 1900-1950 $4 datl
551 ## $0 (DE-588)4061529-7 $0 https://d-nb.info/gnd/4061529-7 $a Ulm $4 ortg
667 ## $a Intern
799 ## $a Fremd

LDR 00000nz  a2200000n  4500
001 p2
100 1# $a Muster, Peter
"""


def rows(*options):
    done = run("explain", "-", "--to", "csv", *options, stdin=RECORDS)
    assert done.returncode == 0
    return list(csv.reader(io.StringIO(done.out)))


def test_csv_has_a_row_for_each_subfield_and_agrees_with_the_stats(tmp_path):
    header, *found = rows("--record", "118540238", "--stats", tmp_path / "stats.json")
    assert header == ["record", "field", "subfield", "value", "fate", "detail"]
    assert {row[0] for row in found} == {"118540238"}
    assert [row[1:] for row in found[1:]] == [
        ["035", "a", "(DE-588)118540238", "mapped", ""],
        ["100", "a", "Muster, Anna", "mapped", ""],
        ["100", "d", "1900-1950", "redundant", "548 $a 1900-1950"],
        ["400", "a", "'=Feder", "mapped", ""],
        ["400", "4", "xyzw", "not mapped", "Not understood, and kept as text"],
        ["400", "Q", "Frage", "not mapped", "Not understood, and kept as text"],
        ["548", "a", "1900-1950", "mapped", ""],
        ["548", "4", "datl", "mapped", ""],
        ["551", "0", "(DE-588)4061529-7", "mapped", ""],
        ["551", "0", "https://d-nb.info/gnd/4061529-7", "redundant", "551 $0 (DE-588)4061529-7"],
        ["551", "a", "Ulm", "left out", "Describes the linked record (see --link-labels)"],
        ["551", "4", "ortg", "mapped", ""],
        ["667", "a", "Intern", "left out", "Internal editorial note"],
        ["799", "a", "Fremd", "not mapped", "Unknown field"],
    ]
    assert json.loads((tmp_path / "stats.json").read_text())["unmapped"] == {
        "400 $4": 1,
        "400 $Q": 1,
        "799": 1,
    }


def test_options_change_the_fates(tmp_path):
    config = tmp_path / "own.toml"
    config.write_text(
        '[name-codes]\nxyzw = "https://a.example/name"\n[fields]\n"799 $a" = "https://a.example/p"\n'
    )
    fates = {row[3]: row[4] for row in rows("--config", config, "--link-labels")}
    assert [fates[value] for value in ("xyzw", "Fremd", "Ulm", "Muster, Peter")] == ["mapped"] * 4


def test_text_shows_each_field_beside_its_triples():
    lines = [" ".join(line.split()) for line in run("explain", "-", stdin=RECORDS).out.splitlines()]
    assert lines[:2] == ["<https://d-nb.info/gnd/118540238>", "<stdin>:1, read as GND MARC 21"]
    assert '035 $a (DE-588)118540238 │ gndo:gndIdentifier "118540238"' in lines
    assert "551 $0 (DE-588)4061529-7 │ gndo:placeOfBirth <https://d-nb.info/gnd/4061529-7>" in lines
    assert "↳ not mapped: Unknown field │" in lines
    assert "<urn:gnd2rdf:p2>" in lines


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--record", "1-2"], "no record was found for 1-2"),
        (["-o", "fates.zst"], "cannot write .zst files"),
    ],
)
def test_mistakes(arguments, message, tmp_path):
    done = run("explain", ROOT / "examples/works.txt", *arguments, cwd=tmp_path)
    assert (done.returncode, done.out) == (2, "")
    assert message in done.err


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
def test_a_terminal_gets_colours_and_its_own_width(tmp_path):
    import pty

    (tmp_path / "records.txt").write_text(RECORDS.replace("Fremd", "Fremd\u202e"), encoding="utf-8")
    terminal, attached = pty.openpty()
    environment = {"COLUMNS": "80", "PYTHONUTF8": "1"}
    with subprocess.Popen(
        [COMMAND, "explain", "-q", tmp_path / "records.txt"], stdout=attached, env=environment
    ):
        os.close(attached)
        shown = b""
        # Linux ends the output of a closed terminal with an error.
        with contextlib.suppress(OSError):
            while piece := os.read(terminal, 65536):
                shown += piece
    os.close(terminal)
    text = shown.decode()
    assert "\x1b[31m799    $a Fremd\\u202e" in text
    assert max(len(line) for line in re.sub("\x1b.*?m", "", text).splitlines() if "│" in line) <= 80
