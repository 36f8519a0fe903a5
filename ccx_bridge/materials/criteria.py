"""Static ply criteria besides Hashin's, which the C laws hold.

Each gives the utilisation: the load over the load at failure, so 1 is failure. A strength of 0 is not assessed.
`stress` is points x (s11, s22, s12); `strengths` is points x (Xt, Xc, Yt, Yc, S).
"""

import numpy as np

from ..arrays import Floats


def _inverse(strengths: Floats) -> Floats:
    return np.divide(1, strengths, out=np.zeros(strengths.shape), where=strengths > 0)


def _inverse_by_sign(values: Floats, strengths: Floats) -> Floats:
    inverse = _inverse(strengths)
    return np.where(values >= 0, inverse[:, [0, 2, 4]], inverse[:, [1, 3, 4]])


def max_stress(stress: Floats, strengths: Floats) -> Floats:
    return (np.abs(stress) * _inverse_by_sign(stress, strengths)).max(axis=1)


def max_strain(stress: Floats, strengths: Floats, nu12: Floats, nu21: Floats) -> Floats:
    """The strains at failure are strength / modulus, so each strain is compared as modulus x strain."""
    s1, s2, shear = stress.T
    return max_stress(np.stack([s1 - nu12 * s2, s2 - nu21 * s1, shear], axis=1), strengths)


def tsai_hill(stress: Floats, strengths: Floats) -> Floats:
    """(s1/X)² - s1 s2 / X² + (s2/Y)² + (s12/S)² = 1, with X and Y by the sign of the stress."""
    inverse = _inverse_by_sign(stress, strengths)
    # The coupling s1 s2 / X² takes the larger of X and Y.
    coupling = stress[:, 0] * stress[:, 1] * np.minimum(inverse[:, 0], inverse[:, 1]) ** 2
    return np.sqrt(np.maximum(0, ((stress * inverse) ** 2).sum(axis=1) - coupling))


def tsai_wu(stress: Floats, strengths: Floats) -> Floats:
    """Fi si + Fij si sj = 1, with the usual F12 = -sqrt(F11 F22) / 2."""
    per_xt, per_xc, per_yt, per_yc, per_s = _inverse(strengths).T
    s1, s2, shear = stress.T
    linear = (per_xt - per_xc) * s1 + (per_yt - per_yc) * s2  # F1 s1 + F2 s2
    quadratic = (
        per_xt * per_xc * s1**2  # F11 s1²
        + per_yt * per_yc * s2**2  # F22 s2²
        - np.sqrt(per_xt * per_xc * per_yt * per_yc) * s1 * s2  # 2 F12 s1 s2
        + (per_s * shear) ** 2  # F66 s12²
    )
    # The utilisation u solves linear / u + quadratic / u² = 1.
    return (linear + np.sqrt(linear**2 + 4 * quadratic)) / 2


def puck(stress: Floats, strengths: Floats, inclinations: Floats) -> Floats:
    """points x (fibre tension, fibre compression, mode A, mode C, mode B), in the order of the strengths.

    Puck and Schürmann's plane criterion (1998), without the weakening by s11. `inclinations` is points x (p+, p-): the
    slopes of the (s22, s12) envelope at s22 = 0. Yt, Yc and S must all be above zero.
    """
    s1, s2, shear = stress.T
    per_xt, per_xc, *_ = _inverse(strengths).T
    yt, yc, s = strengths[:, 2:].T
    p_plus, p_minus = inclinations.T
    # The fracture plane's resistance to transverse shear: RA = S / (2 p-) (sqrt(1 + 2 p- Yc / S) - 1)
    resistance = s / (2 * p_minus) * (np.sqrt(1 + 2 * p_minus * yc / s) - 1)
    p_across = p_minus * resistance / s  # p⊥⊥ = p- RA / S
    corner_shear = s * np.sqrt(1 + 2 * p_across)  # at s22 = -RA, where mode B turns into mode C
    is_a = s2 >= 0
    is_c = ~is_a & (-s2 * corner_shear > resistance * np.abs(shear))
    # A: sqrt((s12 / S)² + (1 / Yt - p+ / S)² s22²) + p+ s22 / S
    mode_a = np.hypot(shear / s, (1 / yt - p_plus / s) * s2) + p_plus * s2 / s
    # B: (sqrt(s12² + (p- s22)²) + p- s22) / S
    mode_b = (np.hypot(shear, p_minus * s2) + p_minus * s2) / s
    # C: ((s12 / (2 (1 + p⊥⊥) S))² + (s22 / Yc)²) Yc / -s22
    mode_c = ((shear / (2 * (1 + p_across) * s)) ** 2 + (s2 / yc) ** 2) * yc / np.where(is_c, -s2, 1)
    fibres = s1.clip(0) * per_xt, (-s1).clip(0) * per_xc
    return np.column_stack([*fibres, mode_a * is_a, mode_c * is_c, mode_b * ~(is_a | is_c)])
