"""Factors on the stiffness of zones that best explain some readings, and how well the readings determine them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from ..errors import SolverError

LOWEST, HIGHEST = 0.1, 2.0
LARGEST_UNCERTAINTY = 0.1  # of a factor that counts as identified, over the factor
STEP, MOST_ROUNDS = 0.01, 25
CONVERGED = 0.02  # the square of a step, in standard uncertainties
# Each reading's error over its standard uncertainty, for some factors; and the same, cheaply, for factors near those.
Misfit = Callable[[Floats], tuple[Floats, Callable[[Floats], Floats]]]


@dataclass(frozen=True)
class StiffnessFit:
    """`uncertainties` are standard ones, over the factors. `alone` is what they would be if the other factors were
    known. The misfits are the root of the mean squared error, in standard uncertainties of the readings."""

    factors: Floats
    uncertainties: Floats
    alone: Floats
    correlations: Floats
    misfit_before: float
    misfit: float

    def obstacle(self, zone: int, names: list[str]) -> str | None:
        """Why a zone's factor cannot be identified, or None if it can."""
        if self.alone[zone] > LARGEST_UNCERTAINTY:
            return "the readings depend too little on it"
        if self.uncertainties[zone] > LARGEST_UNCERTAINTY:
            others = np.abs(self.correlations[zone]) * (np.arange(len(names)) != zone)
            return f"the readings cannot tell it from '{names[others.argmax()]}'"
        if not LOWEST * 1.001 < self.factors[zone] < HIGHEST / 1.001:
            return f"it ran into the limit of {self.factors[zone]:.2g}"
        return None


def fit_stiffness(misfit: Misfit, count: int, kinds: Ints) -> StiffnessFit:
    """Gauss-Newton in the logarithms of the factors, with steps shortened until they help.

    Where the readings of one of the `kinds` scatter more than they should, their uncertainty is raised to match.
    Each logarithm has a weak prior, 0 ± 1, which holds those that the readings leave open. The covariance is
    (JᵀJ + I)⁻¹, for the weighted slopes J.
    """
    logs, bounds = np.zeros(count), np.log([LOWEST, HIGHEST])
    errors, nearby = misfit(np.ones(count))
    before = _root_mean_square(errors)
    for _ in range(MOST_ROUNDS):
        # Each kind's mean squared error, times n / (n - p) for the p factors that are fitted
        variances = np.bincount(kinds, errors**2) / np.bincount(kinds) * len(errors) / (len(errors) - count)
        weights = np.maximum(variances[kinds], 1) ** -0.5
        base = nearby(np.exp(logs))
        slopes = np.array([weights * (nearby(np.exp(logs + STEP * one)) - base) for one in np.eye(count)]).T / STEP
        precision = slopes.T @ slopes + np.eye(count)
        step = _bounded_step(slopes, weights * errors, logs, bounds)
        while step @ precision @ step > CONVERGED:
            trial = misfit(np.exp(logs + step))
            if _cost(weights * trial[0], logs + step) < _cost(weights * errors, logs):
                logs, (errors, nearby) = logs + step, trial
                break
            step /= 4
        else:
            covariance = np.linalg.inv(precision)
            uncertainties = np.sqrt(np.diag(covariance))
            alone = np.diag(precision) ** -0.5
            correlations = covariance / np.outer(uncertainties, uncertainties)
            return StiffnessFit(np.exp(logs), uncertainties, alone, correlations, before, _root_mean_square(errors))
    raise SolverError("the fit of the stiffness factors did not converge: try fewer zones")


def _cost(errors: Floats, logs: Floats) -> float:
    return float(errors @ errors + logs @ logs)


def _bounded_step(slopes: Floats, errors: Floats, logs: Floats, bounds: Floats) -> Floats:
    from scipy.optimize import lsq_linear

    limits = np.maximum(bounds[0] - logs, -0.7), np.minimum(bounds[1] - logs, 0.7)
    # The least |J step + errors|² + |step + logs|², of which the second is the prior's.
    design = np.vstack([slopes, np.eye(len(logs))])
    target = -np.concatenate([errors, logs])
    return lsq_linear(design, target, limits, "bvls").x


def _root_mean_square(values: Floats) -> float:
    return float(np.sqrt(np.mean(values**2)))
