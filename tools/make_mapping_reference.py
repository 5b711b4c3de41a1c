"""Write docs/mapping.md from the tables in vocab/, or print it with `-`."""

import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from gnd2rdf.model.vocab import table

PAGE = Path(__file__).resolve().parents[1] / "docs" / "mapping.md"
Row = dict[str, str]
Cell = Callable[[Row], str]

_HEAD = """\
# Mapping reference

<!-- Made by `make docs` from the tables in vocab/. Edit those. -->

What each field and subfield becomes in the profile `full`. [The RDF model](rdf-model.md) shows how the
terms fit together. "MARC" is the GND's MARC 21, where `$9v:` is a `$9` that starts with `v:`.
Aleph uses MARC's tags and codes unless its own are given.
"""
# The fields whose terms stand in a section of their own.
_SECTIONS = {
    "Record types": ("recordType", "olderRecordType", "entityCode"),
    "Parts of names": ("heading",),
    "Variant names": ("variant",),
    "Relations": ("relation",),
    "Dates": ("date", "codedDates"),
    "Mappings": ("otherName",),
    "Attributes in plain MARC 21": ("attribute",),
}
_SUBJECTS = {"record": "record", "about": "`/about`", "node": "the field's node"}


def _cell(columns: str, form: str = "{}", between: str = " ", empty: str = "") -> Cell:
    """Each word of some columns, set in a form."""

    def cell(row: Row) -> str:
        words = (word for column in columns.split(", ") for word in row[column].split())
        return between.join(map(form.format, words)) or empty

    return cell


def _terms(columns: str) -> Cell:
    return _cell(columns, "`{}`")


def _subfields(column: str) -> Cell:
    return _cell(column, "`${}`")


def _list(columns: str, empty: str = "") -> Cell:
    return _cell(columns, between=", ", empty=empty)


def _code(column: str) -> Cell:
    return lambda row: row[column] and f"`{row[column]}`"


def _meaning(field: Row) -> str:
    is_name = field["element"] in ("heading", "variant", "relation", "otherName")
    return field["meaning"] + (f" ({field['kind']})" if is_name else "")


def _rdf(field: Row) -> str:
    titles = [title for title, elements in _SECTIONS.items() if field["element"] in elements]
    if any(row["element"] == field["element"] and row["property"] for row in table("subfields")):
        titles.append("Subfields")
    links = (f"[{title}](#{title.lower().replace(' ', '-')})" for title in titles)
    return ", ".join(filter(None, [_terms("property")(field), *links]))


def _in_field(tags: str, dialect: str) -> Cell:
    def cell(row: Row) -> str:
        field = next(field for field in table("fields") if field["element"] == row["element"])
        return row[dialect] and f"{_list(tags)(field)} {_subfields(dialect)(row)}"

    return cell


def _in_046(column: str) -> Cell:
    codes = {row["part"]: row["marc"] for row in table("subfields") if row["element"] == "codedDates"}
    return lambda row: f"`${codes[row[column]]}`"


def _table(rows: Iterable[Row], columns: dict[str, Cell]) -> str:
    body = ([cell(row).replace("|", r"\|") for cell in columns.values()] for row in rows)
    return "\n".join(f"| {' | '.join(line)} |" for line in (columns, ["---"] * len(columns), *body))


def _with(column: str, name: str) -> list[Row]:
    return [row for row in table(name) if row[column]]


