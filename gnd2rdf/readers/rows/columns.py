"""What the heading of a column means: by the ontology, by vocab/column-names.tsv, or by the user's word."""

import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import NamedTuple

from gnd2rdf.errors import Gnd2RdfError
from gnd2rdf.model.format import FIELDS
from gnd2rdf.model.vocab import table

TYPES_IN_WORDS = "person, family, body, conference, place, subject or work"
_OUR_TERMS = re.compile(r"gnd[ox]:|skos:|owl:|dcterms:|https?://d-nb\.info/standards/").match
_NAME_PARTS = ("surname", "forename", "prefix", "personalName", "counting", "nameAddition")
SINGLE = ("id", "type", "mergedInto", "deleted", "latitude", "longitude")
"""A row has one value for each of these, and a table one column."""
_OF_TABLES = (*SINGLE, "gnd_id", "sure", "homepage")
_FROM_MATCHING = re.compile(
    r"(?:preferred_name|score|details|uri|reason|sure|candidate\d+_[a-z]+)(?:_\d+)*"
).fullmatch
_OUR_REPORTS = (["record", "field"], ["record", "change"])
_MATCHED_ID = re.compile(r"gnd_id(_\d+)?").fullmatch
_NOT_FROM_CELLS = ("coordinates", "key", "gndId", "oldNumber", "uri")
_TYPE_WORDS = {
    "person": "persons personen people",
    "family": "families familien",
    "body": "bodies corporatebodies organisation organization organisations organizations organisationen "
    "institution institutions institutionen körperschaften",
    "conference": "conferences konferenzen event events veranstaltung veranstaltungen kongress",
    "place": "places ort orte geografika geographikum",
    "subject": "subjects topic topics schlagwort schlagwörter sachbegriffe sachschlagwort",
    "work": "works werke",
}


class Meaning(NamedTuple):
    role: str
    """name, part, variant, date, relation, field, externalId, own, ignored, or one of `_OF_TABLES`."""
    key: str = ""
    """The $4 code, the element of the field, the part of the name, the scheme, or the local tag."""
    detail: str = ""
    """The end of a date, the part of a field, or the kinds of name that a relation may point to."""
    types: tuple[str, ...] = ()
    """The record types that can have it; empty for all."""


IGNORED = Meaning("ignored")


class Column(NamedTuple):
    at: int
    heading: str
    """On one line, for messages."""
    meaning: Meaning
    language: str = ""
    sure_at: int | None = None
    """The column that says whether the matches in this one are sure."""


@dataclass(frozen=True)
class ColumnSettings:
    """`[columns]` of the configuration."""

    meanings: Mapping[str, Meaning] = field(default_factory=dict)
    """By the `key` of the heading."""
    type: str = ""
    sheets: Mapping[str, "ColumnSettings"] = field(default_factory=dict)
    own_fields: dict[str, str] = field(default_factory=dict)
    """The local subfield that stands for each property of the user's own, with its IRI."""

    def of_sheet(self, name: str) -> "ColumnSettings":
        own = self.sheets.get(key(name))
        return ColumnSettings({**self.meanings, **own.meanings}, own.type or self.type) if own else self

    def meaning(self, heading: str) -> Meaning | None:
        return next((self.meanings[k] for k in _keys(heading) if k in self.meanings), None) or meaning_of(
            heading
        )

    def fit(self, row: list[str]) -> int:
        """How many columns this row would name as the header; 0 unless one has the names."""
        if row[:2] in _OUR_REPORTS:
            return 0
        if len(row) > 1000:
            row = [cell for cell in row if cell]
        found = {meaning for cell in row if cell and (meaning := self.meaning(cell))}
        return len(found) if any(map(is_name, found)) else 0

    def columns(self, header: list[str]) -> list[Column]:
        """The columns that are understood."""
        plain = [cell.strip().lower() for cell in header]
        is_matched = any(map(_MATCHED_ID, plain)) and any(cell.startswith("sure") for cell in plain)
        found: list[Column] = []
        for index, cell in enumerate(header):
            meaning = self.meaning(cell)
            # `preferred_name` is the GND's name for the match, and not the table's own.
            if is_matched and _FROM_MATCHING(plain[index]) and key(cell) not in self.meanings:
                meaning = IGNORED
            if not meaning or (meaning.role in SINGLE and any(meaning == other.meaning for other in found)):
                continue
            suffix = _MATCHED_ID(plain[index])
            sure = f"sure{suffix[1] or ''}" if suffix else ""
            if not suffix and meaning.role == "gnd_id" and "gnd_id" not in plain:
                sure = "sure"
            sure_at = plain.index(sure) if sure and sure in plain else None
            if sure_at is None and meaning.role == "gnd_id" and "sure" not in plain:
                sure_at = next((at for at, other in enumerate(header) if self.meaning(other) == _SURE), None)
            language = cell.rpartition("@")[2].strip() if "@" in cell else ""
            found.append(Column(index, label(cell), meaning, language, sure_at))
        return found


