"""A SPARQL 1.1 server as the target of `load` and `sync`, under the same rules as the embedded store.

Records that were bulk-loaded have no entry in the state graph, and are read back from their triples.
"""

import json
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager

from pyoxigraph import NamedNode, Store

from gnd2rdf.model.terms import GND, LABEL, iri_of, is_iri, term, text_of
from gnd2rdf.model.times import local_time
from gnd2rdf.pipeline.runner import Each
from gnd2rdf.pipeline.selection import Unselected
from gnd2rdf.readers import rdf
from gnd2rdf.readers.rdf.spelling import SKOLEM
from gnd2rdf.sparql.parameters import quoted
from gnd2rdf.sparql.vocabulary import VOCABULARY_GRAPH, add_vocabulary, vocabulary_digest
from gnd2rdf.store import nodes as n
from gnd2rdf.store.deletions import Deletion
from gnd2rdf.store.labels import own_label, with_one_label
from gnd2rdf.store.remote import journal, state
from gnd2rdf.store.remote.graph import RemoteGraph, chunks, depth_of, within
from gnd2rdf.store.remote.link_labels import relabelling
from gnd2rdf.store.remote.migration import migrate
from gnd2rdf.store.remote.sending import Refused, Replacement, Sender
from gnd2rdf.store.rivals import Places
from gnd2rdf.store.showing import Holdings, Write
from gnd2rdf.store.target import Load, StoreError, Target, ignore
from gnd2rdf.store.updates import Changes, Plan, plan, plan_deletions, plan_removals
from gnd2rdf.store.versions import Version, version_of

FORMAT = 2

_LONGEST_NOTE = 1000


