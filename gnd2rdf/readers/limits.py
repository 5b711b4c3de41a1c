"""What the readers refuse. docs/reference/formats.md states the same figures."""

MB = 1 << 20

RECORD_BYTES = 16 * MB
SEARCH_BYTES = 64 * MB
"""How far the end of an oversized record is looked for, before the file is given up."""
COMBINING_MARKS = 500
XML_DEPTH = 32
PACKING_DEPTH = 4
XZ_MEMORY = 256 * MB
INNER_ZIP_BYTES = 1024 * MB
"""A zip archive inside another packing has to be copied to a temporary file."""

RDF_DEPTH = 64
RDF_RECORD_BYTES = 128 * MB
"""The triples of a record take several times the space of its fields."""
JSON_LD_BYTES = 256 * MB
"""For a document that cannot be streamed."""
ENTITY_BYTES = 1024

TABLE_BYTES = 256 * MB
RECORD_TABLE_BYTES = 64 * MB
"""A table of records is held in memory, since a row may point to any other."""
ROW_VALUES = 2000
WORKBOOK_MEMORY = 2048 * MB
WORKBOOK_CELLS = 20_000_000
