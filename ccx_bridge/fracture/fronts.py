"""The two fronts of one debond on an aged blade: their energy release rates, and their growth under a spectrum.

The closure of a row gives G at its middle. Between rows, and between the stations of the other front, results are
interpolated, so a debond has any length.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..fatigue.counting import CycleCounter, weak_counter
from ..loads.unit_cases import UnitCases
from ..materials.interface import InterfaceEntry
from ..materials.laws import PLY_STRESSES
from ..mesh.parting import Stretch
from .paris import growth_rate
from .seams import Closure, LoadedOpening, Seams
from .vcct import growth_index

ROOTWARD, TIPWARD = SIDES = (0, 1)
WITH_CONTACT = 12  # classes of cycles that stand for all in contact, and instants that are tried as the worst
FASTEST = 1e12  # m a year: stands for a debond that runs


@dataclass(frozen=True)
class Duty:
    """The `forces` start with those of the `cycles`. `service` and `ultimate` are instants x forces.

    If the ultimate load is a `factor` on the cycles' extremes, a front adds its own."""

    cycles: UnitCases
    forces: Floats
    service: Floats
    ultimate: Floats
    factor: float | None = None

    @cached_property
    def counter(self) -> CycleCounter:
        return weak_counter(self.cycles)

    def padded(self, factors: Floats) -> Floats:
        return np.pad(factors, ((0, 0), (0, len(self.forces) - factors.shape[1])))


