"""Stiffness in three dimensions. Strains and stresses are in the order 11 22 33 12 13 23, with shears as angles."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..notes import Notes
from .audit import USUAL_POISSON_RATIO
from .material import Material

PAIRS = np.array([(0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)])
_IN_PLANE, _ACROSS = [0, 1, 3], [2, 4, 5]
MOST_POISSON_RATIO = 0.49  # an incompressible solid has no finite stiffness


@dataclass(frozen=True, eq=False)
class Blend:
    """Several plies that are meshed as one solid."""

    name: str
    stiffness: Floats


def for_solids(m: Material, notes: Notes) -> Material:
    """An audited material with the Poisson's ratios that a solid needs besides."""
    if m.isotropic:
        if m.nu12 > MOST_POISSON_RATIO:
            notes.assume(f"{m.name}: in a solid, nu = {MOST_POISSON_RATIO} stands for {m.nu12:g}.")
        nu = min(m.nu12, MOST_POISSON_RATIO)
        return replace(m, nu12=nu, nu23=nu)
    if np.isnan(m.nu23):
        implied = m.E2 / (2 * m.G23) - 1  # from G23 = E2 / (2 (1 + ν23))
        usual = USUAL_POISSON_RATIO * (1 - m.nu12 * _is_fabric(m))
        m = replace(m, nu23=implied if 0 <= implied < 0.6 and not _is_fabric(m) else usual)
        notes.assume(f"{m.name}: not given, so nu23 = {m.nu23:.2f}.")
    notes.assume("In solid plies, nu13 = nu12, or nu23 where the fibres run both ways (E2 above E1 / 2).")
    if np.linalg.eigvalsh(_compliance(m)).min() <= 0:
        raise InputError(f"material '{m.name}': its moduli with nu12 = {m.nu12:g} and nu23 = {m.nu23:g} fit no solid")
    return m


def _is_fabric(m: Material) -> bool:
    return m.E2 > m.E1 / 2


def nu13(m: Material) -> float:
    return m.nu23 if _is_fabric(m) else m.nu12


def _compliance(m: Material) -> Floats:
    compliance = np.diag(1 / np.array([m.E1, m.E2, m.E3, m.G12, m.G13, m.G23]))
    compliance[0, 1:3] = compliance[1:3, 0] = -m.nu12 / m.E1, -nu13(m) / m.E1
    compliance[1, 2] = compliance[2, 1] = -m.nu23 / m.E2
    return compliance


def solid_stiffness(m: Material | Blend) -> Floats:
    """6 x 6, in Pa, in the material's own axes."""
    return m.stiffness if isinstance(m, Blend) else np.linalg.inv(_compliance(m))


def turned_stiffness(m: Material, angle: float) -> Floats:
    """6 x 6, in Pa, of a ply whose fibres lie at `angle` degrees about the third axis: Tᵀ C T."""
    c, s = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    axes = np.array([[c, s, 0], [-s, c, 0], [0, 0, 1]])
    i, j = PAIRS.T
    # T turns strains: T_(ij)(kl) = a_ik a_jl + a_il a_jk, halved in the rows of the normal strains.
    rotation = (axes[i][:, i] * axes[j][:, j] + axes[i][:, j] * axes[j][:, i]) / np.where(i == j, 2, 1)[:, None]
    return rotation.T @ solid_stiffness(m) @ rotation


def _mixed(matrices: Floats) -> Floats:
    """Swaps strain and stress across the plies. Done twice, it changes nothing."""
    order = [*_IN_PLANE, *_ACROSS]
    sorted_ = matrices[..., order, :][..., order]
    # With σ_in = a ε_in + b ε_across and σ_across = c ε_in + d⁻¹ ε_across, solve for σ_in and ε_across.
    a = sorted_[..., :3, :3]
    b = sorted_[..., :3, 3:]
    c = sorted_[..., 3:, :3]
    d = np.linalg.inv(sorted_[..., 3:, 3:])
    back = np.argsort(order)
    return np.block([[a - b @ d @ c, b @ d], [-d @ c, d]])[..., back, :][..., back]


def averaged(stiffnesses: Floats, weights: Floats) -> Floats:
    """Plies that share their in-plane strains and their other stresses, as one solid for each row of `weights`.

    `stiffnesses` is plies x 6 x 6, and `weights` is plies or solids x plies: the shares of a solid's thickness."""
    return _mixed(np.tensordot(weights, _mixed(stiffnesses), 1))


def blended(stiffnesses: Floats, heights: Floats, cuts: Floats) -> Floats:
    """Plies (plies x 6 x 6) between `heights` as fewer layers (layers x 6 x 6) between `cuts`.

    The plain means are then moved as little as keeps the stack's A, B and D, unless a layer would be unstable.
    """

    def moments(z: Floats) -> Floats:
        """3 x layers: ∫ dz, ∫ z dz and ∫ z² dz, the weights of A, B and D."""
        z = (z - heights.mean()) / np.ptp(heights)
        return np.array([np.diff(z**n) / n for n in (1, 2, 3)])

    shared = np.minimum(cuts[1:, None], heights[1:]) - np.maximum(cuts[:-1, None], heights[:-1])
    plain = shared.clip(0) / np.diff(cuts)[:, None]
    missed = moments(heights) - moments(cuts) @ plain
    exact = plain + np.linalg.pinv(moments(cuts)) @ missed  # the least change that makes up for it
    layers = averaged(stiffnesses, exact)
    return layers if np.linalg.eigvalsh(layers).min() > 0 else averaged(stiffnesses, plain)
