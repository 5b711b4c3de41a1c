import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from gnd2rdf.writers.synonyms import RecordNames, write_synonyms

from support import CORPUS, run

JARS = [*Path("/usr/share/java").glob("lucene-core-8*.jar")]
JARS += Path("/usr/share/java").glob("lucene-analyzers-common-8*.jar")
RECORDS = """\
035 gnd/1500000019
100 Muster, Anna
400 Feder, Alma$4pseu
400 Muster, A.
400 ***

035 gnd/1500000027
100 Muster, Anton
400 MUSTER, A

035 gnd/1500000035
110 Hafenverein
410 HV$4abku
410 Muster, Anton
"""
MERGED = """\
LDR 00000xz  a2200000nc 4500
035 ## $a (DE-588)1500000043
100 1# $a Feder, Alma
400 1# $a Feder, A.
682 ## $i Umlenkung $0 (DE-588)1500000019
"""


def test_a_store_and_a_file_give_the_same_lines_without_ambiguous_variants(tmp_path):
    (tmp_path / "a.txt").write_text(RECORDS)
    (tmp_path / "b.txt").write_text(MERGED)
    assert run("load", "a.txt", "b.txt", "--store", "gnd", cwd=tmp_path).returncode == 0
    for command in ("export", "--store", "gnd"), ("convert", "a.txt", "b.txt", "a.txt"):
        done = run(*command, "--to", "synonyms", cwd=tmp_path)
        assert (done.returncode, done.out) == (0, "Muster\\, Anna, Feder\\, Alma\nHafenverein, HV\n")
        assert "3 × variant that is a name of several records, 1 × name without a word" in done.err
        assert run(*command, "--to", "synonyms", "--profile", "skos", cwd=tmp_path).returncode == 2


def test_the_newest_version_counts(tmp_path):
    versions = [("a", "2021", ["Biene", "Imme"]), ("a", "2020", ["Imme", "Bien"])]
    versions += [("b", "2020", ["Wabe", "Imme"]), ("b", "2021", [])]
    write_synonyms(map(RecordNames._make, versions), tmp_path / "out")
    assert (tmp_path / "out").read_text() == "Biene, Imme\n"


@pytest.mark.skipif(len(JARS) < 2 or not shutil.which("javac"), reason="needs a JDK and liblucene8-java")
def test_lucene_reads_each_term_as_it_was_meant(tmp_path):
    awkward = ["#1 Band", "a => b", "a ==> c", "C:\\", "x\\,y", "1,2,3-Triazol", "歌德", "Гёте, И."]
    signs = ["!!!", "...", "½", "²", "_", "+/-", ""]
    write_synonyms([RecordNames("a", "", awkward + signs)], tmp_path / "awkward")
    letters = [chr(code) for code in range(sys.maxunicode) if chr(code).isalnum()]
    lines = [
        RecordNames(str(n), "", [f"Zeile {n}", *letters[n : n + 500]]) for n in range(0, len(letters), 500)
    ]
    assert write_synonyms(lines, tmp_path / "letters").lines > 100
    (tmp_path / "unescaped").write_text("Muster, ..., Feder\n")
    files = ["awkward", "letters", "unescaped"]
    if CORPUS.is_dir():
        real = CORPUS / "pica/examples-winibw.txt"
        assert run("convert", real, "--to", "synonyms", "-o", tmp_path / "real").returncode == 0
        files.append("real")
    java = ["java", "-cp", ":".join(map(str, JARS)), Path(__file__).with_name("ReadSynonyms.java")]
    done = subprocess.run([*java, *files], cwd=tmp_path, capture_output=True, check=True, encoding="utf-8")
    pairs = [line.split("\t") for line in done.stdout.splitlines()]
    assert [term for first, term in pairs if first == awkward[0]] == awkward
    assert [why.partition(":")[0] for first, why in pairs if first == "rejected"] == ["unescaped"]