class Fronts:
    """`free` is the duty's forces x ties. The pieces of the `others` are debonded too, and their faces may overlap."""

    def __init__(
        self, seams: Seams, free: Floats, duty: Duty, interface: InterfaceEntry, debond: Stretch, others: Flags
    ) -> None:
        self.seams, self._free, self._duty, self.interface, self._others = seams, free, duty, interface, others
        rows, (line, start, end) = seams.parting.rows, debond
        self._ends = rows.extent(line, (start + end) / 2)
        self._pieces = _stretch_round(rows.piece_at(line, (start + end) / 2), seams.parting.path & ~others, rows.run)
        self.stations = np.append(rows.starts[self._pieces], rows.ends[self._pieces[-1]])
        self._loaded: dict[tuple[int, int], LoadedOpening] = {}
        self._rates: dict[tuple[int, int, int], Floats] = {}
        self._signals = [self._signals_at(side, start, end) for side in SIDES]

    def has_front(self, side: int, start: float, end: float) -> bool:
        """A debond has none at the end of its line."""
        return start > self._ends[0] + 1e-9 if side == ROOTWARD else end < self._ends[1] - 1e-9

    def growth(self, start: float, end: float) -> Floats:
        """Of both fronts, in metres a year."""
        rates = np.zeros(2)
        for side in SIDES:
            if self.interface.paris and self.has_front(side, start, end):
                weights, found = self._around(side, start, end, self._growth_of_row)
                # a geometric mean, unless the front stands still in one of the closures
                rates[side] = np.exp(weights @ np.log(found)) if found.all() else weights @ found
        return rates

    def peak_rates(self, start: float, end: float, ultimate: bool) -> Floats:
        """fronts x (GI, GII, GIII) in J/m², each at its worst instant in service or under the ultimate load."""
        rates, instants = np.zeros((2, 3)), self.instants(ultimate)
        for side in SIDES:
            if self.has_front(side, start, end):
                weights, found = self._around(side, start, end, lambda *row: self._worst(self.closure(*row), instants))
                rates[side] = weights @ found
        return rates

    def instants(self, ultimate: bool) -> Floats:
        """instants x the duty's forces, under the ultimate load or in service."""
        duty = self._duty
        if not ultimate:
            return np.concatenate([duty.service, self._own_extremes])
        return np.concatenate([duty.ultimate, duty.factor * self._own_extremes]) if duty.factor else duty.ultimate

    def debonded(self, first: int, last: int) -> Flags:
        """The mesh's pieces, with this debond between two of its stations."""
        debonded = self._others.copy()
        debonded[self._pieces[first:last]] = True
        return debonded

    def closure(self, side: int, row: int, other: int) -> Closure:
        """Of a row of the path, by one front, with the other front at a station."""
        before, after = ((row + 1, other), (row, other)) if side == ROOTWARD else ((other, row), (other, row + 1))
        area = self.seams.parting.rows.widths[self._pieces[row]] * (self.stations[row + 1] - self.stations[row])
        return Closure(self._between(*before), self._between(*after), float(area))

    def _between(self, first: int, last: int) -> LoadedOpening:
        if (first, last) not in self._loaded:
            touching = np.isin(np.arange(self.seams.pair_count), self.seams.parting.pairs[self._pieces[first:last]])
            self._loaded[first, last] = LoadedOpening(
                self.seams.opening(self.debonded(first, last)), self._free, touching
            )
        return self._loaded[first, last]

    def _around(
        self, side: int, start: float, end: float, value: Callable[[int, int, int], Floats]
    ) -> tuple[Floats, Floats]:
        """The weights and the values of the closures between which a front lies."""
        found = [(weight, value(side, row, other)) for weight, row, other in self.corners(side, start, end)]
        return np.array([weight for weight, _ in found]), np.array([own for _, own in found])

    def corners(self, side: int, start: float, end: float) -> Iterator[tuple[float, int, int]]:
        own, other = (start, end) if side == ROOTWARD else (end, start)
        middles = (self.stations[1:] + self.stations[:-1]) / 2
        for (row, by_row), (station, by_station) in product(_bracket(middles, own), _bracket(self.stations, other)):
            yield by_row * by_station, row, max(station, row + 1) if side == ROOTWARD else min(station, row)

    def _signals_at(self, side: int, start: float, end: float) -> tuple[Closure, Floats]:
        """The nearest closure, and as a point's unit stresses, the largest of its jumps in each mode."""
        _, row, other = max(self.corners(side, start, end))
        closure = self.closure(side, row, other)
        cases = len(self._duty.cycles.forces)
        jumps = closure.after.of_cases[:, 1, closure.ties]
        swings = np.ptp(self._duty.service @ jumps, axis=0) + 1e-300
        signals = np.zeros((1, len(PLY_STRESSES), cases))
        tie_of_mode = (swings[:, None] * closure.modes).argmax(axis=0)
        signals[0, :3] = jumps[:cases, tie_of_mode].T
        return closure, signals

    @cached_property
    def _own_extremes(self) -> Floats:
        duty = self._duty
        instants = np.concatenate([duty.counter.extreme_instants(signals) for _, signals in self._signals])
        return duty.padded(duty.cycles.at(np.unique(instants)))

    @cached_property
    def _classes(self) -> list[tuple[Floats, Floats]]:
        """For each front: the classes' cycles in a year, and their two peaks x classes x forces.

        They are counted on its opening, its sliding and its tearing. The count that grows it most holds."""
        chosen = []
        for closure, signals in self._signals:
            spectra, counts = self._duty.counter.spectra(signals), []
            for mode, count in enumerate(spectra.count_of[0]):
                rows = spectra.classes(count)
                mean, amplitude = (self._duty.padded(half) for half in np.split(rows[:, 1:], 2, axis=1))
                amplitude *= 1 if spectra.gains is None else spectra.gains[0, mode]
                counts.append((rows[:, 0], np.array([mean + amplitude, mean - amplitude])))
            chosen.append(max(counts, key=lambda count: count[0] @ self._per_cycle(closure, count[1], False)))
        return chosen

    def _per_cycle(self, closure: Closure, peaks: Floats, contact: bool) -> Floats:
        """da/dN by Paris's law, with G / Gc at the worse peak, and R = 1 - sqrt(G of the range / G of that peak)."""
        first, second = (closure.at(own, contact) for own in peaks)
        at_first, at_second, of_range = (
            growth_index(self.interface, closure.rates(state)) for state in (first, second, first - second)
        )
        index = np.maximum(at_first, at_second)
        ratio = 1 - np.sqrt(of_range / np.maximum(index, 1e-300))
        return np.minimum(growth_rate(self.interface, index, ratio.clip(-1, 1)), FASTEST)

    def _growth_of_row(self, side: int, row: int, other: int) -> Floats:
        """All classes are summed without contact. A few, which stand for equal shares of that sum, correct it."""
        if (side, row, other) not in self._rates:
            closure = self.closure(side, row, other)
            cycles, peaks = self._classes[side]
            plain = self._per_cycle(closure, peaks, contact=False)
            so_far = np.cumsum(cycles * plain)  # Σ n da/dN
            rate = 0.0
            if so_far.any():
                middles_of_shares = so_far[-1] * (np.arange(WITH_CONTACT) + 0.5) / WITH_CONTACT
                some = np.searchsorted(so_far, middles_of_shares)
                some, shares = np.unique(some, return_counts=True)
                correction = self._per_cycle(closure, peaks[:, some], contact=True) / plain[some]
                rate = so_far[-1] * np.average(correction, weights=shares)
            self._rates[side, row, other] = np.array(min(rate, FASTEST))
        return self._rates[side, row, other]

    def _worst(self, closure: Closure, instants: Floats) -> Floats:
        plain = growth_index(self.interface, closure.rates(closure.at(instants, contact=False)))
        candidates = instants[np.argsort(plain)[-WITH_CONTACT:]]
        rates = closure.rates(closure.at(candidates))
        return np.asarray(rates[growth_index(self.interface, rates).argmax()])


def _stretch_round(piece: int, usable: Flags, run: Ints) -> Ints:
    """The usable pieces that follow each other without a gap, from this one on either way."""
    barred = np.flatnonzero(~usable | (run != run[piece]))
    first = barred[barred < piece].max(initial=-1) + 1
    stop = barred[barred > piece].min(initial=len(usable))
    return np.arange(first, stop)


def _bracket(grid: Floats, value: float) -> list[tuple[int, float]]:
    """The points of a grid between which a value lies, with their weights."""
    lower, share = divmod(float(np.interp(value, grid, np.arange(len(grid)))), 1)
    return [(int(lower) + step, weight) for step, weight in enumerate((1 - share, share)) if weight > 1e-9]
