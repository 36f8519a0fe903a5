"""A series from any file, by its extension."""

from contextlib import suppress
from functools import partial
from pathlib import Path

from ...errors import InputError
from ...files.headings import split_suffix
from ...files.tables import read_table
from ...files.text import as_saved
from ...notes import Notes
from .hawc2 import read_hawc2
from .openfast import read_out, read_outb
from .series import TIMES, Channel, Series


def read_series(path: Path, notes: Notes, sheet: str | None = None) -> Series:
    path = as_saved(path)
    kind = path.suffix.lower()
    if kind == ".sel" or (kind == ".dat" and as_saved(path.with_suffix(".sel")).exists()):
        series = read_hawc2(path)
    elif kind == ".outb":
        series = read_outb(path)
    elif kind == ".out":
        series = read_out(path) or _saved_again(path, notes)
    else:
        series = _read_columns(path, notes, sheet)
    series.check_time(notes)
    return series


def _saved_again(path: Path, notes: Notes) -> Series:
    """An OpenFAST result that has been through a spreadsheet."""
    with suppress(InputError):
        if (series := _read_columns(path, notes, None)).time is not None:
            return series
    raise InputError(f"{path}: this is no OpenFAST result: no line starts with 'Time' and has the units under it")


def _read_columns(path: Path, notes: Notes, sheet: str | None) -> Series:
    table = read_table(path, sheet).without_summary()
    channels = [
        Channel(number, name, unit or split_suffix(name)[1], partial(table.numbers, name, None))
        for number, (name, unit) in enumerate(zip(table.names, table.units, strict=True), 1)
        if name
    ]
    if not table.has(time := table.first_of(*TIMES)):
        return Series(path, channels, None, advice=table.advice)
    if table.unit(time) is None:
        notes.assume(f"{path.name}: the time has no unit, and is taken to be in seconds.")
    return Series(path, channels, table.numbers(time, table.unit(time) and "s"), advice=table.advice)
