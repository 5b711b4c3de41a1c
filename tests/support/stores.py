"""Records for store tests, and a store's whole content in a form that can be compared."""

import io
import json
import os
import sqlite3
import subprocess
import sys
from collections import Counter
from contextlib import closing, contextmanager

import pyoxigraph
import pytest

from gnd2rdf.model.description import to_ntriples
from gnd2rdf.model.terms import LABEL, text_of
from gnd2rdf.pipeline import runner
from gnd2rdf.store.embedded import name_index
from gnd2rdf.store.embedded.connections import read_only
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.store.embedded.writer import Writer
from gnd2rdf.store.embedded.writing.preparing import derived, numbers_of
from gnd2rdf.store.labels import own_label, with_one_label
from gnd2rdf.store.nodes import fingerprint
from gnd2rdf.store.packing import unpack

GND = "https://d-nb.info/gnd/"


def pica(gnd_id, *fields, day=1, idn=None, kind="p"):
    """A record in plain PICA+, changed on that day of January 2024."""
    changed = [f"001B $09999:{day:02}-01-24$t12:00:00.000"] if day else []
    head = [f"002@ $0T{kind}1", f"003@ $0{idn or gnd_id}", f"007K $agnd$0{gnd_id}"]
    return "\n".join([*changed, *head, *fields]) + "\n\n"


def person(gnd_id, name, *fields, **options):
    surname, _, forename = name.partition(", ")
    return pica(gnd_id, f"028A $d{forename}$a{surname}" if forename else f"028A $P{name}", *fields, **options)


def redirect(gnd_id, target, **options):
    return pica(gnd_id, "008@ $azu", f"039I $9{target}$7Tp1$Agnd$0{target}", **options)


def deleted(gnd_id, **options):
    return pica(gnd_id, "008@ $azd", **options)


def merged(old_id):
    """The field by which a record lists another as merged into it."""
    return f"007N $agnd$0{old_id}"


def select(path, query):
    with Store(path) as store, store.graph_snapshot() as snapshot:
        prefixes = {"gndo": "https://d-nb.info/standards/elementset/gnd#", "gnd": GND}
        return [tuple(t.value for t in row) for row in snapshot.graph().query(query, prefixes=prefixes)]


def content(path):
    """Records, names and counts, after checking that graph, records and name index agree with each other."""
    with Store(path) as store, store.reading() as snapshot:
        descriptions = list(store.descriptions())
        counts = store.counts()
        rows = snapshot.db.execute("SELECT id, iri, counted_as, coalesce(altered, received) FROM records")
        records = [(record, iri, kind, *unpack(packed)) for record, iri, kind, packed in rows]
        text = "".join(to_ntriples(with_one_label(d.iri, d.nodes)) for d in descriptions)
        labelled = {f"<{d.iri}>" for d in descriptions if own_label(d.iri, d.nodes)}
        given = sorted(((text_of(n), t, n) for *_, names in records for t, n in names.items()), reverse=True)
        labels = {target: name for _, target, name in given if target not in labelled}
        text += "".join(f"{target} {LABEL} {name} .\n" for target, name in labels.items())
        expected = pyoxigraph.Store()
        expected.extend(pyoxigraph.parse(text, pyoxigraph.RdfFormat.N_TRIPLES))
        assert dict(snapshot.db.execute("SELECT '<' || target || '>', label FROM link_labels")) == labels
        links = "SELECT target, term, record FROM links JOIN properties ON id = property"
        assert set(snapshot.db.execute(links)) == {
            (*link, record) for record, iri, _, nodes, _ in records for link in derived(iri, nodes, {}).links
        }
        versions = {record: snapshot.version(iri) for record, iri, *_ in records}
        assert sorted(versions) == list(range(1, len(records) + 1))
        assert set(snapshot.db.execute("SELECT record, number, agency, former FROM numbers")) == {
            (record, *number) for record, held in versions.items() for number in numbers_of(held, held.nodes)
        }
        if store.has_graph():
            with store.graph_snapshot() as graph:
                quads = set(graph.graph().quads_for_pattern(None, None, None, pyoxigraph.DefaultGraph()))
            # Oxigraph's own stores both put literals in their canonical form.
            assert quads == set(expected)
        assert counts.get("triples", 0) == len(expected)
        file = snapshot.path / "records.sqlite"

    live = [record for record in records if record[2] not in ("redirected", "deleted")]
    with closing(sqlite3.connect(":memory:")) as fresh, closing(read_only(file)) as db:
        name_index.create(fresh)
        writer = name_index.IndexWriter(fresh)
        for record, iri, _, nodes, link_names in live:
            writer.add(record, name_index.names_of(iri, nodes, link_names))
        writer.flush()
        assert _indexed(db) == _indexed(fresh)
    assert Counter(record[2] for record in records) == {k: n for k, n in counts.items() if k != "triples"}
    names = Counter(
        (iri, name.text, name.kind)
        for _, iri, _, nodes, _ in live
        for name in name_index.listed_names(iri, nodes)
    )
    return {d.iri: fingerprint(d.nodes) for d in descriptions}, names, counts, labels


def _indexed(db):
    db.execute("CREATE VIRTUAL TABLE temp.indexed USING fts5vocab(main, name_index, instance)")
    return set(db.execute("SELECT doc, term FROM indexed")), set(db.execute("SELECT * FROM names"))


def files(path):
    return {file: file.read_bytes() for file in path.rglob("*") if file.is_file()}


def labels(path):
    """The labels in the graph, by GND id."""
    found = {}
    query = f"SELECT ?s ?label {{ ?s {LABEL} ?label FILTER isIRI(?s) }} ORDER BY ?label"
    for iri, label in select(path, query):
        found.setdefault(iri.removeprefix(GND), []).append(label)
    return found


def put(path, *batches, graph=None):
    """Store each text as a batch of its own, in this process. Returns the counts of the last."""
    with closing(Writer(path, graph=graph)) as writer:
        for text in batches:
            changes = writer.apply(prepared(text))
    return dict(+changes.counts)


def prepared(text):
    settings = runner.Settings(accept_rdf=True)
    return Writer.prepare(list(runner.descriptions([io.BytesIO(text.encode())], settings)))


_READER = """
import json, os, sys
from pathlib import Path
import gnd2rdf.store.embedded.migration
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.store.packing import pack

pack({}, {})  # after this, all is imported: the other user may not be able to read the code
os.setgroups([]); os.setgid(65534); os.setuid(65534)
with Store(Path(sys.argv[1])) as store:
    for line in sys.stdin:
        iri = line.strip()
        with store.graph_snapshot() as snapshot:
            query = f"SELECT ?name {{ <{iri}> <http://www.w3.org/2000/01/rdf-schema#label> ?name }}"
            labels = [name.value for (name,) in snapshot.graph().query(query)]
        print(json.dumps([store.names([iri])[iri], *labels]), flush=True)
"""


@contextmanager
def reader_without_write_access(path):
    """Open the store as the user nobody. Gives a function from an IRI to its name in tables and graph."""
    if os.name != "posix" or os.geteuid() != 0:
        pytest.skip("needs root, to read as another user")
    path.parent.chmod(0o755)
    command = [sys.executable, "-c", _READER, path]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:

        def look_up(iri):
            print(iri, file=process.stdin, flush=True)
            return json.loads(process.stdout.readline())

        yield look_up
    assert process.returncode == 0
