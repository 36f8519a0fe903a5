"""The fatigue of a governing place: its stress in time, its cycles on the constant-life diagram, and what does harm.

These are counted afresh on the place's own history, and so check the shared counts behind the utilisation.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Any

import numpy as np
from scipy.optimize import brentq

from ...arrays import Floats
from ...loads.cycles import Cycles
from ...loads.unit_cases import Record, UnitCases
from ...materials.card import card
from ...materials.laws import cycles_to_failure
from ...materials.material import DIRECTIONS, MODES_OF_DIRECTION, Material
from ...report import outcome as show

DRAWN = 2400  # instants
CLASSES, FINE_CLASSES = 20, 200  # of mean and of amplitude: as drawn, and as summed
LIVES = (3, 5, 7, 9)  # powers of ten


@dataclass(frozen=True)
class HotSpot:
    """`stress` is one stress of one point under each unit case. `material` has the law of the design check, and
    `factors` are the partial factors on mean and amplitude."""

    stress: Floats
    material: Material
    direction: int
    factors: Floats

    @cached_property
    def _card(self) -> Floats:
        return card(self.material)

    def life(self, mean: float, amplitude: float) -> float:
        return cycles_to_failure(self._card, self.direction, mean, amplitude)

    def lives(self, means: Floats, amplitudes: Floats) -> Floats:
        return np.array([self.life(*own) for own in zip(means, amplitudes, strict=True)])


def fatigue_of(spot: HotSpot, cases: UnitCases, records: list[Record], years: float) -> tuple[show.Part, show.Table]:
    """With the design Miner sum that each wind bin, or each file, adds in those years."""
    counts, damage, shown = [], [], dict[int, Floats]()
    for number, (record, factors) in enumerate(zip(records, cases.records(), strict=True)):
        cycles = Cycles.of(series := factors @ spot.stress)
        counts.append(np.array([cycles.means, cycles.ranges / 2, years * record.repeats * cycles.counts]))
        counts[-1][:2] *= spot.factors[:, None]
        shown[number] = series[:DRAWN]
    every = np.concatenate(counts, axis=1)
    labels = [_label(record) for record in records]
    for _, group in groupby(sorted(range(len(records)), key=labels.__getitem__), key=labels.__getitem__):
        own = list(group)
        means, amplitudes, cycles_in_class = _classes(np.concatenate([counts[k] for k in own], axis=1), FINE_CLASSES)
        damage.append((own[0], float((cycles_in_class / spot.lives(means, amplitudes)).sum())))
    table = {"loads": [labels[k][1] for k, _ in damage], "design_miner_sum": [own for _, own in damage]}
    in_time = [(own, k) for k, own in damage if records[k].duration]
    charts = [_history(records[max(in_time)[1]], shown[max(in_time)[1]], spot)] if in_time else []
    charts.append(_diagram(spot, every, years))
    shares = 100 * np.array(table["design_miner_sum"]) / (total := sum(own for _, own in damage) or 1.0)
    what = "wind bin" if any(record.mean_wind is not None for record in records) else "file"
    bars = {"": (table["loads"], shares)}
    charts.append(show.Chart(f"Design Miner sum by {what}", "", "Share (%)", bars, style="bars"))
    footnote = (
        f"Counted on this history alone, the design Miner sum is {total:.3g}. The diagram's cycles have their partial "
        "factors, {:.3g} on the mean and {:.3g} on the amplitude; the history has none.".format(*spot.factors)
    )
    return show.Part("", charts=charts, footnotes=[footnote]), table


def _label(record: Record) -> tuple[float, str]:
    """With its rank."""
    if record.mean_wind is not None and record.duration:
        return record.mean_wind, f"{record.mean_wind:.3g} m/s"
    if record.name and record.name.startswith("starts and stops"):
        return np.inf, "starts and stops"
    return np.inf, record.name or "slow cycles"


def _classes(cycles: Floats, count: int) -> Floats:
    """Of (means, amplitudes, counts): those of the classes that hold any. Each lies at the mean of its cycles."""
    if not cycles.shape[1]:
        return cycles
    low, size = cycles[:2].min(axis=1, keepdims=True), np.ptp(cycles[:2], axis=1, keepdims=True) + 1e-300
    cells = np.minimum((count * (cycles[:2] - low) / size).astype(int), count - 1)
    own = np.unique(cells[0] * count + cells[1], return_inverse=True)[1]
    counts = np.bincount(own, cycles[2])
    means = [np.bincount(own, cycles[2] * values) / np.maximum(counts, 1e-300) for values in cycles[:2]]
    return np.array([*means, counts])[:, counts > 0]


def _history(record: Record, series: Floats, spot: HotSpot) -> show.Chart:
    seconds = np.arange(len(series)) * (record.duration or 0) / record.instants
    title = f"Stress in the most damaging loads, {_label(record)[1]}"
    label = f"{DIRECTIONS[spot.direction].capitalize()} stress (MPa)"
    return show.Chart(title, "Time (s)", label, {"": (seconds, series / 1e6)})


def _diagram(spot: HotSpot, cycles: Floats, years: float) -> show.Chart:
    tension, compression = (spot.material.strengths[mode] for mode in MODES_OF_DIRECTION[spot.direction])
    means = np.linspace(-compression, tension, 41)
    lines: dict[str, tuple[Any, Any]] = {
        f"N = 10{'⁰¹²³⁴⁵⁶⁷⁸⁹'[power]}": (means / 1e6, [_amplitude(spot, mean, power) / 1e6 for mean in means])
        for power in LIVES
    }
    mean, amplitude, counts = _classes(cycles, CLASSES)
    matrix = show.Matrix(f"Cycles in {years:g} years", mean / 1e6, amplitude / 1e6, counts)
    return show.Chart("Cycles on the constant-life diagram", "Mean (MPa)", "Amplitude (MPa)", lines, matrix=matrix)


def _amplitude(spot: HotSpot, mean: float, power: int) -> float:
    """That lasts 10^power cycles about a mean."""
    largest = sum(spot.material.strengths)

    def excess(amplitude: float) -> float:
        return min(math.log10(spot.life(mean, amplitude) + 1e-300), 300) - power

    return float(brentq(excess, 1e-6 * largest, largest, rtol=1e-4)) if excess(1e-6 * largest) > 0 else 0.0
