"""What NuMAD's two workbooks share: cells by row and column, values that are left to be interpolated, and materials."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from scipy.interpolate import PchipInterpolator

from ...arrays import Floats
from ...errors import InputError
from ...files.figures import is_figure, read_figure
from ...notes import Notes
from .model import material_entry

FIRST_MATERIAL = 3  # rows and columns count from 0 here
_MODULI = {"E1": 4, "E2": 5, "E3": 6, "G12": 7, "G23": 8, "G13": 9}  # in MPa


@dataclass(frozen=True)
class Sheet:
    path: Path
    title: str
    rows: list[list[str]]

    def place(self, row: int, column: int) -> str:
        letters = "".join(chr(65 + digit) for digit in ([column // 26 - 1] * (column >= 26) + [column % 26]))
        return f"{self.path}, sheet '{self.title}', cell {letters}{row + 1}"

    def error(self, row: int, column: int, cause: str) -> InputError:
        return InputError(f"{self.place(row, column)}: {cause}")

    def text(self, row: int, column: int) -> str:
        return self.rows[row][column].strip() if row < len(self.rows) and column < len(self.rows[row]) else ""

    def optional(self, row: int, column: int) -> float:
        """NaN if the cell is empty."""
        try:
            return round(read_figure(text, "."), 30) if (text := self.text(row, column)) else np.nan
        except ValueError as error:
            raise self.error(row, column, f"'{text:.40}' {error}") from None

    def number(self, row: int, column: int) -> float:
        if np.isnan(value := self.optional(row, column)):
            raise self.error(row, column, "a number is missing. A formula counts by the value that was saved with it")
        return value

    def whole(self, row: int, column: int, most: int) -> int:
        if (value := self.number(row, column)) % 1 or not 0 <= value <= most:
            raise self.error(row, column, f"expected a whole number from 0 to {most}, not {value:g}")
        return int(value)

    def listed(self, row: int, column: int) -> list[float]:
        """As in '1,2,3' or '[0, 0.5, 1]'."""
        try:
            return [read_figure(word, ".") for word in re.findall(r"[^\s,;\[\]]+", self.text(row, column))]
        except ValueError:
            raise self.error(row, column, f"expected a list of numbers, not '{self.text(row, column):.40}'") from None

    def filled(self, first: int, column: int) -> range:
        """The rows from `first` on, up to the first that is empty in this column."""
        return range(
            first, next((row for row in range(first, len(self.rows)) if not self.text(row, column)), len(self.rows))
        )

    def rising(self, rows: range, column: int) -> Floats:
        if is_figure(self.text(rows.stop + 1, column)):
            raise self.error(rows.stop, column, "a span is missing, and the stations below it would be lost")
        spans = np.array([self.number(row, column) for row in rows])
        if len(spans) < 2 or (np.diff(spans) < 1e-9).any():
            raise self.error(rows.start, column, "the spans from here on must rise, in two rows or more")
        return spans

    def along(self, rows: range, column: int, spans: Floats, smooth: bool = False) -> Floats:
        """A column with its empty cells interpolated. Those beyond the given ones are NaN."""
        values = np.array([self.optional(row, column) for row in rows])
        return filled_in(spans, values, smooth)


def filled_in(spans: Floats, values: Floats, smooth: bool) -> Floats:
    if (given := np.isfinite(values)).sum() < 2:
        return values
    if smooth:
        return np.where(given, values, PchipInterpolator(spans[given], values[given], extrapolate=False)(spans))
    return np.interp(spans, spans[given], values[given], left=np.nan, right=np.nan)


def complete(sheet: Sheet, rows: range, column: int, values: Floats) -> Floats:
    if np.isnan(values).any():
        raise sheet.error(rows[int(np.isnan(values).argmax())], column, "a value is needed here, or on both sides")
    return values


@dataclass(frozen=True)
class LayerMaterial:
    """A material, with the thickness of one layer in metres."""

    name: str
    thickness: float
    entry: dict[str, Any]


def read_stock(sheet: Sheet, number: float, user: str, notes: Notes) -> LayerMaterial:
    """The material of that number. `user` is the place that asks for it."""
    rows = [row for row in sheet.filled(FIRST_MATERIAL, 0) if sheet.optional(row, 0) == number]
    if not rows:
        raise InputError(f"{user}: the sheet '{sheet.title}' has no material {number:g}")
    row, headings = rows[0], [sheet.text(1, column).lower() for column in range(30)]
    name, kind = sheet.text(row, 1) or f"material {number:g}", sheet.text(row, 2).lower()
    if kind not in ("isotropic", "orthotropic"):
        raise sheet.error(row, 2, f"expected isotropic or orthotropic, not '{kind:.30}'")
    strengths = {key: headings.index(word) for key, word in (("Xt", "uts"), ("Xc", "ucs")) if word in headings}
    given = {key: 1e6 * sheet.optional(row, column) for key, column in (_MODULI | strengths).items()}
    given |= {"nu12": sheet.optional(row, 10), "density": sheet.optional(row, 13)}
    for key, like in (("E3", "E2"), ("G13", "G12"), ("G23", "G12")):  # as NuMAD fills them in
        given[key] = given[like] if np.isnan(given[key]) else given[key]
    source = sheet.text(row, headings.index("reference")) if "reference" in headings else ""
    known = {key: None if np.isnan(value) else value for key, value in given.items()}
    return LayerMaterial(
        name, 1e-3 * sheet.number(row, 3), material_entry(name, kind == "isotropic", known, source, notes)
    )
