"""What validation finds."""

from dataclasses import dataclass
from dataclasses import field as default
from functools import cache
from pathlib import Path
from typing import NamedTuple

from gnd2rdf.model.records import Place
from gnd2rdf.text.controls import visible
from gnd2rdf.text.phrases import Phrases

PHRASE_TABLE = Path(__file__).with_name("phrases.tsv")
SEVERITIES = ("violation", "warning", "info")
"""The gravest first."""
DAMAGED = "record-damaged"
"""The rule under which a record that could not be read is reported."""


@cache
def phrase(key: str, lang: str) -> str:
    return Phrases(PHRASE_TABLE, "de" if lang == "de" else "en").word(key)


class Result(NamedTuple):
    """A SHACL validation result. Its terms are in N-Triples syntax."""

    shape: str
    focus: str
    component: str
    value: str = ""
    path: str = ""
    message: str = ""
    """The engine's own words, kept only where a SPARQL constraint wrote them."""


@dataclass(frozen=True, slots=True)
class Finding:
    """One break of one rule."""

    record: str
    """The GND id, else the control number, else the heading."""
    field: str
    """The tag, as the input's dialect has it; for RDF, as PICA3 has it."""
    rule: str
    severity: str
    """violation, warning or info."""
    message: str
    value: str
    file: str
    position: int
    """The line where the format has lines, else the record's number in its file."""
    heading: str = ""
    iri: str = ""
    """The record's IRI."""
    line: int | None = None
    number: int = 0
    """The record's number in its file."""
    name: str = ""
    """The variant name that has the fault, where neither line nor value tells it from the others."""
    result: Result | None = default(default=None, repr=False, compare=False)
    record_type: str = ""
    """As `Authority.record_type`."""
    stands_for: tuple[tuple[str, str], ...] = default(default=(), repr=False, compare=False)
    """Rule and value of the findings that the same fault raised, and that gave way to this one."""
    subfield: str = ""
    """The code of the subfield that has the fault, without `$`; empty if the fault is the whole field's."""
    source_field: str = ""
    """The whole field as the source has it, with its tag; empty for RDF and for a field that is missing."""
    pica3: str = ""
    """For PICA+, the tag that editors type in PICA3."""
    repairable: bool = False
    """Whether `gnd2rdf fix` would remove the finding."""
    index: int | None = default(default=None, repr=False, compare=False)
    """The field's index in `Record.fields`, if it is known."""
    is_column: bool = default(default=False, repr=False, compare=False)
    """Whether `field` is the heading of a table's column."""
    former_record: str = default(default="", repr=False, compare=False)
    """What release 0.1 called the record, where that differs: the number in the 010 of plain MARC 21."""
    former_value: str = default(default="", repr=False, compare=False)
    """The value of the finding that covered this one up to release 0.2, which had one for each field."""

    @property
    def field_label(self) -> str:
        """The tag, for PICA+ with that of PICA3: `060R (548)`."""
        return f"{self.field} ({self.pica3})" if self.pica3 else self.field

    @property
    def has_id(self) -> bool:
        return bool(self.record) and self.record not in (self.heading, self.iri)

    @property
    def place(self) -> str:
        """`file:line`, or `file:#7` for the seventh record of a file without lines."""
        return str(Place(self.file, self.position, self.line))

    def describe(self, lang: str = "en") -> str:
        """Place, cause and remedy in one line."""
        record, field = phrase("a record", lang), phrase("a field", lang)
        text = f"{self.place}: "
        if self.rule == DAMAGED:
            return visible(text + (f"{record} {self.record}: " if self.record else "") + self.message)
        text += f"{record} "
        text += self.record if self.has_id else f'"{self.record}"'
        if self.field:
            text += (
                f', {phrase("column", lang)} "{self.field}"'
                if self.is_column
                else f", {field} {self.field_label}"
            )
        text += f' "{self.value}"' if self.value and f'"{self.value}"' not in self.message else ""
        text += f": {self.message}"
        text += f' (in "{self.name}")' if self.name else ""
        # RDF can hold line ends and a terminal's escape sequences.
        return visible(text)

    def __str__(self) -> str:
        return self.describe()


@dataclass(slots=True)
class Report:
    findings: list[Finding]
    records: int
    """How many records were checked."""
    damaged: int = 0
    """How many could not be read. Each is a finding too, unless the baseline knows it."""
    excused: int = 0
    """How many findings the baseline knows. They are not in `findings`."""
    rule_sets: tuple[str, ...] = ()
    status: int = 0
    """What the command would end with: 1 if a finding reaches `fail_on` or a record is newly damaged."""
    unused: int = 0
    """How many entries of the baseline no longer occur."""
    notices: tuple[str, ...] = ()
    """What the user must know beside the findings, such as a misspelt term in their shapes."""

    @property
    def conforms(self) -> bool:
        """Records were checked, and no finding is a violation."""
        return self.records > 0 and all(finding.severity != "violation" for finding in self.findings)
