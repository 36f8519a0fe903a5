"""The cells of a CSV file or a worksheet, as text, with the number of the row that each came from."""

import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..errors import InputError, choices
from .figures import is_figure, unmistakable
from .limits import LARGEST_TABLE, MEGABYTE, MOST_CELLS, MOST_SHEET_ROWS
from .text import read_bytes, read_text

SAMPLE = 200  # the rows that are searched for the header
WORKBOOKS, OLD_WORKBOOKS = (".xlsx", ".xlsm"), (".xls", ".ods")


@dataclass(frozen=True)
class Cells:
    origin: str
    rows: list[list[str]]
    numbers: list[int]
    delimiter: str = ""  # none in a worksheet
    advice: str = ""  # to follow a message about a missing column

    @property
    def filled(self) -> list[int]:
        """The indices of the rows that are not empty."""
        return [index for index, row in enumerate(self.rows) if "".join(row).strip()]


def read_cells(path: Path, sheet: str | None) -> Cells:
    if path.suffix.lower() in WORKBOOKS:
        return _worksheet(path, sheet)
    if path.suffix.lower() in OLD_WORKBOOKS:
        raise InputError(f"{path}: save this workbook as .xlsx or .csv")
    if sheet is not None:
        raise InputError(f"{path}: only a workbook (.xlsx) has sheets")
    return _delimited(path)


def _delimited(path: Path) -> Cells:
    lines = read_text(path, LARGEST_TABLE).split("\n")
    delimiter = _delimiter([line for line in lines[:SAMPLE] if line.strip() and not line.startswith("#")])
    if delimiter == " ":
        lines = [
            re.sub(r"(?<!\s)\s+(?=[\[(]\S{0,40}[\])])", "", line) if line[:1].isalpha() else line for line in lines
        ]
        return Cells(str(path), [line.split() for line in lines], list(range(1, len(lines) + 1)), delimiter)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    rows, numbers = [], []
    try:
        for row in reader:
            rows.append(row)
            numbers.append(reader.line_num)
    except csv.Error:
        raise InputError(f"{path}, row {len(rows) + 1}: a quotation mark is not closed") from None
    return Cells(str(path), rows, numbers, delimiter)


def _delimiter(lines: list[str]) -> str:
    """The mark that most lines hold equally often, among them a line of words. A comma may also be a decimal mark."""
    bare = [re.sub(r'"[^"]*"', "x", line) for line in lines]
    worded = [line for line in bare if re.search(r"[^\W\deE]", line)] or bare
    for mark in "\t;|,":
        counts = Counter(line.count(mark) for line in bare)
        if counts[0] < len(bare) / 2 and any(mark in line for line in worded):
            return mark
    last = bare[-1].split() if bare else []
    return " " if len(last) > 1 and any(map(is_figure, last)) else "\t"


def _worksheet(path: Path, sheet: str | None) -> Cells:
    import openpyxl

    data = io.BytesIO(read_bytes(path, LARGEST_TABLE))
    try:
        if sum(member.file_size for member in zipfile.ZipFile(data).infolist()) > LARGEST_TABLE:
            raise InputError(f"{path}: a workbook may unpack to {LARGEST_TABLE / MEGABYTE:g} MB at most")
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
            book = openpyxl.load_workbook(data, read_only=True, data_only=True)
            page = _chosen(book, sheet, path)
            rows: list[list[str]] = []
            count = 0
            for row in page.iter_rows():
                if (count := count + len(row)) > MOST_CELLS or len(rows) >= MOST_SHEET_ROWS:
                    raise InputError(f"{path}: a sheet may have {MOST_SHEET_ROWS:,} rows and {MOST_CELLS:,} cells")
                rows.append([_text(cell) for cell in row])
    except InputError:
        raise
    except Exception:  # the readers of zip and XML raise many kinds
        raise InputError(f"{path}: this is not a workbook that can be read") from None
    others = ", ".join(f"'{other.title}'" for other in book.worksheets if other is not page)
    origin = f"{path}, sheet '{page.title}'" if others else str(path)
    advice = f"Its other sheets, which 'sheet' chooses, are {others}." * bool(others)
    return Cells(origin, rows, list(range(1, len(rows) + 1)), advice=advice)


def _chosen(book: Any, sheet: str | None, path: Path) -> Any:
    """The named sheet, or else the first that is shown and holds numbers, so that a sheet of notes is passed over."""
    for page in book.worksheets:
        page.reset_dimensions()  # some programs state them wrongly
    if sheet is None:
        shown = [page for page in book.worksheets if page.sheet_state == "visible"] or book.worksheets
        return next(filter(_holds_numbers, shown), shown[0])
    by_name = {page.title.casefold(): page for page in book.worksheets}
    if sheet.casefold() not in by_name:
        raise InputError(f"{path}: there is no sheet '{sheet}'. {choices(sheet, book.sheetnames)}")
    return by_name[sheet.casefold()]


def _holds_numbers(page: Any) -> bool:
    return any(is_figure(str(value)) for row in page.iter_rows(max_row=SAMPLE, values_only=True) for value in row)


def _text(cell: Any) -> str:
    if not isinstance(cell.value, int | float):
        return "" if cell.value is None else str(cell.value)
    if "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format or ""):
        return f"{unmistakable(float(f'{100 * cell.value:.15g}'))}%"  # as the sheet shows it
    return unmistakable(cell.value)
