"""Bytes to records. `batches` opens and cuts the input; `parse` reads a batch, in any process."""

from gnd2rdf.readers.batch import Batch, RdfInput, parse
from gnd2rdf.readers.formats import DIALECTS, FORMATS
from gnd2rdf.readers.inputs import batches
from gnd2rdf.readers.pymarc_records import from_pymarc
from gnd2rdf.readers.sources import Source, check_sources, total_size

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
    "total_size",
]
