"""A load history as a few fixed load cases, each times a factor that varies with time."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated, Protocol

import numpy as np
from pydantic import BeforeValidator, Field
from scipy.sparse import csr_array

from ..arrays import Floats, Ints
from ..errors import InputError
from ..files.spool import Spool, parked, release
from ..files.units import quantity
from ..mesh.blade_mesh import BladeMesh
from .draws import Draw
from .sectional import moved

SECONDS_PER_YEAR = 365.25 * 24 * 3600
HOURS_PER_YEAR = SECONDS_PER_YEAR / 3600
Hours = Annotated[float, BeforeValidator(lambda value: quantity(value, "hour")), Field(gt=0, le=8784)]  # in a year
TOLERANCE = 0.0004  # the root-mean-square error of every section force and moment, over its largest value
MOST_CASES = 24
LARGEST_LOAD = 1e14  # N or N m: a hundred thousand times the root moment of the largest blade
SAMPLE = 20_000  # instants from which the cases are chosen
STRETCH = 4096  # instants, roughly, that are read at a time


@dataclass(frozen=True)
class Record:
    """It has `instants`, and recurs `repeats` times a year. A count of cycles has no duration and no wind."""

    instants: int
    repeats: float
    duration: float | None = None
    mean_wind: float | None = None
    name: str | None = None
    draw: Draw | None = None


class LoadHistory(Protocol):
    """Loads in service, for any mesh of a blade: each channel of the series multiplies one pattern of forces."""

    @property
    def records(self) -> list[Record]: ...

    def patterns(self, mesh: BladeMesh) -> Floats:
        """channels x nodes x 3"""

    def series(self) -> Iterator[Floats]:
        """instants x channels, for one or more whole records at a time."""


@dataclass(frozen=True)
class Stretch:
    """Some whole records of UnitCases, from its instant `first` on."""

    first: int
    factors: Floats
    starts: Ints
    repeats: Floats


@dataclass(frozen=True, eq=False)
class UnitCases:
    """`forces` is cases x nodes x 3 and `factors` is instants x cases. Records start at `starts`, and each recurs
    `repeats` times a year. `error` is what the reduction to these cases leaves out (see TOLERANCE)."""

    forces: Floats
    factors: Floats
    starts: Ints
    repeats: Floats
    error: float = 0.0

    def stretches(self) -> Iterator[Stretch]:
        """`factors` may lie on disk. Read this way, it takes no more memory than its longest record."""
        cuts = np.unique(self.starts[:-1] // STRETCH, return_index=True)[1]
        for first, last in pairwise([*cuts.tolist(), len(self.repeats)]):
            starts = self.starts[first : last + 1].astype(np.int64)
            factors = np.array(self.factors[starts[0] : starts[-1]], np.float64, order="C")
            release(self.factors)
            yield Stretch(int(starts[0]), factors, starts - starts[0], self.repeats[first:last].astype(np.float64))

    def records(self) -> Iterator[Floats]:
        for stretch in self.stretches():
            yield from np.split(stretch.factors, stretch.starts[1:-1])

    def at(self, instants: Ints) -> Floats:
        """The factors at some instants."""
        rows = np.empty((len(instants), len(self.forces)))
        for row, instant in zip(rows, instants, strict=True):
            row[:] = self.factors[instant]
            release(self.factors)
        return rows


def cycle_cases(forces: Floats, first: Floats, second: Floats, repeats: Floats) -> UnitCases:
    """Blocks of like cycles, between the factors `first` and `second` (blocks x cases), each `repeats` times a year."""
    factors = np.stack([first, second, first], axis=1).reshape(-1, len(forces))
    return UnitCases(forces, factors, 3 * np.arange(len(repeats) + 1), np.asarray(repeats, float))


class SampledLoads:
    """A history under a load factor, with the instants from which its unit cases are chosen on any mesh."""

    def __init__(self, history: LoadHistory, load_factor: float = 1.0) -> None:
        self._history, self._load_factor = history, load_factor
        self._starts = np.cumsum([0, *(record.instants for record in history.records)])
        step = -(-int(self._starts[-1]) // SAMPLE)  # rounded up
        sample = np.concatenate([load_factor * _sampled(series, step) for series in history.series()])
        if not 0 < (largest := np.abs(sample).max()) < LARGEST_LOAD:
            cause = "hold nothing but zeros" if largest == 0 else f"reach {largest:.3g}, which no blade bears"
            raise InputError(f"the loads {cause}: check their channels and units, and 'load_factor'")
        # Rᵀ R is the mean of the channels' products
        self._root = np.asarray(np.linalg.qr(sample / np.sqrt(len(sample)), mode="r"))
        self._sample = parked(sample)

    def cases_on(self, mesh: BladeMesh) -> UnitCases:
        history, factors = self._history, Spool()
        forces, projection, error = _reduced(mesh, history.patterns(mesh), self._sample, self._root)
        release(self._sample)
        for series in history.series():
            factors.append(series @ (self._load_factor * projection))
        repeats = np.array([record.repeats for record in history.records])
        return UnitCases(forces, factors.joined(), self._starts, repeats, error)


def unit_cases(mesh: BladeMesh, history: LoadHistory, load_factor: float = 1.0) -> UnitCases:
    return SampledLoads(history, load_factor).cases_on(mesh)


def _sampled(series: Floats, step: int) -> Floats:
    """Every so many instants, and the one at which the series is largest, so that a short one has its say."""
    return np.concatenate([series[::step], series[None, np.abs(series).sum(axis=1).argmax()]])


def section_resultants(mesh: BladeMesh, forces: Floats) -> Floats:
    """cases x rows x 6: what each row carries, which is the resultant of all loads beyond its first station."""
    row = np.full(len(mesh.nodes), len(mesh.positions))
    np.minimum.at(row, mesh.elements, mesh.row[:, None])
    gather = csr_array((np.ones(len(row)), (row, np.arange(len(row)))))
    on_rows = np.array([gather @ np.concatenate([case, np.cross(mesh.nodes, case)], axis=1) for case in forces])
    beyond = np.cumsum(on_rows[:, ::-1], axis=1)[:, ::-1]  # summed from the tip, about the origin
    return moved(beyond, -mesh.blade.shape.axis_point(mesh.positions[:-1]))


def _reduced(mesh: BladeMesh, patterns: Floats, sample: Floats, root: Floats) -> tuple[Floats, Floats, float]:
    """The fewest cases that keep the section forces and moments: a principal component analysis in that measure.

    `patterns` is channels x nodes x 3, `sample` is instants x channels, and `root` is its R. Returns the
    cases x nodes x 3 forces, the channels x cases matrix that gives their factors, and the error.
    """
    effects = section_resultants(mesh, patterns)
    largest = np.abs(np.tensordot(sample, effects, 1)).max(axis=0)
    # A resultant that is small beside the others of its section, or near the tip, causes little stress.
    chords = mesh.blade.shape.chord(mesh.positions[:-1])[:, None]
    levers = np.where(np.arange(6) < 3, chords / 2, 1)
    as_moments = largest * levers
    floor = np.maximum(0.1 * as_moments.max(axis=1, keepdims=True), 0.003 * as_moments.max()) / levers
    scales = np.maximum(largest, np.maximum(floor, 1e-300))
    effects = (effects / scales).reshape(len(patterns), -1)
    left, sizes, right = np.linalg.svd(root @ effects, full_matrices=False)
    # The error of resultant j with k cases kept is e_kj = sqrt(Σ_{i ≥ k} (s_i V_ij)²).
    mean_square = (sizes[:, None] * right) ** 2
    dropped = np.cumsum(mean_square[::-1], axis=0)[::-1]
    left_out = np.sqrt(dropped.max(axis=1))
    count = int(np.clip((left_out > TOLERANCE).sum(), 1, MOST_CASES))
    projection = effects @ right[:count].T / np.maximum(sizes[:count], 1e-300)
    forces = np.tensordot(left[:, :count].T @ root, patterns, 1)
    return forces, projection, float(left_out[count]) if count < len(left_out) else 0.0