_SURE = Meaning("sure")


def configured(columns: Mapping[str, object], name_codes: Collection[str]) -> ColumnSettings:
    """The settings for `[columns]`. Raises Gnd2RdfError."""
    own_tags: dict[str, str] = {}

    def meaning(where: str, value: str) -> Meaning:
        if not value:
            return IGNORED
        if value in name_codes:
            return Meaning("variant", value)
        if found := meaning_of(value) if ":" not in value or _OUR_TERMS(value) else None:
            return found
        if re.fullmatch(r"(?:https?://|urn:)\S+", value):
            return Meaning("own", own_tags.setdefault(value, f"T{len(own_tags):02X}"))
        from difflib import get_close_matches

        names = [name.rpartition(":")[2] for name, _ in _meanings()]
        close = get_close_matches(value, names, 1, 0.75)
        remedy = f'did you mean "{close[0]}"?' if close else 'write it like "Geboren" = "dateOfBirth"'
        raise Gnd2RdfError(f'{where}: no column can mean "{value}"; {remedy}')

    def settings(section: str, lines: Mapping[str, object]) -> ColumnSettings:
        meanings, sheets, type = {}, {}, ""
        for heading, value in lines.items():
            where = f'[{section}] "{heading}"'
            if isinstance(value, dict) and section == "columns":
                sheets[key(heading)] = settings(f"columns.{heading}", value)
            elif not isinstance(value, str):
                raise Gnd2RdfError(f"{where}: needs a text in quotes, not {value!r}")
            elif heading == "type" and type_named(value):
                type = value
            elif heading == "type" and value and not meaning_of(value):
                raise Gnd2RdfError(f'{where}: "{value}" is no type of record; write {TYPES_IN_WORDS}')
            else:
                meanings[next(_keys(heading))] = meaning(where, value.strip())
        return ColumnSettings(meanings, type, sheets)

    found = settings("columns", columns)
    found.own_fields.update({f"{tag} $a": iri for iri, tag in own_tags.items()})
    return found


def is_name(meaning: Meaning) -> bool:
    return meaning.role == "name" or (meaning.role == "part" and meaning.key in ("surname", "personalName"))


def label(heading: str) -> str:
    return " ".join(heading.strip().partition("\n")[0].split())[:60]


def key(text: str) -> str:
    """Letters and digits alone, in lower case, with umlauts spelt out."""
    text = unicodedata.normalize("NFKC", text).casefold().replace("ä", "ae").replace("ö", "oe")
    return "".join(filter(str.isalnum, text.replace("ü", "ue")))


def _keys(heading: str) -> Iterator[str]:
    """The heading, then without what people add: a second line, a hint in brackets, a language."""
    # `Name - Vorname` is the forename, and `Name, Vorname` the whole name.
    heading = re.sub(r"(?i)^name ?[-–:] ", "", heading.strip()[:500])
    yield key(heading)
    first = heading.partition("\n")[0]
    yield key(first)
    yield key(re.sub(r"\(.*?\)|\[.*?\]|@.*|^(?:gndo|gndx|skos|owl|dcterms):|^https?://\S+#", "", first))


@lru_cache(maxsize=4096)
def meaning_of(heading: str) -> Meaning | None:
    meanings, keys = vocabulary(), list(_keys(heading))
    for one in keys:
        if one in meanings:
            return meanings[one]
    # `variantName 2`. A second column of names or of matches is about something else.
    repeated = meanings.get(keys[-1].rstrip("0123456789"))
    return repeated if repeated and repeated.role in ("variant", "relation", "field") else None


