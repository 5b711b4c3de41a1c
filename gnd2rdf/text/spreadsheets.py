"""Cells that a spreadsheet takes for text."""

import re

_FORMULA = re.compile(r"\s*[=+@-]|[\t\r]")
_NUMBER = re.compile(r"[+-]?[0-9]+([.,][0-9]+)*")


def spreadsheet_safe(cell: str) -> str:
    """Put an apostrophe before a value that would count as a formula."""
    return f"'{cell}" if _FORMULA.match(cell) and not _NUMBER.fullmatch(cell) else cell
