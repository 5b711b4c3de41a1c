"""One HTML page that needs no other file: a chart of the findings per rule, which leads to the records."""

from collections import deque
from collections.abc import Iterable, Iterator
from pathlib import Path

from gnd2rdf.model.terms import GND
from gnd2rdf.validation.findings import SEVERITIES, Finding
from gnd2rdf.validation.reports.phrases import ReportPhrases
from gnd2rdf.validation.tally import Tally


def write(findings: Iterable[Finding], tally: Tally) -> Iterator[str]:
    from jinja2 import Environment, StrictUndefined

    deque(findings, maxlen=0)
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    template = environment.from_string(Path(__file__).with_name("report.html").read_text(encoding="utf-8"))
    yield from template.generate(
        tally=tally, groups=tally.groups, say=ReportPhrases(tally.lang), severities=SEVERITIES, gnd=GND
    )
