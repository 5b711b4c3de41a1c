"""A batch of updates that a kill cannot leave half done, on a server that need not have transactions.

The updates are first saved in the server, then run, then deleted. Whoever opens the store next runs a
completely saved batch again, which does no harm: each update removes what it is about to insert.
"""

import json
import re
import zlib
from base64 import b64decode, b64encode
from collections.abc import Iterator
from contextlib import contextmanager

from gnd2rdf.model.terms import text_of
from gnd2rdf.readers.rdf.spelling import Triple
from gnd2rdf.sparql.endpoint import EndpointError
from gnd2rdf.store.remote.graph import within
from gnd2rdf.store.remote.sending import Refused, Replacement, Sender
from gnd2rdf.store.target import StoreError

_JOURNAL = "<urn:gnd2rdf:state:journal>"
_PART = "<urn:gnd2rdf:state:part>"
# Virtuoso's time for a literal grows with the square of its length.
_LONGEST_PART = 30_000
_SHORTEST_PART = 1_000
_INSERTION = re.compile(r"INSERT DATA \{ (?:GRAPH <([^>]*)> \{ (.*) \}|(.*)) \}", re.DOTALL)


def run(sender: Sender, replacements: list[Replacement]) -> dict[str, str]:
    """Save and run a batch. Returns what `Sender.replace` does."""
    text = b64encode(zlib.compress(json.dumps(list(map(vars, replacements))).encode(), 3)).decode()
    _save(sender, text, min(_LONGEST_PART, sender.limit // 2))
    with _finishing(sender):
        return sender.replace(replacements)


def recover(sender: Sender) -> dict[str, str]:
    """Complete the batch of a run that was cut short, if there is one."""
    server = sender.server
    rows = server.look_up("?part", [_JOURNAL], f"?key {_PART} ?part", server.state_graph)
    if not rows:
        return {}
    parts = sorted((text_of(part).split() for (part,) in rows), key=lambda part: int(part[0]))
    with _finishing(sender):
        if len(parts) != int(parts[0][1]):
            return {}
        saved = json.loads(zlib.decompress(b64decode("".join(part[2] for part in parts))))
        for request in (item for item in saved if isinstance(item, str)):
            _run_format_1(sender, request)
        return sender.replace([Replacement(**item) for item in saved if isinstance(item, dict)])


def _save(sender: Sender, text: str, size: int) -> None:
    server = sender.server
    parts = [text[start : start + size] for start in range(0, len(text), size)]
    try:
        for number, part in enumerate(parts):
            note = (_JOURNAL, _PART, f'"{number} {len(parts)} {part}"')
            sender.send(*server.insertions([note], server.state_graph))
    except Refused as refusal:
        server.update(_clearing(sender))
        if size < _SHORTEST_PART:
            raise StoreError(f"{server.name}: {refusal}; raise the server's limit for a request") from None
        sender.limit = min(sender.limit, 2 * size)
        _save(sender, text, size // 2)


def _clearing(sender: Sender) -> str:
    return f"DELETE WHERE {{ {within(sender.server.state_graph, f'{_JOURNAL} ?p ?o')} }}"


@contextmanager
def _finishing(sender: Sender) -> Iterator[None]:
    """Delete the saved batch once it has run; if it fails, say how to go on."""
    try:
        yield
        sender.server.update(_clearing(sender))
    except (EndpointError, Refused) as error:
        raise StoreError(
            f"{error}. The next load or sync completes this batch first. To give it up instead, send the "
            f"server the update `{_clearing(sender)}`, and load its records again"
        ) from None


def _run_format_1(sender: Sender, request: str) -> None:
    """Format 1 saved whole requests, which may be larger than the server takes."""
    for operation in request.split(" ;\n"):
        if insertion := _INSERTION.fullmatch(operation):
            lines = (
                line.removesuffix(" .").split(" ", 2) for line in (insertion[2] or insertion[3]).split("\n")
            )
            triples: list[Triple] = [(s, p, o) for s, p, o in lines]
            sender.insert(triples, insertion[1])
        else:
            sender.send_any_size(operation)
