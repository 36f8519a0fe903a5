"""From the rows of a study's measurements to readings."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from ...errors import InputError, choices, located
from ...files.headings import conversion, key, split_suffix
from ...files.tables import DataTable
from ...rig.readings import Reading, sizes
from ...rig.sensors import OF_THE_BLADE, UNDER_LOAD, Sensor, Spot
from ..study import Run
from .settings import RecordRow, Settings
from .sources import UNITS, Placed, column_of, column_values, other_columns, rows_of

TARGET = "target_moment"
MODE_KINDS = {"flap": "flap", "edge": "edge", "tors": "torsion"}
ORDINALS = {"first": 1, "second": 2, "third": 3, "fourth": 4}
Record = Placed[RecordRow]


def read_records(study: Settings, run: Run) -> list[Reading]:
    """Every measured value, and one to be predicted in each case for every sensor that has none."""
    records = list(rows_of(study.measurements, RecordRow, run, ["measurements"]))
    for number, case in enumerate(study.cases):
        own = rows_of(case.measurements, RecordRow, run, ["cases", number, "measurements"])
        records += [replace(r, row=r.row.model_copy(update={"case": r.row.case or case.label})) for r in own]
    layout = {key(r.row.sensor): r for r in records[::-1] if r.row.sensor and r.row.span is not None}
    tables = {id(r.table): r.table for r in records if r.table}
    extras = {number: _extra_values(table, layout, run) for number, table in tables.items()}
    cases, readings = [case.label for case in study.cases if case.saddles], []
    for record in records:
        found = [(record, name, getattr(record.row, name)) for name in (*UNDER_LOAD, TARGET, *OF_THE_BLADE)]
        found += [
            (source or record, name, cells[record.index]) for source, name, cells in extras.get(id(record.table), [])
        ]
        with located(record.place):
            readings += [_reading(record, _home(at, layout), name, v, cases) for at, name, v in found if v is not None]
    readings += _unread(records, readings, cases)
    if not readings and records:
        raise InputError(f"{records[0].place}: there is no value. Give one of {', '.join(UNDER_LOAD + OF_THE_BLADE)}")
    if study.magnitudes:
        readings = [replace(reading, value=abs(reading.value)) for reading in readings]
    size = sizes(readings, {reading: reading.value for reading in readings})
    spread = {
        r: float(np.hypot(study.accuracy.share * size[r], study.accuracy.of(r.sensor.quantity))) for r in readings
    }
    return [replace(r, uncertainty=spread[r], place=_short(r.place, run.path)) for r in readings]


def _short(place: str, study: Path) -> str:
    return place.removeprefix(f"{study.parent}/")


def _home(record: Record, layout: dict[str, Record]) -> Record:
    """The row that says where a row's sensor is."""
    return record if record.row.span is not None else layout.get(key(record.row.sensor or ""), record)


def _extra_values(table: DataTable, layout: dict[str, Record], run: Run) -> list[tuple[Record | None, str, list]]:
    """The columns that are named after a sensor, and those of a table with 'value' and 'unit': for each, the sensor's
    own row or None, the quantity, and the values."""
    found: list[tuple[Record | None, str, list]] = []
    by_value = table.has("value")
    homes = {c: layout.get(key(c)) or layout.get(key(split_suffix(c)[0])) for c in other_columns(table, RecordRow)}
    if not any(homes.values()) and not any(column_of(table, name) for name in RecordRow.model_fields):
        keys = ", ".join(RecordRow.model_fields)
        raise InputError(f"{table.origin}, row {table.header_row}: no column is a listed sensor, or one of {keys}")
    for column, home in homes.items():
        if home:
            found.append((home, name := _quantity_of(home), column_values(table, column, name)))
        elif not (by_value and key(split_suffix(column)[0]) in ("value", "unit")):
            run.notes.warn(
                f"{_short(table.origin, run.path)}: the column '{column}' is not read: it is no key or sensor."
            )
    return found + (_by_value(table, layout) if by_value else [])


