"""A batch of updates that a kill cannot leave half done, on a server that need not have transactions.

The updates are first saved in the server, then run, then deleted. Whoever opens the store next runs a
completely saved batch again, which does no harm: each update removes what it is about to insert.
"""

import json
import zlib
from base64 import b64decode, b64encode

from gnd2rdf.model.terms import text_of
from gnd2rdf.store.remote.graph import RemoteGraph, within

_JOURNAL = "<urn:gnd2rdf:state:journal>"
_PART = "<urn:gnd2rdf:state:part>"
# Virtuoso's time for a literal grows with the square of its length.
_PART_SIZE = 30_000


def run(server: RemoteGraph, requests: list[str]) -> None:
    text = b64encode(zlib.compress(json.dumps(requests).encode(), 3)).decode()
    parts = [text[start : start + _PART_SIZE] for start in range(0, len(text), _PART_SIZE)]
    for number, part in enumerate(parts):
        note = (_JOURNAL, _PART, f'"{number} {len(parts)} {part}"')
        server.update(*server.insertions([note], server.state_graph))
    _finish(server, requests)


def recover(server: RemoteGraph) -> None:
    rows = server.select(
        f"SELECT ?part WHERE {{ {within(server.state_graph, f'{_JOURNAL} {_PART} ?part')} }}"
    )
    if not rows:
        return
    parts = sorted((text_of(part).split() for (part,) in rows), key=lambda part: int(part[0]))
    complete = len(parts) == int(parts[0][1])
    _finish(server, json.loads(zlib.decompress(b64decode("".join(p[2] for p in parts)))) if complete else [])


def _finish(server: RemoteGraph, requests: list[str]) -> None:
    for request in requests:
        server.update(request)
    server.update(f"DELETE WHERE {{ {within(server.state_graph, f'{_JOURNAL} ?p ?o')} }}")
