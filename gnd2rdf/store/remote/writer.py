"""A SPARQL 1.1 server as the target of `load` and `sync`, under the same rules as the embedded store.

A server rewrites literals, and a record is not always shown as it came. So each version is kept whole in a
graph of its own. Records that were bulk-loaded have no such entry, and are read back from their triples.
"""

import json
from base64 import b64decode, b64encode
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import asdict

from pyoxigraph import NamedNode, Store

from gnd2rdf.model.description import count_triples
from gnd2rdf.model.terms import GND, LABEL, iri_of, is_blank, is_iri, term, text_of
from gnd2rdf.pipeline.runner import Each
from gnd2rdf.readers import rdf
from gnd2rdf.readers.rdf.spelling import SKOLEM, Triple
from gnd2rdf.sparql.parameters import quoted
from gnd2rdf.sparql.vocabulary import VOCABULARY_GRAPH, add_vocabulary
from gnd2rdf.store import nodes as n
from gnd2rdf.store.remote import journal
from gnd2rdf.store.remote.graph import MOST_TRIPLES, RemoteGraph, chunks, depth_of, within
from gnd2rdf.store.target import Load, StoreError, Target
from gnd2rdf.store.updates import Changes, Holdings, Write, plan
from gnd2rdf.store.versions import Version, local_time, version_of

FORMAT = 1

_VERSION, _MERGED, _LINKS_TO, _VALUE = (
    f"<urn:gnd2rdf:state:{name}>" for name in ("version", "merged", "linksTo", "value")
)
_RECORD = "<urn:gnd2rdf:state:record:"
_MOST_RECORDS = 50


def _entry(iri: str) -> str:
    return f"{_RECORD}{iri}>"


def _iri(entry: str) -> str:
    return entry[len(_RECORD) : -1]


