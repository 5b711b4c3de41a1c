"""The generated tables of docs/reference/rules.md."""

from collections.abc import Iterator

from gnd2rdf.model.format import FIELDS, SUBFIELDS, FieldFormat, SubfieldFormat

START, END = "<!-- tables: made by tools/make_format.py -->\n", "<!-- end of tables -->\n"
_DIALECTS = {"pica": "PICA", "marc": "MARC 21", "aleph": "Aleph"}
_IN_FORMAT = [field for field in FIELDS if any(map(field.allowed_tags, _DIALECTS))]


def _table(head: str, rows: Iterator[list[str]]) -> str:
    lines = [head, "|".join(["---"] * (head.count("|") + 1)), *(" | ".join(row) for row in rows)]
    return "".join(f"| {line} |\n" for line in lines)


def _repeatable(row: FieldFormat | SubfieldFormat) -> str:
    names = [name for dialect, name in _DIALECTS.items() if row.repeats(dialect)]
    return "yes" if len(names) == len(_DIALECTS) else f"in {' and '.join(names)}" if names else ""


def _fields() -> Iterator[list[str]]:
    for field in _IN_FORMAT:
        tags = [" ".join(field.allowed_tags(dialect)) for dialect in ("pica3", *_DIALECTS)]
        yield [
            *tags,
            field.label[0],
            _repeatable(field),
            ", ".join(field.types),
            ", ".join(field.allowed_groups),
        ]


def _subfields() -> Iterator[list[str]]:
    for row in SUBFIELDS:
        codes = [" ".join(f"`${code}`" for code in row.allowed_codes(dialect)) for dialect in _DIALECTS]
        demands = [f"needs {' or '.join(row.needs)}"] if row.needs else []
        demands += [f"excludes {' or '.join(row.excludes)}"] if row.excludes else []
        demands += [f"form: {row.form}"] if row.form not in ("", "code") else []
        if any(codes):
            yield [row.group, row.part, *codes, _repeatable(row), row.duty, "; ".join(demands)]


def with_tables(page: str) -> str:
    fields = _table("PICA3 | PICA+ | MARC 21 | Aleph | Field | Repeatable | Only in | Subfields", _fields())
    head = "Group | Subfield | PICA | MARC 21 | Aleph | Repeatable | Duty | Demands"
    text = f"\n#### Fields\n\n{fields}\n#### Subfields\n\n{_table(head, _subfields())}\n"
    return f"{page.partition(START)[0]}{START}{text}{END}{page.partition(END)[2]}"
