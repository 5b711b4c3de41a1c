"""Text for people: by rule, with counts and the first findings."""

from collections import deque
from collections.abc import Iterable, Iterator

from gnd2rdf.validation.findings import Finding
from gnd2rdf.validation.reports.phrases import ReportPhrases
from gnd2rdf.validation.tally import Tally


def write(findings: Iterable[Finding], tally: Tally) -> Iterator[str]:
    deque(findings, maxlen=0)
    phrases = ReportPhrases(tally.lang)
    for group in tally.groups:
        yield f"{phrases.word(group.severity)} {group.rule.id}: {phrases.extent(group)}\n"
        for line in filter(None, [*(f.describe(tally.lang) for f in group.examples), phrases.rest(group)]):
            yield f"  {line}\n"
        yield "\n"
    yield f"{phrases.summary(tally)}\n"
