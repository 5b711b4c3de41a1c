"""SHACL's own validation report, as Turtle."""

import re
from collections.abc import Iterable, Iterator
from urllib.parse import quote

from gnd2rdf.model.terms import iri_of, is_iri, literal
from gnd2rdf.validation.findings import Finding
from gnd2rdf.validation.shape_graph import PREFIXES
from gnd2rdf.validation.tally import Tally

_NOT_IN_IRI = re.compile(r'[\x00-\x20<>"{}|^`\\]')


def _term(value: str) -> str:
    return f"<{_NOT_IN_IRI.sub(lambda m: quote(m[0]), iri_of(value))}>" if is_iri(value) else value


def write(findings: Iterable[Finding], tally: Tally) -> Iterator[str]:
    yield "".join(f"@prefix {prefix}: <{PREFIXES[prefix]}> .\n" for prefix in ("sh", "meta"))
    yield "\n[] a sh:ValidationReport ;\n"
    for finding in findings:
        result = finding.result
        assert result is not None
        pairs = {
            "sh:focusNode": _term(result.focus),
            "sh:resultPath": result.path,
            "sh:value": _term(result.value),
            "sh:resultSeverity": f"sh:{finding.severity.title()}",
            "sh:resultMessage": f"{literal(finding.message)}@{tally.lang}",
            "sh:sourceShape": result.shape,
            "sh:sourceConstraintComponent": result.component,
            "meta:rule": literal(finding.rule),
            "meta:record": literal(finding.record),
            "meta:tag": finding.field and literal(finding.field),
            "meta:file": literal(finding.file),
            "meta:position": str(finding.position),
        }
        body = "".join(f" ;\n        {name} {value}" for name, value in pairs.items() if value)
        yield f"    sh:result [ a sh:ValidationResult{body} ] ;\n"
    # In SHACL, a result of any severity means that the data does not conform.
    yield f"    sh:conforms {'false' if tally.severities else 'true'} .\n"
