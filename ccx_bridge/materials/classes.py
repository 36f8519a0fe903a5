"""The fatigue of classes of laminate, from measured ones, in shares of their static strengths."""

import math
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from ..files.yaml_file import read_yaml
from .material import ClassCurves, Construction, Fibre, Material, SNCurve, Softening

PIVOT = 1e5  # cycles: the middle of the measured lives
CLASS_FILE = Path(__file__).with_name("classes.yaml")
# The classes of the three directions. A ±45° coupon shears its plies, and a sheared ±45° fabric pulls its fibres.
BY_CONSTRUCTION: dict[Construction, tuple[str, str, str]] = {
    "unidirectional": ("glass_unidirectional", "across", "glass_biaxial"),
    "across": ("across", "glass_unidirectional", "glass_biaxial"),
    "triaxial": ("glass_triaxial", "across", "glass_triaxial"),
    "biaxial": ("glass_biaxial", "glass_biaxial", "glass_triaxial"),
    "cross_ply": ("glass_triaxial", "glass_triaxial", "glass_biaxial"),
}
FIBRES_BEAR = ("glass_unidirectional", "glass_triaxial")  # where a carbon ply takes the class of carbon instead


@dataclass(frozen=True)
class ClassCurve:
    """At the stress ratio R, the larger peak that lasts PIVOT cycles, over the one that breaks it at once."""

    R: float
    share: float
    slope: float


@dataclass(frozen=True)
class LaminateClass:
    """`scatter` is the standard deviation of log10 of the life, over all coupons of all its laminates."""

    name: str
    curves: tuple[ClassCurve, ...]
    scatter: float
    laminates: int
    softening: Softening | None = None

    def scaled(
        self, tension: float, compression: float, slope: float | None = None, shear: bool = False
    ) -> ClassCurves:
        """For these static strengths, in Pa. With a `slope`, the curves that have tension turn about PIVOT until
        R = 0.1 has that one."""
        own = {curve.R: curve.slope for curve in self.curves}
        curves = []
        for curve in self.curves:
            turned = curve.slope * (slope / own[0.1] if slope and curve.R < 1 else 1)
            peak_at_pivot = curve.share * static_peak(curve.R, tension, compression)
            strength = peak_at_pivot * PIVOT ** (1 / turned)  # S1 = S N^(1 / m)
            if curve.R < 1 or not shear:
                curves.append(SNCurve(curve.R, strength, turned))
        return ClassCurves(tuple(curves), self.name)


def static_peak(ratio: float, tension: float, compression: float) -> float:
    """The larger peak of the cycle of this R that just reaches a static strength."""
    if ratio >= 0:
        return tension if ratio < 1 else compression
    return min(tension / min(1, -1 / ratio), compression / min(1, -ratio))


@cache
def laminate_classes() -> dict[str, LaminateClass]:
    return {
        name: LaminateClass(
            name,
            tuple(ClassCurve(**curve) for curve in entry["curves"]),
            entry["scatter"],
            entry["laminates"],
            Softening(**entry["softening"]) if "softening" in entry else None,
        )
        for name, entry in read_yaml(CLASS_FILE).items()
    }


def fibre_of(m: Material) -> Fibre | None:
    """As given, or else judged by the modulus: no glass laminate reaches 70 GPa."""
    return m.fibre or (None if m.kind != "ply" else "carbon" if m.E1 > 70e9 else "glass")


def construction_of(m: Material) -> Construction:
    """As given, or judged by the moduli. Without those, it is judged by the strengths along the ply."""
    if m.construction:
        return m.construction
    if math.isnan(m.E1 + m.E2 + m.G12):
        return _by_strength(m)
    if m.E1 > 2.4 * m.E2 or m.E2 > 1.3 * m.E1:
        return "unidirectional" if m.E1 > m.E2 else "across"
    if m.E1 > 1.3 * m.E2:
        return "triaxial"
    return "biaxial" if m.G12 > 0.4 * m.E1 else "cross_ply"


def _by_strength(m: Material) -> Construction:
    """No ±45° laminate of the database bears 260 MPa in tension, and few triaxial ones bear 950 MPa."""
    tension, compression = m.Xt or math.inf, m.Xc or 0
    if tension < 260e6:
        return "across" if tension < 0.6 * compression else "biaxial"
    return "unidirectional" if tension > 950e6 or m.E1 > 39e9 else "triaxial"


def classes_of(m: Material) -> tuple[LaminateClass | None, ...]:
    """By direction. The database has none for aramid, or for what has no fibres."""
    if m.isotropic or m.kind != "ply" or fibre_of(m) == "aramid":
        return None, None, None
    names = BY_CONSTRUCTION[construction_of(m)]
    is_carbon = fibre_of(m) == "carbon"
    return tuple(laminate_classes()["carbon" if is_carbon and name in FIBRES_BEAR else name] for name in names)
