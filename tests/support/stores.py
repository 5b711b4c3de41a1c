"""Records for store tests, and a store's whole content in a form that can be compared."""

import io
import sqlite3
from collections import Counter
from contextlib import closing

import pyoxigraph

from gnd2rdf.pipeline import runner
from gnd2rdf.store.embedded.reader import Store
from gnd2rdf.store.embedded.writer import Writer
from gnd2rdf.store.nodes import fingerprint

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
    with Store(path) as store:
        descriptions = list(store.descriptions())
        counts = store.counts()
        expected = pyoxigraph.Store()
        expected.extend(
            pyoxigraph.parse("".join(d.ntriples() for d in descriptions), pyoxigraph.RdfFormat.N_TRIPLES)
        )
        if store.generation():
            with store.graph_snapshot() as snapshot:
                quads = set(snapshot.graph().quads_for_pattern(None, None, None, pyoxigraph.DefaultGraph()))
            # Oxigraph's own stores both put literals in their canonical form.
            assert quads == set(expected)
        assert counts.get("triples", 0) == len(expected)

    with closing(sqlite3.connect(path / "records.sqlite")) as db:
        db.execute("CREATE VIRTUAL TABLE temp.indexed USING fts5vocab(main, name_index, instance)")
        rows = db.execute("SELECT rank, words FROM names")
        assert set(db.execute("SELECT doc, term FROM indexed")) == {
            (r, w) for r, ws in rows for w in ws.split()
        }
        names = Counter(db.execute("SELECT iri, text, kind FROM names LEFT JOIN records ON id = key >> 16"))
        recount = dict(db.execute("SELECT counted_as, count(*) FROM records GROUP BY 1"))
    assert recount == {key: value for key, value in counts.items() if key != "triples"}
    return {d.iri: fingerprint(d.nodes) for d in descriptions}, names, counts


def put(path, *batches):
    """Store each text as a batch of its own, in this process. Returns the counts of the last."""
    with closing(Writer(path)) as writer:
        for text in batches:
            changes = writer.apply(prepared(text))
    return dict(+changes.counts)


def prepared(text):
    settings = runner.Settings(accept_rdf=True)
    return Writer.prepare(list(runner.descriptions([io.BytesIO(text.encode())], settings)))
