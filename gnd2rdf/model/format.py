"""The format: the fields and subfields of vocab/format/, in each dialect.

A dialect is pica3, pica, marc (the GND's MARC 21), marc21 (plain MARC 21) or aleph.
"""

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from sys import intern

from gnd2rdf.model.vocab import table

KINDS_WITH_TITLE = ("person", "body", "conference")
"""The kinds of name that a title may follow, from $t on."""

# What a field with a name reads beside its own groups. A subfield that its kind lacks is read as in a title.
_IN_ANY_NAME = ("subdivision", "script", "relation", "validity", "remark", "usedBy", "title")
_IN_ANY_LINK = ("relevance", "copy")


def _all(cell: str) -> list[str]:
    return cell.replace("(", "").replace(")", "").split()


def _allowed(cell: str) -> list[str]:
    return cell.partition("(")[0].split()


def _column(dialect: str) -> str:
    return "pica" if dialect == "pica3" else dialect


def _repeats(cell: str, dialect: str) -> bool:
    return cell == "yes" or _column(dialect) in cell.split()


class SubfieldFormat:
    """A row of vocab/format/subfields.tsv, whose head explains the columns."""

    def __init__(self, row: dict[str, str]) -> None:
        self._row = row
        # Interned, so that comparing them with the names in the code is quick.
        self.part, self.on, self.value = intern(row["part"]), intern(row["on"]), intern(row["value"])
        self.group, self.property = row["group"], row["property"]
        self.joiner, self.left_out = row["joiner"], row["left out"]
        self.duty, self.form, self.chosen_by = row["duty"], row["form"], row["by"]
        self.needs = row["needs"].replace(",", "").split()
        self.excludes = row["excludes"].replace(",", "").split()
        self.in_430 = row["in 430"].split()

    def __repr__(self) -> str:
        return f"<subfield {self.group} {self.part}>"

    def codes(self, dialect: str) -> list[str]:
        """The codes that are read, the usual one first."""
        cell = self._row[_column(dialect)]
        return _all((cell or self._row["marc"]).strip("-") if dialect == "marc21" else cell)

    def allowed_codes(self, dialect: str) -> list[str]:
        return _allowed(self._row[_column(dialect)])

    def code(self, dialect: str) -> str:
        """The usual code; empty if the dialect lacks the subfield."""
        return next(iter(self.codes(dialect)), "")

    def repeats(self, dialect: str) -> bool:
        return _repeats(self._row["repeatable"], dialect)


Subfields = dict[str, SubfieldFormat]
"""By code."""


class FieldFormat:
    """A row of vocab/format/fields.tsv, whose head explains the columns."""

    def __init__(self, row: dict[str, str]) -> None:
        self._row = row
        self.element, self.kind, self.property = intern(row["element"]), intern(row["kind"]), row["property"]
        self.pica3, self.pica3_form = row["pica3"].strip("()"), row["pica3 form"]
        self.label, self.left_out = (row["en"], row["de"]), row["left out"]
        self.types, self.rdf_path = row["types"].split(), row["rdf"].split()
        self.left_to_default_rules = row["default"].split()
        self.is_local = row["default"] == "local"
        self.groups, self.allowed_groups = _all(row["subfields"]), _allowed(row["subfields"])
        self.is_link = "link" in self.groups
        self.has_name = bool(self.kind) or self.element in ("redirect", "split")

    def __repr__(self) -> str:
        return f"<field {self.pica3 or self.tag('marc21')} {self.label[0]}>"

    def own_tags(self, dialect: str) -> list[str]:
        return _all(self._row[dialect])

    def tags(self, dialect: str) -> list[str]:
        """The tags that are read, the usual one first."""
        return self.own_tags(dialect) + (self.own_tags("marc") if dialect in ("aleph", "marc21") else [])

    def allowed_tags(self, dialect: str) -> list[str]:
        return [] if self.is_local else _allowed(self._row[dialect])

    def tag(self, dialect: str) -> str:
        """The usual tag; empty if the dialect lacks the field."""
        return next(iter(self.tags(dialect)), "")

    def repeats(self, dialect: str) -> bool:
        return _repeats(self._row["repeatable"], dialect)

    def rows(self, in_title: bool = False) -> list[SubfieldFormat]:
        """The subfields of every dialect. `in_title`: from $t on, where a work is named after its creator."""
        groups = [*self.groups]
        if self.has_name:
            groups += [self.kind, *_IN_ANY_NAME, *(_IN_ANY_LINK if self.is_link else ())]
        if in_title:
            groups = ["title" if group == self.kind else group for group in groups]
        return in_groups([*groups, "any"])

    def subfields(self, dialect: str, in_title: bool = False) -> Subfields:
        """The subfields that are read or left out on purpose."""
        return _subfields(self, dialect, in_title)

    def reason_left_out(self, dialect: str, subfield: str) -> str:
        """Why a subfield, given as code and value, gives no triple; empty if that is not on purpose."""
        return _reason(self, dialect, subfield[:5])

    def allowed(self, dialect: str, in_title: bool = False) -> Subfields:
        """The subfields that the GND format allows."""
        groups = ["title", *self.allowed_groups[1:]] if in_title else self.allowed_groups
        subfields: Subfields = {}
        for subfield in in_groups(groups):
            for code in subfield.allowed_codes(dialect):
                subfields.setdefault(code, subfield)
        return subfields


