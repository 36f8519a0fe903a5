"""Failure criteria of a solid ply: the five of Raeis Hosseiny and Jakobsen (after Shokrieh), and delamination.

Each is g² = the sum of some of these terms, and the ply fails at g = 1:

    (s / R)²                                                  a normal stress, or t23
    (t² / 2G + 3/4 delta t⁴) / (S² / 2G + 3/4 delta S⁴)       t12 or t13, in a ply that shears by t / G + delta t³
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..materials.material import Material

CRITERIA = (
    "fibre_tension",
    "fibre_compression",
    "fibre_matrix_shear",
    "matrix_tension",
    "matrix_compression",
    "delamination",
)
STRENGTHS = ("Xt", "Xc", "Yt", "Yc", "S12", "Zt", "S13", "S23")
_TERMS = (("Xt", "S12", "S13"), ("Xc",), ("Xc", "S12", "S13"), ("Yt", "S12", "S23"), ("Yc", "S12", "S23"))
_HAS_TERM = np.array([[name in terms for terms in (*_TERMS, ("Zt", "S13", "S23"))] for name in STRENGTHS], float)
_COMPONENT, _SENSE = [0, 0, 1, 1, 3, 2, 4, 5], np.array([1, -1, 1, -1, 0, 1, 0, 0])  # of each strength's stress
_LEADING = [0, 1, 1, 2, 3]  # the strength whose stress must be there for each of the five to apply


@dataclass(frozen=True)
class Plies:
    """`strengths` is points x STRENGTHS, with 0 where one is not known. `shear_moduli` is points x (G12, G13)."""

    strengths: Floats
    shear_moduli: Floats
    nonlinearity: float = 0.0

    @classmethod
    def of(
        cls, materials: Sequence[Material], between: tuple[float, float] | None = None, nonlinearity: float = 0.0
    ) -> "Plies":
        """`between` holds the normal and shear strengths between plies; without it, Yt and S stand for them."""
        given = np.array([(*m.strengths, *interlaminar(m, between)) for m in materials])
        strengths = given[:, [0, 1, 2, 3, 4, 5, 6, 6]]  # S23 = S13
        fibrous = np.array([m.kind == "ply" for m in materials])[:, None]
        return cls(strengths * fibrous, np.array([(m.G12, m.G13) for m in materials]), nonlinearity)

    def assess(self, stress: Floats) -> tuple[Floats, Floats]:
        """The largest g, and the smallest factor on the load at which g = 1: both points x CRITERIA, and NaN where a
        criterion lacks its strength. `stress` is instants x points x (11 22 33 12 13 23)."""
        own = stress[..., _COMPONENT]
        own = np.where(_SENSE == 0, np.abs(own), (own * _SENSE).clip(0))
        ratios = np.divide(own, self.strengths, out=np.zeros(own.shape), where=self.strengths > 0) ** 2
        # Over S² / 2G, a shear term is (r + b r²) / (1 + b), with r = (t / S)² and b = 3/2 delta G S².
        bent = np.zeros(self.strengths.shape)
        bent[:, [4, 6]] = 1.5 * self.nonlinearity * self.shear_moduli * self.strengths[:, [4, 6]] ** 2
        applies = np.concatenate([ratios[..., _LEADING] > 0, np.ones((*own.shape[:2], 1), bool)], axis=2)
        # g² = square f² + quartic f⁴ at f times the load. The utilisation is 1 / f at g = 1.
        square, quartic = (terms / (1 + bent) @ _HAS_TERM * applies for terms in (ratios, bent * ratios**2))
        utilisation = np.sqrt((square + np.sqrt(square**2 + 4 * quartic)) / 2).max(axis=0)
        known = np.column_stack([self.strengths[:, _LEADING] > 0, self.strengths[:, 5:].any(axis=1)])
        failure_index = np.sqrt(square + quartic).max(axis=0)
        load_factor = 1 / np.maximum(utilisation, 1e-300)
        return np.where(known, failure_index, np.nan), np.where(known, load_factor, np.nan)


def least(values: Floats) -> float:
    """Of those that are assessed; NaN if none is."""
    return float(np.fmin.reduce(values, axis=None, initial=np.nan))


def interlaminar(m: Material, between: tuple[float, float] | None) -> tuple[float, float]:
    """The normal and the shear strength between plies, in Pa."""
    return between if between and m.assess else (m.strengths[2], m.strengths[4])


def resin_index(material: Material, stress: Floats) -> float:
    """The largest principal stress over the tensile strength, among ... x (11 22 33 12 13 23); NaN without one."""
    tensors = stress[..., [[0, 3, 4], [3, 1, 5], [4, 5, 2]]]
    largest_principal = float(np.linalg.eigvalsh(tensors).max())
    return max(largest_principal, 0.0) / (material.strengths[0] or np.nan)
