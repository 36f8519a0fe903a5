"""Checking materials: impossible values are refused; missing, zero and implausible ones are named."""

import math
from dataclasses import replace

from ..errors import InputError, located
from ..files.units import SOFTEST, bare_pascals
from ..notes import Notes
from .doubts import Handling, warn_of_doubts, with_doubts_replaced
from .material import Material

FAILED_STIFFNESS = 0.01
USUAL_POISSON_RATIO = 0.3
PLAUSIBLE_DENSITY = {"ply": (1250, 2400), "core": (20, 500)}
NOT_PLIES_DENSITY = (800, 9000)
THICKEST_PLY = 0.05  # m
STIFFEST = 1e15  # Pa: a thousand times diamond, which leaves room for a part that is meant to be rigid
DENSEST, MASSLESS = 25_000, 1  # kg/m³: beyond osmium; and what people give a part that is to weigh nothing
MODULI = ("E1", "E2", "E3", "G12", "G13", "G23")


def audited(material: Material, notes: Notes, doubtful: Handling = "keep") -> Material:
    """The material with its elastic constants completed and checked."""
    with located(f"material '{material.name}'"):
        material = _completed(material, notes)
        _refuse_impossible(material)
        _refuse_density(material)
    if doubtful == "replace":
        material = with_doubts_replaced(material, notes)
    _name_doubts(material, notes)
    return material


def elastic_only(material: Material, notes: Notes) -> Material:
    """The material with its elastic constants completed and checked, where neither mass nor strength matters."""
    with located(f"material '{material.name}'"):
        completed = _completed(replace(material, density=MASSLESS), notes)
        _refuse_impossible(completed)
    _doubt_modulus(completed, notes)
    return replace(completed, density=material.density)


def _completed(m: Material, notes: Notes) -> Material:
    spelled = {"E1": "E"} if m.isotropic else {}
    for key in ("density", "E1") if m.isotropic else ("density", "E1", "E2", "G12", "nu12"):
        if math.isnan(getattr(m, key)):
            raise InputError(f"{spelled.get(key, key)} is missing")
    if m.isotropic and math.isnan(m.nu12):
        implied = m.E1 / (2 * m.G12) - 1 if m.G12 > 0 else math.nan  # from G = E / (2 (1 + ν))
        m = replace(m, nu12=implied if 0 <= implied < 0.5 else USUAL_POISSON_RATIO)
        notes.assume(f"{m.name}: no Poisson's ratio is given; {m.nu12:.2f} is used.")
    if m.isotropic and not -1 < m.nu12 <= 0.5:
        raise InputError(f"nu = {m.nu12:g} is impossible: an isotropic material has -1 < nu <= 0.5")
    if m.isotropic and math.isnan(m.G12):
        m = replace(m, G12=m.E1 / (2 + 2 * m.nu12))
    if not m.isotropic and abs(m.nu23) >= (1 if math.isnan(m.E3) else math.sqrt(abs(m.E2 / (m.E3 or 1)))):
        raise InputError(f"nu23 = {m.nu23:g} is impossible: it must be below sqrt(E2 / E3)")
    nu23 = USUAL_POISSON_RATIO if math.isnan(m.nu23) else m.nu23
    rules = {
        "E3": (m.E2, "E3 = E2"),
        "G13": (m.G12, "G13 = G12"),
        "G23": (m.G12 if m.isotropic else m.E2 / (2 + 2 * nu23), f"G23 = E2 / (2 + 2 x {nu23:g})"),
    }
    missing = {key: rule for key, rule in rules.items() if math.isnan(getattr(m, key))}
    if missing and not m.isotropic:
        notes.assume(f"{m.name}: not given, so {', '.join(text for _, text in missing.values())}.")
    return replace(m, **{key: value for key, (value, _) in missing.items()})  # type: ignore[arg-type]


def _refuse_impossible(m: Material) -> None:
    for key in ("density", *MODULI):
        value, shown = getattr(m, key), key.rstrip("123") if m.isotropic else key
        if not 0 < value < math.inf:
            raise InputError(f"{shown} = {value:g} is impossible: it must be above zero")
        if key in MODULI and value < _least_modulus(m, key):
            raise InputError(f"{shown} = {value:g} Pa is impossible.{bare_pascals(value, _likely_unit(m, value))}")
        if key in MODULI and value > STIFFEST:
            raise InputError(f"{shown} = {value / 1e9:g} GPa is impossible: no material is as stiff. Check its unit")
    if m.nu12**2 >= m.E1 / m.E2:
        raise InputError(
            f"nu12 = {m.nu12:g} is impossible: it must be below sqrt(E1 / E2) = {(m.E1 / m.E2) ** 0.5:.3g}"
        )


def _least_modulus(m: Material, key: str) -> float:
    """In Pa. A coating may stand for mass alone, and a honeycomb is limp in its plane."""
    if m.kind == "coating" or (m.kind == "core" and not m.isotropic and key in ("E1", "E2", "G12")):
        return 0.0
    return SOFTEST if key == "E1" else SOFTEST / 5


def _refuse_density(m: Material) -> None:
    if m.density > DENSEST:
        raise InputError(f"a density of {m.density:g} kg/m³ is impossible: no material is as dense. Check its unit")
    if m.density < {"coating": 0, "core": 3}.get(m.kind, 10) and m.density != MASSLESS:
        unit = "t/mm3" if m.density < 1e-7 else "kg/mm3" if m.density < 1e-4 else "g/cm3"
        raise InputError(f"a density of {m.density:g} kg/m³ is impossible. Is '{m.density:g} {unit}' meant?")


def _doubt_modulus(m: Material, notes: Notes) -> None:
    for key in ("E1",) if m.isotropic else ("E1", "E2", "G12"):
        value = getattr(m, key)
        if not (1e6 if m.kind == "core" or key != "E1" else 1e8) <= value <= 1e12:
            notes.warn(
                f"{m.name}: a modulus of {value:g} Pa is implausible.{bare_pascals(value, _likely_unit(m, value))}"
            )


def _likely_unit(m: Material, modulus: float) -> str:
    return "GPa" if modulus < (10 if m.kind == "core" else 1000) else "MPa"


def _name_doubts(m: Material, notes: Notes) -> None:
    low, high = PLAUSIBLE_DENSITY.get(m.kind, NOT_PLIES_DENSITY)
    if not low <= m.density <= high:
        meant = f" Is '{m.density:g} g/cm3' meant?" if m.density < 10 else ""
        notes.warn(
            f"{m.name}: a density of {m.density:g} kg/m³ is implausible for a {m.kind} ({low} to {high}).{meant}"
        )
    if m.kind == "ply" and (m.thickness or 0) > THICKEST_PLY:
        notes.warn(f"{m.name}: a ply of {m.thickness:g} m is implausible. Is '{m.thickness:g} mm' meant?")
    _doubt_modulus(m, notes)
    if m.isotropic and abs(m.G12 * (2 + 2 * m.nu12) / m.E1 - 1) > 0.3:
        notes.warn(f"{m.name}: G = {m.G12 / 1e6:g} MPa is implausible beside E and nu; it is used as given.")
    if not m.assess:
        notes.assume(f"{m.name}: failure and fatigue are not assessed, as asked.")
        return
    warn_of_doubts(m, notes)


def state_sudden_loss(materials: list[Material], notes: Notes) -> None:
    if any(m.failed_stiffness is None for m in materials):
        notes.assume(f"A failure leaves {100 * FAILED_STIFFNESS:g} % of the moduli that it takes (failed_stiffness).")
