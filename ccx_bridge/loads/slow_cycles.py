"""The cycles that no ten-minute record holds: from one mean wind to another, and from standing to running.

They are made of the records' own instants. A peak is a class's largest flapwise moment at the root, a valley is its
smallest, and a blade that stands is taken as unloaded.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate

import numpy as np
from scipy.special import ndtr

from ..arrays import Floats, Ints
from ..mesh.blade_mesh import BladeMesh
from .unit_cases import HOURS_PER_YEAR, LoadHistory, Record, section_resultants

PERSISTENCE = 24.0  # hours in which the mean wind's correlation falls to 1 / e
STARTS = {"cut-in": 1000, "rated": 50, "cut-out": 50}  # in a year, as IEC 61400-1 has them where nothing is known
SLOW = "slow cycles"
METHOD = (
    f"The mean wind moves between its bins as a Gauss-Markov process that forgets in {PERSISTENCE:g} hours, and these "
    "slow cycles are counted. So are {} starts and stops a year at the cut-in, {} at rated wind and {} at the cut-out, "
    "each from no load to that wind's largest. Their transients, idling and faults are not assessed."
).format(*STARTS.values())


@dataclass(frozen=True)
class WithSlowCycles:
    """A LoadHistory with more records after those of `running`. Each of `added` is instants x channels."""

    running: LoadHistory
    added: list[tuple[Record, Floats]]

    @property
    def records(self) -> list[Record]:
        return [*self.running.records, *(record for record, _ in self.added)]

    def patterns(self, mesh: BladeMesh) -> Floats:
        return self.running.patterns(mesh)

    def series(self) -> Iterator[Floats]:
        yield from self.running.series()
        yield np.concatenate([series for _, series in self.added])


def _extremes(history: LoadHistory, mesh: BladeMesh) -> tuple[Floats, Floats, Floats]:
    """By rising mean wind: the channels at the (valley, peak), the mean flapwise moment, and the hours in a year."""
    flap = section_resultants(mesh, history.patterns(mesh))[:, 0, 4]  # the root's My, per unit of each channel
    records = iter(history.records)
    by_wind: dict[float, list[tuple[Record, Floats, float]]] = {}
    for series in history.series():
        while len(series):
            record = next(records)
            own, series = series[: record.instants], series[record.instants :]
            moments = own @ flap
            ends = np.array(own[[moments.argmin(), moments.argmax()]])
            by_wind.setdefault(record.mean_wind or 0.0, []).append((record, ends, float(moments.mean())))
    extremes, means, hours = [], [], []
    for _, found in sorted(by_wind.items()):
        candidates = np.concatenate([ends for _, ends, _ in found])
        moments = candidates @ flap
        extremes.append(candidates[[moments.argmin(), moments.argmax()]])
        means.append(np.mean([mean for _, _, mean in found]))
        hours.append(sum(record.repeats * (record.duration or 0) for record, _, _ in found) / 3600)
    return np.array(extremes), np.array(means), np.array(hours)


def hourly_classes(hours: Floats) -> Ints:
    """The class of each hour of a year in which the turbine runs. It is the same year for every seed."""
    correlation = np.exp(-1 / PERSISTENCE)  # ρ, from one hour to the next
    count = max(round(min(hours.sum(), HOURS_PER_YEAR)), 1)
    shocks = np.sqrt(1 - correlation**2) * np.random.default_rng(0).standard_normal(count)  # √(1 - ρ²) ε_k
    normal = list(accumulate(shocks, lambda last, shock: correlation * last + shock))  # z_k = ρ z_(k-1) + its shock
    cumulative_shares = np.cumsum(hours[:-1]) / hours.sum()
    return np.searchsorted(cumulative_shares, ndtr(normal))


def with_slow_cycles(history: LoadHistory, mesh: BladeMesh) -> WithSlowCycles:
    extremes, means, hours = _extremes(history, mesh)
    visited = hourly_classes(hours)
    visited = visited[np.diff(means[visited], prepend=np.nan) != 0]
    rises = np.diff(means[visited]) > 0
    turns = np.flatnonzero(rises[:-1] != rises[1:])
    added = []
    if len(turns) > 1:
        is_peak = rises[turns].astype(int)
        reversals = extremes[visited[turns + 1], is_peak]
        added.append((Record(len(turns), 1.0, name=SLOW), reversals))
    for own, (wind, count) in zip((0, int(means.argmax()), -1), STARTS.items(), strict=True):
        peak = extremes[own, 1]
        record = Record(3, float(count), name=f"starts and stops at {wind}")
        added.append((record, np.array([0 * peak, peak, 0 * peak])))
    return WithSlowCycles(history, added)
