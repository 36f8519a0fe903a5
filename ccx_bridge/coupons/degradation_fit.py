"""The constants of gradual loss: (residual - final) / (new - final) = (1 - x^inner)^(1 / outer)."""

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.optimize import least_squares

from ..arrays import Floats
from ..errors import InputError

LIMITS = (1e-3, 1e3)


def life_share(cycles: Floats, life: Floats) -> Floats:
    """x = (log n - log 0.25) / (log N - log 0.25)"""
    return np.log(4 * np.maximum(cycles, 0.25)) / np.log(4 * life)


def remaining(x: Floats, inner: float, outer: float) -> Floats:
    return (1 - x.clip(0, 1) ** inner) ** (1 / outer)


@dataclass(frozen=True)
class LossFit:
    """`spread` is the factor by which one standard error changes the less certain of the two exponents."""

    inner: float
    outer: float
    error: float
    spread: float


def fit_loss(x: Floats, left: Floats) -> LossFit:
    """`x` is each point's `life_share`, and `left` its (residual - final) / (new - final)."""
    inside = (x > 0) & (x < 1)
    if inside.sum() < 3 or len(np.unique(x[inside])) < 2:
        raise InputError(
            f"the fit needs at least 3 points, at two or more shares of the life, and has {inside.sum()} "
            "between the first cycle and the end of the life"
        )

    def misfit(logs: Floats) -> Floats:
        return remaining(x[inside], *np.exp(logs)) - left[inside]

    starts = product(np.log([0.3, 3, 15]), np.log([0.3, 10]))
    best = min((least_squares(misfit, start, bounds=np.log(LIMITS)) for start in starts), key=lambda fit: fit.cost)
    if not best.success:
        raise InputError("the fit did not converge")
    error = float(np.sqrt(2 * best.cost / (inside.sum() - 2)))  # s = √(Σ r² / (n - 2)); the cost is Σ r² / 2
    weakest = np.linalg.svd(best.jac, compute_uv=False)[-1]
    inner, outer = np.exp(best.x).tolist()
    log_spread = min(error / weakest, 20) if weakest > 1e-9 else 20
    return LossFit(inner, outer, error, float(np.exp(log_spread)))