def _blocks() -> Iterator[str]:
    yield "## Fields"
    tags = {"PICA3": "pica3", "PICA+": "pica", "MARC": "marc", "Aleph": "aleph"}
    columns = {title: _list(column) for title, column in tags.items()}
    columns["Plain MARC 21 only"] = _list("marc21")
    yield _table(table("fields"), columns | {"Meaning": _meaning, "RDF": _rdf})

    yield "## Record types"
    columns = {"Type": _cell("en"), "Code": _cell("code", "`T{}`", empty="`Tp` with `pif`")}
    columns |= {"Classes": _terms("class, general class"), "Name properties end in": _terms("suffix")}
    yield _table(table("record-types"), columns)
    yield "An entity code adds its class:"
    classes = sorted(_with("entity codes", "classes"), key=lambda row: row["entity codes"])
    yield _table(classes, {"Entity code": _terms("entity codes"), "Class": _terms("class")})

    yield "## Parts of names"
    yield "These stand on the node of a 1XX, 4XX or 7XX; the kind `other` is for 7XX alone."
    yield "In MARC and Aleph, a person's `$a` or `$p` is split into surname, forename and prefix."
    codes = {"PICA": "pica", "MARC": "marc", "Plain MARC 21": "marc21", "Aleph": "aleph"}
    columns = {"Kind of name": _cell("kind")} | {title: _subfields(column) for title, column in codes.items()}
    yield _table(_with("property", "name-parts"), columns | {"Property": _terms("property")})

    yield "## Variant names"
    yield "Every 4XX gives `gndo:variantName`, and the `gndo:variantNameFor…` of its record's type."
    yield "Its `$4`, or in plain MARC 21 its `$w`, adds:"
    columns = {"`$4`": _terms("code"), "`$w`": _terms("marc21"), "Meaning": _cell("en")}
    columns |= {
        "Record": _list("typed"),
        "Property": _terms("property"),
        "Class of the node": _terms("class"),
    }
    yield _table(table("name-codes"), columns)

    yield "## Relations"
    yield "The first row that fits a 5XX wins. `narrower` is no code of the GND; it stands for `$w h`."
    columns = {"`$4`": _terms("code"), "Target": _list("target", "any"), "Record": _list("type", "any")}
    columns |= {"Property": _terms("property"), "In the profile `skos`": _terms("skos")}
    yield _table(table("relation-codes"), columns)
    yield "A remark on `bezf` that names a kinship adds:"
    yield _table(table("kinship"), {"Remark": _list("dnb, synonyms"), "Property": _terms("property")})

    yield "## Dates"
    yield "A range in 548 goes under its start and end where these exist, any other date under the property."
    columns = {"`$4`": _terms("code"), "Meaning": _cell("en")}
    columns |= {column.title(): _terms(column) for column in ("property", "start", "end")}
    yield _table(table("date-codes"), columns)

    yield "## Mappings"
    yield "A 7XX with a script and no vocabulary is a variant name."
    yield "Any other is a mapping: by its `$4`, and without one a `skos:closeMatch`."
    columns = {"PICA": _terms("pica"), "MARC": _terms("marc"), "Properties": _terms("property, skos")}
    yield _table(table("mapping-codes"), columns)
    yield "A number in 024, in a `$0` or in 7XX becomes an IRI by its scheme or agency:"
    columns = {"Scheme": _list("scheme, also"), "Namespace": _terms("namespace")}
    yield _table(table("identifier-schemes"), columns | {"Also read from addresses under": _terms("sites")})

    yield "## Subfields"
    yield "A field's node hangs on `gndx:relation`, `gndx:dateStatement`, `gndx:source` or `gndx:note`."
    yield "A DDC number with a determinacy goes under `gndo:relatedDdcWithDegreeOfDeterminacy1` to `4`."
    columns = {"PICA3, PICA+": _in_field("pica3, pica", "pica"), "MARC": _in_field("marc, marc21", "marc")}
    columns |= {"Aleph also": _subfields("aleph"), "Property": _terms("property")}
    columns |= {"Stands on": lambda row: _SUBJECTS[row["on"]]}
    yield _table(_with("property", "subfields"), columns)

    yield "## Attributes in plain MARC 21"
    yield "These are read as a [relation](#relations) with the code of the first row that fits."
    columns = {"Field": _cell("tag"), "Subfields": _subfields("subfield"), "Target": _cell("kind")}
    columns |= {"Record": _list("type", "any"), "`$4`": _terms("code")}
    yield _table(table("marc21-attributes"), columns)
    yield "The first character of `$w` in a 5XX without a `$4`, where it is not `rela`:"
    tracings = [row for row in table("value-codes") if row["list"] == "tracing"]
    yield _table(tracings, {"`$w`": _terms("codes"), "`$4`": _terms("value")})
    yield "A pair of dates in 046 is read as a [548](#dates) with the code given."
    columns = {"Start": _in_046("start"), "End": _in_046("end"), "Record": _list("type", "any")}
    yield _table(table("marc21-periods"), columns | {"`$4`": _terms("code")})

    yield "## Left out on purpose"
    yield "`X` in a MARC or PICA3 tag and `.` in a PICA+ tag stand for any character."
    yield "`local` is any tag with a letter. A subfield code may be followed by the start of the value."
    yield "A subfield that is mapped above is left out only where it adds nothing."
    columns = {title: _code(column) for title, column in tags.items() if column != "aleph"}
    yield _table(table("left-out"), columns | {"Reason": _cell("reason")})


if __name__ == "__main__":
    page = f"{_HEAD}\n".encode() + "\n\n".join(_blocks()).encode() + b"\n"
    if sys.argv[1:] == ["-"]:
        sys.stdout.buffer.write(page)
    else:
        PAGE.write_bytes(page)
