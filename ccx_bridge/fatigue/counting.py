"""Rainflow counts for every stress component of every point, shared between those that vary alike.

A component's history is c · q(t), for the unit stresses c and the case factors q. Its reversals depend only on the
direction of c. Directions are sorted into cells, measured so that distance is the relative difference between
histories, and each cell is counted once. A point then takes its own stress at the instants that the count found,
so the error is of second order in the cell size. The records are read a stretch at a time, however many there are.

Long records are dear to count, so neighbouring cells share a count. At its instants, a history that lies at an angle θ
from the counted one shows only cos θ of its deviation. Its amplitudes are divided by that.
"""

from collections.abc import Iterable
from itertools import chain

import numpy as np

from ..arrays import Flags, Floats, Ints, unit
from ..loads.unit_cases import UnitCases
from ..machine import in_threads
from ..materials.c_calls import call
from ..materials.material import MODES, MODES_OF_DIRECTION
from ..materials.points import LANES, NO_THRESHOLDS, Spectra, StressedPoints, Thresholds
from .leaders import with_leaders
from .readings import StretchInC, readings_of

FINE_CELL, COARSE_CELL = 0.08, 0.25
FINE_REACH, COARSE_REACH = 0.2, 0.45  # radians: how far from a cell the one may be whose count it takes
LONG = 50_000  # instants, from which cells share their counts
MATTERS = 0.01  # a component gets fine cells if its standard deviation is above this share of its strength
MOST_INSTANTS = 384
MOST_KEPT, MOST_SHARED = 1.1, 2.0  # counts that are kept, over those in use: of cells, and of those that cells share
ROUND = 960  # cells that are counted before they are stored
BATCH = 48  # cells that are counted in one reading of the records


