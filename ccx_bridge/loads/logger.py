"""A wind logger's 10-minute records."""

import re
from contextlib import suppress
from pathlib import Path

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..files.dates import readings
from ..files.headings import conversion, split_suffix
from ..files.schema import FileEntry
from ..files.tables import DataTable, read_table
from ..files.units import PositiveLength
from ..notes import Notes

HEADINGS = {
    "mean": ("mean", "avg", "average", "speed", "wind speed", "wind", "mean speed", "mean wind"),
    "deviation": ("deviation", "std", "sd", "stdev", "std dev", "standard deviation", "sigma"),
    "gust": ("gust", "max", "maximum"),
    "lull": ("lull", "min", "minimum"),
}
INTERVAL = np.timedelta64(10, "m")
RECORDS_PER_YEAR = 365 * 24 * 6
FASTEST = 120  # m/s: a logger marks a fault with a figure such as 9999


class Logger(FileEntry):
    """A table, the height of its anemometer, and its columns where they have unusual names."""

    height: PositiveLength | None = None
    mean: str | None = None
    deviation: str | None = None
    gust: str | None = None
    lull: str | None = None


def read_logger(
    logger: Logger, folder: Path, hub_height: float | None, shear: float, notes: Notes
) -> dict[str, Floats]:
    """Per record, in m/s: mean and standard deviation at the hub, and gust and lull if the table has them."""
    table, records = read_table(path := folder / logger.path, logger.sheet).without_summary(), {}
    units: dict[str, str | None] = {}
    for key, usual in HEADINGS.items():
        name = getattr(logger, key) or _usual_column(table, usual, path.name, notes)
        if key in ("gust", "lull") and not getattr(logger, key) and not table.has(name):
            notes.warn(f"{path.name} has no column '{key}', so the wind is not held to one. Name it under site.logger.")
            continue
        units[key] = table.unit(name)
        records[key] = table.numbers(name, units[key] and "m/s", allow_blank=True)
    if bare := [key for key, unit in units.items() if not unit]:
        unit = next(filter(None, units.values()), "m/s")
        notes.guess(f"{path.name}: speeds without a unit are taken to be in {unit}.")
        records |= {key: records[key] * conversion(unit, "m/s")[0] for key in bare}
    if table.rest:
        notes.warn(f"{path.name}: another table starts in row {table.rest}, and is not read.")
    mean, values = records["mean"], np.array([*records.values()])
    sound = ((values >= 0) & (values < FASTEST)).all(axis=0) & (records.get("gust", mean) >= mean)
    sound &= records.get("lull", mean) <= mean
    if not sound.any():
        raise InputError(f"{path}: no row has speeds from 0 to {FASTEST} m/s with the mean between lull and gust")
    if not sound.all():
        notes.warn(
            f"{(~sound).sum():,} of {len(table):,} logger records are left out, because they are blank, NaN or "
            f"impossible. The first is {table.place(int(sound.argmin())).replace(str(path), path.name)}."
        )
    _check_times(table, path.name, notes)
    if sound.sum() < 0.9 * RECORDS_PER_YEAR:
        notes.warn(
            f"{path.name} holds {sound.sum() / 144:.3g} days of wind, which stand for every season of every year."
        )
    return _at_hub({key: values[sound] for key, values in records.items()}, logger.height, hub_height, shear, notes)


def _usual_column(table: DataTable, usual: tuple[str, ...], file: str, notes: Notes) -> str:
    """One of those names; or else the only speed whose name ends in one, as WS_Avg does."""
    if table.has(name := table.first_of(*usual)):
        return name
    ending = [own for own in table.names if re.split(r"[_ ]", split_suffix(own)[0].lower())[-1] in usual]
    if len(speeds := [own for own in ending if _is_speed(table.unit(own))]) != 1:
        return name
    notes.assume(f"{file}: '{speeds[0]}', the only speed of its kind, is the wind's {name}.")
    return speeds[0]


def _is_speed(unit: str | None) -> bool:
    with suppress(ValueError):
        return bool(unit and conversion(unit, "m/s"))
    return False


def _at_hub(
    records: dict[str, Floats], height: float | None, hub_height: float | None, shear: float, notes: Notes
) -> dict[str, Floats]:
    if not height:
        notes.assume("The logger stood at the hub's height.")
        return records
    if not hub_height:
        raise InputError("the logger has a height, so the rotor needs its hub_height")
    notes.assume(f"The logger's means rise from {height:g} m to the hub with the shear; the turbulence stays as it is.")
    rise = records["mean"] * ((hub_height / height) ** shear - 1)  # V_hub = V (z_hub / z)^α
    return {key: values + rise * (key != "deviation") for key, values in records.items()}


def _check_times(table: DataTable, name: str, notes: Notes) -> None:
    """The times only serve these warnings. Of two ways to read them, the one that spans less is meant."""
    if not (ways := readings(stamps) if (stamps := _stamps(table)) else []):
        notes.assume(
            f"{name} has no column 'time' with dates such as 2024-01-31 23:50, so it is not searched for gaps."
        )
        return
    exact = np.array(min(ways, key=lambda way: max(way) - min(way)), "datetime64[ms]")
    times = np.sort((exact + np.timedelta64(500, "ms")).astype("datetime64[s]"))
    if len(ways) > 1:
        notes.assume(f"{name}: day and month could change places. Its records are taken to start at {times[0]}.")
    if repeats := int(((steps := np.diff(times)) == np.timedelta64(0)).sum()):
        notes.warn(f"{name} repeats the time of {repeats:,} records. Each of them counts.")
    if not len(forward := np.sort(steps[steps > np.timedelta64(0)])):
        return
    if not 0.9 < (usual := forward[(len(forward) - 1) // 2]) / INTERVAL < 1.1:
        minutes = usual / np.timedelta64(1, "m")
        notes.warn(f"{name} has a record every {minutes:.4g} minutes, but each is taken for ten minutes of wind.")
    if (gaps := steps > 1.5 * usual).any():
        start, end = times[steps.argmax() :][:2]
        missing = (steps[gaps] / usual - 1).sum()
        notes.warn(f"{name} lacks {missing:,.0f} records in {gaps.sum()} gaps, the longest from {start} to {end}.")


def _stamps(table: DataTable) -> list[str]:
    """From one column, or from a date and a time side by side."""
    try:
        stamps = table.texts(table.first_of("timestamp", "date time", "date/time", "time", "date"))
        if table.has("date") and table.has("time") and not readings(stamps[:1]):
            days = (day.removesuffix(" 00:00:00") for day in table.texts("date"))
            stamps = [f"{day} {time}".strip() for day, time in zip(days, table.texts("time"), strict=True)]
    except InputError:
        return []
    return list(filter(None, stamps))
