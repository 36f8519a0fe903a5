"""Tables as people save them: named columns with units in CSV or xlsx."""

import math
import re
import unicodedata
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path

import numpy as np

from ..arrays import Floats
from ..errors import InputError, choices, located
from .cells import SAMPLE, Cells, read_cells
from .figures import BOTH, decimal_mark, is_figure, read_figure
from .headings import conversion, is_unit, key, split_heading, split_suffix
from .limits import LARGEST_NUMBER, MOST_CELLS
from .text import UNKNOWN_CODE_PAGE, UNREADABLE

_BLANKS = {"", "-", "–", "—", "na", "n/a", "#n/a", "nan", "null", "none"}
# The labels of the rows that people put under a table.
_SUMMARIES = {"total", "sum", "mean", "average", "avg", "min", "max", "cv", "cov", "sd", "std", "stdev", "stddev"}
_SUMMARIES |= {"totals", "standarddeviation"}


@dataclass(frozen=True)
class DataTable:
    """Columns are found by name, whatever the letter case, spaces and underscores, with or without their unit."""

    origin: str
    names: list[str]
    units: list[str | None]
    header_row: int
    rows: list[list[str]]
    row_numbers: list[int]
    decimal_mark: str | None
    advice: str = ""  # to follow a message about a missing column

    def __len__(self) -> int:
        return len(self.rows)

    def has(self, name: str) -> bool:
        return bool(self._matches(name))

    def first_of(self, *names: str) -> str:
        """The first of these names that the table has, or else the first of all."""
        return next(filter(self.has, names), names[0])

    def unit(self, name: str) -> str | None:
        """The unit as the file spells it, or None."""
        column = self._column(name)
        return self.units[column] or split_suffix(self.names[column])[1]

    def place(self, row: int) -> str:
        """Where a row, counted from 0, stands in the file."""
        return f"{self.origin}, row {self.row_numbers[row]}"

    def select(self, rows: list[int]) -> "DataTable":
        return replace(self, rows=[self.rows[k] for k in rows], row_numbers=[self.row_numbers[k] for k in rows])

    def without_summary(self) -> "DataTable":
        """Without the rows at its end that are labelled as totals, means and the like."""
        count = len(self)
        while count and is_summary(next(filter(str.strip, self.rows[count - 1]))):
            count -= 1
        return self.select(list(range(count))) if 0 < count < len(self) else self

    def texts(self, name: str) -> list[str]:
        column = self._column(name)
        cells = [row[column].strip() for row in self.rows]
        if UNREADABLE in (joined := "".join(cells)):
            raise InputError(f"{self.place([UNREADABLE in cell for cell in cells].index(True))}: {UNKNOWN_CODE_PAGE}")
        return cells if joined.isascii() else [unicodedata.normalize("NFC", cell) for cell in cells]

    def numbers(self, name: str, unit: str | None, allow_blank: bool = False) -> Floats:
        """A column in `unit`: "" for plain numbers, None for the file's own. Blank cells, if allowed, are NaN."""
        cells = self.texts(name)
        given = self.unit(name)
        percent = given in (None, "%", "pct") and any(cell.endswith("%") for cell in cells[:SAMPLE])
        if percent and (given or all(cell.endswith("%") or cell.lower() in _BLANKS for cell in cells)):
            cells, given = [cell.rstrip("% \xa0") for cell in cells], "%"
        scale, offset = (1.0, 0.0) if unit is None else self._conversion(name, given, unit)
        values = self._plain(cells)
        if values is None:
            values = np.array([self._number(cell, row, name, allow_blank) for row, cell in enumerate(cells)])
        return values * scale + offset

    def _matches(self, name: str) -> list[int]:
        for spelling in (str, key, lambda text: key(split_suffix(text)[0])):
            wanted = name if spelling is str else key(name)
            if found := [column for column, known in enumerate(self.names) if known and spelling(known) == wanted]:
                return found
        return []

    def _column(self, name: str) -> int:
        found = self._matches(name)
        where = f"{self.origin}, row {self.header_row}"
        if not found:
            known = ", ".join(filter(None, self.names))
            hint = choices(name, self.names)
            advice = hint if "?" in hint else self.advice
            raise InputError(f"{where}: there is no column '{name}', only {known}. {advice}".strip())
        if len(found) > 1:
            raise InputError(f"{where}: columns {found[0] + 1} and {found[1] + 1} are both called '{name}'")
        return found[0]

    def _conversion(self, name: str, given: str | None, unit: str) -> tuple[float, float]:
        where = f"{self.origin}, row {self.header_row}: the column '{name}'"
        if given is None and unit:
            raise InputError(f"{where} has no unit. Write it in the heading, as in '{name} [{unit}]'")
        try:
            return conversion(given or "", unit)
        except ValueError as error:
            raise InputError(f"{where} has a wrong unit: {error}") from None

    def _plain(self, cells: list[str]) -> Floats | None:
        """The quick way, for a column of nothing but ordinary numbers."""
        joined = "\n".join(cells)
        if self.decimal_mark == "," and "." not in joined:
            cells = joined.replace(",", ".").split("\n")
        elif self.decimal_mark in (",", BOTH):
            return None
        with suppress(ValueError):
            values = np.array(cells, dtype=float)
            if "_" not in joined and len(values) == len(self) and (np.abs(values) < LARGEST_NUMBER).all():
                return values
        return None

    def _number(self, cell: str, row: int, name: str, allow_blank: bool) -> float:
        if cell.lower() in _BLANKS:
            if allow_blank:
                return math.nan
            raise InputError(f"{self.place(row)}: the column '{name}' has no value")
        try:
            return read_figure(cell, self.decimal_mark)
        except ValueError as error:
            raise InputError(f"{self.place(row)}: '{cell:.40}' in the column '{name}' {error}") from None


