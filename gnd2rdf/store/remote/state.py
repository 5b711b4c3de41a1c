"""The state graph: what gnd2rdf keeps in a server beside the records.

A server rewrites literals, and a record is not always shown as it came. So each version is kept whole here.
"""

import json
from base64 import b64decode, b64encode
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from itertools import count

from gnd2rdf.model.terms import LABEL, text_of
from gnd2rdf.readers.rdf.spelling import Triple
from gnd2rdf.sparql.parameters import quoted
from gnd2rdf.store.format_1 import upgraded_version
from gnd2rdf.store.labels import own_label
from gnd2rdf.store.nodes import digest
from gnd2rdf.store.remote.graph import RemoteGraph, chunks, within
from gnd2rdf.store.remote.sending import Replacement
from gnd2rdf.store.showing import Write
from gnd2rdf.store.versions import Version

_STATE = "urn:gnd2rdf:state:"
_VERSION, MERGED, LINKS_TO, _VALUE, _GIVES, _LABELLED = (
    f"<{_STATE}{name}>" for name in ("version", "merged", "linksTo", "value", "gives", "labelled")
)
_PART_SIZE = 4000


def entry(kind: str, key: str) -> str:
    """The subject for a `record` or link `target` by its IRI, or for a `deletion` by a hash of its IDN."""
    return f"<{_STATE}{kind}:{key}>"


def record_triples(write: Write) -> Iterator[Triple]:
    """A record's entry: its version, the keys that it is looked up by, and what it means for labels."""
    version, subject = write.version, entry("record", write.version.iri)
    facts = [version.status, version.modified, version.idn, version.facts()]
    text = json.dumps([*facts, b64encode(version.packed).decode()])
    for number, start in zip(count(), range(0, len(text), _PART_SIZE)):
        yield subject, _VERSION, quoted(f"{number} {text[start : start + _PART_SIZE]}")
    yield from ((subject, MERGED, quoted(old)) for old in version.merged)
    yield from ((subject, LINKS_TO, quoted(idn)) for idn in version.linked_idns)
    yield from ((subject, _GIVES, quoted(json.dumps(part))) for part in chunks(write.link_names.items(), 20))
    if own_label(version.iri, write.nodes):
        yield subject, _LABELLED, '"yes"'


def deletion(idn: str, time: str) -> Replacement:
    subject = entry("deletion", digest(idn))
    return Replacement(subject, [(subject, _VALUE, quoted(time))])


def name_uses(target: str, uses: Counter[str]) -> Replacement:
    """How many records give a link target each name."""
    subject = entry("target", target)
    return Replacement(subject, [(subject, _VALUE, quoted(json.dumps(use))) for use in uses.items()])


class StateGraph:
    def __init__(self, server: RemoteGraph) -> None:
        self._server = server

    def _texts(self, kind: str, keys: Collection[str], predicate: str) -> dict[str, list[str]]:
        entries = {entry(kind, key): key for key in keys}
        texts = defaultdict(list)
        for subject, value in self._server.look_up(
            "?key ?o", entries, f"?key {predicate} ?o", self._server.state_graph
        ):
            texts[entries[subject]].append(text_of(value))
        return texts

    def versions(self, iris: Collection[str]) -> dict[str, Version]:
        return {iri: _version(iri, parts) for iri, parts in self._texts("record", iris, _VERSION).items()}

    def records_with(self, predicate: str, values: Collection[str]) -> set[str]:
        """The IRIs of the records whose entry has one of these texts under MERGED or LINKS_TO."""
        server = self._server
        rows = server.look_up("?s", map(quoted, values), f"?s {predicate} ?key", server.state_graph)
        return {text_of(subject).removeprefix(f"{_STATE}record:") for (subject,) in rows}

    def names_given_by(self, iris: Collection[str]) -> dict[str, list[tuple[str, str]]]:
        """For each record, its link targets with the names that it gives them."""
        return {
            iri: [(target, name) for part in parts for target, name in json.loads(part)]
            for iri, parts in self._texts("record", iris, _GIVES).items()
        }

    def labelled(self, iris: Collection[str]) -> set[str]:
        """Those records that have a label of their own."""
        return set(self._texts("record", iris, _LABELLED))

    def name_uses(self, targets: Collection[str]) -> dict[str, Counter[str]]:
        found = self._texts("target", targets, _VALUE)
        return {target: Counter(dict(map(json.loads, uses))) for target, uses in found.items()}

    def deletions(self, idns: Collection[str]) -> dict[str, str]:
        keys = {digest(idn): idn for idn in idns}
        return {keys[key]: max(times) for key, times in self._texts("deletion", keys, _VALUE).items()}

    def value(self, key: str) -> str | None:
        # There are two if a change was cut short. Of two checkpoints, the earlier one is safe.
        return min(self._values(key), default=None)

    def _values(self, key: str) -> list[str]:
        return self._texts("setting", [digest(key)], _VALUE)[digest(key)]

    def set_value(self, key: str, value: str) -> None:
        """The new value goes in before the old one goes out, so that there always is one."""
        server, subject = self._server, entry("setting", digest(key))
        graph = server.state_graph
        old = [f"{subject} {_VALUE} {quoted(text)}" for text in self._values(key) if text != value]
        server.update(
            *server.insertions([(subject, LABEL, quoted(key)), (subject, _VALUE, quoted(value))], graph),
            *(f"DELETE DATA {{ {within(graph, triple)} }}" for triple in old),
        )


def _version(iri: str, parts: list[str]) -> Version:
    if parts[0].startswith("["):  # format 1
        status, modified, idn, merged, linked, packed = json.loads(parts[0])
        old = Version(iri, status, modified, idn, tuple(merged), tuple(linked), b64decode(packed))
        return upgraded_version(old, {})
    numbered = sorted((int(number), text) for number, text in (part.split(" ", 1) for part in parts))
    status, modified, idn, facts, packed = json.loads("".join(text for _, text in numbered))
    return Version.stored(iri, status, modified, idn, b64decode(packed), facts)
