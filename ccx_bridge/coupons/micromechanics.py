"""A unidirectional ply from its fibres and matrix, and the shares of both from a burn-off."""

import math
from dataclasses import dataclass

from ..arrays import Floats


@dataclass(frozen=True)
class Constituent:
    """Transversely isotropic. Strengths and density are NaN where they are not known."""

    E1: float
    E2: float
    G12: float
    G23: float
    nu12: float
    density: float = math.nan
    Xt: float = math.nan
    Xc: float = math.nan
    S: float = math.nan


def _in_parallel(fibre: Constituent, matrix: Constituent, share: float) -> dict[str, float]:
    return {key: share * getattr(fibre, key) + (1 - share) * getattr(matrix, key) for key in ("E1", "nu12", "density")}


def _pairs(fibre: Constituent, matrix: Constituent, *keys: str) -> list[tuple[str, float, float]]:
    return [(key, getattr(fibre, key), getattr(matrix, key)) for key in keys]


def rule_of_mixtures(fibre: Constituent, matrix: Constituent, share: float) -> dict[str, float]:
    """1 / M = Vf / Mf + Vm / Mm across the fibres."""
    across = {key: 1 / (share / f + (1 - share) / m) for key, f, m in _pairs(fibre, matrix, "E2", "G12")}
    return _in_parallel(fibre, matrix, share) | across


def halpin_tsai(
    fibre: Constituent, matrix: Constituent, share: float, xi: tuple[float, float] = (2.0, 1.0)
) -> dict[str, float]:
    """M / Mm = (1 + ξ η Vf) / (1 - η Vf), with η = (Mf - Mm) / (Mf + ξ Mm), and a ξ each for E2 and G12."""
    ply = _in_parallel(fibre, matrix, share)
    for (key, f, m), shape in zip(_pairs(fibre, matrix, "E2", "G12"), xi, strict=True):
        eta = (f - m) / (f + shape * m)
        ply[key] = m * (1 + shape * eta * share) / (1 - eta * share)
    return ply


def chamis(fibre: Constituent, matrix: Constituent, share: float) -> dict[str, float]:
    """M = Mm / (1 - √Vf (1 - Mm / Mf)). Yt, Yc and S are the matrix's times 1 - (√Vf - Vf)(1 - Mm / Mf)."""
    root = math.sqrt(share)
    ply = _in_parallel(fibre, matrix, share)
    ply |= {key: m / (1 - root * (1 - m / f)) for key, f, m in _pairs(fibre, matrix, "E2", "G12", "G23")}
    across, shear = (1 - (root - share) * (1 - m / f) for _, f, m in _pairs(fibre, matrix, "E2", "G12"))
    ply |= {"nu23": ply["E2"] / (2 * ply["G23"]) - 1, "Xt": share * fibre.Xt, "Xc": share * fibre.Xc}
    return ply | {"Yt": across * matrix.Xt, "Yc": across * matrix.Xc, "S": shear * matrix.S}


def burn_off(
    mass_share: Floats, fibre_density: float, matrix_density: float, density: Floats | None
) -> dict[str, Floats]:
    """Fibres and voids by volume, from the fibres' share of the mass. Densities are in kg/m³. Without the laminate's
    own, it is taken to have no voids."""
    solid = 1 / (mass_share / fibre_density + (1 - mass_share) / matrix_density)  # 1 / ρ = Wf / ρf + Wm / ρm
    real = solid if density is None else density
    shares = {"fibre_mass_fraction": mass_share, "fibre_fraction": mass_share * real / fibre_density, "density": real}
    return shares if density is None else shares | {"void_fraction": 1 - density / solid}
