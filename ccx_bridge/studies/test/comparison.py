"""Measured against predicted, sensor by sensor."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...notes import Notes
from ...report import outcome as show
from ...rig.readings import Reading, grouped, sizes
from ..wording import counted
from .settings import Settings

# Each quantity's unit in the summary, its unit in the report, and the factor between them.
UNITS = {
    "deflection": ("m", "mm", 1e3),
    "slope": ("deg", "°", 1.0),
    "twist": ("deg", "°", 1.0),
    "strain": ("1", "µε", 1e6),
    "moment": ("N*m", "kN·m", 1e-3),
    "mass": ("kg", "kg", 1.0),
    "centre_of_gravity": ("m", "m", 1.0),
    "frequency": ("Hz", "Hz", 1.0),
}
# By the factor between a reading and its prediction: what to tell.
SLIPS = {
    -1: "with the opposite sign. Check the signs in the records, or give the sensors a 'direction', or set "
    "'magnitudes: true'.",
    1e3: "at a thousandth of the value. Check the units of the readings and the loads: a bare number is in m or N.",
    1e-3: "at a thousand times the value. Check the units of the readings and the loads: a bare number is in m or N.",
}


@dataclass(frozen=True)
class Compared:
    """`measured` is without the root's `correction`. What is not known is NaN. An error is the share by which a
    value exceeds the measurement. A miss is the same over `size`, and may be as large as `allowed`."""

    reading: Reading
    measured: float
    correction: float
    predicted: float
    fitted: float
    size: float
    allowed: float

    def error_of(self, value: float) -> float:
        return value / self.measured - 1 if self.measured else np.nan

    def miss_of(self, value: float) -> float:
        return (value - self.measured) / np.copysign(self.size, self.measured) if self.size else np.nan

    @property
    def miss(self) -> float:
        return self.miss_of(self.predicted)

    @property
    def assessed(self) -> bool:
        return not np.isnan(self.miss)

    @property
    def outside(self) -> bool:
        return bool(abs(self.miss) > self.allowed)

    def would_agree(self, factor: float) -> bool:
        """Whether it misses by far, and would not with `factor` times the prediction."""
        value = factor * self.predicted
        return abs(self.error_of(value)) < 0.5 and abs(self.miss_of(value)) <= self.allowed < abs(self.miss) / 3

    def summary(self) -> dict[str, Any]:
        reading, sensor = self.reading, self.reading.sensor
        numbers = {"measured": self.measured, "root_correction": self.correction, "predicted": self.predicted}
        numbers |= {"error": self.error_of(self.predicted), "fitted": self.fitted}
        numbers |= {"fitted_error": self.error_of(self.fitted)}
        return (
            {"case": reading.case, "level": reading.level, "sensor": sensor.name, "quantity": sensor.quantity}
            | {"span_m": sensor.span, "unit": UNITS[sensor.quantity][0]}
            | {key: None if np.isnan(value) else float(value) for key, value in numbers.items()}
            | {"within_tolerance": not self.outside if self.assessed else None, "source": reading.place}
        )

    def shown(self) -> dict[str, Any]:
        reading, sensor = self.reading, self.reading.sensor
        _, unit, scale = UNITS[sensor.quantity]
        error = self.error_of(self.predicted)
        within = "within" if abs(error) <= self.allowed else "within: a small reading"
        verdict = "OUTSIDE" if self.outside else within if self.assessed else "not assessed" * reading.measured
        return (
            {"case": reading.case, "load_%": 100 * reading.level if reading.case else None, "sensor": sensor.name}
            | {"quantity": sensor.quantity.replace("_", " "), "span_m": sensor.span, "unit": unit}
            | {"root_correction": scale * self.correction if abs(self.correction) > 1e-4 * self.size else None}
            | {"measured": scale * self.measured}
            | {"predicted": scale * self.predicted, "error_%": round(100 * error, 1), "verdict": verdict}
            | {"fitted": scale * self.fitted, "fitted_error_%": round(100 * self.error_of(self.fitted), 1)}
        )

    def in_words(self) -> str:
        reading, (_, unit, scale) = self.reading, UNITS[self.reading.sensor.quantity]
        step = f" at {100 * reading.level:.4g} %" * (reading.level != 1)
        error = f" ({100 * self.error_of(self.predicted):+.1f} %)" * bool(self.measured)
        case = f" in {reading.case}{step}" * bool(reading.case)
        predicted, measured = (f"{show.rounded(scale * value, 4)} {unit}" for value in (self.predicted, self.measured))
        return f"'{reading.sensor.name}'{case}: {predicted} predicted against {measured}{error}"


def compare(
    study: Settings, predicted: dict[Reading, float], corrections: dict[Reading, float], fitted: dict[Reading, float]
) -> list[Compared]:
    """A reading that misses by less than its sensor's accuracy is within the tolerance, however small it is."""
    readings = [reading for reading in predicted if not reading.of_the_rig]
    measured = {reading: reading.value - corrections.get(reading, 0.0) for reading in readings}
    size, rows = sizes(readings, measured), []
    for reading in readings:
        name, own = reading.sensor.quantity, size[reading] or abs(predicted[reading])
        allowed = max(study.tolerance.of(name), study.accuracy.of(name) / own if own else 0.0)
        values = measured[reading], corrections.get(reading, 0.0), predicted[reading], fitted.get(reading, np.nan)
        rows.append(Compared(reading, *values, own, allowed))
    return rows


