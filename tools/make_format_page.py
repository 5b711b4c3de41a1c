"""The generated tables of docs/format-rules.md."""

from collections.abc import Iterator

from gnd2rdf.model.vocab import table

START, END = "<!-- tables: made by tools/make_format.py -->\n", "<!-- end of tables -->\n"
_DIALECTS = {"pica": "PICA", "marc": "MARC 21", "aleph": "Aleph"}


def _table(head: str, rows: Iterator[list[str]]) -> str:
    lines = [head, "|".join(["---"] * (head.count("|") + 1)), *(" | ".join(row) for row in rows)]
    return "".join(f"| {line} |\n" for line in lines)


def _repeatable(cell: str) -> str:
    return cell if cell in ("", "yes") else f"in {' and '.join(_DIALECTS[name] for name in cell.split())}"


def _fields() -> Iterator[list[str]]:
    for row in table("format/fields"):
        tags = [row[dialect] for dialect in ("pica3", "pica", "marc", "aleph")]
        lists = [", ".join(row[column].split()) for column in ("types", "subfields")]
        yield [*tags, row["en"], _repeatable(row["repeatable"]), *lists]


def _subfields() -> Iterator[list[str]]:
    for row in table("format/subfields"):
        codes = [" ".join(f"`${code}`" for code in row[dialect].split()) for dialect in _DIALECTS]
        demands = [f"{word} {row[word].replace(',', ' or')}" for word in ("needs", "excludes") if row[word]]
        demands += [f"form: {row['form']}"] if row["form"] not in ("", "code") else []
        repeatable = _repeatable(row["repeatable"])
        yield [row["group"], row["subfield"], *codes, repeatable, row["duty"], "; ".join(demands)]


def with_tables(page: str) -> str:
    fields = _table("PICA3 | PICA+ | MARC 21 | Aleph | Field | Repeatable | Only in | Subfields", _fields())
    head = "Group | Subfield | PICA | MARC 21 | Aleph | Repeatable | Duty | Demands"
    text = f"\n### Fields\n\n{fields}\n### Subfields\n\n{_table(head, _subfields())}\n"
    return f"{page.partition(START)[0]}{START}{text}{END}{page.partition(END)[2]}"
