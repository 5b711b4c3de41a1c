"""The cells of one row as the entries of a record."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

from gnd2rdf.model.authority import Parts
from gnd2rdf.model.identifiers import has_gnd_form, parse_id
from gnd2rdf.model.name_strings import name_string
from gnd2rdf.model.rows import Entry
from gnd2rdf.model.vocab import table
from gnd2rdf.readers.damage import Unreadable, quoted
from gnd2rdf.readers.rows import values
from gnd2rdf.readers.rows.columns import Column, RowType, key
from gnd2rdf.readers.rows.values import Date

Cell = tuple[Column, str]
"""One value. A cell that has several gives several."""

_KINDS = {row["type"]: row["kind"] for row in table("record-types")} | {"family": "family"}
_EXACT = {"datl": "datx", "datw": "datz"}
_NEED_LANGUAGE = ("Arab", "Cyrl", "Deva")
_ALL_KINDS = set(_KINDS.values())
_REMARK = re.compile(r"(.+?) ?\{(.*)\}").fullmatch
_DATE_REMARK = re.compile(r"(.+?) ?[({\[](.*)[)}\]]").fullmatch
_NAME_AND_ID = re.compile(r"(.+?) ?[(<\[]((?:\(DE-588\))?[^()<>\[\]]+)[)>\]]").fullmatch
_NUMBER_OR_ADDRESS = re.compile(r"https?://\S+|[^\s\d]*\d\S*|[a-z]{0,2}[\d X-]+").fullmatch
_YES = {"yes", "y", "ja", "j", "x", "true", "wahr", "1"}
_NO = {"", "no", "n", "nein", "false", "falsch", "0"}


class Target(NamedTuple):
    """What a link needs to know of a row."""

    kind: str
    parts: Parts
    gnd_id: str


def is_yes(text: str) -> bool:
    return key(text) in _YES


def shape_of(id: str) -> str:
    """`p#` for p17; empty for a text without a digit."""
    return re.sub(r"\d+", "#", id) if re.search(r"\d", id) else ""


@dataclass
class RowReader:
    cells: list[Cell]
    type: RowType
    day_first: bool | None
    remark: Callable[[Column, str, str], None]
    """Told of a value that is not taken as it stands: its column, the value, and cause and remedy."""

    def __post_init__(self) -> None:
        self.kind = _KINDS[self.type.name]

    def of(self, role: str) -> list[Cell]:
        return [cell for cell in self.cells if cell[0].meaning.role == role]

    def target(self) -> Target:
        ids = (values.gnd_id_in(text) for _, text in self.of("gnd_id"))
        return Target(
            self.kind, next((name.parts for name in self._names()), []), next(filter(None, ids), "")
        )

    def entries(self, rows: Mapping[str, Target], shapes: set[str]) -> list[Entry]:
        """`rows` are those that have an id, and `shapes` the shapes of these ids. Raises Unreadable."""
        self._rows, self._shapes = rows, shapes
        changes, names = list(self._changes()), list(self._names())
        if not (names or changes):
            raise Unreadable("row without name", "the row has no name; add it, or empty the row")
        typed = "".join(column.heading for column, _ in self.of("type")[:1])
        entries = [Entry("controlNumber", "", [("number", id)], c.heading) for c, id in self.of("id")[:1]]
        entries += [Entry("recordType", "", [*zip(("type", "entityCode"), self.type, strict=True)], typed)]
        entries += [*changes, *names, *self._same_as(), *self._dates(), *self._coordinates()]
        for column, text in self.cells:
            if (entry := self._entry(column, text)) and not any(entry[:3] == other[:3] for other in entries):
                entries.append(entry)
        return entries

    def _entry(self, column: Column, text: str) -> Entry | None:
        role, code, part, _ = column.meaning
        if role == "variant":
            return self._variant(column, text, code)
        if role == "relation" and code == "spra" and (language := values.code_of("languageCode", text)):
            return Entry("languageCode", "", [("code", language)], column.heading)
        if role == "relation":
            kind, parts = self._link(column, text, part.split())
            return Entry("relation", kind, [*parts, ("relationCode", code)], column.heading)
        if role == "field" and part == "link":
            return Entry(code, "subject", self._link(column, text, ["subject"])[1], column.heading)
        if role == "field":
            part = "url" if code == "source" and re.fullmatch(r"https?://\S+", text) else part
            return Entry(code, "", [(part, values.code_of(code, text) or text)], column.heading)
        if role == "homepage":
            return Entry("source", "", [("citation", "Homepage"), ("url", text)], column.heading)
        if role == "externalId" and not _NUMBER_OR_ADDRESS(text):
            self.remark(column, text, "is no number and no address; it was left out")
        elif role == "externalId":
            scheme = code or ("uri" if "://" in text else "")
            return Entry("externalId", "", [("number", text), ("scheme", scheme)], column.heading)
        return Entry("own", code, [("a", text)], column.heading) if role == "own" else None

    def _names(self) -> Iterator[Entry]:
        """The heading, then as variants whatever else the columns of names say."""
        whole, apart = self.of("name"), self.of("part")
        given = {column.meaning.key: text for column, text in reversed(apart)}
        headings = ", ".join(dict.fromkeys(column.heading for column, _ in apart))
        if whole and given and given.keys().isdisjoint(("surname", "personalName")):
            # `Name` beside `Vorname` is the surname, unless it has the forename too.
            column, text = whole.pop(0)
            headings = f"{column.heading}, {headings}"
            if "," in text or _words(given.get("forename", "")) & _words(text):
                typed = dict(values.name_parts(text, self.kind))
                given = typed | {part: given[part] for part in given if part != "forename"}
            else:
                given["surname"] = text
        names = [(values.name_parts(text, self.kind), column.heading) for column, text in whole]
        if given:
            is_inverted = any("," in text for _, text in whole[:1])
            names.insert(int(is_inverted), (self._put_together(given), headings))
        said: list[set[str]] = []
        for parts, heading in names:
            words = _words(name_string(self.kind, parts))
            if not any(words <= other for other in said):
                yield Entry("variant" if said else "heading", self.kind, parts, heading)
                said.append(words)
        # Several values in a column of parts: `Meyer | Maier`.
        for column, text in apart:
            if text != given.get(column.meaning.key, text) and not any(_words(text) <= w for w in said):
                parts = self._put_together(given | {column.meaning.key: text})
                yield Entry("variant", self.kind, parts, column.heading)

    def _put_together(self, given: dict[str, str]) -> Parts:
        main = given.get("surname") or given.get("personalName") or ""
        forename = values.with_prefix(given["forename"]) if "forename" in given else []
        prefix = [("prefix", given["prefix"])] if "prefix" in given and len(forename) < 2 else []
        rest = [(part, given[part]) for part in ("counting", "nameAddition") if part in given]
        if self.kind == "person" and main and (forename or (prefix and "surname" in given)):
            return [("surname", main), *forename, *prefix, *rest]
        text = ", ".join(filter(None, (main, given.get("forename"))))
        if self.kind in ("person", "family"):
            return [*(values.name_parts(text, self.kind) if text else []), *prefix, *rest]
        return values.name_parts(" ".join([text, *(value for _, value in prefix + rest)]).strip(), self.kind)

    def _variant(self, column: Column, text: str, code: str) -> Entry:
        language = values.code_of("languageCode", column.language) or column.language
        script = values.script_of(text)
        parts = [("script", script), ("language", language or ("und" if script in _NEED_LANGUAGE else ""))]
        parts += [*values.name_parts(text, self.kind), ("relationCode", code)]
        return Entry("variant", self.kind, [part for part in parts if part[1]], column.heading)

    def _same_as(self) -> Iterator[Entry]:
        numbers = {}
        for column, text in self.of("gnd_id"):
            if number := values.gnd_id_in(text):
                numbers[number] = column.heading
            else:
                self.remark(column, text, "is no GND id, or its check digit is wrong; it was left out")
        for number, heading in numbers.items():
            # Under the scheme `gnd`, a 024 would make the row that GND record.
            yield Entry("externalId", "", [("number", number), ("scheme", "DE-588")], heading)

    def _changes(self) -> Iterator[Entry]:
        for column, text in self.of("mergedInto")[:1]:
            kind, parts = self._link(column, text, [])
            if dict(parts).keys().isdisjoint(("row", "gnd")):
                raise Unreadable(
                    "merged into no record",
                    f"column {quoted(column.heading)}: {quoted(text)} is no row's id and no GND id; "
                    "correct it",
                )
            yield Entry("redirect", kind, parts, column.heading)
            return
        for column, text in self.of("deleted")[:1]:
            if is_yes(text):
                yield Entry("change", "", [], column.heading)
            elif key(text) not in _NO:
                raise Unreadable(
                    "neither yes nor no",
                    f"column {quoted(column.heading)} has {quoted(text)}; write yes or no",
                )

    def _link(self, column: Column, text: str, kinds: list[str]) -> tuple[str, Parts]:
        """Kind and parts of what a cell points to. The parts `row` and `gnd` hold the ids."""
        remark = []
        if text not in self._rows and (found := _REMARK(text)):
            text, remark = found[1], [("remark", found[2])]
        if target := self._rows.get(text):
            return target.kind, [("row", text), ("gnd of row", target.gnd_id), *target.parts, *remark]
        name, number = "", values.gnd_id_in(text)
        if not number and (found := _NAME_AND_ID(text)) and (number := values.gnd_id_in(found[2])):
            name = found[1]
        kind = self._kind_of_target(kinds, number)
        if number:
            return kind, [("gnd", number), *(values.name_parts(name, kind) if name else []), *remark]
        if parse_id(text).kind == "gnd" or has_gnd_form(text):
            self.remark(column, text, "is no GND id, or its check digit is wrong; it was kept as text")
        elif re.fullmatch(r"https?://\S+", text):
            return kind, [("link", text), *remark]
        elif shape_of(text) in self._shapes and column.meaning.role != "mergedInto":
            self.remark(column, text, "is the id of no row; it was kept as text")
        return kind, [*values.name_parts(text, kind), *remark]

    def _kind_of_target(self, kinds: list[str], number: str) -> str:
        """The likeliest of the kinds that the property allows. No person's GND id has a hyphen."""
        if "-" in number:
            kinds = [kind for kind in kinds if kind not in ("person", "family")] or kinds
        if not kinds:
            return self.kind
        usual = ["person"] if len(kinds) < len(_ALL_KINDS) - 1 else []
        return next(kind for kind in (*usual, self.kind, "subject", *kinds) if kind in kinds)

    def _dates(self) -> Iterator[Entry]:
        by_code: dict[str, dict[str, list[Cell]]] = {}
        for cell in self.of("date"):
            by_code.setdefault(cell[0].meaning.key, {}).setdefault(cell[0].meaning.detail, []).append(cell)
        for code, cells in by_code.items():
            for pair in zip_longest(cells.get("start", []), cells.get("end", [])):
                yield from self._period(code, *pair)
            for column, text in cells.get("property", []):
                yield from self._whole(code, column, text)

    def _date(self, column: Column, text: str) -> tuple[Date | None, Parts]:
        found = _DATE_REMARK(text)
        bare, remark = (found[1], [("remark", found[2])]) if found else (text, [])
        if values.is_ambiguous(bare, self.day_first):
            self.remark(
                column, text, "may have day or month first, so only the year was taken; write 03.04.1901"
            )
            remark.append(("remark", bare))
        date = values.date_of(bare, self.day_first)
        return date, remark if date else []

    def _period(self, code: str, start: Cell | None, end: Cell | None) -> Iterator[Entry]:
        """Start and end share a field, unless one is vague: in the GND, `ca.` stands for the whole field."""
        (first, before), (last, after) = (self._date(*cell) if cell else (None, []) for cell in (start, end))
        if start and end and not (first and last and first.vague == last.vague):
            yield from self._period(code, start, None)
            yield from self._period(code, None, end)
            return
        heading = ", ".join(cell[0].heading for cell in (start, end) if cell)
        if first or last:
            yield from _spans(code, first, last, [*dict.fromkeys(before + after)], heading)
        elif cell := start or end:
            # A hyphen would part it into a start and an end.
            text = re.sub("[-–]", "/", self._as_text(*cell))
            yield Entry("date", "", [("start" if start else "end", text), ("relationCode", code)], heading)

    def _whole(self, code: str, column: Column, text: str) -> Iterator[Entry]:
        span = (
            None
            if code == "datu" or values.is_ambiguous(text, None)
            else values.span_of(text, self.day_first)
        )
        date, remark = (None, []) if span or code == "datu" else self._date(column, text)
        if span:
            yield from _spans(code, *span, [], column.heading)
        elif date:
            point = (date.exact or date.year) if code not in _EXACT else date.year
            parts = [("approximate" if date.vague else "point", point), ("relationCode", code), *remark]
            yield Entry("date", "", parts, column.heading)
            if date.exact and code in _EXACT:
                parts = [(parts[0][0], date.exact), ("relationCode", _EXACT[code])]
                yield Entry("date", "", parts, column.heading)
        else:
            text = text if code == "datu" else self._as_text(column, text)
            yield Entry("date", "", [("point", text), ("relationCode", code)], column.heading)

    def _as_text(self, column: Column, text: str) -> str:
        self.remark(column, text, "is no date, and was kept as text; write 1901, 03.04.1901 or ca. 1900")
        # Without brackets, 03.04.50 would be a day in the year 50.
        return f"[{text}]" if re.fullmatch(r"[\d./ -]+", text) else text

    def _coordinates(self) -> Iterator[Entry]:
        cells = self.of("latitude")[:1] + self.of("longitude")[:1]
        north = "".join(values.coordinate(text, "NS", 90) for _, text in self.of("latitude")[:1])
        east = "".join(values.coordinate(text, "EW", 180) for _, text in self.of("longitude")[:1])
        if north and east:
            parts = [("type", "dgx"), ("west", east), ("east", east), ("north", north), ("south", north)]
            yield Entry("coordinates", "", parts, ", ".join(column.heading for column, _ in cells))
        else:
            for column, text in cells:
                self.remark(column, text, "was left out; give latitude and longitude in decimal degrees")


def _spans(code: str, first: Date | None, last: Date | None, remarks: Parts, heading: str) -> Iterator[Entry]:
    """A period. Life and activity have their years in one field, and their days in another."""
    dates = [date for date in (first, last) if date]
    years = [date.year if date else "" for date in (first, last)]
    days = [(date.exact or f"XX.XX.{date.year}") if date else "" for date in (first, last)]
    has_days = any(date.exact for date in dates)
    forms = [(code, days if has_days and code not in _EXACT else years)]
    if has_days and code in _EXACT:
        forms.append((_EXACT[code], days))
    for own_code, (start, end) in forms:
        is_vague = any(date.vague for date in dates)
        parts = [("approximate", f"{start}-{end}")] if is_vague else [("start", start), ("end", end)]
        yield Entry("date", "", [*parts, ("relationCode", own_code), *remarks], heading)
        remarks = []


def _words(text: str) -> set[str]:
    return set(re.findall(r"\w+", text.casefold()))
