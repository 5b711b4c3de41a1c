"""What a request may cost."""

from dataclasses import dataclass

REQUEST_BYTES = 1 << 20
"""The largest body of a request."""
ADDRESS_BYTES = 64 << 10
"""The longest address of a request."""
RESULT_BYTES = 32 << 20
"""The largest result of a query, counted as TSV or N-Triples."""
KEEP_ALIVE_SECONDS = 75
"""Between two requests: longer than clients and proxies keep a connection, so that they close it first."""
WAITING_QUERIES = 256
TABLE_ROWS = 1000
"""The rows that the query page shows."""
LISTED_HITS = 1000
"""The results that a search lists, over all its pages."""
DOCUMENT_RECORDS = 20_000
"""The most records in one answer, where their IRIs differ only after the `#`."""
NAME_LENGTH = 1000
"""A search text is cut after so many characters."""
BATCH_SIZE = 100
"""The queries in a batch that reconciliation clients are asked to keep to."""
LARGEST_BATCH = 1000
"""The most queries, or records to extend, that one request may have."""
CANDIDATES = 100
"""The most candidates for one reconciliation query."""


@dataclass(frozen=True)
class Limits:
    """The limits that the options of `serve` can change."""

    seconds: float = 30
    """The time of a SPARQL query."""
    rows: int = 100_000
    megabytes: int = 2048
    """The memory of each worker."""
    workers: int = 4
    client_seconds: float = 30
    """The time that a client has to send its request, and to read on in the answer."""
    connections: int = 1000
