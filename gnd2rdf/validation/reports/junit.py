"""JUnit XML: a test case for each rule, which fails if its findings reach --fail-on."""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from html import escape

from gnd2rdf.validation.findings import Finding
from gnd2rdf.validation.reports.phrases import Phrases
from gnd2rdf.validation.tally import Tally

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def _xml(text: str) -> str:
    return escape(_NOT_IN_XML.sub("\ufffd", text))


def _case(name: str, content: str = "") -> str:
    return f'<testcase classname="gnd2rdf" name="{_xml(name)}">{content}</testcase>\n'


def write(findings: Iterable[Finding], tally: Tally) -> Iterator[str]:
    deque(findings, maxlen=0)
    phrases, groups, kept = Phrases(tally.lang), tally.groups, tally.kept_rules
    errors = int(tally.damaged > 0)
    failures = sum(tally.fails(group.severity) for group in groups)
    counts = f'tests="{len(groups) + len(kept) + errors}" failures="{failures}" errors="{errors}"'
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
    yield from (_case(rule.id) for rule in kept)
    yield f"<system-out>{phrases.summary(tally)}</system-out>\n</testsuite>\n</testsuites>\n"
