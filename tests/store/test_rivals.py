"""Two different records with one number are named, with both places. Versions and copies are not."""

import io
from collections import Counter
from contextlib import closing

import pytest

from gnd2rdf.pipeline import runner
from gnd2rdf.pipeline.counts import RunCounts
from gnd2rdf.store.embedded.writer import Writer

from support import run
from support.stores import deleted, person


def own(name, agency="ARCH", year=None):
    changed = f"=005  {year}0101000000.0\n" if year else ""
    return f"=LDR  00000nz  a2200000n  4500\n=001  p1\n=003  {agency}\n{changed}=100  1\\$a{name}\n\n"


def messages(path, *texts):
    sources = [io.BytesIO(text.encode()) for text in texts]
    for name, source in zip("abc", sources, strict=False):
        source.name = name
    said, settings = [], runner.Settings(base_uri="https://a.example/id/")
    with closing(Writer(path, graph=False)) as writer:
        batches = runner.run(sources, writer.prepare, settings, RunCounts(), recognise=writer.recognise)
        writer.load(batches, Counter(), said.append)
    return said


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (own("Anna"), own("Otto")),
        (own("Anna", year=2020), own("Otto", year=2020)),
        (own("Anna", year=2020), own("Otto")),
        (own("Anna", year=2020), own("Otto", "MUSEUM", 2010)),
        (person("1-0", "Anna"), person("1-0", "Otto")),
        (person("1-0", "Anna", day=None), person("1-0", "Anna", "028@ $POtto", day=None)),
    ],
)
def test_rivals_are_named_in_one_file_or_two_and_each_time(tmp_path, first, second):
    line = first.count("\n") + 1
    for _ in range(2):
        (message,) = messages(tmp_path / "one", first + second)
        assert message.startswith(f"a:{line}: the number ") and '"Anna" (a:1)' in message
        (message,) = messages(tmp_path / "two", first, second)
        assert message.startswith("b:") and '"Anna" (a:' in message


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (own("Anna"), own("Anna")),
        (own("Anna", year=2020), own("Otto", year=2021)),
        (own("Anna", year=2021), own("Otto", year=2020)),
        (person("1-0", "Anna"), person("1-0", "Anna", "028@ $POtto")),
        (person("1-0", "Anna"), deleted("1-0")),
    ],
)
def test_versions_and_copies_are_silent(tmp_path, first, second):
    assert messages(tmp_path, first + second, second) == []


def test_an_earlier_run_has_older_versions_but_not_another_agency(tmp_path):
    assert messages(tmp_path, own("Anna")) == messages(tmp_path, own("Berta")) == []
    (message,) = messages(tmp_path, own("Otto", "MUSEUM"))
    assert '"Berta" (in the store)' in message and "ARCH and MUSEUM a --base-uri each" in message


def test_a_rival_is_found_of_a_record_that_is_passed_over_as_known(tmp_path):
    messages(tmp_path, own("Anna"))
    (message,) = messages(tmp_path, own("Anna"), own("Otto"))
    assert message.startswith('b:1: the number p1 of "Otto" is also that of "Anna" (a:')


def test_the_command_says_it_even_when_quiet(tmp_path):
    (tmp_path / "in.mrk").write_text(own("Anna") + own("Otto"))
    done = run("load", "in.mrk", "--store", "s", "-q", "--no-sparql", cwd=tmp_path)
    assert done.err.startswith('in.mrk:6: the number p1 of "Otto" is also that of "Anna" (in.mrk:1)')
