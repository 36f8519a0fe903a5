"""The simplified load spectrum of Germanischer Lloyd, as Marín, Barroso, París and Cañas (2009) apply it."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import special

from ..arrays import Floats
from ..materials.laminate import Laminate, Ply, plane_stress_stiffness, strain_rotation
from ..materials.material import Material

DECADES = 3  # the range falls to nothing over the last three decades of the cycles
LARGEST_RANGE = 1.5  # over the mean stress


@dataclass(frozen=True)
class Spectrum:
    """Of Nmax cycles, a thousandth have the range 1.5 σ, and the n-th of the rest has 0.5 σ log10(Nmax / n).

    With the life N = (2 (strength - static σ) / (fatigue range))^slope, Miner's sum is
    D = constant Nmax / (strength / σ - static)^slope.
    """

    slope: float = 9.0
    static: float = 2.67
    fatigue: float = 1.485

    @property
    def constants(self) -> tuple[float, float]:
        """The shares of the constant from the largest ranges and from the rest, an incomplete gamma function."""
        largest = (LARGEST_RANGE * self.fatigue / 2) ** self.slope
        width = DECADES * math.log(10)
        integral = special.gamma(self.slope + 1) * special.gammainc(self.slope + 1, width) / width**self.slope
        return largest / 10**DECADES, float(largest * integral)

    def cycles_to_failure(self, stress: Floats | float, strength: Floats | float) -> Floats:
        """0 where the factored mean stress alone exceeds the strength."""
        with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
            room = np.maximum(np.divide(strength, np.abs(stress)) - self.static, 0)
            return room**self.slope / sum(self.constants)  # Nmax for D = 1

    def stress_at_failure(self, cycles: Floats | float, strength: float) -> Floats:
        return strength / (self.static + (sum(self.constants) * np.asarray(cycles)) ** (1 / self.slope))


def laminate_strength(strengths: Floats, thicknesses: Floats) -> Floats:
    """The mean of the layers' strengths, by thickness."""
    return thicknesses @ strengths / thicknesses.sum()


def weighted_strength(
    tension: Floats | float, compression: Floats | float, compression_share: Floats | float
) -> Floats:
    return np.asarray(tension + compression_share * (compression - tension))


@lru_cache(maxsize=4096)
def strengths_at_angle(material: Material, angle: float) -> tuple[float, float]:
    """In tension and compression, of a balanced pair of plies at ± `angle`, by the largest stress. 0 if not known."""
    xt, xc, yt, yc, s = material.strengths
    if material.isotropic:
        return xt, xc
    pair = Laminate((Ply(material, 0.5, angle), Ply(material, 0.5, -angle)))
    # Under a unit laminate stress: ε = A⁻¹ (1, 0, 0), and the ply's stresses are Q T ε.
    strain = np.linalg.solve(pair.abd[:3, :3], [1, 0, 0])
    stress = plane_stress_stiffness(material) @ strain_rotation(angle) @ strain
    tension, compression = (
        min(limit / abs(part) for limit, part in zip(limits, stress, strict=True) if abs(part) > 1e-6)
        for limits in (np.where(sign * stress > 0, (xt, yt, s), (xc, yc, s)) for sign in (1, -1))
    )
    return float(tension), float(compression)


def step_factor(thin: float, eccentricity: float, moment_share: float) -> float:
    """1 + 6 s d / e: the stress in the thinner laminate, which takes the share s of the moment N d, over N / e."""
    return 1 + 6 * moment_share * eccentricity / thin


def share_by_stiffness(thin: float, thick: float) -> float:
    """Of the moment at a step between laminates of one modulus."""
    return thin**3 / (thin**3 + thick**3)
