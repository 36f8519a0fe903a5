"""Tables as people save them: named columns with units in CSV or xlsx."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from ..arrays import Floats
from ..errors import InputError, choices, located
from .cells import SAMPLE, Cells, cell_parts, read_cells
from .figures import BOTH, decimal_mark, read_figure
from .headings import conversion, is_quantity, key, split_cell, split_heading, split_suffix
from .inputs import inputs
from .layout import Body, TableLayout, body_of, layout_of
from .limits import LARGEST_NUMBER, LONGEST_NAME, MOST_CELLS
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
    headings: list[str] = field(default_factory=list)  # as they are written
    blocks: int = 1
    rest: int | None = None  # the row at which another table starts
    used: set[int] = field(default_factory=set, compare=False)  # the columns that have been read

    def __len__(self) -> int:
        return len(self.rows)

    def has(self, name: str) -> bool:
        return bool(self._matches(name))

    def first_of(self, *names: str) -> str:
        """The first of these names that the table has, or else the first of all."""
        return next(filter(self.has, names), names[0])

    def unit(self, name: str | int) -> str | None:
        """The unit as the file spells it, in the heading or else in the cells; or None."""
        column = self._column(name)
        in_cells = (split_cell(row[column].strip())[1] for row in self.rows[:SAMPLE])
        return self.units[column] or split_suffix(self.names[column])[1] or next(filter(None, in_cells), None)

    def heading(self, name: str) -> str:
        return (self.headings or self.names)[self._column(name)]

    def watched(self) -> "DataTable":
        """This table. A study will name those of its columns that were not read."""
        inputs().tables.append(self)
        return self

    def pass_over(self, names: Iterable[str]) -> None:
        """Counts these columns as read."""
        self.used.update(column for name in names for column in self._matches(name))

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

    def texts(self, name: str | int) -> list[str]:
        self.used.add(column := self._column(name))
        cells = [row[column].strip() for row in self.rows]
        if UNREADABLE in (joined := "".join(cells)):
            raise InputError(f"{self.place([UNREADABLE in cell for cell in cells].index(True))}: {UNKNOWN_CODE_PAGE}")
        return cells if joined.isascii() else [unicodedata.normalize("NFC", cell) for cell in cells]

    def numbers(self, name: str | int, unit: str | None, allow_blank: bool = False) -> Floats:
        """A column in `unit`: "" for plain numbers, None for the file's own. Blank cells, if allowed, are NaN."""
        cells = self.texts(name)
        given, name = self.unit(name), name if isinstance(name, str) else self.names[name]
        percent = given in (None, "%", "pct") and any(cell.endswith("%") for cell in cells[:SAMPLE])
        if percent and (given or all(cell.endswith("%") or cell.lower() in _BLANKS for cell in cells)):
            cells, given = [cell.rstrip("% \xa0") for cell in cells], "%"
        scale, offset = (1.0, 0.0) if unit is None else self._conversion(name, given, unit)
        values = self._plain(cells)
        if values is None:
            values = np.array([self._number(cell, row, name, given, allow_blank) for row, cell in enumerate(cells)])
        return values * scale + offset

    def _matches(self, name: str) -> list[int]:
        """By the name, and then by the heading as it is written."""
        spellings: list[tuple[list[str], Callable[[str], str]]] = [(self.names, str), (self.names, key)]
        spellings += [(self.names, lambda text: key(split_suffix(text)[0])), (self.headings, key)]
        for known, spelling in spellings:
            wanted = name if spelling is str else key(name)
            if found := [column for column, text in enumerate(known) if text and spelling(text) == wanted]:
                return found
        return []

    def _column(self, name: str | int) -> int:
        if isinstance(name, int):
            return name
        found = self._matches(name)
        where = f"{self.origin}, row {self.header_row}"
        if not found:
            known = ", ".join(filter(None, self.names))
            hint = choices(name, self.names)
            advice = hint if "?" in hint else self.advice
            raise InputError(f"{where}: there is no column '{name}', only {known}. {advice}".strip())
        if len(found) > 1:
            written = dict.fromkeys(self.headings[column] for column in found if self.headings)
            advice = f". Name one by its whole heading: {', '.join(written)}" * (len(written) > 1)
            raise InputError(f"{where}: columns {found[0] + 1} and {found[1] + 1} are both called '{name}'{advice}")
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

    def _number(self, cell: str, row: int, name: str, unit: str | None, allow_blank: bool) -> float:
        if cell.lower() in _BLANKS:
            if allow_blank:
                return math.nan
            raise InputError(f"{self.place(row)}: the column '{name}' has no value")
        figure, own = split_cell(cell)
        try:
            scale, offset = conversion(own, unit) if own and unit else (1.0, 0.0)
        except ValueError:
            raise InputError(f"{self.place(row)}: '{cell:.40}' does not fit the column '{name}', in {unit}") from None
        try:
            return scale * read_figure(figure if unit else cell, self.decimal_mark) + offset
        except ValueError as error:
            raise InputError(f"{self.place(row)}: '{cell:.40}' in the column '{name}' {error}") from None


