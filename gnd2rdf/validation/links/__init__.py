"""The rule set `links`: stale links, circles and duplicates, found on disk in memory that does not grow."""

from collections.abc import Collection

from gnd2rdf.model.description import Description
from gnd2rdf.validation.links.comparison import LinkChecker
from gnd2rdf.validation.links.rows import Rows, rows_of


def collect(descriptions: list[Description]) -> Rows:
    """What the comparison needs of a batch."""
    return rows_of(descriptions)


def across_records(
    *,
    complete: bool,
    store: str | None,
    rules: Collection[str],
) -> LinkChecker:
    """`rules` are the ids of all rules in force."""
    return LinkChecker(complete, store, rules)
