"""The validation findings of a stored record."""

import threading
from functools import cache
from typing import NamedTuple

from gnd2rdf.model.description import Description
from gnd2rdf.validation import Finding, Validator
from gnd2rdf.validation.rule_sets import DEFAULT, chosen
from gnd2rdf.web.pages.context import PageContext

# The engines keep state between calls, and all threads share them.
_LOCK = threading.Lock()


class Checked(NamedTuple):
    findings: list[Finding]
    rule_sets: list[str]
    """Those that ran."""


@cache
def _validator(language: str, rules: tuple[str, ...], name_codes: tuple[str, ...]) -> Validator:
    # The set `links` compares records, and a page has only one.
    alone = [name for name in chosen(rules) if name != "links"]
    return Validator(rules=alone, lang=language, name_codes=name_codes)


def findings_on(context: PageContext, description: Description) -> Checked | None:
    """Those of the publisher's rule sets, but for the rules that it ignores. None if no rule applies."""
    options = context.config.validate
    ignored = set(options.get("ignore", ()))
    if context.is_own(description.iri):
        ignored.add("gnd-id-missing")
    with _LOCK:
        validator = _validator(
            context.language, tuple(options.get("rules", ())), tuple(context.config.name_codes)
        )
        report = validator.check([description])
    findings = [finding for finding in report.findings if finding.rule not in ignored]
    return Checked(findings, [DEFAULT, *validator.rule_sets]) if report.records else None