class RemoteStore(Target, Holdings):
    prepare = Each(version_of, keeps_newest=True)

    def __init__(
        self,
        url: str,
        graph: str | None = None,
        update_url: str | None = None,
        on_notice: Callable[[str], None] = ignore,
    ) -> None:
        self._server = server = RemoteGraph(url, update_url, graph)
        self._state, self._sender = state.StateGraph(server), Sender(server)
        self._cache: dict[str, Version | None] | None = None
        """What `versions` has answered for the current batch."""
        with ExitStack() as on_failure:
            on_failure.callback(server.close)
            try:
                self._open(on_notice)
            except Refused as refusal:
                raise StoreError(
                    f"{server.name}: {refusal}; see the server's log, and run this again"
                ) from None
            on_failure.pop_all()

    def _open(self, on_notice: Callable[[str], None]) -> None:
        name, found = self._server.name, self._state.value("format")
        if found not in (None, "1", str(FORMAT)):
            raise StoreError(f"{name} was written by a newer gnd2rdf (format {found}); upgrade")
        # The run that these belong to has failed, so running it again names them once more.
        for iri, words in journal.recover(self._sender).items():
            on_notice(self._about_refusal(iri, words))
        if found == "1":
            on_notice(f"{name}: migrating the records from format 1 to {FORMAT}; this is done once")
            migrate(self._sender)
        if found != str(FORMAT):
            self._state.set_value("format", str(FORMAT))
        self._send_vocabulary()

    def close(self) -> None:
        self._server.close()

    def apply(self, versions: Sequence[Version]) -> Changes:
        return self._apply(versions, None)

    def _apply(self, versions: Sequence[Version], places: Places | None) -> Changes:
        if any(version.iri.startswith(rdf.UNNAMED) for version in versions):
            raise StoreError(
                "the RDF has blank nodes that no record reaches, and a server could not replace them later; "
                "give them IRIs, or use the server's own loader"
            )
        with self._caching():
            planned = plan(versions, self, places.last if places else None)
            if places:
                places.add((iri, version.place) for iri, version in planned.current.items())
            return self._carry_out(planned)

    def delete(self, deletions: Sequence[Deletion]) -> Changes:
        with self._caching():
            return self._carry_out(plan_deletions(deletions, self))

    def load(
        self,
        batches: Iterable[Sequence[Version] | Unselected],
        counts: Counter[str],
        on_notice: Callable[[str], None] = ignore,
    ) -> None:
        with closing(Places()) as places:
            for batch in batches:
                if isinstance(batch, Unselected):
                    with self._caching():
                        changes = self._carry_out(plan_removals(batch, self, batch.types))
                else:
                    changes = self._apply(batch, places)
                counts.update(changes.counts)
                for message in changes.messages():
                    on_notice(message)

    @contextmanager
    def _caching(self) -> Iterator[None]:
        self._cache = {}
        try:
            yield
        finally:
            self._cache = None

    def _carry_out(self, planned: Plan) -> Changes:
        writes = {write.version.iri: write for write in planned.writes}
        # A record that goes is replaced by one without triples, and has no entry afterwards.
        going = self.versions(planned.removals)
        writes |= {iri: Write(version, "", ({}, {})) for iri, version in going.items()}
        held, given = self.versions(writes), self._state.names_given_by(writes)

        def name_changes(iris: Iterable[str]) -> Counter[tuple[str, str]]:
            changes = Counter(item for iri in iris for item in writes[iri].link_names.items())
            changes.subtract(item for iri in iris for item in given.get(iri, ()))
            return changes

        labelled = {iri: bool(own_label(iri, write.nodes)) for iri, write in writes.items()}
        replacements = [
            *(_replacement(write, held.get(iri)) for iri, write in writes.items()),
            *relabelling(self._server, name_changes(writes), labelled),
            *(state.deletion(idn, time) for idn, time in planned.deletions.items()),
        ]
        refused = journal.run(self._sender, replacements) if replacements else {}
        for iri, words in refused.items():
            planned.changes.refused[iri] = self._about_refusal(iri, words)
            planned.changes.iris.discard(iri)
            planned.recount(iri, "refused")
        # The names that a refused record gives were counted with the others.
        undoing: Counter[tuple[str, str]] = Counter()
        undoing.subtract(name_changes(refused.keys() & writes.keys()))
        if undoing:
            journal.run(self._sender, list(relabelling(self._server, undoing, {})))
        return planned.changes

    def _about_refusal(self, iri: str, words: str) -> str:
        return (
            f"{iri}: not stored, since {self._server.name} refuses it even in parts ({words}); "
            "correct the record or raise the server's limits, and load it again"
        )

    def versions(self, iris: Collection[str]) -> dict[str, Version]:
        server, held = self._server, {} if self._cache is None else self._cache
        wanted = {iri for iri in iris if iri not in held}
        held.update(dict.fromkeys(wanted))
        keys = [f"<{iri}>" for iri in wanted]
        rows = server.look_up("?key", keys, f"?key ?p ?o FILTER (?p != {LABEL})", server.graph)
        present = {iri_of(record) for (record,) in rows}
        for iri, version in self._state.versions(wanted).items():
            # An entry counts only while its record is there: someone may have cleared the graph.
            if iri in present or all(p == LABEL for p, _ in version.nodes.get(f"<{iri}>", [])):
                held[iri] = version
        for bulk_loaded in chunks((iri for iri in present if held[iri] is None), 5):
            for description in rdf.group(server.triples(bulk_loaded), server.name):
                held[description.iri] = version_of(description)
        return {iri: found for iri in iris if (found := held[iri])}

    def survivors(self, iris: Collection[str]) -> Iterable[tuple[str, str]]:
        server = self._server
        candidates = self._state.records_with(state.MERGED, iris)
        numbers = [f"(DE-588){iri.removeprefix(GND)}" for iri in iris if iri.startswith(GND)]
        for keys, name in (iris, "dnbt:deprecatedUri"), (numbers, "gndo:oldAuthorityNumber"):
            candidates |= _named(
                server.look_up("?s", map(quoted, keys), f"?s {term(name)} ?key", server.graph)
            )
        found = self.versions(candidates).values()
        return [(old, version.iri) for version in found for old in version.merged if old in iris]

    def idn_owners(self, idns: Collection[str]) -> Iterable[tuple[str, str]]:
        pattern = f"?about {n.IDN} ?key . ?s {n.DESCRIBED_BY} ?about"
        rows = self._server.look_up("?key ?s", map(quoted, idns), pattern, self._server.graph)
        return sorted((text_of(idn), iri_of(record)) for idn, record in rows)

    def linking_to(self, idns: Collection[str]) -> Iterable[str]:
        server, keys = self._server, [quoted(idn) for idn in idns]
        candidates = self._state.records_with(state.LINKS_TO, idns)
        for link in (
            f"?s ?p ?node FILTER (?p != {n.DESCRIBED_BY})",
            f"?s ?p ?r . ?r {term('gndx:target')} ?node",
        ):
            candidates |= _named(server.look_up("?s", keys, f"?node {n.IDN} ?key . {link}", server.graph))
        return [iri for iri, held in self.versions(candidates).items() if set(held.linked_idns) & set(idns)]

    def deletions(self, idns: Collection[str]) -> dict[str, str]:
        return self._state.deletions(idns)

    def newest(self) -> str:
        pattern = within(self._server.graph, f"?s {n.DESCRIBED_BY} ?about . ?about {n.MODIFIED} ?time")
        rows = self._server.select(f"SELECT (MAX(?time) AS ?newest) WHERE {{ {pattern} }}")
        return local_time(text_of(rows[0][0])) if rows and rows[0][0] else ""

    def checkpoint(self, key: str) -> str | None:
        return self._state.value(f"checkpoint {key}")

    def set_checkpoint(self, key: str, value: str) -> None:
        self._state.set_value(f"checkpoint {key}", value)

    def log(self, load: Load) -> None:
        names = "command", "source", "started", "mapping", "finished", "error"
        note = {name: getattr(load, name)[:_LONGEST_NOTE] for name in names}
        self._state.set_value(f"run {load.started}", json.dumps(note | {"counts": load.counts}))

    def _send_vocabulary(self) -> None:
        if self._state.value("vocabulary") == vocabulary_digest():
            return
        local = Store()
        add_vocabulary(local)
        quads = local.quads_for_pattern(None, None, None, NamedNode(VOCABULARY_GRAPH))
        triples = [(str(quad.subject), str(quad.predicate), str(quad.object)) for quad in quads]
        self._server.update(f"DELETE WHERE {{ {within(VOCABULARY_GRAPH, '?s ?p ?o')} }}")
        self._sender.insert(triples, VOCABULARY_GRAPH)
        self._state.set_value("vocabulary", vocabulary_digest())


def _replacement(write: Write, held: Version | None) -> Replacement:
    iri = write.version.iri
    nodes = with_one_label(iri, write.nodes)
    return Replacement(
        state.entry("record", iri),
        list(state.record_triples(write)) if write.status else [],
        [(s, p, o) for s, pairs in nodes.items() for p, o in pairs],
        record=iri,
        depth=max(depth_of(nodes), depth_of(held.nodes) if held else 0),
    )


def _named(rows: list[list[str]]) -> set[str]:
    return {iri_of(node) for (node,) in rows if is_iri(node) and not node.startswith(f"<{SKOLEM}")}
