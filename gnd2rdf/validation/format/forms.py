"""How the values of subfields are written, from vocab/format/forms.tsv."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

from gnd2rdf.model.vocab import table, value_codes

_REFERENCE = re.compile(r"\{([a-z][a-z ]*)\}")


@dataclass(frozen=True, slots=True)
class Form:
    rule: str
    when: re.Pattern[str] | None
    pattern: re.Pattern[str]
    remedy: tuple[str, str]
    """In English and German."""


def _code_lists() -> dict[str, Iterable[str]]:
    return {
        "change": value_codes("change"),
        "file": value_codes("file"),
        "type": [row["code"] for row in table("record-types")],
        "mapping": [row[column] for row in table("mapping-codes") for column in ("pica", "marc")],
    }


def expanded(pattern: str) -> str:
    """A pattern of the table, with each `{name}` replaced by the code list or form that it names."""

    def replacement(match: re.Match[str]) -> str:
        if codes := _code_lists().get(match[1]):
            return f"(?:{'|'.join(re.escape(code) for code in codes if code)})"
        row = next(row for row in table("format/forms") if row["form"] == match[1])
        return f"(?:{expanded(row['pattern'])})"

    return _REFERENCE.sub(replacement, pattern)


@cache
def _forms(name: str) -> list[Form]:
    return [
        Form(
            row["rule"],
            re.compile(row["when"], re.IGNORECASE) if row["when"] else None,
            re.compile(expanded(row["pattern"])),
            (row["en"], row["de"]),
        )
        for row in table("format/forms")
        if row["form"] == name
    ]


def broken_form(name: str, value: str, chooser: str) -> Form | None:
    """The first row of the named form that applies beside `chooser`, and that the value does not match."""
    for form in _forms(name):
        if (form.when is None or form.when.fullmatch(chooser)) and not form.pattern.fullmatch(value):
            return form
    return None


def ends_of(period: str) -> list[str]:
    """The start and the end that a period has. A vague or garbled one is not taken apart."""
    ends = period.split("-")
    return [period] if len(ends) > 2 or period.startswith("ca. ") else list(filter(None, ends))


def broken_forms(name: str, value: str, chooser: str) -> list[tuple[Form, str]]:
    """The faults of a value. Each end of a period counts as a value, as it is one in PICA."""
    if (whole := broken_form(name, value, chooser)) is None:
        return []
    ends = ends_of(value) if name == "period" else ()
    return [(form, end) for end in ends if (form := broken_form(name, end, chooser))] or [(whole, value)]
