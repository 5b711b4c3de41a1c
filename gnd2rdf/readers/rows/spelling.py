"""The entries of a row as the fields of the GND's MARC 21 or of PICA+."""

import re
from collections.abc import Iterator
from functools import cache

from gnd2rdf.model.authority import Parts
from gnd2rdf.model.format import FieldFormat, field_for, field_format
from gnd2rdf.model.name_strings import NON_SORT_END, NON_SORT_START
from gnd2rdf.model.records import SUBFIELD, Field, Place, Record
from gnd2rdf.model.rows import THIS_TABLE, Entry, RowRecord
from gnd2rdf.model.vocab import table

_LETTERS = {row["type"]: row["code"] or "p" for row in table("record-types")}
_INDICATORS = {"body": "2 ", "conference": "2 ", "title": " 0", "externalId": "7 ", "publication": " 0"}
_SCHEMES = {"gender": "iso5218", "languageCode": "iso639-2b", "subjectCategory": "sswd"}
_ISO_5218 = {"m": "1", "f": "2"}
_ONE_FIELD = ("geographicAreaCode", "languageCode", "subjectCategory")
_ONLY_NAMES = ("surname", "forename", "prefix", "personalName")
_ANGLES = re.compile("<<([^<>]*)>>")


def as_record(entries: list[Entry], place: Place) -> RowRecord:
    """The row as the table's own record."""
    fields = _fields(entries, "marc")
    columns = [column for _, column in fields]
    return RowRecord(
        "marc", [field for field, _ in fields], place, None, "gnd", columns=columns, entries=entries
    )


def as_draft(row: RowRecord, dialect: str) -> Record | None:
    """The row as a proposal for the GND, in `marc` or `pica`. None for a deleted or merged one.

    The GND knows neither the table's ids nor its own properties, and asks for a subset and some countries.
    """
    elements = {entry.element: entry for entry in row.entries}
    if "change" in elements or "redirect" in elements:
        return None
    entries = [Entry("subset", "", [("subset", "f")])]
    for entry in row.entries:
        if entry.element == "controlNumber":
            entries.append(Entry("note", "", [("text", f"Eigene Nummer: {entry.parts[0][1]}")]))
        elif entry.element == "own":
            entries.append(Entry("note", "", [("text", f"{entry.column}: {entry.parts[0][1]}")]))
        else:
            entries.append(entry._replace(parts=list(_for_the_gnd(entry))))
        if ("scheme", "DE-588") in entry.parts:
            entries.append(Entry("note", "", [("text", f"Schon in der GND: {entry.parts[0][1]}")]))
    if "geographicAreaCode" not in elements and elements["heading"].kind in ("body", "place"):
        entries.append(Entry("geographicAreaCode", "", [("code", "ZZ")]))
    fields = [field for field, _ in _fields(entries, dialect)]
    return Record(dialect, fields, row.place, convention="gnd" if dialect == "marc" else None)


def _for_the_gnd(entry: Entry) -> Iterator[tuple[str, str]]:
    for part, value in entry.parts:
        is_own_code = part == "relationCode" and entry.element == "variant" and value not in _name_codes()
        if is_own_code or part == "link":
            yield "remark", value
        elif part != "row":
            yield "gnd" if part == "gnd of row" else part, value


@cache
def _name_codes() -> set[str]:
    return {row["code"] for row in table("name-codes")}


def _fields(entries: list[Entry], dialect: str) -> list[tuple[Field, str]]:
    """Each field with its column, in the order of the tags."""
    spell = _marc if dialect == "marc" else _pica
    fields = [(field, entry.column) for entry in _with_lists_joined(entries) for field in spell(entry)]
    fields.sort(key=lambda pair: pair[0][0])
    if dialect == "marc":
        changes = (entry for entry in entries if entry.element in ("change", "redirect"))
        change = next(changes, Entry("", "", []))
        status = {"change": "d", "redirect": "x"}.get(change.element, "n")
        fields.insert(0, (("LDR", f"00000{status}z  a2200000n  4500"), change.column))
    return fields


def _with_lists_joined(entries: list[Entry]) -> Iterator[Entry]:
    lists: dict[str, Entry] = {}
    for entry in entries:
        entry = entry._replace(parts=[part for part in entry.parts if part[1]])
        if entry.element not in _ONE_FIELD:
            yield entry
        elif (first := lists.setdefault(entry.element, entry)) is not entry:
            first.parts.extend(entry.parts)
    yield from lists.values()


@cache
def _format(element: str, kind: str) -> FieldFormat:
    if element == "note":
        found = field_format("pica3", "667")
    else:
        found = field_for(element, "" if element == "redirect" else kind.replace("family", "person"))
    assert found, element
    return found


