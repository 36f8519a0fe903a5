"""Loads that are given as cycles: Markov matrices, block programs and sequences of levels."""

from dataclasses import dataclass, replace
from itertools import chain, pairwise
from pathlib import Path

import numpy as np

from ...arrays import Floats
from ...errors import InputError
from ...files.cells import Cells, read_cells
from ...files.figures import decimal_mark, is_figure, read_figure
from ...files.headings import conversion
from ...files.tables import DataTable, is_summary, table_in
from ...files.units import quantity
from ...notes import Notes
from ..cycles import closed
from .entries import COMPONENTS, LoadFile
from .reading import read_series

_COUNTS = ("count", "cycles", "counts", "n")
_MATRICES = ("mean", "range", "amplitude", "from")
_FORMS = "max and min; from and to; range or amplitude, with mean; or max, range or amplitude, with R"


@dataclass(frozen=True)
class CountedCycles:
    """`counts` cycles between the two `ends` (2 x blocks) of each component."""

    ends: dict[str, Floats]
    counts: Floats


def read_blocks(path: Path, entry: LoadFile) -> CountedCycles:
    """A row for each block, or a matrix of counts whose headings are loads."""
    if table := _matrix_table(cells := read_cells(path, entry.sheet)):
        blocks = _matrix(table, entry)
    else:
        table = table_in(cells).without_summary().watched()
        named = {name: ends for name in COMPONENTS if (ends := _ends(table, entry, name, f"{name} ")) is not None}
        if not named and (ends := _ends(table, entry, entry.component, "")) is not None:
            named = {entry.component: ends}
        if not named:
            has = f"It has {', '.join(table.names)}. {table.advice}".strip()
            raise InputError(f"{table.origin}: it needs the columns {_FORMS}. {has}")
        halves = table.has("from") and not table.has("cycles")
        blocks = CountedCycles(named, _counts(table, table.first_of(*_COUNTS)) / (1 + halves))
    if not (used := blocks.counts > 0).any():
        raise InputError(f"{table.origin}: it holds no cycles")
    return CountedCycles({name: ends[:, used] for name, ends in blocks.ends.items()}, blocks.counts[used])


def _counts(table: DataTable, name: str) -> Floats:
    counts = table.numbers(name, None)
    if (counts < 0).any():
        raise InputError(f"{table.place(int(counts.argmin()))}: the count in the column '{name}' is negative")
    return counts


def _per_unit(table: DataTable, column: str, entry: LoadFile, component: str) -> float:
    """What a figure of 1 in a column is in SI units."""
    unit = COMPONENTS[component][1]
    if entry.scale is not None:
        return quantity(entry.scale, unit)
    table.numbers(column, unit)  # refuses a missing or a wrong unit
    return conversion(table.unit(column) or "", unit)[0]


def _ends(table: DataTable, entry: LoadFile, component: str, prefix: str) -> Floats | None:
    given = {
        name: _per_unit(table, prefix + name, entry, component)
        * (table.numbers(prefix + name, None) - entry.zero * (name not in ("range", "amplitude")))
        for name in ("max", "min", "from", "to", "mean", "range", "amplitude")
        if table.has(prefix + name)
    }
    for pair in (("max", "min"), ("from", "to")):
        if given.keys() >= set(pair):
            return np.array([given[name] for name in pair])
    swing = given["range"] / 2 if "range" in given else given.get("amplitude")
    if swing is not None and "mean" in given:
        return given["mean"] + np.array([swing, -swing])
    if not table.has(prefix + "R") or (swing is None and "max" not in given):
        return None
    ratio = table.numbers(prefix + "R", "")
    if (ratio == 1).any():
        raise InputError(f"{table.place(int((ratio == 1).argmax()))}: a load with R = 1 has no cycles")
    highest = given["max"] if swing is None else 2 * swing / (1 - ratio)
    return np.array([highest, ratio * highest])


def _matrix_table(cells: Cells) -> DataTable | None:
    """The table from a row that has figures after a heading such as 'mean [kN m]', and more figures under it."""
    for index, below in pairwise(cells.filled):
        first, *loads = (cell.strip() for cell in cells.rows[index] if cell.strip())
        loads = loads[:-1] if loads and is_summary(loads[-1]) else loads
        under = next(filter(str.strip, cells.rows[below]))
        if first.lower().startswith(_MATRICES) and loads and all(map(is_figure, [*loads, under])):
            return _counts_only(table_in(cells, index).without_summary(), cells)
    return None


def _counts_only(table: DataTable, cells: Cells) -> DataTable:
    """A matrix without empty columns and one of totals. A blank count is 0, but a row that stops short is refused."""
    named = [k for k, name in enumerate(table.names) if name]
    first, *columns = named[:1] + [k for k in named[1:] if not is_summary(table.names[k])]
    as_read = dict(zip(cells.numbers, cells.rows, strict=True))
    for row, number in enumerate(table.row_numbers):
        count = len(as_read[number])
        if "".join(as_read[number][named[-1] + 1 :]).strip() or (cells.delimiter and count <= named[-1]):
            raise InputError(f"{table.place(row)}: {count} cells under {named[-1] + 1} headings")
    rows = [[row[first], *(row[k].strip() or "0" for k in columns)] for row in table.rows]
    names, units = [table.names[k] for k in (first, *columns)], [table.units[k] for k in (first, *columns)]
    return replace(
        table,
        names=names,
        units=units,
        headings=[],
        rows=rows,
        decimal_mark=decimal_mark(chain(names, *rows), cells.delimiter),
    )


def _matrix(table: DataTable, entry: LoadFile) -> CountedCycles:
    """The first heading names the rows' load and the unit of all: means against ranges, or levels from and to."""
    first, counts = table.names[0], np.stack([_counts(table, name) for name in table.names[1:]], axis=1)
    headings = []
    for name in table.names[1:]:
        try:
            headings.append(read_figure(name, table.decimal_mark))
        except ValueError as error:
            raise InputError(
                f"{table.origin}, row {table.header_row}: a heading is no load: '{name}' {error}"
            ) from None
    down, across = np.meshgrid(table.numbers(first, None), headings, indexing="ij")
    if first.lower().startswith("from"):
        ends, counts = np.array([down, across]), counts / 2
    else:
        mean, size = (down, across) if first.lower().startswith("mean") else (across, down)
        ends = mean + np.array([size, -size]) / (1 if "amplitude" in first.lower() else 2)
    scaled = _per_unit(table, first, entry, entry.component) * (ends.reshape(2, -1) - entry.zero)
    return CountedCycles({entry.component: scaled}, counts.ravel())


def read_sequence(path: Path, entry: LoadFile, notes: Notes) -> Floats:
    """A sequence is run again and again, so its largest cycle closes."""
    series, unit = read_series(path, notes, entry.sheet), COMPONENTS[entry.component][1]
    channel = series.chosen(entry.channel, "say which channel is the sequence with 'channel'")
    if entry.scale is None and (channel.unit is None or entry.zero):
        raise InputError(f"{path}: give 'scale', the load that one step of '{channel.name}' stands for")
    if entry.scale is None:
        return closed(series.values(channel, unit))
    return closed(quantity(entry.scale, unit) * (series.values(channel) - entry.zero))
