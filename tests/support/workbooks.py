"""Workbooks for tests."""

import io

import openpyxl


def xlsx(sheets, *, merge=None, cells=None, formats=None, hidden=()):
    """`sheets` has the rows of each sheet. `cells` and `formats` are set in the last one, by address."""
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
        for area in (merge or {}).get(name, ()):
            sheet.merge_cells(area)
    for address, value in (cells or {}).items():
        sheet[address] = value
    for address, code in (formats or {}).items():
        sheet[address].number_format = code
    out = io.BytesIO()
    workbook.save(out)
    return out.getvalue()
