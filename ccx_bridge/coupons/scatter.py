"""Characteristic values of a sample, and straight-line fits with run-outs and survival bounds."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special, stats

from ..arrays import Flags, Floats
from ..errors import InputError


@dataclass(frozen=True)
class Reliability:
    """The share of all specimens that exceed a bound, and the confidence in that."""

    survival: float = 0.95
    confidence: float = 0.95

    def tolerance_factor(self, count: float, freedom: int) -> float:
        """Standard deviations from an estimate, as precise as the mean of `count` values, down to the bound."""
        root = math.sqrt(count)
        noncentrality = special.ndtri(self.survival) * root
        # k = t(confidence; freedom, z_survival √n) / √n, of the noncentral t distribution
        return float(stats.nct.ppf(self.confidence, freedom, noncentrality) / root)


@dataclass(frozen=True)
class Sample:
    mean: float
    standard_deviation: float
    count: int

    @classmethod
    def of(cls, values: Floats | list[float]) -> "Sample":
        mean = float(np.mean(values))
        standard_deviation = float(np.std(values, ddof=1)) if len(values) > 1 else 0.0
        return cls(mean, standard_deviation, len(values))

    def pooled(self, other: "Sample") -> "Sample":
        """What `of` gives for the values of both."""
        count = self.count + other.count
        mean = (self.count * self.mean + other.count * other.mean) / count
        squares = sum((s.count - 1) * s.standard_deviation**2 + s.count * (s.mean - mean) ** 2 for s in (self, other))
        return Sample(mean, math.sqrt(squares / (count - 1)), count)

    def characteristic(self, wanted: Reliability) -> float | None:
        """GL's mean (1 - v (1.645 + 1.645 / sqrt n)), which takes the scatter v as known."""
        factor = special.ndtri(wanted.survival) + special.ndtri(wanted.confidence) / math.sqrt(self.count)
        return float(self.mean - factor * self.standard_deviation) if self.count > 2 else None

    def tolerance_bound(self, wanted: Reliability) -> float | None:
        """The same bound for a normal sample whose scatter is itself uncertain."""
        if self.count < 3:
            return None
        return self.mean - wanted.tolerance_factor(self.count, self.count - 1) * self.standard_deviation


@dataclass(frozen=True)
class FittedLine:
    """y = intercept + slope x, with normal scatter. `covariance` is that of both constants, over the variance."""

    intercept: float
    slope: float
    standard_deviation: float
    covariance: Floats
    freedom: int

    def at(self, x: Floats) -> Floats:
        return self.intercept + self.slope * x

    @property
    def slope_error(self) -> float:
        return self.standard_deviation * math.sqrt(self.covariance[1, 1])

    def margin(self, x: Floats, wanted: Reliability) -> float:
        """The distance to a parallel line that keeps within the tolerance bound over the whole range of x."""
        # h = (1, x) C (1, x)ᵀ: the line is as precise there as the mean of 1 / h values.
        leverage = max(float(np.array([1, end]) @ self.covariance @ np.array([1, end])) for end in (x.min(), x.max()))
        return wanted.tolerance_factor(1 / leverage, self.freedom) * self.standard_deviation


def fit_line(x: Floats, y: Floats, exceeded: Flags | None = None, through_origin: bool = False) -> FittedLine:
    """Least squares, or maximum likelihood where y is only known to be `exceeded`, as at a run-out."""
    exceeded = np.zeros(len(x), bool) if exceeded is None else exceeded
    known = ~exceeded
    if known.sum() < 3:
        which = " that are no run-outs" if exceeded.any() else ""
        raise InputError(f"a fit needs at least 3 points{which}, not {known.sum()}")
    if not through_origin and np.ptp(x[known]) <= 1e-9 * np.abs(x).max():
        raise InputError("a fit needs points at two levels or more, and these are all at one")
    # Centred and scaled, so that the equations are well conditioned whatever the units.
    centre = 0.0 if through_origin else float(x.mean())
    size = float(np.abs(x - centre).max())
    to_line = np.array([[1, -centre / size], [0, 1 / size]])[:, int(through_origin) :]
    design = np.stack([np.ones(len(x)), x], axis=1) @ to_line
    freedom = int(known.sum()) - design.shape[1]
    constants = np.linalg.lstsq(design[known], y[known])[0]
    residuals = y - design @ constants
    sigma = float(np.sqrt(np.sum(residuals[known] ** 2) / known.sum()))  # the most likely standard deviation
    weights = known.astype(float)
    if exceeded.any():
        constants, sigma, weights = _most_likely(design, y, exceeded, constants, sigma)
    information = design.T @ (weights[:, None] * design)  # Xᵀ W X
    covariance = to_line @ np.linalg.inv(information) @ to_line.T
    intercept, slope = (to_line @ constants).tolist()
    standard_deviation = sigma * math.sqrt(known.sum() / freedom)
    return FittedLine(intercept, slope, standard_deviation, covariance, freedom)


def _most_likely(
    design: Floats, y: Floats, exceeded: Flags, start: Floats, deviation: float
) -> tuple[Floats, float, Floats]:
    """The constants, the standard deviation σ, and the information in each point over that of a failure.

    The unknowns p are the constants and ln σ."""

    def standardised(p: Floats) -> tuple[Floats, Floats]:
        z = (y - design @ p[:-1]) * np.exp(-p[-1])
        # φ(z) / (1 - Φ(z)), of the normal distribution
        hazard = math.sqrt(2 / math.pi) / special.erfcx(np.maximum(z, -25) / math.sqrt(2))
        return z, np.where(exceeded, hazard, z)

    def cost(p: Floats) -> tuple[float, Floats]:
        z, pull = standardised(p)
        # -ln L = Σ -ln(1 - Φ(z)) over the run-outs + Σ (z² / 2 + ln σ) over the failures
        value = np.where(exceeded, -special.log_ndtr(-z), z**2 / 2 + p[-1]).sum()
        by_constants = -pull @ design * np.exp(-p[-1])
        by_log_sigma = (~exceeded).sum() - pull @ z
        return float(value), np.append(by_constants, by_log_sigma)

    bounds = [(None, None)] * len(start) + [(math.log(1e-4), 10)]
    first = np.append(start, math.log(max(deviation, 0.05)))
    found = optimize.minimize(cost, first, jac=True, bounds=bounds, options={"ftol": 1e-14, "gtol": 1e-9})
    z, pull = standardised(found.x)
    if np.abs(pull @ design).max() > 1e-2:
        raise InputError("the fit with run-outs did not converge")
    return found.x[:-1], math.exp(found.x[-1]), np.where(exceeded, pull * (pull - z), 1.0)
