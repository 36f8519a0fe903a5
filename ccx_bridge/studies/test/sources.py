"""Rows that stand in the study itself, or in the tables that it names."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Generic

import numpy as np

from ...errors import InputError, located
from ...files.headings import key, split_suffix
from ...files.schema import at, validate
from ...files.tables import DataTable, read_table
from ...files.yaml_file import Keys, place
from ..study import Run
from .settings import Row, TableEntry

UNITS = dict.fromkeys(("span", "deflection", "centre_of_gravity"), "m") | {"mass": "kg", "frequency": "Hz"}
UNITS |= dict.fromkeys(("moment", "target_moment", "amplitude", "range", "mean"), "N*m")
UNITS |= dict.fromkeys(("angle", "slope", "twist"), "deg") | dict.fromkeys(
    ("strain", "level", "chord", "arc", "cycles"), ""
)
OTHER_NAMES = {
    "span": ("distance from the root", "distance from root", "position"),
    "level": ("load level", "load step"),
    "moment": ("test moment", "measured moment", "bending moment"),
    "deflection": ("displacement",),
    "centre_of_gravity": ("center of gravity", "cg"),
    "cycles": ("count",),
}


@dataclass(frozen=True)
class Placed(Generic[Row]):
    """A row and where it stands. From a table it also has that table, and its index there."""

    row: Row
    place: str
    table: DataTable | None = None
    index: int = 0


def on_blade(what: str, span: float, tip: float) -> None:
    if not 0 <= span <= tip * (1 + 1e-6):
        raise InputError(f"{what} at {span:g} m is off the blade, which runs from 0 to {tip:g} m")


def column_of(table: DataTable, name: str) -> str | None:
    """The heading under which a table holds one of our keys."""
    names = [name, *OTHER_NAMES.get(name, ())]
    if name == "level" and table.has("load") and table.unit("load") == "%":
        names.append("load")
    return next(filter(table.has, names), None)


def other_columns(table: DataTable, model: type[Row]) -> list[str]:
    ours = {key(column) for name in model.model_fields if (column := column_of(table, name))}
    return [name for name in table.names if name and not ours & {key(name), key(split_suffix(name)[0])}]


def column_values(table: DataTable, column: str, name: str) -> list[float | None]:
    """A column in the unit of the key `name`. A strain too must state its unit."""
    unit = "µε" if name == "strain" and table.unit(column) is None else UNITS[name]
    return [None if np.isnan(value) else value for value in table.numbers(column, unit, allow_blank=True).tolist()]


def rows_of(sources: Sequence[Any], model: type[Row], run: Run, keys: Keys, **renamed: str) -> Iterator[Placed[Row]]:
    """`renamed` gives, for a key, another whose column takes its place if there is one."""
    for number, source in enumerate(sources):
        if isinstance(source, model):
            yield Placed(source, place(run.path, [*keys, number]))
            continue
        entry = TableEntry(file=source) if isinstance(source, str) else source
        with at(run.path, *keys):
            table = read_table(run.path.parent / entry.file, entry.sheet)
        if "case" not in model.model_fields:  # where a row labelled 'Max' or 'Mean' cannot be a case's
            table = table.without_summary()
        table.watched()
        for index, cells in enumerate(_cells(table, model, renamed)):
            with located(table.place(index)):
                yield Placed(validate(model, cells, None), table.place(index), table, index)


def _cells(table: DataTable, model: type[Row], renamed: dict[str, str]) -> list[dict[str, Any]]:
    columns: dict[str, list[Any]] = {}
    for name, field in model.model_fields.items():
        column = column_of(table, renamed.get(name, name)) or column_of(table, name)
        if column or field.is_required():
            is_number = name in UNITS or (name == "direction" and table.unit(name))
            read = column_values(table, column or name, name if name in UNITS else "angle") if is_number else None
            columns[name] = read or [None if text in ("", "-", "–") else text for text in table.texts(column or name)]
    return [
        {name: cells[row] for name, cells in columns.items() if cells[row] is not None} for row in range(len(table))
    ]
