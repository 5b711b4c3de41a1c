"""The formats that write one field after the other: MARCMaker, typed lines, Aleph sequential and PICA+."""

import re
from collections.abc import Callable

from gnd2rdf.model.records import SUBFIELD, Field, Record, is_control_field
from gnd2rdf.readers.fields import subfields_in
from gnd2rdf.writers.records.form import (
    MARC,
    MARC_OR_ALEPH,
    PICA,
    RecordFormat,
    indicators,
    is_plain,
    leader_and_fields,
)

_MNEMONICS = str.maketrans({"$": "{dollar}", "{": "{lcub}", "}": "{rcub}", "\\": "{bsol}", SUBFIELD: "$"})
_SYSTEM_NUMBER = re.compile("[0-9]{9}")


def _subfields(content: str) -> str:
    return content[content.index(SUBFIELD) :] if SUBFIELD in content else ""


def _marcmaker_field(field: Field, _: str = "", __: str = "") -> str:
    tag, content = field
    if is_plain(field):
        return f"={tag}  " + (content.replace(" ", "\\") if is_control_field(tag) else content)
    return f"={tag}  " + indicators(content).replace(" ", "\\") + _subfields(content).translate(_MNEMONICS)


def _marcmaker(record: Record) -> str:
    leader, fields = leader_and_fields(record)
    return "".join([f"=LDR  {leader}\n", *(f"{_marcmaker_field(field)}\n" for field in fields)])


def _typed_field(field: Field, dialect: str, model: str = "") -> str:
    tag, content = field
    if is_control_field(tag):
        return f"{tag} {content.replace(' ', '#') if tag == '008' else content}".rstrip()
    if is_plain(field):
        content = f"  {SUBFIELD}a{content}"
    signs = indicators(content).replace(" ", "#")
    mark = next((mark for mark in "‡ǂ" if mark in model and mark not in content), "$")
    subfields = [
        f"{mark}{code} {value.strip().replace('$', '{dollar}')}" for code, value in subfields_in(content)
    ]
    # The guides print Aleph's fields without indicators.
    return " ".join([tag, *([] if dialect == "aleph" and signs == "##" else [signs]), *subfields]).rstrip()


def _sequential_field(field: Field, _: str, model: str) -> str:
    tag, content = field
    number = model.lstrip("\ufeff")[:9]
    if is_plain(field):
        return f"{number} {tag}   L {content.replace(' ', '^') if is_control_field(tag) else content}"
    return f"{number} {tag}{indicators(content)} L {_subfields(content).replace(SUBFIELD, '$$')}"


def _sequential(record: Record) -> str:
    own = (content for tag, content in record.fields if tag == "001" and _SYSTEM_NUMBER.fullmatch(content))
    number = record.system_number or next(own, f"{record.place.number:09}")
    return "".join([f"{_sequential_field(field, '', number)}\n" for field in record.fields])


def _plain_field(field: Field, _: str = "", model: str = "") -> str:
    tag, content = field
    # In a WinIBW download, ƒ opens a subfield and $ is text.
    if re.match(r"\s*\S+\s*ƒ", model) and "ƒ" not in content:
        return f"{tag} {content.replace(SUBFIELD, 'ƒ')}"
    return f"{tag} {content.replace('$', '$$').replace(SUBFIELD, '$')}"


def _normalised_field(field: Field, _: str, __: str) -> str:
    return f"{field[0]} {field[1]}\x1e"


def _import_field(field: Field, _: str, __: str) -> str:
    return f"\x1e{field[0]} {field[1]}"


def _format(
    name: str,
    dialects: tuple[str, ...],
    write: Callable[[Field, str, str], str],
    *,
    before: str = "",
    after_field: str = "\n",
    after: str = "",
    separator: str = "",
    delimited: bool = True,
) -> RecordFormat:
    def text(record: Record) -> str:
        return before + "".join([write(f, record.dialect, "") + after_field for f in record.fields]) + after

    return RecordFormat(name, dialects, text, write, separator=separator, delimited=delimited)


MRK = RecordFormat("mrk", MARC, _marcmaker, _marcmaker_field, separator="\n", delimited=False)
LINES = _format("lines", MARC_OR_ALEPH, _typed_field, separator="\n", delimited=False)
ALEPHSEQ = RecordFormat("alephseq", MARC_OR_ALEPH, _sequential, _sequential_field, delimited=False)
PICA_NORMALISED = _format("pica", PICA, _normalised_field, after_field="", after="\n")
PICA_BINARY = _format("pica-binary", PICA, _normalised_field, after_field="", after="\x1d")
PICA_IMPORT = _format("pica-import", PICA, _import_field, before="\x1d\n")
PICA_PLAIN = _format("pica-plain", PICA, _plain_field, separator="\n", delimited=False)
