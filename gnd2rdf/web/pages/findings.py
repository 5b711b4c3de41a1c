"""The validation findings of a stored record."""

import threading
from functools import cache

from gnd2rdf.model.description import Description
from gnd2rdf.validation import Finding, Validator
from gnd2rdf.web.pages.context import PageContext

# The engines keep state between calls, and all threads share them.
_LOCK = threading.Lock()


@cache
def _validator(language: str, name_codes: tuple[str, ...]) -> Validator:
    return Validator(lang=language, name_codes=name_codes)


def findings_on(context: PageContext, description: Description) -> list[Finding] | None:
    """Those of the default rules, but for the rules that the publisher ignores. None if no rule applies."""
    ignored = set(context.config.validate.get("ignore", ()))
    if context.is_own(description.iri):
        ignored.add("gnd-id-missing")
    with _LOCK:
        report = _validator(context.language, tuple(context.config.name_codes)).check([description])
    return [finding for finding in report.findings if finding.rule not in ignored] if report.records else None
