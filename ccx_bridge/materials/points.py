"""The material laws over all integration points of a model, under any combination of unit load cases."""

from collections.abc import Callable
from dataclasses import astuple, dataclass, replace

import numpy as np

from ..arrays import Floats, Ints
from ..machine import in_threads
from . import c_calls
from .c_calls import call
from .laws import PLY_STRESSES
from .material import DIRECTIONS, MODES

CHUNK_SIZES = (32, 16384)
LANES = 8
YEARLY_SIZE = 6  # `Yearly` in umat/laws/points.h


@dataclass(frozen=True)
class Thresholds:
    """A class of cycles is dropped if its stress amplitude, the size of its mean stress, or its share of the point's
    cycles is below these."""

    amplitude: float = 0.0
    mean: float = 0.0
    share: float = 0.0


NO_THRESHOLDS = Thresholds()


@dataclass(frozen=True)
class Spectra:
    """Rainflow counts, and which of them serves each stress component of each point (see umat/laws/ageing.c).

    A count is a range of `groups`, each of which is (cycles per year, mean factors, amplitude factors) x LANES classes.
    `gains` are factors on each component's amplitudes.
    """

    count_of: Ints
    ranges: Ints
    groups: Floats
    thresholds: Thresholds = NO_THRESHOLDS
    gains: Floats | None = None

    def of_points(self, chosen: Ints) -> "Spectra":
        return replace(self, count_of=self.count_of[chosen], gains=None if self.gains is None else self.gains[chosen])

    def classes(self, count: int) -> Floats:
        """One count, with a row for each class."""
        rows = self.groups[slice(*self.ranges[count])].swapaxes(1, 2).reshape(-1, self.groups.shape[1])
        return rows[rows[:, 0] > 0].astype(float)

    def as_c(self) -> c_calls.CSpectra:
        assert (self.count_of.dtype, self.ranges.dtype, self.groups.dtype) == (np.int64, np.int64, np.float32)
        arrays = self.count_of, self.ranges, self.groups, self.gains
        return c_calls.CSpectra(*(None if a is None else a.ctypes.data for a in arrays), *astuple(self.thresholds))


