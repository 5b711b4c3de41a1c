"""What all report formats share."""

from collections.abc import Iterator

from gnd2rdf.validation.findings import Finding
from gnd2rdf.validation.reports.phrases import ReportPhrases
from gnd2rdf.validation.tally import Tally


class ReportWriter:
    """Makes the text of one report while the findings arrive, in flat memory."""

    most_examples = 0
    """How many findings of each rule the tally must keep for `end`."""

    def __init__(self, tally: Tally) -> None:
        self.tally = tally
        self.phrases = ReportPhrases(tally.lang)

    def start(self) -> str:
        return ""

    def add(self, finding: Finding) -> str:
        return ""

    def end(self) -> Iterator[str]:
        """The rest of the report. The tally is complete by now."""
        yield from ()
