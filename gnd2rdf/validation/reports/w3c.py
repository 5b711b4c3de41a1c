"""SHACL's own validation report, as Turtle."""

import re
from collections.abc import Iterator
from urllib.parse import quote

from gnd2rdf.model.terms import iri_of, is_iri, literal
from gnd2rdf.validation.findings import DAMAGED, Finding
from gnd2rdf.validation.reports.escapes import with_unicode_escapes
from gnd2rdf.validation.reports.writer import ReportWriter
from gnd2rdf.validation.shape_graph import PREFIXES

_NOT_IN_IRI = re.compile(r'[\x00-\x20<>"{}|^`\\]')


def _term(value: str) -> str:
    return f"<{_NOT_IN_IRI.sub(lambda m: quote(m[0]), iri_of(value))}>" if is_iri(value) else value


class TurtleReport(ReportWriter):
    def start(self) -> str:
        prefixes = "".join(f"@prefix {prefix}: <{PREFIXES[prefix]}> .\n" for prefix in ("sh", "meta"))
        return f"{prefixes}\n[] a sh:ValidationReport ;\n"

    def add(self, finding: Finding) -> str:
        result = finding.result
        assert result is not None
        # The words of a damaged record come from its reader, which speaks English only.
        language = "en" if finding.rule == DAMAGED else self.tally.lang
        pairs = {
            "sh:focusNode": _term(result.focus),
            "sh:resultPath": result.path,
            "sh:value": _term(result.value),
            "sh:resultSeverity": f"sh:{finding.severity.title()}",
            "sh:resultMessage": f"{literal(finding.message)}@{language}",
            "sh:sourceShape": result.shape,
            "sh:sourceConstraintComponent": result.component,
            "meta:rule": literal(finding.rule),
            "meta:record": finding.record and literal(finding.record),
            "meta:tag": finding.field and literal(finding.field),
            "meta:file": literal(finding.file),
            "meta:position": str(finding.position),
        }
        lines = (
            f" ;\n        {name} {with_unicode_escapes(value)}" for name, value in pairs.items() if value
        )
        return f"    sh:result [ a sh:ValidationResult{''.join(lines)} ] ;\n"

    def end(self) -> Iterator[str]:
        yield f"    meta:ruleSet {', '.join(map(literal, self.tally.rule_sets))} ;\n"
        # In SHACL, a result of any severity means that the data does not conform.
        yield f"    sh:conforms {'false' if self.tally.severities else 'true'} .\n"
