"""RDF files of one run are read together, so that a record cut across two of them stays whole."""

import io

import pytest

from gnd2rdf.errors import InputError
from gnd2rdf.pipeline import runner
from gnd2rdf.pipeline.counts import RunCounts
from gnd2rdf.store.nodes import fingerprint

from support import ROOT
from support.dnb import Entry, field, write_dump


def read(*files, **settings):
    sources = [io.BytesIO(file.encode()) if isinstance(file, str) else file for file in files]
    return list(runner.descriptions(sources, runner.Settings(accept_rdf=True, **settings)))


def contents(descriptions):
    return sorted((d.iri, fingerprint(d.nodes)) for d in descriptions)


@pytest.fixture(scope="module")
def records():
    return read(ROOT / "examples/records.xml")[1:3]


@pytest.mark.parametrize("order", [list, sorted])
def test_n_triples_may_be_cut_after_any_line(records, order):
    lines = order("".join(d.ntriples() for d in records).splitlines(keepends=True))
    for cut in range(1, len(lines)):
        parts = "".join(lines[:cut]), "".join(lines[cut:])
        assert contents(read(*parts)) == contents(read(*reversed(parts))) == contents(records), cut
    assert contents(read(*lines)) == contents(records)


@pytest.mark.parametrize("profile", ["full", "dnb", "skos"])
def test_versions_in_two_files_stay_apart(tmp_path, profile):
    old, new = (
        Entry(1, "Imme", "2020-01-01T00:00:00"),
        Entry(1, "Biene", "2021-01-01T00:00:00", field("450", "aImme")),
    )
    versions = read(write_dump(tmp_path / "in.xml", old, new, new), profile=profile)
    files = ["".join(sorted(d.ntriples().splitlines(keepends=True))) for d in versions]
    found = [d for d in read(*files) if d.iri == versions[0].iri]
    assert [("Imme" in d.ntriples(), "Biene" in d.ntriples()) for d in found] == [(True, False)] + [
        (True, True)
    ] * 2


def test_a_label_that_two_files_use_is_two_nodes():
    found = read(*(f'<urn:{name}> <urn:p> _:b0 .\n_:b0 <urn:q> "{name}" .\n' for name in "ab"))
    assert [(d.iri, d.size, d.place.number) for d in found] == [("urn:a", 2, 1), ("urn:b", 2, 1)]


def test_records_keep_their_order_and_an_empty_file_is_still_named():
    found = read("<urn:a> <urn:p> 1 .", "130 Egmont", "<urn:b> <urn:p> 1 .")
    assert [d.iri[:5] for d in found] == ["urn:a", "urn:g", "urn:b"]
    with pytest.raises(InputError, match="no authority record"):
        read("<urn:a> <urn:p> 1 .", "@prefix e: <urn:e:> .")


def test_a_key_that_no_context_defines_gets_a_notice():
    notices = []
    document = io.BytesIO(b'{"@id": "urn:a", "urn:p": 1, "name": "Biene"}')
    counts = RunCounts(on_notice=notices.append)
    (record,) = runner.descriptions([document], runner.Settings(accept_rdf=True), counts)
    assert record.size == 1 and notices[0].message.endswith('left out: "name"')


def test_a_link_target_with_only_a_label_is_no_record():
    label = "<http://www.w3.org/2000/01/rdf-schema#label>"
    found = read(f'<urn:t> {label} "Weimar" . <urn:a> <urn:p> <urn:t> . <urn:alone> {label} "Jena" .')
    assert [(d.iri, d.link_names) for d in found] == [("urn:a", {"<urn:t>": '"Weimar"'}), ("urn:alone", {})]


def test_half_of_the_progress_is_left_for_giving_the_records():
    files = [
        "".join(f'<urn:x:{part}{n}> <urn:x:name> "{n:4000}" .\n' for n in range(1500)).encode()
        for part in "ab"
    ]
    marc = (ROOT / "examples/records.xml").read_bytes()
    sizes, rdf = [], sum(map(len, files))
    settings, counts = runner.Settings(accept_rdf=True), RunCounts(on_progress=sizes.append)
    shares = [sum(sizes) / rdf for _ in runner.descriptions(map(io.BytesIO, files), settings, counts)]
    assert [shares[n] for n in (0, 1500, 2999)] == pytest.approx([0.5, 0.75, 0.95], abs=0.06)
    assert sum(sizes) == rdf
    sizes.clear()
    list(runner.descriptions(map(io.BytesIO, [files[0], marc, files[1]]), settings, counts))
    assert sum(sizes) == rdf + len(marc)