@cache
def vocabulary() -> dict[str, Meaning]:
    """The meaning for the `key` of each heading. Of two that share one, the first named here wins."""
    by_name: dict[str, Meaning] = {}
    for name, meaning in _meanings():
        by_name.setdefault(key(name.rpartition(":")[2]), meaning)
    for row in table("column-names"):
        for heading in row["headings"].split("|"):
            by_name.setdefault(key(heading), by_name[key(row["means"])])
    for row in table("properties"):
        name = key(row["property"].partition(":")[2].removesuffix("AsLiteral"))
        if found := by_name.get(name):
            for heading in (row["property"].partition(":")[2], row["en"], row["de"]):
                by_name.setdefault(key(heading), found)
    return by_name


def _meanings() -> Iterator[tuple[str, Meaning]]:
    properties = {row["property"]: row for row in table("properties")}

    def domain(name: str) -> tuple[str, ...]:
        return tuple(properties[name]["domain"].split()) if name in properties else ()

    yield from ((role, Meaning(role)) for role in _OF_TABLES)
    yield from ((part, Meaning("part", part, types=("person", "family"))) for part in _NAME_PARTS)
    yield "northernmostLatitude", Meaning("latitude")
    yield "westernmostLongitude", Meaning("longitude")
    yield from _names()
    for row in table("date-codes"):
        for end in ("property", "start", "end"):
            if row[end]:
                yield row[end], Meaning("date", row["code"], end, domain(row[end]))
        if row["code"] not in ("datx", "datz"):
            whole = Meaning("date", row["code"], "property", domain(row["property"]))
            yield from ((row[language], whole) for language in ("en", "de"))
    for format in FIELDS:
        if format.element in _NOT_FROM_CELLS or not format.pica3:
            continue
        if format.kind and format.property:
            yield format.property, Meaning("field", format.element, "link", domain(format.property))
        for subfield in () if format.has_name else format.rows():
            name = subfield.property or format.property
            if subfield.on == "record" and name.startswith("gndo:") and subfield.code("marc"):
                yield name, Meaning("field", format.element, subfield.part, domain(name))
    yield "source", Meaning("field", "source", "citation")
    also = {row["property"]: row["also"] for row in table("format/ranges")}
    for row in table("relation-codes"):
        if row["code"] != "narrower":
            kinds = row["target"] or properties.get(row["property"], {}).get("range", "")
            kinds = (kinds or also.get(row["property"].partition(":")[2], "")).replace("work", "title")
            yield row["property"], Meaning("relation", row["code"], kinds, domain(row["property"]))
    yield "sameAs", Meaning("externalId")
    for scheme in ("viaf", "wikidata", "orcid", "isni", "geonames", "ror", "lccn"):
        yield from ((name, Meaning("externalId", scheme)) for name in (scheme, f"{scheme} id"))


def _names() -> Iterator[tuple[str, Meaning]]:
    for row in ({"suffix": "", "type": ""}, *table("record-types")):
        suffix, types = row["suffix"], (row["type"],) if row["type"] else ()
        yield f"preferredName{suffix}", Meaning("name", types=types)
        yield f"variantName{suffix}", Meaning("variant")
        yield f"abbreviatedName{suffix}", Meaning("variant", "abku")
    yield "variantNameOfThePerson", Meaning("variant")
    for row in table("name-codes"):
        yield from ((row[name], Meaning("variant", row["code"])) for name in ("property", "en", "de"))


class RowType(NamedTuple):
    name: str
    entity_code: str


@cache
def _types() -> dict[str, RowType]:
    from gnd2rdf.model.record_types import TYPES_BY_CLASS
    from gnd2rdf.model.terms import term

    codes = {row["class"]: row["entity codes"].split() for row in table("classes")}
    types: dict[str, RowType] = {}
    for row in table("record-types"):
        found = RowType(row["type"], "".join(codes[row["class"]][:1]))
        letters = [row["code"], f"T{row['code']}"] if row["code"] else []
        for name in (row["type"], row["en"], row["de"], *letters, *_TYPE_WORDS.get(row["type"], "").split()):
            types[key(name)] = found
    for row in table("classes"):
        if name := TYPES_BY_CLASS.get(term(row["class"]), ""):
            own = codes[row["class"]]
            for word in (row["class"], row["class"].partition(":")[2], row["en"], row["de"]):
                types.setdefault(key(word), RowType(name, own[0]) if own else types[name])
            types |= {code: RowType(name, code) for code in own}
    return types


def type_named(text: str) -> RowType | None:
    """By its name, a class of the ontology, a label of either, or an entity code."""
    return _types().get(key(text))
