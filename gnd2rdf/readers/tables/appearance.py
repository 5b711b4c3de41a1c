"""What a workbook shows and calamine does not tell.

The zeros of `007`, a date that is shown as a year, a date before 1900 in XLSX, and merged cells in ODS.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from xml.etree.ElementTree import Element, fromstring, iterparse

Position = tuple[int, int]

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_PARAGRAPH = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}p"
_RELATION = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"
_KEPT_AS_SHOWN = {"float": r"0\d+", "date": r"\d{4}"}
_MOST_REPEATS = 1000


@dataclass
class Appearance:
    texts: dict[Position, str] = field(default_factory=dict)
    merged: list[tuple[Position, Position]] = field(default_factory=list)


def appearances(data: bytes) -> dict[str, Appearance]:
    """By the name of the sheet."""
    if not data.startswith(b"PK"):
        return {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = archive.namelist()
        if "content.xml" in names:
            return dict(_of_ods(archive))
        return dict(_of_xlsx(archive)) if "xl/styles.xml" in names else {}


def _of_xlsx(archive: zipfile.ZipFile) -> Iterator[tuple[str, Appearance]]:
    styles, workbook = (fromstring(archive.read(f"xl/{name}.xml")) for name in ("styles", "workbook"))
    codes = {code.get("numFmtId"): code.get("formatCode", "") for code in styles.iterfind("{*}numFmts/*")}
    codes |= {"14": "dmy", "15": "dmy", "17": "my", "22": "dmy"}  # built in
    shown = (codes.get(style.get("numFmtId"), "") for style in styles.iterfind("{*}cellXfs/*"))
    # Without locale, colour and fixed text.
    bare = (re.sub(r'\[.*?]|".*?"|\\.', "", code).lower() for code in shown)
    formats = {str(number): code for number, code in enumerate(bare) if re.fullmatch("00+|.*y.*", code)}
    if not formats:
        return
    is_1904 = any(found.get("date1904") in ("1", "true") for found in workbook.iterfind("{*}workbookPr"))
    epoch = date(1904, 1, 1) if is_1904 else date(1899, 12, 30)
    paths = {r.get("Id"): r.get("Target", "") for r in fromstring(archive.read("xl/_rels/workbook.xml.rels"))}
    for sheet in workbook.iterfind("{*}sheets/*"):
        path, found = paths.get(sheet.get(_RELATION), ""), Appearance()
        if "worksheets/" not in path:
            continue
        for _, cell in iterparse(archive.open(path[1:] if path.startswith("/") else f"xl/{path}")):
            code = formats.get(cell.get("s", "")) if cell.get("t", "n") == "n" else None
            address = re.fullmatch(r"([A-Z]+)(\d+)", cell.get("r", "")) if code else None
            if code and address and (text := _shown(cell.findtext("{*}v", ""), code, epoch)):
                column = sum((ord(letter) - 64) * 26**n for n, letter in enumerate(reversed(address[1])))
                found.texts[int(address[2]) - 1, column - 1] = text
            if cell.tag.endswith("}row"):
                cell.clear()
        yield sheet.get("name", ""), found


def _shown(number: str, code: str, epoch: date) -> str:
    """Empty where calamine's reading is right."""
    if code.startswith("0"):
        return number.zfill(len(code)) if number.isdigit() and "y" not in code else ""
    try:
        day = (epoch + timedelta(float(number))).isoformat()
    except (ValueError, OverflowError):
        return ""
    if "d" in code:
        return day if float(number) < 1 else ""
    return day[:7] if "m" in code else day[:4]


def _of_ods(archive: zipfile.ZipFile) -> Iterator[tuple[str, Appearance]]:
    found, row = Appearance(), 0
    for _, element in iterparse(archive.open("content.xml")):
        if element.tag == f"{_TABLE}table":
            yield element.get(f"{_TABLE}name", ""), found
            found, row = Appearance(), 0
        elif element.tag == f"{_TABLE}table-row":
            _note_row(element, row, found)
            row += _count(element, "rows-repeated")
            element.clear()


def _note_row(cells: Element, row: int, found: Appearance) -> None:
    column = 0
    for cell in cells:
        repeats = _count(cell, "columns-repeated")
        if (height := _count(cell, "rows-spanned")) > 1:
            found.merged.append(((row, column), (row + height - 1, column)))
        text = cell.findtext(_PARAGRAPH, "")
        if re.fullmatch(_KEPT_AS_SHOWN.get(cell.get(_VALUE_TYPE, ""), "(?!)"), text):
            found.texts |= {(row, column + n): text for n in range(min(repeats, _MOST_REPEATS))}
        column += repeats


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))
