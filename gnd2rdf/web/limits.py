"""What a request may cost."""

from dataclasses import dataclass

REQUEST_BYTES = 1 << 20
"""Of a request's body."""
ADDRESS_BYTES = 64 << 10
"""Of a request's address."""
RESULT_BYTES = 32 << 20
"""Of a query's result, counted as TSV or N-Triples."""
WAITING_QUERIES = 256
TABLE_ROWS = 1000
"""On the query page."""
LISTED_HITS = 1000
"""Of a search, over all its pages."""
NAME_LENGTH = 1000
"""The characters that are read of a name to search for."""
BATCH_SIZE = 100
"""The queries in a batch that reconciliation clients are asked to keep to."""
LARGEST_BATCH = 1000
"""Of queries, or of records to extend."""
CANDIDATES = 100
"""For one reconciliation query."""


@dataclass(frozen=True)
class Limits:
    """For SPARQL queries."""

    seconds: float = 30
    rows: int = 100_000
    megabytes: int = 2048
    """Of memory, for each worker."""
    workers: int = 4
