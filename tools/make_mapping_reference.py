"""Write docs/reference/mapping.md from the tables in vocab/, or print it with `-`."""

import sys
from collections.abc import Callable, Iterable, Iterator
from operator import itemgetter
from pathlib import Path

from gnd2rdf.model.format import FIELDS, NAME_PARTS, SUBFIELDS, FieldFormat, SubfieldFormat, in_groups
from gnd2rdf.model.vocab import table

PAGE = Path(__file__).resolve().parents[1] / "docs/reference/mapping.md"
Row = dict[str, str]
Cell = Callable[[Row], str]

_HEAD = """\
# Mapping reference

<!-- Made by `make docs` from the tables in vocab/. Edit those. -->

What each field and subfield becomes in the profile `full`. [The RDF model](rdf-model.md) shows how the
terms fit together. "MARC" is the GND's MARC 21, where `$9v:` is a `$9` that starts with `v:`.
Aleph and plain MARC 21 read MARC's tags too.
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
_NAMES = ("heading", "variant", "relation", "otherName")
_TAGS = {"PICA3": "pica3", "PICA+": "pica", "MARC": "marc", "Aleph": "aleph", "Plain MARC 21 only": "marc21"}
_CODES = {"PICA": "pica", "MARC": "marc", "Plain MARC 21": "marc21", "Aleph": "aleph"}
_MANY = 14
_SUBJECTS = {"record": "record", "about": "`/about`", "node": "the field's node"}


def _cell(columns: str, form: str = "{}", between: str = " ", empty: str = "") -> Cell:
    """Each word of some columns, set in a form."""

    def cell(row: Row) -> str:
        words = (word for column in columns.split(", ") for word in row[column].split())
        return between.join(map(form.format, words)) or empty

    return cell


def _terms(columns: str) -> Cell:
    return _cell(columns, "`{}`")


def _list(columns: str, empty: str = "") -> Cell:
    return _cell(columns, between=", ", empty=empty)


def _codes(subfield: SubfieldFormat, dialect: str) -> str:
    return " ".join(f"`${code}`" for code in subfield.codes(dialect))


def _tags(field: FieldFormat) -> Row:
    form = "`{}`" if field.is_local else "{}"
    return {title: ", ".join(map(form.format, field.own_tags(dialect))) for title, dialect in _TAGS.items()}


def _own_subfields(field: FieldFormat) -> list[SubfieldFormat]:
    """Those with a property, apart from the parts of names."""
    rows = in_groups(field.groups) if field.element else []
    return [
        row for row in rows if row.on not in ("", "rule") and not (field.is_link and row.part in NAME_PARTS)
    ]


def _field(field: FieldFormat) -> Row:
    titles = [title for title, elements in _SECTIONS.items() if field.element in elements]
    titles += ["Subfields"] if field.element not in _NAMES and _own_subfields(field) else []
    links = [f"[{title}](#{title.lower().replace(' ', '-')})" for title in titles]
    rdf = [f"`{field.property}`", *links] if field.property else links
    return _tags(field) | {"Meaning": field.label[0], "RDF": ", ".join(rdf)}


def _name_parts() -> Iterator[Row]:
    of_names = dict.fromkeys(row for field in FIELDS if field.element in _NAMES for row in field.rows())
    for row in SUBFIELDS:
        if row in of_names and row.property:
            codes = {title: _codes(row, dialect) for title, dialect in _CODES.items()}
            yield {"Group": row.group} | codes | {"Property": f"`{row.property}`"}


def _subfields() -> Iterator[Row]:
    for field in FIELDS:
        for row in _own_subfields(field) if field.element not in _NAMES else ():
            tags = {"PICA": field.tags("pica3") + field.tags("pica"), "MARC": field.tags("marc21")}
            tags["Aleph"] = field.own_tags("aleph")
            dialects = {"PICA": "pica", "MARC": "marc" if row.code("marc") else "marc21", "Aleph": "aleph"}
            cells = {
                title: f"{', '.join(tags[title])} {codes}"
                if tags[title] and (codes := _codes(row, dialect))
                else ""
                for title, dialect in dialects.items()
            }
            if any(cells.values()):
                yield cells | {
                    "Property": f"`{row.property or field.property}`",
                    "Stands on": _SUBJECTS[row.on],
                }


def _subfields_left_out() -> Iterator[Row]:
    for row in SUBFIELDS:
        if row.left_out:
            fields = [f.pica3 or f.tag("marc21") for f in FIELDS if f.element and row in f.rows()]
            where = ", ".join(dict.fromkeys(fields)) if len(fields) < _MANY else "any that has it"
            codes = {title: _codes(row, dialect) for title, dialect in _CODES.items()}
            yield {"Fields": where} | codes | {"Reason": row.left_out}


def _in_046(column: str) -> Cell:
    codes = {row.part: _codes(row, "marc") for row in in_groups(["046"])}
    return lambda row: codes[row[column]]


def _listed(rows: Iterable[Row]) -> str:
    """A table of rows that are by the titles of its columns."""
    rows = list(rows)
    return _table(rows, {title: itemgetter(title) for title in rows[0]})


def _table(rows: Iterable[Row], columns: dict[str, Cell]) -> str:
    body = ([cell(row).replace("|", r"\|") for cell in columns.values()] for row in rows)
    return "\n".join(f"| {' | '.join(line)} |" for line in (columns, ["---"] * len(columns), *body))


def _with(column: str, name: str) -> list[Row]:
    return [row for row in table(name) if row[column]]


def _blocks() -> Iterator[str]:
    yield "## Fields"
    yield _listed(_field(field) for field in FIELDS if field.element)

    yield "## Record types"
    columns = {"Type": _cell("en"), "Code": _cell("code", "`T{}`", empty="`Tp` with `pif`")}
    columns |= {"Classes": _terms("class, general class"), "Name properties end in": _terms("suffix")}
    yield _table(table("record-types"), columns)
    yield "An entity code adds its class:"
    classes = sorted(_with("entity codes", "classes"), key=lambda row: row["entity codes"])
    yield _table(classes, {"Entity code": _terms("entity codes"), "Class": _terms("class")})

    yield "## Parts of names"
    yield "These stand on the node of a 1XX, 4XX or 7XX; `other` and `vocabulary` are for 7XX alone."
    yield "In MARC and Aleph, a person's `$a` or `$p` is split into surname, forename and prefix."
    yield _listed(_name_parts())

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
    yield _listed(_subfields())

    yield "## Attributes in plain MARC 21"
    yield "These are read as a [relation](#relations) with the code of the first row that fits."
    columns = {"Field": _cell("tag"), "Subfields": _cell("subfield", "`${}`"), "Target": _cell("kind")}
    columns |= {"Record": _list("type", "any"), "`$4`": _terms("code")}
    yield _table(table("marc21-attributes"), columns)
    yield "The first character of `$w` in a 5XX without a `$4`, where it is not `rela`:"
    tracings = [row for row in table("value-codes") if row["list"] == "tracing"]
    yield _table(tracings, {"`$w`": _terms("codes"), "`$4`": _terms("value")})
    yield "A pair of dates in 046 is read as a [548](#dates) with the code given."
    columns = {"Start": _in_046("start"), "End": _in_046("end"), "Record": _list("type", "any")}
    yield _table(table("marc21-periods"), columns | {"`$4`": _terms("code")})

    yield "## Left out on purpose"
    yield "Whole fields. The tags in code are regular expressions."
    yield _listed(_tags(field) | {"Reason": field.left_out} for field in FIELDS if field.left_out)
    yield "Subfields. One that is mapped above is left out only where it adds nothing."
    yield "A code may be followed by the start of the value."
    yield _listed(_subfields_left_out())


if __name__ == "__main__":
    page = f"{_HEAD}\n".encode() + "\n\n".join(_blocks()).encode() + b"\n"
    if sys.argv[1:] == ["-"]:
        sys.stdout.buffer.write(page)
    else:
        PAGE.write_bytes(page)
