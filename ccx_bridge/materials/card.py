"""A material as the constants that the C laws read. CARD is the layout of `Card` in umat/laws/laws.h."""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from .audit import FAILED_STIFFNESS
from .entry import MOST_CURVES
from .material import DIRECTIONS, MODES, Goodman, Harris, LifeModel, Material, SNCurve, SNCurves

# ν of the strength loss (n / N)^ν that Wahl (2001) fitted to residual strengths of the laminate DD16 in tension.
WAHL_EXPONENT = 0.265

UPDATE_STATE = 1
GOODMAN, HARRIS, SN_CURVES = 1, 2, 3


def doubles(*names: str) -> list[tuple[str, type]]:
    """Members of a C struct, as fields of a dtype."""
    return [(name, float) for name in names]


CARD = np.dtype(
    [
        *doubles("law", "cycle_rate", "stress_ratio"),
        *doubles("e1", "e2", "e3", "nu12", "g12", "g13", "g23"),
        *doubles("isotropic", "failed_stiffness"),
        ("strength", float, (len(MODES),)),
        ("strength_curve", doubles("alpha", "beta"), (len(MODES),)),
        ("stiffness_curve", doubles("lambda", "gamma", "strain"), (len(DIRECTIONS),)),
        ("life", doubles("model", "slope", "a", "b", "f", "rays"), (len(DIRECTIONS),)),
        ("ray", doubles("mean", "amplitude", "exponent"), (len(DIRECTIONS), MOST_CURVES)),
        ("interaction", float),
        ("softening", doubles("most", "onset"), (len(DIRECTIONS),)),
    ]
)


@dataclass(frozen=True)
class Progression:
    """Lets the UMAT degrade the ply by itself, with `cycle_rate` cycles of ratio R per unit of step time."""

    cycle_rate: float = 0.0
    stress_ratio: float = 0.0


def card(
    m: Material, progression: Progression | None = None, shear_moduli: tuple[float, float] | None = None
) -> Floats:
    """The doubles of one CARD, in SI units. `shear_moduli` replace the material's G13 and G23."""
    constants = np.zeros(1, CARD)
    own = constants[0]
    if progression:
        own["law"] = UPDATE_STATE
        own["cycle_rate"], own["stress_ratio"] = progression.cycle_rate, progression.stress_ratio
    own["e1"], own["e2"], own["e3"], own["nu12"], own["g12"] = m.E1, m.E2, m.E3, m.nu12, m.G12
    own["g13"], own["g23"] = shear_moduli or (m.G13, m.G23)
    own["isotropic"] = m.isotropic
    own["failed_stiffness"] = m.failed_stiffness or FAILED_STIFFNESS
    own["strength"] = m.strengths
    for mode, strength in enumerate(m.strength_loss):
        if strength:
            own["strength_curve"][mode] = strength.alpha, strength.beta
    for direction, stiffness in enumerate(m.stiffness_loss):
        if stiffness:
            own["stiffness_curve"][direction] = stiffness.lambda_, stiffness.gamma, stiffness.failure_strain or 0
    for direction, life in enumerate(m.life):
        if m.has_strengths(direction):
            _set_life(own["life"][direction], life)
        if isinstance(life, SNCurves):
            rays = sorted(map(_ray, life.curves), key=lambda ray: math.atan2(ray[1], ray[0]))
            own["ray"][direction, : len(rays)] = rays
    if m.damage_rule == "interaction":
        own["interaction"] = 1 / WAHL_EXPONENT
    for direction, softening in enumerate(m.softening):
        if softening:
            own["softening"][direction] = softening.most, softening.onset
    return constants.view(float)


def _set_life(own: np.void, life: LifeModel | None) -> None:
    match life:
        case Goodman(slope):
            own["model"], own["slope"] = GOODMAN, slope
        case Harris(a, b, f):
            own["model"], own["a"], own["b"], own["f"] = HARRIS, a, b, f
        case SNCurves(curves):
            own["model"], own["rays"] = SN_CURVES, len(curves)


def _ray(curve: SNCurve) -> tuple[float, float, float]:
    """The mean and the amplitude of the cycle that lasts once, and the exponent 1 / slope."""
    peak = curve.strength
    high, low = (peak, peak * curve.R) if abs(curve.R) <= 1 else (-peak / curve.R, -peak)
    return (high + low) / 2, (high - low) / 2, 1 / curve.slope