class StressedPoints:
    """`stress` is points x 5 ply stresses x unit load cases, in Pa, of which the first `cases` take part."""

    def __init__(self, cards: Floats, card_of: Ints, stress: Floats, cases: int | None = None) -> None:
        self.cards = np.ascontiguousarray(cards, np.float64)
        self.card_of = np.ascontiguousarray(card_of, np.int64)
        self.stress = np.ascontiguousarray(stress, np.float32)
        self.cases = cases or stress.shape[2]
        self.all = np.arange(len(card_of), dtype=np.int64)
        assert self.stress.shape[:2] == (len(card_of), len(PLY_STRESSES)) and self.cases <= stress.shape[2]
        addresses = (array.ctypes.data for array in (self.cards, self.card_of, self.stress))
        self._c = c_calls.Points(*addresses, stress.shape[2], self.cases)

    def aged(
        self, spectra: Spectra, chosen: Ints, states: Floats, years: Floats | float, known: Floats | None = None
    ) -> Floats:
        """The states of the chosen points after some years, one figure for all or one each.

        `known`, from `unknown_sums`, saves summing the same spectra again."""
        before = np.ascontiguousarray(states)
        after = states.copy()
        spells = np.full(len(chosen), years, np.float64)
        known = self.unknown_sums() if known is None else known
        self._by_count("age_points", spectra, chosen, chosen, spells, before, after, known)
        return after

    def unknown_sums(self) -> Floats:
        return np.zeros((len(self.all), len(DIRECTIONS), YEARLY_SIZE))

    def carried_sums(
        self, before: "StressedPoints", sums: Floats, measure: Floats, instants: Floats, years: float
    ) -> Floats:
        """Those `sums` of the same points under other stresses that serve for so many years; the rest are unknown.

        `measure` is the root of the covariance of the cases' factors, and the `instants` bound them."""
        known = self.unknown_sums()
        history = np.ascontiguousarray(measure, np.float32), _bounds(instants), float(years)
        _in_chunks(len(known), lambda n, at: call("carry_sums", self._c, before._c, *history, at.start, n, sums, known))
        return known

    def miner_rates(self, spectra: Spectra, factors: Floats | None = None) -> Floats:
        """points x directions: Miner's sum per year, with each card's partial factors on mean and amplitude."""
        factors = np.ones((len(self.cards), 2)) if factors is None else np.ascontiguousarray(factors, np.float64)
        rates = np.empty((len(self.all), len(DIRECTIONS)))
        self._by_count("miner_rates", spectra, self.all, factors, rates)
        return rates

    def _by_count(self, name: str, spectra: Spectra, chosen: Ints, *arrays: Floats | Ints) -> None:
        """Goes through each direction with the points that share a count together, so that it stays in the cache."""

        def through(direction: int) -> None:
            order = np.argsort(spectra.count_of[chosen, direction].astype(np.uint16), kind="stable")  # a radix sort
            _in_chunks(len(order), lambda n, at: call(name, self._c, c_spectra, direction, n, order[at], *arrays))

        c_spectra = spectra.as_c()
        for direction in range(len(DIRECTIONS)):
            through(direction)

    def hashin(self, instants: Floats, chosen: Ints, states: Floats, least: float = 0.0) -> Floats:
        """chosen x modes: Hashin's indices at the worst of the instants (instants x cases). 1 is failure.

        To save time, those below `least` may come out as 0.
        """
        by_case = np.ascontiguousarray(instants.T, np.float32)
        indices = np.empty((len(chosen), len(MODES)))
        history = by_case, len(instants), _bounds(instants), float(least)

        def work(count: int, at: slice) -> None:
            if call("worst_indices", self._c, *history, count, chosen[at], states[at], indices[at]):
                raise MemoryError

        _in_chunks(len(chosen), work)
        return indices

    def leading_indices(self, instants: Floats, states: Floats) -> Floats:
        """Hashin's indices of all points, of which only the largest and those above 1 are sure not to be 0."""
        indices = self.hashin(instants, self.all, states, least=1)
        if (found := indices.max()) >= 1:
            return indices
        sample = np.arange(0, len(states), max(1, len(states) // 2000))
        lower_bound = max(found, self.hashin(instants, sample, states[sample]).max())  # of the largest index
        return self.hashin(instants, self.all, states, lower_bound)

    def cells(self, measure: Floats, matters: Floats, sizes: tuple[float, float]) -> tuple[Ints, Ints]:
        """The distinct cells of the stress components (see umat/laws/cells.c), and points x directions of them."""
        cells = np.empty((*matters.shape, self.cases), np.int8)
        measure = np.ascontiguousarray(measure, np.float64)
        _in_chunks(
            len(cells),
            lambda n, at: call("find_cells", self._c, measure, matters[at], *sizes, n, self.all[at], cells[at]),
        )
        cell_of, first = np.empty(matters.shape, np.int64), np.empty(matters.size, np.int64)
        if (found := call("number_rows", cells, matters.size, self.cases, cell_of, first)) < 0:
            raise MemoryError
        return cells.reshape(-1, self.cases)[first[:found]], cell_of

    def gains(self, measure: Floats, counted: Floats, count_of: Ints) -> Floats:
        """points x directions: 1 / cos of each component's angle from its row of `counted`, which are unit vectors."""
        gains = np.empty(count_of.shape, np.float32)
        measure = np.ascontiguousarray(measure, np.float64)
        _in_chunks(
            len(gains),
            lambda n, at: call("find_gains", self._c, measure, counted, n, self.all[at], count_of[at], gains[at]),
        )
        return gains


def _bounds(instants: Floats) -> Floats:
    """cases x (the middle of a case's factors, half their range)"""
    factors = instants.astype(np.float32)
    low, high = factors.min(axis=0), factors.max(axis=0)
    return np.column_stack([high + low, high - low]) / 2


def _in_chunks(total: int, work: Callable[[int, slice], object]) -> None:
    size = int(np.clip(total / 8, *CHUNK_SIZES))
    in_threads(lambda start: work(min(size, total - start), slice(start, start + size)), range(0, total, size))
