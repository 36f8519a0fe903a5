"""The endurance limit from the temperature rise at rising stresses, by the two constructions in Shah 2014."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial
from scipy import stats

from ..arrays import Floats
from ..errors import InputError

SIGNIFICANCE = 0.05
LEAST_STEEPENING = 1.2


@dataclass(frozen=True)
class Heating:
    """Without a `knee`, the three limits are None."""

    lower: Polynomial
    upper: Polynomial
    parabola: Polynomial
    knee: bool
    two_lines: float | None
    upper_line: float | None
    tangent: float | None


def endurance_limit(stress: Floats, rise: Floats) -> Heating:
    """Where two straight lines meet, and where the tangent at the end of a parabola through all points reaches zero.

    There is a knee if the lines fit significantly better than one (an F test), and the upper one is clearly steeper.
    """
    levels = np.unique(stress)
    if len(levels) < 5:
        raise InputError(f"finding a knee needs at least 5 stress levels, not {len(levels)}")

    def line(rows: Floats | slice) -> tuple[Polynomial, float]:
        fitted = Polynomial.fit(stress[rows], rise[rows], 1)  # type: ignore[index]
        return fitted.convert(), float(np.sum((fitted(stress) - rise)[rows] ** 2))  # type: ignore[index]

    splits = [(line(stress <= level), line(stress > level)) for level in levels[1:-2]]
    (lower, below), (upper, above) = min(splits, key=lambda pair: pair[0][1] + pair[1][1])
    freedom = len(stress) - 4
    noise = max((below + above) / freedom, (1e-6 * np.abs(rise).max()) ** 2, 1e-300)
    # F = ((SS of one line - SS of two) / 2) / (SS of two / (n - 4)). Each split that was tried adds to the chance.
    one_line = line(slice(None))[1]
    f_statistic = (one_line - below - above) / 2 / noise
    chance = stats.f.sf(f_statistic, 2, freedom) * len(splits)
    parabola = Polynomial.fit(stress, rise, 2).convert()
    steeper = upper.deriv()(0) > LEAST_STEEPENING * max(lower.deriv()(0), 0)
    if not (chance < SIGNIFICANCE and steeper and levels[0] < (crossing := _zero(upper - lower, 0)) < levels[-1]):
        return Heating(lower, upper, parabola, False, None, None, None)
    return Heating(lower, upper, parabola, True, crossing, _zero(upper, 0), _zero(parabola, levels[-1]))


def _zero(curve: Polynomial, at: float) -> float:
    """Where the tangent crosses zero."""
    return float(at - curve(at) / curve.deriv()(at))


def steady_rate(cycles: Floats, damage: Floats) -> float:
    """The growth per cycle in the middle three fifths of a record, between the quick losses at its start and end."""
    share = (cycles - cycles.min()) / max(np.ptp(cycles), 1e-300)
    rows = (share >= 0.2 - 1e-9) & (share <= 0.8 + 1e-9)
    if len(np.unique(cycles[rows])) < 2:
        raise InputError("a damage rate needs at least 2 points between 20 and 80 % of the cycles at each stress")
    return float(np.polyfit(cycles[rows], damage[rows], 1)[0])
