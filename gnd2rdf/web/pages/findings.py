"""The validation findings of a stored record."""

import threading

from gnd2rdf.model.description import Description
from gnd2rdf.validation import Report, Validator

# The engines keep state between calls, and all threads share them.
_LOCK = threading.Lock()
_VALIDATORS: dict[str, Validator] = {}


def report_on(description: Description, language: str) -> Report:
    with _LOCK:
        if language not in _VALIDATORS:
            _VALIDATORS[language] = Validator(lang=language)
        return _VALIDATORS[language].check([description])