def worst(rows: list[Compared]) -> Compared:
    return max((row for row in rows if row.assessed), key=lambda row: abs(row.miss) / row.allowed)


def warn_of_patterns(rows: list[Compared], notes: Notes) -> None:
    """Errors that look like a slip in the records, and readings that could not be held against anything."""
    for factor, advice in SLIPS.items():
        slipped = [r for r in rows if r.outside and r.would_agree(factor)]
        if names := list(dict.fromkeys(f"'{row.reading.sensor.name}'" for row in slipped)):
            notes.warn(f"{', '.join(names[:5])}{' and more' * (len(names) > 5)} would agree {advice}")
    if missing := [row.reading for row in rows if row.reading.measured and np.isnan(row.predicted)]:
        why = "the model's lowest modes do not include it" if missing[0].sensor.mode else "that needs a blade"
        notes.warn(f"Not assessed: {counted(len(missing), 'reading')}, such as '{missing[0].sensor.name}': {why}.")


def comparison_sentences(study: Settings, rows: list[Compared]) -> list[str]:
    if not (assessed := [row for row in rows if row.assessed]):
        return []
    limits = {study.tolerance.of(row.reading.sensor.quantity) for row in assessed}
    limit = f"{100 * limits.pop():g} %" if len(limits) == 1 else "their tolerances"
    what = f"the {'synthetic ' * study.synthetic}measurements"
    if outside := sum(row.outside for row in assessed):
        subject = "The model does" if study.blade else "The saddle loads do"
        first = f"{subject} not agree with {what}: {outside} of {len(assessed)} are outside {limit}."
    else:
        subject = "The model agrees" if study.blade else "The saddle loads agree"
        first = f"{subject} with {what}: {len(assessed)} of {len(assessed)} are within {limit}."
    return [first, f"The worst is {worst(rows).in_words()}."]


def quantity_rows(study: Settings, rows: list[Compared]) -> list[dict[str, Any]]:
    """The errors in each case and quantity. A mean far from zero points to stiffness, a spread to the sensors."""
    by_reading, found = {row.reading: row for row in rows if row.assessed}, []
    for (case, name), group in grouped(by_reading, lambda r: (r.case, r.sensor.quantity)).items():
        errors = 100 * np.array([by_reading[reading].miss for reading in group])
        found.append(
            {"case": case, "quantity": name.replace("_", " "), "readings": len(group)}
            | {"mean_error_%": round(errors.mean(), 1), "largest_error_%": round(errors[np.abs(errors).argmax()], 1)}
            | {"tolerance_%": 100 * study.tolerance.of(name), "outside": sum(by_reading[r].outside for r in group)}
        )
    return found


def error_chart(study: Settings, rows: list[Compared]) -> list[show.Chart]:
    placed = {row.reading: row.miss for row in rows if row.assessed and row.reading.case}
    if not placed:
        return []
    groups = grouped(placed, lambda reading: reading.sensor.quantity)
    series: dict[str, Any] = {
        name: ([r.sensor.span for r in group], [100 * placed[r] for r in group]) for name, group in groups.items()
    }
    last = max(reading.sensor.span or 0 for reading in placed)
    limits = {name: 100 * study.tolerance.of(name) for name in groups}
    for limit in sorted(set(limits.values())):
        own = ", ".join(name for name in groups if limits[name] == limit)
        series[f"±{limit:g} %: {own}"] = [0, last, np.nan, 0, last], [limit, limit, np.nan, -limit, -limit]
    return [show.Chart("Error of every reading", "Span (m)", "Prediction too large by (%)", series, dots=tuple(groups))]
