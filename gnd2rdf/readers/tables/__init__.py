"""Tables as spreadsheets save them: CSV, TSV, BEACON and workbooks. Every cell is text."""

from gnd2rdf.readers.tables.delimited import ASSUMED_ENCODING
from gnd2rdf.readers.tables.table import Table, read_table, read_tables, rows_of
from gnd2rdf.readers.tables.workbooks import is_workbook

__all__ = ["ASSUMED_ENCODING", "Table", "is_workbook", "read_table", "read_tables", "rows_of"]
