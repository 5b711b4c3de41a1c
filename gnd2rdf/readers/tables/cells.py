"""The process that reads a workbook from standard input, and writes its cells as text, in JSON."""

import datetime
import io
import json
import sys
from contextlib import suppress

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from gnd2rdf.readers import limits
from gnd2rdf.readers.tables.appearance import Appearance, appearances


def _text(value: object) -> str:
    if isinstance(value, float):
        # A spreadsheet keeps 15 digits.
        return str(int(value)) if value.is_integer() else f"{value:.15g}"
    if isinstance(value, datetime.datetime):
        return value.isoformat().removesuffix("T00:00:00")
    return str(value).upper() if isinstance(value, bool) else str(value)


def _sheets(data: bytes) -> list[object]:
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets: list[object] = []
    cells, shown = 0, appearances(data)
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        cells += (sheet.total_height + 1) * (sheet.total_width + 1)
        if cells > limits.WORKBOOK_CELLS:
            raise MemoryError
        rows = [list(map(_text, row)) for row in sheet.to_python(skip_empty_area=False)]
        appearance, merged = shown.get(about.name, Appearance()), []
        for (down, across), text in appearance.texts.items():
            if down < len(rows) and across < len(rows[down]):
                rows[down][across] = text
        for (top, left), (bottom, _) in sheet.merged_cell_ranges or appearance.merged:
            for below in range(top + 1, min(bottom + 1, len(rows))):
                if left < len(rows[top]):
                    rows[below][left] = rows[top][left]
                    merged.append((below, left))
        for row in rows:
            while row and not row[-1]:
                row.pop()
        while rows and not rows[-1]:
            rows.pop()
        sheets.append((about.name, about.visible != SheetVisibleEnum.Visible, rows, merged))
    return sheets


def main() -> int:
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (limits.WORKBOOK_MEMORY, limits.WORKBOOK_MEMORY))
    try:
        sys.stdout.write(json.dumps(_sheets(sys.stdin.buffer.read())))
    except PasswordError:
        sys.stdout.write("the workbook is locked with a password; save a copy without it")
    except CalamineError as error:
        if "limit exceeded" in str(error):
            raise MemoryError from None
        sys.stdout.write("the workbook is cut off or corrupt; save it again, or as CSV")
    else:
        return 0
    return 1


if __name__ == "__main__":
    sys.exit(main())
