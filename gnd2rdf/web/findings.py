"""The validation findings of a stored record."""

import threading

from gnd2rdf.triples import Description
from gnd2rdf.validation import Finding, Validator

# The engines keep state between calls, and all threads share them.
_LOCK = threading.Lock()
_VALIDATORS: dict[str, Validator] = {}


def findings_of(description: Description, language: str) -> list[Finding]:
    with _LOCK:
        if language not in _VALIDATORS:
            _VALIDATORS[language] = Validator(lang=language)
        return _VALIDATORS[language]([description])