class CycleCounter:
    """`strengths` is points x modes, with 0 for a mode that is not assessed."""

    def __init__(self, cases: UnitCases, strengths: Floats, thresholds: Thresholds = NO_THRESHOLDS) -> None:
        self.cases, self.thresholds = cases, thresholds
        weakest = strengths[:, MODES_OF_DIRECTION].min(axis=2)
        self._matters = np.ascontiguousarray(np.where(weakest > 0, MATTERS * weakest, np.inf))
        self._readings = readings_of(cases)
        self.measure = self._readings.measure
        # A count is its range among the groups, and its two extreme instants.
        self._counts: dict[bytes, tuple[int, ...]] = {}
        self._groups = np.empty((0, 1 + 2 * len(self.measure), LANES), np.float32)
        self._filled = 0
        self._shares_counts = len(cases.factors) >= LONG
        self._most_used = 0

    def spectra(self, stress: Floats) -> Spectra:
        """`stress` is points x ply stresses x cases, with ours first among the cases.

        The spectra hold until this counter is given other stresses.
        """
        counts, count_of, gains = self._counted(stress)
        return Spectra(count_of, np.ascontiguousarray(counts[:, :2]), self._groups, self.thresholds, gains)

    def spectra_of(self, stress: Floats, wanted: Flags, leaders: Ints) -> Spectra:
        """Of the `wanted` components (points x directions) alone. They take the counts of `leaders` where they can."""
        some = np.flatnonzero(wanted.any(axis=1))
        own = stress[some]
        own[:, : wanted.shape[1]] *= wanted[some, :, None]
        cells, numbers, own_gains = self._sorted(own, self._matters[some], leaders)
        count_of = np.full(wanted.shape, -1)
        gains = np.ones(wanted.shape, np.float32)
        count_of[some] = np.where(wanted[some], numbers, -1)
        gains[some] = 1 if own_gains is None else own_gains
        ranges = np.ascontiguousarray(self._counts_of(cells)[:, :2])
        return Spectra(count_of, ranges, self._groups, self.thresholds, gains)

    def leaders(self, stress: Floats) -> Ints:
        """The cells that are counted for these stresses."""
        return self._sorted(stress, self._matters, None)[0]

    def extreme_instants(self, stress: Floats) -> Ints:
        """The instants at which most components peak, as rows of the cases' factors. `stress` is as in `spectra`."""
        counts, count_of, _ = self._counted(stress)
        instants, votes = np.unique(counts[count_of, 2:], return_counts=True)
        return np.sort(instants[np.argsort(-votes, kind="stable")[:MOST_INSTANTS]])

    def _keep_only(self, names: list[bytes]) -> None:
        """Closes the gaps in place, so that memory does not grow with the life."""
        kept = sorted((self._counts[name], name) for name in names if name in self._counts)
        self._counts, self._filled = {}, 0
        for (start, end, *extremes), name in kept:
            self._counts[name] = (*self._stored(self._groups[start:end]), *extremes)

    def _counted(self, stress: Floats) -> tuple[Ints, Ints, Floats | None]:
        cells, count_of, gains = self._sorted(stress, self._matters, None)
        return self._counts_of(cells), count_of, gains

    def _sorted(self, stress: Floats, matters: Floats, leaders: Ints | None) -> tuple[Ints, Ints, Floats | None]:
        """The cells that are to be counted, each component's number among them, and its gain."""
        points = StressedPoints(np.empty(0), np.zeros(len(stress), int), stress, len(self.measure))
        cells, count_of = points.cells(self.measure, matters, (FINE_CELL, COARSE_CELL))
        if not self._shares_counts:
            return cells, count_of, None
        is_fine = np.linalg.norm(cells, axis=1) > 1 / np.sqrt(FINE_CELL * COARSE_CELL)
        reach = np.where(is_fine, FINE_REACH, COARSE_REACH)
        cells, leader_of = with_leaders(cells[:0] if leaders is None else leaders, cells, reach)
        count_of = leader_of[count_of]
        return cells, count_of, points.gains(self.measure, unit(cells.astype(float)), count_of)

    def _counts_of(self, cells: Ints) -> Ints:
        names = cells.view(f"V{cells.shape[1]}").ravel().tolist()
        new = [name for name in names if name not in self._counts]
        self._most_used = max(self._most_used, len(names))
        if len(self._counts) + len(new) > (MOST_SHARED if self._shares_counts else MOST_KEPT) * self._most_used:
            self._keep_only(names)
        for start in range(0, len(new), ROUND):
            some = new[start : start + ROUND]
            counted = in_threads(self._count, [some[first : first + BATCH] for first in range(0, len(some), BATCH)])
            for name, (groups, extremes) in zip(some, chain.from_iterable(counted), strict=True):
                self._counts[name] = (*self._stored(groups), *extremes.tolist())
        return np.array([self._counts[name] for name in names], np.int64).reshape(-1, 4)

    def _stored(self, groups: Floats) -> tuple[int, int]:
        start, self._filled = self._filled, self._filled + len(groups)
        if self._filled > len(self._groups):  # room that is not yet written to takes no memory
            old, self._groups = self._groups, np.empty((8 * self._filled, *groups.shape[1:]), np.float32)
            self._groups[:start] = old[:start]
        self._groups[start : self._filled] = groups
        return start, self._filled

    def _records(self) -> Iterable[StretchInC]:
        return self._readings.held or map(StretchInC, self.cases.stretches())

    def _count(self, cells: list[bytes]) -> list[tuple[Floats, Ints]]:
        """The classes of a cell divide the span between its extremes, so those take a first reading."""
        count = len(cells)
        cases = len(self.measure)
        classes, series = call("most_classes"), call("series_room")
        weights = unit(np.array([np.frombuffer(cell, np.int8) @ self._readings.unmeasure for cell in cells]))
        bounds = np.tile([np.inf, -np.inf], (count, 1))
        extremes = np.zeros((count, 2), np.int64)
        for records in self._records():
            room = np.empty((series, records.length))
            call("widen_bounds", records, records.first, count, weights, room, bounds, extremes)
        sums = np.zeros((count, classes, 3 + 2 * cases))
        for records in self._records():
            room, stack = np.empty((series, records.length)), np.empty((3, records.length), np.int64)
            call("add_cycles", records, count, weights, bounds, room, stack, sums)
        counted: list[tuple[Floats, Ints]] = []
        for own, instants in zip(sums, extremes, strict=True):
            rows = np.zeros((classes, 1 + 2 * cases), np.float32)
            filled = call("class_rows", own, cases, rows)
            groups = -(-filled // LANES)  # rounded up
            counted.append((rows[: groups * LANES].reshape(groups, LANES, 1 + 2 * cases).swapaxes(1, 2), instants))
        return counted


def weak_counter(cases: UnitCases) -> CycleCounter:
    """For one point, which is so weak that its cycles are counted finely, whatever its unit."""
    return CycleCounter(cases, np.full((1, len(MODES)), 1e-30))
