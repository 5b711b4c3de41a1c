"""What the GND format allows in one dialect."""

from dataclasses import dataclass
from functools import cache

from gnd2rdf.model.format import FIELDS, KINDS_WITH_TITLE, FieldFormat, SubfieldFormat, in_groups, local_field

NAME_GROUPS = ("person", "body", "conference", "title", "subject", "place", "subdivision", "term", "key")
"""The groups of subfields that hold a name. In a linked PICA field, they are a copy of the target's."""


@dataclass(frozen=True, slots=True)
class SubfieldDefinition:
    name: str
    group: str
    codes: tuple[str, ...]
    """In this dialect, the usual one first."""
    repeatable: bool
    duty: str
    needs: list[str]
    excludes: list[str]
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
    types: list[str]
    """The record types that may have the field; empty for all."""
    left_to_default_rules: list[str]
    subfields: Subfields
    title_subfields: Subfields
    """Those from $t on, where MARC and Aleph name a work after its creator."""
    copies_target: bool
    """Whether an export adds the data of the linked record to the field, as in PICA."""


def code_column(dialect: str) -> str:
    """The column of the tables that has this dialect's subfield codes."""
    return "pica" if dialect == "pica3" else dialect


def _subfield(row: SubfieldFormat, dialect: str) -> SubfieldDefinition:
    codes, repeats = tuple(row.allowed_codes(dialect)), row.repeats(dialect)
    return SubfieldDefinition(
        row.part, row.group, codes, repeats, row.duty, row.needs, row.excludes, row.form, row.chosen_by
    )


def _definition(field: FieldFormat, dialect: str) -> FieldDefinition:
    def subfields(in_title: bool) -> Subfields:
        return {code: _subfield(row, dialect) for code, row in field.allowed(dialect, in_title).items()}

    is_pica = code_column(dialect) == "pica"
    return FieldDefinition(
        field.pica3,
        field.label,
        field.repeats(dialect),
        field.types,
        field.left_to_default_rules,
        subfields(in_title=False),
        subfields(in_title=True) if field.kind in KINDS_WITH_TITLE and not is_pica else {},
        is_pica and field.is_link,
    )


@cache
def definitions(dialect: str) -> dict[str, FieldDefinition]:
    """The fields of the format, by their tags in this dialect."""
    fields: dict[str, FieldDefinition] = {}
    for field in FIELDS:
        fields |= dict.fromkeys(field.allowed_tags(dialect), _definition(field, dialect))
    return fields


@cache
def copied_codes() -> frozenset[str]:
    """The codes of all that a PICA export may copy from a linked record."""
    return frozenset(code for row in in_groups([*NAME_GROUPS, "copy"]) for code in row.allowed_codes("pica"))


def is_local(tag: str, dialect: str) -> bool:
    """Whether the format leaves this tag to a cataloguing system or to one institution."""
    return local_field(dialect, tag) is not None


def field_name(dialect: str, tag: str, lang: str) -> str:
    """What a field holds, in a few English or German words; empty for a tag that the format lacks."""
    field = definitions("marc" if dialect == "marc21" else dialect).get(tag)
    return field.label[lang == "de"] if field else ""
