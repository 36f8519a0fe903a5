"""What all rainflow counts of some unit cases share: a measure of their histories, and the records as C reads them."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..loads.unit_cases import Stretch, UnitCases
from ..materials.c_calls import CRecords

MOST_HELD = 4_000_000  # factors of the cases that stay in memory between readings


class StretchInC(CRecords):
    def __init__(self, stretch: Stretch) -> None:
        by_case = np.ascontiguousarray(stretch.factors.T, np.float32)
        self.first, self.length = stretch.first, len(stretch.factors)
        self.arrays = stretch.factors, by_case, stretch.starts, stretch.repeats  # kept alive for C
        super().__init__(*(array.ctypes.data for array in self.arrays), len(stretch.repeats), len(by_case))


@dataclass(frozen=True)
class Readings:
    """|c · measure| is the standard deviation of the history c · q(t), and `unmeasure` is the inverse. Both are
    cases x cases. `held` is None if the records are too long to stay in memory."""

    measure: Floats
    unmeasure: Floats
    held: list[StretchInC] | None


_KNOWN = WeakKeyDictionary[UnitCases, Readings]()


def readings_of(cases: UnitCases) -> Readings:
    """They last as long as the cases do."""
    if cases not in _KNOWN:
        held = list(map(StretchInC, cases.stretches())) if cases.factors.size <= MOST_HELD else None
        _KNOWN[cases] = Readings(*_measures(cases), held)
    return _KNOWN[cases]


def _measures(cases: UnitCases) -> tuple[Floats, Floats]:
    """For the factors' covariance V Λ Vᵀ, the measure is V sqrt(Λ) Vᵀ."""
    swings = (record - record.mean(axis=0) for record in cases.records())
    covariance = np.asarray(sum(swing.T @ swing for swing in swings)) / len(cases.factors)
    if not np.isfinite(covariance).all():
        raise InputError("the loads are too large to be counted: check their units")
    variances, directions = np.linalg.eigh(covariance / (covariance.max() or 1))
    variances = variances * covariance.max() if variances.any() else variances + 1  # a steady load has no cycles
    # The symmetric root: variances are often nearly equal, and round-off would then turn any other grid of cells.
    standard_deviations = np.sqrt(np.maximum(variances, 1e-10 * variances[-1]))
    return (directions * standard_deviations) @ directions.T, (directions / standard_deviations) @ directions.T
