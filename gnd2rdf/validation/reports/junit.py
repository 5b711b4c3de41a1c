"""JUnit XML: a test case for each rule, which fails if its findings reach --fail-on."""

from collections.abc import Iterator
from html import escape

from gnd2rdf.text.controls import visible
from gnd2rdf.validation.findings import DAMAGED
from gnd2rdf.validation.reports.writer import ReportWriter
from gnd2rdf.validation.tally import RuleFindings


def _xml(text: str) -> str:
    return escape(visible(text, keep="\n"))


def _case(name: str, content: str = "") -> str:
    return f'<testcase classname="gnd2rdf" name="{_xml(name)}">{content}</testcase>\n'


class JunitReport(ReportWriter):
    most_examples = 1000

    def end(self) -> Iterator[str]:
        tally, phrases = self.tally, self.phrases
        groups, passed = tally.groups, tally.rules_without_findings
        failures = sum(tally.fails(group.severity) for group in groups if group.rule.id != DAMAGED)
        errors = sum(group.rule.id == DAMAGED for group in groups)
        counts = f'tests="{len(groups) + len(passed)}" failures="{failures}" errors="{errors}"'
        yield f'<?xml version="1.0" encoding="UTF-8"?>\n<testsuites {counts}>\n'
        yield f'<testsuite name="gnd2rdf validate" {counts}>\n'
        yield from map(self._broken, groups)
        yield from (_case(rule.id) for rule in passed)
        yield f"<system-out>{_xml(phrases.rule_sets(tally))}\n{phrases.summary(tally)}</system-out>\n"
        yield "</testsuite>\n</testsuites>\n"

    def _broken(self, group: RuleFindings) -> str:
        phrases = self.phrases
        text = _xml("\n".join(phrases.listing(group, self.most_examples)))
        if group.rule.id == DAMAGED:
            message = phrases.counted(group.count, "damaged")
            return _case("records-readable", f'<error message="{message}">{text}</error>')
        if self.tally.fails(group.severity):
            content = f'<failure type="{group.severity}" message="{phrases.extent(group)}">{text}</failure>'
            return _case(group.rule.id, content)
        return _case(group.rule.id, f"<system-out>{text}</system-out>")
