"""What a repair is given, and what it gives back. It sees a PICA3 line as its PICA+ field."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from gnd2rdf.model.authority import Authority
from gnd2rdf.model.format import KINDS_WITH_TITLE, field_format
from gnd2rdf.model.records import SUBFIELD


class Found(Protocol):
    """What repairs need of a finding."""

    @property
    def rule(self) -> str: ...
    @property
    def index(self) -> int | None: ...
    @property
    def value(self) -> str: ...


class Successor(NamedTuple):
    gnd_id: str
    idn: str
    """Empty if it is not known."""


SuccessorOf = Callable[[str], Successor | None]
"""For a GND id or `(DE-101)` and an IDN: the live record that it was merged into, if it was."""


class Subfield(NamedTuple):
    code: str
    """With the prefix that it has in MARC's $9, such as `9v:`."""
    value: str
    part: str = ""
    """This and `group` are as in vocab/format/subfields.tsv; empty for a code that is not there."""
    group: str = ""


class Patch(NamedTuple):
    field: int
    subfields: list[Subfield] | None
    """None deletes the field."""
    insert: bool = False
    """The subfields make a new field with the same tag and indicators, before this one."""


@dataclass
class Faulty:
    """A finding in its record."""

    authority: Authority
    finding: Found
    findings: Sequence[Found]
    """All of the record."""
    successor_of: SuccessorOf | None = None

    @property
    def dialect(self) -> str:
        dialect = self.authority.record.dialect
        return "marc21" if self.authority.outside_gnd else dialect.removesuffix("3")

    def element(self, index: int) -> str:
        form = field_format(self.dialect, self.authority.fields[index][0])
        return form.element if form else ""

    def subfields(self, index: int | None = None) -> list[Subfield]:
        """Those of a field, by default of the faulty one."""
        index = self.finding.index if index is None else index
        if index is None:
            return []
        tag, content = self.authority.fields[index]
        if tag == "880":
            tag = content.partition(f"{SUBFIELD}6")[2][:3]
        form, in_title = field_format(self.dialect, tag), False
        result = []
        for text in filter(None, content.split(SUBFIELD)[1:]):
            code = text[:3] if text[0] == "9" and text[2:3] == ":" else text[0]
            in_title |= code == "t" and form is not None and form.kind in KINDS_WITH_TITLE
            row = form.subfields(self.dialect, in_title).get(code) if form else None
            result.append(Subfield(code, text[len(code) :], *((row.part, row.group) if row else ())))
        return result

    def patch(self, subfields: list[Subfield]) -> Patch | None:
        """The faulty field with these subfields; None if they are what it has, or if none is left."""
        index = self.finding.index
        return (
            Patch(index, subfields)
            if index is not None and subfields and subfields != self.subfields()
            else None
        )

    def rewritten(self, rewrite: Callable[[Subfield], str]) -> Patch | None:
        """The faulty field with a new value for each subfield. One whose value becomes empty is deleted."""
        pairs = ((subfield, rewrite(subfield)) for subfield in self.subfields())
        return self.patch([old._replace(value=new) for old, new in pairs if new or not old.value])