def _by_value(table: DataTable, layout: dict[str, Record]) -> list[tuple[Record | None, str, list]]:
    def texts(name: str) -> list[str]:
        return table.texts(name) if table.has(name) else [""] * len(table)

    columns: dict[str, list] = {name: [None] * len(table) for name in UNDER_LOAD}
    cells = zip(table.numbers("value", None, True), texts("unit"), texts("quantity"), texts("sensor"), strict=True)
    for index, (value, unit, name, sensor) in enumerate(cells):
        if np.isnan(value):
            continue
        with located(table.place(index)):
            if not (name := name.lower() or (key(sensor) in layout and _quantity_of(layout[key(sensor)])) or ""):
                raise InputError("the value needs a 'quantity', or a 'sensor' that has one")
            if not (unit := unit or table.unit("value") or ""):
                raise InputError("the value has no unit. Give it in a column 'unit'")
            try:
                columns[name][index] = float(value) * conversion(unit, UNITS[name])[0]
            except ValueError as error:
                raise InputError(f"the {name} has a wrong unit: {error}") from None
    return [(None, name, values) for name, values in columns.items()]


def _quantity_of(home: Record) -> str:
    if not home.row.quantity:
        raise InputError(
            f"{home.place}: the sensor '{home.row.sensor}' needs a 'quantity': one of {', '.join(UNDER_LOAD)}"
        )
    return home.row.quantity


def _reading(record: Record, home: Record, name: str, value: float, cases: list[str]) -> Reading:
    if name in OF_THE_BLADE:
        mode = _mode(record.row.mode) if name == "frequency" else None
        label = f"{mode[0] or 'mode'} {mode[1]}" if mode else name.replace("_", " ")
        return Reading(Sensor(label, name, mode=mode), None, 1.0, value, record.place)
    return Reading(_sensor(home.row, name), _case(record.row.case, cases), record.row.level, value, record.place)


def _sensor(row: RecordRow, name: str) -> Sensor:
    if row.span is None:
        unknown = f", and no row gives one for the sensor '{row.sensor}'" * bool(row.sensor)
        raise InputError(f"the {name.replace('_', ' ')} has no 'span'{unknown}")
    on_surface = name in ("strain", "deflection") and (row.side, row.chord, row.arc) != (None, None, None)
    spot = Spot(row.side, row.chord, row.arc) if on_surface or name == "strain" else None
    label = row.sensor or f"{name.replace('_', ' ')} at {row.span:.4g} m" + f", {row.side}" * bool(spot and row.side)
    return Sensor(label, name, row.span, spot, row.direction, row.angle, row.surface == "inner")


def _case(given: str | None, cases: list[str]) -> str:
    if given is None and len(cases) == 1:
        return cases[0]
    if given is None:
        raise InputError(f"the row needs a 'case' with saddles. {choices('', cases)}")
    if found := [case for case in cases if case.casefold() == given.casefold()]:
        return found[0]
    raise InputError(f"the study has no case '{given}' with saddles. {choices(given, cases)}")


def _mode(given: str | None) -> tuple[str, int]:
    text = (given or "").lower()
    kinds = [kind for stem, kind in MODE_KINDS.items() if stem in text]
    numbers = [int(digits) for digits in re.findall(r"\d+", text)] + [n for word, n in ORDINALS.items() if word in text]
    if len(kinds) > 1 or len(numbers) > 1 or not (kinds or text.removeprefix("mode").strip().isdigit()) or 0 in numbers:
        raise InputError(f"a frequency needs a 'mode' such as 'flap 1', 'edge 2', 'torsion 1' or '3', not '{text}'")
    return kinds[0] if kinds else "", numbers[0] if numbers else 1


def _unread(records: list[Record], readings: list[Reading], cases: list[str]) -> Iterator[Reading]:
    read = {reading.sensor for reading in readings}
    for record in records:
        with located(record.place):
            row = record.row
            if row.quantity and row.span is not None and (sensor := _sensor(row, row.quantity)) not in read:
                own = [_case(row.case, cases)] if row.case else cases
                yield from (Reading(sensor, case, row.level, np.nan, record.place) for case in own)
