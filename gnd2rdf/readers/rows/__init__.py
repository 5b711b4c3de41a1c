"""The rows of a table as records, and as drafts for the GND.

A row is spelt as MARC 21, so that nothing after the readers needs to know of tables.
"""

from gnd2rdf.readers.rows.records import is_table, records_in
from gnd2rdf.readers.rows.spelling import as_draft

__all__ = ["as_draft", "is_table", "records_in"]
