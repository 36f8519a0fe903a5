"""A material as the constants that the C laws read. The layout is `Card` in umat/laws/laws.h."""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from .audit import FAILED_STIFFNESS
from .entry import MOST_CURVES
from .material import DIRECTIONS, Goodman, Harris, LifeModel, Material, SNCurve, SNCurves

# ν of the strength loss (n / N)^ν that Wahl (2001) fitted to residual strengths of the laminate DD16 in tension.
WAHL_EXPONENT = 0.265


@dataclass(frozen=True)
class Progression:
    """Lets the UMAT degrade the ply by itself, with `cycle_rate` cycles of ratio R per unit of step time."""

    cycle_rate: float = 0.0
    stress_ratio: float = 0.0


def card(
    m: Material, progression: Progression | None = None, shear_moduli: tuple[float, float] | None = None
) -> Floats:
    values: list[float] = [1, progression.cycle_rate, progression.stress_ratio] if progression else [0, 0, 0]
    values += [m.E1, m.E2, m.E3, m.nu12, m.G12, *(shear_moduli or (m.G13, m.G23))]
    values += [m.isotropic, m.failed_stiffness or FAILED_STIFFNESS, *m.strengths]
    for strength in m.strength_loss:
        values += [strength.alpha, strength.beta] if strength else [0, 0]
    for stiffness in m.stiffness_loss:
        values += [stiffness.lambda_, stiffness.gamma, stiffness.failure_strain or 0] if stiffness else [0, 0, 0]
    rays = np.zeros((len(DIRECTIONS), MOST_CURVES, 3))
    for direction, life in enumerate(m.life):
        values += _life_constants(life if m.has_strengths(direction) else None)
        if isinstance(life, SNCurves):
            rays[direction, : len(life.curves)] = sorted(map(_ray, life.curves), key=lambda r: math.atan2(r[1], r[0]))
    later = [1 / WAHL_EXPONENT if m.damage_rule == "interaction" else 0.0]
    for softening in m.softening:
        later += [softening.most, softening.onset] if softening else [0, 0]
    return np.concatenate([values, rays.ravel(), later])


def _life_constants(life: LifeModel | None) -> list[float]:
    match life:
        case Goodman(slope):
            return [1, slope, 0, 0, 0, 0]
        case Harris(a, b, f):
            return [2, 0, a, b, f, 0]
        case SNCurves(curves):
            return [3, 0, 0, 0, 0, len(curves)]
    return [0] * 6


def _ray(curve: SNCurve) -> tuple[float, float, float]:
    peak = curve.strength
    high, low = (peak, peak * curve.R) if abs(curve.R) <= 1 else (-peak / curve.R, -peak)
    return (high + low) / 2, (high - low) / 2, 1 / curve.slope
