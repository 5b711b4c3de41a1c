"""Binary PICA+: as normalised PICA+, but a record ends with 1D."""

import re
from collections.abc import Iterator

from gnd2rdf.model.records import Place
from gnd2rdf.readers.batch import Batch, Item
from gnd2rdf.readers.marc import iso2709
from gnd2rdf.readers.pica import normalised

END = iso2709.END
ends = iso2709.ends


def read(piece: bytes, place: Place, batch: Batch) -> Iterator[Item]:
    if place.number == 1 and (title := re.match(rb"[^\x1e\x1f]*\n", piece)):
        yield from normalised.read(title[0], place, batch)
        piece = piece[title.end() :]
    yield from normalised.read(piece, place, batch)