SUBFIELDS = [SubfieldFormat(row) for row in table("format/subfields")]
FIELDS = [FieldFormat(row) for row in table("format/fields")]

_GROUPS: dict[str, list[SubfieldFormat]] = {}
for _subfield in SUBFIELDS:
    _GROUPS.setdefault(_subfield.group, []).append(_subfield)


def in_groups(groups: Iterable[str]) -> list[SubfieldFormat]:
    return [subfield for group in dict.fromkeys(groups) if group for subfield in _GROUPS[group]]


@cache
def _subfields(field: FieldFormat, dialect: str, in_title: bool) -> Subfields:
    rows = field.rows(in_title)
    subfields: Subfields = {}
    for column in (dialect, "marc") if dialect == "aleph" and not field.has_name else (dialect,):
        for subfield in rows:
            for code in subfield.codes(column):
                subfields.setdefault(code, subfield)
    return subfields


@lru_cache(maxsize=4096)
def _reason(field: FieldFormat, dialect: str, subfield: str) -> str:
    for in_title in (False, True):
        subfields = field.subfields(dialect, in_title)
        for start in (subfield, subfield[:3], subfield[:1]):
            if (row := subfields.get(start)) and row.left_out:
                return row.left_out
    return ""


def name_subfields(kind: str) -> list[SubfieldFormat]:
    """The subfields of a kind of name: its own, then those that any name can have."""
    return in_groups([kind if kind in _GROUPS else "", *_IN_ANY_NAME])


NAME_PARTS = {
    subfield.part: subfield.property
    for field in FIELDS
    if field.element in ("variant", "relation", "otherName")
    for subfield in field.rows()
    if subfield.property
}
"""The property of each part of a name, as a prefixed name."""


@cache
def _by_tag(dialect: str) -> dict[str, FieldFormat]:
    """A dialect's own tags go before those that it shares with MARC, and a tag in brackets comes last."""
    fields: dict[str, FieldFormat] = {}
    for column in (dialect, "marc") if dialect in ("aleph", "marc21") else (dialect,):
        for tags in (FieldFormat.allowed_tags, FieldFormat.own_tags):
            for field in FIELDS:
                for tag in () if field.is_local else tags(field, column):
                    fields.setdefault(tag, field)
    return fields


def field_format(dialect: str, tag: str) -> FieldFormat | None:
    """The field that has this tag. None for an unknown or a local tag."""
    return _by_tag(dialect).get(tag)


@lru_cache(maxsize=4096)
def local_field(dialect: str, tag: str) -> FieldFormat | None:
    """The row for a tag that the format leaves to a cataloguing system or to one institution."""
    local = (field for field in FIELDS if field.is_local)
    return next((field for field in local if any(re.fullmatch(p, tag) for p in field.tags(dialect))), None)


@cache
def field_for(element: str, kind: str = "") -> FieldFormat | None:
    return next((f for f in FIELDS if element and f.element == element and kind in ("", f.kind)), None)


def tag_for(dialect: str, element: str, kind: str = "") -> str:
    """The tag that a dialect has for a field; empty if it has none."""
    field = field_for(element, kind)
    return field.tag(dialect) if field else ""


def reason_left_out(dialect: str, tag: str) -> str | None:
    """Why a whole field is left out; None if that is not on purpose."""
    field = field_format(dialect, tag) or local_field(dialect, tag)
    return (field and field.left_out) or None