def is_summary(label: str) -> bool:
    return re.sub(r"\W", "", key(label[:40])) in _SUMMARIES


def read_table(path: Path, sheet: str | None = None) -> DataTable:
    """The table in a CSV file or a workbook. Titles, comments and empty rows are skipped."""
    return table_in(read_cells(path, sheet))


def table_parts(path: Path, sheet: str | None = None) -> Iterator[DataTable]:
    """The same table some rows at a time, so that a long file is never held whole."""
    parts = cell_parts(path, sheet)
    layout = layout_of(cells := next(parts))
    yield (table := _table(cells, layout))
    units = [table.unit(column) for column in range(len(table.names))]
    while not table.rest and (more := next(parts, None)):
        table = _with_body(replace(table, units=units), more, body_of(more, layout, 0))
        yield table


def table_in(cells: Cells, header: int | None = None) -> DataTable:
    """`header` is the index of the row of headings, where it is known."""
    return _table(cells, layout_of(cells, header))


def _table(cells: Cells, layout: TableLayout) -> DataTable:
    header_row = cells.numbers[layout.header]
    where, body = f"{cells.origin}, row {header_row}", body_of(cells, layout, layout.first)
    names, units = map(list, zip(*map(split_heading, layout.headings), strict=True))
    if layout.units:
        with located(where):
            units = list(map(_one_unit, names, units, layout.units + [""] * len(names)))
    if not body.rows:
        raise InputError(f"{where}: there are no rows under the headings. {cells.advice}".rstrip(". "))
    if cells.delimiter == " " and (widest := max(len(cells.rows[index]) for index in body.rows)) < len(names):
        raise InputError(f"{where}: {len(names)} headings over {widest} columns. Write each without spaces")
    headings = [" ".join(heading.lstrip("#").split())[:LONGEST_NAME] for heading in layout.headings]
    return _with_body(
        DataTable(cells.origin, names, units, header_row, [], [], None, cells.advice, headings), cells, body
    )


def _with_body(table: DataTable, cells: Cells, body: Body) -> DataTable:
    rows, numbers = _evened(cells, body.rows, len(table.names)), [cells.numbers[index] for index in body.rows]
    sample = (split_cell(cell)[0] for row in rows[:: 1 + len(rows) // (10 * SAMPLE)] for cell in row)
    mark, rest = table.decimal_mark or decimal_mark(sample, cells.delimiter), body.rest and cells.numbers[body.rest]
    return replace(table, rows=rows, row_numbers=numbers, decimal_mark=mark, blocks=1 + body.blocks, rest=rest)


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
    below, beside = cell.strip(" []()"), beside or split_suffix(name)[1]
    if not beside or not below or below in ("-", "–"):
        return beside or below or None
    try:
        differ = not np.allclose(conversion(beside, below), (1, 0))
    except ValueError:
        differ = is_quantity(beside) and is_quantity(below)
    if differ:
        raise InputError(f"the column '{name}' has two units, '{beside}' and '{below}'")
    return below
