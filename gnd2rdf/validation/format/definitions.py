"""The fields and subfields of the GND format in one dialect, from vocab/format/."""

import re
from dataclasses import dataclass
from functools import cache

from gnd2rdf.model.vocab import table

NAME_GROUPS = ("person", "body", "conference", "title", "subject", "place", "term")
"""The groups of subfields that hold a name. In a linked PICA field, they are a copy of the target's."""

_WITH_CREATOR = ("person", "body", "conference")


@dataclass(frozen=True, slots=True)
class SubfieldDefinition:
    name: str
    group: str
    codes: tuple[str, ...]
    """In this dialect, the usual one first."""
    repeatable: bool
    duty: str
    needs: tuple[str, ...]
    excludes: tuple[str, ...]
    form: str
    chosen_by: str


Subfields = dict[str, SubfieldDefinition]
"""By code."""


@dataclass(frozen=True, slots=True, eq=False)
class FieldDefinition:
    pica3: str
    """The PICA3 tag, by which the tables name the field in every dialect. Empty if PICA lacks it."""
    label: tuple[str, str]
    """In English and German."""
    repeatable: bool
    types: frozenset[str]
    """The record types that may have the field; empty for all."""
    left_to_default_rules: frozenset[str]
    subfields: Subfields
    title_subfields: Subfields
    """Those from $t on, where MARC and Aleph name a work after its creator."""
    copies_target: bool
    """Whether an export adds the data of the linked record to the field, as in PICA."""


def code_column(dialect: str) -> str:
    """The column of the tables that has this dialect's subfield codes."""
    return "pica" if dialect == "pica3" else dialect


def _repeats(cell: str, dialect: str) -> bool:
    return cell == "yes" or code_column(dialect) in cell.split()


def _names(cell: str) -> tuple[str, ...]:
    return tuple(filter(None, cell.split(", ")))


def subfields_of(groups: list[str], dialect: str) -> Subfields:
    """The subfields of these groups. Where two share a code, the first group wins."""
    subfields: Subfields = {}
    for group in groups:
        for row in table("format/subfields"):
            if row["group"] == group and (codes := tuple(row[code_column(dialect)].split())):
                definition = SubfieldDefinition(
                    row["subfield"],
                    group,
                    codes,
                    _repeats(row["repeatable"], dialect),
                    row["duty"],
                    _names(row["needs"]),
                    _names(row["excludes"]),
                    row["form"],
                    row["by"],
                )
                for code in codes:
                    subfields.setdefault(code, definition)
    return subfields


def _definition(row: dict[str, str], dialect: str) -> FieldDefinition:
    groups = row["subfields"].split()
    is_pica = code_column(dialect) == "pica"
    takes_title = not is_pica and bool(groups) and groups[0] in _WITH_CREATOR
    return FieldDefinition(
        row["pica3"],
        (row["en"], row["de"]),
        _repeats(row["repeatable"], dialect),
        frozenset(row["types"].split()),
        frozenset(row["default"].split()),
        subfields_of(groups, dialect),
        subfields_of(["title", *groups[1:]], dialect) if takes_title else {},
        is_pica and "link" in groups,
    )


@cache
def definitions(dialect: str) -> dict[str, FieldDefinition]:
    """The fields of the format, by their tags in this dialect."""
    fields: dict[str, FieldDefinition] = {}
    for row in table("format/fields"):
        fields |= dict.fromkeys(row[dialect].split(), _definition(row, dialect))
    return fields


@cache
def copied_codes() -> frozenset[str]:
    """The codes of all that a PICA export may copy from a linked record."""
    return frozenset(subfields_of([*NAME_GROUPS, "copy"], "pica"))


@cache
def _local_tags(dialect: str) -> re.Pattern[str]:
    column = "marc" if dialect == "aleph" else dialect
    return re.compile("|".join(tag for row in table("format/local-fields") for tag in row[column].split()))


def is_local(tag: str, dialect: str) -> bool:
    """Whether the format leaves this tag to a cataloguing system or to one institution."""
    return _local_tags(dialect).fullmatch(tag) is not None


def field_name(dialect: str, tag: str, lang: str) -> str:
    """What a field holds, in a few English or German words; empty for a tag that the format lacks."""
    field = definitions("marc" if dialect == "marc21" else dialect).get(tag)
    return field.label[lang == "de"] if field else ""
