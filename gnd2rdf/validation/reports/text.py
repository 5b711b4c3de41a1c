"""Text for people: by rule, with counts and the first findings."""

from collections.abc import Iterator

from gnd2rdf.text.controls import visible
from gnd2rdf.validation.reports.writer import ReportWriter


class TextReport(ReportWriter):
    most_examples = 10

    def end(self) -> Iterator[str]:
        tally, phrases = self.tally, self.phrases
        for group in tally.groups:
            yield f"{phrases.word(group.severity)} {visible(group.rule.id)}: {phrases.extent(group)}\n"
            yield from (f"  {line}\n" for line in phrases.listing(group, self.most_examples))
            yield "\n"
        yield f"{phrases.rule_sets(tally)}\n{phrases.summary(tally)}\n"
