"""Rainflow counts for every stress component of every point, shared between those that vary alike.

A component's history is c · q(t), for the unit stresses c and the case factors q. Its reversals depend only on the
direction of c. Directions are sorted into cells, measured so that distance is the relative difference between
histories, and each cell is counted once. A point then takes its own stress at the instants that the count found,
so the error is of second order in the cell size.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..arrays import Floats, Ints, unit
from ..loads.unit_cases import UnitCases
from ..materials.laws import call, in_threads
from ..materials.material import DIRECTIONS, MODES_OF_DIRECTION
from ..materials.points import Spectra

FINE_CELL, COARSE_CELL = 0.08, 0.25
MATTERS = 0.01  # a component gets fine cells if its standard deviation is above this share of its strength
MOST_INSTANTS = 384


@dataclass(frozen=True)
class _Count:
    rows: Floats
    extremes: Ints


class Counter:
    """`strengths` is points x modes, with 0 for a mode that is not assessed."""

    def __init__(self, cases: UnitCases, strengths: Floats) -> None:
        self._cases = cases
        weakest = strengths[:, MODES_OF_DIRECTION].min(axis=2).ravel()
        self._matters = np.where(weakest > 0, MATTERS * weakest, np.inf)
        self._by_time = np.ascontiguousarray(cases.factors, np.float64)
        self._by_case = np.ascontiguousarray(self._by_time.T)
        records = [self._by_time[start:end] for start, end in pairwise(cases.starts)]
        swings = np.concatenate([record - record.mean(axis=0) for record in records])
        variances, directions = np.linalg.eigh(swings.T @ swings / len(swings))
        # The symmetric root: variances are often nearly equal, and round-off would then turn any other grid of cells.
        deviations = np.sqrt(np.maximum(variances, 1e-10 * variances[-1] + 1e-300))
        self._measure, self._unmeasure = directions * deviations @ directions.T, directions / deviations @ directions.T
        self._counts: dict[bytes, _Count] = {}

    def spectra(self, stress: Floats) -> Spectra:
        """`stress` is points x ply stresses x cases, with ours first among the cases."""
        counts, count_of = self._counted(stress)
        starts = np.cumsum([0, *(len(count.rows) for count in counts)], dtype=np.int64)
        return Spectra(count_of, starts, np.concatenate([count.rows for count in counts]))

    def extreme_instants(self, stress: Floats) -> Ints:
        """The instants at which the components of these points peak."""
        counts, count_of = self._counted(stress)
        extremes = np.array([count.extremes for count in counts])
        votes = np.bincount(extremes[count_of].ravel())
        return np.sort(np.argsort(-votes, kind="stable")[: min(MOST_INSTANTS, np.count_nonzero(votes))])

    def _counted(self, stress: Floats) -> tuple[list[_Count], Ints]:
        swings = stress[:, : len(DIRECTIONS), : len(self._by_case)].reshape(-1, len(self._by_case)) @ self._measure
        directions, sizes = (
            unit(swings),
            np.where(np.linalg.norm(swings, axis=1) > self._matters, FINE_CELL, COARSE_CELL),
        )
        largest = np.take_along_axis(directions, np.abs(directions).argmax(axis=1)[:, None], axis=1)
        cells = np.round(directions * np.sign(largest) / sizes[:, None]).astype(np.int8)
        keys, count_of = np.unique(cells.view(f"V{cells.shape[1]}").ravel(), return_inverse=True)
        names = [key.tobytes() for key in keys]
        if len(self._counts) > 2 * len(names):
            self._counts = {name: self._counts[name] for name in names if name in self._counts}
        new = [name for name in names if name not in self._counts]
        self._counts.update(zip(new, in_threads(self._count, new), strict=True))
        return [self._counts[name] for name in names], count_of.astype(np.int64).reshape(-1, len(DIRECTIONS))

    def _count(self, cell: bytes) -> _Count:
        cases, starts = len(self._by_case), self._cases.starts.astype(np.int64)
        weights = np.frombuffer(cell, np.int8) @ self._unmeasure
        rows, extremes = np.empty((call("most_classes"), 1 + 2 * cases), np.float32), np.empty(2, np.int64)
        series = self._by_time, self._by_case, cases, starts, self._cases.repeats, len(starts) - 1
        if (used := call("count_classes", *series, weights, rows, extremes)) < 0:
            raise MemoryError
        return _Count(rows[:used].copy(), extremes)
