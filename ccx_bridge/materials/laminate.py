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
    """Q: 3 x 3, in Pa, in the ply's axes (11, 22, 12)."""
    return np.linalg.inv([[1 / m.E1, -m.nu12 / m.E1, 0], [-m.nu12 / m.E1, 1 / m.E2, 0], [0, 0, 1 / m.G12]])


@lru_cache(maxsize=1024)
def _turned_stiffness(material: Material, angle: float) -> Floats:
    """Tᵀ Q T. A mesh has thousands of laminates, and few such pairs."""
    rotation = strain_rotation(angle)
    return np.asarray(rotation.T @ plane_stress_stiffness(material) @ rotation)


def strain_rotation(angle: float) -> Floats:
    """T, 3 x 3: from the laminate's strains (x, y, xy) to those of a ply at `angle` degrees. Shears are angles."""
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
        """Heights of the ply boundaries over the mid-surface, in m: one more than there are plies."""
        return np.concatenate([[0], np.cumsum(self.thicknesses)]) - self.thickness / 2

    @cached_property
    def ply_stiffnesses(self) -> Floats:
        """plies x 3 x 3: each ply's Q in the laminate's axes, in Pa."""
        return np.array([_turned_stiffness(ply.material, ply.angle) for ply in self.plies])

    @cached_property
    def abd(self) -> Floats:
        """6 x 6: [N; M] = [[A, B], [B, D]] [strain; curvature], with A in N/m, B in N and D in N·m."""
        # A, B, D = Σ Q Δ(zⁿ) / n, for n = 1, 2, 3
        a, b, d = (np.tensordot(np.diff(self.interfaces**n) / n, self.ply_stiffnesses, 1) for n in (1, 2, 3))
        return np.block([[a, b], [b, d]])

    def in_plane_constants(self) -> dict[str, float]:
        """Moduli in Pa, of the laminate held flat: from (A / h)⁻¹."""
        compliance = np.linalg.inv(self.abd[:3, :3] / self.thickness)
        ex, ey, gxy = 1 / np.diag(compliance)
        return {"Ex": ex, "Ey": ey, "Gxy": gxy, "nuxy": -compliance[0, 1] * ex}

    def shear_stress_per_force(self, within: Floats) -> Floats:
        """tau(z) / V = -∫ Q (z - z0) dz / D in cylindrical bending: plies x `within` (0 to 1 in a ply) x (xz, yz)."""
        moduli = self.ply_stiffnesses[:, [0, 1], [0, 1]]
        z = self.interfaces[:, None]
        t = self.thicknesses[:, None]
        neutral_axis = (moduli * np.diff(z**2, axis=0) / 2).sum(0) / (moduli * t).sum(0)  # z0 = ∫ Q z dz / ∫ Q dz
        z = z - neutral_axis
        of_ply = moduli * np.diff(z**2, axis=0) / 2  # ∫ Q z dz over each ply
        of_plies_before = (np.cumsum(of_ply, 0) - of_ply)[:, None]
        heights = z[:-1, None] + within[None, :, None] * t[:, None]
        within_ply = moduli[:, None] * (heights**2 - z[:-1, None] ** 2) / 2
        first_moments = of_plies_before + within_ply
        bending_stiffness = (moduli * np.diff(z**3, axis=0) / 3).sum(0)  # D = ∫ Q z² dz
        return -first_moments / bending_stiffness

    @cached_property
    def transverse_shear_moduli(self) -> Floats:
        """Gxz and Gyz of the uniform plate that stores the same shear energy: 1 / (G h) = ∫ (tau / V)² / G(z) dz.

        That is 5/6 G for one ply, and core G d² / (core thickness x h) for a sandwich with thin faces.
        """
        points, weights = _GAUSS_RULE
        own = np.array([(ply.material.G13, ply.material.G23) for ply in self.plies])
        stress_per_force = self.shear_stress_per_force((points + 1) / 2)
        mean_squares = np.einsum("pgd,g->pd", stress_per_force**2, weights / 2)  # of tau / V, in each ply
        moduli = _turned(own[:, 0], own[:, 1], self.angles)  # each ply's Gxz and Gyz
        compliance = (mean_squares * self.thicknesses[:, None] / moduli).sum(0)  # 1 / (G h)
        return 1 / (compliance * self.thickness)

    @cached_property
    def equivalent_ply_shear(self) -> Floats:
        """plies x (G13, G23), in Pa: what each ply is given so that one brick has the laminate's shear stiffness."""
        along, across = self.transverse_shear_moduli
        return _turned(along, across, self.angles)