@cache
def _code(field: FieldFormat, part: str, dialect: str) -> str:
    return next(code for row in field.rows() if row.part == part and (code := row.code(dialect)))


def _content(field: FieldFormat, parts: Parts, dialect: str) -> str:
    return "".join(SUBFIELD + _code(field, part, dialect) + value for part, value in parts)


def _marc(entry: Entry) -> Iterator[Field]:
    element, kind, parts, _ = entry
    given = dict(parts)
    if element == "controlNumber":
        # A number that starts with brackets would name an agency, such as the GND.
        yield "001", "()" * given["number"].startswith("(") + given["number"]
    elif element == "recordType":
        yield "075", f"  \x1fb{_LETTERS[given['type']]}\x1f2gndgen"
        if "entityCode" in given:
            yield "075", f"  \x1fb{given['entityCode']}\x1f2gndspec"
    elif element == "subset":
        yield "079", f"  \x1fag\x1fq{given['subset']}"
    elif element == "own":
        yield kind, f"  \x1fa{given['a']}"
    elif element == "redirect":
        field = _format(element, kind)
        yield field.tag("marc"), "  " + _content(field, [("change", "Umlenkung"), *_marc_link(given)], "marc")
    elif element != "change":
        field = _format(element, kind)
        indicators = _INDICATORS.get(field.kind or element, "  ")
        if field.kind == "person":
            indicators = "3 " if kind == "family" else "1 " if "surname" in given else "0 "
        yield field.tag("marc"), indicators + _content(field, _marc_parts(entry), "marc")


def _marc_link(given: dict[str, str]) -> Parts:
    if "row" in given:
        return [("link", f"({THIS_TABLE}){given['row']}")]
    return [("link", f"(DE-588){given['gnd']}")] if "gnd" in given else []


def _marc_parts(entry: Entry) -> Parts:
    given = dict(entry.parts)
    done = ("row", "gnd", "gnd of row", *_ONLY_NAMES, "start", "end", "approximate")
    parts = [part for part in entry.parts if part[0] not in done]
    if entry.element == "gender":
        parts = [(part, _ISO_5218.get(value, value)) for part, value in parts]
    if entry.element in _SCHEMES:
        parts.append(("scheme", _SCHEMES[entry.element]))
    if "approximate" in given:
        parts.insert(0, ("point", f"ca. {given['approximate']}"))
    elif "start" in given or "end" in given:
        parts.insert(0, ("point", f"{given.get('start', '')}-{given.get('end', '')}"))
    if name := ", ".join(given[part] for part in ("surname", "personalName", "forename") if part in given):
        name += f" {NON_SORT_START}{given['prefix']}{NON_SORT_END}" if "prefix" in given else ""
        parts.insert(sum(part in given for part in ("script", "language")), ("invertedName", name))
    marked = [(part, _ANGLES.sub(f"{NON_SORT_START}\\1{NON_SORT_END}", value)) for part, value in parts]
    return _marc_link(given) + (marked if entry.kind else parts)


def _pica(entry: Entry) -> Iterator[Field]:
    element, kind, parts, _ = entry
    given, field = dict(parts), _format(element, kind)
    if element == "recordType":
        yield field.tag("pica"), _content(field, [("code", f"T{_LETTERS[given['type']]}")], "pica")
        if "entityCode" in given:
            yield from _pica(Entry("entityCode", "", [("code", given["entityCode"])]))
        return
    if element == "gender" and given["code"] == "0":
        return  # PICA has no code for an unknown gender
    if element == "externalId":
        parts = parts[::-1]
    if "script" in given:
        parts = [("fieldLink", "01"), *parts]
    if kind:
        parts = [(part, re.sub("<<([^<>]*)>>( ?)", r"\1\2@", value, count=1)) for part, value in parts]
    if number := given.get("gnd"):
        yield field.tag("pica"), _pica_link(field, number, parts)
    else:
        yield field.tag("pica"), _content(field, parts, "pica")


def _pica_link(field: FieldFormat, number: str, parts: Parts) -> str:
    """A link as WinIBW shows it. Only a GND id without a hyphen is also the record's IDN."""
    own = [part for part in parts if part[0] in ("relationCode", "remark")]
    name = [part for part in parts if part not in own and part[0] != "gnd"]
    shown = _content(field, name, "pica").replace("$", "$$").replace("\x1fd", ", ", field.kind == "person")
    shown = shown.removeprefix("\x1fa").replace(SUBFIELD, "$")
    idn = "..." if "-" in number else number
    return f"\x1f9{idn}\x1f8{shown or number} ; ID: gnd/{number}{_content(field, own, 'pica')}"
