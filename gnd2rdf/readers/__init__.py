"""Bytes to records. `batches` opens and cuts the input; `parse` reads a batch, in any process."""

from gnd2rdf.readers.batch import Batch, RdfInput, parse, rejected
from gnd2rdf.readers.formats import DIALECTS, FORMATS
from gnd2rdf.readers.inputs import batches
from gnd2rdf.readers.io.sources import Source, check_sources, total_size
from gnd2rdf.readers.marc.pymarc_records import from_pymarc

__all__ = [
    "DIALECTS",
    "FORMATS",
    "Batch",
    "RdfInput",
    "Source",
    "batches",
    "check_sources",
    "from_pymarc",
    "parse",
    "rejected",
    "total_size",
]
