"""Triples as they wait in the temporary file. Uncompressed, the whole GND would take 70 GB there."""

import marshal
from typing import Any

from gnd2rdf.model.terms import PREFIXES
from gnd2rdf.readers.io.deflate import zlib

# A blank node says too little to repeat a namespace, so the compressor is told the usual ones.
_NAMESPACES = ("xsd", "dcterms", "skosxl", "rdfs", "rdf", "gndx", "gndo", "gnd")
_DICTIONARY = "".join(f"<{PREFIXES[prefix]}" for prefix in _NAMESPACES).encode()
_WINDOW = -13
"""8 kB, and no header. Setting up the default tables would take longer than the compressing."""


def dumps(triples: list[Any]) -> bytes:
    compressor = zlib.compressobj(1, zlib.DEFLATED, _WINDOW, 1, zdict=_DICTIONARY)
    return compressor.compress(marshal.dumps(triples)) + compressor.flush()


def loads(data: bytes) -> list[Any]:
    triples: list[Any] = marshal.loads(zlib.decompressobj(_WINDOW, zdict=_DICTIONARY).decompress(data))
    return triples