def is_summary(label: str) -> bool:
    return re.sub(r"\W", "", key(label[:40])) in _SUMMARIES


def read_table(path: Path, sheet: str | None = None) -> DataTable:
    """The table in a CSV file or a workbook. Titles, comments and empty rows are skipped."""
    return table_in(read_cells(path, sheet))


def table_in(cells: Cells, header: int | None = None) -> DataTable:
    """`header` is the index of the row of headings, where it is known."""
    if not (filled := cells.filled):
        raise InputError(f"{cells.origin}: the table is empty")
    if header is None:
        header = filled[_header([cells.rows[index] for index in filled[:SAMPLE]])]
    where = f"{cells.origin}, row {cells.numbers[header]}"
    if all(is_figure(cell) for cell in cells.rows[header] if cell.strip()):
        raise InputError(f"{where}: the columns need headings, such as 'load [kN]'")
    names, units = map(list, zip(*map(split_heading, cells.rows[header]), strict=True))
    body = [index for index in filled if index > header and not cells.rows[index][0].startswith(("# ", "```"))]
    if body and _is_unit_row(cells.rows[body[0]]):
        with located(where):
            units = list(map(_one_unit, names, units, cells.rows[body.pop(0)] + [""] * len(names)))
    if not body:
        raise InputError(f"{where}: there are no rows under the headings. {cells.advice}".rstrip(". "))
    rows, numbers = _evened(cells, body, len(names)), [cells.numbers[index] for index in body]
    mark = decimal_mark(chain(*rows[:: 1 + len(rows) // (10 * SAMPLE)]), cells.delimiter)
    return DataTable(cells.origin, names, units, cells.numbers[header], rows, numbers, mark, cells.advice)


def _evened(cells: Cells, body: list[int], width: int) -> list[list[str]]:
    """The rows, with short ones filled up. A sheet may have notes beside its table."""
    if len(body) * width > MOST_CELLS:
        raise InputError(f"{cells.origin}: a table may have {MOST_CELLS:,} cells at most")
    rows = [cells.rows[index] for index in body]
    for index, row in zip(body, rows, strict=True):
        if len(row) > width and cells.delimiter and "".join(row[width:]).strip():
            raise InputError(f"{cells.origin}, row {cells.numbers[index]}: {len(row)} cells under {width} headings")
    return [row if len(row) >= width else row + [""] * (width - len(row)) for row in rows]


def _one_unit(name: str, beside: str | None, cell: str) -> str | None:
    """Of a column with a cell in a row of units. What stands beside its name may be no unit, as in 'load (peak)'."""
    below = cell.strip(" []()")
    if not beside or not below or below in ("-", "–"):
        return beside or below or None
    with suppress(ValueError):
        if not np.allclose(conversion(beside, below), (1, 0)):
            raise InputError(f"the column '{name}' has two units, '{beside}' and '{below}'")
    return below


def _is_unit_row(row: list[str]) -> bool:
    cells = [cell.strip() for cell in row if cell.strip() not in ("", "1")]
    units = [cell for cell in cells if is_unit(cell)]
    telling = set(cells) == {"-"} or bool(set(units) - {"-", "strain"})  # those two also stand in rows of data
    return telling and 2 * len(units) >= len(cells) and not any(map(is_figure, cells))


def _header(rows: list[list[str]]) -> int:
    """The row with the most words, of those no wider than the data; of equals, the one above the most numbers."""
    figures = [sum(map(is_figure, row)) for row in rows]
    words = [sum(bool(cell.strip()) for cell in row) - count for row, count in zip(rows, figures, strict=True)]
    widest = max((len(row) for row, count in zip(rows, figures, strict=True) if count), default=1)

    def merit(index: int) -> tuple[int, int, int]:
        below = index + 1 + any(map(_is_unit_row, rows[index + 1 : index + 2]))
        if index and _is_unit_row(rows[index]) and not figures[index - 1] and words[index - 1] >= words[index]:
            return 0, 0, -index
        return min(words[index], widest), sum(figures[below : below + 1]), -index

    return max(range(len(rows)), key=merit)
