"""Classical laminate theory, and the transverse shear that follows from it by equilibrium."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ..arrays import Floats
from .material import Material

_GAUSS_RULE = np.polynomial.legendre.leggauss(3)


@dataclass(frozen=True)
class Ply:
    """`angle` is in degrees from the laminate's x axis, right-handed about its normal."""

    material: Material
    thickness: float
    angle: float = 0.0
    label: str = ""


def plane_stress_stiffness(m: Material) -> Floats:
    return np.linalg.inv([[1 / m.E1, -m.nu12 / m.E1, 0], [-m.nu12 / m.E1, 1 / m.E2, 0], [0, 0, 1 / m.G12]])


@lru_cache(maxsize=1024)
def _turned_stiffness(material: Material, angle: float) -> Floats:
    """Tᵀ Q T. A mesh has thousands of laminates, and few such pairs."""
    rotation = strain_rotation(angle)
    return np.asarray(rotation.T @ plane_stress_stiffness(material) @ rotation)


def strain_rotation(angle: float) -> Floats:
    """From the laminate's strains (x, y, xy) to those of a ply at `angle` degrees."""
    c, s = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    return np.array([[c * c, s * s, c * s], [s * s, c * c, -c * s], [-2 * c * s, 2 * c * s, c * c - s * s]])


def _turned(first: Floats | float, second: Floats | float, angles: Floats) -> Floats:
    """The diagonal of diag(first, second) in axes turned by each angle."""
    share = np.cos(np.radians(angles)) ** 2
    return np.stack([first * share + second * (1 - share), first * (1 - share) + second * share], axis=-1)


@dataclass(frozen=True, eq=False)
class Laminate:
    """Plies in the order of the normal: in a blade's skin, from the outside in."""

    plies: tuple[Ply, ...]

    @cached_property
    def thicknesses(self) -> Floats:
        return np.array([ply.thickness for ply in self.plies])

    @cached_property
    def angles(self) -> Floats:
        return np.array([ply.angle for ply in self.plies])

    @cached_property
    def thickness(self) -> float:
        return float(self.thicknesses.sum())

    @cached_property
    def mass_per_area(self) -> float:
        return sum(ply.material.density * ply.thickness for ply in self.plies)

    @cached_property
    def interfaces(self) -> Floats:
        """Heights of the ply boundaries over the mid-surface."""
        return np.concatenate([[0], np.cumsum(self.thicknesses)]) - self.thickness / 2

    @cached_property
    def ply_stiffnesses(self) -> Floats:
        """Each ply's Q in the laminate's axes."""
        return np.array([_turned_stiffness(ply.material, ply.angle) for ply in self.plies])

    @cached_property
    def abd(self) -> Floats:
        """[N; M] = [[A, B], [B, D]] [strain; curvature]"""
        a, b, d = (np.tensordot(np.diff(self.interfaces**n) / n, self.ply_stiffnesses, 1) for n in (1, 2, 3))
        return np.block([[a, b], [b, d]])

    def in_plane_constants(self) -> dict[str, float]:
        compliance = np.linalg.inv(self.abd[:3, :3] / self.thickness)
        ex, ey, gxy = 1 / np.diag(compliance)
        return {"Ex": ex, "Ey": ey, "Gxy": gxy, "nuxy": -compliance[0, 1] * ex}

    def shear_stress_per_force(self, within: Floats) -> Floats:
        """tau(z) / V = -∫ Q (z - z0) dz / D in cylindrical bending: plies x `within` (0 to 1 in a ply) x (xz, yz)."""
        moduli = self.ply_stiffnesses[:, [0, 1], [0, 1]]
        z, t = self.interfaces[:, None], self.thicknesses[:, None]
        z = z - (moduli * np.diff(z**2, axis=0) / 2).sum(0) / (moduli * t).sum(0)
        whole = moduli * np.diff(z**2, axis=0) / 2
        heights = z[:-1, None] + within[None, :, None] * t[:, None]
        moments = (np.cumsum(whole, 0) - whole)[:, None] + moduli[:, None] * (heights**2 - z[:-1, None] ** 2) / 2
        return -moments / (moduli * np.diff(z**3, axis=0) / 3).sum(0)

    @cached_property
    def transverse_shear_moduli(self) -> Floats:
        """Gxz and Gyz of the uniform plate that stores the same shear energy: 1 / (G h) = ∫ (tau / V)² / G(z) dz.

        That is 5/6 G for one ply, and core G d² / (core thickness x h) for a sandwich with thin faces.
        """
        points, weights = _GAUSS_RULE
        own = np.array([(ply.material.G13, ply.material.G23) for ply in self.plies])
        squares = np.einsum("pgd,g->pd", self.shear_stress_per_force((points + 1) / 2) ** 2, weights / 2)
        compliance = (squares * self.thicknesses[:, None] / _turned(own[:, 0], own[:, 1], self.angles)).sum(0)
        return 1 / (compliance * self.thickness)

    @cached_property
    def equivalent_ply_shear(self) -> Floats:
        """The G13 and G23 that each ply is given so that a single brick has the laminate's shear stiffness."""
        along, across = self.transverse_shear_moduli
        return _turned(along, across, self.angles)
