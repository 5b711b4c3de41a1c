"""Message templates, filled in the input's dialect.

{$g}        a subfield of a name, given by its PICA code
{$g value}  the same, followed by the offending value
{548}       a field, given by its PICA3 tag
{subfield}  the offending subfield with its value, where a rule is about several
{name}      a detail that a check in code supplies
{name:text} the same, with the words that other validators show in its place
"""

import re
from collections.abc import Mapping
from functools import cache
from string import Formatter

from gnd2rdf.model.format import FIELDS, NAME_PARTS, SUBFIELDS, name_subfields

_parse = Formatter().parse
_is_pica_plus = re.compile("[0-9]{3}[A-Z@]").match


def verbatim(text: str) -> str:
    """The template that gives this very text."""
    return text.replace("{", "{{").replace("}", "}}")


def published(template: str) -> str:
    """The template as other validators show it: with the codes as written, and without a value."""
    return fill(template, {}, {}, "", {})


def fill(
    template: str, codes: Mapping[str, str], tags: Mapping[str, str], value: str, details: Mapping[str, str]
) -> str:
    """Fill a template. `codes` and `tags` translate its subfields and fields."""
    message = ""
    for text, name, default, _ in _parse(template):
        message += text
        if not name:
            continue
        if name.startswith("$"):
            code, _, with_value = name[1:].partition(" ")
            message += f"${codes.get(code, code)}" + (f' "{value}"' if with_value and value else "")
        elif name.isdecimal():
            tag = tags.get(name) or name
            message += f"{tag} ({name})" if _is_pica_plus(tag) else tag
        else:
            message += details.get(name, default or "…")
    return message


@cache
def subfield_codes(kind: str, source: str, dialect: str, after_creator: bool) -> dict[str, str]:
    """The code in `dialect` for each code that a kind of name has in `source`."""
    return {
        row.code(source): "t" if row.part == "title" and after_creator else row.code(dialect)
        for row in reversed(name_subfields(kind))
        if row.on and row.code(source) and row.code(dialect) and (kind == "title" or row.group != "title")
    }


@cache
def subfield_code(subfield: str, kind: str, dialect: str) -> str:
    """The code, such as `$9U:`, for an element of a kind of name. A code is returned as it is."""
    rows = (*name_subfields(kind), *(SUBFIELDS if subfield in NAME_PARTS else ()))
    return next(
        (f"${row.code(dialect)}" for row in rows if row.part == subfield and row.code(dialect)), subfield
    )


def pica3_tag(dialect: str, tag: str) -> str:
    """The PICA3 tag of a field of PICA+; empty for any other dialect, and where PICA3 has none."""
    from gnd2rdf.validation.format.definitions import definitions

    field = definitions(dialect).get(tag) if dialect == "pica" else None
    return field.pica3 if field else ""


@cache
def field_tags(dialect: str) -> dict[str, str]:
    """The tag in `dialect` for each PICA3 tag."""
    return {field.pica3: field.tag(dialect) for field in FIELDS if field.element}
