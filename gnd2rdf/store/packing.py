"""A record's triples as a store keeps them: frequent terms as short codes, the whole as a zlib stream.

The codes and the dictionary belong to the store format. `frequent-terms.txt` must never change.
"""

import zlib
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

from gnd2rdf.store.nodes import Nodes, from_ntriples

LinkNames = dict[str, str]
"""The name that a record gives each of its link targets, as IRI term to literal term."""

_FREQUENT = Path(__file__).with_name("frequent-terms.txt").read_text(encoding="utf-8").split()
_CODES = {term: format(number, "x") for number, term in enumerate(_FREQUENT)}
_TERMS = {code: term for term, code in _CODES.items()}
# What many of the other terms begin or end with.
_DICTIONARY = b"""<http://www.wikidata.org/entity/Q<http://viaf.org/viaf/<https://isni.org/isni/0000
<https://orcid.org/0000-000<http://id.loc.gov/authorities/<https://de.wikipedia.org/wiki/
<http://id.loc.gov/vocabulary/iso639-2/ger><http://dewey.info/class/<https://w3id.org/gnd2rdf/vocab#
<https://d-nb.info/standards/elementset/gnd#<https://d-nb.info/standards/vocab/gnd/gnd-sc#
<https://d-nb.info/standards/vocab/gnd/geographic-area-code#XA-DE><https://ld.zdb-services.de/resource/
organisations/DE-101>"^^<http://www.w3.org/2001/XMLSchema#gYear>"^^<http://www.w3.org/2001/XMLSchema#integer>
.000"^^<http://www.w3.org/2001/XMLSchema#dateTime>"(DE-588a)"(DE-588)/about>
<https://d-nb.info/gnd/"""
_HAS_DICTIONARY = 0x20
"""A flag in the second byte of a zlib stream. Format 1 has none: its streams hold plain N-Triples."""
_BEFORE_NAMES = "\n\n\n"


def pack(nodes: Nodes, link_names: LinkNames) -> bytes:
    code = _CODES.get
    lines: list[str] = []
    for subject, pairs in nodes.items():
        if pairs:
            lines.append(f"\n{subject}" if lines else subject)
            for p, o in pairs:
                lines.append(f"{code(p, p)} {code(o, o)}")
    text = "\n".join(lines) + _BEFORE_NAMES + "\n".join(map(" ".join, link_names.items()))
    compressor = _new_compressor()()
    return bytes(compressor.compress(text.encode()) + compressor.flush())


@cache
def _new_compressor() -> Callable[[], Any]:
    """Imported late, since a command that only reads a store does not need the readers."""
    from gnd2rdf.readers.io import deflate

    # Setting up the default tables would take longer than compressing a record.
    return partial(deflate.zlib.compressobj, 1, zlib.DEFLATED, 13, 1, zdict=_DICTIONARY)


def unpack(packed: bytes) -> tuple[Nodes, LinkNames]:
    """The inverse of `pack`, which also reads format 1. Raises zlib.error if the bytes are damaged."""
    decompressor = zlib.decompressobj(zdict=_DICTIONARY)
    text = decompressor.decompress(packed).decode()
    if not decompressor.eof:
        raise zlib.error("a record is cut off")
    if not packed[1] & _HAS_DICTIONARY:
        return from_ntriples(text), {}
    blocks, _, names = text.partition(_BEFORE_NAMES)
    term = _TERMS.get
    nodes = {}
    for block in filter(None, blocks.split("\n\n")):
        subject, *lines = block.split("\n")
        nodes[subject] = [(term(p, p), term(o, o)) for p, o in [line.split(" ", 1) for line in lines]]
    return nodes, dict(line.split(" ", 1) for line in names.split("\n") if line)
