"""Strengths that are missing or implausible, and the library's values that can take their place."""

import math
from dataclasses import dataclass, replace
from typing import Literal

from ..notes import Notes
from .classes import construction_of, fibre_of
from .entry import library
from .material import MODES, STRENGTH_KEYS, Material

Handling = Literal["keep", "replace"]
MODULUS_OF = dict(zip(STRENGTH_KEYS, ("E1", "E1", "E2", "E2", "G12"), strict=True))
# The strains at failure outside which a strength is doubted.
PLY_STRAINS = {"Xt": (0.005, 0.06), "Xc": (0.003, 0.04), "Yt": (0.0015, 0.04), "Yc": (0.004, 0.08), "S": (0.003, 0.1)}
CORE_STRAINS = (0.01, 0.3)  # a core that broke sooner than its faces would be of no use
OTHER_STRAINS = (0.0005, 0.3)
# In shear, by construction. Fibres at ±45° take half the shear strain, so a lower figure is their plies' first crack.
LEAST_SHEAR_STRAIN = {"unidirectional": 0.006, "triaxial": 0.006, "biaxial": 0.014}
BIAXIAL_STRAINS = (0.007, 0.06)  # along either axis: few ±45° laminates of the SNL/MSU/DOE database fail sooner
LIBRARY_PLIES = {"biaxial": "saertex_biax", "triaxial": "qq1_triax"}
SLIPPED = 3.0  # an isotropic G that is this many times too large or too small is a slip


@dataclass(frozen=True)
class Doubt:
    """`given` is None or 0 if the value is missing. `strain` is that at which the given strength would fail."""

    key: str
    given: float | None
    strain: float = math.nan

    @property
    def is_missing(self) -> bool:
        return not self.given

    @property
    def words(self) -> str:
        return f"no {self.key}" if not self.given else f"{self.key} = {self.given / 1e6:g} MPa"


def _modulus(m: Material, key: str) -> float:
    """A core's S is also its strength in transverse shear, where it bears the most."""
    return max(m.G12, m.G13) if m.kind == "core" and key == "S" else float(getattr(m, MODULUS_OF[key]))


def _plausible_strains(m: Material, key: str) -> tuple[float, float]:
    if m.kind != "ply":
        return CORE_STRAINS if m.kind == "core" else OTHER_STRAINS
    low, high = PLY_STRAINS[key]
    if m.isotropic or fibre_of(m) != "glass":
        return low, high
    if key == "S":
        return LEAST_SHEAR_STRAIN.get(construction_of(m), low), high
    return BIAXIAL_STRAINS if construction_of(m) == "biaxial" else (low, high)


def doubted_strengths(m: Material) -> list[Doubt]:
    """`m` has all its moduli. An isotropic material's Yt and Yc are its Xt and Xc."""
    doubts = []
    for key in (key for key in STRENGTH_KEYS if m.assess and not (m.isotropic and key[0] == "Y")):
        given = getattr(m, key)
        low, high = _plausible_strains(m, key)
        strain = (given or 0) / _modulus(m, key)
        if not low <= strain <= high:
            doubts.append(Doubt(key, given, strain))
    return doubts


def warn_of_doubts(m: Material, notes: Notes) -> None:
    doubts = doubted_strengths(m)
    for word, value in (("missing", None), ("zero", 0)):
        if absent := [doubt.key for doubt in doubts if doubt.given == value]:
            modes = ", ".join(MODES[STRENGTH_KEYS.index(key)].replace("_", " ") for key in absent)
            notes.warn(f"{m.name}: {word} strength {', '.join(absent)}. Not assessed: {modes}.")
    for doubt in doubts:
        if not doubt.is_missing:
            notes.warn(
                f"{m.name}: {doubt.words} is implausible: it means failure at {100 * doubt.strain:.2g} % strain."
            )


def _likeness(m: Material) -> Material | None:
    """The library's material of the same class. A metal has none."""
    if m.kind == "core":
        name = "pvc_foam_h80"
    elif m.isotropic or m.kind != "ply":
        name = "epoxy" if m.E1 < 20e9 else ""
    elif (construction := construction_of(m)) == "unidirectional":
        name = {"carbon": "px35_carbon_ud", "aramid": "aramid_epoxy_ud"}.get(str(fibre_of(m)), "elt5500_ud")
    else:
        name = LIBRARY_PLIES.get(construction, "")
        name = name or ("px35_carbon_ud" if fibre_of(m) == "carbon" else "elt5500_ud")
    found = library().get(name)
    return found if isinstance(found, Material) else None


def _from_library(m: Material, like: Material, key: str) -> float:
    """A core's strength goes with its density, and any other fails at the library's strain."""
    if m.kind == "core":
        by_density = getattr(like, key) * m.density / like.density
        return float(max(by_density, CORE_STRAINS[0] * _modulus(m, key)))
    turned = {"Xt": "Yt", "Xc": "Yc", "Yt": "Xt", "Yc": "Xc"}  # for fibres that run across the ply's first axis
    construction = construction_of(m) if m.kind == "ply" and not m.isotropic else None
    has_fibres_across = construction == "across" or (construction == "cross_ply" and key[0] == "Y")
    theirs = turned.get(key, key) if has_fibres_across else key
    strain = getattr(like, theirs) / getattr(like, MODULUS_OF[theirs])
    return float(strain * _modulus(m, key))


def with_doubts_replaced(m: Material, notes: Notes) -> Material:
    """`m` has all its moduli. Densities stay, because a blade's published mass rests on them."""
    if m.isotropic and not 1 / SLIPPED < m.G12 * (2 + 2 * m.nu12) / m.E1 < SLIPPED and m.kind != "coating":
        usual = m.E1 / (2 + 2 * m.nu12)
        _state(m, Doubt("G", m.G12), usual, "E and nu", notes)
        m = replace(m, G12=usual, G13=usual, G23=usual)
    if not (like := _likeness(m)):
        return m
    values: dict[str, float] = {}
    for doubt in doubted_strengths(m):
        values[doubt.key] = _from_library(m, like, doubt.key)
        _state(m, doubt, values[doubt.key], like.name, notes)
    if m.isotropic:
        values |= {f"Y{key[1]}": value for key, value in values.items() if key[0] == "X"}
    if not values:
        return m
    source = "; ".join(filter(None, [m.source, f"{', '.join(values)} after the library's {like.name}"]))
    return replace(m, source=source, **values)  # type: ignore[arg-type]


def _state(m: Material, doubt: Doubt, value: float, source: str, notes: Notes) -> None:
    was = "is missing" if doubt.is_missing else f"of {(doubt.given or 0) / 1e6:g} MPa is implausible"
    notes.assume(
        f"{m.name}: {doubt.key} {was}, and is replaced by {value / 1e6:.3g} MPa, after {source} (doubtful_values)."
    )
