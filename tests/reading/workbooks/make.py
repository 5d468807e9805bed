"""Write the workbooks beside this file. It needs LibreOffice, so the tests use the saved ones.

LibreOffice cannot write XLSB. SheetJS 0.18.5 saved kinds.xlsb from kinds.xlsx, with the hidden
row marked again. msoffcrypto-tool made locked.xlsx from a workbook of one cell.
"""

import subprocess
import tempfile
from datetime import date, timedelta
from pathlib import Path

import openpyxl

SHEETS = {
    "Merged word": [("hours", "remark"), (16.5,), (1340,), (2000, "suspended"), (2000,)],
    "Merged number": [("kV", "hours"), (34, 1), (None, 5), (None, 9), (38, 2), (None, 3)],
    "Merged count": [("count", "hours"), (3, 1), (None, 5), (2, 9)],
    "Errors": [("start", "end", "spare"), (0, 10, "=1/0"), (10, "=NA()"), (20, 30), (30,)],
    "Last error": [("hours",), (1,), (2,), ("=1/0",)],
    "Formulas": [("hours", "remark"), ("=2*8", '=""'), ("=A2+4", '="suspended"')],
    "Hidden": [("hours",), (1,), (2,), (3,)],
    "Durations": [("life",), (timedelta(hours=1.5),), (timedelta(hours=123.25),)],
    "Dates": [("in", "out"), (date(2021, 2, 1), date(2021, 3, 2)), (date(2021, 3, 1),)],
}
MERGES = {"Merged word": ["B4:B5"], "Merged number": ["A2:A4", "A5:A6"], "Merged count": ["A2:A3"]}

if __name__ == "__main__":
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in SHEETS.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cells in MERGES.get(name, []):
            sheet.merge_cells(cells)
    workbook["Hidden"].row_dimensions[3].hidden = True
    with tempfile.TemporaryDirectory() as folder:
        workbook.save(source := Path(folder, "kinds.xlsx"))
        for suffix in ("xlsx", "xls", "ods"):
            convert = ["--convert-to", suffix, "--outdir", Path(__file__).parent, source]
            subprocess.run(["soffice", "--headless", *convert], check=True)
