"""One record of MARCXML, oai_marc, PICA-XML or PPXML, through expat. Prefixes and namespaces play no part."""

import re
from xml.parsers import expat

from gnd2rdf.model.records import Field, Place, Record
from gnd2rdf.readers import fields, limits
from gnd2rdf.readers.damage import Unreadable, cut_off, quoted
from gnd2rdf.readers.lines.typed import typed_control_field
from gnd2rdf.readers.marc.aleph_sequential import in_its_dialect

_VALUES = ("leader", "controlfield", "fixfield", "subfield", "subf")
_FIELDS = ("datafield", "varfield", "tag")


def careful_record(text: str, place: Place, dialect: str | None = None) -> Record:
    """Parse a record element. `text` starts within the document, where no entity can be declared."""
    builder = _Builder()
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
    parser.CharacterDataHandler = builder.text
    try:
        parser.Parse(text.encode(errors="surrogatepass"), True)
    except expat.ExpatError as cause:
        error = _explained(cause, text)
        error.line = place.line and place.line + (0 if error.kind == "cut off" else cause.lineno - 1)
        raise error from None
    except Unreadable as error:
        error.line = place.line and place.line + parser.CurrentLineNumber - 1
        raise
    if len(builder.dialects) != 1:
        raise Unreadable("invalid tag", "the record has no fields, or both MARC and PICA+ tags; correct them")
    record = Record(builder.dialects.pop(), builder.fields, place)
    return in_its_dialect(record, dialect) if builder.from_aleph and record.dialect == "marc" else record


def _explained(cause: expat.ExpatError, text: str) -> Unreadable:
    if not re.search(r"(?:record|oai_marc)\s*>\s*\Z", text[-100:]):
        return cut_off()
    line = "".join(text.split("\n")[cause.lineno - 1 : cause.lineno])
    near = line[max(0, cause.offset - 20) : cause.offset + 20]
    reason = expat.ErrorString(cause.code)
    if "entity" in reason:
        remedy = "entities are not expanded, so write the character itself"
    elif re.search(r"&(?!#?\w+;)", line[max(0, cause.offset - 40) : cause.offset + 40]):
        remedy = "write & as &amp;"
    elif re.search("[\x00-\x08\x0b\x0c\x0e-\x1f]", near) or "character number" in reason:
        remedy = "remove the control character"
    else:
        remedy = "correct the markup"
    return Unreadable("invalid XML", f"invalid XML near {quoted(near.strip())}: {reason}; {remedy}")


def _attribute(attributes: dict[str, str], *names: str) -> str:
    """The value under the first of the names that the formats have for one attribute."""
    return next((attributes[name] for name in names if name in attributes), "")


def _padded(tag: str) -> str:
    """oai_marc may write the tag 001 as 1."""
    return tag.zfill(3) if tag.isdigit() else tag


class _Builder:
    def __init__(self) -> None:
        self.fields: list[Field] = []
        self.dialects: set[str] = set()
        self.from_aleph = False
        self._open: list[tuple[str, dict[str, str]]] = []
        self._subfields: list[tuple[str, str]] | None = None
        self._text: list[str] | None = None

    def start(self, name: str, attributes: dict[str, str]) -> None:
        name = name.rpartition(":")[2]
        if len(self._open) >= limits.XML_DEPTH:
            raise Unreadable("too deep", f"elements are nested deeper than the limit of {limits.XML_DEPTH}")
        if not self._open and name not in ("record", "oai_marc"):
            raise Unreadable("invalid XML", "fields stand outside a record; add the start tag <record>")
        if name in _VALUES or name in _FIELDS:
            if self._text is not None or name.startswith("subf") != (self._subfields is not None):
                raise Unreadable(
                    "invalid XML", f"<{name}> cannot stand in {quoted(self._open[-1][0])}; move it"
                )
            if name in _FIELDS:
                self._subfields = []
            else:
                self._text = []
        self._open.append((name, attributes))

    def text(self, text: str) -> None:
        if self._text is not None:
            self._text.append(text)
        elif text.strip():
            raise Unreadable(
                "invalid XML", f"{quoted(text.strip())} stands outside a subfield; move or remove it"
            )

    def end(self, _: str) -> None:
        name, attributes = self._open.pop()
        if name in _VALUES:
            value, self._text = "".join(self._text or ()), None
            if self._subfields is not None:
                self._subfields.append((_attribute(attributes, "code", "id", "label"), value))
            elif name == "fixfield":
                self.from_aleph = True
                # Aleph writes ^ for a blank. The schema of oai_marc has the value in quotes.
                value = value[1:-1] if value[:1] == value[-1:] == '"' else value
                self._add("marc", typed_control_field(_padded(_attribute(attributes, "id", "tag")), value))
            elif name != "leader" or value.strip():
                self._add(
                    "marc", fields.control_field(attributes.get("tag", "LDR" * (name == "leader")), value)
                )
        elif name in _FIELDS:
            subfields, self._subfields = self._subfields or [], None
            tag = _attribute(attributes, "tag", "id")
            if name == "varfield":
                self.from_aleph, tag = True, _padded(tag)
            if name == "tag" and not subfields:
                # DNB's PPXML has empty elements with a record number for a tag. They hold nothing.
                return
            if fields.is_pica_tag(tag):
                occurrence = attributes.get("occurrence", attributes.get("occ"))
                self._add("pica", fields.pica_field(fields.with_occurrence(tag, occurrence), subfields))
            else:
                indicators = "".join(_attribute(attributes, f"ind{n}", f"i{n}") or " " for n in "12")
                self._add("marc", fields.data_field(tag, indicators, subfields))
        elif name == "oai_marc" and all(tag != "LDR" for tag, _ in self.fields) and "type" in attributes:
            status, kind = attributes.get("status") or "n", attributes["type"]
            self.fields.insert(0, fields.control_field("LDR", f"00000{status}{kind}  a2200000   4500"))

    def _add(self, dialect: str, field: Field) -> None:
        self.dialects.add(dialect)
        self.fields.append(field)
