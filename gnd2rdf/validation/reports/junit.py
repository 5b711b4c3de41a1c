"""JUnit XML: a test case for each rule, which fails if its findings reach --fail-on."""

from collections import deque
from collections.abc import Iterable, Iterator
from html import escape

from gnd2rdf.text.controls import visible
from gnd2rdf.validation.findings import Finding
from gnd2rdf.validation.reports.phrases import ReportPhrases
from gnd2rdf.validation.tally import Tally


def _xml(text: str) -> str:
    return escape(visible(text, keep="\n"))


def _case(name: str, content: str = "") -> str:
    return f'<testcase classname="gnd2rdf" name="{_xml(name)}">{content}</testcase>\n'


def write(findings: Iterable[Finding], tally: Tally) -> Iterator[str]:
    deque(findings, maxlen=0)
    phrases, groups, passed = ReportPhrases(tally.lang), tally.groups, tally.rules_without_findings
    errors = int(tally.damaged > 0)
    failures = sum(tally.fails(group.severity) for group in groups)
    counts = f'tests="{len(groups) + len(passed) + errors}" failures="{failures}" errors="{errors}"'
    yield f'<?xml version="1.0" encoding="UTF-8"?>\n<testsuites {counts}>\n'
    yield f'<testsuite name="gnd2rdf validate" {counts}>\n'
    if errors:
        yield _case("records-readable", f'<error message="{phrases.counted(tally.damaged, "damaged")}"/>')
    for group in groups:
        lines = [*(finding.describe(tally.lang) for finding in group.examples), phrases.rest(group)]
        text = _xml("\n".join(filter(None, lines)))
        if tally.fails(group.severity):
            content = f'<failure type="{group.severity}" message="{phrases.extent(group)}">{text}</failure>'
        else:
            content = f"<system-out>{text}</system-out>"
        yield _case(group.rule.id, content)
    yield from (_case(rule.id) for rule in passed)
    yield f"<system-out>{phrases.summary(tally)}</system-out>\n</testsuite>\n</testsuites>\n"
