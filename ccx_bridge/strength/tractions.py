"""The tractions across a bond or between plies, and their quadratic criterion."""

import numpy as np

from ..arrays import Floats
from ..mesh.solid import Bonds


def onset_index(tractions: Floats, strengths: Floats) -> Floats:
    """sqrt((<normal> / N)² + (shear / S)²), for ... x places x (normal, two shears) and places x (N, S).

    A strength of 0 drops its term. Without either, the index is NaN.
    """
    acting = np.stack([tractions[..., 0].clip(0), np.linalg.norm(tractions[..., 1:], axis=-1)], axis=-1)
    ratios = np.divide(acting, strengths, out=np.zeros(acting.shape), where=strengths > 0)
    return np.where(strengths.any(axis=1), np.linalg.norm(ratios, axis=-1), np.nan)


def mean_tractions(bonds: Bonds, displacements: Floats) -> tuple[Floats, Floats, Floats]:
    """Peel and shear in Pa and their failure index, as means over each piece, and NaN where that has cracked.

    `displacements` are of the bonds' nodes, in m."""
    stress = bonds.solid.stresses(displacements).reshape(len(bonds.lines), -1, 6).mean(axis=1)
    stress[bonds.cracked] = np.nan
    peel = stress[:, 2]  # σ33
    shear = np.hypot(stress[:, 4], stress[:, 5])  # sqrt(τ13² + τ23²)
    strengths = np.array([bonds.solid.interfaces[0].strengths])
    if np.isnan(strengths).any():
        return peel, shear, np.full(len(peel), np.nan)
    return peel, shear, onset_index(stress[:, [2, 4, 5]], strengths)
