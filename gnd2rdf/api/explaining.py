"""The fate of each subfield, for Python."""

from collections.abc import Iterator
from itertools import chain
from typing import TYPE_CHECKING, Unpack

from gnd2rdf import explaining
from gnd2rdf.api.reading import QuietReading, SelectingOptions
from gnd2rdf.model.description import Description
from gnd2rdf.pipeline.worker import Each

if TYPE_CHECKING:
    from gnd2rdf.api.sources import Source


def explain(
    source: "Source", *, link_labels: bool = False, **options: Unpack[SelectingOptions]
) -> Iterator[dict[str, str]]:
    """What became of each subfield, as the rows of `gnd2rdf explain --to csv`."""
    for batch in QuietReading(options).run(source, Each(_rows), link_labels=link_labels):
        yield from chain.from_iterable(batch)


def _rows(description: Description) -> list[dict[str, str]]:
    explanation = explaining.explain(description)
    return [
        dict(zip(explaining.COLUMNS, (explanation.record, field.column or field.tag, *fate), strict=True))
        for field in explanation.fields
        for fate in field.subfields
    ]
