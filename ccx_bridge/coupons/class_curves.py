"""The S-N curves of a class of laminate: the medians of its measured laminates, in shares of their static strengths."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import least_squares
from scipy.stats import median_abs_deviation

from ..arrays import Floats
from ..errors import InputError
from ..materials.classes import PIVOT, ClassCurve, LaminateClass, static_peak
from ..materials.material import Softening
from .life_curves import CurveFit, fit_curve
from .scatter import Reliability

RATIOS = (0.1, -1.0, 10.0)  # those that most laminates were tested at
HIGH_MEANS = (0.5, 0.9)  # few were tested at such an R, so these curves follow from that of R = 0.1
FEWEST_TESTS = 6  # for a curve


@dataclass(frozen=True, eq=False)
class Tested:
    """A laminate of the class `kind`. `tests` has a row for each coupon: R, the size of the larger peak, the cycles,
    and 1 for a run-out. A strength that was not measured is NaN."""

    name: str
    kind: str
    tension: float
    compression: float
    tests: Floats

    def at(self, ratio: float) -> Floats:
        return self.tests[self.tests[:, 0] == ratio]

    @cached_property
    def fits(self) -> dict[float, CurveFit]:
        """By R."""
        fits = {}
        for ratio in sorted(set(self.tests[:, 0].tolist()) - {1.0}):
            _, peak, cycles, run_out = self.at(ratio).T
            if (run_out == 0).sum() >= FEWEST_TESTS:
                with suppress(InputError):
                    fits[ratio] = fit_curve(peak, cycles, run_out > 0, Reliability())
        return fits

    def share(self, ratio: float) -> float:
        """The peak that lasts PIVOT cycles, over the static one. NaN without the tests for it."""
        if ratio not in self.fits or (ratio < 0 and np.isnan(self.tension + self.compression)):
            return np.nan
        return float(self.fits[ratio].median.load(np.array(PIVOT))) / static_peak(ratio, self.tension, self.compression)


def fitted_class(kind: str, laminates: list[Tested]) -> LaminateClass:
    """`laminates` are of all classes, because they share the step from R = 0.1 to HIGH_MEANS."""
    curves, between, within, used = [], list[float](), [], set()
    for ratio in RATIOS:
        own = [each for each in laminates if each.kind == kind and each.share(ratio) < 1]
        shares = np.array([each.share(ratio) for each in own])
        slope = float(np.median([each.fits[ratio].median.slope for each in own]))
        curves.append(ClassCurve(ratio, float(np.median(shares)), slope))
        between += (slope * np.log10(shares / np.median(shares))).tolist()  # each laminate's log life, from the class's
        within += [each.fits[ratio].line.standard_deviation for each in own]
        used |= set(own)
    # At a higher R the curve is that of R = 0.1 to the power ((1 - R) / 0.9)^k, with k from the tests at R = 0.5.
    exponents = [np.log(each.share(0.5)) / np.log(each.share(0.1)) for each in laminates]
    at_half = float(np.nanmedian(exponents))
    k = np.log(at_half) / np.log(0.5 / 0.9)
    base = curves[0]
    for ratio in HIGH_MEANS:
        power = float(((1 - ratio) / 0.9) ** k)
        curves.insert(0, ClassCurve(ratio, base.share**power, base.slope / power))
    # The standard deviation of log10 N: √(between² + within²)
    scatter = np.hypot(median_abs_deviation(between, scale="normal"), np.median(within))
    return LaminateClass(kind, tuple(curves), float(scatter), len(used))


def stiffness_lost(softening: Softening, damage: Floats) -> Floats:
    """The share of the modulus that is lost at the shares `damage` of the life."""
    return softening.most * np.log1p(damage / softening.onset) / np.log1p(1 / softening.onset)


def fitted_softening(damage: Floats, lost: Floats) -> Softening:
    """By least squares, from the shares of the modulus that were `lost` at shares of the life."""
    found = least_squares(lambda x: stiffness_lost(Softening(x[0], np.exp(x[1])), damage) - lost, [0.3, np.log(0.01)])
    return Softening(float(found.x[0]), float(np.exp(found.x[1])))
