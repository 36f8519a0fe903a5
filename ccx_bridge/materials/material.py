"""Materials as the physics sees them, in SI units."""

import math
from dataclasses import dataclass
from typing import Literal

MODES = ("fibre_tension", "fibre_compression", "matrix_tension", "matrix_compression", "shear")
DIRECTIONS = ("fibre", "transverse", "shear")
STRENGTH_KEYS = ("Xt", "Xc", "Yt", "Yc", "S")
MODES_OF_DIRECTION = ((0, 1), (2, 3), (4, 4))

Kind = Literal["ply", "core", "adhesive", "coating", "resin"]
Fibre = Literal["glass", "carbon", "aramid"]
Construction = Literal["unidirectional", "biaxial", "triaxial", "cross_ply", "across"]
DamageRule = Literal["interaction", "linear"]


@dataclass(frozen=True)
class Goodman:
    """N = ((Rt + Rc - |2 Sm - Rt + Rc|) / (2 Sa)) ^ slope"""

    slope: float


@dataclass(frozen=True)
class Harris:
    """A + B log N = ln(a / f) / ln((1 - q)(c + q))"""

    A: float
    B: float
    f: float = 1.06


@dataclass(frozen=True)
class SNCurve:
    """S = strength N ^ (-1 / slope) at the stress ratio R, where S is the larger peak's magnitude."""

    R: float
    strength: float
    slope: float


@dataclass(frozen=True)
class SNCurves:
    curves: tuple[SNCurve, ...]


@dataclass(frozen=True)
class ClassCurves(SNCurves):
    """Those of the measured laminates of a class, scaled to a material's static strengths."""

    name: str


LifeModel = Goodman | Harris | SNCurves


@dataclass(frozen=True)
class StrengthLoss:
    """R = peak + (Rs - peak) (1 - x^beta)^(1 / alpha), with x = log(4 n) / log(4 N)"""

    alpha: float
    beta: float


@dataclass(frozen=True)
class StiffnessLoss:
    """E = Ef + (Es - Ef) (1 - x^lambda)^(1 / gamma), with Ef = peak / failure_strain"""

    lambda_: float
    gamma: float
    failure_strain: float | None = None


@dataclass(frozen=True)
class Softening:
    """E / Es = 1 - most ln(1 + D / onset) / ln(1 + 1 / onset), with Miner's sum D"""

    most: float
    onset: float


@dataclass(frozen=True)
class Material:
    """One homogeneous material. A value that nobody gave is NaN or None until the audit has dealt with it.

    `slope` is an S-N slope that came without a law. `scatter` is the standard deviation of log10 of the life.
    """

    name: str
    kind: Kind = "ply"
    isotropic: bool = False
    fibre: Fibre | None = None
    density: float = math.nan
    E1: float = math.nan
    E2: float = math.nan
    E3: float = math.nan
    G12: float = math.nan
    G13: float = math.nan
    G23: float = math.nan
    nu12: float = math.nan
    nu23: float = math.nan
    Xt: float | None = None
    Xc: float | None = None
    Yt: float | None = None
    Yc: float | None = None
    S: float | None = None
    thickness: float | None = None
    life: tuple[LifeModel | None, ...] = (None,) * len(DIRECTIONS)
    strength_loss: tuple[StrengthLoss | None, ...] = (None,) * len(MODES)
    stiffness_loss: tuple[StiffnessLoss | None, ...] = (None,) * len(DIRECTIONS)
    softening: tuple[Softening | None, ...] = (None,) * len(DIRECTIONS)
    scatter: tuple[float | None, ...] = (None,) * len(DIRECTIONS)
    slope: float | None = None
    damage_rule: DamageRule | None = None
    construction: Construction | None = None
    failed_stiffness: float | None = None
    assess: bool = True
    source: str = ""
    GIc: float | None = None
    GIIc: float | None = None

    @property
    def strengths(self) -> tuple[float, ...]:
        """By mode, in Pa; 0 where the mode is not assessed."""
        return tuple((getattr(self, key) or 0.0) * self.assess for key in STRENGTH_KEYS)

    def has_strengths(self, direction: int) -> bool:
        return all(self.strengths[mode] > 0 for mode in MODES_OF_DIRECTION[direction])


def kind_of(name: str, density: float, isotropic: bool) -> Kind:
    """For the files of other programs, which do not say."""
    if density < 500 or not isotropic:
        return "core" if density < 500 else "ply"
    return "adhesive" if "adhes" in name.lower() else "coating" if "coat" in name.lower() else "resin"


@dataclass(frozen=True)
class FabricPly:
    material: str
    angle: float
    share: float


@dataclass(frozen=True)
class Fabric:
    """A stack of plies that is laid as one. The shares of its thickness add up to 1."""

    name: str
    plies: tuple[FabricPly, ...]
    thickness: float | None = None
    source: str = ""


Materials = dict[str, Material | Fabric]