class RemoteStore(Target, Holdings):
    prepare = Each(version_of)

    def __init__(self, url: str, graph: str | None = None, update_url: str | None = None) -> None:
        self._server = RemoteGraph(url, update_url, graph)
        self._cache: dict[str, Version | None] | None = None
        """What `versions` has answered during one `apply`."""
        found = self._value("format")
        if found and found != str(FORMAT):
            raise StoreError(f"{self._server.name} was written by a newer gnd2rdf (format {found}); upgrade")
        if not found:
            self._set_value("format", str(FORMAT))
        journal.recover(self._server)
        self._send_vocabulary()

    def close(self) -> None:
        self._server.close()

    def apply(self, versions: Sequence[Version]) -> Changes:
        if any(version.iri.startswith(rdf.UNNAMED) for version in versions):
            raise StoreError(
                "the RDF has blank nodes that no record reaches, and a server could not replace them later; "
                "give them IRIs, or use the server's own loader"
            )
        self._cache = {}
        try:
            writes, changes = plan(versions, self)
            requests = [self._replacement(group) for group in _groups(writes)]
        finally:
            self._cache = None
        if requests:
            journal.run(self._server, requests)
        return changes

    def load(self, batches: Iterable[Sequence[Version]], counts: Counter[str]) -> None:
        for batch in batches:
            counts.update(self.apply(batch).counts)

    def _replacement(self, writes: list[tuple[Write, n.Nodes]]) -> str:
        """One request, so that a server with transactions never shows half a record."""
        server = self._server
        iris = [write.version.iri for write, _ in writes]
        held = [version.nodes for version in self.versions(iris).values()]
        depth = max(map(depth_of, [*held, *(nodes for _, nodes in writes)]))
        entries = within(server.state_graph, f"VALUES ?s {{ {' '.join(map(_entry, iris))} }} ?s ?p ?o")
        triples = ((s, p, o) for _, nodes in writes for s, pairs in nodes.items() for p, o in pairs)
        return " ;\n".join(
            [
                *server.removals(iris, depth),
                *server.insertions(triples, server.graph),
                f"DELETE {{ {within(server.state_graph, '?s ?p ?o')} }} WHERE {{ {entries} }}",
                *server.insertions(
                    (t for write, _ in writes for t in _state_triples(write.version)), server.state_graph
                ),
            ]
        )

    def versions(self, iris: Collection[str]) -> dict[str, Version]:
        server, held = self._server, {} if self._cache is None else self._cache
        wanted = {iri for iri in iris if iri not in held}
        held.update(dict.fromkeys(wanted))
        # An entry counts only while its record is there: someone may have cleared the graph.
        rows = server.look_up("?key", (f"<{iri}>" for iri in wanted), "?key ?p ?o", server.graph)
        present = {iri_of(record) for (record,) in rows}
        for entry, text in server.look_up(
            "?key ?o", map(_entry, present), f"?key {_VERSION} ?o", server.state_graph
        ):
            status, modified, idn, merged, linked, packed = json.loads(text_of(text))
            iri = _iri(entry)
            held[iri] = Version(iri, status, modified, idn, tuple(merged), tuple(linked), b64decode(packed))
        for bulk_loaded in chunks((iri for iri in present if held[iri] is None), 5):
            for description in rdf.group(server.triples(bulk_loaded), server.name):
                held[description.iri] = version_of(description)
        return {iri: version for iri in iris if (version := held[iri])}

    def survivors(self, iris: Collection[str]) -> Iterable[tuple[str, str]]:
        server = self._server
        olds = {quoted(iri) for iri in iris}
        rows = server.look_up("?s", olds, f"?s {_MERGED} ?key", server.state_graph)
        candidates = {_iri(entry) for (entry,) in rows}
        numbers = {quoted(f"(DE-588){iri.removeprefix(GND)}") for iri in iris if iri.startswith(GND)}
        for keys, name in (olds, "dnbt:deprecatedUri"), (numbers, "gndo:oldAuthorityNumber"):
            candidates |= _named(server.look_up("?s", keys, f"?s {term(name)} ?key", server.graph))
        found = self.versions(candidates).values()
        return [(old, version.iri) for version in found for old in version.merged if old in iris]

    def idn_owners(self, idns: Collection[str]) -> Iterable[tuple[str, str]]:
        pattern = f"?about {n.IDN} ?key . ?s {n.DESCRIBED_BY} ?about"
        rows = self._server.look_up("?key ?s", map(quoted, idns), pattern, self._server.graph)
        return sorted((text_of(idn), iri_of(record)) for idn, record in rows)

    def linking_to(self, idns: Collection[str]) -> Iterable[str]:
        server, keys = self._server, [quoted(idn) for idn in idns]
        rows = server.look_up("?s", keys, f"?s {_LINKS_TO} ?key", server.state_graph)
        candidates = {_iri(entry) for (entry,) in rows}
        for link in (
            f"?s ?p ?node FILTER (?p != {n.DESCRIBED_BY})",
            f"?s ?p ?r . ?r {term('gndx:target')} ?node",
        ):
            candidates |= _named(server.look_up("?s", keys, f"?node {n.IDN} ?key . {link}", server.graph))
        return [iri for iri, held in self.versions(candidates).items() if set(held.linked_idns) & set(idns)]

    def newest(self) -> str:
        pattern = within(self._server.graph, f"?s {n.DESCRIBED_BY} ?about . ?about {n.MODIFIED} ?time")
        rows = self._server.select(f"SELECT (MAX(?time) AS ?newest) WHERE {{ {pattern} }}")
        return local_time(text_of(rows[0][0])) if rows and rows[0][0] else ""

    def checkpoint(self, key: str) -> str | None:
        return self._value(f"checkpoint {key}")

    def set_checkpoint(self, key: str, value: str) -> None:
        self._set_value(f"checkpoint {key}", value)

    def log(self, load: Load) -> None:
        self._set_value(f"run {load.started}", json.dumps(asdict(load) | {"counts": dict(load.counts)}))

    def _value(self, key: str) -> str | None:
        rows = self._server.look_up("?o", [_setting(key)], f"?key {_VALUE} ?o", self._server.state_graph)
        # There are two if a change was cut short. Of two checkpoints, the earlier one is safe.
        return min((text_of(value) for (value,) in rows), default=None)

    def _set_value(self, key: str, value: str) -> None:
        """The new value goes in before the old one goes out, so that there always is one."""
        server, subject = self._server, _setting(key)
        old = [value for (value,) in server.look_up("?o", [subject], f"?key {_VALUE} ?o", server.state_graph)]
        server.update(
            *server.insertions(
                [(subject, LABEL, quoted(key)), (subject, _VALUE, quoted(value))], server.state_graph
            ),
            *(
                f"DELETE DATA {{ {within(server.state_graph, f'{subject} {_VALUE} {quoted(text_of(o))}')} }}"
                for o in old
                if text_of(o) != value
            ),
        )

    def _send_vocabulary(self) -> None:
        local = Store()
        add_vocabulary(local)
        quads = local.quads_for_pattern(None, None, None, NamedNode(VOCABULARY_GRAPH))
        triples = [(str(quad.subject), str(quad.predicate), str(quad.object)) for quad in quads]
        digest = n.digest(" ".join(sorted(t for triple in triples for t in triple if not is_blank(t))))
        if self._value("vocabulary") != digest:
            self._server.update(f"DELETE WHERE {{ {within(VOCABULARY_GRAPH, '?s ?p ?o')} }}")
            for insertion in self._server.insertions(triples, VOCABULARY_GRAPH):
                self._server.update(insertion)
            self._set_value("vocabulary", digest)


def _setting(key: str) -> str:
    return f"<urn:gnd2rdf:state:setting:{n.digest(key)}>"


def _named(rows: list[list[str]]) -> set[str]:
    return {iri_of(node) for (node,) in rows if is_iri(node) and not node.startswith(f"<{SKOLEM}")}


def _state_triples(version: Version) -> Iterator[Triple]:
    facts = [version.status, version.modified, version.idn, version.merged, version.linked_idns]
    yield _entry(version.iri), _VERSION, quoted(json.dumps([*facts, b64encode(version.packed).decode()]))
    yield from ((_entry(version.iri), _MERGED, quoted(old)) for old in version.merged)
    yield from ((_entry(version.iri), _LINKS_TO, quoted(idn)) for idn in version.linked_idns)


def _groups(writes: list[Write]) -> Iterator[list[tuple[Write, n.Nodes]]]:
    """Whole records, as many as fit into one request."""
    group: list[tuple[Write, n.Nodes]] = []
    size = 0
    for write in writes:
        nodes = write.nodes
        triples = count_triples(nodes)
        if group and (size + triples > MOST_TRIPLES or len(group) == _MOST_RECORDS):
            yield group
            group, size = [], 0
        group.append((write, nodes))
        size += triples
    if group:
        yield group
